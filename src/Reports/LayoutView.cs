namespace LoopBench.Reports;

/// <summary>What a report shows of a loop that was solved from its layout.</summary>
internal sealed class LayoutView(RunView run)
{
    private readonly Loop _loop = run.Header.Board.Loop;
    private readonly IReadOnlyList<(string Name, Circuit Circuit)> _theories = LoopTheories.Of(
        new Circuit(run.Header.Board)
    );

    public IEnumerable<string> Theories => _theories.Select(theory => theory.Name);

    public IEnumerable<string> Remarks()
    {
        var solved = _loop.Result;
        var error = solved.MeshError!;
        yield return Invariant(
            $"Solved by {solved.Origin} on a mesh of {error.FineMm} mm. From one of {error.CoarseMm} mm "
        )
            + Invariant(
                $"the reactance moved by {error.Reactance:0.0 %} and the fields by up to {error.FieldDb.Max():0.0} dB."
            );
        yield return "Levels are peak, in dBµV/m at 3 m in free space. The other two theories take a loop "
            + $"of {_loop.Shape}, "
            + "with the layout's inductance and loss.";
        foreach (var caveat in solved.Caveats)
            yield return caveat;
    }

    /// <summary>For the carrier and each harmonic.</summary>
    public IEnumerable<LayoutLevel> Levels() => Enumerable.Range(1, Board.HighestHarmonic).Select(Level);

    public IReadOnlyList<Picture> Pictures()
    {
        Picture Pattern(int harmonic) => PatternCharts.Of(run.Mark, _loop.Result, harmonic).Draw(500, 520);
        return [LayoutChart.Draw(run.Mark, _loop.Layout!), Pattern(1), Pattern(WorstHarmonic())];
    }

    private LayoutLevel Level(int harmonic)
    {
        var measured = run.Judgement.Results.FirstOrDefault(result =>
            result.Id == $"design.{HarmonicsJudge.IdOf(harmonic)}"
        );
        var isSeen = Emissions(harmonic).Any(result => result.Calculation?.Seen == true);
        return new LayoutLevel(
            HarmonicsJudge.TitleOf(harmonic),
            harmonic * run.Line.CarrierHz / 1e6,
            [.. _theories.Select(theory => theory.Circuit.HarmonicFieldDbuv(harmonic))],
            measured?.Value,
            measured is null || isSeen ? "" : "Not seen: an upper bound"
        );
    }

    private IEnumerable<Result> Emissions(int harmonic) =>
        run.Judgement.Results.Where(result =>
            result.Id.StartsWith($"{HarmonicsJudge.IdOf(harmonic)}.", StringComparison.Ordinal)
        );

    /// <summary>The one that was seen nearest its limit, or else the one that is predicted to be.</summary>
    private int WorstHarmonic()
    {
        double Measured(int harmonic) =>
            Emissions(harmonic).Where(result => result.Calculation?.Seen == true).Min(result => result.Margin?.Db)
            ?? double.MaxValue;
        double Predicted(int harmonic) =>
            run.Line.PeakCeilingDbuv(harmonic * run.Line.CarrierHz, run.Judgement.Duty?.Fraction ?? 1)
            - _theories[0].Circuit.HarmonicFieldDbuv(harmonic);
        return Enumerable.Range(2, Board.HighestHarmonic - 1).OrderBy(Measured).ThenBy(Predicted).First();
    }
}

/// <param name="PredictedDbuv">By each theory.</param>
internal sealed record LayoutLevel(
    string Title,
    double Megahertz,
    double[] PredictedDbuv,
    double? MeasuredDbuv,
    string Remark
);
