namespace LoopBench.Model;

/// <summary>One hypothesis as it best explains a sweep, and how probable it then is.</summary>
internal sealed record Account(Solution Solution, double Probability)
{
    public Hypothesis Hypothesis => Solution.Hypothesis;
}

/// <summary>Solves every hypothesis, and ranks them by their evidence.</summary>
internal sealed class FitRanking
{
    /// <summary>The first round takes this much noise, which smooths the way for a poor start.</summary>
    private const double RoughNoise = 0.015;

    /// <summary>A hypothesis that is this far behind even under that noise is out of the running.</summary>
    private const double HopelessPenalty = 60;

    /// <summary>A part is not wrong unless it lies this far beyond its tolerance.</summary>
    private const double BeyondTolerance = 0.03;

    private readonly FitProblem _problem;

    public FitRanking(FitProblem problem, double traceNoise)
    {
        _problem = problem;
        var rough = SolveRoughly(Math.Max(RoughNoise, traceNoise));
        var leastPenalty = rough.Min(solution => solution.Penalty);
        var running = rough.Where(solution => solution.Penalty <= leastPenalty + HopelessPenalty).ToList();

        // What the closest of them cannot explain is the model's own error, which the last round allows for.
        var leastResidual = Again(running.MinBy(solution => solution.Residual)!, traceNoise).Residual;
        Noise = FitNoise.WithModelError(traceNoise, leastResidual, problem.Sweep.Values.Length);
        Accounts = Rank([.. running.AsParallel().AsOrdered().SelectMany(Finished)]);
    }

    /// <summary>Likeliest first.</summary>
    public IReadOnlyList<Account> Accounts { get; }

    public double Noise { get; }

    /// <summary>
    /// Solves each from a start of its own, then from where the likeliest ended, and keeps the better.
    /// </summary>
    private List<Solution> SolveRoughly(double noise)
    {
        var starts = new FitStarts(_problem);
        Solution Solve(Hypothesis hypothesis)
        {
            var priors = FitPriors.Under(_problem, hypothesis);
            return LeastSquares.Solve(_problem, hypothesis, priors, starts.Best(hypothesis, priors), noise);
        }
        var first = Hypothesis.For(_problem.Circuit.Board).AsParallel().AsOrdered().Select(Solve).ToList();
        var likeliest = first.MinBy(solution => solution.Penalty)!;
        Solution Better(Solution own)
        {
            if (own.Hypothesis.IsBreak || ReferenceEquals(own, likeliest))
                return own;
            var other = LeastSquares.Solve(_problem, own.Hypothesis, own.Priors, likeliest.Offsets, noise);
            return other.Score < own.Score ? other : own;
        }
        return [.. first.AsParallel().AsOrdered().Select(Better)];
    }

    /// <summary>
    /// The solution under the true noise, and the same flaw on a board that has only its file's parasitics.
    /// </summary>
    private IEnumerable<Solution> Finished(Solution rough)
    {
        yield return Again(rough, Noise);
        if (rough.Hypothesis.Parasitics != Parasitics.Usual)
            yield break;
        var plain = rough.Hypothesis with { Parasitics = Parasitics.AsFiled };
        var priors = FitPriors.Under(_problem, plain);
        double[] start =
        [
            .. rough.Offsets.Select(
                (offset, i) => priors.Spreads[i] < rough.Priors.Spreads[i] ? priors.Means[i] : offset
            ),
        ];
        yield return Again(LeastSquares.Solve(_problem, plain, priors, start, RoughNoise), Noise);
    }

    private Solution Again(Solution solution, double noise) =>
        LeastSquares.Solve(_problem, solution.Hypothesis, solution.Priors, solution.Offsets, noise);

    /// <summary>
    /// A penalty is minus twice a log probability, so the odds against the best are exp(-difference / 2).
    /// </summary>
    private List<Account> Rank(List<Solution> solutions)
    {
        var ordered = solutions
            .Where(SaysWhatItFound)
            .DefaultIfEmpty(solutions[0])
            .OrderBy(one => one.Penalty)
            .ToList();
        double Odds(Solution solution) => Math.Exp((ordered[0].Penalty - solution.Penalty) / 2);
        var total = ordered.Sum(Odds);
        return [.. ordered.Select(solution => new Account(Excused(solution), Odds(solution) / total))];
    }

    /// <summary>A small part that is out by no more than its pads or its track could be is not called wrong.</summary>
    private Solution Excused(Solution solution)
    {
        const double PadsFarads = 1e-12;
        const double TrackHenries = 3e-9;
        if (solution.Hypothesis is not { Flaw: Flaw.WrongValue, Part: { } slot })
            return solution;
        var match = _problem.Circuit.Board.Match;
        var part = match[slot]!;
        var excess = _problem.ValuesAt(solution.Offsets)[_problem.Unknowns.IndexOf(Term.Value, slot)] - part.Nominal;
        var couldBe = part switch
        {
            Capacitor when !match.IsInSeries(slot) => PadsFarads,
            Inductor => TrackHenries,
            _ => 0,
        };
        var isExcused = excess > 0 && excess < couldBe;
        return isExcused ? solution with { Hypothesis = new(Flaw.None) { Parasitics = Parasitics.Large } } : solution;
    }

    /// <summary>
    /// False for a wrong part that is within its tolerance, or for added capacitance that is negative.
    /// </summary>
    private bool SaysWhatItFound(Solution solution)
    {
        var hypothesis = solution.Hypothesis;
        if (hypothesis.Flaw == Flaw.LoopCapacitance)
            return solution.Offsets[_problem.Unknowns.IndexOf(Term.LoopFarads)] > 0;
        if (hypothesis is not { Flaw: Flaw.WrongValue, Part: { } slot })
            return true;
        var scale = Math.Exp(solution.Offsets[_problem.Unknowns.IndexOf(Term.Value, slot)]);
        return Math.Abs(scale - 1) > _problem.Circuit.Board.Match.ToleranceOf(slot) + BeyondTolerance;
    }
}
