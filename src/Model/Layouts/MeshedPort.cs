namespace LoopBench.Model;

/// <summary>The cells of the mesh that the feed's source fills.</summary>
/// <param name="From">On the copper at one side of the gap, in the feed's middle.</param>
/// <param name="To">The same at the other side, which has the higher x or y.</param>
/// <param name="Rows">How far to the side of those each of its rows lies, in lines.</param>
internal sealed record MeshedPort(Crossing From, Crossing To, int[] Rows)
{
    public bool AlongX => From.Y == To.Y;

    public IEnumerable<Crossing> Ends => Rows.SelectMany(row => new[] { Aside(From, row), Aside(To, row) });

    public IEnumerable<Crossing> Inside => Rows.SelectMany(InsideRow);

    /// <returns>Null if this mesh has no line across the gap.</returns>
    public static MeshedPort? Of(Feed feed, Mesh mesh, MeshedLayer layer, int conductor)
    {
        var from = feed.From.Mm();
        var to = feed.To.Mm();
        var alongX = Math.Abs(to.x - from.x) >= Math.Abs(to.y - from.y);
        var middle = new Clipper2Lib.PointD((from.x + to.x) / 2, (from.y + to.y) / 2);
        var centre = new Crossing(MeshAxis.Nearest(mesh.X, middle.x), MeshAxis.Nearest(mesh.Y, middle.y));
        var reachMm = from.DistanceTo(to) + 2 * mesh.CellMm;
        var line = Enumerable
            .Range(0, alongX ? mesh.X.Length : mesh.Y.Length)
            .Select(index => alongX ? centre with { X = index } : centre with { Y = index })
            .Where(crossing => layer.Mm(crossing).DistanceTo(middle) <= reachMm && layer.IsOnCopper(crossing))
            .ToList();
        double Miss(MeshedPort port) => middle.DistanceTo(layer.Mm(port.From)) + middle.DistanceTo(layer.Mm(port.To));
        var nearest = line.Zip(line.Skip(1), (one, next) => new MeshedPort(one, next, [0]))
            .Where(port => port.IsClear(layer, conductor, row: 0))
            .MinBy(Miss);
        return nearest?.Widened(layer, conductor, feed.Width.Mm());
    }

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

    private MeshedPort Widened(MeshedLayer layer, int conductor, double widthMm)
    {
        bool Fits(int row) =>
            layer.Mm(From).DistanceTo(layer.Mm(Aside(From, row))) <= widthMm && IsClear(layer, conductor, row);
        IEnumerable<int> Side(int sign) => Enumerable.Range(1, byte.MaxValue).Select(row => sign * row).TakeWhile(Fits);
        return this with { Rows = [.. Side(-1).Reverse(), 0, .. Side(1)] };
    }
}
