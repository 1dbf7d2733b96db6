using Clipper2Lib;

namespace LoopBench.Formats.KiCad;

/// <summary>
/// Tells which pads the copper joins, and by what way. Nets cannot: a loop joins its two ends, so both are one net.
/// </summary>
internal sealed class CopperMaze
{
    /// <summary>
    /// Of the grid that ways are found on. It follows any track this wide, and jumps no gap of 0.15 mm.
    /// </summary>
    private const double StepMm = 0.1;

    /// <summary>Keeps the grid's lines off the round coordinates that edges lie on.</summary>
    private const double MarginMm = 0.2504;

    private const int MostFloodsKept = 6;

    private readonly PointD _corner;
    private readonly int _columns;
    private readonly int _cellsInALayer;
    private readonly int[] _steps;

    /// <summary>For each cell, the number of the patch that covers it, from 1.</summary>
    private readonly int[] _patchAt;

    /// <summary>For each patch, another that a via joins it to, or itself.</summary>
    private readonly List<int> _joinedTo = [0];

    private readonly HashSet<int> _viaCells = [];
    private readonly Dictionary<Pad, int[]> _floods = [];

    public CopperMaze(KiCadBoard board, Artwork artwork)
    {
        var bounds = Clipper.GetBounds(board.Edge);
        _corner = new PointD(bounds.left - MarginMm, bounds.top - MarginMm);
        _columns = (int)((bounds.Width + 2 * MarginMm) / StepMm) + 1;
        _cellsInALayer = _columns * ((int)((bounds.Height + 2 * MarginMm) / StepMm) + 1);
        _steps = [1, -1, _columns, -_columns, _columns + 1, _columns - 1, 1 - _columns, -1 - _columns];
        _patchAt = new int[2 * _cellsInALayer];
        foreach (var (layer, copper) in artwork.Joined)
            Shapes.Patches(copper).ForEach(patch => Paint(layer, patch));
        foreach (var cell in board.Barrels.Select(barrel => CellAt(CopperLayer.Top, barrel.Centre)))
        {
            if (_patchAt[cell] == 0 || _patchAt[Facing(cell)] == 0)
                continue;
            _viaCells.UnionWith([cell, Facing(cell)]);
            _joinedTo[Root(_patchAt[cell])] = Root(_patchAt[Facing(cell)]);
        }
    }

    private int Rows => _cellsInALayer / _columns;

    /// <summary>A number that is the same wherever copper and vias lead; 0 for bare board.</summary>
    public int IslandAt(CopperLayer layer, PointD point) => Root(_patchAt[CellAt(layer, point)]);

    public int IslandOf(Pad pad) => IslandAt(pad.Layer, pad.Centre);

    /// <summary>On both layers.</summary>
    public double AreaMm2(int island) => StepMm * StepMm * _patchAt.Count(patch => patch != 0 && Root(patch) == island);

    /// <summary>Roughly how far it is through copper; infinite if there is no way.</summary>
    public double Distance(Pad from, Pad to) =>
        Flood(from)[CellOf(to)] is > 0 and var steps ? StepMm * (steps - 1) : double.PositiveInfinity;

    /// <summary>The shortest way through copper, or null.</summary>
    public PathD? Way(Pad from, Pad to)
    {
        if (_floods.ContainsKey(to) && !_floods.ContainsKey(from))
            return Way(to, from) is { } back ? new PathD(Enumerable.Reverse(back)) : null;
        var flood = Flood(from);
        var cell = CellOf(to);
        if (flood[cell] == 0)
            return null;
        PathD way = [PointAt(cell)];
        for (var left = flood[cell] - 1; left > 0; left--)
        {
            var nearer = Neighbours(cell).Where(next => flood[next] == left);
            cell = nearer.MinBy(next => PointAt(next).DistanceTo(from.Centre));
            way.Add(PointAt(cell));
        }
        way.Reverse();
        return way;
    }

    /// <summary>For each cell, one more than the steps that it takes to reach; 0 if it is not reached.</summary>
    private int[] Flood(Pad from)
    {
        if (_floods.TryGetValue(from, out var known))
            return known;
        if (_floods.Count >= MostFloodsKept)
            _floods.Clear();
        var flood = new int[_patchAt.Length];
        var front = new Queue<int>();
        void Reach(int cell, int steps)
        {
            if (flood[cell] > 0 || _patchAt[cell] == 0)
                return;
            flood[cell] = steps;
            front.Enqueue(cell);
        }
        Reach(CellOf(from), 1);
        while (front.TryDequeue(out var cell))
        {
            foreach (var step in _steps)
            {
                if (_patchAt[cell + step] == _patchAt[cell])
                    Reach(cell + step, flood[cell] + 1);
            }
            if (_viaCells.Contains(cell))
                Reach(Facing(cell), flood[cell] + 1);
        }
        _floods[from] = flood;
        return flood;
    }

    private IEnumerable<int> Neighbours(int cell)
    {
        var beside = _steps.Select(step => cell + step).Where(next => _patchAt[next] == _patchAt[cell]);
        return _viaCells.Contains(cell) ? beside.Append(Facing(cell)) : beside;
    }

    /// <summary>The cells at the grid's border stay bare, so that no step leaves it.</summary>
    private void Paint(CopperLayer layer, Patch patch)
    {
        var number = _joinedTo.Count;
        _joinedTo.Add(number);
        var bounds = Clipper.GetBounds(patch.Outline);
        var lastRow = Math.Min(Rows - 2, Before(bounds.bottom - _corner.y));
        for (var row = Math.Max(1, Before(bounds.top - _corner.y) + 1); row <= lastRow; row++)
        {
            var start = (int)layer * _cellsInALayer + row * _columns;
            var crossings = Shapes.CrossingsAt(Artwork.Rings(patch), _corner.y + row * StepMm);
            foreach (var span in crossings.Order().Chunk(2))
            {
                var first = Math.Max(1, Before(span[0] - _corner.x) + 1);
                var last = Math.Min(_columns - 2, Before(span[^1] - _corner.x));
                if (last >= first)
                    Array.Fill(_patchAt, number, start + first, last - first + 1);
            }
        }
    }

    private static int Before(double mm) => (int)Math.Floor(mm / StepMm);

    private int Root(int patch)
    {
        while (_joinedTo[patch] != patch)
            patch = _joinedTo[patch];
        return patch;
    }

    private int Facing(int cell) => (cell + _cellsInALayer) % _patchAt.Length;

    private int CellOf(Pad pad) => CellAt(pad.Layer, pad.Centre);

    private int CellAt(CopperLayer layer, PointD point)
    {
        var column = Math.Clamp((int)Math.Round((point.x - _corner.x) / StepMm), 1, _columns - 2);
        var row = Math.Clamp((int)Math.Round((point.y - _corner.y) / StepMm), 1, Rows - 2);
        return (int)layer * _cellsInALayer + row * _columns + column;
    }

    private PointD PointAt(int cell) =>
        new(_corner.x + StepMm * (cell % _columns), _corner.y + StepMm * (cell % _cellsInALayer / _columns));
}
