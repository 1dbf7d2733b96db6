using System.Text.RegularExpressions;
using ClosedXML.Excel;
using DocumentFormat.OpenXml.Packaging;

namespace LoopBench.Reports;

internal static class Workbook
{
    public static XLWorkbook New()
    {
        var book = new XLWorkbook();
        book.Style.Font.SetFontName("Calibri").Font.SetFontSize(10.5);
        book.Properties.Author = "LoopBench";
        return book;
    }

    /// <summary>Formulas are saved with their values, for viewers that do not recalculate.</summary>
    public static void Save(XLWorkbook book, Stream stream, List<NativeChart>? charts = null)
    {
        using var saved = new MemoryStream();
        book.SaveAs(saved, new SaveOptions { EvaluateFormulasBeforeSaving = true });

        // The library writes no charts, so they are added to what it saves.
        using (var document = SpreadsheetDocument.Open(saved, isEditable: true))
        {
            ChartParts.Add(document.WorkbookPart!, charts ?? []);
            FixPrintTitles(document.WorkbookPart!);
        }
        saved.WriteTo(stream);
    }

    public static void Write(RunView run, Stream stream)
    {
        using var book = New();
        var live = new LiveVerdicts();
        SummarySheet.Add(book, run, live);
        ClauseSheet.Add(book, run, live);
        EmissionSheets.Add(book, run, live);
        TestSheets.AddTest(book, run, live, Topic.DutyCycle, "Duty cycle");
        TestSheets.AddTest(book, run, live, Topic.Bandwidth, "Bandwidth");
        TestSheets.AddTest(book, run, live, Topic.Timing, "Timing");
        live.Finish();
        TestSheets.AddDesign(book, run);
        LayoutSheet.Add(book, run);
        TestSheets.AddS11(book, run);
        TestSheets.AddPhotographs(book, run);
        EquipmentSheet.Add(book, run);
        var charts = ChartSheets.Add(book, run);
        RawSheet.Add(book, run);

        Save(book, stream, charts);
    }

    /// <summary>The library gives the rows to repeat as "1:2". LibreOffice repeats only "$1:$2".</summary>
    private static void FixPrintTitles(WorkbookPart book)
    {
        var names = book.Workbook.Descendants<DocumentFormat.OpenXml.Spreadsheet.DefinedName>();
        foreach (var titles in names.Where(name => name.Name == "_xlnm.Print_Titles"))
            titles.Text = Regex.Replace(titles.Text, @"(?<=[!:])(?=\w)", _ => "$");
    }
}
