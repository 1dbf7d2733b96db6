namespace LoopBench.Model;

/// <summary>A fitted value with its 95 % interval.</summary>
internal readonly record struct Estimate(double Value, double Low, double High);

/// <summary>
/// What one S11 sweep says about a board: its values and parasitics, and which flaw, if any, explains it best.
/// </summary>
internal sealed class BoardFit
{
    // Past these, no account of this circuit is believable.
    private const double LargestResidual = 0.03;
    private const double LargestStrain = 110;
    private const int MostFaults = 3;
    private const double FarOutNepers = 0.2;

    /// <summary>Noise alone leaves a residual of sqrt(2) standard deviations, which is rounded up here.</summary>
    private const double ResidualPerNoise = 1.5;

    /// <summary>Away from resonance, a loop's match reflects at least this much, even with a flaw.</summary>
    private const double LeastPeakReflection = 0.8;

    /// <summary>A hypothesis above this probability is still in the running.</summary>
    private const double PlausibleProbability = 0.05;

    /// <summary>Half the width of a normal distribution's 95 % interval, in standard deviations.</summary>
    private const double CoverageFactor = 1.96;

    private readonly FitProblem _problem;

    /// <summary>It allows for every flaw that is still in the running, and gives the intervals.</summary>
    private readonly Solution _open;

    /// <summary>The likeliest alone, with no parasitic below zero. It gives the values.</summary>
    private readonly Solution _built;

    /// <exception cref="InputException">The sweep is too sparse, or is not of this circuit.</exception>
    public BoardFit(Board board, S11Sweep sweep)
    {
        var near = FitSweep.NearCarrier(board, sweep);
        var traceNoise = FitNoise.OfTrace(near);
        Design = new Circuit(board);
        _problem = new FitProblem(Circuit.Unpowered(board), FitSweep.Thinned(near));
        var ranking = new FitRanking(_problem, traceNoise);
        Ranked = ranking.Accounts;

        var best = Ranked[0].Solution;
        if (Misfit(best, near, traceNoise) is { } misfit)
            throw new InputException(
                $"The sweep is not of this circuit ({board.Match.Topology.Word()}): {misfit}. "
                    + "Check the board file, the VNA's calibration, and that it is the right file."
            );

        var plausible = Ranked.TakeWhile((one, rank) => rank == 0 || one.Probability > PlausibleProbability);
        var priors = FitPriors.Under(_problem, plausible.Select(one => one.Hypothesis));
        _open = LeastSquares.Solve(_problem, best.Hypothesis, priors, best.Offsets, ranking.Noise);
        _built = WithNoneNegative(best, ranking.Noise);
        Mounted = new Circuit(
            WithChip(BoardUnknowns.WithParasitics(Design, _problem.Unknowns, _problem.ValuesAt(_built.Offsets)))
        );
    }

    /// <summary>The board as its file has it.</summary>
    public Circuit Design { get; }

    /// <summary>The design with the fitted parasitics. <see cref="Deviation"/> makes it the board as built.</summary>
    public Circuit Mounted { get; }

    /// <summary>Likeliest first.</summary>
    public IReadOnlyList<Account> Ranked { get; }

    public IReadOnlyList<Unknown> Unknowns => _problem.Unknowns;

    public Hypothesis Likeliest => _built.Hypothesis;

    public Deviation Deviation => DeviationUnder(_built);

    public Board Built => Mounted.Built(Deviation);

    public double Residual => _built.Residual;

    /// <summary>What the VNA's calibration is taken to have left in the sweep, rms.</summary>
    public double Ripple =>
        Math.Sqrt(
            Enumerable
                .Range(0, _problem.Sweep.Values.Length)
                .Average(i => _problem.RippleAt(i, _built.Offsets).Of(_problem.Sweep.Values[i]).Power())
        );

    public double TransferDb => Mounted.At(Design.CarrierHz).Solve(Deviation).TransferDb;

    public Estimate Of(Term term, Slot? part = null)
    {
        var index = _problem.Unknowns.IndexOf(term, part);
        var unknown = _problem.Unknowns[index];
        var least = unknown.IsParasitic || term == Term.PinOhms ? 0 : double.NegativeInfinity;
        double At(double offset) => Math.Max(unknown.ValueAt(offset), least);
        var value = At(_built.Offsets[index]);
        var halfWidth = CoverageFactor * Math.Sqrt(_open.Covariance[index, index]);
        return new Estimate(
            value,
            Low: Math.Min(At(_open.Offsets[index] - halfWidth), value),
            High: Math.Max(At(_open.Offsets[index] + halfWidth), value)
        );
    }

    public Deviation DeviationUnder(Solution solution) => _problem.DeviationOf(solution.Offsets, solution.Hypothesis);

    public double ValueUnder(Solution solution, Term term) =>
        _problem.ValuesAt(solution.Offsets)[Unknowns.IndexOf(term)];

    /// <summary>What this sweep cannot tell apart.</summary>
    public IEnumerable<string> Inseparable() => FitAmbiguities.Of(Design.Board, _problem, _open);

    /// <returns>Why even the best solution is not to be believed, or null if it is. A NaN is not believed.</returns>
    private string? Misfit(Solution best, S11Sweep sweep, double traceNoise)
    {
        var comesClose = best.Residual < LargestResidual + ResidualPerNoise * traceNoise;
        if (!comesClose)
            return Invariant($"even with a fault, it misses by {best.Residual:0.000} rms");

        var valuesAreBelievable = best.Strain < LargestStrain;
        if (!valuesAreBelievable || (best.Hypothesis.Flaw == Flaw.Several && FarOut(best) > MostFaults))
            return "many of its values would have to be far out at once";

        bool ReflectsLittle(S11Sweep one) => one.Values.All(value => value.Magnitude < LeastPeakReflection);
        var designed = S11Sweep.Of(_problem.Circuit, _problem.Sweep.FrequenciesHz, sweep.Reference);
        if (best.Hypothesis.IsFlawed && Design.Board.HasLoop && ReflectsLittle(sweep) && !IsDamped(designed))
            return "a small loop reflects nearly everything away from resonance, and this sweep nowhere does";
        return null;
    }

    private int FarOut(Solution solution) =>
        Unknowns
            .Where(
                (unknown, i) =>
                    unknown is { Term: Term.Value or Term.LoopHenries, IsFactor: true }
                    && Math.Abs(solution.Offsets[i]) > FarOutNepers
            )
            .Count();

    private bool IsDamped(S11Sweep designed) =>
        Design.Parts.Any(part => part.Part is Resistor)
        && designed.Values.All(value => value.Magnitude < 1 - LargestResidual);

    /// <summary>Holds at zero each parasitic that came out below it, and solves for the rest again.</summary>
    private Solution WithNoneNegative(Solution solution, double noise)
    {
        const int MostRounds = 4;
        const double HeldWithin = 1e-3;
        for (var round = 0; round < MostRounds; round++)
        {
            var priors = solution.Priors with
            {
                Means = [.. solution.Priors.Means],
                Spreads = [.. solution.Priors.Spreads],
            };
            double[] start = [.. solution.Offsets];
            foreach (var (i, unknown) in Unknowns.Index())
            {
                if (!unknown.IsParasitic || unknown.ValueAt(start[i]) > -HeldWithin * unknown.Spread)
                    continue;
                start[i] = -unknown.Usual;
                priors.Means[i] = -unknown.Usual;
                priors.Spreads[i] = HeldWithin * unknown.Spread;
            }
            if (start.SequenceEqual(solution.Offsets))
                break;
            solution = LeastSquares.Solve(_problem, solution.Hypothesis, priors, start, noise);
        }
        return solution;
    }

    /// <summary>A board that was swept without its chip has the chip's stray on top of what was fitted.</summary>
    private Board WithChip(Board swept)
    {
        if (swept.ChipFitted)
            return swept;
        var farads = swept.Transmitter.Stray.Farads + Design.StrayFarads;
        return swept with { Transmitter = swept.Transmitter with { Stray = new(farads) } };
    }
}
