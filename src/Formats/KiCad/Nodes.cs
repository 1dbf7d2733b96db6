namespace LoopBench.Formats.KiCad;

/// <summary>
/// The circuit's nodes at the carrier. Each island of copper is one, but for the loop, whose two ends are two.
/// </summary>
internal sealed class Nodes
{
    /// <summary>What joins the loop away from both its ends.</summary>
    public const int AlongLoop = -1;

    private const int LoopStart = -2;
    private const int LoopEnd = -3;

    /// <summary>A ground or a supply is wide, so what joins the loop this share from an end is at that end.</summary>
    private const double EndShare = 1 / 3.0;

    /// <summary>What joins the loop farther than this from its driven end is a tap.</summary>
    private const double DrivenEndMm = 10;

    private readonly Dictionary<Pad, int> _nodeOf;
    private readonly ILookup<int, Pad> _padsOn;
    private readonly Dictionary<Pad, double> _joinsAtMm = [];

    /// <param name="ring">It starts at the feed's driven side.</param>
    public Nodes(KiCadBoard board, CopperMaze maze, Ring ring)
    {
        var start = ring.Longest[0];
        var end = ring.Longest[1];
        var length = maze.Distance(start, end);
        var startMm = start == ring.Stops[0] ? Math.Min(DrivenEndMm, EndShare * length) : EndShare * length;
        int Find(Pad pad)
        {
            if (maze.IslandOf(pad) != maze.IslandOf(start))
                return maze.IslandOf(pad);

            // A branch adds as much to the way from one end as from the other.
            var joinsAtMm = (maze.Distance(start, pad) - maze.Distance(end, pad) + length) / 2;
            _joinsAtMm[pad] = joinsAtMm;
            if (joinsAtMm <= startMm)
                return LoopStart;
            return joinsAtMm >= (1 - EndShare) * length ? LoopEnd : AlongLoop;
        }
        _nodeOf = board.Pads.ToDictionary(pad => pad, Find);
        _padsOn = board.Pads.ToLookup(pad => _nodeOf[pad]);
    }

    public int this[Pad pad] => _nodeOf[pad];

    /// <summary>How far from the loop's start a pad's copper joins it; 0 for a pad that is not on the loop.</summary>
    public double JoinsAtMm(Pad pad) => _joinsAtMm.GetValueOrDefault(pad);

    public IEnumerable<Pad> PadsOn(int node) => _padsOn[node];

    /// <summary>The pads on a node of capacitors, inductors and resistors that lead elsewhere.</summary>
    public IEnumerable<Pad> PassivesOn(int node) =>
        PadsOn(node).Where(pad => pad.Part.IsPassive() && this[pad.Other] != node).DistinctBy(pad => pad.Part);

    /// <summary>Each node that can be reached, with the pads by which parts are entered on the way there.</summary>
    public Dictionary<int, List<Pad>> Reach(int from, Func<Pad, bool> mayEnter)
    {
        var ways = new Dictionary<int, List<Pad>> { [from] = [] };
        var waiting = new Queue<int>([from]);
        while (waiting.TryDequeue(out var node))
        {
            foreach (var pad in PassivesOn(node).Where(mayEnter).OrderBy(pad => !pad.Part.IsFitted()))
            {
                if (ways.TryAdd(this[pad.Other], [.. ways[node], pad]))
                    waiting.Enqueue(this[pad.Other]);
            }
        }
        return ways;
    }
}
