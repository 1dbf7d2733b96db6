using ClosedXML.Excel;
using DocumentFormat.OpenXml.Packaging;

namespace LoopBench.Tests;

public class PrintTests
{
    /// <summary>
    /// A landscape page holds about 145 characters at full size, so this many print at 7.5 points or more.
    /// </summary>
    private const double WidestPage = 190;

    [Test]
    public async Task Every_sheet_prints_legibly_with_the_serial_and_run_in_its_footer()
    {
        var record = (await WorkbookTests.Failing.Value).Record;
        using var stream = WorkbookTests.Write(record with { Header = record.Header with { Serial = "R&D-1" } });
        using var book = new XLWorkbook(stream);
        AssertLegible(book);
        using var document = SpreadsheetDocument.Open(stream, false);
        var sheets = document.WorkbookPart.WorksheetParts.ToList();
        Assert.That(
            sheets.Select(sheet =>
                sheet.Worksheet.Descendants<DocumentFormat.OpenXml.Spreadsheet.OddFooter>().Single().Text
            ),
            Is.All.Contain("Serial R&&D-1").And.All.Contain(record.Header.Id).And.All.Contain("SIMULATED")
        );
        var charts = sheets
            .SelectMany(sheet => sheet.DrawingsPart?.ChartParts ?? [])
            .Select(part => part.ChartSpace.OuterXml);
        Assert.That(charts, Has.Exactly(1).Contain("logBase").And.Exactly(1).Contain("S11 (dB)"));
    }

    [Test]
    public async Task A_lots_margins_print_across_pages_with_the_serials_on_each()
    {
        using var scratch = new Scratch();
        var history = new History(scratch.Folder, null);
        history.TryAdd(await WorkbookTests.Failing.Value);
        using var stream = new MemoryStream();
        history.Read(queries =>
        {
            LotWorkbook.Write(queries, new(Simulated: true), stream);
            return 0;
        });
        WorkbookTests.AssertValid(stream);
        using var book = new XLWorkbook(stream);
        AssertLegible(book);
        Assert.That(book.Worksheet("Margins").PageSetup.PagesWide, Is.GreaterThan(2));
        Assert.That(book.Worksheet("Margins").PageSetup.LastColumnToRepeatAtLeft, Is.EqualTo(1));
    }

    [Test]
    public void A_tall_picture_stays_within_one_row_so_that_no_page_break_cuts_it()
    {
        using var book = Workbook.New();
        var sheet = new Sheet(book, "Layout", "", new Stamp("", ""), [150]);
        sheet.Pictures([new Picture("", IssuedReportTests.Image(100, 90), 1000, 900)], 1020);
        var picture = sheet.Cells.Pictures.Single();
        Assert.That(picture.TopLeftCell.WorksheetRow().Height, Is.InRange(picture.Height * 0.75, 409));
    }

    [Test]
    public async Task The_spectrum_has_a_logarithmic_axis_and_names_its_failures()
    {
        var plot = SpectrumCharts
            .Overview(new RunView((await WorkbookTests.Failing.Value).Record), 30e6, double.MaxValue)
            .Plot;
        Assert.That(plot.Axes.GetLimits().Left, Is.EqualTo(Math.Log10(30)).Within(0.01));
        Assert.That(
            plot.GetPlottables<ScottPlot.Plottables.Text>().Select(text => text.LabelText),
            Has.One.Match(@"Harmonic 9, .*: \d\.\d dB over")
        );
    }

    private static void AssertLegible(XLWorkbook book)
    {
        foreach (var sheet in book.Worksheets)
        {
            var last = sheet.PageSetup.PrintAreas.FirstOrDefault()?.ColumnCount()
                ?? sheet.LastColumnUsed().ColumnNumber();
            var width = sheet.Columns(1, last).Where(column => !column.IsHidden).Sum(column => column.Width);
            Assert.That(width / Math.Max(1, sheet.PageSetup.PagesWide), Is.LessThan(WidestPage), sheet.Name);
        }
    }
}
