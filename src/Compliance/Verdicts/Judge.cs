namespace LoopBench.Compliance;

/// <summary>
/// The one judgement that live runs, saved files and stored runs share. Each rule is a function of the evidence, and of
/// the results that it is handed here.
/// </summary>
internal static class Judge
{
    private static readonly Topic[] HeldToLimits =
    [
        Topic.Fundamental,
        Topic.SupplyVariation,
        Topic.Harmonics,
        Topic.Bandwidth,
        Topic.Timing,
        Topic.Spurious,
    ];

    /// <param name="benchResults">
    /// What the run itself has to report, such as a skipped step or an overdue calibration.
    /// </param>
    public static Judgement Of(Evidence recorded, IEnumerable<Result> benchResults)
    {
        var evidence = WithReadingsOfSavedTraces(recorded);
        var harmonics = HarmonicsJudge.Of(evidence);
        var spurious = SpuriousJudge.Of(evidence);
        var coverage = ScanCoverageJudge.Of(evidence);
        List<Result> results =
        [
            .. benchResults,
            .. CarrierJudge.Of(evidence),
            .. DutyCycleJudge.Of(evidence),
            .. harmonics,
            .. spurious.Results,
            .. coverage.Results,
            .. BelowCarrierJudge.Of(evidence.Limits, [.. harmonics, .. spurious.Results]),
            .. BandwidthJudge.Of(evidence),
            .. TimingJudge.Of(evidence),
            .. MatchJudge.Of(evidence),
            .. DesignJudge.Of(evidence, harmonics),
        ];
        results = results.ConvertAll(WithRangeOfItsValue);
        var clauses = ClauseTable.Of(evidence, results, scanHasGaps: coverage.NotTested.Any());
        string[] notes =
        [
            .. Caveats.Foremost(evidence, results),
            .. coverage.Notes,
            .. spurious.Notes,
            .. Caveats.Others(evidence),
        ];

        var compliance = ComplianceOf(results);
        var design = Worst(results, Area.Design);
        if (compliance is null && design is null)
            results.Add(new Result("run.empty", "The run", Topic.Bench).Inconclusive(Doubts.NothingJudged));
        return new Judgement
        {
            Verdict = new[] { compliance, design }.Max() ?? Verdict.Inconclusive,
            Compliance = compliance,
            Design = design,
            Carrier = new(evidence.Line.CarrierHz),
            Results = results,
            Clauses = clauses,
            NotTested =
            [
                .. coverage.NotTested,
                .. DutyCycleJudge.NotTested(evidence),
                .. ClauseTable.NotTested(evidence, clauses),
            ],
            Notes = [.. notes.Distinct()],
            Forecast = Forecast.Of(evidence.Site, results),
            Duty = evidence.Duty is { } duty ? new Ratio(duty.Value) : null,
        };
    }

    /// <summary>A decided figure in which nothing is only bounded is its own range.</summary>
    private static Result WithRangeOfItsValue(Result result) =>
        result is { Area: Area.Compliance, Low: null, High: null, Verdict: Verdict.Pass or Verdict.Fail }
            ? result with
            {
                Low = result.Value,
                High = result.Value,
            }
            : result;

    private static Evidence WithReadingsOfSavedTraces(Evidence evidence)
    {
        if (!evidence.Scope.SavedFiles || !evidence.All<Scan>().Any())
            return evidence;
        var longestGap = SettingDoubts.LongestGap(evidence);
        List<Scan> scans = [.. evidence.All<Scan>().Select(scan => SavedTraces.WithGap(scan, longestGap))];
        return evidence.With([
            .. evidence.Measurements.Where(measurement => measurement is not Scan),
            .. scans,
            .. SavedTraces.Readings(scans, evidence.Board, evidence.Limits),
        ]);
    }

    /// <summary>Finding a carrier or a duty cycle is no pass: something must have been held against a limit.</summary>
    private static Verdict? ComplianceOf(List<Result> results)
    {
        var worst = Worst(results, Area.Compliance);
        var heldToLimits = results.Any(result => result.Area == Area.Compliance && HeldToLimits.Contains(result.Topic));
        return worst == Verdict.Pass && !heldToLimits ? null : worst;
    }

    private static Verdict? Worst(List<Result> results, Area area) =>
        results.Where(result => result.Area == area).Max(result => (Verdict?)result.Verdict);
}
