using Clipper2Lib;

namespace LoopBench.Formats.KiCad;

/// <summary>An area in one piece.</summary>
internal sealed record Patch(PathD Outline, PathsD Holes);

/// <summary>Plane geometry in millimetres. An area's outlines run anticlockwise, and its holes clockwise.</summary>
internal static class Shapes
{
    /// <summary>Decimal places of a millimetre.</summary>
    public const int Places = 3;

    public const double CurveWithinMm = 0.005;

    private const double UnusedMitre = 2;

    public static PathsD Join(IEnumerable<PathD> areas) => Clipper.Union(new(areas), [], FillRule.NonZero, Places);

    /// <summary>What a pen of that width draws.</summary>
    public static PathsD Stroke(PathD line, double width) =>
        Clipper.InflatePaths([line], width / 2, JoinType.Round, EndType.Round, UnusedMitre, Places, CurveWithinMm);

    public static PathsD Grow(PathsD area, double by) =>
        Clipper.InflatePaths(area, by, JoinType.Round, EndType.Polygon, UnusedMitre, Places, CurveWithinMm);

    public static List<Patch> Patches(PathsD area)
    {
        var smallestFirst = area.Where(Clipper.IsPositive).OrderBy(Clipper.Area);
        var patches = smallestFirst.Select(outline => new Patch(outline, [])).ToList();
        var bounds = patches.ConvertAll(patch => Clipper.GetBounds(patch.Outline));
        foreach (var hole in area.Where(path => !Clipper.IsPositive(path)))
        {
            var own = Clipper.GetBounds(hole);
            var onEdge = Along(hole[0], hole[1], 0.5);
            var owners = patches.Where((patch, i) => bounds[i].Contains(own) && Holds([patch.Outline], onEdge));
            owners.FirstOrDefault()?.Holes.Add(hole);
        }
        return patches;
    }

    public static bool Holds(IEnumerable<PathD> area, PointD point) =>
        CrossingsAt(area, point.y).Count(x => x > point.x) % 2 == 1;

    /// <summary>Each x at which the outlines cross a level line.</summary>
    public static IEnumerable<double> CrossingsAt(IEnumerable<PathD> area, double y) =>
        area.SelectMany(Outlines.Sides)
            .Where(side => side.From.y > y != side.To.y > y)
            .Select(side => double.Lerp(side.From.x, side.To.x, (y - side.From.y) / (side.To.y - side.From.y)));

    public static PointD Along(PointD from, PointD to, double share) =>
        new(double.Lerp(from.x, to.x, share), double.Lerp(from.y, to.y, share));

    public static double LengthOf(PathD line) => line.Zip(line.Skip(1), Outlines.DistanceTo).Sum();
}
