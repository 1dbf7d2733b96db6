namespace LoopBench.Cli;

/// <summary>A command that starts from a board and one S11 sweep of it.</summary>
internal abstract class SweepCommand : SynchronousCommand
{
    protected SweepCommand(string name, string description, string example)
        : base(name, description, example)
    {
        BoardOption();
        Value(
            "--s11",
            "FILE",
            "A Touchstone, CITI or CSV file of the unpowered board, best 25 % either side of the carrier.",
            required: true
        );
        Value("--port", "N", "Which port the board was on, in a file with several.");
        Value("--bench", "BENCH", "A bench file, for its port extension.");
        PortExtensionOption();
        PlotsOption();
    }

    protected sealed override int Run(Arguments args, Terminal terminal, CancellationToken cancellation)
    {
        var board = args.Board();
        var file = args.SavedFile("--s11")!;
        var options = args.ReadOptions();
        var measured = SweepFile.Read(file, options).BoardPort(file.HasTables ? null : options.Port);
        var sweep = measured.Extended(args.PortExtension(args.GivenBench()));
        var fit = new BoardFit(board, sweep);
        var json = Report(args, terminal, fit, sweep);
        json["diagnosis"] = RunJson.Of(Causes.Of(fit));
        terminal.Result(() => json);
        return ExitCode.Done;
    }

    protected abstract JsonObject Report(Arguments args, Terminal terminal, BoardFit fit, S11Sweep sweep);
}
