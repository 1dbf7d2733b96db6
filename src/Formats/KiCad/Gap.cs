using Clipper2Lib;

namespace LoopBench.Formats.KiCad;

/// <summary>The bare board between two pads, from one edge of copper to the one that faces it.</summary>
internal sealed record Gap(CopperLayer Layer, PointD From, PointD To, double Width)
{
    private const double LongestMm = 10;
    private const double NarrowestMm = 0.05;
    private const double WidestMm = 10;

    /// <param name="obstacle">Why there is none.</param>
    public static Gap? Find(Artwork artwork, Pad one, Pad other, out string obstacle)
    {
        obstacle = "they are not on the same layer";
        foreach (var layer in one.Copper.Keys.Intersect(other.Copper.Keys).OrderBy(layer => layer != one.Layer))
        {
            var (from, to) = Facing(one, other, layer);
            var edges = Crossings(artwork.Joined[layer], from, to);
            if (edges is not [var near, var far])
            {
                obstacle = edges.Count == 0 ? "copper joins them directly" : "other copper runs between them";
                continue;
            }
            obstacle = Invariant($"they are {near.DistanceTo(far):0.#} mm apart, and the limit is {LongestMm} mm");
            var width = Math.Min(Breadth(one.Copper[layer], from, to), Breadth(other.Copper[layer], from, to));
            if (near.DistanceTo(far) <= LongestMm)
                return new Gap(layer, near, far, Math.Clamp(width, NarrowestMm, WidestMm));
        }
        return null;
    }

    /// <summary>A track in place of a part that the loop runs through.</summary>
    public static Track Bridge(KiCadBoard board, Artwork artwork, Pad one, Pad other) =>
        TrackAcross(artwork, one, other, out var obstacle)
        ?? throw board.Source.Error(
            $"The loop runs from {one} to {other}, but a track cannot join them: {obstacle}. "
                + "In a copy of the board, clear the copper between them."
        );

    /// <summary>As wide as the pads, if it then touches nothing else.</summary>
    /// <param name="obstacle">Why there is none.</param>
    public static Track? TrackAcross(Artwork artwork, Pad one, Pad other, out string obstacle)
    {
        if (Find(artwork, one, other, out obstacle) is not { } gap)
            return null;
        var (from, to) = Facing(one, other, gap.Layer);

        // Its round ends must stay on the pads.
        var widest = Math.Min(gap.Width, 2 * Math.Min(from.DistanceTo(gap.From), to.DistanceTo(gap.To)));
        for (var width = widest; width >= NarrowestMm; width /= 2)
        {
            var track = Shapes.Stroke([from, to], width);
            var touched = Clipper.Intersect(track, artwork.Joined[gap.Layer], FillRule.NonZero, Shapes.Places);
            if (touched.Count == 2)
                return new Track(gap.Layer, width, [from, to]);
        }
        obstacle = "other copper lies too near";
        return null;
    }

    /// <summary>
    /// A point on each pad. The line between them follows a chip part's own axis, or else one of the board's if it can.
    /// </summary>
    private static (PointD From, PointD To) Facing(Pad one, Pad other, CopperLayer layer)
    {
        if (one.Part == other.Part && one.Part.IsPassive())
            return (one.Centre, other.Centre);
        var a = Clipper.GetBounds(one.Copper[layer]);
        var b = Clipper.GetBounds(other.Copper[layer]);
        var x = (Math.Max(a.left, b.left) + Math.Min(a.right, b.right)) / 2;
        var y = (Math.Max(a.top, b.top) + Math.Min(a.bottom, b.bottom)) / 2;
        (PointD From, PointD To)[] square =
        [
            (new(x, one.Centre.y), new(x, other.Centre.y)),
            (new(one.Centre.x, y), new(other.Centre.x, y)),
        ];
        return square.FirstOrDefault(
            line => Shapes.Holds(one.Copper[layer], line.From) && Shapes.Holds(other.Copper[layer], line.To),
            (From: one.Centre, To: other.Centre)
        );
    }

    /// <summary>Where the edges of copper cross a line, in order along it.</summary>
    private static List<PointD> Crossings(PathsD copper, PointD from, PointD to)
    {
        var length = from.DistanceTo(to);
        var shares = Shapes.CrossingsAt(SeenAlong(copper, from, to), 0).Select(x => x / length);
        return [.. shares.Where(share => share is > 0 and < 1).Order().Select(share => Shapes.Along(from, to, share))];
    }

    private static double Breadth(PathsD pad, PointD from, PointD to) =>
        Clipper.GetBounds(SeenAlong(pad, from, to)).Height;

    /// <summary>Turned and moved so that the line starts at the origin and follows x.</summary>
    private static PathsD SeenAlong(PathsD area, PointD from, PointD to)
    {
        var (sin, cos) = Math.SinCos(Math.Atan2(to.y - from.y, to.x - from.x));
        PointD Turned(PointD point) =>
            new(
                (point.x - from.x) * cos + (point.y - from.y) * sin,
                (point.y - from.y) * cos - (point.x - from.x) * sin
            );
        return new PathsD(area.Select(outline => new PathD(outline.Select(Turned))));
    }
}
