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

    /// <summary>
    /// For the carrier and each harmonic. A loop and parts that are off their values are no part of it.
    /// </summary>
    public static PredictedRange[] Of(Circuit circuit)
    {
        var random = new Random(1);
        var physical = circuit.Using(LoopModel.FullWave);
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
            var substrateDb =
                harmonic > 1 && circuit.Board.HasLoop ? SubstrateDb * (harmonic - 1) / (Board.HighestHarmonic - 1) : 0;
            return new PredictedRange(
                Math.Min(Series.Quantile(levels, Tail), predicted) - ChipDb,
                Math.Max(Series.Quantile(levels, 1 - Tail), predicted) + ChipDb + substrateDb
            );
        }
        return [.. Enumerable.Range(1, Board.HighestHarmonic).Select(At)];
    }

    private static double ExtraOhms(Circuit circuit, Random random)
    {
        var isKnown = circuit.Board.Loop.TotalResistance is not null || circuit.Board.Load is not null;
        return isKnown ? 0 : circuit.TotalOhms * (Math.Pow(MostLossOverTheory, random.NextDouble()) - 1);
    }
}
