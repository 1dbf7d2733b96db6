namespace LoopBench.Compliance;

/// <summary>What a test house reads of one emission over what this bench reads, in dB.</summary>
/// <param name="KnownDb">The correction.</param>
/// <param name="BelowDb">How far under the corrected figure it may read.</param>
/// <param name="AboveDb">How far over.</param>
/// <param name="OverFreeSpaceDb">
/// How far the corrected figure lies over the field in free space, as far as is known.
/// </param>
internal sealed record SiteDifference(double KnownDb, double BelowDb, double AboveDb, double OverFreeSpaceDb)
{
    /// <summary>One reflection as strong as the direct ray doubles the field.</summary>
    private const double MostRoomGainDb = 6;

    /// <summary>
    /// Over a floor, one polarisation peaks where the other has its null, so the higher of the two is at worst this
    /// much under free space. What walls add to that belongs in the uncertainty budget.
    /// </summary>
    private const double MostRoomLossDb = 1;

    public static SiteDifference None { get; } = new(0, 0, 0, 0);

    /// <summary>It comes from a test house's own reading.</summary>
    public bool Correlated { get; init; }

    /// <summary>A correlation holds only for what leaves by the loop, as its board's readings did.</summary>
    public static SiteDifference Of(Evidence evidence, EmissionSource source, double hertz, Corrections corrections)
    {
        var correlation = evidence.Site.Correlations.FirstOrDefault(one =>
            one.HoldsFor(hertz, corrections, evidence.Limits)
        );
        if (correlation is null || source is not (EmissionSource.Fundamental or EmissionSource.Harmonic))
            return ByKind(evidence, source, hertz);
        var floorDb = evidence.Limits.OverMetalFloor ? FloorGainOf(evidence, source, hertz).MostDb : 0;
        var belowDb = Correlation.RepeatsWithinDb + correlation.Unturned.Db;
        return new(correlation.Difference.Db, belowDb, Correlation.RepeatsWithinDb, floorDb) { Correlated = true };
    }

    public static SiteDifference ByKind(Evidence evidence, EmissionSource source, double hertz)
    {
        if (hertz < Corrections.FarFieldFromHz)
            return None;
        var (leastDb, mostDb) = FloorGainOf(evidence, source, hertz);
        var keepsFloor = evidence.Limits.OverMetalFloor;

        // The model turns a conducted reading into a field in free space.
        var kind = evidence.Site.Mode == Coupling.Conducted ? SiteKind.FreeSpace : evidence.Site.Kind;
        return (kind, keepsFloor) switch
        {
            (SiteKind.TestSite, true) => None with { OverFreeSpaceDb = mostDb },
            (SiteKind.TestSite, false) => new(-leastDb, mostDb - leastDb, 0, 0),
            (SiteKind.FreeSpace, true) => new(mostDb, mostDb - leastDb, 0, mostDb),
            (SiteKind.FreeSpace, false) => None,
            (_, true) => new(0, MostRoomGainDb - leastDb, mostDb + MostRoomLossDb, 0),
            (_, false) => new(0, MostRoomGainDb, MostRoomLossDb, 0),
        };
    }

    /// <summary>
    /// What comes from the PA leaves by the loop, whose pattern is known. Anything else may have any.
    /// </summary>
    private static (double LeastDb, double MostDb) FloorGainOf(Evidence evidence, EmissionSource source, double hertz)
    {
        if (!TestSite.HasMetalFloorAt(hertz))
            return (0, 0);
        var isFromPa = source is EmissionSource.Fundamental or EmissionSource.Harmonic or EmissionSource.CarrierSkirt;
        if (!isFromPa || !evidence.Board.HasPattern)
            return (TestSite.LeastFloorGainDb, TestSite.MostFloorGainDb);
        var nominalHz = evidence.Board.Carrier.Hertz;
        var gainDb = TestSite.FloorGainDb(
            evidence.Board.Loop,
            Math.Min(Math.Round(hertz / nominalHz) * nominalHz, TestSite.FloorToHz)
        );
        return (gainDb, gainDb);
    }
}
