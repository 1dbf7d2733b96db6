namespace LoopBench.Tests;

/// <summary>What every driver must do, on every transport. Expected values are the simulated room's own.</summary>
internal class ContractTests
{
    private static readonly LinkContext Context = new(Serilog.Core.Logger.None, TimeProvider.System)
    {
        Drivers = DriverFile.BuiltIn,
    };

    private static SimulatedBench Start(Simulation simulation)
    {
        if (simulation.Transport == Protocol.Serial)
            Programs.NeedUnix();
        return new SimulatedBench(
            Lab.Fob,
            simulation with
            {
                LeftByLastUser = true,
                Seed = (int)simulation.Transport,
            },
            TimeProvider.System
        );
    }

    private static InstrumentLink<T> Link<T>(
        string resource,
        List<string> retries,
        string driver = null,
        bool waitsForMode = false
    )
        where T : class, IInstrument =>
        new(
            "instrument",
            new InstrumentSettings
            {
                Resource = resource,
                Timeout = new(20),
                Amend = waitsForMode ? dialect => dialect with { ModeWait = default } : null,
                Driver = resource.StartsWith("TCPIP", StringComparison.Ordinal) ? driver : null,
            },
            Context with
            {
                Retrying = retries.Add,
            }
        );

    [Test]
    public async Task A_VNA_gives_the_boards_S11_and_says_whether_it_is_calibrated(
        [Values] VnaModel model,
        [Values] Protocol transport
    )
    {
        var (calibrated, retries) = (transport != Protocol.Vxi11 && model != VnaModel.NanoVnaV2, new List<string>());
        await using var bench = Start(
            new()
            {
                Vna = model,
                Transport = transport,
                S11Noise = 0,
                VnaCalibrated = calibrated,
            }
        );
        for (var visit = 0; visit < 2; visit++)
        {
            await using var link = Link<IVna>(
                bench.Vna,
                retries,
                model == VnaModel.NanoVnaV2 ? "nanovna-v2" : null,
                model == VnaModel.Sva1000x
            );
            var settings = new VnaSettings(new(258.8e6 + visit * 20.2e6), new(380e6), 203, new(1e3), new(-10));
            var sweep = await link.RunAsync((vna, token) => vna.MeasureS11Async(settings, token), default);
            Assert.That(
                sweep.Sweep.FrequenciesHz,
                Is.EqualTo(Series.Linear(settings.Start.Hertz, 380e6, 203)).Within(2)
            );
            Assert.That(
                sweep
                    .Sweep.FrequenciesHz.Zip(sweep.Sweep.Values, (hertz, s11) =>
                        (s11 - bench.Room.Board.S11(hertz)).Magnitude
                    )
                    .Max(),
                calibrated ? Is.LessThan(1e-5) : Is.GreaterThan(0.1)
            );
            // An SVA cannot tell, and neither it nor a V2 has an IF bandwidth to set.
            Assert.That(sweep.Corrected, Is.EqualTo(calibrated && model != VnaModel.Sva1000x));
            if (model is not (VnaModel.Sva1000x or VnaModel.NanoVnaV2))
                Assert.That(sweep.IfBandwidth.Hertz, Is.EqualTo(1e3));
        }
        Assert.That(retries, Is.Empty);
    }

    [Test]
    public async Task An_analyzer_gives_a_fresh_trace_in_dBm_with_its_real_settings(
        [Values] AnalyzerModel model,
        [Values] Protocol transport
    )
    {
        var retries = new List<string>();
        await using var bench = Start(
            new()
            {
                Analyzer = model,
                Transport = transport,
                Board = new() { Duty = new(1) },
            }
        );
        await using var link = Link<ISpectrumAnalyzer>(
            bench.Analyzer,
            retries,
            waitsForMode: model == AnalyzerModel.Sva1000x
        );
        var swept = new AnalyzerSettings(new(314e6), new(316e6), new(120e3), Detector.Peak, new(20), 201, new(0.05));
        Task<(AnalyzerSettings Actual, double[] Levels)> SweepAsync(AnalyzerSettings settings) =>
            link.RunAsync(
                async (analyzer, token) =>
                    await analyzer.ConfigureAsync(settings, token) is var actual
                        ? (actual, (await analyzer.SweepAsync(actual, token)).LevelsDbm)
                        : default,
                default
            );

        var off = await SweepAsync(swept);
        bench.Room.SupplyVolts = 3;
        var (actual, levels) = await SweepAsync(swept);
        var carrier = bench.Room.SignalsWhenTunedTo(315e6)[0];
        Assert.That(off.Levels.Max(), Is.LessThan(carrier.Dbm - 40));
        Assert.That(levels.Max(), Is.EqualTo(carrier.Dbm).Within(0.2));
        Assert.That(
            314e6 + 2e6 * Series.IndexOfMax(levels) / (levels.Length - 1),
            Is.EqualTo(carrier.Hertz).Within(12e3)
        );
        Assert.That(
            (actual.Rbw.Hertz, actual.Points),
            Is.EqualTo((model == AnalyzerModel.XSeries ? 120e3 : 100e3, levels.Length))
        );

        var zeroSpan = await SweepAsync(
            swept with
            {
                Start = new(Math.Round(carrier.Hertz)),
                Stop = new(Math.Round(carrier.Hertz)),
                Detector = Detector.Sample,
            }
        );
        Assert.That(zeroSpan.Levels, Is.All.EqualTo(carrier.Dbm).Within(0.2));
        var top = await link.RunAsync((analyzer, _) => Task.FromResult(analyzer.Abilities), default);
        Assert.That(
            (
                await SweepAsync(
                    swept with
                    {
                        Start = new(top.Highest.Hertz - 1e7),
                        Stop = top.Highest,
                        Rbw = top.WidestRbw,
                        Points = top.MostPoints,
                    }
                )
            ).Levels,
            Has.Length.EqualTo(top.MostPoints)
        );
        Assert.That(retries, Is.Empty);
    }

    [Test]
    public async Task A_supply_sets_switches_and_measures([Values] SupplyModel model, [Values] Protocol transport)
    {
        var retries = new List<string>();
        await using var bench = Start(new() { Supply = model, Transport = transport });
        await using var link = Link<ISupply>(bench.Supply, retries, model == SupplyModel.Korad ? "korad" : null);
        await link.RunAsync(
            async (supply, token) =>
            {
                await supply.SetAsync(new(2.7), new(0.05), token);
                Assert.That((await supply.IsOnAsync(token), bench.Room.SupplyVolts), Is.EqualTo((false, 0.0)));
                await supply.SwitchAsync(true, token);
                var (voltage, current) = await supply.MeasureAsync(token);
                Assert.That(
                    new[] { voltage.Volts, bench.Room.SupplyVolts, current.Amperes },
                    Is.EqualTo([2.7, 2.7, bench.Room.Amperes])
                        .Within(model is SupplyModel.Korad or SupplyModel.Spd3303x ? 5e-4 : 1e-4)
                );
                await supply.SwitchAsync(false, token);
            },
            default
        );
        Assert.That((bench.Room.SupplyVolts, retries.Count), Is.EqualTo((0.0, 0)));
    }

    [TestCase(VnaModel.Pna, AnalyzerModel.Fsv, SupplyModel.Dp800, Protocol.Vxi11)]
    [TestCase(VnaModel.FieldFox, AnalyzerModel.Fsw, SupplyModel.E36300, Protocol.Hislip)]
    [TestCase(VnaModel.Znb, AnalyzerModel.Fpl, SupplyModel.Dp800, Protocol.Socket)]
    [TestCase(VnaModel.Znl, AnalyzerModel.Dsa875, SupplyModel.Dp800, Protocol.Socket)]
    [TestCase(VnaModel.CopperMountain, AnalyzerModel.Rsa3000, SupplyModel.Dp800, Protocol.Hislip)]
    [TestCase(VnaModel.Sna, AnalyzerModel.Ssa3000x, SupplyModel.Dp800, Protocol.Socket)]
    [TestCase(VnaModel.Ena, AnalyzerModel.Dsa815, SupplyModel.Dp800, Protocol.Socket)]
    [TestCase(VnaModel.NanoVna, AnalyzerModel.TinySa, SupplyModel.Dp800, Protocol.Socket)]
    [Category(Seeded.Study)]
    public async Task The_same_board_gives_the_same_results_on_every_family(
        VnaModel vna,
        AnalyzerModel analyzer,
        SupplyModel supply,
        Protocol transport
    )
    {
        var reference = await Reference.Value;
        var run = await (
            Loud with
            {
                Simulation = new()
                {
                    Vna = vna,
                    Analyzer = analyzer,
                    Supply = supply,
                    Transport = transport,
                },
            }
        ).RunAsync();
        var reach = analyzer switch
        {
            AnalyzerModel.Dsa815 => 1.5e9,
            AnalyzerModel.TinySa => 1e9,
            _ => 4e9,
        };
        var compared = reference
            .Results.Where(result =>
                result.Topic != Topic.Spurious
                && result.Id != "unwanted.below-carrier"
                && !(result.Frequency?.Hertz > reach)
                && result.Value is not null
            )
            .ToList();
        compared.RemoveAll(result =>
            analyzer == AnalyzerModel.TinySa
            && result.Topic == Topic.Timing
            && run.Result(result.Id).Reason.Contains("only samples", StringComparison.Ordinal)
        );
        Assert.That(compared, Has.Count.GreaterThan(20));
        foreach (var expected in compared.Where(result => result.Unit != Units.Field || result.Predicted > 25))
        {
            var (got, noise) = (
                run.Result(expected.Id),
                expected.Unit == Units.Field ? 1.2 : 0.15 * Math.Abs(expected.Value.Value)
            );
            Assert.That(got.Value, Is.EqualTo(expected.Value).Within(noise), $"{expected.Id}: {got.Reason}");
            Assert.That(got.Verdict, Is.EqualTo(expected.Verdict), $"{expected.Id}: {got.Reason}");
        }
        Assert.That(
            run.Compliance,
            Is.EqualTo(analyzer == AnalyzerModel.Dsa815 ? Verdict.Inconclusive : Verdict.Fail),
            run.Problems()
        );
    }

    [Test]
    public async Task Awkward_VXI_11_servers_work()
    {
        var retries = new List<string>();
        await using var bench = Start(new() { Transport = Protocol.Vxi11 });
        ((Vxi11Server)bench.Servers[0]).Awkward = true;
        await using var link = Link<IVna>(bench.Vna, retries);
        var sweep = await link.RunAsync(
            (vna, token) => vna.MeasureS11Async(new(new(300e6), new(330e6), 101, new(1e3), new(-10)), token),
            default
        );
        Assert.That((sweep.Sweep.Values[50] - bench.Room.Board.S11(315e6)).Magnitude, Is.LessThan(0.01));
        Assert.That(retries, Is.Empty);
    }

    [TestCase("de-DE")]
    [TestCase("nl-NL")]
    [TestCase("tr-TR")]
    public async Task The_same_bytes_go_on_the_wire_in_any_language(string language)
    {
        async Task<string[]> SentAsync(CultureInfo culture)
        {
            CultureInfo.CurrentCulture = culture;
            await using var session = new BenchSession(
                Bench.Load("sim"),
                BoardFile.Load("keyfob-433"),
                null,
                new() { Vna = VnaModel.NanoVna, Supply = SupplyModel.Dp800 }
            );
            var check = new BenchCheck(
                session.Bench,
                BoardFile.Load("keyfob-433") with
                {
                    Supply = new(2.7),
                },
                TimeProvider.System
            );
            Assert.That((await check.RunAsync(default)).Select(result => result.Problem), Is.All.Null);
            return [.. check.Transcript.ToString().Split('\n').Where(line => line.StartsWith('>'))];
        }
        Assert.That(
            await SentAsync(new CultureInfo(language)),
            Is.EqualTo(await SentAsync(CultureInfo.InvariantCulture)).And.Contains("> SOUR1:VOLT 2.7\\n")
        );
    }

    /// <summary>
    /// Its harmonics fail, and its carrier is clear by more than a tinySA's bound on a wake-up burst.
    /// </summary>
    private static Lab Loud =>
        new()
        {
            Board = BoardFile.Load("keyfob-315-no-filter") with
            {
                Power = new(5),
                Harmonics = [.. Lab.Fob.Transmitter.Harmonics.Select(level => new Decibels(level.Db + 5))],
            },
        };

    private static Lazy<Task<StoredRun>> Reference { get; } = new(() => Loud.RunAsync());
}
