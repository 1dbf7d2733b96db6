namespace LoopBench.Compliance;

/// <summary>Why a board differs from its design, likeliest first, and which parts to change.</summary>
/// <param name="Advice">The changes and what they should bring, or why there is no diagnosis.</param>
internal sealed record Diagnosis(IReadOnlyList<Cause> Causes, string Advice)
{
    /// <param name="radiated">The results of the same run, if it was radiated.</param>
    public static Diagnosis Of(
        Board board,
        LimitSet limits,
        Ratio? duty,
        S11Measurement? s11,
        IReadOnlyList<Result>? radiated = null
    )
    {
        if (s11 is null or { Calibration: VnaCalibration.None })
            return new Diagnosis(
                [],
                "A calibrated S11 sweep would show whether the match is the cause. Run the sequence 'tune'."
            );
        try
        {
            var fit = new BoardFit(board, s11.AtBoard);
            var target = new DesignLimits(limits, duty, DesignLimits.UsualReserve);
            if (board.Loop.HasUnseenPour && radiated is not null && !fit.Likeliest.IsBreak)
                target = target with { Measured = Unmodelled.Measured(new Circuit(fit.Built), limits, radiated) };
            var goal = target.GoalFor(fit.Mounted);
            return new Diagnosis(
                Model.Causes.Of(fit),
                Describe(fit, target, goal, Tuner.For(fit, goal, Stock.Of(PartSeries.Fine)))
            );
        }
        catch (InputException e)
        {
            return new Diagnosis([], e.Message);
        }
    }

    /// <summary>The changes are worked out for the likeliest cause alone.</summary>
    private static string? IfAnotherCause(BoardFit fit)
    {
        const double WorthACheck = 0.05;
        var other = fit.Ranked.FirstOrDefault(account =>
            account is { Probability: > WorthACheck, Hypothesis.Part: not null }
            && account.Hypothesis.Part != fit.Likeliest.Part
        );
        return other is null
            ? null
            : $"Check {other.Hypothesis.Part} first: if it is the wrong part, this will not hold.";
    }

    public static string Describe(BoardFit fit, DesignLimits limits, Goal goal, Retuning retuning)
    {
        if (fit.Likeliest.IsBreak)
            return "Repair it, then sweep again.";
        var beforeDb = goal.TransferDb(retuning.Before);
        var afterDb = goal.TransferDb(retuning.After);
        var drive = DriveAdvice.For(limits, goal, retuning.After);
        if (retuning.Changes.Count == 0)
            return Sentences.Join(
                Invariant($"No change of part is worth making: the transfer is {beforeDb:0.0} dB."),
                drive
            );
        var changes = string.Join(' ', retuning.Words(fit.Design.Board.Match));
        return Sentences.Join(
            changes,
            Invariant($"The transfer should go from {beforeDb:0.0} dB to {afterDb:0.0} dB. Then sweep again."),
            IfAnotherCause(fit),
            drive
        );
    }
}
