using Clipper2Lib;

namespace LoopBench.Model;

/// <summary>Finds what is wrong with a layout's shapes, before any time is spent on them.</summary>
internal static class LayoutCheck
{
    public const double LongestSideMm = 150;

    /// <summary>A sliver, as a polygon is whose corners lie in one line.</summary>
    private const double LeastAreaMm2 = 1e-4;

    /// <summary>Sides that cross by less than this only touch, as those of a slit to a hole do.</summary>
    private const double TouchingMm = 1e-3;

    public static IEnumerable<string> Problems(Layout layout)
    {
        foreach (var (name, corners) in Polygons(layout))
        {
            if (Crossing(corners) is { } at)
                yield return $"{name} crosses itself at {at.ToLayout()}. List its corners in order round its edge.";
            else if (Math.Abs(Clipper.Area(corners)) < LeastAreaMm2)
                yield return $"{name} encloses nothing. Check its corners.";
        }
        foreach (var problem in OfSubstrate(layout))
            yield return problem;
        var bounds = Outlines.BoundsOf(layout);
        if (Math.Max(bounds.Width, bounds.Height) > LongestSideMm)
            yield return Invariant($"The layout is {bounds.Width:0} × {bounds.Height:0} mm, and the limit is ")
                + Invariant($"{LongestSideMm} mm a side. Check 'unit', or keep the part of the board round the loop.");
        if (
            layout.Cell is { Contact: { } contact } cell
            && contact.Mm().DistanceTo(cell.Centre.Mm()) > cell.Diameter.Mm() / 2
        )
            yield return $"The cell's contact at {contact} is not under the cell. Correct 'contact'.";
    }

    private static IEnumerable<string> OfSubstrate(Layout layout)
    {
        if (layout.Substrate is not { } substrate)
        {
            if (layout.Copper.DistinctBy(copper => copper.Layer).Count() > 1)
                yield return "Copper on two layers needs a 'substrate' to space them. For air, give it a "
                    + "permittivity of 1.";
            yield break;
        }

        // A plated hole may lie on the edge itself.
        const double OverhangMm = 1;
        var board = Clipper.InflatePaths([substrate.Outline.Mm()], OverhangMm, JoinType.Miter, EndType.Polygon);
        var places = (layout.Vias ?? []).Select(via => ("A via", via.Centre)).Prepend(("The feed", layout.Feed.From));
        foreach (var (name, place) in places)
        {
            if (board.TrueForAll(edge => Clipper.PointInPolygon(place.Mm(), edge) == PointInPolygonResult.IsOutside))
                yield return $"{name} at {place} is off the substrate. Correct it, or the 'outline'.";
        }
    }

    private static IEnumerable<(string Name, PathD Corners)> Polygons(Layout layout)
    {
        if (layout.Substrate is { } substrate)
            yield return ("The substrate's outline", substrate.Outline.Mm());
        foreach (var (index, copper) in layout.Copper.Index())
        {
            var name = Invariant($"copper {index + 1}");
            if (copper.Polygon is { } corners)
                yield return ($"The polygon of {name}", corners.Mm());
            foreach (var hole in copper.Holes ?? [])
                yield return ($"A hole in {name}", hole.Mm());
        }
    }

    /// <summary>In order of x, a side need be tried only against those that start before it ends.</summary>
    private static PointD? Crossing(PathD corners)
    {
        static double Left((PointD From, PointD To) side) => Math.Min(side.From.x, side.To.x);
        var sides = corners.Sides().Where(side => side.From.DistanceTo(side.To) > 0).OrderBy(Left).ToArray();
        for (var first = 0; first < sides.Length; first++)
        {
            var (from, to) = sides[first];
            var right = Math.Max(from.x, to.x);
            for (var second = first + 1; second < sides.Length && Left(sides[second]) <= right; second++)
            {
                if (
                    Straddles(sides[first], sides[second]) is { } along
                    && Straddles(sides[second], sides[first]) is not null
                )
                    return new PointD(double.Lerp(from.x, to.x, along), double.Lerp(from.y, to.y, along));
            }
        }
        return null;
    }

    /// <summary>How far along a side it passes through another's line; null if it does not.</summary>
    private static double? Straddles((PointD From, PointD To) side, (PointD From, PointD To) line)
    {
        double Beside(PointD point) =>
            ((line.To.x - line.From.x) * (point.y - line.From.y) - (line.To.y - line.From.y) * (point.x - line.From.x))
            / line.From.DistanceTo(line.To);
        var start = Beside(side.From);
        var end = Beside(side.To);
        var isThrough = start * end < 0 && Math.Min(Math.Abs(start), Math.Abs(end)) > TouchingMm;
        return isThrough ? start / (start - end) : null;
    }
}
