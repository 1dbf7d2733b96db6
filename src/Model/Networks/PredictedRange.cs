namespace LoopBench.Model;

/// <summary>Where a sound board's field may lie, given what its file does not settle.</summary>
internal sealed record PredictedRange(double LowDbuv, double HighDbuv)
{
    private const int Boards = 80;
    private const double Tail = 0.025;

    /// <summary>How far one chip's power may lie from another's.</summary>
    private const double ChipDb = 2;

    /// <summary>A loop whose loss is not given has up to this many times theory's, as the article's did.</summary>
    private const double MostLossOverTheory = 5;

    /// <summary>What FR-4 under the loop adds to its worst harmonic, by openEMS.</summary>
    private const double SubstrateDb = 9;

    // How closely a solved layout follows the reference cases.
    private const double SolvedCarrierDb = 0.5;
    private const double SolvedHarmonicDb = 2;

    /// <summary>
    /// For the carrier and each harmonic. A loop and parts that are off their values are no part of it.
    /// </summary>
    public static PredictedRange[] Of(Circuit circuit)
    {
        var random = new Random(1);
        var physical = circuit.Physical;
        var unknowns = BoardUnknowns.Of(circuit);

        // A board's carrier follows its file's own theory of the loop, which its parts were chosen for.
        double[] FieldsOfOne()
        {
            double[] values = [.. unknowns.Select(unknown => unknown.ValueAt(unknown.Spread * random.Normal()))];
            var loss = Deviation.None with { LoopOhms = ExtraOhms(circuit, random) };
            var atCarrier = new Circuit(BoardUnknowns.WithParasitics(circuit, unknowns, values));
            var beyond = atCarrier.Using(physical.Board.Loop.Model);
            return
            [
                .. Enumerable
                    .Range(1, Board.HighestHarmonic)
                    .Select(n => (n == 1 ? atCarrier : beyond).HarmonicFieldDbuv(n, loss)),
            ];
        }
        var fields = Enumerable.Range(0, Boards).Select(_ => FieldsOfOne()).ToList();
        PredictedRange At(int harmonic)
        {
            double[] levels = [.. fields.Select(field => field[harmonic - 1])];
            var predicted = circuit.HarmonicFieldDbuv(harmonic);
            var lowDbuv = Math.Min(Series.Quantile(levels, Tail), predicted) - ChipDb;
            var highDbuv = Math.Max(Series.Quantile(levels, 1 - Tail), predicted) + ChipDb;
            var (underDb, overDb) = OfSurroundings(circuit, harmonic);
            if (circuit.Board.Loop.HasUnseenPour)
                highDbuv = Math.Max(highDbuv, predicted + ChipDb + Pour.MostDb(circuit, harmonic) - overDb);
            return new PredictedRange(lowDbuv - underDb, highDbuv + overDb);
        }
        return [.. Enumerable.Range(1, Board.HighestHarmonic).Select(At)];
    }

    /// <summary>How far the copper and the substrate may move a level, beyond what the loop's model holds.</summary>
    private static (double UnderDb, double OverDb) OfSurroundings(Circuit circuit, int harmonic)
    {
        var loop = circuit.Board.Loop;
        if (!circuit.Board.HasLoop)
            return (0, 0);
        if (loop.IsPlain)
            return (
                loop.HasUnseenPour ? -Pour.LeastCarrierDb : 0,
                SubstrateDb * (harmonic - 1) / (Board.HighestHarmonic - 1)
            );
        var meshDb = loop.Result.MeshError?.FieldDb[harmonic - 1] ?? 0;
        var eitherWayDb = meshDb + (harmonic == 1 ? SolvedCarrierDb : SolvedHarmonicDb);
        return (eitherWayDb, eitherWayDb);
    }

    private static double ExtraOhms(Circuit circuit, Random random)
    {
        var isKnown = circuit.Board.Loop.TotalResistance is not null || circuit.Board.Load is not null;
        return isKnown ? 0 : circuit.TotalOhms * (Math.Pow(MostLossOverTheory, random.NextDouble()) - 1);
    }
}
