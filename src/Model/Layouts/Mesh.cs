using Clipper2Lib;

namespace LoopBench.Model;

/// <summary>A box, a plane or a line that is square to the axes, in millimetres.</summary>
internal sealed record Box(Direction Least, Direction Most);

/// <summary>
/// The lines that divide the space round a layout into cells, in millimetres. The top layer is at z = 0.
/// </summary>
internal sealed class Mesh
{
    /// <summary>The absorbing boundary lies this many of the carrier's wavelengths from the board.</summary>
    private const double AirWavelengths = 1 / 16.0;
    private const double CellsInAWavelength = 18;

    /// <summary>Copper this close to the loop shares its field, and is meshed as finely.</summary>
    private const double NearLoopMm = 2;

    /// <summary>An edge as long as this bounds a pour, and is placed well wherever it lies.</summary>
    private const double LongEdgeMm = 12;

    /// <summary>Elsewhere on the board, cells are up to this many times those at the loop.</summary>
    private const double BoardCells = 4;

    /// <summary>The lines of the copper's edges could miss the pads of a feed that is narrower than this.</summary>
    private const double NarrowFeedCells = 1.5;

    private const double SquareWithinMm = 0.01;
    private const double UsualThicknessMm = 1.6;

    private readonly Layout _layout;

    public Mesh(Layout layout, LoopPath path, double cellMm, double carrierHz, double highestHz)
    {
        _layout = layout;
        CellMm = cellMm;
        var airMm = AirWavelengths * 1e3 * Physics.SpeedOfLight / carrierHz;
        var largestMm = 1e3 * Physics.SpeedOfLight / highestHz / CellsInAWavelength;
        var onBoardMm = Math.Min(BoardCells * cellMm, largestMm / Math.Sqrt(layout.Substrate?.Permittivity ?? 1));
        var bounds = Outlines.BoundsOf(layout);
        var across = new MeshAxis(cellMm);
        var up = new MeshAxis(cellMm);
        across.Refine(bounds.left, bounds.right, onBoardMm);
        up.Refine(bounds.top, bounds.bottom, onBoardMm);
        AddCopper(across, up, path);
        X = across.Lines(bounds.left - airMm, bounds.right + airMm, largestMm);
        Y = up.Lines(bounds.top - airMm, bounds.bottom + airMm, largestMm);
        double[] faces = [0, ZOf(CopperLayer.Bottom), .. CellFaces];
        Z = Through(onBoardMm).Lines(faces.Min() - airMm, faces.Max() + airMm, largestMm);
        Board = new Box(new(bounds.left, bounds.top, faces.Min()), new(bounds.right, bounds.bottom, faces.Max()));
    }

    public double CellMm { get; }

    public double[] X { get; }

    public double[] Y { get; }

    public double[] Z { get; }

    public Box Board { get; }

    public long Cells => (long)X.Length * Y.Length * Z.Length;

    /// <summary>Just under the Courant limit, for the smallest cell.</summary>
    public double StepSeconds
    {
        get
        {
            const double OfTheLimit = 0.98;
            static double LeastMetres(double[] lines) =>
                lines.Zip(lines.Skip(1), (one, next) => next - one).Min() / 1e3;
            var sum = new[] { X, Y, Z }.Sum(lines => Math.Pow(LeastMetres(lines), -2));
            return OfTheLimit / (Physics.SpeedOfLight * Math.Sqrt(sum));
        }
    }

    /// <summary>
    /// The coin cell's near face and its far one. An insulated cell stands one mesh cell off the copper.
    /// </summary>
    public double[] CellFaces
    {
        get
        {
            if (_layout.Cell is not { } cell)
                return [];
            var outwards = cell.Layer == CopperLayer.Top ? 1 : -1;
            var near = ZOf(cell.Layer) + outwards * (cell.Contact is null ? 0 : CellMm);
            return [near, near + outwards * cell.Thickness.Mm()];
        }
    }

    public double ZOf(CopperLayer layer) =>
        layer == CopperLayer.Top
            ? 0
            : -Math.Round(_layout.Substrate?.Thickness.Mm() ?? UsualThicknessMm, Outlines.Places);

    /// <summary>A box between the board and the boundary, on the mesh's lines.</summary>
    public Box Enclosure()
    {
        const double OfTheWayOut = 0.4;
        double Line(double[] lines, double edge, double boundary) =>
            lines[MeshAxis.Nearest(lines, double.Lerp(edge, boundary, OfTheWayOut))];
        return new Box(
            new(Line(X, Board.Least.X, X[0]), Line(Y, Board.Least.Y, Y[0]), Line(Z, Board.Least.Z, Z[0])),
            new(Line(X, Board.Most.X, X[^1]), Line(Y, Board.Most.Y, Y[^1]), Line(Z, Board.Most.Z, Z[^1]))
        );
    }

    private MeshAxis Through(double onBoardMm)
    {
        var axis = new MeshAxis(CellMm);
        foreach (var layer in CopperImage.Layers)
        {
            axis.Face(ZOf(layer));
            var hasCopper = _layout.Copper.Any(copper => copper.Layer == layer) || _layout.Cell?.Layer == layer;
            axis.Refine(ZOf(layer) - CellMm / 2, ZOf(layer) + CellMm / 2, hasCopper ? CellMm : onBoardMm);
        }
        foreach (var face in CellFaces)
        {
            axis.Line(face);
            axis.Refine(face, face, onBoardMm);
        }
        return axis;
    }

    /// <summary>
    /// Edges that are square to the axes get their own lines. A slanted one becomes a fine staircase.
    /// </summary>
    private void AddCopper(MeshAxis across, MeshAxis up, LoopPath path)
    {
        var edges = new List<(MeshAxis Axis, double Mm, int Inwards, double Weight)>();
        var outlines = CopperImage.Layers.SelectMany(layer => Outlines.Of(_layout, layer));
        foreach (var (from, to) in outlines.SelectMany(Outlines.Sides))
        {
            var lengthMm = from.DistanceTo(to);
            var isNear = path.IsWithin(path.TraceMm + NearLoopMm, from, to);
            var weight = isNear ? lengthMm : lengthMm / LongEdgeMm;

            // Copper lies to the left of each side.
            if (Math.Abs(to.x - from.x) < SquareWithinMm && lengthMm > CellMm)
                edges.Add((across, from.x, -Math.Sign(to.y - from.y), weight));
            else if (Math.Abs(to.y - from.y) < SquareWithinMm && lengthMm > CellMm)
                edges.Add((up, from.y, Math.Sign(to.x - from.x), weight));
            else if (path.IsWithin(path.TraceMm, from, to))
                Refine(across, up, from, to);
        }
        var feed = _layout.Feed;
        Refine(across, up, feed.From.Mm(), feed.To.Mm());
        if (feed.Width.Mm() < NarrowFeedCells * CellMm)
            AddLinesThrough(across, up, feed);
        if (_layout.DrivenAt?.Mm() is { } drivenAt)
            Refine(across, up, drivenAt, drivenAt);
        var joined = edges
            .GroupBy(edge => (edge.Axis, Mm: Math.Round(edge.Mm, 2), edge.Inwards))
            .Select(group => (Edge: group.First(), Weight: group.Sum(edge => edge.Weight)));
        foreach (var (edge, _) in joined.Where(one => one.Weight >= 1).OrderByDescending(one => one.Weight))
            edge.Axis.Edge(edge.Mm, edge.Inwards);
        foreach (var (from, to) in _layout.Substrate?.Outline.Mm().Sides() ?? [])
        {
            if (Math.Abs(to.x - from.x) < SquareWithinMm && from.DistanceTo(to) > LongEdgeMm)
                across.Line(from.x);
            else if (Math.Abs(to.y - from.y) < SquareWithinMm && from.DistanceTo(to) > LongEdgeMm)
                up.Line(from.y);
        }
    }

    /// <summary>They cross just inside the copper at each side of the gap.</summary>
    private void AddLinesThrough(MeshAxis across, MeshAxis up, Feed feed)
    {
        var (from, to) = (feed.From.Mm(), feed.To.Mm());
        var inside = CellMm / 3 / from.DistanceTo(to);
        foreach (var along in new[] { -inside, 1 + inside })
        {
            across.Line(double.Lerp(from.x, to.x, along));
            up.Line(double.Lerp(from.y, to.y, along));
        }
    }

    private void Refine(MeshAxis across, MeshAxis up, PointD from, PointD to)
    {
        across.Refine(from.x, to.x, CellMm);
        up.Refine(from.y, to.y, CellMm);
    }
}
