using System.Text.Json;

namespace LoopBench.Cli;

internal sealed class HistoryCommand : SynchronousCommand
{
    public HistoryCommand()
        : base(
            "history",
            "List past runs, with first-pass yield, the commonest failures, and Cpk.",
            "history --board keyfob-315 --from 2030-01-01 --lot lot.xlsx"
        )
    {
        Value("--serial", "TEXT", "A serial number, or its start followed by *.");
        Value("--board", "NAME", "A board's name.");
        Value("--verdict", "WORD", "pass, fail, inconclusive, aborted or error.");
        Value("--from", "DATE", "The first day, as 2030-01-31.");
        Value("--to", "DATE", "The last day.");
        Flag("--simulated", "List and count simulated runs only. Otherwise they are listed, but never counted.");
        Value("--count", "N", "How many runs to list. Default: 25.");
        Value("--after", "CURSOR", "Go on from an earlier page's 'next'.");
        Value("--in-lot", "TEXT", "Only the runs of this lot.");
        Value("--lot", "FILE", "Write a workbook with one row for each board.");
        Flag("--rebuild", "Make the history again from the run folders first.");
        OutOption();
    }

    protected override int Run(Arguments args, Terminal terminal, CancellationToken cancellation)
    {
        var filter = new HistoryFilter(
            args.Text("--serial"),
            args.Text("--board"),
            args.Value<Verdict>("--verdict"),
            args.Value<DateOnly>("--from"),
            args.Value<DateOnly>("--to"),
            args.Has("--simulated"),
            args.Text("--in-lot")
        );
        var (history, count) = (args.History(), args.Value<int>("--count", "1", "100000") ?? 25);
        var warnings = args.Has("--rebuild") ? history.Rebuild(cancellation) : history.CatchUp(cancellation);
        history.Share();
        var ((runs, statistics, trend, lot), outage) = history.Read(queries =>
            (
                queries.Page(filter, count, args.Text("--after")),
                queries.Statistics(filter),
                queries.Trend(filter),
                args.Text("--lot") is { } path
                    ? SafeFile.CreateNew(Path.GetFullPath(Path.ChangeExtension(path, ".xlsx")), stream =>
                        LotWorkbook.Write(queries, filter, stream)
                    )
                    : null
            )
        );
        warnings.AddRange(outage is null ? [] : [outage]);
        warnings.ForEach(terminal.Tell);

        terminal.Table(
            ["Started", "Serial", "Board", "Sequence", "Operator", ">Worst margin", "Verdict", "Folder"],
            runs.Select(run =>
                new[]
                {
                    Invariant($"{run.Started.ToLocalTime():yyyy-MM-dd HH:mm}"),
                    UserText.Brief(run.Serial, 24) + (run.Retest ? " (retest)" : ""),
                    UserText.Brief(run.Board, 24),
                    UserText.Brief(run.Sequence, 16),
                    UserText.Brief(run.Operator, 16),
                    Invariant($"{run.WorstMarginDb:+0.0 dB;-0.0 dB;0.0 dB}"),
                    (run.Simulated ? RunView.SimulatedMark : "") + run.Verdict.ToUpperInvariant(),
                    run.Station == history.Station ? run.Folder : $"{run.Folder} on {run.Station}",
                }
            )
        );
        Show(statistics, trend, terminal);
        if (lot is not null)
            terminal.Say($"Lot workbook: {lot}");
        terminal.Result(() =>
            new JsonObject
            {
                ["runs"] = JsonSerializer.SerializeToNode(runs, RecordJson.Options),
                ["next"] = runs.Count == count ? runs[^1].Cursor : null,
                ["statistics"] = JsonSerializer.SerializeToNode(statistics, RecordJson.Options),
                ["trend_db"] = new JsonArray([.. trend.Select(run => RunJson.Number(run.WorstMarginDb))]),
                ["lot"] = lot,
                ["warnings"] = RunJson.Strings(warnings),
            }
        );
        return ExitCode.Done;
    }

    private static void Show(Statistics statistics, List<RunRow> trend, Terminal terminal)
    {
        if (statistics.Boards == 0)
        {
            var kind = statistics.Simulated ? "simulated" : "real";
            var hint = statistics.Simulated ? "" : " Add --simulated to count simulated runs instead.";
            terminal.Say($"\nNo {kind} board has been held against the limits.{hint}");
            return;
        }
        terminal.Say(
            Invariant($"\n{(statistics.Simulated ? RunView.SimulatedMark : "")}First-pass yield: ")
                + Invariant(
                    $"{statistics.FirstPassYield:0.0 %}, {statistics.PassedFirstTime} of {statistics.Boards} boards"
                )
        );
        var margins = trend.TakeLast(15).Select(run => Invariant($"{run.WorstMarginDb:+0.0;-0.0;0.0}"));
        terminal.Say($"Worst margin of the latest runs, in dB: {string.Join(' ', margins)}\n");
        if (statistics.Failures.Count > 0)
        {
            terminal.Table(
                ["Failure", ">Boards"],
                statistics.Failures.Select(failure => new[] { failure.Title, Invariant($"{failure.Boards}") })
            );
            terminal.Say();
        }
        terminal.Table(
            ["Board", "Result", ">Boards", ">Mean margin", ">Least", ">Cpk"],
            statistics
                .Capabilities.Take(8)
                .Select(one =>
                    new[]
                    {
                        UserText.Brief(one.Board, 24),
                        one.Title,
                        Invariant($"{one.Boards}"),
                        Invariant($"{one.MeanMarginDb:0.0} dB"),
                        Invariant($"{one.LeastMarginDb:0.0} dB"),
                        Invariant($"{one.Cpk:0.00}"),
                    }
                )
        );
    }
}

internal sealed class CompareCommand : SynchronousCommand
{
    public CompareCommand()
        : base(
            "compare",
            "Show two runs' results side by side.",
            "compare reports/first-run reports/second-run --out plots"
        )
    {
        Positional("A", "A run's folder.");
        Positional("B", "Another run's folder.");
        PlotsOption();
    }

    protected override int Run(Arguments args, Terminal terminal, CancellationToken cancellation)
    {
        var (a, b) = (
            new RunView(StoredRun.Open(args.Text("A")!).Record),
            new RunView(StoredRun.Open(args.Text("B")!).Record)
        );
        var comparison = new Comparison(a, b);
        terminal.Say($"A: {Comparison.Name(a)}: {a.Headline}\nB: {Comparison.Name(b)}: {b.Headline}\n");
        terminal.Table(
            ["Result", ">A", ">B", ">B - A", "Verdicts"],
            comparison.Results().Select(result => result.Cells)
        );
        var plots = DesignOutput.Draw(args.Text("--out"), terminal, comparison.Charts);
        terminal.Result(() =>
            new JsonObject
            {
                ["a"] = a.Judgement.Verdict.Word(),
                ["b"] = b.Judgement.Verdict.Word(),
                ["simulated"] = comparison.Mark.Length > 0,
                ["results"] = JsonSerializer.SerializeToNode(comparison.Results(), RecordJson.Options),
                ["plots"] = plots,
            }
        );
        return ExitCode.Done;
    }
}
