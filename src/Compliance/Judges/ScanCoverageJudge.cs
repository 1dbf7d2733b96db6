namespace LoopBench.Compliance;

/// <summary>47 CFR 15.33(a): the scans must reach from the board's lowest frequency to the 10th harmonic.</summary>
internal static class ScanCoverageJudge
{
    /// <summary>
    /// A quasi-peak detector reads bursts this far apart at nearly their peak, so the scan must find them.
    /// </summary>
    public const double BurstPeriodS = 0.1;

    private const int MostRangesNamed = 12;

    public static Findings Of(Evidence evidence)
    {
        if (!evidence.Scope.Has(Topic.Spurious))
            return Findings.None;
        var rule = evidence.Limits.Scan;
        var wanted = rule.Range(evidence.Board, evidence.Line.CarrierHz);
        var covered = new List<Span>();
        var notes = new List<string>();
        foreach (var scan in evidence.All<Scan>().Where(scan => scan.Role == ScanKind.Wide))
        {
            if (Corrected(evidence.Converter, scan) is not { } corrected)
                continue;
            covered.AddRange(
                Searched(scan.Trace, evidence.Line)
                    .Select(span => span.Within(corrected))
                    .Where(span => span.WidthHz > 0)
            );
            if (scan.Trace.Rbw is null)
                notes.Add(
                    "A trace does not state its RBW. "
                        + "It is judged as if made with the rule's; a narrower one can read low."
                );
        }

        var missing = Coverage.Missing(wanted, covered);
        var ranges = Name(missing);
        var notTested = KnownAmbientsIn(evidence, wanted).ToList();
        if (missing.Count > 0 && covered.Count > 0)
            notTested.Add($"Spurious emissions from {ranges} ({rule.Rule})");
        if (!evidence.Scope.SavedFiles && covered.Count > 0)
        {
            notes.Add(WhatCouldBeMissed(evidence));
            notTested.AddRange(BurstsNotTested(evidence, wanted, missing));
        }
        if (evidence.Scope.SavedFiles)
            return new Findings([], notTested, notes);

        var result = new Result("spurious.coverage", "Range of the spurious scan", Topic.Spurious) { Rule = rule.Rule };
        result =
            missing.Count == 0
                ? result.Pass($"Scanned from {wanted}.")
                : result.Inconclusive(WhyMissing(evidence, ranges, anyCovered: covered.Count > 0));
        return new Findings([result], notTested, notes);
    }

    private static IEnumerable<string> KnownAmbientsIn(Evidence evidence, Span wanted) =>
        evidence
            .Scans.Untested.Where(range => range.Span.Within(wanted).WidthHz > 0)
            .GroupBy(range => range.Name, range => range.Span.Within(wanted))
            .Select(ambient =>
                $"Spurious emissions from {string.Join("; ", ambient)}, under the known ambient '{ambient.Key}'"
            );

    private static string WhatCouldBeMissed(Evidence evidence)
    {
        var dwells = evidence.All<Scan>().Where(scan => scan.Role == ScanKind.Wide).Select(scan => scan.Dwell).ToList();
        if (dwells.Contains(null))
            return "The scan waited only for the carrier's pulses, so it could miss a spur that comes in "
                + "bursts of its own.";
        var shortest = dwells.MinBy(dwell => dwell!.Value.Seconds);
        var longest = new Duration(Math.Max(BurstPeriodS, shortest!.Value.Seconds));
        return $"The scan could miss a spur that comes in bursts more than {shortest} apart; where the "
            + $"limit is quasi-peak, more than {longest} apart.";
    }

    /// <summary>
    /// A run that is judged again under other limits may not have dwelt where these have a quasi-peak limit.
    /// </summary>
    private static IEnumerable<string> BurstsNotTested(Evidence evidence, Span wanted, List<Span> notScanned)
    {
        var slow = evidence
            .All<Scan>()
            .Where(scan => scan.Role == ScanKind.Wide && scan.Dwell?.Seconds >= BurstPeriodS)
            .Select(scan => Span.Of(scan.Trace))
            .Concat(notScanned)
            .ToList();
        var quick = evidence.Line.QuasiPeakRanges(wanted).SelectMany(range => Coverage.Missing(range, slow)).ToList();
        if (quick.Count > 0)
            yield return $"Spurs in bursts, under the quasi-peak limits from {Name(quick)}";
    }

    private static string Name(List<Span> ranges) =>
        string.Join("; ", ranges.Take(MostRangesNamed)) + (ranges.Count > MostRangesNamed ? " and more" : "");

    private static Doubt WhyMissing(Evidence evidence, string ranges, bool anyCovered)
    {
        var causes = evidence.All<OutOfReach>().Where(gap => gap.Harmonic is null).Select(gap => gap.Why).ToList();
        if (causes.Count > 0)
            return Doubts.NotScannedAsOutOfReach(ranges, causes);
        return anyCovered ? Doubts.NotScannedForTheseLimits(ranges, evidence.Limits) : evidence.WhyNothingRecorded;
    }

    /// <summary>From the first to the last point that can be turned into field strength; null if none can.</summary>
    private static Span? Corrected(FieldConverter converter, Scan scan)
    {
        var hertz = scan.Trace.FrequenciesHz;
        bool HasField(int point) => double.IsFinite(converter.FieldAt(scan.Trace, point, scan.Conditions.Antenna));
        var points = Enumerable.Range(0, hertz.Length);
        var first = points.FirstOrDefault(HasField, -1);
        return first < 0 ? null : new Span(hertz[first], hertz[points.Last(HasField)]);
    }

    /// <summary>A trace's range, less its holes and whatever a wide filter hides beside the carrier.</summary>
    private static IEnumerable<Span> Searched(Spectrum trace, LimitLine line)
    {
        var hiddenHz = PeakSearch.HiddenByCarrierHz(trace, line);
        if (hiddenHz <= line.ChannelHz)
            return Coverage.Of(trace);
        Span[] sides =
        [
            new(double.MinValue, line.CarrierHz - hiddenHz),
            new(line.CarrierHz + hiddenHz, double.MaxValue),
        ];
        return Coverage.Of(trace).SelectMany(span => sides.Select(span.Within));
    }
}
