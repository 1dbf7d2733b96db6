using Clipper2Lib;

namespace LoopBench.Formats.KiCad;

/// <summary>The way that the loop's current takes from one side of the feed round to the other.</summary>
/// <param name="Stops">Pads in pairs. Copper joins the two of a pair, and a part leads on to the next pair.</param>
/// <param name="Ways">The copper between the pads of each pair.</param>
internal sealed record Ring(List<Pad> Stops, List<PathD> Ways)
{
    /// <summary>A way with less area, or no stretch of copper this long, goes round the parts and is no loop.</summary>
    private const double LeastAreaMm2 = 20;
    private const double LeastStretchMm = 25;

    private const int MostParts = 4;
    private const int MostInParallel = 6;
    private const int MostTried = 60;
    private const double MostSeriesOhms = 100;

    /// <summary>Rings that hold this share of the largest one's area all go round the loop.</summary>
    private const double SameLoopShare = 0.5;

    public double AreaMm2 { get; } = Math.Abs(Clipper.Area(new PathD(Ways.SelectMany(way => way))));

    public double LengthMm => Ways.Sum(Shapes.LengthOf);

    public bool IsLoop => AreaMm2 >= LeastAreaMm2 && Ways.Max(Shapes.LengthOf) >= LeastStretchMm;

    /// <summary>Those that the current runs through.</summary>
    public List<Footprint> Parts => [.. Stops.Chunk(2).Skip(1).Select(pair => pair[0].Part)];

    /// <summary>The ends of the longest stretch of copper, which is the loop proper.</summary>
    public Pad[] Longest => Stops.Chunk(2).Zip(Ways).MaxBy(stretch => Shapes.LengthOf(stretch.Second)).First;

    /// <summary>The shortest of the ways that go round the largest area; null if none goes round a loop.</summary>
    /// <param name="through">The parts that it must run through, or null for a free choice.</param>
    public static Ring? Find(KiCadBoard board, CopperMaze maze, Pad from, Pad to, List<Footprint>? through)
    {
        var usable = through ?? board.Parts.FindAll(part => CanCarry(part) && !(part == from.Part && part == to.Part));
        var entries = usable
            .SelectMany(part => part.Pins)
            .OrderBy(pin => pin.Centre.DistanceTo(from.Centre))
            .GroupBy(pin => (maze.IslandOf(pin), maze.IslandOf(pin.Other)))
            .SelectMany(parallel => parallel.Take(MostInParallel))
            .ToLookup(maze.IslandOf);
        var rings = Routes(maze, entries, from, to)
            .Take(MostTried)
            .Select(stops => Along(maze, stops))
            .OfType<Ring>()
            .Where(ring => ring.IsLoop && through?.TrueForAll(ring.Parts.Contains) != false)
            .ToList();
        var largest = rings.Select(ring => ring.AreaMm2).DefaultIfEmpty().Max();
        return rings
            .Where(ring => ring.AreaMm2 >= SameLoopShare * largest)
            .OrderBy(ring => ring.Parts.Count(part => !part.IsFitted()))
            .ThenBy(ring => ring.Parts.Count(part => part.Kind() == PartKind.Inductor))
            .ThenBy(ring => ring.Parts.Count)
            .ThenBy(ring => ring.LengthMm)
            .FirstOrDefault();
    }

    /// <summary>Null if the copper does not join each pair.</summary>
    public static Ring? Along(CopperMaze maze, List<Pad> stops)
    {
        var ways = stops.Chunk(2).Select(pair => maze.Way(pair[0], pair[1])).ToList();
        return ways.Contains(null) ? null : new Ring(stops, [.. ways.OfType<PathD>()]);
    }

    public Ring Reversed() =>
        new([.. Enumerable.Reverse(Stops)], [.. Enumerable.Reverse(Ways).Select(Clipper.ReversePath)]);

    private static bool CanCarry(Footprint part) =>
        part.IsPassive() && !(part.Kind() == PartKind.Resistor && part.Nominal() > MostSeriesOhms);

    /// <summary>Each list of stops that visits no island twice, those with the fewest parts first.</summary>
    private static IEnumerable<List<Pad>> Routes(CopperMaze maze, ILookup<int, Pad> entries, Pad from, Pad to)
    {
        const int MostWaiting = 10_000;
        var waiting = new Queue<List<Pad>>([
            [from],
        ]);
        while (waiting.TryDequeue(out var stops))
        {
            var island = maze.IslandOf(stops[^1]);
            if (island == maze.IslandOf(to))
            {
                yield return [.. stops, to];
                continue;
            }
            if (stops.Count > 2 * MostParts || waiting.Count > MostWaiting)
                continue;
            var visited = stops.ConvertAll(maze.IslandOf);
            foreach (var entry in entries[island].Where(entry => !visited.Contains(maze.IslandOf(entry.Other))))
                waiting.Enqueue([.. stops, entry, entry.Other]);
        }
    }
}
