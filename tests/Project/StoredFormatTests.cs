using System.IO.Compression;

namespace LoopBench.Tests;

/// <summary>
/// Files stored by each release, which every later one must open whole. Never remake or edit them; add a folder for a
/// new format.
/// </summary>
public class StoredFormatTests
{
    private static Scratch Stored(int version = 1)
    {
        var scratch = new Scratch();
        var release = Places.InRepository(Invariant($"tests/Fixtures/{version}"));
        foreach (var file in Directory.GetFiles(release))
            File.Copy(file, scratch[Path.GetFileName(file)]);
        ZipFile.ExtractToDirectory(scratch["runs.zip"], scratch["runs"]);
        return scratch;
    }

    [TestCase(1, "PASSED", Verdict.Pass)]
    [TestCase(1, "SAVED", Verdict.Fail)]
    [TestCase(2, "FAILED", Verdict.Fail)]
    public void A_run_record_opens_with_nothing_lost_and_gives_a_report(int version, string serial, Verdict verdict)
    {
        using var stored = Stored(version);
        var folder = Directory.GetDirectories(stored["runs"], $"*{serial}").Single();
        var run = StoredRun.Open(folder);
        Assert.That(run.Verdict, Is.EqualTo(verdict));
        AssertKept(
            JsonNode.Parse(File.ReadAllText(Path.Combine(folder, StoredRun.RecordName))),
            System.Text.Json.JsonSerializer.SerializeToNode(run.Record, RecordJson.Options)
        );
        using var workbook = File.OpenRead(Report.Write(run));
        WorkbookTests.AssertValid(workbook);
    }

    [Test]
    public async Task An_interrupted_runs_journal_is_resumed([Values(1, 2)] int version)
    {
        using var stored = Stored(version);
        var resumed = await Programs.LoopBenchAsync(
            "resume",
            Directory.GetDirectories(stored["runs"], "*CUT").Single(),
            "--bench",
            "sim",
            "--json"
        );
        Assert.That((string)resumed.Json["verdict"], Is.EqualTo("pass"), resumed.Out);
    }

    [Test]
    public void A_history_database_opens_without_its_run_folders()
    {
        using var stored = Stored();
        File.Move(stored["runs/history.db"], stored["history.db"]);
        var runs = new History(stored.Folder, null).Read(history => history.Page(new HistoryFilter(), 10)).Value;
        Assert.That(
            runs.Select(run => (run.Serial, run.Verdict)),
            Is.EquivalentTo([("PASSED", "pass"), ("SAVED", "fail")])
        );
    }

    [Test]
    public void A_history_database_keeps_its_lots_and_retests()
    {
        using var stored = Stored(2);
        var runs = new History(stored.Folder, null).Read(history => history.Page(new HistoryFilter(), 10)).Value;
        Assert.That(
            runs.Select(run => (run.Serial, run.Lot, run.Retest)),
            Is.EqualTo([("B0001", "L7", true), ("B0001", "L7", false)])
        );
    }

    [Test]
    public void A_solved_layout_a_lab_file_and_a_reports_details_open()
    {
        using var stored = Stored(2);
        Assert.That(BoardFile.Load(stored["layout.yaml"]).Loop.Result.CarrierHz, Is.EqualTo(315e6));
        Assert.That(LabFile.Read(new Source(stored["lab.yaml"])).Equipment.Single().Serial, Is.EqualTo("SN-0002"));
        var folder = Directory.GetDirectories(stored["runs"], "*FAILED").Single();
        File.Copy(stored["details.json"], Path.Combine(folder, Paperwork.FileName));
        Assert.That(Paperwork.Open(StoredRun.Open(folder)).Details.Lab.Company, Is.EqualTo("Example Radio Ltd"));
    }

    [Test]
    public void A_correlation_opens() =>
        Assert.That(
            StoredCorrelation.Open(Places.InRepository("tests/Fixtures/2/bench.correlation.json")),
            Is.EqualTo([new Correlation(new(315010900), new(3.4), new(94.07), OverMetalFloor: true)])
        );

    [Test]
    public void A_calibration_opens()
    {
        using var stored = Stored();
        var calibration = StoredCalibration.Open(Bench.Load(stored["bench.yaml"]).CalibrationPath);
        Assert.That(calibration.PortExtension?.Seconds, Is.EqualTo(150e-12).Within(2e-12));
        AssertKept(
            JsonNode.Parse(File.ReadAllText(stored["bench.calibration.json"])),
            System.Text.Json.JsonSerializer.SerializeToNode(calibration, RecordJson.Options)
        );
    }

    [Test]
    public async Task Board_chip_bench_sequence_limit_and_stock_files_still_work()
    {
        using var stored = Stored();
        File.Delete(stored["bench.calibration.json"]); // It has long expired.
        var run = await Programs.LoopBenchAsync(
            "run",
            stored["sequence.yaml"],
            "--board",
            stored["board.yaml"],
            "--bench",
            stored["bench.yaml"],
            "--limits",
            stored["limits.yaml"],
            "--out",
            stored["out"],
            "--json"
        );
        Assert.That((string)run.Json["verdict"], Is.EqualTo("pass"), run.Out);
        Assert.That((double)run.Result("fundamental.average")["limit"], Is.EqualTo(75.62).Within(0.01));
        var tune = await Programs.LoopBenchAsync(
            "tune",
            "--board",
            stored["board.yaml"],
            "--s11",
            stored["wrong-c2.s1p"],
            "--stock",
            stored["stock.txt"],
            "--json"
        );
        Assert.That((double)tune.Json["match"]["c2_f"], Is.EqualTo(33e-12).Within(1e-15));
    }

    /// <summary>A later release may add fields, but each old value must still be there.</summary>
    private static void AssertKept(JsonNode old, JsonNode now)
    {
        if (old is JsonObject fields)
            fields
                .Where(field => field.Key != "version")
                .ToList()
                .ForEach(field => AssertKept(field.Value, now[field.Key]));
        else if (old is JsonArray items && items is [JsonObject, ..])
            items.Index().ToList().ForEach(item => AssertKept(item.Item, now[item.Index]));
        else if (!JsonNode.DeepEquals(old, now))
            Assert.Fail($"{old?.GetPath()} has changed.");
    }
}
