namespace LoopBench.Compliance;

/// <summary>
/// Keeps a correction that the instrument has made from being made again. A file does not say what its offset stands
/// for, so wherever that is in doubt the higher level is taken, and the lower one bounds a failure.
/// </summary>
/// <param name="DoubtDb">How much lower the level could be.</param>
internal readonly record struct InstrumentCorrection(Corrections ToMake, double DoubtDb)
{
    /// <summary>An offset this near a correction is that correction.</summary>
    private const double SameWithinDb = 0.5;

    /// <param name="isCableFlat">The cable's loss is one figure, as an offset is.</param>
    public static InstrumentCorrection Of(SavedSettings? saved, Corrections given, bool isCableFlat)
    {
        if (saved?.Transducer is not null)
        {
            var gainDb = Math.Max(given.GainDb, 0);
            return new(given with { GainDb = given.GainDb - gainDb }, gainDb + given.CableDb);
        }
        var offsetDb = saved?.Offset.Db ?? 0;
        if (offsetDb == 0)
            return new(given, 0);

        // The offset may be the gain alone, the cable alone, or what the two come to.
        if (isCableFlat && IsSame(offsetDb, given.CableDb - given.GainDb))
            return new(given with { CableDb = 0, GainDb = 0 }, 0);
        if (offsetDb < 0)
        {
            var repeatedDb = Math.Clamp(given.GainDb, 0, -offsetDb);
            return new(
                given with
                {
                    GainDb = given.GainDb - repeatedDb,
                },
                IsSame(offsetDb, -given.GainDb) ? 0 : repeatedDb
            );
        }
        if (isCableFlat && IsSame(offsetDb, given.CableDb))
            return new(given with { CableDb = 0 }, 0);
        return new(given, Math.Min(offsetDb, Math.Max(given.CableDb + given.AntennaDb, 0)));
    }

    private static bool IsSame(double oneDb, double otherDb) => Math.Abs(oneDb - otherDb) <= SameWithinDb;
}
