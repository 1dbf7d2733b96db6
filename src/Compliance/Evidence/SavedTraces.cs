namespace LoopBench.Compliance;

/// <summary>
/// Takes from saved traces the readings that a live run would have made, so that one judgement serves both.
/// </summary>
internal static class SavedTraces
{
    /// <summary>A crystal is within 100 ppm of its nominal frequency.</summary>
    private const double CrystalTolerance = 1e-4;

    /// <summary>
    /// A reading keeps this many windows or RBWs on each side, to show the floor beside the emission.
    /// </summary>
    private const double KeptWindows = 4;
    private const double KeptRbws = 8;

    /// <summary>
    /// A trace with unsuitable settings that reads this much over the sound ones puts them in doubt too.
    /// </summary>
    private const double ClearlyHigherDb = 3;

    /// <summary>An edge written in MHz and the same edge computed in Hz can differ in the last bit.</summary>
    private const double EdgeSlack = 1e-9;

    /// <summary>The same scan, knowing how long the board may have been silent while it swept.</summary>
    public static Scan WithGap(Scan scan, Duration longestGap) =>
        scan.Trace.Saved is { } saved
            ? scan with
            {
                Trace = scan.Trace with { Saved = saved with { LongestGap = longestGap } },
            }
            : scan;

    public static IEnumerable<Measurement> Readings(IReadOnlyList<Scan> scans, Board board, LimitSet limits)
    {
        var (search, uncertaintyHz) = FindCarrier(scans, board);
        var line = new LimitLine(limits, (search.Carrier ?? board.Carrier).Hertz);
        var readings = Enumerable
            .Range(1, Board.HighestHarmonic)
            .SelectMany(harmonic => OfHarmonic(scans, line, harmonic, harmonic * uncertaintyHz));
        return [search, .. readings];
    }

    private static IEnumerable<Measurement> OfHarmonic(
        IReadOnlyList<Scan> scans,
        LimitLine line,
        int harmonic,
        double uncertaintyHz
    )
    {
        var targetHz = harmonic * line.CarrierHz;
        var target = new Frequency(targetHz);
        var covering = scans.Where(scan => Covers(scan.Trace, targetHz)).ToList();
        if (covering.Count == 0)
        {
            yield return new OutOfReach(harmonic, target, target, Doubts.OutsideTraces(targetHz));
            yield break;
        }

        // The search for spurs leaves out the carrier's channel, so the fundamental answers for all of it.
        var channelReachHz = harmonic == 1 ? line.ChannelHz / 2 : 0;
        bool ShowsChannel(Scan scan) =>
            scan.Trace.PeakWithin(targetHz - channelReachHz, targetHz + channelReachHz) is not null;

        // However coarse the trace, the window stays well clear of the neighbouring harmonics.
        var widestHz = line.CarrierHz / 4;
        var rule = line.Limits.ResolutionAt(targetHz);
        bool Suits(Scan scan) =>
            !EmissionDoubts.OfSettings(scan.Trace, scan.Trace.Nearest(targetHz), line.Limits).Any();
        var sound = covering.FindAll(Suits);
        foreach (var scan in scans.Where(scan => covering.Contains(scan) || ShowsChannel(scan)))
        {
            var neededHz = Math.Max(uncertaintyHz, scan.Trace.ResolutionNear(targetHz));
            var windowHz = Math.Clamp(neededHz, Math.Min(channelReachHz, widestHz), widestHz);
            var kept = scan.Trace.Around(targetHz, Math.Max(KeptWindows * windowHz, KeptRbws * rule.Rbw.Hertz));
            var reading = new Reading(harmonic, target, new(windowHz), kept, scan.Conditions);

            if ((sound.Count == 0 || Suits(scan) ? reading : BesideSound(reading, sound)) is { } counted)
                yield return counted;
        }
    }

    /// <summary>
    /// A narrow-band close-up or an average casts no doubt on a trace made to the rule, and counts only if it reads
    /// higher. Null if it does not.
    /// </summary>
    private static Reading? BesideSound(Reading reading, List<Scan> sound)
    {
        var trace = reading.Trace;
        var highest = sound
            .Where(other => other.Trace.Unit == trace.Unit && other.Conditions.Antenna == reading.Conditions.Antenna)
            .Where(other => Corrected(other.Trace) == Corrected(trace))
            .Max(other => (double?)other.Trace.Levels[other.Trace.Nearest(reading.Target.Hertz)]);
        if (reading.Level <= highest)
            return null;
        if (!(reading.Level < highest + ClearlyHigherDb) || trace.Saved?.Untrusted is not null)
            return reading;
        return reading with { Trace = trace with { Saved = (trace.Saved ?? new()) with { IsVouchedFor = true } } };
    }

    private static (Decibels Offset, string? Transducer) Corrected(Spectrum trace) =>
        (trace.Saved?.Offset ?? default, trace.Saved?.Transducer);

    private static bool Covers(Spectrum trace, double hertz) =>
        Coverage
            .Of(trace)
            .Any(range => hertz >= range.FromHz * (1 - EdgeSlack) && hertz <= range.ToHz * (1 + EdgeSlack));

    private static (CarrierSearch Search, double UncertaintyHz) FindCarrier(IReadOnlyList<Scan> scans, Board board)
    {
        var nominalHz = board.Carrier.Hertz;
        var reachHz = CarrierFinder.SearchShare * nominalHz;
        var crystalHz = CrystalTolerance * nominalHz;
        var finestFirst = scans
            .Select(scan => scan.Trace)
            .OrderBy(trace => trace.Saved?.Untrusted is not null)
            .ThenBy(trace => trace.ResolutionNear(nominalHz));
        foreach (var trace in finestFirst)
        {
            var resolutionHz = trace.ResolutionNear(nominalHz);
            var near = trace.Around(nominalHz, KeptWindows * reachHz);
            if (CarrierFinder.In(near, null, nominalHz, Math.Max(reachHz, resolutionHz / 2)) is not { } peak)
                continue;

            // A crystal is far more exact than a coarse trace, so the trace overrules it only when they truly differ.
            var foundHz = near.FrequenciesHz[peak];
            var offsetHz = Math.Abs(foundHz - nominalHz);
            return offsetHz <= resolutionHz
                ? (new CarrierSearch(board.Carrier, near, null), Math.Max(offsetHz, crystalHz))
                : (new CarrierSearch(new Frequency(foundHz), near, null), resolutionHz);
        }
        var problem = scans.Any(scan => Covers(scan.Trace, nominalHz))
            ? Doubts.NoCarrierInTraces(board.Carrier, reachHz)
            : Doubts.NoTraceOfCarrier(board.Carrier);
        return (new CarrierSearch(null, null, problem), crystalHz);
    }
}
