using CsCheck;

namespace LoopBench.Tests;

/// <summary>What a file says of itself, on its way to the verdict.</summary>
public class SavedSettingsTests
{
    private const string Sound = "Trace Mode;MAX HOLD\nDetector;MAXPEAK\n";

    /// <summary>Each goes ahead of a sound header's own rows, and so takes their place.</summary>
    private static readonly string[] Worse =
    [
        "RBW;10;kHz",
        "VBW;10;Hz",
        "VBW;3;kHz",
        "Trace Mode;AVERAGE",
        "Trace Mode;MIN HOLD",
        "Trace Mode;CLR/WRITE\nSWT;10;ms",
        "Sweep Count;2\nSWT;10;ms",
        "Detector;RMS",
        "Detector;MIN PEAK",
        "Detector;SAMPLE",
        "Detector;XYZ",
        "Level Offset;-10;dB",
        "Transducer;PREAMP",
        "Trace Math;A-B",
    ];

    private static readonly Gen<Made> Boards = Gen.Select(
        Gen.Double[80, 97],
        Gen.Int[2, 10],
        Gen.Double[45, 78],
        Gen.Double[35, 64],
        Gen.Int[0, Worse.Length - 1],
        Gen.Double[-8, 2.5],
        Gen.Bool,
        (carrier, harmonic, level, spur, worse, change, high) =>
            new Made(carrier, harmonic, level, spur, Worse[worse], change, high)
    );

    [Test]
    public void A_worse_header_never_turns_a_verdict_into_a_pass()
    {
        var verdicts = new List<Verdict?>();
        Seeded.Check(Boards, 60, made =>
        {
            string[] others = [made.Trace(!made.High), made.Trace(made.High, changeDb: made.ChangeDb - 2.5)];
            foreach (var beside in new[] { others[..1], others })
            {
                var before = Compliance([made.Trace(made.High), .. beside]);
                verdicts.Add(before);
                if (before != Verdict.Pass)
                    Assert.That(
                        Compliance([made.Trace(made.High, made.Header), .. beside]),
                        Is.Not.EqualTo(Verdict.Pass),
                        made.ToString()
                    );
            }
        });
        Assert.That(verdicts.Distinct(), Is.SupersetOf(new Verdict?[] { Verdict.Pass, Verdict.Fail }));
    }

    [Test]
    public void A_doubtful_file_never_turns_a_verdict_into_a_pass() =>
        Seeded.Check(Gen.Select(Boards, Gen.Int[0, Worse.Length - 4], Gen.Int[0, 2]), 90, one =>
        {
            var (made, other, kind) = one;
            string[] own = kind switch
            {
                0 => [made.Trace(made.High)],
                1 => [made.Trace(made.High, made.Header)],
                _ => [],
            };
            string[] files = [made.Trace(!made.High), .. own];
            if (Compliance(files) != Verdict.Pass)
                Assert.That(
                    Compliance([.. files, made.Trace(made.High, Worse[other], made.ChangeDb)]),
                    Is.Not.EqualTo(Verdict.Pass),
                    one.ToString()
                );
        });

    [TestCase("Level Offset;-20", 0, 20, 0, 0)]
    [TestCase("External Gain;20", 2, 20, 2, 0)]
    [TestCase("Level Offset;-10", 0, 25, -15, 10)]
    [TestCase("Ref Offset;6", 6, 0, 0, 0)]
    [TestCase("Ref Offset;6", 2, 0, 2, 2)]
    [TestCase("Level Offset;-17", 3, 20, 0, 0)]
    [TestCase("Transducer;CABLE1", 3, 20, 3, 23)]
    [TestCase("Primary Transducer;- - -", 3, 20, -17, 0)]
    public void A_correction_that_the_instrument_made_is_not_made_again(
        string header,
        double cableDb,
        double gainDb,
        double addedDb,
        double doubtDb
    )
    {
        var site = SiteWith(gainDb) with { CableLoss = CorrectionTable.Constant(new(cableDb)) };
        var trace = Read($"{header}\nFrequency (MHz);Level (dBuV)\n310;20\n315;60\n").Trace;
        var made = new FieldConverter(site, Lab.Fob).For(trace, 315e6, null).Value;
        Assert.That((made.ToMake.CableDb - made.ToMake.GainDb, made.DoubtDb), Is.EqualTo((addedDb, doubtDb)));
    }

    [Test]
    public void A_trace_has_its_own_settings_and_not_those_of_a_blank_one_before_it()
    {
        const string Text =
            "RBW;100;kHz\ny-Unit;dBm\nTrace 1:\nTrace Mode;BLANK\nDetector;MAXPEAK\nTrace 2:\nTrace "
            + "Mode;MAX HOLD\nDetector;RMS\n"
            + "310000000;-80\n315000000;-50\nTrace 3:\nTrace Mode;CLR/WRITE\n310000000;-80\n315000000;-40\n";
        Assert.That(Read(Text, "Trace 2").Trace.Detector, Is.EqualTo(Detector.Average));
        var last = Read(Text, "trace3").Trace;
        Assert.That(
            (last.Detector, last.Saved.Mode, last.Rbw),
            Is.EqualTo(((Detector?)null, TraceMode.ClearWrite, new Frequency(1e5)))
        );
    }

    [Test]
    public void A_stored_trace_reads_back_with_every_doubt([ValueSource(nameof(Worse))] string header)
    {
        var trace = Read(new Made(85, 3, 50, 40, header, 0, High: true).Trace(high: true, header)).Trace;
        var again = Read(SpectrumFile.Write(trace)).Trace;
        Assert.That((again.Rbw, again.Detector, again.Saved), Is.EqualTo((trace.Rbw, trace.Detector, trace.Saved)));
    }

    [TestCase("Level (uV)", "1000", 60)]
    [TestCase("Level [mV]", "1", 60)]
    [TestCase("Power (W)", "1e-6", -30)]
    [TestCase("Level (dBV)", "-60", 60)]
    [TestCase("Field (V/m)", "0.001", 60)]
    public void A_linear_unit_is_converted_whatever_the_option_says(string heading, string value, double level)
    {
        using var scratch = new Scratch();
        var source = scratch.Source("a.csv", $"Frequency (MHz),{heading}\n310,{value}\n315,{value}\n");
        Assert.That(SpectrumFile.Read(source, new ReadOptions("dBm")).Trace.PeakLevel, Is.EqualTo(level).Within(1e-9));
    }

    [TestCase("Frequency (MHz),Level (mA)")]
    [TestCase("Frequency (MHz),Level (dBm/Hz)")]
    [TestCase("Frequency (MHz),Level (dBuA/m)")]
    [TestCase("Y Axis Units,Counts\nFrequency (MHz),Level")]
    public void Any_other_stated_unit_is_refused(string heading)
    {
        using var scratch = new Scratch();
        var source = scratch.Source("a.csv", $"{heading}\n310,1.5\n315,2.5\n");
        Assert.That(
            () => SpectrumFile.Read(source, new ReadOptions("dBm")),
            Throws.TypeOf<InputException>().With.Message.Contains("no power or field")
        );
    }

    [Test]
    public void A_receivers_noise_is_no_message_and_a_message_among_it_is() => Seeded.Check(Gen.Int, 20, seed =>
        {
            var random = new Random(seed);
            double Noise(double most) => 33 * Math.Round(Math.Exp(random.NextDouble() * Math.Log(most / 66)) * 2);
            List<double> noise = [.. Enumerable.Range(0, 2000).SelectMany(_ => new[] { Noise(400), -Noise(3000) })];
            var bits = Enumerable.Range(0, 24).Select(_ => random.Next(2) == 0 ? 350.0 : 1050).Append(350);
            List<double> frame = [.. bits.SelectMany(on => new[] { on + random.Next(-60, 60), on - 1400 })];
            frame[^1] = -10850;
            static PulseFile Read(IEnumerable<double> edges)
            {
                using var scratch = new Scratch();
                var text =
                    "Filetype: Flipper SubGhz RAW File\nRAW_Data: "
                    + $"{string.Join(' ', edges.Select(edge => Invariant($"{edge}")))}";
                return PulseFile.Read(scratch.Source("a.sub", text), ReadOptions.None);
            }
            Assert.That(() => Read(noise), Throws.TypeOf<InputException>().With.Message.Contains("noise"));
            Assert.That(Read([.. noise, .. frame, .. frame]).Train.Pulses, Has.Count.EqualTo(2050));
        });

    [Test]
    public async Task A_bench_file_gives_the_site_and_each_trace_can_name_its_antenna()
    {
        using var scratch = new Scratch();
        scratch.Write("horn.txt", "300\t20\n400\t20\n");
        var bench = scratch.Write(
            "bench.yaml",
            """
            name: lab
            site:
              kind: test-site
              cable_loss: 2 dB
              antennas:
                - { name: bilog, factor: 14 dB }
                - { name: horn, factor: horn.txt@MHz, distance: 30 m }
            """
        );
        const string Rows = "Frequency (MHz),Level (dBuV)\n313,0\n314,0\n315,40\n316,0\n317,0\n";
        async Task<double> FieldAsync(string spectrum, params string[] more)
        {
            string[] args = ["evaluate", "--board", "keyfob-315", "--bench", bench, "--out", scratch["out"], "--json"];
            var printed = await Programs.LoopBenchAsync([.. args, "--spectrum", spectrum, .. more]);
            return (double)printed.Result("fundamental.peak")["value"];
        }
        Assert.That(await FieldAsync(scratch.Write("a.csv", Rows)), Is.EqualTo(40 + 14 + 2));
        Assert.That(await FieldAsync(scratch["a.csv"] + "@Horn"), Is.EqualTo(40 + 20 + 2 + 20));
        Assert.That(await FieldAsync(scratch.Write("b.csv", $"Antenna,horn\n{Rows}")), Is.EqualTo(82));
        Assert.That(await FieldAsync(scratch.Write("c_horn.csv", Rows), "--distance", "3m"), Is.EqualTo(62));
    }

    [Test]
    public async Task Fit_takes_a_port_extension_out_of_the_delay()
    {
        string[] fit =
        [
            "fit",
            "--board",
            "keyfob-315",
            "--s11",
            Places.InRepository("examples/measurements/wrong-c2.s1p"),
            "--json",
        ];
        async Task<double> DelayAsync(params string[] more) =>
            (double)(await Programs.LoopBenchAsync([.. fit, .. more])).Json["parameters"]["delay_s"]["value"];
        Assert.That(
            await DelayAsync() - await DelayAsync("--port-extension", "100ps"),
            Is.EqualTo(100e-12).Within(25e-12)
        );
    }

    private static SpectrumFile Read(string text, string trace = null)
    {
        using var scratch = new Scratch();
        return SpectrumFile.Read(scratch.Source("a.csv", text), ReadOptions.None.WithTrace(trace));
    }

    private static Site SiteWith(double gainDb) =>
        new()
        {
            Kind = SiteKind.TestSite,
            Antennas = [new Antenna { Name = "flat", Factor = CorrectionTable.Constant(new(gainDb)) }],
            Gain = CorrectionTable.Constant(new(gainDb)),
        };

    /// <summary>The antenna's factor and the gain cancel, so each level is its field.</summary>
    private static Verdict? Compliance(string[] files)
    {
        var scans = files.SelectMany(
            (text, i) =>
                Read(text).ForJudging().Select(part => new Scan(part, new Conditions { File = Invariant($"{i}") }))
        );
        var scope = new Scope(
            [Topic.Carrier, Topic.Fundamental, Topic.Harmonics, Topic.Spurious],
            [.. Enumerable.Range(2, 9)],
            SavedFiles: true
        );
        return Judge
            .Of(new Evidence(Lab.Fob with { Duty = new(0.12) }, Lab.Fcc, SiteWith(10), scope, [.. scans]), [])
            .Compliance;
    }

    /// <summary>A board's emissions, one of its two traces, and something to do to that.</summary>
    private sealed record Made(
        double CarrierDbuv,
        int Harmonic,
        double HarmonicDbuv,
        double SpurDbuv,
        string Header,
        double ChangeDb,
        bool High
    )
    {
        public string Trace(bool high, string header = "", double changeDb = 0)
        {
            double Level(int megahertz) =>
                megahertz switch
                {
                    315 => CarrierDbuv,
                    _ when megahertz == 315 * Harmonic => HarmonicDbuv,
                    700 or 1750 => SpurDbuv,
                    _ => 25 + megahertz % 3,
                };
            var rows = (high ? Enumerable.Range(200, 451) : Enumerable.Range(6, 195)).Select(step =>
                Invariant($"{5 * step};{Level(5 * step) + changeDb:0.00}\n")
            );
            var rbw = header.StartsWith("RBW", StringComparison.Ordinal) ? "" : $"RBW;{(high ? 1000 : 120)};kHz\n";
            return $"Type;FSV\n{header}\n{rbw}{Sound}Frequency (MHz);Level (dBuV)\n{string.Concat(rows)}";
        }
    }
}
