namespace LoopBench.Tests;

/// <summary>One made-up file of each kind that laboratories have, against the table of their right results.</summary>
public class LabFileTests
{
    private const string Over = "--spectrum plain-trace-5db-over.csv --antenna-factor plain-af.csv";

    private static readonly string Folder = Places.InRepository("tests/Reference/files");

    /// <summary>What the table's remarks say that a file needs.</summary>
    private static readonly Dictionary<string, string> Options = new()
    {
        ["xseries-alltrace-peak-and-average.csv"] = "--trace 2",
        ["spike-milliwatts.csv"] = "--trace 2",
        ["af-no-heading.txt"] = "--as antenna-factor --frequency-unit MHz",
        ["tinysa-one-trace.csv"] = "--level-unit dBm",
        ["tinysa-two-traces.csv"] = "--trace 1 --level-unit dBm",
    };

    private static IEnumerable<string> Readable() =>
        Rows().Where(row => row["points"].Length > 0).Select(row => row["file"]);

    [TestCaseSource(nameof(Readable))]
    public async Task Inspect_gives_the_right_figures(string name)
    {
        var row = Rows().Single(row => row["file"] == name);
        var printed = await RunAsync($"inspect {name} {Options.GetValueOrDefault(name)}");
        Assert.That(printed.Code, Is.Zero, printed.Error);
        var facts = printed.Json;
        facts["peak_level"] ??= facts["highest_db"]?.DeepClone();
        string[] figures = ["points", "first_hz", "last_hz", "min_s11_db", "peak_level", "worst_duty"];
        foreach (var figure in figures.Where(figure => row[figure].Length > 0))
            Assert.That((double)facts[figure], Is.EqualTo(row.Number(figure)).Within(0.005), figure);
        Assert.That((string)facts["unit"] ?? "", Is.EqualTo(row["unit"]));
        var rbws = facts["ranges"]?.AsArray().Select(range => range["rbw_hz"]?.ToString()) ?? [];
        Assert.That(string.Join(" then ", rbws), Is.EqualTo(row["rbw_hz"]));
    }

    [TestCase(Over, "fail", "5.0 dB over")]
    [TestCase(Over + " --pulses flipper-idle-high.sub --duty 20%", "inconclusive", "stays on for 240 ms")]
    [TestCase(Over + " --pulses flipper-idle-high.sub --pulses-from 241ms", "pass", "Only its part from 241 ms")]
    [TestCase(
        "--spectrum xseries-alltrace-peak-and-average.csv --trace 2 --antenna-factor plain-af.csv",
        "inconclusive",
        "average"
    )]
    [TestCase(
        "--spectrum xseries-alltrace-peak-and-average.csv@trace1 --antenna-factor plain-af.csv",
        "fail",
        "5.0 dB over"
    )]
    [TestCase("--spectrum xseries-average-only.csv --antenna-factor plain-af.csv", "inconclusive", "average")]
    [TestCase("--spectrum fieldfox-sa-average.csv --antenna-factor plain-af.csv", "inconclusive", "average")]
    [TestCase("--spectrum rs-receiver-two-scan-ranges.DAT --antenna-factor plain-af.csv", "pass", "")]
    [TestCase("--spectrum fsv-quiet-low.csv --spectrum fsv-quiet-high.csv --duty 12%", "pass", "")]
    [TestCase("--spectrum fsv-quiet-low.csv --spectrum fsv-vbw-10hz-high.csv --duty 12%", "fail", "7.6 dB over")]
    [TestCase(
        "--spectrum fsv-one-fast-sweep-low.csv --spectrum fsv-quiet-high.csv --duty 12%",
        "inconclusive",
        "listened"
    )]
    [TestCase(
        "--spectrum fsv-level-offset-low.csv --spectrum fsv-level-offset-high.csv --duty 12% "
            + "--antenna-factor 14dB --gain 10dB",
        "fail",
        "offset of -10 dB"
    )]
    [TestCase(
        "--spectrum rtl-power.csv --level-unit dBm --antenna-factor plain-af.csv",
        "inconclusive",
        "not calibrated"
    )]
    public async Task Evaluate_gives_the_right_verdict(string args, string compliance, string words)
    {
        using var scratch = new Scratch();
        var printed = await RunAsync($"evaluate --board keyfob-315 --site test-site {args}", "--out", scratch.Folder);
        Assert.That((string)printed.Json["compliance"], Is.EqualTo(compliance), printed.Out);
        Assert.That(printed.Out, Does.Contain(words));
    }

    [TestCase(Over + " --pulses flipper-custom-fsk.sub", "FSK")]
    [TestCase(Over + " --pulses flipper-noise-only.sub", "only the receiver's noise")]
    [TestCase(Over + " --pulses flipper-other-frequency.sub", "captured at 433.92 MHz")]
    [TestCase(Over + " --pulses rtl433-other-frequency.ook", "captured at 433.92 MHz")]
    [TestCase(Over + " --cable-loss cable-per-100m.csv", "a loss for each length")]
    [TestCase(Over + " --cable-loss fieldfox-s11-logmag.csv", "It is S11")]
    [TestCase(Over + " --cable-loss siglent-sva-s11.csv", "It is S11")]
    [TestCase(Over + " --cable-loss af-keysight-correction.csv", "not a cable loss")]
    [TestCase(Over + " --gain cable-keysight-correction.csv", "a loss and no gain")]
    [TestCase("--spectrum fieldfox-s11-logmag.csv --level-unit dBm", "S11 from a VNA")]
    [TestCase("--spectrum siglent-sva-s11.csv --level-unit dBm", "S11 from a VNA")]
    [TestCase("--spectrum ena-s21-cable.CSV --level-unit dBm", "cable loss")]
    [TestCase("--spectrum fieldfox-sa-blank-traces.csv@2", "none of its traces: 1 (SA Max Hold).")]
    [TestCase("--spectrum columns-300.csv --trace 1", "over 256 columns")]
    [TestCase(
        "--spectrum plain-trace-5db-over.csv --antenna-factor fieldfox-s21-cable.csv",
        "not clearly an antenna factor"
    )]
    [TestCase("--s11 fieldfox-s11-logmag.csv", "without phase")]
    [TestCase("--s11 siglent-sva-s11.csv", "without phase")]
    public async Task Evaluate_refuses_what_could_mislead(string args, string words)
    {
        using var scratch = new Scratch();
        var printed = await RunAsync($"evaluate --board keyfob-315 {args}", "--out", scratch.Folder);
        Assert.That(printed.Error, Does.Contain(words));
        Assert.That(printed.Code, Is.EqualTo(2));
    }

    [Test]
    public async Task A_board_file_in_another_code_page_is_refused() =>
        Assert.That((await RunAsync("predict --board board-cp932.yaml")).Error, Does.Contain("Save it as UTF-8"));

    [Test]
    public void A_sweep_is_read_from_a_table_from_CITI_and_against_its_own_reference()
    {
        static System.Numerics.Complex Ohms(string name)
        {
            var sweep = SweepFile.Read(new Source(Path.Combine(Folder, name)), ReadOptions.None).BoardPort(null);
            return Reflection.Impedance(sweep.At(315e6).Value, sweep.Reference.Ohms);
        }
        Assert.That((Ohms("siglent-sva-smith.csv") - new System.Numerics.Complex(60, 5)).Magnitude, Is.LessThan(1e-6));
        Assert.That(Ohms("citi-s11.cti").Real, Is.EqualTo(50 * 1.1 / 0.9).Within(1e-6));
        Assert.That(Ohms("hfss-not-renormalized.s1p").Real, Is.EqualTo(125 * 1.01 / 0.99).Within(1e-6));
    }

    [Test]
    public void Every_row_of_the_table_has_a_test()
    {
        var source = File.ReadAllText(Places.InRepository("tests/Formats/LabFileTests.cs"));
        Assert.That(
            Rows().Select(row => row["file"]).Except(Readable()).Where(name => !source.Contains(name)),
            Is.Empty
        );
    }

    private static List<Dictionary<string, string>> Rows() => Places.Csv(Path.Combine(Folder, "expected.csv"));

    private static Task<Printed> RunAsync(string line, params string[] more)
    {
        static string InFolder(string word) =>
            File.Exists(Path.Combine(Folder, word.Split('@')[0])) ? Path.Combine(Folder, word) : word;
        return Programs.LoopBenchAsync([
            .. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(InFolder),
            "--json",
            .. more,
        ]);
    }
}
