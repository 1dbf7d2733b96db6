namespace LoopBench.Model;

internal sealed record Change(Slot Slot, double Value);

/// <summary>The parts to change, and the board as it would then be.</summary>
internal sealed record Retuning(IReadOnlyList<Change> Changes, Deviation Before, Deviation After)
{
    public Match Marked(Match design) =>
        Changes.Aggregate(design, (match, change) => match.With(change.Slot, change.Value));

    public IEnumerable<string> Words(Match design) => Changes.Select(change => InWords(change, design[change.Slot]!));

    private static string InWords(Change change, Part part) =>
        Tuner.IsMarkedValue(change.Value / part.Nominal)
            ? $"Fit a new {change.Slot} of {part}."
            : $"Change {change.Slot} from {part} to {part.Describe(change.Value)}.";
}

/// <summary>
/// Finds the fewest changes that bring a built board near a perfect match. The limits are met by less drive, and never
/// by a worse match, which wastes the battery and makes the board drift with every part.
/// </summary>
/// <param name="loadOhms">What the PA is to see, if not its own load.</param>
internal sealed class Tuner(Goal goal, Stock stock, Deviation built, double? loadOhms = null)
{
    /// <summary>One more change must gain this much.</summary>
    private const double WorthAChangeDb = 0.25;

    /// <summary>Among equals, the values nearest the design win, as they keep its bandwidth and filtering.</summary>
    private const double DriftDb = 0.15;

    /// <summary>A wrong part is put back to its design value unless another is better by this much.</summary>
    private const double RestoringDb = 0.3;

    /// <summary>
    /// A new part is tried this far each side of its value, so that a change to a touchy one must gain more.
    /// </summary>
    private const double NewPartError = 0.01;

    /// <summary>What such an error costs beyond this, a later round trims out with another part.</summary>
    private const double MostRiskDb = 0.3;

    /// <summary>A much larger inductor does not come in the same package, or resonates near the carrier.</summary>
    private const double MostInductorScale = 2;

    // These bound the time of a search.
    private const int MostChanges = 4;
    private const int MostValuesEachSide = 24;
    private const int MostTriesOfACount = 200_000;

    private readonly Match _design = goal.Circuit.Board.Match;
    private readonly Ladder _ladder = goal.Ladders[0] with { SourceOhms = loadOhms ?? goal.Circuit.SourceOhms };

    /// <summary>The margin of the harmonics that a change must not go under, so as not to give up the filter.</summary>
    private readonly double _harmonicMarginDb = new[]
    {
        goal.Ceilings.ReserveDb,
        goal.Margin(built, fromHarmonic: 2).Db,
        goal.Margin(Deviation.None, fromHarmonic: 2).Db,
    }.Min();

    public static bool IsMarkedValue(double scale) => Math.Abs(scale - 1) < 1e-6;

    /// <summary>A break is mended before anything is tuned, as the sweep shows nothing behind it.</summary>
    /// <param name="goal">For the fit's <see cref="BoardFit.Mounted"/> circuit.</param>
    public static Retuning For(BoardFit fit, Goal goal, Stock stock, double? loadOhms = null)
    {
        if (!fit.Likeliest.IsBreak)
            return new Tuner(goal, stock, fit.Deviation, loadOhms).Best();
        Change[] repair = fit.Likeliest.Part is { } part
            ? [new Change(part, fit.Design.Board.Match[part]!.Nominal)]
            : [];
        return new Retuning(repair, fit.Deviation, Deviation.None);
    }

    public Retuning Best()
    {
        var slots = Array.FindAll(_design.Slots, slot => Scales(slot, each: 1, about: 1).Length > 0);
        var best = new Trial(built, [], MeritOf(built, [], driftDb: 0));
        for (var count = 1; count <= Math.Min(slots.Length, MostChanges) && MayGain(best, count); count++)
        {
            var choices = Choices(slots, count).ToList();
            var valuesEach = Math.Pow((double)MostTriesOfACount / choices.Count, 1.0 / count);
            var each = Math.Clamp((int)(valuesEach / 2), 1, MostValuesEachSide);
            var rival = best with { Merit = best.Merit + WorthAChangeDb * (count - best.Slots.Length) };
            foreach (var chosen in choices)
                rival = Search(
                    chosen,
                    [.. chosen.Select(slot => Scales(slot, each, best.Slots.Contains(slot) ? best.After[slot] : 1))],
                    0,
                    built,
                    driftDb: 0,
                    rival
                );
            if (rival.Slots.Length == count)
                best = rival;
        }
        return new Retuning([.. best.Slots.Select(slot => ChangeOf(slot, best.After[slot]))], built, best.After);
    }

    private static IEnumerable<Slot[]> Choices(Slot[] slots, int count) =>
        Enumerable
            .Range(0, 1 << slots.Length)
            .Where(mask => int.PopCount(mask) == count)
            .Select(mask => slots.Where((_, i) => (mask >> i & 1) == 1).ToArray());

    /// <summary>
    /// A board that is matched can still gain by losing less, so all but the most changes are always tried.
    /// </summary>
    private bool MayGain(Trial best, int count)
    {
        var reflection = Reflection.Of(_ladder.Solve(best.After).Impedance, _ladder.SourceOhms);
        return count < MostChanges || Reflection.MismatchLossDb(reflection) > WorthAChangeDb;
    }

    private Change ChangeOf(Slot slot, double scale)
    {
        var wanted = _design[slot]!.WithValue(scale * _design[slot]!.Nominal);
        return new Change(slot, stock.Around(wanted, each: 1).MinBy(value => Math.Abs(value - wanted.Nominal)));
    }

    /// <summary>A part is swapped for its own marked value only if it is out of tolerance.</summary>
    private double[] Scales(Slot slot, int each, double about)
    {
        const double BeyondTolerance = 1.5;
        var part = _design[slot]!;
        var isSound = Math.Abs(built[slot] - 1) <= BeyondTolerance * _design.ToleranceOf(slot);
        return
        [
            .. stock
                .Around(part.WithValue(about * part.Nominal), each)
                .Select(value => value / part.Nominal)
                .Where(scale => !(isSound && IsMarkedValue(scale)))
                .Where(scale => part is not Inductor || scale <= MostInductorScale),
        ];
    }

    private Trial Search(Slot[] slots, double[][] scales, int depth, in Deviation deviation, double driftDb, Trial best)
    {
        if (depth == slots.Length)
        {
            // The errors of new parts only lower the merit, so most trials need not be given them.
            if (_ladder.Solve(deviation).TransferDb - driftDb <= best.Merit)
                return best;
            var merit = MeritOf(deviation, slots, driftDb);
            return merit > best.Merit ? new Trial(deviation, slots, merit) : best;
        }
        foreach (var scale in scales[depth])
        {
            var stepDb = IsMarkedValue(scale) ? -RestoringDb : DriftDb * Math.Abs(Math.Log(scale));
            best = Search(slots, scales, depth + 1, deviation.With(slots[depth], scale), driftDb + stepDb, best);
        }
        return best;
    }

    private double MeritOf(Deviation deviation, Slot[] changed, double driftDb)
    {
        var transferDb = _ladder.Solve(deviation).TransferDb;
        double Off(Slot slot, double error) =>
            _ladder.Solve(deviation.With(slot, deviation[slot] * (1 + error))).TransferDb;
        var riskDb = changed.Sum(slot =>
            Math.Max(transferDb - (Off(slot, NewPartError) + Off(slot, -NewPartError)) / 2, 0)
        );
        var unfilteredDb = Math.Max(_harmonicMarginDb - goal.Margin(deviation, fromHarmonic: 2).Db, 0);
        return transferDb - Math.Min(riskDb, MostRiskDb) - unfilteredDb - driftDb;
    }

    private sealed record Trial(Deviation After, Slot[] Slots, double Merit);
}
