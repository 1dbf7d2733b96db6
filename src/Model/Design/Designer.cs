namespace LoopBench.Model;

/// <param name="Board">With the drive at which it keeps the reserve.</param>
/// <param name="LoadOhms">The resistance that it was synthesised for.</param>
internal sealed record Candidate(
    Board Board,
    double LoadOhms,
    double Yield,
    double TransferDb,
    double HarmonicMarginDb,
    double MarginDb,
    double EirpDbm,
    Current? SupplyCurrent
)
{
    /// <summary>What the PA sees at the carrier.</summary>
    public System.Numerics.Complex Impedance => new Circuit(Board).Solve(Board.Carrier.Hertz).Impedance;
}

/// <summary>
/// Searches the standard parts around a synthesis, and ranks them by yield, then power, then harmonic margin. Each gets
/// as much of the board's drive as its loudest corner allows.
/// </summary>
internal sealed class Designer(Synthesis synthesis, Ceilings ceilings, Stock stock, double leastEirpDbm, int seed)
{
    private const int RoughSamples = 2048;
    private const int MostNearLoad = 400;
    private const int Finalists = 40;
    private const int FinalSamples = 65536;

    public List<Candidate> Search(
        IEnumerable<double> loadsOhms,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        var matches = loadsOhms
            .SelectMany(load =>
                Presenting(load, Near(synthesis.For(load), load)).Select(match => (Match: match, Load: load))
            )
            .DistinctBy(one => one.Match.ToString())
            .ToList();
        if (matches.Count == 0)
            throw new InputException("The stock list lacks capacitors or inductors. Add values of both.");
        var rough = matches.Select(
            (one, i) =>
            {
                progress((double)i / matches.Count);
                return Tried(one.Match, one.Load, RoughSamples, cancellation);
            }
        );
        return
        [
            .. Ranked(
                Ranked(rough)
                    .Take(Finalists)
                    .Select(candidate => Tried(candidate.Board.Match, candidate.LoadOhms, FinalSamples, cancellation))
            ),
        ];
    }

    /// <summary>Parts within two octaves of self-resonance, where their values no longer hold.</summary>
    public static IEnumerable<string> Warnings(Board board)
    {
        const double TypicalLeadHenries = 0.5e-9;
        var leadHenries = board.Match.HasRealParts ? board.Match.Package.Figures().OwnHenries : TypicalLeadHenries;
        foreach (var slot in board.Match.Slots)
        {
            var part = board.Match[slot]!;
            var known = part.Measured is { } data ? data.SelfResonanceHz ?? double.MaxValue : part.Srf?.Hertz;
            var hertz = known
                ?? (part is Capacitor ? 1 / (Math.Tau * Math.Sqrt(leadHenries * part.Nominal)) : double.MaxValue);
            if (hertz < 4 * board.Carrier.Hertz)
            {
                var assumption = known is null ? $" with a typical {new Inductance(leadHenries)} of lead" : "";
                var remedy =
                    known is null && !board.Match.HasRealParts
                        ? "Give its 'srf' or its .s2p: the harmonics may be far higher than predicted."
                        : "Use a smaller package, or two parts in parallel.";
                yield return $"{slot} ({part}) is self-resonant at {Engineering.Format(hertz, "Hz", 3)}{assumption}, "
                    + $"within two octaves of the carrier. {remedy}";
            }
        }
    }

    /// <summary>
    /// Yields within a point of each other are as good as equal, and so are powers within a quarter of a decibel.
    /// </summary>
    private IEnumerable<Candidate> Ranked(IEnumerable<Candidate> candidates) =>
        candidates
            .OrderByDescending(one => one.EirpDbm >= leastEirpDbm)
            .ThenByDescending(one => Math.Round(100 * one.Yield))
            .ThenByDescending(one => Math.Round(4 * one.EirpDbm))
            .ThenByDescending(one => Math.Round(4 * one.TransferDb))
            .ThenByDescending(one => one.HarmonicMarginDb);

    /// <summary>
    /// C1 sets the load, so only the values on either side of it are tried; the shunt capacitors then follow each
    /// choice.
    /// </summary>
    private IEnumerable<Match> Near(Match exact, double loadOhms)
    {
        IEnumerable<Match> Vary(IEnumerable<Match> matches, Slot slot, int each) =>
            matches.SelectMany(match =>
                synthesis.Board.Match[slot] switch
                {
                    null => [match],
                    { Measured: not null } given => [match.With(slot, given)],
                    _ => stock.Around(match[slot]!, each).Select(value => match.With(slot, value)),
                }
            );
        // More must be tried to come near one load than to find a good match.
        var reach = synthesis.Board.SwitchingPa is null ? 1 : 3;
        var fits = Vary(Vary(Vary([exact], Slot.C1, 1), Slot.L1, 2), Slot.L2, reach)
            .Where(match =>
                !(
                    Math.Tau * synthesis.Board.Carrier.Hertz * match.L2?.Nominal
                    > 0.95 * synthesis.Board.Transmitter.Load.Ohms
                )
                || match.L2!.Nominal <= exact.L2!.Nominal
            );
        return Vary(Vary(fits.Select(match => synthesis.Around(match, loadOhms)), Slot.C2, 3), Slot.C3, 2 * reach);
    }

    /// <summary>
    /// A switching PA's power and current follow its load, so only the networks that show it about this one will do.
    /// The broadest of the rest would win on yield.
    /// </summary>
    private IEnumerable<Match> Presenting(double loadOhms, IEnumerable<Match> matches)
    {
        const double CloseReflection = 0.2;
        const double AsCloseWithin = 0.05;
        if (synthesis.Board.SwitchingPa is null)
            return matches;
        double Miss(Match match) =>
            Reflection
                .Of(
                    new Circuit(synthesis.Board with { Match = match }).Solve(synthesis.Board.Carrier.Hertz).Impedance,
                    loadOhms
                )
                .Magnitude;
        var misses = matches
            .Select(match => (Match: match, Miss: Miss(match)))
            .OrderBy(one => one.Miss)
            .Take(MostNearLoad)
            .ToList();
        return misses
            .Where(one => one.Miss <= Math.Max(CloseReflection, misses[0].Miss + AsCloseWithin))
            .Select(one => one.Match);
    }

    private Candidate Tried(Match match, double loadOhms, int samples, CancellationToken cancellation)
    {
        var atFullDrive = new Goal(new Circuit(synthesis.Board with { Match = match }), ceilings);
        var goal = atFullDrive.WithLessDrive(atFullDrive.DriveCutDb(Corners.Loudest(atFullDrive)));
        return new Candidate(
            goal.Circuit.Board,
            loadOhms,
            MonteCarlo.Run(goal, leastEirpDbm, samples, seed, cancellation).Yield,
            goal.TransferDb(Deviation.None),
            goal.Margin(Deviation.None, fromHarmonic: 2).Db,
            goal.Margin(Deviation.None).Db,
            goal.EirpDbm(Deviation.None),
            goal.Circuit.SupplyCurrent(Deviation.None)
        );
    }
}
