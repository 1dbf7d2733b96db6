namespace LoopBench.Compliance;

/// <summary>Sums the results up by clause, and lists what was not tested.</summary>
internal static class ClauseTable
{
    public static List<Clause> Of(Evidence evidence, IReadOnlyList<Result> results, bool scanHasGaps)
    {
        var compliance = results.Where(result => result.Area == Area.Compliance).ToList();
        return
        [
            .. Requirements(evidence, compliance, scanHasGaps)
                .Where(requirement => requirement.Rule is not null)
                .Select(requirement => Summarise(requirement, compliance)),
        ];
    }

    public static IEnumerable<string> NotTested(Evidence evidence, IReadOnlyList<Clause> clauses)
    {
        foreach (var clause in clauses.Where(clause => clause.Verdict is null))
            yield return $"{clause.Requirement} ({clause.Rule})"
                + (clause.Finding.Length == 0 ? "" : $": {clause.Finding}");
        var harmonicsLeftOut = Enumerable.Range(2, Board.HighestHarmonic - 1).Except(evidence.Scope.Harmonics).ToList();
        if (evidence.Scope.Harmonics.Count > 0 && harmonicsLeftOut.Count > 0)
            yield return "Harmonics " + string.Join(", ", harmonicsLeftOut);
        if (!evidence.Scope.Has(Topic.Match))
            yield return "The match (S11) against its design";
        foreach (var requirement in evidence.Limits.Untestable)
            yield return requirement;
    }

    private static IEnumerable<Requirement> Requirements(Evidence evidence, List<Result> results, bool scanHasGaps)
    {
        var limits = evidence.Limits;
        var line = evidence.Line;
        var fundamentalRule = (line.FundamentalRow ?? limits.Fundamental[0]).Rule;
        var unwantedRule = (limits.Spurious.Count > 0 ? limits.Spurious : limits.General)[0].Rule;
        var supplyExcuse = evidence.All<Remark>().FirstOrDefault(remark => remark.Topic == Topic.SupplyVariation)?.Text;

        yield return new(
            limits.Restricted?.Rule ?? limits.Fundamental[0].Rule,
            "Carrier in a permitted band",
            About(Topic.Carrier)
        );
        yield return new(fundamentalRule, "Field strength of the fundamental", About(Topic.Fundamental));
        yield return new(
            limits.SupplyVariation?.Rule,
            "Fundamental at the supply extremes",
            About(Topic.SupplyVariation),
            supplyExcuse
        );
        yield return new(limits.Averaging?.Rule, "Measured duty cycle", About(Topic.DutyCycle));
        yield return new(unwantedRule, "Harmonics", About(Topic.Harmonics));
        // A gap makes a live scan inconclusive, but saved traces are judged only for what they hold.
        var isInPart = !evidence.Scope.Has(Topic.Spurious) || (evidence.Scope.SavedFiles && scanHasGaps);
        yield return new($"{unwantedRule}, {limits.Scan.Rule}", "Other spurious emissions", About(Topic.Spurious))
        {
            IsInPart = isInPart,
        };
        if (results.Exists(result => result.Calculation is { Restricted: true }))
            yield return new(limits.Restricted?.Rule, "Emissions in restricted bands", result =>
                IsRestricted(result, line)
            )
            {
                IsInPart = isInPart,
            };
        if (results.Exists(IsBelowCarrier))
            yield return new(limits.BelowCarrier?.Rule, "No emission above the carrier", IsBelowCarrier);
        yield return new(line.Bandwidth?.Rule, "Bandwidth", IsLimitedBandwidth);
        yield return new(limits.Timing?.Rule, "Transmission timing", About(Topic.Timing));
    }

    private static Predicate<Result> About(Topic topic) => result => result.Topic == topic && !IsBelowCarrier(result);

    private static bool IsBelowCarrier(Result result) => result.Id == BelowCarrierJudge.Id;

    private static bool IsLimitedBandwidth(Result result) => result is { Topic: Topic.Bandwidth, Limit: not null };

    private static bool IsRestricted(Result result, LimitLine line) =>
        result is { Unit: Units.Field, Frequency: { } frequency } && line.At(frequency.Hertz).Restricted;

    private static Clause Summarise(Requirement requirement, List<Result> all)
    {
        var results = all.FindAll(requirement.Covers);
        if (results.Count == 0)
            return new Clause(
                requirement.Rule!,
                requirement.Title,
                Verdict: null,
                Marginal: false,
                Margin: null,
                requirement.Excuse ?? ""
            );
        var worst = results
            .OrderByDescending(result => result.Verdict)
            .ThenBy(result => result.Margin?.Db ?? double.MaxValue)
            .First();
        var limit = worst.Limit is null ? "" : $" against {Units.Show(worst.Limit, worst.Unit)}";
        var figure = worst.Value is null ? "" : $"{Units.Show(worst.Value, worst.Unit)}{limit}. ";
        var marginal = worst.Verdict == Verdict.Pass && results.Exists(result => result.Marginal);
        var finding = $"{worst.Title}: {figure}{worst.Reason}".TrimEnd();
        if (requirement.IsInPart)
            finding = $"ONLY PART OF THE RANGE WAS MEASURED. {finding}";
        return new Clause(requirement.Rule!, requirement.Title, worst.Verdict, marginal, worst.Margin, finding);
    }

    /// <param name="Rule">Null where the limits in use have no such clause.</param>
    /// <param name="Excuse">Why it was left out on purpose, if it was.</param>
    private sealed record Requirement(string? Rule, string Title, Predicate<Result> Covers, string? Excuse = null)
    {
        public bool IsInPart { get; init; }
    }
}
