namespace LoopBench.Benchmarks;

/// <summary>LoopBench beside other programs that do the same work.</summary>
internal static class Peers
{
    public static async IAsyncEnumerable<Finding> StartUp(Workshop workshop)
    {
        string[][] commands =
        [
            ["predict", "--board", "table4-315", "--json"],
            ["predict", "--board", "keyfob-315", "--json"],
            ["limits", "fcc-15.231b", "--carrier", "315MHz", "--json"],
        ];
        foreach (
            var (tool, build) in new[] { (workshop.Tool, "ReadyToRun"), (workshop["portable/loopbench"], ".NET tool") }
        )
        {
            foreach (var command in commands)
            {
                var pairs = new List<(Sample Ours, Sample Empty)>();
                for (var i = 0; i < 21; i++)
                    pairs.Add(
                        (await workshop.RunAsync(tool, command), await workshop.RunAsync(workshop["empty/Empty"]))
                    );
                yield return Finding.Within(
                    $"`{string.Join(' ', command[..^1])}`, {build}",
                    Sample.Median(pairs.Select(pair => pair.Ours)),
                    "an empty program",
                    Sample.Median(pairs.Select(pair => pair.Empty)),
                    3
                );
            }
        }
    }

    public static async IAsyncEnumerable<Finding> Scpi(Workshop workshop)
    {
        using var server = Workshop.Start(workshop.Tool, "sim", "--json");
        try
        {
            var analyzer = (string)JsonNode.Parse((await server.StandardOutput.ReadLineAsync())!)!["analyzer"]!;
            await workshop.RunAsync(
                workshop.Tool,
                "scpi",
                analyzer,
                "INIT:CONT OFF",
                "SWE:POIN 10001",
                "FORM ASC",
                "INIT:IMM",
                "*OPC?"
            );
            var pairs = new List<(Sample Ours, Sample Theirs)>();
            for (var i = 0; i < 7; i++)
                pairs.Add((await workshop.OursAsync("scpi", analyzer), await workshop.PeerAsync("scpi", analyzer)));
            Workshop.Agree("the trace", pairs[0].Ours["sum"], pairs[0].Theirs["sum"], 1e-3);
            foreach (
                var (work, field, target) in new[]
                {
                    ("Fetch a 10,001-point text trace", "trace_s", 2),
                    ("A short query", "query_s", 1),
                }
            )
                yield return Finding.Faster(
                    work,
                    Sample.Median(pairs.Select(pair => pair.Ours.Part(field))),
                    "PyVISA-py",
                    Sample.Median(pairs.Select(pair => pair.Theirs.Part(field))),
                    target
                );
        }
        finally
        {
            server.Kill();
        }
    }

    public static async IAsyncEnumerable<Finding> Touchstone(Workshop workshop)
    {
        var (path, random) = (workshop["long.s1p"], new Random(1));
        await File.WriteAllLinesAsync(
            path,
            Enumerable
                .Range(0, 100_001)
                .Select(i =>
                    Invariant($"{100e6 + i * 1e4:E9} {random.NextDouble() - 0.5:E9} {random.NextDouble() - 0.5:E9}")
                )
                .Prepend("# Hz S RI R 50")
        );
        var (ours, theirs) = (
            await workshop.OursAsync("touchstone", path),
            await workshop.PeerAsync("touchstone", path)
        );
        Workshop.Agree("S11", ours["sum"], theirs["sum"], 1e-6);
        yield return Finding.Faster(
            "Read a 100,001-point Touchstone file",
            ours.Part("read_s"),
            "scikit-rf",
            theirs.Part("read_s"),
            5
        );
    }

    public static async IAsyncEnumerable<Finding> Yield(Workshop workshop)
    {
        var (board, pairs) = (BoardFile.Load("table4-315"), new List<(Sample Ours, Sample Theirs)>());
        for (var i = 0; i < 5; i++)
        {
            var run = await workshop.RunAsync(
                workshop.Tool,
                "yield",
                "--board",
                board.Name,
                "--samples",
                "1000000",
                "--tolerance",
                "5%",
                "--json"
            );
            pairs.Add(
                (
                    run.Part("compute_s"),
                    (await workshop.PeerAsync("yield", Describe(board, run["min_eirp_dbm"]))).Part("compute_s")
                )
            );
        }
        var (ours, theirs) = (
            Sample.Median(pairs.Select(pair => pair.Ours)),
            Sample.Median(pairs.Select(pair => pair.Theirs))
        );
        Workshop.Agree("the yield", ours["yield"], theirs["yield"], 0.003);
        Workshop.Agree("the median transfer", (double)ours.Json["transfer_db"]!["p50"]!, theirs["p50"], 0.05);
        yield return Finding.Faster("`yield`, a million boards at ten frequencies", ours, "NumPy", theirs, 20);
    }

    /// <summary>A board of real parts with its loop a quarter off.</summary>
    public static async IAsyncEnumerable<Finding> Fit(Workshop workshop)
    {
        const int Runs = 5;
        var folder = Path.GetFullPath("tests/Reference/sweeps");
        var samples = new List<Sample>();
        for (var i = 0; i < Runs; i++)
            samples.Add(
                await workshop.RunAsync(
                    workshop.Tool,
                    "fit",
                    "--board",
                    $"{folder}/board.yaml",
                    "--s11",
                    $"{folder}/loop-04.s1p",
                    "--json"
                )
            );
        yield return Finding.AtMost("`fit` with start-up, in ms", 1e3 * Sample.Median(samples).Seconds, 2000);
    }

    /// <summary>The peak memory is that of the largest one process.</summary>
    public static async IAsyncEnumerable<Finding> Solve(Workshop workshop)
    {
        (string Name, string Path)[] layouts =
        [
            ("`keyfob-315-layout`", "examples/boards/keyfob-315-layout.yaml"),
            ("a fob with `driven_at`", "tests/Reference/layouts/far.yaml"),
        ];
        foreach (var (name, path) in layouts)
        {
            File.Copy(path, workshop["fob.yaml"], overwrite: true);
            var sample = await workshop.RunAsync(workshop.Tool, "solve", "--board", workshop["fob.yaml"], "--json");
            yield return Finding.AtMost($"`solve` of {name}, in s", sample.Seconds, 300);
            yield return Finding.AtMost("Its largest process, in MB", sample.PeakMegabytes, 2000);
        }
    }

    private static string Describe(Board board, double leastEirpDbm)
    {
        var goal = new DesignLimits(LimitFile.Load(LimitFile.Usual), Duty: null, DesignLimits.UsualReserve).GoalFor(
            new Circuit(board)
        );
        return new JsonObject
        {
            ["parts"] = new JsonArray([
                .. new[] { Slot.C1, Slot.C2, Slot.C3, Slot.L1, Slot.L2 }.Select(slot =>
                    JsonValue.Create(board.Match[slot]!.Nominal)
                ),
            ]),
            ["source_ohm"] = board.Transmitter.Load.Ohms,
            ["stray_f"] = board.Transmitter.Stray.Farads,
            ["least"] = Db.ToPower(leastEirpDbm - goal.EirpOverTransferDb(1)),
            ["points"] = new JsonArray([
                .. Enumerable
                    .Range(1, Board.HighestHarmonic)
                    .Select(n => goal.Circuit.At(n * board.Carrier.Hertz))
                    .Select(
                        (ladder, i) =>
                            new JsonObject
                            {
                                ["hz"] = ladder.Hertz,
                                ["series_ohm"] = ladder.Loop.Resistance + ladder[Slot.C1].Fixed.Real,
                                ["loop_x_ohm"] = ladder.Loop.Reactance,
                                ["radiation_ohm"] = ladder.Loop.Radiation,
                                ["most"] = goal.MostTransfers[i],
                            }
                    ),
            ]),
        }.ToJsonString();
    }
}
