namespace LoopBench.Model;

/// <summary>Turns a layout about the origin, so that a slanted feed lies along the mesh.</summary>
internal static class Turned
{
    /// <summary>A feed within this of an axis is left as it is.</summary>
    private const double SquareWithinRadians = 0.1;

    /// <summary>The turn that brings the feed onto the nearest axis; 0 if it needs none.</summary>
    public static double RadiansFor(Feed feed)
    {
        var radians = Math.Atan2(feed.To.Y.Metres - feed.From.Y.Metres, feed.To.X.Metres - feed.From.X.Metres);
        var offAxis = Math.IEEERemainder(radians, Math.PI / 2);
        return Math.Abs(offAxis) <= SquareWithinRadians ? 0 : -offAxis;
    }

    public static Layout By(Layout layout, double radians)
    {
        var (sin, cos) = Math.SinCos(radians);
        LayoutPoint Point(LayoutPoint at) =>
            new(new(cos * at.X.Metres - sin * at.Y.Metres), new(sin * at.X.Metres + cos * at.Y.Metres));
        IReadOnlyList<LayoutPoint> Points(IReadOnlyList<LayoutPoint> points) => [.. points.Select(Point)];
        Copper Piece(Copper copper) =>
            copper with
            {
                Track = copper.Track is { } track ? Points(track) : null,
                Polygon = copper.Polygon is { } polygon ? Points(polygon) : null,
                Holes = copper.Holes?.Select(Points).ToList(),
            };
        return layout with
        {
            Feed = layout.Feed with { From = Point(layout.Feed.From), To = Point(layout.Feed.To) },
            DrivenAt = layout.DrivenAt is { } drivenAt ? Point(drivenAt) : null,
            Copper = [.. layout.Copper.Select(Piece)],
            Vias = layout.Vias?.Select(via => via with { Centre = Point(via.Centre) }).ToList(),
            Substrate = layout.Substrate is { } slab ? slab with { Outline = Points(slab.Outline) } : null,
            Cell = layout.Cell is { } cell
                ? cell with
                {
                    Centre = Point(cell.Centre),
                    Contact = cell.Contact is { } contact ? Point(contact) : null,
                }
                : null,
        };
    }
}
