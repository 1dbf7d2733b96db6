namespace LoopBench.Cli;

internal sealed class EvaluateCommand : QuickVerb
{
    public EvaluateCommand()
        : base("evaluate", "Judge saved Touchstone files and analyzer traces, and write the same workbook as a run.",
            "evaluate --board keyfob-315 --s11 board.s1p --spectrum scan.csv --antenna-factor bilog.csv --duty 12%")
    {
        BoardOption();
        Value("--s11", "FILE", "A Touchstone file.");
        Values("--spectrum", "FILE", "An analyzer trace.");
        Value("--pulses", "FILE", "A capture of the keying, for the duty cycle: .sub, .ook or a zero-span table.");
        Values("--antenna-factor", "FILE", "The antenna factor or gain. Where tables overlap, the first is used.");
        Value("--cable-loss", "FILE", "A table, a cable's .s2p, or a value in dB.");
        Value("--gain", "GAIN", "The preamplifier's gain: a value in dB, a table, or its .s2p.");
        Value("--distance", "LENGTH", "From the board to the antenna. Default: 3m.");
        Value("--mode", "MODE", "radiated (the default), conducted or near-field.");
        Value("--duty", "PERCENT", "The declared duty cycle.");
        Value("--port-extension", "TIME", "The pigtail's one-way delay, such as 150ps.");
        LimitsOption();
        LabelOptions();
        OutOption();
        FileOptions();
    }

    protected override int Run(Arguments args, Terminal terminal, CancellationToken cancellation)
    {
        var (started, options, board) = (TimeProvider.System.GetTimestamp(), args.ReadOptions(), args.Board());
        CorrectionTable? Table(string? text, CorrectionKind kind) => text is null ? null : CorrectionFile.Read(text, kind, options);
        var evaluation = new Evaluation
        {
            Board = board with { Duty = args.Value<Ratio>("--duty", "0.01 %", "100 %") ?? board.Duty },
            Limits = args.Limits(),
            Site = new Site
            {
                Mode = args.Value<Coupling>("--mode") ?? Coupling.Radiated,
                Antennas = [.. args.All("--antenna-factor").Distinct().Select(path => new Antenna { Name = UserText.Brief(Path.GetFileName(path)), Factor = Table(path, CorrectionKind.AntennaFactor)! })],
                CableLoss = Table(args.Text("--cable-loss"), CorrectionKind.CableLoss),
                Gain = Table(args.Text("--gain"), CorrectionKind.Gain),
                Distance = args.Value<Length>("--distance", "0.1 m", "30 m") ?? new(3),
            },
            S11 = args.File("--s11"),
            Spectra = [.. args.All("--spectrum").Select(path => new Source(path))],
            Pulses = args.File("--pulses"),
            PortExtension = args.Value<Duration>("--port-extension", "0 ps", "20 ns") ?? default,
            Options = options,
            Serial = args.Text("--serial") ?? "",
            OperatorName = args.Text("--operator") ?? "",
            Notes = args.Text("--notes") ?? "",
        };
        return RunOutput.Finish(evaluation.Run(args.OutFolder, TimeProvider.System), terminal, started);
    }
}
