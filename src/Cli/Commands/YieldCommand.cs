namespace LoopBench.Cli;

internal sealed class YieldCommand : SynchronousCommand
{
    public YieldCommand()
        : base(
            "yield",
            "Build many boards on paper with parts spread over their tolerances, and count those "
                + "that meet the limits and a least power.",
            "yield --board keyfob-315 --tolerance 2% --duty 12%"
        )
    {
        BoardOption();
        Value("--samples", "N", "How many boards. Default: 100000.");
        GoalOptions();
        SpreadOptions();
        PlotsOption();
    }

    protected override int Run(Arguments args, Terminal terminal, CancellationToken cancellation)
    {
        var board = args.WithTolerance(args.Board());
        var limits = args.DesignLimits(board);
        var goal = limits.GoalFor(new Circuit(board));
        var study = RunStudy(args, terminal, goal, cancellation);
        var corners = WorstCorners.Of(board.Match, goal);
        var notes = limits.Caveats(goal, corners.Loudest).ToList();
        if (DriveAdvice.For(limits, goal, corners.Loudest) is { } advice)
            notes.Insert(0, advice);

        ShowStudy(terminal, study);
        ShowCorners(terminal, board.Match, goal, corners);
        notes.ForEach(note => terminal.Say(note));
        var plots = DesignOutput.Draw(args.Text("--out"), terminal, () => [("yield", Histogram(goal, study))]);
        terminal.Result(() => Json(goal, study, corners, notes, plots));
        return ExitCode.Done;
    }

    private static Study RunStudy(Arguments args, Terminal terminal, Goal goal, CancellationToken cancellation)
    {
        var samples = (int)(args.Value<double>("--samples", "1", Invariant($"{MonteCarlo.MostSamples}")) ?? 100_000);
        var leastEirp = args.LeastEirpDbm(goal);
        var started = TimeProvider.System.GetTimestamp();
        var tallies = MonteCarlo.Run(
            goal,
            leastEirp,
            samples,
            args.Seed,
            cancellation,
            progress: DesignOutput.Progress(terminal)
        );
        var transfer = new Percentiles(
            tallies.TransferDbAt(0.01),
            tallies.TransferDbAt(0.5),
            tallies.TransferDbAt(0.99)
        );
        var seconds = TimeProvider.System.GetElapsedTime(started).TotalSeconds;
        return new Study(tallies, leastEirp, transfer, seconds);
    }

    private static void ShowStudy(Terminal terminal, Study study)
    {
        var tallies = study.Tallies;
        terminal.Say(
            Invariant($"Yield: {tallies.Yield:0.0 %} of {tallies.Samples:N0} boards, in {study.Seconds:0.###} s")
        );

        var losses = tallies
            .OverLimit.Select(
                (count, i) => (Why: $"{HarmonicsJudge.TitleOf(i + 1)} short of its reserve", Count: count)
            )
            .Prepend((Why: Invariant($"Under {study.LeastEirpDbm:0.0} dBm EIRP"), Count: tallies.TooWeak));
        foreach (var (why, count) in losses.Where(loss => loss.Count > 0))
            terminal.Say(Invariant($"  {why}: {(double)count / tallies.Samples:0.0# %}"));

        var (low, middle, high) = study.TransferDb;
        terminal.Say(
            Invariant($"Transfer at the carrier: 1 % below {low:0.0} dB, median {middle:0.0} dB, ")
                + Invariant($"1 % above {high:0.0} dB")
        );
    }

    private static void ShowCorners(Terminal terminal, Match match, Goal goal, WorstCorners corners)
    {
        var weakestDb = goal.TransferDb(corners.Weakest);
        terminal.Say(Invariant($"Weakest corner: {weakestDb:0.0} dB ({Corners.Describe(match, corners.Weakest)})"));

        var margin = goal.Margin(corners.Loudest);
        terminal.Say(
            Invariant($"Least margin, of the corners and the nominal board: {margin.Db:+0.0;-0.0;0.0} dB, ")
                + $"{HarmonicsJudge.TitleOf(margin.Harmonic)} ({Corners.Describe(match, corners.Loudest)})"
        );

        var largestFirst = corners.Shares.OrderByDescending(one => one.Share);
        var shares = largestFirst.Select(one => Invariant($"{one.Slot} {one.Share:0 %}"));
        terminal.Say($"Share of the spread: {string.Join(", ", shares)}");
    }

    private static Chart Histogram(Goal goal, Study study)
    {
        var leastTransferDb = study.LeastEirpDbm - goal.EirpOverTransferDb(1);
        var mostTransferDb = Db.OfPower(goal.MostTransfers[0]);
        return DesignCharts.Yield(study.Tallies, leastTransferDb, mostTransferDb);
    }

    private static JsonObject Json(Goal goal, Study study, WorstCorners corners, List<string> notes, JsonArray plots) =>
        new()
        {
            ["yield"] = study.Tallies.Yield,
            ["samples"] = study.Tallies.Samples,
            ["compute_s"] = study.Seconds,
            ["transfer_db"] = new JsonObject
            {
                ["p1"] = study.TransferDb.P1,
                ["p50"] = study.TransferDb.P50,
                ["p99"] = study.TransferDb.P99,
            },
            ["min_eirp_dbm"] = study.LeastEirpDbm,
            ["too_weak"] = study.Tallies.TooWeak,
            ["over_limit"] = new JsonArray([.. study.Tallies.OverLimit.Select(count => JsonValue.Create(count))]),
            ["corners"] = new JsonObject
            {
                ["transfer_db"] = goal.TransferDb(corners.Weakest),
                ["margin_db"] = RunJson.Number(goal.Margin(corners.Loudest).Db),
            },
            ["shares"] = new JsonObject(
                corners.Shares.Select(one => KeyValuePair.Create<string, JsonNode?>(one.Slot.Word(), one.Share))
            ),
            ["notes"] = RunJson.Strings(notes),
            ["plots"] = plots,
        };

    private sealed record Percentiles(double P1, double P50, double P99);

    /// <summary>The Monte Carlo's counts, the power that it asked of a board, and how long it took.</summary>
    private sealed record Study(Tallies Tallies, double LeastEirpDbm, Percentiles TransferDb, double Seconds);

    /// <summary>The extremes that the tolerances allow, and each part's share of the spread.</summary>
    /// <param name="Weakest">The corner with the least transfer at the carrier.</param>
    /// <param name="Loudest">The corner, or the nominal board, with the least margin to a limit.</param>
    private sealed record WorstCorners(Deviation Weakest, Deviation Loudest, List<(Slot Slot, double Share)> Shares)
    {
        public static WorstCorners Of(Match match, Goal goal)
        {
            var weakest = Corners.Of(match).MinBy(corner => goal.TransferDb(corner));
            return new WorstCorners(weakest, Corners.Loudest(goal), Corners.Shares(goal));
        }
    }
}
