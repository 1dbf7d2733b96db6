using ClosedXML.Excel;

namespace LoopBench.Reports;

/// <summary>The layout, its patterns, and each theory of the loop beside the measurement.</summary>
internal static class LayoutSheet
{
    private const int WidthPixels = 1020;

    public static void Add(XLWorkbook book, RunView run)
    {
        if (run.Layout is not { } layout)
            return;
        Heading[] headings =
        [
            new("Emission", 20),
            new("MHz", 12, "0.00"),
            new("Measured", 14, "0.0"),
            .. layout.Theories.Select(name => new Heading(name, 20, "0.0")),
            new("Remark", 40),
        ];
        var sheet = new Sheet(
            book,
            "Layout",
            "The loop as it is laid out",
            run.Stamp,
            headings.Select(heading => heading.Width)
        );
        sheet.Table(headings, layout.Levels().Select(Cells), freeze: false);
        foreach (var remark in layout.Remarks())
            sheet.Line(remark);
        var pictures = layout.Pictures();
        sheet.Pictures([pictures[0]], WidthPixels);
        sheet.Pictures([.. pictures.Skip(1)], WidthPixels);
    }

    private static object?[] Cells(LayoutLevel level) =>
        [level.Title, level.Megahertz, level.MeasuredDbuv, .. level.PredictedDbuv.Cast<object>(), level.Remark];
}
