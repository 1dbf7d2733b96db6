using Clipper2Lib;

namespace LoopBench.Model;

/// <summary>A layout's copper as closed outlines, in millimetres. A hole runs the other way round.</summary>
internal static class Outlines
{
    /// <summary>Decimal places of a millimetre.</summary>
    public const int Places = 4;

    /// <summary>A corner sharper than 60° is cut off, in place of a long spike.</summary>
    private const double LongestMitre = 2;
    private const double ArcWithinMm = 0.01;
    private const int CircleSides = 32;

    public static double Mm(this Length length) => 1e3 * length.Metres;

    public static PointD Mm(this LayoutPoint point) => new(point.X.Mm(), point.Y.Mm());

    public static PathD Mm(this IEnumerable<LayoutPoint> points) => new(points.Select(Mm));

    public static LayoutPoint ToLayout(this PointD mm) => new(new(mm.x / 1e3), new(mm.y / 1e3));

    public static double DistanceTo(this PointD from, PointD to) => double.Hypot(to.x - from.x, to.y - from.y);

    /// <summary>All that lies on one layer, joined.</summary>
    public static PathsD Of(Layout layout, CopperLayer layer)
    {
        var pieces = layout.Copper.Where(copper => copper.Layer == layer).SelectMany(Of);
        var barrels = layout.Vias?.Select(via => Circle(via.Centre, via.Diameter)) ?? [];
        return Clipper.Union(new PathsD(pieces.Concat(barrels)), [], FillRule.NonZero, Places);
    }

    /// <summary>The same, with the face of a cell that touches it.</summary>
    public static PathsD WithCell(Layout layout, CopperLayer layer) =>
        layout.Cell is { Contact: null } cell && cell.Layer == layer
            ? Clipper.Union(Of(layout, layer), [Circle(cell.Centre, cell.Diameter)], FillRule.NonZero, Places)
            : Of(layout, layer);

    public static CopperLayer Other(this CopperLayer layer) =>
        layer == CopperLayer.Top ? CopperLayer.Bottom : CopperLayer.Top;

    public static PathsD Of(Copper copper)
    {
        if (copper.Track is null)
        {
            var holes = new PathsD(copper.Holes?.Select(Mm) ?? []);
            return Clipper.Difference([copper.Polygon!.Mm()], holes, FillRule.EvenOdd, Places);
        }
        return Clipper.InflatePaths(
            [copper.Track.Mm()],
            copper.Width!.Value.Mm() / 2,
            copper.Round ? JoinType.Round : JoinType.Miter,
            copper.Round ? EndType.Round : EndType.Square,
            LongestMitre,
            Places,
            ArcWithinMm
        );
    }

    public static PathD Circle(LayoutPoint centre, Length diameter) =>
        Clipper.Ellipse(centre.Mm(), diameter.Mm() / 2, diameter.Mm() / 2, CircleSides);

    /// <summary>Each side of a closed outline.</summary>
    public static IEnumerable<(PointD From, PointD To)> Sides(this PathD outline) =>
        outline.Select((corner, i) => (corner, outline[(i + 1) % outline.Count]));

    /// <summary>What holds the whole board. Its "top" is its least y.</summary>
    public static RectD BoundsOf(Layout layout)
    {
        PathsD all = [.. Of(layout, CopperLayer.Top), .. Of(layout, CopperLayer.Bottom)];
        all.Add([layout.Feed.From.Mm(), layout.Feed.To.Mm()]);
        if (layout.Substrate is { } substrate)
            all.Add(substrate.Outline.Mm());
        if (layout.Cell is { } cell)
            all.Add(Circle(cell.Centre, cell.Diameter));
        return Clipper.GetBounds(all);
    }
}
