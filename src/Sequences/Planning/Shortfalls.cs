namespace LoopBench.Sequences;

/// <summary>
/// What the connected bench cannot do for a sequence, so that the operator hears it before the run and not after.
/// </summary>
internal static class Shortfalls
{
    public static IEnumerable<string> Of(RunRequest request, Rig rig)
    {
        if (rig.AnalyzerAbilities is not { } abilities)
            yield break;
        var steps = request.Sequence.Steps;
        var carrierHz = request.Board.Carrier.Hertz;
        var range = new BenchRange(request.Board, request.Limits, request.Bench.Site, abilities);
        if (range.HasNoFactors && range.Reaches(carrierHz))
        {
            if (steps.Any(step => step is SurveyStep or SupplyExtremesStep))
                yield return "This bench has no antenna table, so it measures no field strength and the run "
                    + "cannot pass.";
            yield break;
        }
        if (range.Lacks(carrierHz) is { } deaf)
            throw new InstrumentException(
                $"The bench cannot measure the carrier. {deaf.Reason} {deaf.Remedy}",
                transient: false
            );

        var harmonics = steps.SelectMany(step => step.Planned.Harmonics).Distinct();
        var missing = harmonics.Where(harmonic => range.Lacks(harmonic * carrierHz) is not null).ToList();
        if (missing.Count > 0)
        {
            var why = range.Lacks(missing[0] * carrierHz)!.Reason;
            yield return $"This bench cannot measure harmonic {string.Join(", ", missing)}, so the run cannot "
                + $"pass. {why}";
        }

        var rule = request.Limits.ResolutionAt(Board.HighestHarmonic * carrierHz);
        if (steps.Any(step => step is HarmonicsStep or SpuriousStep) && abilities.WidestRbw.Hertz < rule.NarrowestHz)
            yield return $"This analyzer's widest RBW is {abilities.WidestRbw}, and {rule.Rule} needs {rule.Rbw} "
                + $"from {rule.From} up, so the run cannot pass.";

        if (!steps.Any(step => step is SpuriousStep))
            yield break;
        foreach (var gap in range.Segments(carrierHz).Where(segment => segment.Lack is not null))
            yield return $"This bench cannot scan {gap.Span}, so the run cannot pass. {gap.Lack!.Reason}";
    }
}
