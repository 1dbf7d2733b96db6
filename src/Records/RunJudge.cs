namespace LoopBench.Records;

/// <summary>Judges a run: its measurements, and whether the run itself did all that it set out to.</summary>
internal static class RunJudge
{
    public static Judgement Of(RunRecord record)
    {
        var header = record.Header;
        var judgement = Judge.Of(EvidenceOf(record, header.Steps), BenchJudge.Of(record));
        var remarks = header.SavedFiles ? record.Attempts.SelectMany(attempt => attempt.Events) : [];
        var differs = judgement.Results.Any(result =>
            result is { Area: Area.Design, Verdict: Verdict.Fail, Topic: not (Topic.Supply or Topic.Custom) }
        );
        var s11 = record.Measurements.OfType<S11Measurement>().LastOrDefault();
        var radiated = header.Site.Mode == Coupling.Radiated ? judgement.Results : null;
        return judgement with
        {
            Notes =
            [
                .. judgement.Notes,
                .. remarks,
                .. record.Instruments.Select(one => one.Caveat()).OfType<string>().Distinct(),
            ],
            Diagnosis = differs ? Diagnosis.Of(header.Board, header.Limits, judgement.Duty, s11, radiated) : null,
        };
    }

    /// <summary>The results of the steps that have finished.</summary>
    public static Judgement SoFar(RunRecord record) =>
        Judge.Of(EvidenceOf(record, [.. record.Header.Steps.Where((_, i) => record.IsDone(i))]), []);

    public static Evidence EvidenceOf(RunRecord record, IReadOnlyList<PlannedStep> steps)
    {
        var header = record.Header;
        var topics = steps.SelectMany(step => step.Topics).Distinct();
        var harmonics = steps.SelectMany(step => step.Harmonics).Distinct().Order();
        var scope = new Scope([.. topics], [.. harmonics], header.SavedFiles);
        return new Evidence(header.Board, header.Limits, header.Site, scope, [.. record.Measurements]);
    }
}
