using ClosedXML.Excel;
using SkiaSharp;

namespace LoopBench.Tests;

public class IssuedReportTests
{
    private const string LabText = """
        version: 1
        company: Example & <b>Radio</b> Ltd
        address: [1 Test Road, Exampleton]
        logo: logo.png
        report_number: 'TR-{serial}'
        approver: Quality manager
        conditions: 20 to 25 °C
        equipment:
          - { name: Coaxial cable, serial: C-1, due: 2001-01-01, certificate: CERT-7 }
        """;

    internal static byte[] Image(int width, int height, SKEncodedImageFormat format = SKEncodedImageFormat.Png)
    {
        using var bitmap = new SKBitmap(width, height);
        bitmap.Erase(SKColors.Teal);
        return bitmap.Encode(format, 90).ToArray();
    }

    internal static async Task<StoredRun> TuneAsync(string folder) =>
        (await new Lab { Sequence = Sequence.Load("tune"), Serial = "A7" }.RunInAsync(folder)).Item1;

    internal static async Task<string[]> PagesAsync(string pdf)
    {
        var printed = await Programs.RunAsync(Programs.Need("pdftotext"), "-layout", pdf, "-");
        return printed.Out.TrimEnd().Split('\f');
    }

    [Test]
    public async Task The_folder_alone_gives_the_report_again_and_every_page_says_what_it_is()
    {
        using var scratch = new Scratch();
        var run = await TuneAsync(scratch["runs"]);
        var record = await File.ReadAllBytesAsync(run.RecordPath);
        var labFile = scratch.Write("lab/lab.yaml", LabText);
        await File.WriteAllBytesAsync(scratch["lab/logo.png"], Image(300, 100));
        Report.Write(run, run.Folder, LetterheadFile.Read(labFile));
        Directory.Delete(scratch["lab"], recursive: true);

        var printed = await Programs.LoopBenchAsync("report", run.Folder, "--json");
        Assert.That(await File.ReadAllBytesAsync(run.RecordPath), Is.EqualTo(record));
        using var book = new XLWorkbook((string)printed.Json["report"]);
        Assert.That(WorkbookTests.Text(book.Worksheet(1)), Does.Contain("<b>Radio</b>").And.Contain("TR-A7"));
        Assert.That(book.Worksheet(1).Pictures, Has.Count.EqualTo(1));
        var pages = await PagesAsync((string)printed.Json["pdf"]);
        Assert.That(pages, Has.Length.GreaterThan(2));
        foreach (var words in new[] { "SIMULATED", "not a certification", "Serial A7", "TR-A7", "<b>Radio</b>" })
            Assert.That(pages, Is.All.Contain(words));
        Assert.That(pages[0], Does.Contain("DESIGN ONLY").And.Contain("Not recorded for this run"));
        Assert.That(pages[0], Does.Match(@"Name +Name\s+Date +Date\s+Signature +Signature"), "Nobody has signed.");
        Assert.That(string.Concat(pages), Does.Contain("CERT-7").And.Contain("OVERDUE"));
        Assert.That(pages[0], Does.Contain("OVERDUE, if it was used: Coaxial cable"));
    }

    [Test]
    public async Task A_run_that_is_judged_again_keeps_its_details_but_not_its_number()
    {
        using var scratch = new Scratch();
        var run = await TuneAsync(scratch["runs"]);
        var photograph = Images.Photograph(new MemoryStream(Image(40, 30)), "set-up.png");
        var details = new ReportDetails
        {
            Product = "Gate remote",
            ReportNumber = "TR-1",
            Photographs = [new Photograph(photograph.Name, "")],
        };
        Paperwork.Save(run, details, [photograph]);

        var printed = await Programs.LoopBenchAsync("report", run.Folder, "--limits", "ised-rss-210", "--json");
        var again = Paperwork.Open(StoredRun.Open((string)printed.Json["record"]));
        Assert.That((again.Details.Product, again.Details.ReportNumber), Is.EqualTo(("Gate remote", "")));
        Assert.That(again.Photographs, Has.Count.EqualTo(1));
    }

    [Test]
    public async Task After_a_resume_the_usual_name_holds_the_new_verdict_and_the_sign_off_is_blank()
    {
        using var scratch = new Scratch();
        var run = await TuneAsync(scratch.Folder);
        var cutShort = run.Record with
        {
            Attempts = [],
            Ending = new(EndingKind.Aborted, run.Record.Header.Started.AddHours(-1)),
        };
        var aborted = StoredRun.Save(run.Folder, cutShort);
        Paperwork.Save(aborted, new() { Approved = new("The approver"), SignedFor = cutShort.Ending.At }, []);
        Report.Write(aborted);
        var current = Report.Write(StoredRun.Save(run.Folder, run.Record));

        string Summary(string name)
        {
            using var book = new XLWorkbook(Path.Combine(run.Folder, name));
            return WorkbookTests.Text(book.Worksheet(1));
        }
        Assert.That(Path.GetFileName(current), Is.EqualTo("report.xlsx"));
        Assert.That(Summary("report.xlsx"), Does.Not.Contain("ABORTED").And.Not.Contain("The approver"));
        Assert.That(Summary("report.earlier.xlsx"), Does.Contain("ABORTED").And.Contain("The approver"));
    }

    [Test]
    public void A_held_file_loses_nothing_and_is_said_to_be_out_of_date()
    {
        using var scratch = new Scratch();
        string Publish(byte edition) =>
            ReportFiles.Publish(
                scratch.Folder,
                new Dictionary<string, byte[]> { [".xlsx"] = [edition], [".pdf"] = [edition] }
            );
        Assert.That(Report.HeldWarning(Publish(1) + ".xlsx"), Is.Null);
        using (File.Open(scratch["report.xlsx"], FileMode.Open, FileAccess.ReadWrite, FileShare.None))
            Assert.That(
                Report.HeldWarning(Publish(2) + ".xlsx"),
                Does.Contain("OUT OF DATE").And.Contain("report-2.xlsx")
            );
        Publish(3);
        Assert.That(
            Directory
                .GetFiles(scratch.Folder, "*.xlsx")
                .Select(path => (Path.GetFileName(path), (int)File.ReadAllBytes(path)[0])),
            Is.EquivalentTo([("report.xlsx", 3), ("report-2.xlsx", 2), ("report.earlier-2.xlsx", 1)])
        );
    }

    [Test]
    public async Task A_calibration_record_is_tied_by_serial_and_the_earlier_due_date_stands()
    {
        using var scratch = new Scratch();
        var record = (await TuneAsync(scratch.Folder)).Record with
        {
            Instruments = [new("analyzer", "Maker,Model,SN1,1.0", "", "", new DateOnly(2001, 1, 1))],
        };
        var lab = new LabProfile
        {
            Equipment =
            [
                new()
                {
                    Name = "SA",
                    Serial = "sn1",
                    Due = new(2999, 1, 1),
                    Certificate = "C9",
                },
                new() { Name = "Preamplifier", Due = new(2001, 1, 1) },
            ],
        };
        var view = new RunView(record, Paperwork.None with { Details = new() { Lab = lab } });
        Assert.That(view.Equipment.Used[0], Is.SupersetOf(["Maker Model", "2001-01-01", "C9", "OVERDUE"]));
        Assert.That(view.Facts().Single(fact => fact.Name == "Calibration").Value, Does.EndWith("Analyzer"));
        Assert.That(view.Facts(), Has.Member(("Other equipment", "OVERDUE, if it was used: Preamplifier")));
    }

    [TestCase("version: 2", "update LoopBench")]
    [TestCase("compny: x", "Did you mean 'company'")]
    [TestCase("report_number: 'TR-{n}'", "no field {n}")]
    [TestCase("logo: none.png", "no such file")]
    [TestCase("logo: lab.yaml", "not a PNG or JPEG")]
    [TestCase("equipment: [{ name: a, calibrated: 2030-01-02, due: 2030-01-01 }]", "due before")]
    public void A_mistake_in_a_lab_file_is_named(string text, string words)
    {
        using var scratch = new Scratch();
        var file = scratch.Write("lab.yaml", text);
        Assert.That(() => LetterheadFile.Read(file), Throws.TypeOf<InputException>().With.Message.Contain(words));
    }

    [Test]
    public void An_edited_lab_file_keeps_its_comments()
    {
        using var scratch = new Scratch();
        var text = "# Ours\ncompany: Old # legal name\ntester: A\nequipment:\n  - name: One # hired\n  - name: Two\n";
        var source = new Source(scratch.Write("lab.yaml", text));
        var lab = LabFile.Read(source);
        lab = lab with { Company = "New: 'Ltd'", Tester = "", Equipment = [lab.Equipment[0] with { Serial = "7" }] };

        var edited = LabFile.Text(lab, source);
        var read = LabFile.Read(new Source(scratch.Write("edited.yaml", edited)));
        Assert.That((read.Company, read.Tester), Is.EqualTo(("New: 'Ltd'", "")));
        Assert.That(read.Equipment, Is.EqualTo(lab.Equipment));
        Assert.That(edited, Does.Contain("# Ours").And.Contain("# legal name").And.Contain("# hired"));
    }

    [Test]
    public async Task A_lab_file_that_is_named_heads_the_report_and_a_missing_one_costs_no_run()
    {
        using var scratch = new Scratch();
        string[] run = ["run", "tune", "--out", scratch["runs"], "--json", "--lab"];
        Assert.That((await Programs.LoopBenchAsync([.. run, scratch["none.yaml"]])).Code, Is.EqualTo(2));
        Assert.That(Directory.GetFiles(scratch.Folder, "run.json", SearchOption.AllDirectories), Is.Empty);

        var printed = await Programs.LoopBenchAsync([.. run, scratch.Write("ours.yaml", "company: Example Radio\n")]);
        var details = Path.Combine(Path.GetDirectoryName((string)printed.Json["report"]), "details.json");
        Assert.That(File.ReadAllText(details), Does.Contain("Example Radio"));
    }

    [Test]
    public void A_photograph_is_turned_upright_and_scaled_and_a_cut_one_is_refused()
    {
        var jpeg = Image(3200, 400, SKEncodedImageFormat.Jpeg);

        // An EXIF segment whose one tag says that the camera was held on its side.
        var exif = Convert.FromHexString(
            "FFE10022457869660000" + "4D4D002A00000008" + "0001011200030000000100060000" + "00000000"
        );
        var picture = Images.Photograph(new MemoryStream([.. jpeg[..2], .. exif, .. jpeg[2..]]), "a.jpg").AsPicture("");
        Assert.That((picture.Width, picture.Height), Is.EqualTo((200, 1600)));
        Assert.That(() => Images.Photograph(new MemoryStream(jpeg[..2000]), "a.jpg"), Throws.TypeOf<InputException>());
    }

    [Test]
    public async Task The_committed_lab_schema_is_current() =>
        Assert.That(
            (await File.ReadAllTextAsync(Places.InRepository("docs/schemas/lab.schema.json"))).Trim(),
            Is.EqualTo((await Programs.LoopBenchAsync("schema", "lab")).Out.Trim())
        );
}
