using Clipper2Lib;

namespace LoopBench.Model;

/// <summary>The shortest way through the copper from one side of the feed to the other.</summary>
internal sealed class LoopPath
{
    public const double WidestGapMm = 10;

    /// <summary>How far from the copper a feed's end may be given.</summary>
    private const double ReachMm = 0.1;

    /// <summary>A way that encloses less is a short across the feed, and no loop.</summary>
    private const double LeastAreaMm2 = 15;

    private const double PointsEveryMm = 0.5;

    private LoopPath(PathD points, double traceMm, int conductor)
    {
        Conductor = conductor;
        Points = points;
        TraceMm = traceMm;
    }

    public PathD Points { get; }

    /// <summary>Points on the copper that the network drives; none if the layout does not say where it does.</summary>
    public PathD Driven { get; private init; } = [];

    /// <summary>The number that the image has for the loop's copper.</summary>
    public int Conductor { get; }

    /// <summary>The usual width of the copper along it.</summary>
    public double TraceMm { get; }

    /// <summary>The way hugs the trace's inner edge, so half a trace is added all round.</summary>
    public NearestRectangle Nearest
    {
        get
        {
            var bounds = Clipper.GetBounds(Points);
            var filled = Math.Sqrt(Math.Abs(Clipper.Area(Points)) / (bounds.Width * bounds.Height));
            double Side(double mm) => Math.Round(Math.Max(filled * mm, 2 * TraceMm) + TraceMm, 1);
            return new NearestRectangle(Side(bounds.Width), Side(bounds.Height), Math.Round(TraceMm, 2));
        }
    }

    /// <exception cref="InputException">The feed is open or shorted.</exception>
    public static LoopPath Of(Layout layout, CopperImage image)
    {
        var feed = layout.Feed;
        if (feed.From.Mm().DistanceTo(feed.To.Mm()) > WidestGapMm)
            throw new InputException(Invariant($"The feed's gap is over {WidestGapMm} mm. Run tracks closer to it."));
        var from = Terminal(image, feed, feed.From);
        var to = Terminal(image, feed, feed.To);
        RequireOneGap(image, feed, from, to);
        if (image.Conductor(from) != image.Conductor(to))
            throw new InputException(
                "The loop is open: no copper leads round from one side of the feed to the other. "
                    + "Close its gaps, add its vias, and bridge any other part in it with a track."
            );
        var pixels = Shortest(image, from, to);
        var sampled = pixels.Chunk((int)(PointsEveryMm / image.PixelMm)).Select(stretch => stretch[0]).ToList();
        var points = new PathD(sampled.Select(image.Mm));
        if (Math.Abs(Clipper.Area(points)) < LeastAreaMm2)
            throw new InputException(
                $"The feed is shorted by copper near {image.Mm(pixels[pixels.Count / 2]).ToLayout()}, which "
                    + Invariant($"leaves a loop of under {LeastAreaMm2} mm². Clear it, or check where the feed is.")
            );
        var traceMm = Series.Median([.. sampled.Select(pixel => WidthAt(image, pixel))]);
        PathD DrivenFrom(PointD place)
        {
            var nearest = pixels.MinBy(pixel => (pixel.Layer != layout.DrivenLayer, image.Mm(pixel).DistanceTo(place)));
            return DrivenSide.Of(image, [from, to], nearest, WidthAt(image, nearest) + ReachMm);
        }
        return new LoopPath(points, traceMm, image.Conductor(from))
        {
            Driven = layout.DrivenAt is { } drivenAt ? DrivenFrom(drivenAt.Mm()) : [],
        };
    }

    /// <summary>Whether a side passes this near the loop, or lies on the copper that the network drives.</summary>
    public bool IsWithin(double mm, PointD from, PointD to)
    {
        var lengthSquared = Math.Pow(from.DistanceTo(to), 2);
        double Distance(PointD point)
        {
            var dot = (point.x - from.x) * (to.x - from.x) + (point.y - from.y) * (to.y - from.y);
            var along = Math.Clamp(dot / lengthSquared, 0, 1);
            return point.DistanceTo(new PointD(double.Lerp(from.x, to.x, along), double.Lerp(from.y, to.y, along)));
        }
        return Points.Exists(point => Distance(point) <= mm)
            || Driven.Exists(point => Distance(point) <= PointsEveryMm);
    }

    private static Pixel Terminal(CopperImage image, Feed feed, LayoutPoint end)
    {
        var reach = (int)Math.Ceiling(ReachMm / image.PixelMm);
        var given = image.At(feed.Layer, end.Mm());
        return image.Nearest(given, given.Moved(-reach, -reach), given.Moved(reach, reach))
            ?? throw new InputException(
                $"The feed is open: there is no copper at {end} on the {feed.Layer.Word()} layer. "
                    + "Put each of its ends on the edge of the loop's copper."
            );
    }

    private static void RequireOneGap(CopperImage image, Feed feed, Pixel from, Pixel to)
    {
        var steps = Math.Max(Math.Abs(to.X - from.X), Math.Abs(to.Y - from.Y));
        bool IsCopper(double along) =>
            image.IsCopper(
                from.Moved((int)Math.Round(along * (to.X - from.X)), (int)Math.Round(along * (to.Y - from.Y)))
            );
        var copper = Array.ConvertAll(Series.Linear(0, 1, steps + 1), IsCopper);
        var gaps = copper.Zip(copper.Skip(1)).Count(pair => pair is (true, false));
        if (gaps == 0)
            throw new InputException(
                $"The feed is shorted: there is no gap in the copper from {feed.From} to {feed.To}. "
                    + "A track reaches half its width beyond each end."
            );
        if (gaps > 1)
            throw new InputException(
                $"Other copper crosses the feed between {feed.From} and {feed.To}. Feed the loop across a clear gap."
            );
    }

    private static List<Pixel> Shortest(CopperImage image, Pixel from, Pixel to)
    {
        var cameFrom = new int[image.Count];
        image.Spread(from, (before, pixel) =>
        {
            var isNew = cameFrom[image.IndexOf(pixel)] == 0 && cameFrom[image.IndexOf(to)] == 0;
            if (isNew)
                cameFrom[image.IndexOf(pixel)] = image.IndexOf(before);
            return isNew;
        });
        List<Pixel> way = [to];
        while (way[^1] != from)
            way.Add(image.PixelAt(cameFrom[image.IndexOf(way[^1])]));
        return way;
    }

    /// <summary>The copper's least extent through a pixel: across, up, or on a slant.</summary>
    private static double WidthAt(CopperImage image, Pixel pixel)
    {
        int Run(int x, int y) =>
            Enumerable.Range(1, image.Count).TakeWhile(step => image.IsCopper(pixel.Moved(step * x, step * y))).Count();
        double Through(int x, int y) => (Run(x, y) + 1 + Run(-x, -y)) * double.Hypot(x, y) * image.PixelMm;
        return new[] { Through(1, 0), Through(0, 1), Through(1, 1), Through(1, -1) }.Min();
    }
}
