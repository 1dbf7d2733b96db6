using System.Numerics;
using System.Text;
using CsCheck;

namespace LoopBench.Tests;

public class PropertyTests
{
    private static readonly Gen<double[]> Axes = Gen.Double[1e4, 1e10]
        .Array[1, 40]
        .Select(values => values.Select(hertz => Math.Round(hertz, 3)).Distinct().Order().ToArray());

    private static readonly string[] Splinters =
    [
        "\n",
        ",",
        ";",
        ".",
        "-",
        "\"",
        "\t",
        " ",
        "#",
        "!",
        "[",
        "]",
        "{",
        "}",
        ":",
        "*a",
        "&a",
        "'",
        "\\",
        "1e999",
        "NaN",
        "0",
        "99999999999",
        "\0",
        "é",
        "---",
        "dB",
        "MHz",
        "? ",
        "|",
        "%",
        "@",
        "\"\\U",
    ];

    [Test]
    public void A_sweep_reads_back_exactly_as_written()
    {
        using var scratch = new Scratch();
        Seeded.Check(Gen.Select(Axes, Gen.Int), 150, sample =>
        {
            var random = new Random(sample.Item2);
            var sweep = new S11Sweep(
                sample.Item1,
                [.. sample.Item1.Select(_ => new Complex(random.Normal(), random.Normal() * 1e-9))],
                new(random.Between(1, 300))
            );
            Assert.That(
                TouchstoneReader.Read(scratch.Source("a.s1p", Network.Write(sweep, "a\nb"))).Reflection(1),
                Is.EqualTo(sweep).UsingPropertiesComparer()
            );
        });
    }

    [Test]
    public void A_trace_reads_back_exactly_as_written()
    {
        using var scratch = new Scratch();

        // RMS is used only in zero span. In a saved trace it is read as one more average.
        var detectors = Gen.Enum<Detector>().Where(detector => detector != Detector.Rms);
        Seeded.Check(Gen.Select(Axes, Gen.Int, Gen.Enum<LevelUnit>(), detectors), 150, sample =>
        {
            var random = new Random(sample.Item2);
            var trace = new Spectrum(
                sample.Item1,
                [.. sample.Item1.Select(_ => Math.Round(random.Between(-150, 120), random.Next(6)))],
                sample.Item3
            )
            {
                Rbw = new(random.Next(1, 3_000_000)),
                Detector = sample.Item4,
            };
            var read = SpectrumFile.Read(scratch.Source("a.csv", SpectrumFile.Write(trace)), ReadOptions.None).Trace;
            Assert.That(read.FrequenciesHz, Is.EqualTo(trace.FrequenciesHz).Within(1e-5));
            Assert.That(read with { FrequenciesHz = trace.FrequenciesHz }, Is.EqualTo(trace).UsingPropertiesComparer());
        });
    }

    private static IEnumerable<TestCaseData> Readers()
    {
        static TestCaseData Case(string name, string text, Action<string> read) =>
            new TestCaseData(name, Encoding.UTF8.GetBytes(text), read).SetArgDisplayNames(name);
        static string Shipped(string folder, string name) => TextFile.Read(Source.Find(folder, name));
        static void Judged(Measurement measurement, params Topic[] topics) =>
            Judge.Of(
                new Evidence(
                    Lab.Fob with
                    {
                        Loop = Lab.Fob.Loop with { Model = LoopModel.Small },
                    },
                    Lab.Fcc,
                    Lab.Sim.Site,
                    new Scope(topics, topics.Length > 1 ? [2, 3] : [], true),
                    [measurement]
                ),
                []
            );
        static void Trace(string path) =>
            Judged(
                new Scan(SpectrumFile.Read(new Source(path), ReadOptions.None).ForJudging()[0], new Conditions()),
                Topic.Carrier,
                Topic.Fundamental,
                Topic.Harmonics,
                Topic.Spurious
            );
        static void Sweep(string path) =>
            Judged(
                new S11Measurement(
                    TouchstoneReader.Read(new Source(path)).Reflection(1),
                    VnaCalibration.Unknown,
                    default,
                    ""
                ),
                Topic.Match
            );
        static void Pulses(string path) =>
            Judged(PulseFile.Read(new Source(path), ReadOptions.None).Capture, Topic.DutyCycle);

        yield return Case("board.yaml", Shipped("boards", "keyfob-315-no-filter"), path =>
            new Circuit(BoardFile.Load(path)).Solve(315e6)
        );
        yield return Case(
            "bench.yaml",
            "name: b\nvna: sim\nanalyzer: { resource: COM3, timeout: 2 s }\nsite: { gain: "
                + "20 dB, antennas: [{ name: a, factor: 14 dB/m }] }\nsimulation: { seed: 2 }\n",
            path => BenchSession.SimulationOf(Bench.Load(path))
        );
        yield return Case("sequence.yaml", Shipped("sequences", "production"), path => Sequence.Load(path));
        yield return Case("limits.yaml", Shipped("limits", "etsi-en-300-220"), path =>
            LimitFile.Load(path).At(new(433.92e6), new(868e6))
        );
        yield return Case("a.s1p", "! x\n# MHz S MA R 50\n310 0.9 10\n315 0.2 -40\n320 0.8 170\n", Sweep);
        yield return Case(
            "a.ts",
            "[Version] 2.0\n# MHz H RI\n[Number of Ports] 2\n[Reference] 50 75\n[Matrix Format] "
                + "Full\n[Network Data]\n315 50 0 1 0 -1 0 0.02 0\n[End]\n",
            Sweep
        );
        yield return Case(
            "trace.csv",
            "RBW,120,kHz\nDetector,Peak\nValues,5\nFrequency (MHz),Level "
                + "(dBm)\n314,-80.5\n315,-20.25\n316,-81\n630,-70\n945,-82\n",
            Trace
        );
        yield return Case("factor.dat", "FUNIT: MHz\nUNIT: dBi\n100 2.5 2 3\n200 4.5 4 5\n", path =>
            CorrectionFile.Read(new Source(path), CorrectionKind.AntennaFactor, ReadOptions.None)
        );
        yield return Case(
            "a.sub",
            "Filetype: Flipper SubGhz RAW File\nProtocol: RAW\nRAW_Data: "
                + "500 -1500 500 -9000 500 -1500 500 -9000 500 -1500 500 -9000 500\n",
            Pulses
        );
        yield return Case("a.ook", ";pulse data\n;timescale 1us\n500 1500\n500 9000\n", Pulses);
        yield return Case("zero.csv", "Time (ms),Level (dBm)\n0,-20\n1,-80\n2,-20\n3,-80\n", Pulses);
        yield return Case("stock.txt", "3.3 pF\n2p7\n27 nH\n", path => StockFile.Read(new Source(path)));

        using var book = new ClosedXML.Excel.XLWorkbook();
        book.AddWorksheet()
            .Cell(1, 1)
            .InsertData(new object[][] { ["Frequency (MHz)", "Level (dBm)"], [315, -20], [630, -70] });
        using var stream = new MemoryStream();
        book.SaveAs(stream);
        yield return new TestCaseData("trace.xlsx", stream.ToArray(), (Action<string>)Trace).SetArgDisplayNames(
            "trace.xlsx"
        );
    }

    [TestCaseSource(nameof(Readers))]
    public void A_mutated_file_gives_a_result_or_a_clear_error(string name, byte[] clean, Action<string> read)
    {
        using var scratch = new Scratch();
        read(scratch.Write(name, clean));
        var refused = 0;
        Seeded.Check(
            Gen.Select(
                Gen.Int[0, clean.Length],
                Gen.Int[0, 3].Select(n => n * n * n),
                Gen.Int[0, Splinters.Length]
            ).Array[1, 3],
            Seeded.Cases(400, 20_000),
            edits =>
            {
                var bytes = edits.Aggregate(clean, (so, edit) =>
                    [
                        .. so.Take(edit.Item1),
                        .. Encoding.UTF8.GetBytes(Splinters.ElementAtOrDefault(edit.Item3) ?? ""),
                        .. so.Skip(edit.Item1 + edit.Item2),
                    ]
                );
                try
                {
                    read(scratch.Write(name, bytes));
                }
                catch (InputException)
                {
                    refused++;
                }
                catch (Exception e)
                {
                    Assert.Fail($"{e}\non: {Encoding.UTF8.GetString(bytes)}");
                }
            }
        );
        Assert.That(refused, Is.GreaterThan(10));
    }
}
