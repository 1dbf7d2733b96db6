namespace LoopBench.Compliance;

/// <summary>What a reader must know to weigh the verdict.</summary>
internal static class Caveats
{
    /// <summary>Only a gross fault costs this much, so the signal may as well be another's.</summary>
    private const double ImplausiblyWeakDb = 20;

    /// <summary>Those that change what the whole report means.</summary>
    public static IEnumerable<string> Foremost(Evidence evidence, IReadOnlyList<Result> results)
    {
        if (Sweeps(evidence).Count == 0)
            yield break;
        if (evidence.Site.Mode != Coupling.Radiated)
            yield return $"ESTIMATE: the field strengths come from a {evidence.Site.Mode.Word()} measurement, "
                + "not from an antenna in the far field.";

        foreach (var note in OfCorrelation(evidence.Site, results))
            yield return note;
        if (OfWorstData(evidence, results) is { } worstData)
            yield return worstData;
        var carrier = results.FirstOrDefault(result => result.Id == "design.fundamental");
        var shortfallDb = carrier?.Predicted - carrier?.Value;
        if (shortfallDb > ImplausiblyWeakDb)
            yield return Invariant($"The signal taken for the carrier is {shortfallDb:0} dB weaker than this board ")
                + "should give. The traces may be of something else.";
    }

    public static IEnumerable<string> Others(Evidence evidence)
    {
        var sweeps = Sweeps(evidence);
        var notes = new List<string>();
        if (sweeps.Count > 0)
        {
            notes.AddRange(OfLimits(evidence));
            notes.AddRange(OfSite(evidence, sweeps));
            notes.AddRange(OfModel(evidence.Board));
        }
        else if (ModelCaveats.OfMatch(evidence.Circuit) is { } unmatched && evidence.Scope.Has(Topic.Match))
        {
            notes.Add(unmatched);
        }
        if (evidence.All<S11Measurement>().LastOrDefault() is { Calibration: VnaCalibration.Unknown })
            notes.Add("An S11 file does not say whether the VNA was calibrated. It is taken as calibrated.");
        return notes;
    }

    private static IEnumerable<string> OfCorrelation(Site site, IReadOnlyList<Result> results)
    {
        var covered = results
            .Where(result =>
                result.Calculation is { Seen: true, Source: EmissionSource.Fundamental or EmissionSource.Harmonic }
            )
            .Where(result => site.Correlations.Any(one => one.IsAt(result.Frequency!.Value.Hertz)))
            .ToLookup(
                result => result.Calculation!.Site.Correlated,
                result => Engineering.Format(result.Frequency!.Value.Hertz, "Hz", 4)
            );
        if (covered[true].Any())
            yield return "Corrected by a correlation with a test house: "
                + $"{string.Join(", ", covered[true].Distinct())}.";
        if (covered[false].Any())
            yield return $"The correlation at {string.Join(", ", covered[false].Distinct())} is not used, as the "
                + "bench's corrections or the kind of limits have changed since.";
    }

    private static string? OfWorstData(Evidence evidence, IReadOnlyList<Result> results)
    {
        var worst = results.FirstOrDefault(result => result.Id == DutyCycleJudge.WorstDataId)?.Value / 100;
        var credited = results.Where(result => result.Calculation is { Seen: true, DutyDb: < 0 });
        if (
            worst is null
            || worst <= evidence.Duty?.Value
            || credited.MinBy(result => result.Margin!.Value.Db) is not { } nearest
        )
            return null;
        var marginDb = nearest.Margin!.Value.Db - Db.OfVoltage(worst.Value / evidence.Duty!.Value.Value);
        var place = marginDb < 0 ? "OVER" : "under";
        return Invariant($"With the worst data the duty cycle would be {new Ratio(worst.Value)}, and ")
            + Invariant($"'{nearest.Title}' {Math.Abs(marginDb):0.0} dB {place} its limit. ")
            + "A test house may ask for that figure.";
    }

    private static List<Scan> Sweeps(Evidence evidence) =>
        [
            .. evidence.All<Reading>().Select(reading => new Scan(reading.Trace, reading.Conditions, reading.Ambient)),
            .. evidence.All<Scan>(),
        ];

    private static IEnumerable<string> OfLimits(Evidence evidence)
    {
        if (evidence.Limits.UncheckedRules() is { Length: > 0 } rules)
            yield return $"Not checked against a source: the values for {string.Join("; ", rules)}.";
        if (evidence.Limits.Averaging is not null)
            yield return OfDuty(evidence);
    }

    private static string OfDuty(Evidence evidence)
    {
        if (evidence.Duty?.Value is not { } duty)
            return "No duty cycle was measured or declared, so peak readings are held to the average limits.";
        var origin = duty == evidence.MeasuredDuty?.Range.Value ? "measured" : "declared";
        return Invariant($"Average levels take {Db.OfVoltage(1 / duty):0.0} dB of credit for a {origin} duty cycle ")
            + Invariant($"of {new Ratio(duty)}.");
    }

    private static IEnumerable<string> OfSite(Evidence evidence, List<Scan> sweeps)
    {
        var site = evidence.Site;
        if (sweeps.All(sweep => sweep.Ambient is null))
            yield return "No scan was made with the board off, so an ambient signal may be listed as the board's.";
        var positions = sweeps.Select(sweep => sweep.Conditions.Position).Distinct().Count();
        if (site.Mode == Coupling.Radiated && positions == 1)
            yield return "Orientation and polarisation were not varied here. "
                + "A test house reports the maximum over all of them.";
        if (site.Mode == Coupling.Radiated && evidence.Scope.SavedFiles)
            yield return "A saved trace is taken for the highest as the board was turned. If it was not "
                + "turned, a test house can read up to 3 dB more below 1 GHz, and 7 dB more above.";
        if (sweeps.Exists(sweep => sweep.Conditions.Unkeyed))
            yield return "Levels were read in a test mode with an unbroken carrier.";
        if (site.Tables.Any() && sweeps.Any(sweep => sweep.Trace.Unit == LevelUnit.DbuvPerMetre))
            yield return "A trace that is already field strength was not corrected again for antenna, cable or gain.";
        foreach (var table in site.Tables.Where(table => table.Source.Contains(", the ", StringComparison.Ordinal)))
            yield return $"Corrected by {table.Source}.";
        if (site.ExpandedUncertaintyDb is null)
            yield return "No uncertainty budget was given.";
    }

    private static IEnumerable<string> OfModel(Board board)
    {
        foreach (var caveat in ModelCaveats.Of(new Circuit(board)))
            yield return caveat;
        if (board.Loop.IsPlain)
            yield return "The model leaves out the board's dielectric and radiation from its other traces.";
    }
}
