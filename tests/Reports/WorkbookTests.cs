using ClosedXML.Excel;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;

namespace LoopBench.Tests;

public class WorkbookTests
{
    internal static readonly Lazy<Task<StoredRun>> Failing = new(() =>
        new Lab { Board = BoardFile.Load("keyfob-315-no-filter") }.RunAsync()
    );

    internal static void AssertValid(Stream workbook)
    {
        using var document = SpreadsheetDocument.Open(workbook, false);
        Assert.That(
            new OpenXmlValidator(FileFormatVersions.Office2019)
                .Validate(document)
                .Select(error => $"{error.Path?.XPath}: {error.Description}"),
            Is.Empty
        );
    }

    internal static string Text(IXLWorksheet sheet) =>
        string.Join('\n', sheet.CellsUsed().Select(cell => cell.CachedValue.ToString(CultureInfo.InvariantCulture)));

    internal static MemoryStream Write(RunRecord record)
    {
        var stream = new MemoryStream();
        Workbook.Write(new RunView(record), stream);
        return stream;
    }

    [Test]
    public async Task It_is_valid_says_why_on_one_page_and_marks_every_sheet_simulated()
    {
        using var stream = Write((await Failing.Value).Record);
        AssertValid(stream);
        using var book = new XLWorkbook(stream);
        Assert.That(
            book.Worksheets.Select(sheet => sheet.Name),
            Is.EqualTo([
                "Summary",
                "Clauses",
                "Emissions",
                "Spurious",
                "Duty cycle",
                "Bandwidth",
                "Timing",
                "Design",
                "S11",
                "Calibration",
                "Equipment",
                "Charts",
                "Chart data",
                "Raw data",
            ])
        );
        Assert.That(book.Worksheets.Select(sheet => sheet.Cell(1, 1).GetText()), Is.All.StartWith("SIMULATED"));
        Assert.That(
            book.Worksheets.Where(sheet => sheet.Pictures.Count == 0).Select(sheet => sheet.Name),
            Is.EqualTo(["Clauses", "Calibration", "Equipment", "Charts", "Chart data", "Raw data"])
        );
        Assert.That(
            Text(book.Worksheet(1)),
            Does.Contain("FAIL")
                .And.Contain("Harmonic 9")
                .And.Contain("restricted band")
                .And.Contain("not a certification")
                .And.Contain("Permitted use")
        );
        Assert.That(
            (
                book.Worksheet(1).PageSetup.PagesWide,
                book.Worksheet(1).PageSetup.PagesTall,
                book.Worksheet("Emissions").SheetView.SplitRow
            ),
            Is.EqualTo((1, 1, 2))
        );
    }

    [Test]
    public async Task Margins_are_formulas_that_are_stored_with_the_judged_value()
    {
        var run = await Failing.Value;
        using var document = SpreadsheetDocument.Open(Write(run.Record), false);
        var id = document
            .WorkbookPart.Workbook.Descendants<DocumentFormat.OpenXml.Spreadsheet.Sheet>()
            .Single(sheet => sheet.Name == "Emissions")
            .Id;
        var margins = ((WorksheetPart)document.WorkbookPart.GetPartById(id))
            .Worksheet.Descendants<DocumentFormat.OpenXml.Spreadsheet.Cell>()
            .Where(cell => cell.CellReference.Value[0] == 'O' && cell.CellFormula is not null)
            .Select(cell => double.Parse(cell.CellValue.Text, CultureInfo.InvariantCulture));
        var judged = run
            .Results.Where(result =>
                result
                    is { Area: Area.Compliance, Topic: Topic.Fundamental or Topic.SupplyVariation or Topic.Harmonics }
            )
            .Select(result => result.Margin.Value.Db)
            .ToList();
        Assert.That(judged, Has.Count.GreaterThan(20));
        Assert.That(margins, Is.EqualTo(judged).Within(1e-9));
    }

    [TestCase("=HYPERLINK(\"x\")")]
    [TestCase("'quoted")]
    [TestCase("-1+2")]
    [TestCase("@SUM(A1) <b>&B ../x _x000D_")]
    [TestCase("00123")]
    public async Task Users_text_stays_text(string text)
    {
        var record = (await Failing.Value).Record;
        var header = record.Header with
        {
            Serial = text + "\u0001",
            Operator = text,
            Board = record.Header.Board with { Name = text + "[:/?*]" },
        };
        using var stream = Write(
            record with
            {
                Header = header,
                Instruments = [record.Instruments[0] with { Identity = text + "\0" }],
            }
        );
        AssertValid(stream);
        using var book = new XLWorkbook(stream);
        var serial = book.Worksheet(1).CellsUsed().Single(cell => cell.GetString() == "Serial").CellRight();
        Assert.That((serial.HasFormula, serial.GetText()), Is.EqualTo((false, text)));
    }

    [Test]
    public async Task An_S11_of_exactly_zero_or_NaN_gives_a_valid_workbook()
    {
        using var scratch = new Scratch();
        var file = scratch.Write(
            "odd.s1p",
            "# MHz S RI R 50\n"
                + string.Concat(
                    Enumerable
                        .Range(300, 30)
                        .Select(f =>
                            Invariant(
                                $"{f} {(f == 315 ? "0 0" : f == 316 ? "NaN NaN" : f == 317 ? "1 0" : "0.5 0.1")}\n"
                            )
                        )
                )
        );
        var printed = await Programs.LoopBenchAsync(
            "evaluate",
            "--board",
            "table2-315",
            "--s11",
            file,
            "--out",
            scratch.Folder,
            "--json"
        );
        Assert.That(printed.Code, Is.EqualTo(3), printed.Error);
        await using var stream = File.OpenRead((string)printed.Json["report"]);
        AssertValid(stream);
    }

    [Test]
    public async Task A_workbook_that_is_open_is_left_alone()
    {
        using var scratch = new Scratch();
        var (run, _) = await new Lab { Sequence = Sequence.Load("tune") }.RunInAsync(scratch.Folder);
        var first = Report.Write(run);
        await using var heldByExcel = new FileStream(first, FileMode.Open, FileAccess.ReadWrite, FileShare.None);
        var length = heldByExcel.Length;
        Assert.That(Report.Write(run), Is.Not.EqualTo(first).And.Exist);
        Assert.That(heldByExcel.Length, Is.EqualTo(length));
    }

    [Test]
    public void Plots_draw_their_text_with_a_font_of_their_own()
    {
        static byte[] Drawn(string title) =>
            new Chart(title, "x", "y").Line("line", [(0, 0), (1, 1)], Chart.Measured).Draw().Png;
        Assert.That(Drawn("dBµV/m").SequenceEqual(Drawn("dBΩV/m")), Is.False, "Two missing glyphs would look alike.");
        Assert.That(ScottPlot.Fonts.GetTypeface(ScottPlot.Fonts.Default, false, false).FamilyName, Is.EqualTo("Inter"));
    }
}
