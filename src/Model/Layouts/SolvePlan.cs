namespace LoopBench.Model;

/// <summary>A layout that has been checked, on the two meshes that are to be solved.</summary>
internal sealed class SolvePlan
{
    public const long MostCells = 10_000_000;

    /// <summary>The fields are kept at these multiples of the carrier, and the port's signal at all between.</summary>
    public static readonly double[] FieldMultiples = [0.7, 1, 1.4, .. Series.Linear(2, 10.5, count: 18)];

    private const double LowestCarrierHz = 250e6;
    private const double HighestCarrierHz = 1e9;

    private const double CellsAcrossATrace = 3;
    private const double FinestUsualMm = 0.25;
    private const double CoarsestUsualMm = 0.4;
    private const double CoarseOverFine = 1.5;

    // What is worth a warning.
    private const double MostApartShare = 0.02;
    private const double MostFloatingMm2 = 100;

    /// <summary>What openEMS 0.0.35 takes while it builds its operator, with the fields that are kept.</summary>
    private const long BytesInACell = 400;

    /// <param name="cellMm">Of the fine mesh at the loop's edges; null to follow the width of its trace.</param>
    /// <exception cref="InputException">The geometry is wrong, or too large.</exception>
    public SolvePlan(Layout layout, Frequency carrier, double? cellMm, long memoryBytes)
    {
        if (carrier.Hertz is < LowestCarrierHz or > HighestCarrierHz)
            throw new InputException(
                $"A layout can be solved for a carrier from {Engineering.Range(LowestCarrierHz, HighestCarrierHz)}. "
                    + "For another, give the loop's size or its 'impedance' and 'gain'."
            );
        InputException.ThrowIfAny(LayoutCheck.Problems(layout));
        CarrierHz = carrier.Hertz;
        var image = new CopperImage(layout);
        Path = LoopPath.Of(layout, image);
        Layout = layout;
        TurnRadians = Turned.RadiansFor(layout.Feed);
        var path = Path;
        if (TurnRadians != 0)
        {
            layout = Turned.By(layout, TurnRadians);
            image = new CopperImage(layout);
            path = LoopPath.Of(layout, image);
        }
        var usualMm = Math.Round(Math.Clamp(Path.TraceMm / CellsAcrossATrace, FinestUsualMm, CoarsestUsualMm), 2);
        Mesh MeshOf(double mm) => new(layout, path, mm, CarrierHz, FieldsHz[^1]);
        var fine = MeshOf(cellMm ?? usualMm);
        RequireRoom(fine, memoryBytes);
        Fine = new MeshedLayout(layout, image, path, fine);
        Coarse = new MeshedLayout(layout, image, path, MeshOf(Math.Round(CoarseOverFine * fine.CellMm, 3)));
    }

    /// <summary>As it was given.</summary>
    public Layout Layout { get; }

    /// <summary>How far the meshes' layout is turned from that.</summary>
    public double TurnRadians { get; }

    public double CarrierHz { get; }

    public double[] FieldsHz => Array.ConvertAll(FieldMultiples, multiple => multiple * CarrierHz);

    public LoopPath Path { get; }

    public MeshedLayout Coarse { get; }

    public MeshedLayout Fine { get; }

    /// <summary>Those that are known before it is solved.</summary>
    public IEnumerable<string> Caveats()
    {
        if (Fine.ApartShare > MostApartShare)
            yield return Invariant($"The mesh cut off {Fine.ApartShare:0 %} of the copper that is joined to the loop. ")
                + "Solve it with a finer --mesh.";
        if (Layout.Cell is { Contact: { } contact } && Fine.Contact.Length == 0)
            yield return $"The cell's contact at {contact} has no copper under it, so the cell is solved as floating.";
        if (Fine.FloatingMm2 > MostFloatingMm2)
            yield return Invariant($"{Fine.FloatingMm2:0} mm² of copper or of the cell is not joined to the loop, and ")
                + "is solved as floating. If a capacitor or a pressed button ties the two, draw a track in its "
                + "place: that can add 7 dB to the carrier.";
    }

    private static void RequireRoom(Mesh mesh, long memoryBytes)
    {
        var mostCells = Math.Min(MostCells, memoryBytes / BytesInACell);
        if (mesh.Cells > mostCells)
            throw new InputException(
                Invariant($"A mesh of {mesh.CellMm:0.###} mm has {mesh.Cells / 1e6:0.0} million cells, which need ")
                    + Invariant($"{mesh.Cells * BytesInACell / 1e9:0.0} GB of memory. The limit here is ")
                    + Invariant($"{mostCells / 1e6:0.0} million. Give a coarser --mesh, or less of the board.")
            );
    }
}
