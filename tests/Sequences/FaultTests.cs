namespace LoopBench.Tests;

/// <summary>These use short time-outs, so they run alone.</summary>
[NonParallelizable]
internal class FaultTests
{
    private static readonly Sequence Short = new()
    {
        Name = "short",
        Ambient = false,
        Steps =
        [
            new S11Step(),
            new SupplyOnStep(),
            new CarrierStep(),
            new CurrentStep(),
            new DutyCycleStep(),
            new FundamentalStep(),
            new HarmonicsStep { Numbers = [2, 3] },
        ],
    };

    private static Lab Striking(int instrument, string message, Fault fault, int times = 1, int skip = 0) =>
        new Lab
        {
            Sequence = Short,
            Before = bench =>
            {
                // A trace comes with the end of its sweep, for which the client allows more time.
                bench.Ports[instrument].Lateness = TimeSpan.FromSeconds(15);
                bench.Ports[instrument].Script = heard =>
                    heard.Contains(message, StringComparison.Ordinal) && skip-- <= 0 && times-- > 0
                        ? fault
                        : Fault.None;
            },
        }.WithTimeout(0.3);

    [Test]
    public async Task One_fault_in_a_trace_is_tried_again_and_put_on_record(
        [Values(
            Fault.Drop,
            Fault.Silence,
            Fault.Late,
            Fault.Broken,
            Fault.Cut,
            Fault.Short,
            Fault.NoData,
            Fault.Restart
        )]
            Fault fault
    )
    {
        var run = await Striking(1, "TRAC:DATA?", fault, skip: 20).RunAsync();
        run.Is(Verdict.Pass);
        Assert.That(run.Record.Attempts.SelectMany(attempt => attempt.Events), Is.Not.Empty);
    }

    [Test]
    public async Task A_query_that_is_never_answered_ends_in_an_error_after_bounded_retries()
    {
        using var scratch = new Scratch();
        var (run, bench) = await Striking(1, "BAND:VID?", Fault.Silence, times: 1000).RunInAsync(scratch.Folder);
        run.Result("run.error").Is(Verdict.Error, "did not answer 'BAND:VID?'");
        Assert.That(
            run.Record.Attempts.Where(attempt => attempt.Outcome == Outcome.Failed)
                .Select(attempt => attempt.Events.Count),
            Is.EqualTo([3, 3, 3])
        );
        Assert.That(bench.Room.SupplyVolts, Is.Zero);
    }

    [Test]
    public async Task A_supply_that_restarts_is_set_up_again_before_the_step_is_repeated()
    {
        var run = await Striking(2, "MEAS:CURR", Fault.Restart, skip: 4).RunAsync();
        run.Is(Verdict.Pass);
        Assert.That(
            run.Record.Attempts.Single(attempt => attempt.Outcome == Outcome.Failed).Problem.Reason,
            Does.Contain("switched itself off")
        );
        Assert.That(run.Result("supply.current").Value, Is.EqualTo(0.0016 + 0.1 * 0.012).Within(1e-4));
    }

    [Test]
    public async Task A_supply_that_cannot_be_switched_off_is_an_error_that_says_so_loudly()
    {
        var lab = new Lab
        {
            Sequence = Short with { Steps = [.. Short.Steps, new PromptStep { Text = "last" }] },
        }.WithTimeout(0.3);
        var asked = 0;
        var run = await (
            lab with
            {
                AtPrompt = (prompt, bench) =>
                    bench.Ports[2].Script = _ => prompt.Text == "last" && asked++ >= 3 ? Fault.Drop : Fault.None,
            }
        ).RunAsync();
        run.Is(Verdict.Error);
        run.Result("run.teardown").Is(Verdict.Error, "MAY STILL BE POWERED");
    }

    [Test]
    public async Task A_range_that_the_analyzer_clips_is_an_error()
    {
        var lab = new Lab
        {
            Sequence = Lab.Production,
            Simulation = new() { Analyzer = AnalyzerModel.Fsv, AnalyzerLimit = new(3e9) },
        }.WithTimeout(0.5);
        (await lab.RunAsync()).Result("run.error").Is(Verdict.Error, "was asked for a range");
    }

    [Test]
    public async Task Two_runs_cannot_take_one_instrument_even_by_two_addresses([Values] bool sameAddress)
    {
        await using var sim = SimulatedBench.Start(Lab.Fob);
        InstrumentLink<ISupply> Link(string resource) =>
            new(
                "supply",
                new InstrumentSettings { Resource = resource },
                new LinkContext(Serilog.Core.Logger.None, TimeProvider.System) { Drivers = DriverFile.BuiltIn }
            );
        await using var second = Link(sameAddress ? sim.Supply : sim.Supply.Replace("TCPIP0", "TCPIP1"));
        await using (var first = Link(sim.Supply))
        {
            await first.RunAsync((supply, token) => supply.SwitchAsync(true, token), default);
            Assert.That(
                (
                    await Assert.ThrowsAsync<InstrumentException>(() =>
                        second.RunAsync((supply, token) => supply.SwitchAsync(false, token), default)
                    )
                ).Message,
                Does.Contain("in use by another")
            );
        }
        Assert.That(await second.RunAsync((supply, token) => supply.IsOnAsync(token), default), Is.True);
    }

    [Test]
    [Category(Seeded.Study)]
    public async Task Every_run_with_random_faults_ends_in_the_right_verdict_or_a_clear_error()
    {
        var outcomes = await Seeded.EachAsync(
            Seeded.Cases(48, 1000),
            async seed =>
            {
                var random = new Random(seed);
                var simulation = new Simulation
                {
                    Seed = seed,
                    LeftByLastUser = true,
                    Vna = random.OneOf(Enum.GetValues<VnaModel>()),
                    Analyzer = random.OneOf(Enum.GetValues<AnalyzerModel>()),
                    Supply = random.OneOf(Enum.GetValues<SupplyModel>()),
                    Transport =
                        seed % 12 == 11 && !OperatingSystem.IsWindows() ? Protocol.Serial : (Protocol)random.Next(3),
                    Board = new() { ExtraPower = new(seed % 2 == 0 ? 0 : 10), ExtraHarmonics = new(4) },
                };
                var lab = new Lab { Sequence = Short, Simulation = simulation };
                using var scratch = new Scratch();
                var clean = await lab.RunAsync();
                using var hang = new CancellationTokenSource(TimeSpan.FromMinutes(3));
                var faulty = lab.WithTimeout(0.3) with
                {
                    Simulation = simulation with { Faults = new(seed % 8 == 0 ? 0.08 : 0.006) },
                };
                var (run, bench) = await faulty.RunInAsync(scratch.Folder, hang.Token);

                Assert.That(
                    run.Verdict,
                    Is.AnyOf(clean.Verdict, Verdict.Error),
                    Invariant(
                        $"seed {seed}, {simulation.Analyzer}: {run.Problems()} Without faults: {clean.Problems()}"
                    )
                );
                Assert.That(
                    bench.Room.SupplyVolts == 0
                        || run.Problems().Contains("MAY STILL BE POWERED", StringComparison.Ordinal),
                    Invariant($"seed {seed}")
                );
                Assert.That(
                    StoredRun
                        .Open(run.Folder)
                        .Record.Attempts.Where(attempt => attempt.Outcome == Outcome.Done)
                        .Select(attempt => attempt.Step),
                    Is.EqualTo(
                        Enumerable.Range(0, run.Record.Attempts.Count(attempt => attempt.Outcome == Outcome.Done))
                    )
                );
                // A slow analyzer only bounds the duty cycle, so there the bounds are held against the truth.
                var bounded = run.Results.FirstOrDefault(result =>
                    result.Id == "duty.cycle" && result.High > 1.5 * result.Low
                );
                if (bounded is not null)
                    Assert.That(
                        100 * Truth.Duty(bench.Room.Board),
                        Is.InRange(bounded.Low, bounded.High),
                        Invariant($"seed {seed}")
                    );
                foreach (
                    var result in run.Results.Where(result =>
                        result.Value is not null
                        && result != bounded
                        && result.Id != "unwanted.below-carrier"
                        && !(result.Unit == Units.Field && result.Frequency?.Hertz > 7e8)
                    )
                )
                    Assert.That(
                        result.Value,
                        Is.EqualTo(clean.Result(result.Id).Value)
                            .Within(result.Unit == Units.Field ? 2 : 0.2 * Math.Abs(result.Value.Value)),
                        Invariant($"seed {seed}: {result.Id}")
                    );
                return (run.Verdict, Faults: bench.Ports.Sum(port => port.Faults));
            },
            atOnce: Seeded.Cases(4, 8)
        );
        TestContext.Out.WriteLine(
            Invariant($"{outcomes.Length} runs, {outcomes.Sum(one => one.Faults)} faults; ")
                + Invariant($"{outcomes.Count(one => one.Verdict == Verdict.Error)} ended in an error and ")
                + "the rest in the fault-free verdict."
        );
        Assert.That(
            outcomes.Count(one => one.Faults > 0 && one.Verdict != Verdict.Error),
            Is.GreaterThan(outcomes.Length / 2)
        );
    }
}
