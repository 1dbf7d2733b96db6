namespace LoopBench.Cli;

internal sealed class RunCommand : CliCommand
{
    public RunCommand()
        : base(
            "run",
            "Run a sequence on a bench and write the workbook. With no arguments: "
                + "the example board on the simulated bench.",
            "run qualification --board keyfob-315 --bench sim --serial A001"
        )
    {
        Positional(
            "SEQUENCE",
            "A sequence file, or qualification (the default), emissions, production or tune.",
            optional: true
        );
        BoardOption(required: false);
        BenchOption();
        LimitsOption();
        Value(LabOption.Name, "FILE", LabOption.Help);
        LabelOptions();
        Value("--lot", "TEXT", "The batch that the board is from.");
        OutOption();
        Flag("--yes", "Pass over the prompts, as on a fixture.");
        PromptsOption();
    }

    public override async Task<int> RunAsync(Arguments args, Terminal terminal, CancellationToken cancellation)
    {
        var started = TimeProvider.System.GetTimestamp();
        var problems = new List<string>();
        T? Load<T>(Func<T> load)
        {
            try
            {
                return load();
            }
            catch (InputException e)
            {
                problems.Add(e.Message);
                return default;
            }
        }
        var (board, bench, sequence, limits) = (
            Load(args.Board),
            Load(args.Bench),
            Load(() => Sequence.Load(args.Text("SEQUENCE") ?? Sequence.Usual)),
            Load(args.Limits)
        );
        if (bench is { IsSimulated: false } && args.Text("--board") is null)
            problems.Add("A real bench needs --board, so that the board on it is not judged as the example.");
        InputException.ThrowIfAny(problems);
        if (args.Text("--board") is null && args.Text("--bench") is null)
            PointToOwnFiles(terminal);
        var serial = args.Text("--serial") ?? "";
        var request = new RunRequest
        {
            Board = board!,
            Bench = bench!,
            Sequence = sequence!,
            Limits = limits!,
            Serial = serial,
            Lot = args.Text("--lot") ?? "",
            Retest = Retests.Of(args.History(), serial, board!.Name, bench!.IsSimulated),
            OperatorName = args.Text("--operator") ?? "",
            Notes = args.Text("--notes") ?? "",
            OutputFolder = args.OutFolder,
        };
        var lab = LabOption.Of(args);
        var run = await OnBenchAsync(request, args, terminal, served => Sequencer.RunAsync(served, cancellation));
        return RunOutput.Finish(run, terminal, started, lab: lab);
    }

    /// <summary>Real instruments are never driven unasked.</summary>
    private static void PointToOwnFiles(Terminal terminal)
    {
        var choices = new Choices(".", board: null, bench: null);
        if (
            choices.Own("board").FirstOrDefault() is not { } board
            || choices.Own("bench").FirstOrDefault() is not { } bench
        )
            return;
        var sequence = choices.Own("sequence").FirstOrDefault() ?? Sequence.Usual;
        terminal.Tell(
            "This is the example board on the simulator. For this folder's own files, run: "
                + $"loopbench run {Path.GetFileName(sequence)} --board {Path.GetFileName(board)} --bench "
                + $"{Path.GetFileName(bench)}"
        );
    }

    public static async Task<StoredRun> OnBenchAsync(
        RunRequest request,
        Arguments args,
        Terminal terminal,
        Func<RunRequest, Task<StoredRun>> run
    )
    {
        Terminal.MustTidyUp = true;
        var history = args.History(request.OutputFolder);
        await using var session = new BenchSession(
            request.Bench,
            request.Board,
            ConsoleOperator.For(args, terminal, request.Bench, passOver: args.Has("--yes"))
        );
        return RunOutput.Remember(
            await run(session.Serve(request) with { Listener = new Progress(terminal) }),
            history,
            terminal
        );
    }
}

internal sealed class ResumeCommand : CliCommand
{
    public ResumeCommand()
        : base(
            "resume",
            "Switch the board off, then complete a run that was interrupted, from its first unfinished step.",
            "resume reports/20300101-093000_keyfob-315_A001"
        )
    {
        Positional("RUN", "The run's folder.");
        Value("--repeat", "STEP", "The number of a step to make again, as a new run that keeps the other steps.");
        Value("--bench", "BENCH", "The bench file, if it has moved.");
        DatabaseOption();
        Flag("--yes", "Pass over the prompts, as on a fixture.");
        PromptsOption();
    }

    public override async Task<int> RunAsync(Arguments args, Terminal terminal, CancellationToken cancellation)
    {
        var started = TimeProvider.System.GetTimestamp();
        var folder =
            args.Text("RUN")! is var path && File.Exists(path) ? Path.GetDirectoryName(Path.GetFullPath(path))! : path;
        if (args.Value<int>("--repeat", "1", "1000") is { } step)
        {
            var earlier = StoredRun.Open(folder);
            var again = Interrupted.RequestFor(earlier.Record.Header, folder, args.Text("--bench"));
            Retests.RequireLatest(args.History(again.OutputFolder), earlier.Record);
            Task<StoredRun> RepeatAsync(RunRequest served) =>
                Sequencer.RepeatAsync(served, earlier, step - 1, cancellation);
            return RunOutput.Finish(
                await RunCommand.OnBenchAsync(again, args, terminal, RepeatAsync),
                terminal,
                started
            );
        }
        if (!Interrupted.CanResume(folder) && File.Exists(Path.Combine(folder, StoredRun.RecordName)))
            return RunOutput.Finish(StoredRun.Open(folder), terminal, started);
        using var journal = Journal.Reopen(folder);
        var request = Interrupted.RequestFor(journal.Record.Header, folder, args.Text("--bench"));
        Retests.RequireLatest(args.History(request.OutputFolder), journal.Record);
        return RunOutput.Finish(
            await RunCommand.OnBenchAsync(request, args, terminal, served =>
                Sequencer.ResumeAsync(served, journal, cancellation)
            ),
            terminal,
            started
        );
    }
}

internal sealed class ReportCommand : SynchronousCommand
{
    public ReportCommand()
        : base(
            "report",
            "Write a stored run's reports again, or judge it under other limits without measuring.",
            "report reports/20300101-093000_keyfob-315_A001 --limits ised-rss-210"
        )
    {
        Positional("RUN", "The run's folder, or its run.json.");
        Value("--limits", "LIMITS", "Limits to judge by. The new judgement gets a folder of its own.");
        Value(LabOption.Name, "FILE", LabOption.Help);
        Value("--out", "DIR", "Where to write. Default: beside the run.");
    }

    protected override int Run(Arguments args, Terminal terminal, CancellationToken cancellation)
    {
        var (started, run) = (TimeProvider.System.GetTimestamp(), StoredRun.Open(args.Text("RUN")!));
        var lab = LabOption.Of(args);
        if (args.Text("--limits") is null)
            return RunOutput.Finish(run, terminal, started, args.Text("--out"), lab);
        var folder = args.Text("--out") ?? Path.GetDirectoryName(run.Folder)!;
        var paperwork = Paperwork.Open(run);
        var rejudged = Evaluation.Rejudge(run, args.Limits(), folder, TimeProvider.System);
        paperwork.CopyTo(rejudged);
        return RunOutput.Finish(rejudged, terminal, started, lab: lab);
    }
}
