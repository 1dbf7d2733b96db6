using ClosedXML.Excel;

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
    public static void Save(XLWorkbook book, Stream stream) =>
        book.SaveAs(stream, new SaveOptions { EvaluateFormulasBeforeSaving = true });

    public static void Write(RunView run, Stream stream)
    {
        using var book = New();
        SummarySheet.Add(book, run);
        EmissionSheets.AddClauses(book, run);
        EmissionSheets.AddEmissions(book, run);
        TestSheets.AddTest(book, run, Topic.DutyCycle, "Duty cycle");
        TestSheets.AddTest(book, run, Topic.Bandwidth, "Bandwidth");
        TestSheets.AddTest(book, run, Topic.Timing, "Timing");
        TestSheets.AddDesign(book, run);
        LayoutSheet.Add(book, run);
        TestSheets.AddS11(book, run);
        EquipmentSheet.Add(book, run);
        RawSheet.Add(book, run);
        Save(book, stream);
    }
}
