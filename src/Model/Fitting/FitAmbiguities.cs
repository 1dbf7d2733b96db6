namespace LoopBench.Model;

/// <summary>Says in words what a fit cannot tell apart.</summary>
internal static class FitAmbiguities
{
    /// <summary>Two unknowns that are correlated more than this trade against each other.</summary>
    private const double StrongCorrelation = 0.5;

    /// <summary>An unknown that keeps more than this share of its prior's variance has hardly been measured.</summary>
    private const double HardlySeenVarianceShare = 0.6;

    /// <summary>A trade does not matter for an unknown that is known to 1 %.</summary>
    private const double NegligibleShare = 0.01;

    public static IEnumerable<string> Of(Board board, FitProblem problem, Solution solution)
    {
        if (board.HasLoop)
            yield return "Radiation resistance from loss: the transfer takes the radiation resistance from "
                + "the loop's size.";
        yield return "Each part from its own track and pads, where the usual parasitics decide.";

        var unknowns = problem.Unknowns;
        var named = new HashSet<int>();
        foreach (var (index, unknown) in unknowns.Index())
        {
            if (unknown.Term is not (Term.Value or Term.LoopHenries or Term.LoopOhms) || !named.Add(index))
                continue;
            var twins = Twins(solution, index).Where(twin => unknowns[twin].Term != Term.Ripple).Except(named).ToList();
            named.UnionWith(twins);

            string NameOf(Unknown one) =>
                board.HasLoop ? one.Name : one.Name.Replace("loop", "load", StringComparison.Ordinal);
            var name = char.ToUpperInvariant(NameOf(unknown)[0]) + NameOf(unknown)[1..];
            var variance = solution.Covariance[index, index];
            if (twins.Count > 0 && variance > NegligibleShare * NegligibleShare)
                yield return $"{name} from {string.Join(", ", twins.Select(twin => NameOf(unknowns[twin])))}: "
                    + "they trade against each other within their intervals. A wider sweep helps.";
            else if (variance > HardlySeenVarianceShare * Math.Pow(solution.Priors.Spreads[index], 2))
                yield return $"{name} is hardly seen: its interval is mostly its tolerance.";
        }
    }

    private static IEnumerable<int> Twins(Solution solution, int unknown)
    {
        var covariance = solution.Covariance;
        for (var other = 0; other < solution.Offsets.Length; other++)
        {
            var fullyCorrelated = Math.Sqrt(covariance[unknown, unknown] * covariance[other, other]);
            if (Math.Abs(covariance[unknown, other]) > StrongCorrelation * fullyCorrelated)
                yield return other;
        }
    }
}
