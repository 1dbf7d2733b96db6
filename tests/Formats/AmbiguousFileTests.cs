namespace LoopBench.Tests;

/// <summary>Files in which a setting or a column could be taken for another, or passed over.</summary>
public class AmbiguousFileTests
{
    private const string Plain = "Frequency (Hz);Level (dBm)\n";

    [TestCase("Frequency(MHz) VSWR Gain(dBi) AF(dB/m)\n200 1.5 5.74 10.5\n300 1.5 6.01 13.75")]
    [TestCase("Freq (MHz) Gain (dBi) Gain (num) AF (dB/m)\n200 5.74 3.75 10.5\n300 6.01 3.99 13.75")]
    [TestCase("Frequency Wavelength Gain Ant.-Factor\nMHz m dBi dB/m\n200 1.5 5.74 10.5\n300 1.0 6.01 13.75")]
    [TestCase(",Horizontal,Vertical\nFrequency (MHz),AF (dB/m),\n200,9.5,10.5\n300,12.75,13.75")]
    [TestCase("Frequency (MHz),AF (dB/m),Frequency (MHz),AF (dB/m)\n200,10.5,310,23.5\n300,13.75,400,25.5")]
    public void The_factor_is_read_from_its_own_column(string table) =>
        Assert.That(Correction(table, CorrectionKind.AntennaFactor).At(300e6), Is.EqualTo(13.75).Within(1e-9));

    [TestCase("Freq (MHz) VSWR Antenna Factor (dB/m)\n200 1.5 10.5\n300 1.5 13.75", true, "which of these headings")]
    [TestCase("Frequency (MHz),Antenna Factor (linear)\n200,3.35\n300,4.87", true, "in decibels")]
    [TestCase("Frequency (MHz),S21 (mag)\n200,0.75\n300,0.72", false, "in decibels")]
    [TestCase("Frequency (MHz),Loss (Np)\n200,0.5\n300,0.5", false, "in decibels")]
    public void A_table_that_could_mislead_is_refused(string table, bool isFactor, string words) =>
        Assert.That(
            () => Correction(table, isFactor ? CorrectionKind.AntennaFactor : CorrectionKind.CableLoss),
            Throws.TypeOf<InputException>().With.Message.Contains(words)
        );

    [Test]
    public async Task A_trace_beside_another_has_its_own_frequencies()
    {
        using var scratch = new Scratch();
        var file = scratch.Write(
            "two.csv",
            "Frequency (MHz),A (dBm),Frequency (MHz),B (dBm)\n305,-80.5,620,-80\n315,-41,630,-50\n325,-80,640,-80"
        );
        var facts = (await Programs.LoopBenchAsync("inspect", file, "--trace", "2", "--json")).Json;
        Assert.That((double)facts["first_hz"], Is.EqualTo(620e6));
    }

    [TestCase("", "pass")]
    [TestCase("RBW;1M\n", "pass")]
    [TestCase("RBW;10k\n", "inconclusive")]
    [TestCase("RBW;10 kilo\n", "inconclusive")]
    [TestCase("Trace Mode;MAX HOLD\nMeas Time;0.001;s\nScan Count;100\n", "pass")]
    [TestCase("Trace Mode;MAX HOLD\nMeas Time;0.001;s\nScan Count;1\n", "inconclusive")]
    [TestCase("Trace Mode;VIEW\nRBW;1;MHz\nSWT;0.003;s\n", "inconclusive")]
    [TestCase("Distance;3 m\n", "pass")]
    [TestCase("Distance;10 m\n", "would be judged at 3 m")]
    public async Task A_stated_setting_counts(string header, string expected) =>
        Assert.That(
            await JudgeAsync(
                "trace.csv",
                header + Plain + Points((_, hertz, dbm) => $"{hertz};{dbm}"),
                "--duty",
                "20%"
            ),
            Does.Contain(expected)
        );

    [TestCase("TRACE_MODE=0", "pass")]
    [TestCase("TRACE_MODE=1", "inconclusive")]
    [TestCase("IMPEDANCE=1", "not set to 50 Ω")]
    public async Task An_Anritsu_code_other_than_the_default_is_not_believed(string setting, string expected) =>
        Assert.That(await JudgeAsync("trace.spa", Anritsu(setting), "--duty", "20%"), Does.Contain(expected));

    [TestCase("REF_LEVEL_OFFSET=20")]
    [TestCase("REFERENCE_LEVEL_OFFSET=20")]
    public async Task An_Anritsu_offset_is_not_taken_off_twice(string setting) =>
        Assert.That(await JudgeAsync("trace.spa", Anritsu(setting), "--gain", "20dB"), Is.EqualTo("fail"));

    [Test]
    public async Task Noise_between_messages_cannot_fail_a_board()
    {
        var random = new Random(7);
        var noise = Enumerable
            .Range(0, 80)
            .Select(_ => $"{random.Next(1, 120) * random.Next(30, 120)} -{random.Next(50, 900)}");
        var message = string.Join(
            ' ',
            Enumerable.Range(0, 400).Select(bit => bit % 3 == 0 ? "600 -1000" : "200 -1400")
        );
        using var scratch = new Scratch();
        async Task<string> With(string edges)
        {
            var text = $"Filetype: Flipper SubGhz RAW File\nFrequency: 315000000\nProtocol: RAW\nRAW_Data: {edges}\n";
            var trace = Plain + Points((_, hertz, dbm) => $"{hertz};{dbm}");
            return await JudgeAsync("trace.csv", trace, "--pulses", scratch.Write("keying.sub", text));
        }
        Assert.That(await With(message), Is.EqualTo("pass"));
        Assert.That(await With($"{string.Join(' ', noise)} {message}"), Is.EqualTo("inconclusive"));
    }

    [Test]
    public void A_magnitude_in_thousandths_is_scaled()
    {
        using var scratch = new Scratch();
        var file = scratch.Write(
            "s11.csv",
            "Frequency (MHz),S11 Magnitude (mU),S11 Phase (deg)\n310,707.9,-40\n315,100.0,0"
        );
        var sweep = SweepFile.Read(new Source(file), ReadOptions.None).BoardPort(null);
        Assert.That(sweep.At(315e6).Value.Magnitude, Is.EqualTo(0.1).Within(1e-9));
    }

    private static string Anritsu(string setting) =>
        $"<ANRITSU>\n# Begin TRACE A Setup\n{setting}\n# Begin TRACE A Data\n"
        + Points((index, hertz, dbm) => $"P_{index}={dbm} , {hertz / 1_000_000} MHz");

    /// <summary>With a factor of 14 dB/m the carrier is 80 dBµV/m, 4.4 dB over its limit without credit.</summary>
    private static string Points(Func<int, long, int, string> line) =>
        string.Join('\n', Enumerable.Range(0, 48).Select(i => line(i, (i + 4) * 63_000_000L, i == 1 ? -41 : -100)));

    /// <summary>The compliance verdict, or else the error.</summary>
    private static async Task<string> JudgeAsync(string name, string text, params string[] more)
    {
        using var scratch = new Scratch();
        var printed = await Programs.LoopBenchAsync([
            .. "evaluate --board keyfob-315 --site test-site --antenna-factor 14dB --json --spectrum".Split(' '),
            scratch.Write(name, text),
            "--out",
            scratch.Folder,
            .. more,
        ]);
        return printed.Code == 2 ? printed.Error : (string)printed.Json["compliance"];
    }

    private static CorrectionTable Correction(string table, CorrectionKind kind)
    {
        using var scratch = new Scratch();
        return CorrectionFile.Read(scratch.Write("table.txt", table), kind, ReadOptions.None);
    }
}
