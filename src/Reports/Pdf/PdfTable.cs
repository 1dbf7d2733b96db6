using SkiaSharp;

namespace LoopBench.Reports;

/// <param name="Share">Its width, against the other columns'.</param>
internal sealed record PdfColumn(string Heading, float Share, SKTextAlign Align = SKTextAlign.Left)
{
    public static PdfColumn Number(string heading, float share) => new(heading, share, SKTextAlign.Right);
}

/// <summary>A table whose rows stay whole, and whose heading is repeated on each page.</summary>
internal sealed class PdfTable(Pages pages, params PdfColumn[] columns)
{
    private const float Padding = 3;

    /// <summary>So that even the longest row fits a page.</summary>
    private const int MostLines = 50;

    private readonly float[] _widths =
    [
        .. columns.Select(column => Pages.Width * column.Share / columns.Sum(one => one.Share)),
    ];

    public TextStyle Style { get; init; } = TextStyle.Cell;

    public static void Facts(Pages pages, IEnumerable<(string Name, string Value)> facts) =>
        new PdfTable(pages, new("", 1), new("", 3.4f)) { Style = TextStyle.Body }.Add(
            facts.Select(fact => new object?[] { new Strong(fact.Name), fact.Value })
        );

    public void Add(IEnumerable<object?[]> rows)
    {
        var heading = Cells([.. columns.Select(column => new Head(column.Heading))]);
        var hasHeading = columns.Any(column => column.Heading.Length > 0);
        foreach (var (i, row) in rows.Select(Cells).Index())
        {
            var startsAPage = !pages.HasRoom(Height(row) + (i == 0 ? Height(heading) : 0));
            if (startsAPage)
                pages.NewPage();
            if (hasHeading && (i == 0 || startsAPage))
                Place(heading);
            Place(row);
        }
        pages.Space(Pages.Gap);
    }

    private static float Height(Cell[] row) => row.Max(cell => cell.Height) + 2 * Padding;

    private static void Draw(SKCanvas canvas, Cell cell, SKRect box)
    {
        if (cell.Fill is not null)
            Pages.Fill(canvas, box, cell.Fill);
        cell.Style.Draw(canvas, cell.Lines, SKRect.Inflate(box, -Padding, -Padding), cell.Align);
    }

    private Cell[] Cells(object?[] row) => [.. row.Select(CellOf)];

    private Cell CellOf(object? value, int column)
    {
        var bold = Style with { Bold = true };
        var align = columns[column].Align;
        var cell = value switch
        {
            Head => new Cell(bold with { Ink = "#FFFFFF", Size = 7 }, TextStyle.Navy, align),
            Strong => new Cell(bold, null, align),
            Badge badge => new Cell(
                bold with
                {
                    Ink = badge.Colours.Ink,
                    Size = 7,
                },
                badge.Colours.Fill,
                SKTextAlign.Center
            ),
            _ => new Cell(Style, null, align),
        };
        var lines = cell.Style.Wrap(value?.ToString() ?? "", _widths[column] - 2 * Padding);
        return cell with { Lines = lines.Count > MostLines ? [.. lines.Take(MostLines), "…"] : lines };
    }

    private void Place(Cell[] row) => pages.Block(Height(row), (canvas, box) =>
        {
            foreach (var (i, cell) in row.Index())
                Draw(canvas, cell, SKRect.Create(box.Left + _widths[..i].Sum(), box.Top, _widths[i], box.Height));
            Pages.Rule(canvas, box.Left, box.Right, box.Bottom);
        });

    private sealed record Cell(TextStyle Style, string? Fill, SKTextAlign Align)
    {
        public List<string> Lines { get; init; } = [];

        public float Height => Lines.Count * Style.LineHeight;
    }

    private sealed record Head(string Text)
    {
        public override string ToString() => Text;
    }

    private sealed record Strong(string Text)
    {
        public override string ToString() => Text;
    }
}
