using System.Net;

namespace LoopBench.Tests;

/// <summary>What keeps a verdict with its board, through the station's routes.</summary>
public class SafeStationTests
{
    private const string Production =
        """{ "sequence": "production", "serial": "B101", "operator": "line 1", "lot": "L7" }""";

    [Test]
    public async Task A_start_that_is_refused_still_takes_the_last_verdict_away()
    {
        await using var station = await TestStation.OpenAsync();
        await RunAsync(station, "run", Production);
        station.Scratch.Write("files/broken.yaml", "name: broken\ncarrier: 315\n");
        Assert.That(
            await station.StatusAsync("api/run", """{ "board": "broken.yaml", "serial": "B102" }"""),
            Is.EqualTo(HttpStatusCode.BadRequest)
        );
        Assert.That((await station.UntilAsync(_ => true))["run"], Is.Null);
    }

    [TestCase("""{ "serial": "B101B101", "operator": "a", "lot": "L" }""", "not a serial of the form")]
    [TestCase("""{ "serial": "", "operator": "a", "lot": "L" }""", "needs an operator, a lot and a serial")]
    [TestCase("""{ "serial": "B101", "operator": " ", "lot": "L" }""", "needs an operator")]
    [TestCase("""{ "serial": "B101", "operator": "a" }""", "a lot")]
    [TestCase(
        """{ "serial": "B101", "operator": "a", "lot": "L", "sequence": "tune" }""",
        "is no sequence that this station offers"
    )]
    [TestCase("""{ "serial": "B101", "operator": "a", "lot": "L", "limits": "fcc-15.231e" }""", "is no limits")]
    public async Task Operator_mode_refuses_a_run_that_is_not_as_locked(string order, string words)
    {
        await using var station = await LockedAsync();
        var response = await station.SendAsync("api/run", new StringContent(order));
        Assert.That(await response.Content.ReadAsStringAsync(), Does.Contain(words));
        Assert.That(response.StatusCode, Is.EqualTo(HttpStatusCode.BadRequest));
    }

    [Test]
    public async Task Operator_mode_repeats_its_own_run_but_not_one_of_a_board_with_only_the_same_name()
    {
        await using var station = await LockedAsync();
        var own = (string)(await RunAsync(station, "run", Production))["outcome"]["folder"];
        var again = await RunAsync(station, "repeat", $$"""{ "folder": "{{own}}", "step": 2 }""");
        Assert.That((string)again["outcome"]["verdict"], Is.EqualTo("pass"));

        var board = station.Scratch.Write(
            "other.yaml",
            BoardWriter.Write(BoardFile.Load("keyfob-315") with { Duty = new(0.45) }, "")
        );
        var other = await Programs.LoopBenchAsync([
            .. "run production --serial B102 --operator a --lot L --json --board".Split(' '),
            board,
            "--out",
            station.Scratch["runs"],
        ]);
        var folder = Path.GetFileName(StoredRun.Open((string)other.Json["record"]).Folder);
        var response = await station.SendAsync(
            "api/repeat",
            new StringContent($$"""{ "folder": "{{folder}}", "step": 2 }""")
        );
        Assert.That(await response.Content.ReadAsStringAsync(), Does.Contain("other files"));
    }

    [Test]
    public async Task A_supply_that_the_bench_no_longer_names_is_not_said_to_be_off()
    {
        using var scratch = new Scratch();
        var header = (await WorkbookTests.Failing.Value).Record.Header with
        {
            Simulated = false,
            BenchReference = "sim",
        };
        string folder;
        using (var journal = Journal.Begin(scratch.Folder, header))
        {
            journal.Add([new InstrumentUsed("supply", "A supply", "dp800", "TCPIP0::127.0.0.1::1::SOCKET", null)]);
            folder = journal.Folder;
        }
        var closed = await Interrupted.CloseAsync(folder, TimeProvider.System);
        Assert.That(closed.StillPowered, Does.Contain("no longer names the supply"));
    }

    [Test]
    public async Task A_lot_is_recorded_and_a_second_test_of_a_serial_is_flagged()
    {
        await using var station = await LockedAsync();
        Assert.That((await RunAsync(station, "run", Production))["outcome"]["retest"], Is.Null);
        Assert.That(
            (string)(await RunAsync(station, "run", Production))["outcome"]["retest"],
            Does.Contain("PASS in production")
        );
        async Task<JsonArray> RowsAsync(string lot) =>
            JsonNode
                .Parse(await (await station.SendAsync($"api/history?lot={lot}")).Content.ReadAsStringAsync())["runs"]
                .AsArray();
        Assert.That((await RowsAsync("L7")).Select(run => (bool)run["retest"]), Is.EqualTo(new[] { true, false }));
        Assert.That(await RowsAsync("L8"), Is.Empty);
    }

    [Test]
    public async Task Failures_come_worst_first_and_mark_their_steps_which_can_be_repeated()
    {
        await using var station = await TestStation.OpenAsync();
        var run = await RunAsync(
            station,
            "run",
            """{ "sequence": "emissions", "board": "keyfob-315-no-filter", "serial": "F1" }"""
        );
        var margins = run["lines"]
            .AsArray()
            .TakeWhile(line => (string)line["verdict"] == "fail")
            .Where(line => (string)line["margin"] != "")
            .Select(line => double.Parse(((string)line["margin"])[..^3], CultureInfo.InvariantCulture))
            .ToList();
        Assert.That(margins, Has.Count.GreaterThan(1).And.Ordered);
        Assert.That(
            (string)run["outcome"]["problems"][0]["why"],
            Does.Contain(" against ").And.Contain(Invariant($"{-margins[0]:0.0} dB over"))
        );
        var steps = run["steps"].AsArray().ToList();
        var harmonics = steps.FindIndex(step =>
            ((string)step["title"]).StartsWith("Harmonics", StringComparison.Ordinal)
        );
        Assert.That(
            steps.Select(step => (string)step["verdict"]).ToList(),
            Has.Member("pass").And.ItemAt(harmonics).EqualTo("fail")
        );

        var folder = (string)run["outcome"]["folder"];
        var again = await RunAsync(
            station,
            "repeat",
            Invariant($$"""{ "folder": "{{folder}}", "step": {{harmonics + 1}} }""")
        );
        Assert.That((string)again["outcome"]["folder"], Is.Not.EqualTo(folder));
        Assert.That(
            ((string)again["outcome"]["serial"], (string)again["outcome"]["verdict"]),
            Is.EqualTo(("F1", "fail"))
        );
        Assert.That((string)again["outcome"]["retest"], Does.Contain("repeated after FAIL"));
    }

    [Test]
    public async Task Each_step_of_a_run_can_be_made_again_alone()
    {
        using var scratch = new Scratch();
        scratch.Write("short.yaml", "name: short\nextends: qualification\npositions: [flat, upright]\n");
        var first = await Programs.LoopBenchAsync("run", scratch["short.yaml"], "--out", scratch.Folder, "--json");
        var earlier = StoredRun.Open((string)first.Json["record"]);
        var steps = earlier
            .Record.Header.Steps.Index()
            .Where(one => one.Item.Topics is [Topic.Fundamental or Topic.Bandwidth or Topic.Timing])
            .ToList();
        Assert.That(steps, Has.Count.EqualTo(3));
        foreach (var (index, step) in steps)
        {
            var printed = await Programs.LoopBenchAsync(
                "resume",
                earlier.Folder,
                "--repeat",
                Invariant($"{index + 1}"),
                "--json"
            );
            var again = StoredRun.Open((string)printed.Json["record"]);
            again.Is(Verdict.Pass);
            var made = again
                .Record.Attempts.Where(attempt => attempt.Started >= again.Record.Header.Started)
                .Select(attempt => attempt.Step);
            Assert.That(
                made.Where(one => Repeats.CanRepeat(again.Record.Header.Steps[one])),
                Is.EqualTo(new[] { index }),
                step.Title
            );
        }
    }

    [Test]
    public async Task A_folders_own_files_are_offered_first_but_never_run_unasked()
    {
        await using var station = await TestStation.OpenAsync();
        station.Scratch.Write("files/bench.earlier.yaml", "name: old\nanalyzer: sim\n");
        var choices = JsonNode.Parse(await (await station.SendAsync("api/choices")).Content.ReadAsStringAsync());
        Assert.That(
            choices["bench"].AsArray().Take(2).Select(name => (string)name),
            Is.EqualTo(new[] { "own-bench.yaml", "sim" })
        );
        Assert.That(new Choices(station.Scratch["files"], null, null).Find("bench", null), Is.EqualTo("sim"));
    }

    [Test]
    public async Task A_bare_run_in_a_labs_folder_stays_on_the_simulator_and_points_to_its_files()
    {
        Programs.NeedUnix();
        using var scratch = new Scratch();
        await Programs.LoopBenchAsync("init", scratch.Folder);
        var printed = await Programs.RunAsync("env", "-C", scratch.Folder, "dotnet", Places.Tool, "run", "tune");
        Assert.That(
            printed.Error,
            Does.Contain("loopbench run sequence.yaml --board board.yaml --bench bench.yaml").And.Contain("on sim")
        );
    }

    [Test]
    public async Task A_bench_with_no_antenna_table_still_measures_duty_bandwidth_and_timing()
    {
        var run = await new Lab { Bench = Lab.Sim with { Site = new Site() } }.RunAsync();
        foreach (var topic in new[] { Topic.DutyCycle, Topic.Bandwidth, Topic.Timing })
            Assert.That(
                run.Results.Where(result => result.Topic == topic).Select(result => result.Verdict).Distinct(),
                Is.EqualTo(new[] { Verdict.Pass }),
                run.Problems()
            );
        run.Result("fundamental.average").Is(Verdict.Inconclusive, "No antenna factor");
        run.Is(Verdict.Inconclusive);

        var timing = Lab.Production with { Steps = [new SupplyOnStep(), new CarrierStep(), new TimingStep()] };
        run = await new Lab { Bench = Lab.Sim with { Site = new Site() }, Sequence = timing }.RunAsync();
        Assert.That(new RunView(run.Record).Headline, Is.EqualTo("PASS (NO FIELD STRENGTH)"));
        Assert.That(RunRow.Of(run, "").WorstMarginDb, Is.Null, "which keeps it out of the yield");
    }

    [Test]
    public async Task A_signal_that_ends_a_run_leaves_the_board_off_with_a_report_and_a_row(
        [Values("HUP", "QUIT")] string signal
    )
    {
        Programs.NeedUnix();
        using var scratch = new Scratch();
        await using var outside = new OutsideBench(scratch);
        // Under nohup, or in the background, a child would inherit these signals as ignored.
        var process = Programs.Start(
            "env",
            OperatingSystem.IsLinux() ? "--default-signal=HUP,QUIT" : "--",
            "dotnet",
            Places.Tool,
            "run",
            outside.Sequence,
            "--board",
            "keyfob-315",
            "--bench",
            outside.Bench,
            "--out",
            scratch["runs"]
        );
        while (await process.StandardError.ReadLineAsync() is { } line && !line.Contains(OutsideBench.Prompt))
        {
            if (line.Contains("Press Enter"))
                await process.StandardInput.WriteLineAsync();
        }
        Assert.That(outside.Volts, Is.EqualTo(3));

        // A terminal that is closed takes the program's input and output with it.
        process.StandardError.Close();
        process.StandardOutput.Close();
        await Programs.RunAsync("kill", $"-{signal}", Invariant($"{process.Id}"));
        await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(1));
        Assert.That(outside.Volts, Is.Zero);
        Assert.That(
            Directory.GetFiles(scratch["runs"], "report.xlsx", SearchOption.AllDirectories),
            Has.Length.EqualTo(1)
        );
        Assert.That(
            new History(scratch["runs"], null)
                .Read(history => history.Page(new HistoryFilter(), 5))
                .Value.Single()
                .Verdict,
            Is.EqualTo("aborted")
        );
    }

    private static Task<TestStation> LockedAsync() =>
        TestStation.OpenAsync(change: options =>
            options with
            {
                Choices = new Choices(options.Choices.Folder, "keyfob-315", "sim", "production") { IsLocked = true },
                IsOperatorMode = true,
                Serials = new SerialPattern("B[0-9]{3}"),
            }
        );

    private static async Task<JsonNode> RunAsync(TestStation station, string route, string order)
    {
        Assert.That(await station.StatusAsync($"api/{route}", order), Is.EqualTo(HttpStatusCode.OK));
        var run = (await station.UntilAsync(state => state["busy"] is null))["run"];
        Assert.That(run["error"], Is.Null);
        return run;
    }
}
