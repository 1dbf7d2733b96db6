namespace LoopBench.Compliance;

/// <summary>What a board may radiate over its model, at the carrier and each harmonic. Advice allows for it.</summary>
/// <param name="Note">What the figures rest on; null if there is nothing to say.</param>
internal sealed record Unmodelled(double[] Db, string? Note)
{
    private static readonly int[] Harmonics = [.. Enumerable.Range(1, Board.HighestHarmonic)];

    /// <summary>By what the board's file says of a pour, or by the error of its layout's mesh.</summary>
    public static Unmodelled Of(Circuit circuit)
    {
        var loop = circuit.Board.Loop;
        var most = Invariant($"{Pour.MostCarrierDb} dB to the carrier and {Pour.MostHarmonicDb} dB to a harmonic");
        if (loop.HasUnseenPour)
            return new Unmodelled(
                Array.ConvertAll(Harmonics, harmonic => Pour.MostDb(circuit, harmonic)),
                $"The margins allow for the pour, which may add {most}. To be rid of that, give the loop's 'layout', "
                    + "or a radiated run of the board with --measured."
            );
        var isUnsaid = circuit.Board.HasLoop && loop is { IsPlain: true, Pour: null };
        return new Unmodelled(
            loop.Solved?.MeshError?.FieldDb ?? new double[Harmonics.Length],
            isUnsaid
                ? $"The loop is taken to have no pour or cell near it. One may add {most}. Give its 'pour' "
                    + "or its 'layout'."
                : null
        );
    }

    /// <summary>By the most that a test house could read of a board, over what its model gives for it.</summary>
    /// <param name="built">
    /// The board as its own S11 showed it, so that a poor match is not taken for a quiet loop.
    /// </param>
    /// <param name="results">Those of a radiated run.</param>
    public static Unmodelled Measured(Circuit built, LimitSet limits, IReadOnlyList<Result> results)
    {
        var unmeasured = Of(built).Db;
        double? ExcessDb(int harmonic)
        {
            var own = results.Where(result => IsBounded(result, harmonic)).ToList();
            if (own.Count == 0)
                return null;
            var peakDbuv = own.Max(result => result.High!.Value - result.Calculation!.DutyDb);
            var siteDb = DesignLimits.SiteDb(built, limits, harmonic * built.CarrierHz);
            var overDb = Math.Max(peakDbuv - siteDb - built.HarmonicFieldDbuv(harmonic), 0);

            // Noise bounds a level, but does not show it.
            return own.Exists(result => result.Calculation!.Seen) ? overDb : Math.Min(overDb, unmeasured[harmonic - 1]);
        }
        var excesses = Array.ConvertAll(Harmonics, ExcessDb);
        if (Array.TrueForAll(excesses, excess => excess is null))
            return Of(built);
        double[] db = [.. excesses.Zip(unmeasured, (excess, allowed) => excess ?? allowed)];
        var missing = Harmonics.Where(harmonic => excesses[harmonic - 1] is null).ToList();
        return new Unmodelled(
            db,
            Sentences.Join(
                Invariant($"The margins allow for what was measured over the model: {db[0]:0.0} dB at the carrier, ")
                    + Invariant($"and up to {db[1..].Max():0.0} dB at a harmonic."),
                missing.Count > 0 ? $"That run does not bound harmonic {string.Join(", ", missing)}." : null
            )
        );
    }

    private static bool IsBounded(Result result, int harmonic) =>
        result is { Area: Area.Compliance, High: not null, Calculation: not null, Topic: not Topic.SupplyVariation }
        && result.Id.StartsWith($"{HarmonicsJudge.IdOf(harmonic)}.", StringComparison.Ordinal);
}
