using ClosedXML.Excel;
using ClosedXML.Excel.Drawings;

namespace LoopBench.Reports;

/// <summary>A table column: its heading with the unit, its width in characters, and its number format.</summary>
internal sealed record Heading(string Text, double Width, string? Format = null);

/// <summary>A formula, with "#" for its own row's number.</summary>
internal sealed record Formula(string Text);

/// <summary>A verdict, shown in words and colour.</summary>
internal sealed record Badge(Verdict? Verdict, bool Marginal = false, string? Words = null)
{
    public static Badge Of(Result result) => new(result.Verdict, result.Marginal);

    public (string Fill, string Ink) Colours =>
        Verdict switch
        {
            null => ("#E7E9EC", "#3B4350"),
            Compliance.Verdict.Pass when Marginal => ("#E4F0C0", "#3F5200"),
            Compliance.Verdict.Pass => ("#CDEBD3", "#0B5D1E"),
            Compliance.Verdict.Inconclusive => ("#FFE9B3", "#6B4A00"),
            _ => ("#F8CFCB", "#9C1006"),
        };

    public override string ToString() => Words ?? RunView.Words(Verdict, Marginal);
}

/// <summary>Writes a worksheet from the top down. It never measures text, so it needs no fonts.</summary>
internal sealed class Sheet
{
    private const double LinePoints = 13.5;
    private const double PointsPerPixel = 0.75;

    /// <summary>Excel allows a row 409 points. The rest is room around a picture.</summary>
    private const double TallestPicturePoints = 398;
    private const double PicturePaddingPoints = 8;

    /// <summary>A table with fewer rows ends on its first page, so its heading need not be repeated.</summary>
    private const int RowsOnAPage = 26;
    private const int LongestCell = 32_000;
    private static readonly XLColor Navy = XLColor.FromHtml("#1F3550");
    private static readonly XLColor Rule = XLColor.FromHtml("#D0D5DC");

    private readonly double[] _widths;
    private int _pictures;

    public Sheet(
        XLWorkbook book,
        string name,
        string title,
        Stamp stamp,
        IEnumerable<double> widths,
        bool portrait = false
    )
    {
        (Cells, _widths) = (book.AddWorksheet(name), [.. widths]);
        Cells.ShowGridLines = false;
        for (var c = 0; c < _widths.Length; c++)
            Cells.Column(c + 1).Width = _widths[c];
        var page = Cells.PageSetup;
        (page.PaperSize, page.PageOrientation) = (
            XLPaperSize.A4Paper,
            portrait ? XLPageOrientation.Portrait : XLPageOrientation.Landscape
        );
        page.FitToPages(1, portrait ? 1 : 0);
        page.Margins.SetLeft(0.5).SetRight(0.5).SetTop(0.5).SetBottom(0.8).SetFooter(0.3);
        page.SetRowsToRepeatAtTop(1, 1);
        AddFooter(page, stamp);
        Put(Cells.Cell(1, 1), stamp.Mark + title)
            .Style.Font.SetBold()
            .Font.SetFontSize(15)
            .Font.SetFontColor(stamp.Mark.Length > 0 ? XLColor.FromHtml("#7A1FA2") : Navy);
        Cells.Row(1).Height = 24;
    }

    public IXLWorksheet Cells { get; }

    public int Row { get; set; } = 2;

    public int Columns => _widths.Length;

    public static IXLCell Put(IXLCell cell, object? value, string? format = null)
    {
        switch (value)
        {
            case Formula formula:
                cell.FormulaA1 = formula.Text.Replace(
                    "#",
                    Invariant($"{cell.Address.RowNumber}"),
                    StringComparison.Ordinal
                );
                break;
            case double or int:
                cell.Value =
                    Convert.ToDouble(value, CultureInfo.InvariantCulture) is var number && double.IsFinite(number)
                        ? number
                        : Blank.Value;
                break;
            case DateTime date:
                cell.Value = date;
                break;
            case not null when UserText.Brief(value.ToString()!, LongestCell) is { Length: > 0 } text:
                // The library takes a first apostrophe as Excel's mark for text, which also stops "=" becoming a
                // formula when the cell is edited.
                cell.Value = text[0] is '\'' or '=' or '+' or '-' or '@' ? "'" + text : text;
                break;
        }
        if (value is Badge badge)
            cell.Style.Font.SetBold()
                .Font.SetFontColor(XLColor.FromHtml(badge.Colours.Ink))
                .Fill.SetBackgroundColor(XLColor.FromHtml(badge.Colours.Fill))
                .Alignment.SetHorizontal(XLAlignmentHorizontalValues.Center);
        if (format is not null)
            cell.Style.NumberFormat.Format = format;
        return cell;
    }

    public void Section(string title)
    {
        Cells.Row(Row++).Height = 8;
        Put(Cells.Cell(Row, 1), title).Style.Font.SetBold().Font.SetFontSize(12).Font.SetFontColor(Navy);
        Cells
            .Range(Row, 1, Row, _widths.Length)
            .Style.Border.SetBottomBorder(XLBorderStyleValues.Thin)
            .Border.SetBottomBorderColor(Navy);
        Cells.Row(Row++).Height = 18;
    }

    /// <summary>One row whose last value runs on to the right-hand edge, wrapped.</summary>
    public IXLRow Line(params object?[] values)
    {
        var lines = 1.0;
        for (var c = 0; c < values.Length; c++)
        {
            Put(Cells.Cell(Row, c + 1), values[c])
                .Style.Alignment.SetWrapText()
                .Alignment.SetVertical(XLAlignmentVerticalValues.Top);
            if (c > 0 && values[c] is string)
                Cells
                    .Cell(Row, c + 1)
                    .Style.Alignment.SetHorizontal(XLAlignmentHorizontalValues.Left)
                    .Alignment.SetIndent(1);
            lines = Math.Max(lines, Lines(values[c], c == values.Length - 1 ? _widths[c..].Sum() : _widths[c]));
        }
        if (values.Length < _widths.Length)
            Cells.Range(Row, values.Length, Row, _widths.Length).Merge();
        Cells.Row(Row).Height = Math.Min(400, 2 + lines * LinePoints);
        return Cells.Row(Row++);
    }

    public void Fact(string name, object? value) => Line(name, value).Cell(1).Style.Font.SetBold();

    public void Table(IReadOnlyList<Heading> headings, IEnumerable<object?[]> rows, bool freeze = true)
    {
        var top = Row;
        foreach (var row in rows.Prepend([.. headings.Select(heading => heading.Text)]))
        {
            for (var c = 0; c < row.Length; c++)
                Put(Cells.Cell(Row, c + 1), row[c]);
            Cells.Row(Row++).Height = Math.Min(
                400,
                3
                    + LinePoints
                        * row.Select((value, c) => Lines(value, _widths[c] * (Row == top + 1 ? 0.85 : 0.95))).Max()
            );
        }
        var table = Cells.Range(top, 1, Row - 1, headings.Count);
        table
            .Style.Alignment.SetWrapText()
            .Alignment.SetVertical(XLAlignmentVerticalValues.Center)
            .Border.SetInsideBorder(XLBorderStyleValues.Thin)
            .Border.SetInsideBorderColor(Rule)
            .Border.SetOutsideBorder(XLBorderStyleValues.Thin)
            .Border.SetOutsideBorderColor(Rule);
        for (var c = 0; c < headings.Count; c++)
        {
            if (headings[c].Format is { } format)
                table.Column(c + 1).Style.NumberFormat.Format =
                    format.Replace(";", "_);", StringComparison.Ordinal) + "_)";
            else if (Row > top + 1 && headings[c].Text != "Verdict")
                table
                    .Column(c + 1)
                    .Style.Alignment.SetHorizontal(XLAlignmentHorizontalValues.Left)
                    .Alignment.SetIndent(1);
        }
        AsHeading(table.Row(1).AsRange());
        if (!freeze)
            return;
        Cells.SheetView.FreezeRows(top);
        if (Row - top > RowsOnAPage)
            Cells.PageSetup.SetRowsToRepeatAtTop(1, top);
    }

    public void BreakPage() => Cells.PageSetup.AddHorizontalPageBreak(Row - 1);

    /// <summary>For thousands of numbers, which nobody wants on paper.</summary>
    public void PrintOnlyTheStart(int columns)
    {
        const int Rows = 30;

        // The title runs across this many.
        const int FewestColumns = 10;
        Cells.PageSetup.PrintAreas.Add(1, 1, Rows, Math.Max(columns, FewestColumns));
    }

    public static void AsHeading(IXLRange cells) =>
        cells
            .Style.Font.SetBold()
            .Font.SetFontColor(XLColor.White)
            .Fill.SetBackgroundColor(Navy)
            .Alignment.SetIndent(0)
            .Alignment.SetHorizontal(XLAlignmentHorizontalValues.Center)
            .Alignment.SetWrapText();

    /// <summary>
    /// Places pictures side by side, scaled together to a width in pixels. They lie within one row, which no page
    /// break can cut.
    /// </summary>
    public void Pictures(
        IReadOnlyList<Picture> pictures,
        double widthPixels,
        double tallestPoints = TallestPicturePoints
    )
    {
        if (pictures.Count == 0)
            return;
        var heightPoints = pictures.Max(picture => picture.Height) * PointsPerPixel;
        var scale = Math.Min(widthPixels / pictures.Sum(picture => picture.Width), tallestPoints / heightPoints);
        var left = 0;
        Cells.Row(Row++).Height = 8;
        foreach (var picture in pictures)
        {
            var (column, offset) = ColumnAt(left);
            Cells
                .AddPicture(
                    new MemoryStream(picture.Png),
                    picture.IsJpeg ? XLPictureFormat.Jpeg : XLPictureFormat.Png,
                    Invariant($"Plot {++_pictures}")
                )
                .MoveTo(Cells.Cell(Row, column), offset, 0)
                .WithSize((int)Math.Ceiling(picture.Width * scale), (int)Math.Ceiling(picture.Height * scale));
            left += (int)(picture.Width * scale);
        }

        Cells.Row(Row++).Height = heightPoints * scale + PicturePaddingPoints;
    }

    private static void AddFooter(IXLPageSetup page, Stamp stamp)
    {
        // In a footer, one "&" starts a code.
        var subject = stamp.Subject.Replace("&", "&&", StringComparison.Ordinal);
        page.Footer.Left.AddText($"{subject}\n{stamp.Mark}{RunView.Disclaimer}", XLHFOccurrence.OddPages);
        page.Footer.Right.AddText("&A, page &P", XLHFOccurrence.OddPages);
        page.ScaleHFWithDocument = false;
    }

    private (int Column, int Offset) ColumnAt(int pixels)
    {
        var column = 0;
        for (; column < _widths.Length - 1 && pixels >= 7 * _widths[column] + 5; column++)
            pixels -= (int)(7 * _widths[column] + 5);
        return (column + 1, pixels);
    }

    private static double Lines(object? value, double width)
    {
        var (lines, used) = (1.0, 0.0);
        foreach (var word in (value as string ?? (value as Badge)?.ToString() ?? "").Split(' '))
        {
            var length = 0.9 * (word.Length + 1);
            (lines, used) =
                used > 0 && used + length > width + 1
                    ? (lines + Math.Ceiling(length / (width + 1)), length % (width + 1))
                    : (lines + Math.Floor(length / (width + 1.5)), used + length);
        }
        return lines;
    }
}
