using Clipper2Lib;

namespace LoopBench.Model;

/// <summary>The cells of the mesh that a source fills.</summary>
/// <param name="From">On the copper at one side of the gap, in its middle.</param>
/// <param name="To">The same at the other side, which has the higher x or y.</param>
/// <param name="Rows">How far to the side of those each of its rows lies, in lines.</param>
internal sealed record MeshedPort(CopperLayer Layer, Crossing From, Crossing To, int[] Rows)
{
    /// <summary>No chip part's pads are wider. A longer cut would run along a track.</summary>
    private const double LongestCutMm = 5;

    public bool AlongX => From.Y == To.Y;

    public IEnumerable<Crossing> Ends => Rows.SelectMany(row => new[] { Aside(From, row), Aside(To, row) });

    public IEnumerable<Crossing> Inside => Rows.SelectMany(InsideRow);

    /// <returns>Null if this mesh has no line across the gap.</returns>
    public static MeshedPort? Of(Feed feed, Mesh mesh, MeshedLayer layer, int conductor)
    {
        var from = feed.From.Mm();
        var to = feed.To.Mm();
        var alongX = Math.Abs(to.x - from.x) >= Math.Abs(to.y - from.y);
        var middle = new PointD((from.x + to.x) / 2, (from.y + to.y) / 2);
        var centre = new Crossing(MeshAxis.Nearest(mesh.X, middle.x), MeshAxis.Nearest(mesh.Y, middle.y));
        var reachMm = from.DistanceTo(to) + 2 * mesh.CellMm;
        var line = Enumerable
            .Range(0, alongX ? mesh.X.Length : mesh.Y.Length)
            .Select(index => alongX ? centre with { X = index } : centre with { Y = index })
            .Where(crossing => layer.Mm(crossing).DistanceTo(middle) <= reachMm && layer.IsOnCopper(crossing))
            .ToList();
        double Miss(MeshedPort port) => middle.DistanceTo(layer.Mm(port.From)) + middle.DistanceTo(layer.Mm(port.To));
        var nearest = line.Zip(line.Skip(1), (one, next) => new MeshedPort(layer.Layer, one, next, [0]))
            .Where(port => port.IsClear(layer, conductor, row: 0))
            .MinBy(Miss);
        return nearest?.Widened(layer, conductor, feed.Width.Mm());
    }

    /// <summary>
    /// Each way to cut through a track within a cell of a place: the shortest first, and then the nearest.
    /// </summary>
    public static IEnumerable<MeshedPort> CutsNear(PointD place, Mesh mesh, MeshedLayer layer)
    {
        double Miss(Wire wire)
        {
            var (from, to) = (layer.Mm(wire.From), layer.Mm(wire.To));
            return place.DistanceTo(new PointD((from.x + to.x) / 2, (from.y + to.y) / 2));
        }
        MeshedPort Through(Wire wire)
        {
            var cut = new MeshedPort(layer.Layer, wire.From, wire.To, [0]);
            return cut.WidenedWhile(row => layer.JoinedTo(cut.Aside(wire.From, row)).Contains(cut.Aside(wire.To, row)));
        }
        double LengthMm(MeshedPort cut) =>
            layer.Mm(cut.Aside(cut.From, cut.Rows[0])).DistanceTo(layer.Mm(cut.Aside(cut.From, cut.Rows[^1])));
        var near = layer.Wires.Where(wire => Miss(wire) <= mesh.CellMm).OrderBy(Miss);
        return near.Select(Through).Where(cut => LengthMm(cut) <= LongestCutMm).OrderBy(LengthMm);
    }

    /// <summary>Whether it takes the place of the metal between two crossings that are next to each other.</summary>
    public bool Cuts(CopperLayer layer, Crossing one, Crossing other) =>
        layer == Layer
        && Rows.Any(row =>
            (Aside(From, row), Aside(To, row)) is var ends && (ends == (one, other) || ends == (other, one))
        );

    public Crossing Aside(Crossing crossing, int row) => AlongX ? crossing.Moved(0, row) : crossing.Moved(row, 0);

    private IEnumerable<Crossing> InsideRow(int row) =>
        Enumerable
            .Range(1, To.X - From.X + To.Y - From.Y - 1)
            .Select(step => Aside(AlongX ? From.Moved(step, 0) : From.Moved(0, step), row));

    private bool IsClear(MeshedLayer layer, int conductor, int row)
    {
        Crossing[] ends = [Aside(From, row), Aside(To, row)];
        return ends.All(end => layer.IsOnCopper(end) && layer.Conductor(end) == conductor)
            && !InsideRow(row).Any(layer.IsOnCopper)
            && !layer.JoinedTo(ends[0]).Contains(ends[1]);
    }

    private MeshedPort Widened(MeshedLayer layer, int conductor, double widthMm) =>
        WidenedWhile(row =>
            layer.Mm(From).DistanceTo(layer.Mm(Aside(From, row))) <= widthMm && IsClear(layer, conductor, row)
        );

    private MeshedPort WidenedWhile(Func<int, bool> fits)
    {
        IEnumerable<int> Side(int sign) => Enumerable.Range(1, byte.MaxValue).Select(row => sign * row).TakeWhile(fits);
        return this with { Rows = [.. Side(-1).Reverse(), 0, .. Side(1)] };
    }
}
