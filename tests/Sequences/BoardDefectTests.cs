namespace LoopBench.Tests;

public class BoardDefectTests
{
    [TestCase("keyfob-315")]
    [TestCase("keyfob-433")]
    public async Task A_sound_board_passes_and_reads_as_it_really_is(string board)
    {
        using var scratch = new Scratch();
        var (run, bench) = await new Lab
        {
            Board = BoardFile.Load(board),
            Simulation = new() { Board = new() { ExtraHarmonics = new(8) } },
        }.RunInAsync(scratch.Folder);
        var truth = bench.Room.Board;
        run.Is(Verdict.Pass);
        Assert.That(run.Result("carrier.frequency").Value, Is.EqualTo(truth.CarrierHz).Within(3e3));
        Assert.That(run.Result("fundamental.peak").Value, Is.EqualTo(Truth.PeakDbuv(truth, 1)).Within(0.4));
        Assert.That(run.Result("harmonic-2.peak").Value, Is.EqualTo(Truth.PeakDbuv(truth, 2)).Within(0.8));
        Assert.That(
            run.Result("fundamental.average").Value,
            Is.EqualTo(Truth.PeakDbuv(truth, 1) + 20 * Math.Log10(0.1)).Within(0.5)
        );
        Assert.That(
            run.Result("fundamental.high-supply.peak").Value - run.Result("fundamental.low-supply.peak").Value,
            Is.EqualTo(20 * Math.Log10(1.15 / 0.85)).Within(0.4)
        );
        Assert.That(run.Result("bandwidth.20db").Value, Is.EqualTo(60e3).Within(5).Percent);
        Assert.That(
            run.Result("bandwidth.occupied").Value,
            Is.EqualTo(60e3 * 2.576 / Math.Sqrt(2 * Math.Log(100))).Within(5).Percent
        );
        Assert.That(run.Result("timing.manual").Value, Is.EqualTo(0.6).Within(0.03));
        Assert.That((bench.Room.SupplyVolts, bench.Room.VnaEndangered), Is.EqualTo((0.0, false)));
    }

    [Test]
    public async Task A_clock_at_960_MHz_meets_the_lower_limit_of_the_edge() =>
        (await Lab.With(new() { Spurs = [Lab.Tone(960, 50)] }).RunAsync()).Near(960).Is(Verdict.Fail, "quasi-peak");

    [Test]
    public async Task A_steady_signal_on_a_harmonic_gets_no_duty_credit() =>
        (await Lab.With(new() { Spurs = [Lab.Tone(1575.3, 60)] }).RunAsync())
            .Result("harmonic-5.average")
            .Is(Verdict.Fail, "over the average limit");

    [Test]
    public async Task Too_strong()
    {
        var run = await Lab.With(new() { ExtraPower = new(10) }).RunAsync();
        run.Result("fundamental.peak").Is(Verdict.Fail, "over the peak limit");
        var cut = System.Text.RegularExpressions.Regex.Match(
            run.Result("fundamental.peak").Remedy,
            @"power by (\S+) dB"
        );
        Assert.That(double.Parse(cut.Groups[1].Value, CultureInfo.InvariantCulture), Is.EqualTo(6.8).Within(0.3));
        Assert.That(run.Compliance, Is.EqualTo(Verdict.Fail));
    }

    [Test]
    public async Task Duty_too_high_and_the_duty_it_names_would_pass()
    {
        var run = await Lab.With(new() { Duty = new(0.5) }).RunAsync();
        run.Result("fundamental.peak").Is(Verdict.Pass);
        run.Result("fundamental.average").Is(Verdict.Fail, "over the average limit");
        var highest = 100 * Math.Pow(10, (75.62 - run.Result("fundamental.peak").Value.Value) / 20);
        Assert.That(
            double.Parse(
                run.Result("fundamental.average").Remedy.Split(" to ")[1].Split(' ')[0],
                CultureInfo.InvariantCulture
            ),
            Is.EqualTo(highest).Within(0.15)
        );
    }

    [Test]
    public async Task A_declared_duty_cannot_undercut_the_measured_one()
    {
        var run = await (
            Lab.With(new() { Duty = new(0.5) }) with
            {
                Board = Lab.Fob with { Duty = new(0.1) },
                Sequence = Lab.Production,
            }
        ).RunAsync();
        run.Result("fundamental.average").Is(Verdict.Fail);
    }

    [TestCase(Activation.Manual, "15.231(a)(1)")]
    [TestCase(Activation.Automatic, "15.231(a)(2)")]
    public async Task Stuck_on(Activation activation, string rule)
    {
        var run = await (
            Lab.With(new() { StaysOn = new(1000) }) with
            {
                Board = Lab.Fob with { Activation = activation },
            }
        ).RunAsync();
        run.Result($"timing.{activation.Word()}").Is(Verdict.Fail, "still transmitting");
        Assert.That(run.Result($"timing.{activation.Word()}").Rule, Is.EqualTo(rule));
    }

    [TestCase(0.3, 25, Verdict.Pass, Verdict.Pass)]
    [TestCase(0.3, 6, Verdict.Pass, Verdict.Fail)]
    [TestCase(0.8, 15, Verdict.Pass, Verdict.Fail)]
    [TestCase(1.5, 100, Verdict.Fail, Verdict.Inconclusive)]
    public async Task Periodic_transmitters_must_be_brief_and_then_silent(
        double seconds,
        double silence,
        Verdict length,
        Verdict quiet
    )
    {
        var lab = Lab.With(new() { StaysOn = new(seconds), Silence = new(silence) }) with
        {
            Limits = LimitFile.Load("fcc-15.231e"),
        };
        var run = await (
            lab with
            {
                Sequence = Lab.Production with { Steps = [new SupplyOnStep(), new CarrierStep(), new TimingStep()] },
            }
        ).RunAsync();
        run.Result("timing.manual").Is(length);
        run.Result("timing.manual.silence").Is(quiet);
    }

    [Test]
    public async Task Too_wide()
    {
        var run = await Lab.With(new() { Bandwidth = new(1.1e6) }).RunAsync();
        run.Result("bandwidth.20db").Is(Verdict.Fail, "wider than the 787.5 kHz");
        Assert.That(run.Result("bandwidth.20db").Value, Is.EqualTo(1.1e6).Within(5).Percent);
    }

    [Test]
    public async Task A_harmonic_in_a_restricted_band()
    {
        var run = await new Lab { Board = BoardFile.Load("keyfob-315-no-filter") }.RunAsync();
        run.Result("harmonic-9.average").Is(Verdict.Fail, "restricted band 2690 MHz to 2900 MHz");
        Assert.That((run.Compliance, run.Design), Is.EqualTo((Verdict.Fail, Verdict.Pass)));
    }

    [Test]
    public async Task A_carrier_in_a_restricted_band() =>
        (await new Lab { Board = Lab.Fob with { Carrier = new(325e6) }, Sequence = Lab.Production }.RunAsync())
            .Result("fundamental.band")
            .Is(Verdict.Fail, "322 MHz to 335.4 MHz");

    [TestCase(true)]
    [TestCase(false)]
    public async Task A_crystal_sideband_gets_the_quasi_peak_limit_and_no_duty_credit(bool hasQuasiPeak)
    {
        var run = await (
            Lab.With(new() { Sidebands = new(-36) }) with
            {
                Bench = Lab.Sim with { Analyzer = Lab.Sim.Analyzer with { QuasiPeak = hasQuasiPeak } },
            }
        ).RunAsync();
        var (above, below) = (run.Near(324.85), run.Near(305.17));
        above.Is(Verdict.Fail, "quasi-peak limit in the restricted band");
        Assert.That((above.Title, above.Calculation.DutyDb), Is.EqualTo(("Crystal sideband +1, quasi-peak", 0.0)));
        Assert.That(above.Reason.Contains("Peak stood in", StringComparison.Ordinal), Is.EqualTo(!hasQuasiPeak));
        below.Is(Verdict.Pass);
    }

    [TestCase(false, Verdict.Fail)]
    [TestCase(true, Verdict.Pass)]
    public async Task A_spur_between_harmonics_gets_duty_credit_only_if_it_is_keyed(bool keyed, Verdict verdict)
    {
        var run = await Lab.With(new() { Spurs = [Lab.Tone(772.7, 62, keyed)] }).RunAsync();
        run.Near(772.7).Is(verdict);
        Assert.That(run.Near(772.7).Calculation.Source, Is.EqualTo(EmissionSource.Unknown));
        run.Is(verdict);
    }

    [TestCase(631.2)]
    [TestCase(317.1)]
    [TestCase(321.05)]
    [TestCase(999.99)]
    [TestCase(1578)]
    [TestCase(30.02)]
    [Category(Seeded.Study)]
    public async Task A_spur_cannot_hide_beside_a_harmonic_or_at_a_segment_edge(double megahertz) =>
        (await Lab.With(new() { Spurs = [Lab.Tone(megahertz, 60)], ExtraHarmonics = new(25) }).RunAsync())
            .Near(megahertz)
            .Is(Verdict.Fail);

    [Test]
    public async Task Peaks_are_named()
    {
        var run = await Lab.With(new() { Spurs = [Lab.Tone(12 * 315 / 32.0 * (1 + 35e-6), 35)] }).RunAsync();
        Assert.That(
            new[] { 118.13, 98.5, 324.85 }.Select(megahertz => run.Near(megahertz).Calculation.Source),
            Is.EqualTo([EmissionSource.Clock, EmissionSource.Ambient, EmissionSource.CrystalSideband])
        );
    }

    [Test]
    public async Task Harmonics_are_read_at_multiples_of_the_measured_carrier()
    {
        using var scratch = new Scratch();
        var (run, bench) = await (
            Lab.With(new() { CrystalError = new(0.003) }) with
            {
                Board = BoardFile.Load("keyfob-315-no-filter"),
                Sequence = Lab.Production,
            }
        ).RunInAsync(scratch.Folder);
        Assert.That(run.Result("harmonic-10.peak").Frequency.Value.Hertz, Is.EqualTo(3150e6 * 1.003).Within(50e3));
        Assert.That(run.Result("harmonic-10.peak").Value, Is.EqualTo(bench.Room.Board.Emissions[9].Dbuv).Within(0.5));
    }

    [Test]
    public async Task A_pass_inside_the_guard_band_is_marginal()
    {
        var run = await (Lab.With(new() { ExtraPower = new(1.5) }) with { Sequence = Lab.Production }).RunAsync();
        run.Is(Verdict.Pass);
        Assert.That(
            (run.Result("fundamental.average").Marginal, run.Result("harmonic-2.average").Marginal),
            Is.EqualTo((true, false))
        );
    }

    [Test]
    public async Task A_conducted_reading_estimates_the_field_and_says_so()
    {
        using var scratch = new Scratch();
        var lab = new Lab
        {
            Board = BoardFile.Load("keyfob-315-no-filter"),
            Bench = Bench.Load("sim-conducted"),
            Simulation = new() { Conducted = true },
            Sequence = Lab.Production,
        };
        var (run, bench) = await lab.RunInAsync(scratch.Folder);
        run.Result("harmonic-9.average").Is(Verdict.Fail, "Estimate from a conducted reading");
        Assert.That(run.Result("harmonic-9.peak").Value, Is.EqualTo(bench.Room.Board.Emissions[8].Dbuv).Within(1));
        Assert.That(new RunView(run.Record).Headline, Does.Contain("ESTIMATE"));
    }
}
