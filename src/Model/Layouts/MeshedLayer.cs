using Clipper2Lib;

namespace LoopBench.Model;

/// <summary>Where two of the mesh's lines cross, by their numbers.</summary>
internal readonly record struct Crossing(int X, int Y)
{
    public Crossing Moved(int x, int y) => new(X + x, Y + y);
}

/// <summary>The mesh's edge from a crossing to the next along x or y, where it is metal.</summary>
/// <param name="CopperMm">The width of the copper that it stands for.</param>
internal sealed record Wire(Crossing From, bool AlongX, double CopperMm)
{
    public Crossing To => AlongX ? From.Moved(1, 0) : From.Moved(0, 1);
}

/// <summary>
/// One layer's copper as edges of the mesh. A solver that is given the polygons breaks each thin slanted track, and
/// shorts each narrow clearance. Here each crossing stands for one piece of the copper round it, and two crossings are
/// joined only where their pieces are.
/// </summary>
internal sealed class MeshedLayer
{
    /// <summary>
    /// A staircase acts as if it were narrower than the copper that holds it, so it keeps the crossings up to this
    /// share
    /// of a cell outside. With that, a circle and a turned rectangle have the inductance that NEC-2 gives them.
    /// </summary>
    private const double StaircaseShare = 1 / 3.0;

    private static readonly (int X, int Y)[] Steps = [(1, 0), (0, 1), (-1, 0), (0, -1)];

    private readonly CopperImage _image;
    private readonly Mesh _mesh;
    private readonly Dictionary<Crossing, Pixel> _pieces = [];
    private readonly Dictionary<(Crossing From, bool AlongX), Wire> _wires = [];

    public MeshedLayer(CopperImage image, Mesh mesh, CopperLayer layer)
    {
        _image = image;
        _mesh = mesh;
        Layer = layer;
        var claimed = new bool[image.Count];
        for (var x = 1; x < mesh.X.Length - 1; x++)
        {
            for (var y = 1; y < mesh.Y.Length - 1; y++)
                Claim(new Crossing(x, y), claimed);
        }
        foreach (var crossing in _pieces.Keys)
        {
            Join(crossing, alongX: true, claimed);
            Join(crossing, alongX: false, claimed);
        }
    }

    public CopperLayer Layer { get; }

    public IEnumerable<Wire> Wires => _wires.Values;

    public IEnumerable<Crossing> Crossings => _pieces.Keys;

    public PointD Mm(Crossing crossing) => new(_mesh.X[crossing.X], _mesh.Y[crossing.Y]);

    /// <returns>0 if it stands for no copper.</returns>
    public int Conductor(Crossing crossing) =>
        _pieces.TryGetValue(crossing, out var piece) ? _image.Conductor(piece) : 0;

    public bool IsOnCopper(Crossing crossing) => _image.IsCopper(_image.At(Layer, Mm(crossing)));

    public IEnumerable<Crossing> JoinedTo(Crossing crossing) =>
        Steps.Select(step => crossing.Moved(step.X, step.Y)).Where(next => _wires.ContainsKey(Between(crossing, next)));

    public void Remove(Crossing crossing)
    {
        foreach (var (x, y) in Steps)
            _wires.Remove(Between(crossing, crossing.Moved(x, y)));
        _pieces.Remove(crossing);
    }

    /// <summary>
    /// Crossings beside the copper would fatten it. Each is dropped, farthest first, unless it keeps a thin track
    /// whole.
    /// </summary>
    public void Thin(IReadOnlySet<Crossing> kept)
    {
        double Outside(KeyValuePair<Crossing, Pixel> piece) => Mm(piece.Key).DistanceTo(_image.Mm(piece.Value));
        var spare = _pieces
            .Where(piece => Outside(piece) > StaircaseShare * _mesh.CellMm && !kept.Contains(piece.Key))
            .OrderByDescending(Outside)
            .Select(piece => piece.Key)
            .ToList();
        bool Dropped(Crossing crossing)
        {
            if (IsNeeded(crossing))
                return false;
            Remove(crossing);
            return true;
        }
        int dropped;
        do
        {
            dropped = spare.RemoveAll(Dropped);
        } while (dropped > 0);
    }

    private static (Crossing From, bool AlongX) Between(Crossing one, Crossing other) =>
        (new Crossing(Math.Min(one.X, other.X), Math.Min(one.Y, other.Y)), one.Y == other.Y);

    /// <summary>Without it, its neighbours would not be joined by way of the eight crossings round it.</summary>
    private bool IsNeeded(Crossing crossing)
    {
        var neighbours = JoinedTo(crossing).ToList();
        bool IsRound(Crossing other) => Math.Max(Math.Abs(other.X - crossing.X), Math.Abs(other.Y - crossing.Y)) == 1;
        var reached = neighbours.Take(1).ToList();
        for (var i = 0; i < reached.Count; i++)
            reached.AddRange(JoinedTo(reached[i]).Where(IsRound).Except(reached).ToList());
        return neighbours.Except(reached).Any();
    }

    /// <summary>The pixels that are nearer this crossing than any other.</summary>
    private (Pixel Least, Pixel Most) Round(Crossing crossing)
    {
        Pixel Halfway(int step) =>
            _image.At(
                Layer,
                new PointD(
                    (_mesh.X[crossing.X] + _mesh.X[crossing.X + step]) / 2,
                    (_mesh.Y[crossing.Y] + _mesh.Y[crossing.Y + step]) / 2
                )
            );
        return (Halfway(-1), Halfway(1).Moved(-1, -1));
    }

    private void Claim(Crossing crossing, bool[] claimed)
    {
        var (least, most) = Round(crossing);
        if (_image.Nearest(_image.At(Layer, Mm(crossing)), least, most) is not { } piece)
            return;
        _pieces[crossing] = piece;
        bool Enter(Pixel from, Pixel to)
        {
            var isInside = to.Layer == Layer && to.X >= least.X && to.X <= most.X && to.Y >= least.Y && to.Y <= most.Y;
            if (!isInside || claimed[_image.IndexOf(to)])
                return false;
            claimed[_image.IndexOf(to)] = true;
            return true;
        }
        _image.Spread(piece, Enter);
    }

    private void Join(Crossing from, bool alongX, bool[] claimed)
    {
        var (least, most) = Round(from);
        bool IsClaimed(Pixel pixel) => _image.IsCopper(pixel) && claimed[_image.IndexOf(pixel)];
        var border = alongX
            ? Enumerable.Range(least.Y, most.Y - least.Y + 1).Select(y => most with { Y = y })
            : Enumerable.Range(least.X, most.X - least.X + 1).Select(x => most with { X = x });
        var shared = border.Count(pixel =>
            IsClaimed(pixel) && IsClaimed(alongX ? pixel.Moved(1, 0) : pixel.Moved(0, 1))
        );
        if (shared > 0)
            _wires[(from, alongX)] = new Wire(from, alongX, shared * _image.PixelMm);
    }
}
