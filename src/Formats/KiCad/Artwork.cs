using Clipper2Lib;

namespace LoopBench.Formats.KiCad;

/// <summary>A board's copper in as few points as will do: long tracks, and joined, simplified areas.</summary>
internal sealed class Artwork
{
    private const double SimplifiedWithinMm = 0.02;
    private const double LeastBarrelMm = 0.05;
    private const double WidestBarrelMm = 10;

    /// <summary>A point takes three of a board file's values.</summary>
    private const int MostPoints = YamlFile.MostNodes / 3;

    private readonly KiCadBoard _board;
    private readonly PointD _origin;
    private readonly List<Track> _tracks;
    private readonly Dictionary<CopperLayer, List<Patch>> _patches;

    public Artwork(KiCadBoard board)
    {
        _board = board;
        var bounds = Clipper.GetBounds(board.Edge);
        _origin = Rounded(new PointD(bounds.left, bounds.top));
        _tracks = [.. board.Tracks.GroupBy(track => (track.Layer, track.Width)).SelectMany(Chained)];
        _patches = board.Areas.ToDictionary(layer => layer.Key, layer => Shapes.Patches(Simplified(layer.Value)));
        var outlines = _patches.Values.SelectMany(patches => patches).SelectMany(Rings);
        if (outlines.Concat(_tracks.Select(track => track.Line)).Sum(line => line.Count) > MostPoints)
            throw TooDetailed(board.Source);
        Joined = _patches.Keys.ToDictionary(layer => layer, Join);
    }

    /// <summary>All the copper of each layer.</summary>
    public Dictionary<CopperLayer, PathsD> Joined { get; }

    /// <summary>The lower left corner of the board, where the layout's coordinates start.</summary>
    public PointD Origin => _origin;

    public static InputException TooDetailed(Source source) =>
        source.Error(
            Invariant(
                $"Its copper is too detailed for a board file, which holds about {MostPoints / 1000},000 points. "
            ) + "In a copy, make hatched zones solid and delete small tracks far from the loop. Keep every pour."
        );

    public static IEnumerable<PathD> Rings(Patch patch) => patch.Holes.Prepend(patch.Outline);

    public static Length Mm(double mm) => new(Math.Round(mm, Shapes.Places) / 1e3);

    public LayoutPoint Place(PointD point) => new(Mm(point.x - _origin.x), Mm(point.y - _origin.y));

    public List<LayoutPoint> Edge() => Place(Simplified([_board.Edge]).MaxBy(Clipper.Area)!);

    public IEnumerable<Copper> Copper() =>
        _patches.SelectMany(layer => layer.Value.Select(patch => Of(layer.Key, patch))).Concat(_tracks.Select(Of));

    public List<Via> Vias() =>
        [
            .. _board
                .Barrels.Select(barrel => new Via
                {
                    Centre = Place(barrel.Centre),
                    Diameter = Mm(Math.Clamp(barrel.Diameter, LeastBarrelMm, WidestBarrelMm)),
                })
                .Distinct(),
        ];

    public Copper Of(Track track) =>
        new()
        {
            Layer = track.Layer,
            Width = Mm(track.Width),
            Round = true,
            Track = Place(track.Line),
        };

    private Copper Of(CopperLayer layer, Patch patch) =>
        new()
        {
            Layer = layer,
            Polygon = Place(patch.Outline),
            Holes = patch.Holes.Count > 0 ? patch.Holes.ConvertAll(Place) : null,
        };

    private List<LayoutPoint> Place(PathD line) => line.ConvertAll(Place);

    private PathsD Join(CopperLayer layer)
    {
        var tracks = _tracks.Where(track => track.Layer == layer).SelectMany(one => Shapes.Stroke(one.Line, one.Width));
        var barrels = _board.Barrels.Select(barrel => Drawing.Circle(barrel.Centre, barrel.Diameter / 2));
        return Shapes.Join([.. _patches[layer].SelectMany(Rings), .. tracks, .. barrels]);
    }

    /// <summary>The second joining mends any outline that simplifying made cross itself.</summary>
    private static PathsD Simplified(PathsD area)
    {
        var fewer = Shapes.Join(area).Select(outline => Thinned([.. outline, outline[0]], SimplifiedWithinMm));
        return Clipper.Union(new PathsD(fewer), [], FillRule.Positive, Shapes.Places);
    }

    /// <summary>Douglas and Peucker's method, which unlike the removal of single corners bounds the error.</summary>
    private static PathD Thinned(PathD line, double within)
    {
        var kept = new SortedSet<int> { 0, line.Count - 1 };
        var stretches = new Stack<(int First, int Last)>([(0, line.Count - 1)]);
        while (stretches.TryPop(out var stretch))
        {
            var (first, last) = stretch;
            double Stray(int i) => Distance(line[i], line[first], line[last]);
            var farthest = Enumerable.Range(first, last - first).MaxBy(Stray);
            if (Stray(farthest) <= within)
                continue;
            kept.Add(farthest);
            stretches.Push((first, farthest));
            stretches.Push((farthest, last));
        }
        return new PathD(kept.Select(i => line[i]));
    }

    private static double Distance(PointD point, PointD from, PointD to)
    {
        var squared = Math.Pow(from.DistanceTo(to), 2);
        var reach = (point.x - from.x) * (to.x - from.x) + (point.y - from.y) * (to.y - from.y);
        return point.DistanceTo(Shapes.Along(from, to, squared > 0 ? Math.Clamp(reach / squared, 0, 1) : 0));
    }

    /// <summary>Joins tracks of one layer and width end to end.</summary>
    private static IEnumerable<Track> Chained(IEnumerable<Track> alike)
    {
        static (double, double) Key(PointD point) => (Rounded(point).x, Rounded(point).y);
        var atEnd = alike
            .SelectMany(track => new[] { (End: track.Line[0], track), (End: track.Line[^1], track) })
            .ToLookup(one => Key(one.End), one => one.track);
        var used = new HashSet<Track>();
        void Extend(PathD line)
        {
            while (atEnd[Key(line[^1])].FirstOrDefault(used.Add) is { } next)
            {
                var onward = Key(next.Line[0]) == Key(line[^1]) ? next.Line : Enumerable.Reverse(next.Line);
                line.AddRange(onward.Skip(1));
            }
        }
        foreach (var track in alike.Where(used.Add))
        {
            var line = new PathD(track.Line);
            Extend(line);
            line.Reverse();
            Extend(line);
            line.Reverse();
            yield return track with
            {
                Line = Thinned(line, Shapes.CurveWithinMm),
            };
        }
    }

    private static PointD Rounded(PointD point) =>
        new(Math.Round(point.x, Shapes.Places), Math.Round(point.y, Shapes.Places));
}
