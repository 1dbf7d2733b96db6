namespace LoopBench.Model;

/// <summary>Makes what is stored from the runs on two meshes.</summary>
internal static class SolveResult
{
    private const int Digits = 6;

    // What is worth a warning.
    private const double MostReactanceError = 0.05;
    private const double MostFieldErrorDb = 2;
    private const double MostImbalanceDb = 1.5;

    private const double MostCurrentRatio = 1.25;

    /// <summary>Closer round the carrier, where a sweep is fitted.</summary>
    private static readonly double[] RowMultiples =
    [
        .. Series.Linear(0.7, 1.975, count: 52),
        .. Series.Linear(2, 10.5, count: 171),
    ];

    public static SolvedLoop Of(SolvePlan plan, MeshRuns coarseRuns, MeshRuns fineRuns, string origin, string geometry)
    {
        var fine = new SolverFigures(fineRuns, plan.CarrierHz);
        var coarse = new SolverFigures(coarseRuns, plan.CarrierHz);
        var harmonicsHz = Array.ConvertAll(Series.Linear(1, Board.HighestHarmonic, Board.HighestHarmonic), n =>
            n * plan.CarrierHz
        );
        var error = new MeshError(
            plan.Coarse.Mesh.CellMm,
            plan.Fine.Mesh.CellMm,
            Rounded(Math.Abs(coarse.At(plan.CarrierHz).Reactance / fine.At(plan.CarrierHz).Reactance - 1)),
            Array.ConvertAll(harmonicsHz, hertz => Math.Round(Math.Abs(fine.FieldDb(hertz) - coarse.FieldDb(hertz)), 2))
        );
        var hertz = Array.ConvertAll(RowMultiples, multiple => Math.Round(multiple * plan.CarrierHz, 2));
        var rows = Array.ConvertAll(hertz, fine.At);
        if (!rows.All(row => row.Radiation > 0 && double.IsFinite(row.Resistance + row.Reactance + row.DirectivityDbi)))
            throw new InputException("The solver's fields grew without bound. Give another --mesh.");
        return new SolvedLoop
        {
            Origin = origin,
            Geometry = geometry,
            CarrierHz = plan.CarrierHz,
            MeshError = error,
            Nearest = plan.Path.Nearest,
            Caveats = [.. Caveats(plan, fineRuns, error, harmonicsHz.Max(fine.ImbalanceDb)), .. OfDrive(plan, fine)],
            FrequenciesHz = hertz,
            RadiationOhm = Array.ConvertAll(rows, row => Rounded(row.Radiation)),
            LossOhm = Array.ConvertAll(rows, row => Rounded(row.Loss)),
            ReactanceOhm = Array.ConvertAll(rows, row => Rounded(row.Reactance)),
            DirectivityDbi = Array.ConvertAll(rows, row => Math.Round(row.DirectivityDbi, 2)),
            Patterns = [.. fine.Patterns.Where((_, point) => harmonicsHz.Contains(plan.FieldsHz[point]))],
            Drive = fine.DrivePoints.ConvertAll(Rounded),
        };
    }

    private static IEnumerable<string> Caveats(SolvePlan plan, MeshRuns runs, MeshError error, double imbalanceDb)
    {
        const string Finer = "Solve it with a finer --mesh.";
        if (error.Reactance > MostReactanceError || error.FieldDb.Max() > MostFieldErrorDb)
            yield return Invariant($"The layout's two meshes differ by {error.Reactance:0.0 %} in reactance and by up ")
                + Invariant($"to {error.FieldDb.Max():0.0} dB in field. {Finer}");
        foreach (var caveat in plan.Caveats())
            yield return caveat;
        if (Ringing.Of(runs, plan.CarrierHz).Caveat is { } ringing)
            yield return ringing;
        if (imbalanceDb > MostImbalanceDb)
            yield return Invariant($"The layout's far field and its port differ by {imbalanceDb:0.0} dB in power. ")
                + Finer;
    }

    private static IEnumerable<string> OfDrive(SolvePlan plan, SolverFigures fine)
    {
        if (fine.DrivePoints.Find(point => point.Hertz == plan.CarrierHz) is not { } atCarrier)
            yield break;
        var ratio = Math.Sqrt(atCarrier.CurrentRatioSquared(fine.At(plan.CarrierHz).Impedance));
        if (Math.Max(ratio, 1 / ratio) > MostCurrentRatio)
            yield return Invariant($"The loop's current is {ratio:0.0} times as large at the network as at the feed, ")
                + "so a designed match is only a start. Tune a built board.";
    }

    private static DrivePoint Rounded(DrivePoint point) =>
        new(point.Hertz, [.. point.Share.Select(Rounded)], [.. point.Y12Squared.Select(Rounded)], Rounded(point.B22));

    private static double Rounded(double value) =>
        double.Parse(
            value.ToString(Invariant($"G{Digits}"), CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture
        );
}
