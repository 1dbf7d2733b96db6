using System.Text;
using ClosedXML.Excel;

namespace LoopBench.Tests;

internal class TableTests
{
    private static SpectrumFile Read(byte[] bytes, ReadOptions options = null)
    {
        using var scratch = new Scratch();
        return SpectrumFile.Read(new Source(scratch.Write("trace.csv", bytes)), options ?? ReadOptions.None);
    }

    private static SpectrumFile Read(string text, ReadOptions options = null) =>
        Read(Encoding.UTF8.GetBytes(text), options);

    private static void IsTheUsualTrace(SpectrumFile file, LevelUnit unit = LevelUnit.Dbm)
    {
        Assert.That(file.Trace.FrequenciesHz, Is.EqualTo([315.5e6, 630e6, 1260e6]));
        Assert.That(file.Trace.Levels, Is.EqualTo([-40.25, -70, -81.5]));
        Assert.That(file.ForJudging()[0].Unit, Is.EqualTo(unit));
    }

    [TestCase("Frequency (MHz),Level (dBm)\n315.5,-40.25\n630,-70\n1260,-81.5")]
    [TestCase("Frequency (MHz);Level (dBm);\r\n315,5;-40,25;\r\n630;-70;\r\n1260;-81,5;\r\n;;\r\n")]
    [TestCase("Board 7, scan 2\n\nFrequency [MHz]\tLevel [dBm]\n\n1260\t-81.5\n630\t-70\n\n315.5\t-40.25\n")]
    [TestCase("\"Frequency (MHz)\",\"Level (dBm)\"\r\"315,5\",\"-40,25\"\r\"630\",\"-70\"\r\"1260\",\"-81,5\"\r")]
    [TestCase(
        "sep=,\nLevel (dBm),Frequency (Hz)\n-40.25,\"315,500,000\"\n-70,\"630,000,000\"\n\u221281.5,\"1,260,000,000\"\n"
    )]
    [TestCase("freq_khz;level_dbm\n315.500;-40,25\n630.000;-70\n1.260.000;-81,5\n")]
    [TestCase("# Frequency (GHz)   Level (dBm)\n  0.3155   -40.25\n  0.63   -70\n# page 2\n  1.26   -81.5\n")]
    [TestCase(
        "No,Frequency,Level,Limit,Remark\n,MHz,dBm,dBm,\n"
            + "1,315.5,-40.25,-20,carrier\n2,630,-70,-50,\n3,1260,-81.5,-50,ok\n"
    )]
    [TestCase("Frequency,Level\n315.5 MHz,-40.25 dBm\n630 MHz,-70 dBm\n1260 MHz,-81.5 dBm\n")]
    [TestCase(
        "Frequency (MHz),Level (dBm)\n315.5,-40.25\n630,-90\nFrequency (MHz),Level "
            + "(dBm)\n630,-70\n900,9.91E37\n1260,-81.5\n"
    )]
    public void Plain_tables_read_alike_however_they_were_saved(string text) => IsTheUsualTrace(Read(text));

    [TestCase(
        "sep=;\nType;FSV-7;\nRBW;120000,000000;Hz\nx-Unit;Hz;\ny-Unit;dBm;\n"
            + "Trace 1:;;\nTrace Mode;MAX HOLD;\nDetector;AUTOPEAK;\nValues;3;\n"
            + "315500000;-40,25;-99,0\n630000000;-70,0;-99,0\n1260000000;-81,5;-99,0\n"
            + "Trace 2:;;\nTrace Mode;BLANK;\n",
        120e3
    )]
    [TestCase(
        "Trace1,\nFreq,,Amp,,\n  315500000,Hz, -40.25, dBm,\n  630000000,Hz, -70.00, dBm,\n "
            + "1260000000,Hz, -81.50, dBm,\n",
        null
    )]
    [TestCase(
        "Model: PSA2702,\nSpan: 1000MHz,\nRBW: 15kHz,\nReference Level: "
            + "-20dBm,\n0315.5000,-040.25\n0630.0000,-070.0\n1260.0000,-081.5\n",
        15e3
    )]
    public void Makers_layouts_are_known_by_their_content(string text, double? rbw)
    {
        IsTheUsualTrace(Read(text));
        Assert.That(Read(text).Trace.Rbw?.Hertz, Is.EqualTo(rbw));
    }

    [Test]
    public void Any_common_encoding_keeps_the_unit(
        [Values("utf-8", "utf-16", "utf-16BE", "windows-1252")] string name,
        [Values] bool marked
    )
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        IsTheUsualTrace(
            Read([
                .. marked ? encoding.GetPreamble() : [],
                .. encoding.GetBytes("Frequency (MHz),Level (dBµV/m)\r\n315.5,-40.25\r\n630,-70\r\n1260,-81.5\r\n"),
            ]),
            LevelUnit.DbuvPerMetre
        );
    }

    [Test]
    public void A_workbook_reads_like_a_CSV()
    {
        using var book = new XLWorkbook();
        book.AddWorksheet("Notes").Cell(1, 1).Value = "Board 7";
        var sheet = book.AddWorksheet("Data");
        sheet
            .Cell(3, 2)
            .InsertData(
                new object[][] { ["Frequency (GHz)", "Level (dBm)"], [0.3155, -40.25], [0.63, "-70"], [1.26, -81.5] }
            );
        using var stream = new MemoryStream();
        book.SaveAs(stream);
        IsTheUsualTrace(Read(stream.ToArray()));
    }

    [TestCase("315.5\t-40.25\n630\t-70\n1260\t-81.5\n", "--frequency-unit", "dBm", "MHz", null)]
    [TestCase("Frequency (MHz),Level\n315.5,-40.25\n630,-70\n1260,-81.5\n", "--level-unit", "dBm", null, null)]
    [TestCase(
        "Frequency (MHz),Vertical (dBm),Horizontal (dBm)\n315.5,-50,-40.25\n630,-60,-70\n1260,-90,-81.5\n",
        "--trace",
        null,
        null,
        2
    )]
    [TestCase(
        "x-Unit;MHz\ny-Unit;dBm\nTrace;1;\nValues;2;\n1;-5\n2;-6\n"
            + "Trace;2;\nValues;3;\n315.5;-40.25\n630;-70\n1260;-81.5\n",
        "--trace",
        null,
        null,
        2
    )]
    public void What_is_ambiguous_names_the_option_that_settles_it(
        string text,
        string option,
        string level,
        string frequency,
        int? trace
    )
    {
        Assert.That(Assert.Throws<InputException>(() => Read(text).ForJudging()).Message, Does.Contain(option));
        IsTheUsualTrace(Read(text, new ReadOptions(level, frequency, trace)));
    }

    [TestCase("315.5,-40\n630,0.0.135\n945,-80", "line 3")]
    [TestCase("315.5,-40\n630,OVLD\n945,-80", "line 3")]
    [TestCase("315.5,-40\n630,-70\n945,", "line 4")]
    [TestCase("315.5,OVLD\n630,-70\n945,-80", "line 2")]
    [TestCase("n/a,-40\n630,-70\n945,-80", "line 2")]
    [TestCase("315.5,-40\n630,-70\nn/a,-80", "line 4")]
    [TestCase("315.5,-40\n#REF!,-70\n945,-80", "line 3")]
    [TestCase("315,5,-40,25\n630,0,-70,5", "decimal marks")]
    [TestCase("\"1,260\",-40\n\"1,575\",-70", "decimals or for thousands")]
    [TestCase("315500000,-40\n630000000,-70", "not plausible")]
    public void A_damaged_row_is_never_skipped(string rows, string message) =>
        Assert.That(
            Assert.Throws<InputException>(() => Read("Frequency (MHz),Level (dBm)\n" + rows)).Message,
            Does.Contain(message)
        );

    [TestCase("Number of Points,4\nFrequency (MHz),Level (dBm)\n315,-40\n630,-70\n", "promises 4 points")]
    [TestCase("Frequency (MHz),Level (dBm/Hz)\n315,-40\n630,-70\n", "no power or field strength")]
    [TestCase("Frequency (MHz),Antenna Factor (dB/m)\n315,14\n630,20\n", "--antenna-factor")]
    [TestCase("Time (ms),Level (dBm)\n0,-40\n1,-70\n", "--pulses")]
    public void A_file_that_is_cut_short_or_of_another_kind_is_refused(string text, string message) =>
        Assert.That(Assert.Throws<InputException>(() => Read(text)).Message, Does.Contain(message));

    private static CorrectionTable Correction(string name, string text, CorrectionKind kind)
    {
        using var scratch = new Scratch();
        return CorrectionFile.Read(scratch.Source(name, text), kind, ReadOptions.None);
    }

    [TestCase("a.csv", "Frequency (MHz),Gain (dBi)\n100,6\n1000,6\n", CorrectionKind.AntennaFactor, 14.2)]
    [TestCase(
        "a.csv",
        "Frequency (MHz),Gain (dBi),AF (dB/m)\n300,6,14\n330,6,15\n",
        CorrectionKind.AntennaFactor,
        14.5
    )]
    [TestCase("c.csv", "Frequency (MHz),S21 (dB)\n300,-1\n330,-2\n", CorrectionKind.CableLoss, 1.5)]
    [TestCase(
        "c.s2p",
        "# MHz S DB R 50\n300 -30 0 -1 0 -9 0 -30 0\n330 -30 0 -2 0 -9 0 -30 0\n",
        CorrectionKind.CableLoss,
        1.5
    )]
    [TestCase(
        "g.s2p",
        "# MHz S DB R 50\n300 -30 0 20 0 -40 0 -30 0\n330 -30 0 22 0 -40 0 -30 0\n",
        CorrectionKind.Gain,
        21
    )]
    public void Corrections_come_in_several_forms(string name, string text, CorrectionKind kind, double decibels) =>
        Assert.That(Correction(name, text, kind).At(315e6), Is.EqualTo(decibels).Within(0.01));

    [TestCase("Frequency (MHz),Loss (dB)\n300,-3\n330,2\n", CorrectionKind.CableLoss, "one sign")]
    [TestCase(
        "Frequency (MHz),Loss (dB)\n300,1\n330,2\n",
        CorrectionKind.AntennaFactor,
        "not clearly an antenna factor"
    )]
    [TestCase(
        "Frequency (MHz),Gain (dB)\n300,6\n330,6\n",
        CorrectionKind.AntennaFactor,
        "not clearly an antenna factor"
    )]
    [TestCase("Frequency (MHz),Loss (dB)\n300,1\n330,2\n", CorrectionKind.Gain, "not a gain")]
    [TestCase("Frequency (MHz),AF (dB/m)\n300,14\n300,15\n", CorrectionKind.AntennaFactor, "two different values")]
    public void A_correction_that_could_lower_a_reading_by_mistake_is_refused(
        string text,
        CorrectionKind kind,
        string message
    ) =>
        Assert.That(
            Assert.Throws<InputException>(() => Correction("t.csv", text, kind)).Message,
            Does.Contain(message)
        );

    [TestCase(
        "p.sub",
        "Filetype: Flipper SubGhz RAW File\nProtocol: RAW\nRAW_Data: 10000 -40000 15000\nRAW_Data: "
            + "-135000 5000 -200000\n"
    )]
    [TestCase(
        "p.txt",
        ";pulse data\n;version 1\n;timescale 1us\n;ook 3 pulses\n10000 40000\n15000 135000\n5000 200000\n;end\n"
    )]
    [TestCase("p.csv", null)]
    public async Task A_pulse_capture_gives_evaluate_its_duty_cycle(string name, string text)
    {
        using var scratch = new Scratch();
        text ??=
            "Time (ms),Level (dBm)\n"
            + string.Concat(
                Enumerable
                    .Range(0, 400)
                    .Select(ms =>
                        Invariant($"{ms},{(ms is < 10 or (>= 50 and < 65) or (>= 200 and < 205) ? -20 : -80)}\n")
                    )
            );
        var printed = await Programs.LoopBenchAsync(
            "evaluate",
            "--board",
            "keyfob-315",
            "--spectrum",
            scratch.Write("t.csv", EvaluateTests.Trace(peaks: (315, 87))),
            "--site",
            "test-site",
            "--pulses",
            scratch.Write(name, text),
            "--out",
            scratch.Folder,
            "--json"
        );
        Assert.That((printed.Code, (double)printed.Json["duty"]), Is.EqualTo((0, 0.25)).Within(1e-9), printed.Out);
    }

    [TestCase(
        "Filetype: Flipper SubGhz RAW File\nPreset: FuriHalSubGhzPreset2FSKDev238Async\nRAW_Data: 100 -100\n",
        "FSK"
    )]
    [TestCase(";pulse data\n;fsk 2 pulses\n100 100\n", "FSK")]
    [TestCase("Filetype: Flipper SubGhz Key File\nProtocol: Princeton\n", "decoded key")]
    [TestCase("Time (ms),Level (dBm)\n0,-80\n1,-92\n2,-79\n3,-95\n", "less than 20 dB")]
    public void A_capture_that_shows_no_keying_earns_no_credit(string text, string message)
    {
        using var scratch = new Scratch();
        Assert.That(
            Assert
                .Throws<InputException>(() => PulseFile.Read(scratch.Source("p.txt", text), ReadOptions.None))
                .Message,
            Does.Contain(message)
        );
    }

    [Test]
    public async Task A_lot_goes_on_past_a_bad_file_and_never_judges_that_board()
    {
        using var scratch = new Scratch();
        var good = EvaluateTests.Trace(peaks: (315, 87));
        foreach (
            var (name, text) in new[]
            {
                ("A1/scan.csv", good),
                ("A1/photo.png", "x"),
                ("A2_low.csv", good),
                ("A2_high.csv", "Frequency (MHz),Level (dBm)\n1,oops\n"),
                ("SN_3.csv", EvaluateTests.Trace(peaks: (315, 99))),
            }
        )
            scratch.Write($"lot/{name}", text);
        var printed = await Programs.LoopBenchAsync(
            "evaluate",
            scratch["lot"],
            "--board",
            "keyfob-315",
            "--duty",
            "10%",
            "--out",
            scratch["lot/reports"],
            "--json"
        );
        Assert.That(
            printed.Json["boards"].AsArray().Select(board => $"{board["serial"]} {board["verdict"]}"),
            Is.EqualTo(["A1 pass", "A2 error", "SN_3 fail"])
        );
        Assert.That(
            (printed.Code, printed.Error.Contains("A2_high.csv", StringComparison.Ordinal)),
            Is.EqualTo((2, true))
        );
    }
}
