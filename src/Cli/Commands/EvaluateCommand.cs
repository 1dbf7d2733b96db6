namespace LoopBench.Cli;

internal sealed class EvaluateCommand : SynchronousCommand
{
    public EvaluateCommand()
        : base(
            "evaluate",
            "Judge saved Touchstone files and analyzer traces, and write the same workbook as a run.",
            "evaluate --board keyfob-315 --s11 board.s1p --spectrum scan.csv --antenna-factor bilog.csv --duty 12%"
        )
    {
        Positional(
            "FOLDER",
            "A lot: one subfolder for each board, or files named SERIAL.s1p, SERIAL.csv and SERIAL_anything.csv.",
            optional: true
        );
        BoardOption();
        Value("--bench", "BENCH", "A bench file, for its site, antennas, distances and port extension.");
        Value("--s11", "FILE", "A Touchstone or CITI file, or a table of S11 with its phase.");
        Values("--spectrum", "FILE", "An analyzer trace. FILE@NAME chooses its antenna, or one of its traces.");
        Value("--pulses", "FILE", "A capture of the keying, for the duty cycle: .sub, .ook or a zero-span table.");
        Values("--antenna-factor", "FILE", "The antenna factor or gain. Where tables overlap, the first is used.");
        Value("--cable-loss", "FILE", "A table, a cable's .s2p, or a value in dB.");
        Value("--gain", "GAIN", "The preamplifier's gain: a value in dB, a table, or its .s2p.");
        Value("--distance", "LENGTH", "From the board to the antenna. Default: 3m.");
        Value("--mode", "MODE", "radiated (the default), conducted or near-field.");
        Value("--site", "KIND", "Where the traces were taken: room (the default), free-space or test-site.");
        Value("--duty", "PERCENT", "The declared duty cycle.");
        PortExtensionOption();
        LimitsOption();
        LabelOptions();
        Value(LabOption.Name, "FILE", LabOption.Help);
        OutOption();
        FileOptions();
    }

    protected override int Run(Arguments args, Terminal terminal, CancellationToken cancellation)
    {
        var (started, options, board, history) = (
            TimeProvider.System.GetTimestamp(),
            args.ReadOptions(),
            args.Board(),
            args.History()
        );
        var bench = args.GivenBench();
        var lab = LabOption.Of(args);
        List<SavedFile> spectra = [.. args.All("--spectrum").Select(path => SavedFile.Named(path))];

        // Where --trace may be meant for a trace, it must not also pick a lower table of a correction.
        var isForTraces = args.Text("FOLDER") is not null || (options.ChoosesTrace && spectra.Exists(HoldsSeveral));
        var evaluation = new Evaluation
        {
            Board = board with { Duty = args.Duty(board) },
            Limits = args.Limits(),
            Site = SavedSite.Of(args, bench, isForTraces ? options.WithTrace(null) : options),
            BenchName = bench?.Name,
            S11 = args.SavedFile("--s11"),
            Spectra = spectra,
            Pulses = args.SavedFile("--pulses"),
            PortExtension = args.PortExtension(bench),
            Options = options,
            Serial = args.Text("--serial") ?? "",
            OperatorName = args.Text("--operator") ?? "",
            Notes = args.Text("--notes") ?? "",
        };
        if (args.Text("FOLDER") is not { } folder)
            return RunOutput.Finish(
                RunOutput.Remember(evaluation.Run(args.OutFolder, TimeProvider.System), history, terminal),
                terminal,
                started,
                lab: lab
            );
        if (evaluation.S11 is not null || evaluation.Spectra.Count > 0 || evaluation.Serial.Length > 0)
            throw new InputException(
                "A folder supplies each board's files and serial. Leave out --s11, --spectrum and --serial."
            );
        string?[] shared =
        [
            args.Text("--cable-loss"),
            args.Text("--gain"),
            args.Text("--pulses"),
            args.OutFolder,
            .. args.All("--antenna-factor"),
        ];
        var others = shared.OfType<string>().Select(path => SavedFile.Named(path).Source.Path);
        return RunLot(Lot.Read(folder, others), evaluation, history, lab, terminal, cancellation);
    }

    private static bool HoldsSeveral(SavedFile file) => file.HasTables && file.Tables is not [{ Columns.Count: 2 }];

    /// <summary>A board with a bad file gets no verdict, since the rest of its files could pass without it.</summary>
    private static int RunLot(
        List<LotBoard> boards,
        Evaluation shared,
        History history,
        Letterhead? lab,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        var (json, codes) = (new JsonArray(), new List<int>());
        foreach (var board in boards)
        {
            cancellation.ThrowIfCancellationRequested();
            var started = TimeProvider.System.GetTimestamp();
            try
            {
                var run = RunOutput.Remember(
                    (shared with { Serial = board.Serial }).With(board.Files).Run(history.Folder, TimeProvider.System),
                    history,
                    terminal
                );
                var (report, view) = (RunOutput.Write(run, terminal, lab), new RunView(run.Record));
                terminal.Say(
                    $"{UserText.Brief(board.Serial), -20} "
                        + $"{view.Mark}{terminal.Painted($"{view.Headline, -16}", run.Verdict)} {report}"
                );
                json.Add(RunOutput.Json(run, report, started));
                codes.Add(ExitCode.Of(run.Verdict));
            }
            catch (InputException e)
            {
                terminal.Say($"{UserText.Brief(board.Serial), -20} NOT JUDGED");
                terminal.Tell(e.Message);
                json.Add(
                    new JsonObject
                    {
                        ["serial"] = board.Serial,
                        ["verdict"] = Verdict.Error.Word(),
                        ["error"] = e.Message,
                    }
                );
                codes.Add(ExitCode.BadInput);
            }
        }
        var (code, verdict) = new[]
        {
            (ExitCode.BadInput, Verdict.Error),
            (ExitCode.Fail, Verdict.Fail),
            (ExitCode.Inconclusive, Verdict.Inconclusive),
            (ExitCode.Done, Verdict.Pass),
        }.First(worst => codes.Contains(worst.Item1));
        terminal.Say(Invariant($"{codes.Count(one => one == ExitCode.Done)} of {codes.Count} boards passed."));
        terminal.Result(() => new JsonObject { ["verdict"] = verdict.Word(), ["boards"] = json });
        return code;
    }
}
