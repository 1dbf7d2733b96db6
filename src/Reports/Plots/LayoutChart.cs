using Clipper2Lib;
using ScottPlot;
using SkiaSharp;
using Layout = LoopBench.Model.Layout;

namespace LoopBench.Reports;

/// <summary>Draws a layout from the top, to scale, with its feed marked.</summary>
internal static class LayoutChart
{
    private const int Width = 1000;
    private const int LeastHeight = 420;
    private const int MostHeight = 1000;

    /// <summary>What the title, the axes and the legend take, in pixels.</summary>
    private const int Surround = 110;

    private const double MarginShare = 0.04;

    private static readonly Color FeedColour = new("#CC0066");

    public static Picture Draw(string mark, Layout layout)
    {
        var chart = new Chart($"{mark}Layout, seen from the top", "x (mm)", "y (mm)");
        chart.Plot.HideGrid();
        if (layout.Substrate is { } substrate)
            Add(chart, "Board", [substrate.Outline.Mm()], new Color("#F7F7F2"), Colors.Black);

        // The top is seen through, and the bottom's edge is dashed, so the two differ without colour too.
        var bottom = Outlines.Of(layout, CopperLayer.Bottom);
        Add(chart, "Bottom copper", bottom, Chart.Measured.WithAlpha(0.35), Chart.Measured, LinePattern.DenselyDashed);
        var top = Outlines.Of(layout, CopperLayer.Top);
        Add(chart, "Top copper", top, Chart.Model.WithAlpha(0.7), new Color("#7A5400"));
        var vias = layout.Vias?.Select(via => Outlines.Circle(via.Centre, via.Diameter)) ?? [];
        Add(chart, "Vias", new PathsD(vias), Colors.Black, Colors.Black);
        if (layout.Cell is { } cell)
            AddCell(chart, cell);
        var bounds = Outlines.BoundsOf(layout);
        AddFeed(chart, layout.Feed, bounds);
        if (layout.DrivenAt?.Mm() is { } driven)
            chart.Marks("Driven here", [(driven.x, driven.y)], FeedColour, MarkerShape.OpenSquare, 14);

        var margin = MarginShare * Math.Max(bounds.Width, bounds.Height);
        chart.Plot.Axes.SetLimits(
            bounds.left - margin,
            bounds.right + margin,
            bounds.top - margin,
            bounds.bottom + margin
        );
        chart.Plot.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(chart.Plot.Axes.Bottom, chart.Plot.Axes.Left));
        var shape = (bounds.Height + 2 * margin) / (bounds.Width + 2 * margin);
        return chart.Draw(Width, (int)Math.Clamp(Width * shape + Surround, LeastHeight, MostHeight));
    }

    private static void AddCell(Chart chart, CoinCell cell)
    {
        PathsD disc = [Outlines.Circle(cell.Centre, cell.Diameter)];
        Add(chart, $"Cell, {cell.Layer.Word()}", disc, Chart.Other.WithAlpha(0.15), Chart.Other, LinePattern.Dashed);
        if (cell.Contact?.Mm() is { } contact)
            chart.Marks("Cell's contact", [(contact.x, contact.y)], Chart.Other, MarkerShape.FilledDiamond, 10);
    }

    /// <summary>The gap at its true size, in a ring that is found at any scale.</summary>
    private static void AddFeed(Chart chart, Feed feed, RectD bounds)
    {
        const double RingShare = 0.015;
        var from = feed.From.Mm();
        var to = feed.To.Mm();
        var half = feed.Width.Mm() / 2;
        var gap = Clipper.InflatePaths(
            [
                [from, to],
            ],
            half,
            JoinType.Square,
            EndType.Butt,
            precision: Outlines.Places
        );
        Add(chart, $"Feed, {feed.Layer.Word()}", gap, FeedColour, FeedColour);
        var middle = new PointD((from.x + to.x) / 2, (from.y + to.y) / 2);
        var radius = double.Hypot(from.DistanceTo(to) / 2, half) + RingShare * Math.Max(bounds.Width, bounds.Height);
        var ring = chart.Plot.Add.Circle(middle.x, middle.y, radius);
        ring.LineColor = FeedColour;
        ring.LineWidth = 2;
        var isOnLeft = middle.x < bounds.MidPoint().x;
        var label = chart.Plot.Add.Text("Feed", middle.x + (isOnLeft ? radius : -radius), middle.y + radius);
        label.LabelAlignment = isOnLeft ? Alignment.LowerLeft : Alignment.LowerRight;
        label.LabelFontSize = 15;
        label.LabelFontColor = FeedColour;
        label.LabelBackgroundColor = Colors.White.WithAlpha(0.85);
    }

    private static void Add(
        Chart chart,
        string label,
        PathsD outlines,
        Color fill,
        Color edge,
        LinePattern? pattern = null
    )
    {
        var line = new LineStyle
        {
            Color = edge,
            Width = 1,
            Pattern = pattern ?? LinePattern.Solid,
        };
        if (outlines.Count > 0)
            chart.Plot.Add.Plottable(new Area(label, outlines, fill, line));
    }

    /// <summary>ScottPlot's own polygon cannot have holes.</summary>
    private sealed class Area(string label, PathsD outlines, Color fill, LineStyle edge) : IPlottable
    {
        public bool IsVisible { get; set; } = true;

        public IAxes Axes { get; set; } = new Axes();

        public IEnumerable<LegendItem> LegendItems =>
            [
                new LegendItem
                {
                    LabelText = label,
                    FillColor = fill,
                    OutlineStyle = edge,
                },
            ];

        public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

        public void Render(RenderPack rp)
        {
            using var path = new SKPath();
            foreach (var outline in outlines)
                path.AddPoly([
                    .. outline.Select(point => Axes.GetPixel(new Coordinates(point.x, point.y)).ToSKPoint()),
                ]);
            using var paint = new SKPaint { Color = fill.ToSKColor(), IsAntialias = true };
            rp.Canvas.DrawPath(path, paint);
            Drawing.DrawPath(rp.Canvas, rp.Paint, path, edge);
        }
    }
}
