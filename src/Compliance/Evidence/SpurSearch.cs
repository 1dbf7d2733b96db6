namespace LoopBench.Compliance;

/// <summary>
/// Accounts for every point of every scan: as a harmonic, a spur with a final reading, a spur without one, or the
/// floor.
/// </summary>
/// <param name="Floors">The point of each scan's floor that is nearest its limit.</param>
internal sealed record SpurSearch(IReadOnlyList<Observation> Spurs, IReadOnlyList<Observation> Floors)
{
    /// <summary>47 CFR 15.31(o) lets a report leave out what is this far under the limit.</summary>
    public const double ReportWithinDb = 20;

    /// <summary>Bounds the work on a trace full of peaks; far more than a report lists.</summary>
    private const int MostPeaksInAScan = 10 * SpuriousJudge.MostReported;

    /// <summary>
    /// A final reading this near a scan's peak, in level and in resolution cells, is of the same emission.
    /// </summary>
    private const double RepeatsWithinDb = 2;
    public const double RepeatsWithinCells = 4;

    public static SpurSearch Of(Evidence evidence)
    {
        var passing = new PassingSignals(evidence);
        var readings = evidence
            .All<Reading>()
            .Where(reading => reading.Harmonic is not null || !IsSuperseded(reading, passing))
            .Select(passing.Instead)
            .ToList();
        var spurs = readings
            .Where(reading => reading.Harmonic is null)
            .Select(reading => FromFinalReading(evidence, reading))
            .ToList();
        var floors = new List<Observation>();
        foreach (var scan in evidence.All<Scan>())
        {
            var trace = scan.Trace;
            var search = evidence.Scans.Search(scan, AccountedFor(evidence, scan, passing));
            var finals = readings.FindAll(reading => reading.Conditions.IsSameSetUp(scan.Conditions));
            var readsLow = EmissionDoubts.ReadsPulsesLow(trace, trace.LastHz) || SettingDoubts.Of(trace).Any();
            var peakTwins = Twins(evidence, trace, other => readsLow && other.Detector is null or Detector.Peak);
            var peaks = search
                .Peaks.Where(peak => IsOfInterest(peak, trace, peakTwins))
                .OrderBy(peak => double.IsNaN(peak.MarginDb) ? 0 : peak.MarginDb)
                .Take(MostPeaksInAScan);
            spurs.AddRange(
                peaks
                    .Where(peak => !IsRead(evidence, scan, peak, finals))
                    .Select(peak => FromScan(evidence, scan, peak))
            );
            // A floor that is near the limit counts even so, as it may be a wide emission.
            if (search.Floor is { } floor && (peakTwins.Count == 0 || floor.MarginDb < NoiseFloor.ClearanceDb))
                floors.Add(Floor(evidence, scan, floor));
        }
        return new SpurSearch(spurs, floors);
    }

    public static (EmissionSource Source, string Title) NameOf(Evidence evidence, Observation observation)
    {
        if (observation is { Seen: false, AmbientLevel: not null })
            return (EmissionSource.Ambient, "Ambient");
        var carrierHz = evidence.Line.CarrierHz;
        var moved = observation.Conditions.CarrierRange ?? Span.Around(carrierHz, 0);
        var movedHz = Math.Max(moved.ToHz - carrierHz, carrierHz - moved.FromHz);
        var toleranceHz = observation.Trace.ResolutionNear(observation.Hertz) + movedHz;
        return EmissionNames.Of(observation.Hertz, toleranceHz, evidence.Line, evidence.Board);
    }

    /// <summary>A final reading stands unless the sweeps between another signal's bursts read far lower.</summary>
    private static bool IsSuperseded(Reading reading, PassingSignals passing) => passing.Instead(reading) != reading;

    /// <summary>
    /// The points of a live scan for which another stands: a close-up, or the sweeps between another signal's bursts.
    /// </summary>
    private static Predicate<int>? AccountedFor(Evidence evidence, Scan scan, PassingSignals passing)
    {
        if (evidence.Scope.SavedFiles)
            return null;
        var hertz = scan.Trace.FrequenciesHz;
        if (scan.Role == ScanKind.Quietest)
            return point => !ReferenceEquals(passing.QuietestAt(hertz[point], scan.Conditions), scan);

        var closeUps = evidence
            .All<Scan>()
            .Where(other =>
                scan.Role == ScanKind.Wide
                && other.Role == ScanKind.CloseUp
                && other.Conditions.IsSameSetUp(scan.Conditions)
            )
            .Where(other => other.Judged?.Holds(Span.Of(scan.Trace).CentreHz) == true)
            .Select(other => other.Trace)
            .ToList();
        return point =>
            passing.QuietestAt(hertz[point], scan.Conditions) is not null
            || ScanReader.Explains(closeUps, scan.Trace, point);
    }

    private static bool IsOfInterest(TracePoint peak, Spectrum trace, List<Spectrum> peakTwins)
    {
        if (peak.MarginDb > ReportWithinDb)
            return false;
        bool AlsoShows(Spectrum twin) =>
            twin.Unit == trace.Unit && twin.Levels[twin.Nearest(peak.Hertz)] >= trace.Levels[peak.Index];
        var isUnder = peak.MarginDb > 0 || trace.Saved?.Untrusted is not null;
        var leftToATwin = isUnder && peakTwins.Exists(AlsoShows);
        return !leftToATwin;
    }

    /// <summary>Whether a final reading or a harmonic's accounts for a scan's peak.</summary>
    private static bool IsRead(Evidence evidence, Scan scan, TracePoint peak, List<Reading> finals)
    {
        if (evidence.Scope.SavedFiles)
            return finals.Exists(reading =>
                reading.Conditions == scan.Conditions && Math.Abs(reading.PeakHz - peak.Hertz) < 1
            );
        var cellsHz = RepeatsWithinCells * scan.Trace.ResolutionNear(peak.Hertz);
        bool Holds(Reading reading) =>
            Math.Abs(reading.Target.Hertz - peak.Hertz) <= Math.Max(reading.Window.Hertz, cellsHz);
        return finals.Exists(reading =>
            Holds(reading) && reading.Level >= scan.Trace.Levels[peak.Index] - RepeatsWithinDb
        );
    }

    private static Observation FromFinalReading(Evidence evidence, Reading reading)
    {
        var observation = Named(evidence, Observation.Of(reading, EmissionSource.Unknown, evidence.Limits));
        if (!observation.Seen)
            return observation;
        var own = EmissionDuty.Of(
            reading,
            evidence,
            evidence.CarriersDuty,
            observation.KeyingShown,
            overAmbient: observation.AmbientLevel is not null
        );
        return own is { } shown ? observation with { Duty = shown, KeyingShown = true } : observation;
    }

    private static Observation FromScan(Evidence evidence, Scan scan, TracePoint peak)
    {
        var observation = Observation.At(scan, peak.Index, EmissionSource.Unknown, evidence.Limits);
        return Named(evidence, observation with { Coarse = !evidence.Scope.SavedFiles });
    }

    /// <summary>
    /// A crystal sideband is also a harmonic of the crystal, which runs all the time, so its name earns it no credit.
    /// </summary>
    private static Observation Named(Evidence evidence, Observation observation)
    {
        observation = observation.Checked(evidence.All<SourceCheck>());
        var source = NameOf(evidence, observation).Source;
        var keyed = source is EmissionSource.Harmonic or EmissionSource.CarrierSkirt;
        var carriers = evidence.CarriersDuty;

        // A saved trace's spur is at best keyed with the carrier. A live one that was not watched may be anything.
        var unshown = new DutyRange(evidence.Scope.SavedFiles ? carriers.Low : 0, 1, 1);
        return observation with { Source = source, Duty = keyed ? carriers : unshown, KeyingShown = keyed };
    }

    /// <summary>
    /// The worst point of the floor, carrying the doubts of the whole trace: its RBW can suit one end and not the
    /// other.
    /// </summary>
    private static Observation Floor(Evidence evidence, Scan scan, TracePoint point)
    {
        var trace = scan.Trace;
        var floor = new Observation(
            EmissionSource.NoiseFloor,
            point.Hertz,
            trace.Levels[point.Index],
            trace,
            scan.Conditions
        );
        var superseded = Twins(evidence, trace, other => other.Rbw?.Hertz > trace.Rbw?.Hertz).Count > 0;
        if (superseded)
            return floor;
        var topHz = Math.Min(trace.LastHz, evidence.Limits.Scan.Range(evidence.Board, evidence.Line.CarrierHz).ToHz);
        var top = scan.Judged is null ? trace.Nearest(topHz) : point.Index;
        return floor with { Doubts = [.. EmissionDoubts.OfTrace(trace, top, scan.Conditions, evidence.Limits)] };
    }

    /// <summary>
    /// The other saved traces that cover the whole of this one, with better settings and no doubt of their own.
    /// </summary>
    private static List<Spectrum> Twins(Evidence evidence, Spectrum trace, Func<Spectrum, bool> isBetter)
    {
        if (!evidence.Scope.SavedFiles)
            return [];
        bool CoversIt(Spectrum other) => Coverage.Missing(Span.Of(trace), Coverage.Of(other)).Count == 0;
        bool IsSound(Spectrum other) =>
            !EmissionDoubts.OfSettings(other, other.Nearest(trace.LastHz), evidence.Limits).Any();
        return [.. evidence.All<Scan>().Select(scan => scan.Trace).Where(isBetter).Where(IsSound).Where(CoversIt)];
    }
}
