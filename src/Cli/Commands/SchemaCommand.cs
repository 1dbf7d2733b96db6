namespace LoopBench.Cli;

internal sealed class SchemaCommand : SynchronousCommand
{
    public SchemaCommand()
        : base(
            "schema",
            "Print the JSON Schema of a kind of file, for an editor's completion and checks.",
            "schema board"
        ) => Positional("KIND", "board, bench, sequence, limits, transmitter, driver or lab.");

    internal enum Kind
    {
        Board,
        Bench,
        Sequence,
        Limits,
        Transmitter,
        Driver,
        Lab,
    }

    public static string Of(Kind kind) =>
        Terminal.Text(
            kind switch
            {
                Kind.Board => BoardFile.Schema(),
                Kind.Bench => Bench.Schema(typeof(Simulation), typeof(Keying)),
                Kind.Sequence => Sequence.Schema(),
                Kind.Driver => DriverFile.Schema(),
                Kind.Limits => LimitFile.Schema(),
                Kind.Lab => LabFile.Schema(),
                _ => new JsonSchema().Document(typeof(Transmitter), "LoopBench transmitter"),
            },
            indented: true
        );

    protected override int Run(Arguments args, Terminal terminal, CancellationToken cancellation)
    {
        terminal.Out.WriteLine(Of(args.Value<Kind>("KIND")!.Value));
        return ExitCode.Done;
    }
}
