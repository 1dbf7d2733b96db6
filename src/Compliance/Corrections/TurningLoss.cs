namespace LoopBench.Compliance;

/// <summary>The most by which fixed positions can read under a board that is turned in each.</summary>
internal static class TurningLoss
{
    /// <summary>
    /// For any source that is small against the wavelength. At worst it lies askew to all three axes: one fixed reading
    /// has a third of its power, and the best turned one two thirds.
    /// </summary>
    public const double SmallSourceDb = 3;

    /// <summary>The most that NEC-2 gives for the loop's own lobes, at up to 4.3 GHz.</summary>
    public const double LargeSourceDb = 7.2;

    public static double MostDb(Evidence evidence, int? harmonic, double hertz)
    {
        var mayHaveFloor = evidence.Site.Kind != SiteKind.FreeSpace && TestSite.HasMetalFloorAt(hertz);
        if (harmonic is null || !evidence.Board.HasPattern)
        {
            // A floor favours one polarisation, which may be the one that lies in a null.
            var onlyFloor = mayHaveFloor && evidence.Site.Kind == SiteKind.TestSite;
            var floorDb = onlyFloor ? TestSite.MostFloorGainDb - TestSite.LeastFloorGainDb : 0;
            return hertz > TestSite.FloorToHz ? LargeSourceDb : SmallSourceDb + floorDb;
        }
        double Shortfall(bool overFloor) =>
            TurntableScan
                .Of(evidence.Board.Loop, harmonic.Value * evidence.Board.Carrier.Hertz, overFloor)
                .MostShortfallDb;
        return Shortfall(mayHaveFloor && evidence.Site.Kind == SiteKind.TestSite);
    }
}
