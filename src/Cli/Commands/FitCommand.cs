namespace LoopBench.Cli;

internal sealed class FitCommand : SweepCommand
{
    /// <summary>Enough to keep a sharp resonance in its place.</summary>
    private const int WrittenDigits = 5;

    public FitCommand()
        : base(
            "fit",
            "Estimate a board's real values and parasitics from one S11 sweep, and say why it differs from its design.",
            "fit --board keyfob-315 --s11 examples/measurements/wrong-c2.s1p"
        ) => Value("--as-built", "FILE", "Write a board file with the fitted values and parasitics.");

    protected override JsonObject Report(Arguments args, Terminal terminal, BoardFit fit, S11Sweep sweep)
    {
        var design = fit.Design;
        var parameters = FittedValue.Designed(fit);
        var parasitics = FittedValue.Parasitics(fit);
        if (!fit.Likeliest.IsBreak)
        {
            terminal.Table(["", ">Design", ">Fitted", "95 % interval"], parameters.Select(value => value.Cells));
            terminal.Say();
            terminal.Table(["", ">Usual", ">Fitted", "95 % interval"], parasitics.Select(value => value.Cells));
        }
        terminal.Say(
            Invariant($"\nTransfer at the carrier: {fit.TransferDb:0.0} dB, against ")
                + Invariant($"{design.Solve(design.CarrierHz).TransferDb:0.0} dB as designed. ")
                + Invariant($"Calibration ripple: {fit.Ripple:0.0000} rms. Residual: {fit.Residual:0.0000} rms.")
        );
        DesignOutput.Show(Causes.Of(fit), terminal);
        terminal.Say(
            $"\nThis sweep cannot separate:\n{string.Join('\n', fit.Inseparable().Select(text => $"  {text}"))}"
        );

        var atBoard = sweep.Extended(new(fit.Of(Term.Delay).Value));
        return new JsonObject
        {
            ["parameters"] = FittedValue.Json(parameters),
            ["parasitics"] = FittedValue.Json(parasitics),
            ["transfer_db"] = fit.TransferDb,
            ["residual"] = fit.Residual,
            ["ripple"] = fit.Ripple,
            ["broken"] = fit.Likeliest.IsBreak,
            ["inseparable"] = RunJson.Strings(fit.Inseparable()),
            ["as_built"] = args.Text("--as-built") is { } path ? WriteAsBuilt(path, terminal, fit) : null,
            ["plots"] = DesignOutput.Draw(args.Text("--out"), terminal, () =>
                [
                    ("smith", MatchCharts.Smith("Fitted · ", fit.Built, atBoard)),
                    ("s11", MatchCharts.ReturnLoss("Fitted · ", fit.Built, atBoard)),
                ]
            ),
        };
    }

    private static string WriteAsBuilt(string wanted, Terminal terminal, BoardFit fit)
    {
        if (fit.Likeliest.IsBreak)
            throw new InputException("A board with a break has no as-built file. Repair it, then sweep again.");
        var board = fit.Built with { Name = $"{fit.Design.Board.Name}-as-built" };
        var text = BoardWriter.Write(
            board,
            "Fitted to one sweep. The values are as they act, and not as marked.",
            WrittenDigits
        );
        var path = DesignOutput.WriteBoard(Path.GetFullPath(wanted), board, text);
        terminal.Say($"As built: {path}");
        return path;
    }
}
