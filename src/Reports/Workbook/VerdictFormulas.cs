namespace LoopBench.Reports;

/// <summary>
/// The judge's decisions as formulas, so that a verdict follows an edited figure. No edit removes the reason why a
/// result was inconclusive, so such a row has no way to PASS.
/// </summary>
internal static class VerdictFormulas
{
    // The columns of an emission's row.
    private const string Reading = "D#";
    private const string Corrections = "F#:L#";
    private const int CorrectionCount = 7;
    private const string Level = "M#";
    private const string Limit = "N#";
    private const string Margin = "O#";
    private const string AtLeast = "Q#";
    private const string AtMost = "R#";

    // The columns of a bandwidth's or a time's row.
    private const string Measured = "B#";
    private const string Allowed = "C#";

    private const string Fail = "\"FAIL\"";
    private const string Inconclusive = "\"INCONCLUSIVE\"";

    /// <summary>More than rounding, and less than any edit.</summary>
    private const double Unchanged = 1e-6;

    /// <summary>A bound keeps its distance from the result.</summary>
    public static Formula? Bound(Result result, double? bound) =>
        bound - result.Value is { } offset && double.IsFinite(offset) ? new Formula(Level + Plus(offset)) : null;

    /// <summary>Records from before results had bounds hold none, and there a pass is its own bound.</summary>
    public static double? Highest(Result result) =>
        result.High ?? (result.Verdict == Verdict.Pass ? result.Value : null);

    public static double? Lowest(Result result) => result.Calculation is { Seen: true } ? result.Low : null;

    /// <summary>Null where there is no margin to follow.</summary>
    public static LiveRow? OfEmission(Result result, Site site)
    {
        if (result.Margin?.Db is not { } marginDb || !double.IsFinite(marginDb))
            return null;
        var isEdited = $"ABS({Margin}{Plus(-marginDb)})>{Number(Unchanged)}";
        if (result.Calculation is null)
            return new LiveRow($"ISNUMBER({Margin})", OfComparison(result), isEdited);

        var verdict = result.Verdict == Verdict.Inconclusive ? Inconclusive : PassOrDoubt(result, site);
        if (Bound(result, Lowest(result)) is not null)
            verdict = If($"{AtLeast}>{Limit}", Fail, verdict);
        if (result.Verdict == Verdict.Fail)
            verdict = If($"{Margin}<{Number(marginDb + Unchanged)}", Fail, verdict);
        // An empty cell would count as 0 dB.
        var isWhole = Invariant($"COUNT({Reading},{Corrections},{Limit},{Margin})={CorrectionCount + 3}");
        return new LiveRow(isWhole, verdict, isEdited);
    }

    /// <summary>
    /// For a width or a time, which may have a most or a least. Only a pass can change, for the worse.
    /// </summary>
    /// <param name="per">How many of the result's own unit make one of the sheet's.</param>
    public static LiveRow? OfFigure(Result result, double per)
    {
        if (result is not { Verdict: Verdict.Pass, Value: { } value, Limit: { } limit })
            return null;
        if (!double.IsFinite(value - limit))
            return null;
        var isEdited = $"ABS({Measured}{Plus(-value / per)})+ABS({Allowed}{Plus(-limit / per)})>{Number(Unchanged)}";
        var beyond = value < limit ? ">" : "<";
        var bound = (value < limit ? result.High : result.Low) ?? value;
        var edited = If(
            $"{Measured}{beyond}{Allowed}",
            Fail,
            If($"{Measured}{Plus((bound - value) / per)}{beyond}{Allowed}", Inconclusive, Words(result))
        );

        // A figure right on its limit does not show which side passes.
        var verdict = If(isEdited, value == limit ? Inconclusive : edited, Words(result));
        return new LiveRow($"AND(ISNUMBER({Measured}),ISNUMBER({Allowed}))", verdict, isEdited);
    }

    public static string If(string condition, string then, string otherwise) => $"IF({condition},{then},{otherwise})";

    /// <summary>The same tests, in the same order, as <see cref="EmissionJudge"/> makes.</summary>
    private static string PassOrDoubt(Result result, Site site)
    {
        if (Bound(result, Highest(result)) is null)
            return Inconclusive;
        var calculation = result.Calculation!;
        var leastMarginDb = calculation.Seen ? 0 : NoiseFloor.ClearanceDb;
        var guardDb = calculation.Seen ? site.GuardedByDb : 0;
        var marginalDb = site.MarginalWithinDb + (calculation.Seen ? calculation.Site.AboveDb : 0);
        return If(
            $"OR({Margin}<{Number(leastMarginDb)},{AtMost}{Plus(guardDb)}>{Limit})",
            Inconclusive,
            If($"{Margin}<{Number(marginalDb)}", "\"PASS (MARGINAL)\"", "\"PASS\"")
        );
    }

    /// <summary>A row that compares two emissions has no bounds of its own, so it can only get worse.</summary>
    private static string OfComparison(Result result) =>
        result.Verdict == Verdict.Pass ? If($"{Margin}<0", Fail, Words(result)) : Words(result);

    private static string Words(Result result) => $"\"{Badge.Of(result)}\"";

    private static string Number(double value) => Invariant($"{value:0.############}");

    private static string Plus(double value) => value == 0 ? "" : (value < 0 ? "-" : "+") + Number(Math.Abs(value));
}

/// <summary>The formulas of a result's row, with "#" for its number.</summary>
/// <param name="HasNumbers">False if a figure has been deleted, or replaced by text.</param>
internal sealed record LiveRow(string HasNumbers, string Verdict, string IsEdited);
