namespace LoopBench.Sequences;

/// <summary>Which of a finished run's steps stand when one is made again.</summary>
internal static class Repeats
{
    public static bool CanRepeat(PlannedStep step) => step.Topics.Any(topic => topic != Topic.Supply);

    /// <summary>The power and the prompts are seen to again, and so is whatever rests on that step.</summary>
    public static IEnumerable<Attempt> Kept(StoredRun run, IReadOnlyList<Step> steps, int repeated)
    {
        // The match is swept again after a part has been changed, and that moves every emission.
        if (steps[repeated] is S11Step)
            return [];
        bool RestsOnIt(int step) =>
            step > repeated
            && steps[repeated] switch
            {
                CarrierStep => steps[step].Needs.HasFlag(Needs.Carrier),
                DutyCycleStep => ReadsLevels(steps[step]),

                // The harmonics hold the checks of whose each signal is.
                HarmonicsStep => steps[step] is SpuriousStep,
                _ => false,
            };
        // A rework can raise a harmonic and leave the carrier as it was, so the check of the carrier is not enough.
        var mayBeReworked =
            run.Verdict == Verdict.Fail || (run.Verdict != Verdict.Pass && ReadsLevels(steps[repeated]));
        return run.Record.Attempts.Where(attempt =>
            attempt.Outcome == Outcome.Done
            && CanRepeat(run.Record.Header.Steps[attempt.Step])
            && attempt.Step != repeated
            && !RestsOnIt(attempt.Step)
            && !(mayBeReworked && ReadsLevels(steps[attempt.Step]))
        );
    }

    public static string InWords(StoredRun run, int repeated) =>
        $"'{run.Record.Header.Steps[repeated].Title}' was repeated after {run.Verdict.Word().ToUpperInvariant()}. "
        + $"The steps that were not made again are those of {Path.GetFileName(run.Folder)}, and "
        + "hold only if the board has not been changed since.";

    private static bool ReadsLevels(Step step) => step is SurveyStep or SupplyExtremesStep;
}
