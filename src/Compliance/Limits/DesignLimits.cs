namespace LoopBench.Compliance;

/// <summary>The limits as a design target, as a test house reads them.</summary>
/// <param name="Duty">Firmware sets it, so with none declared only the peak limits bind the parts.</param>
/// <param name="Reserve">How far under each limit a board is to stay.</param>
internal sealed record DesignLimits(LimitSet Limits, Ratio? Duty, Decibels Reserve)
{
    public static readonly Decibels UsualReserve = new(3);

    /// <summary>From a radiated run. Without one, the board's file says what to allow.</summary>
    public Unmodelled? Measured { get; init; }

    /// <summary>What a test house reads over the field in free space, in the loop's best direction.</summary>
    public static double SiteDb(Circuit circuit, LimitSet limits, double hertz)
    {
        var overFloor = limits.OverMetalFloor && TestSite.HasMetalFloorAt(hertz);
        if (!circuit.Board.HasPattern)
            return overFloor ? TestSite.MostFloorGainDb : 0;
        var pattern = circuit.PatternAt(hertz);
        var highestDbi = TurntableScan.Of(pattern, hertz, overFloor).HighestDbi;
        return highestDbi - circuit.LoopAt(hertz).DirectivityDbi;
    }

    public Goal GoalFor(Circuit circuit)
    {
        var harmonicsHz = HarmonicsHz(circuit);
        var siteDb = new double[harmonicsHz.Length];
        Parallel.For(0, siteDb.Length, i => siteDb[i] = SiteDb(circuit, Limits, harmonicsHz[i]));
        var unmodelled = Measured ?? Unmodelled.Of(circuit);
        return new Goal(circuit, new Ceilings(PeakCeilings(circuit, Duty), siteDb, unmodelled.Db, Reserve.Db));
    }

    /// <summary>The same goal with the limits for another duty cycle.</summary>
    public Goal AtDuty(Goal goal, Ratio duty) =>
        new(goal.Circuit, goal.Ceilings with { PeakDbuv = PeakCeilings(goal.Circuit, duty) });

    /// <summary>What a margin to this goal does and does not cover.</summary>
    public IEnumerable<string> Caveats(Goal goal, Deviation deviation)
    {
        var basis = Invariant($"as a test house reads them, and {Reserve.Db:0.#} dB is kept in reserve.");
        var steadyExcessDb = Reserve.Db - AtDuty(goal, new Ratio(1)).Margin(deviation).Db;
        if (Duty is { } known)
            yield return $"Margins are to the limits of {Limits.Name} at a duty cycle of {known}, {basis}";
        else if (steadyExcessDb <= 0)
            yield return $"Margins are to the peak limits of {Limits.Name}, {basis} The average limits are met "
                + "at any duty cycle.";
        else
            yield return $"Margins are to the peak limits of {Limits.Name}, {basis} No duty cycle is declared: the "
                + $"average limits also need one of {new Ratio(Db.ToVoltage(-steadyExcessDb))} or less.";
        if ((Measured ?? Unmodelled.Of(goal.Circuit)).Note is { } allowed)
            yield return allowed;
        double OverPredictedDb(int harmonic) =>
            goal.Circuit.FieldRanges[harmonic - 1].HighDbuv
            - goal.Circuit.HarmonicFieldDbuv(harmonic)
            - goal.Ceilings.UnmodelledDb[harmonic - 1];
        var unsure = Enumerable
            .Range(2, Board.HighestHarmonic - 1)
            .Where(n => goal.MarginDb(deviation, n) is > 0 and { } db && db < OverPredictedDb(n))
            .ToList();
        if (unsure.Count > 0 && Measured is null)
            yield return $"What the model does not know could take harmonic {string.Join(", ", unsure)} "
                + "over the limit. Measure it.";
        foreach (var caveat in ModelCaveats.Of(goal.Circuit))
            yield return caveat;
    }

    private static double[] HarmonicsHz(Circuit circuit) =>
        [.. Enumerable.Range(1, Board.HighestHarmonic).Select(n => n * circuit.CarrierHz)];

    private double[] PeakCeilings(Circuit circuit, Ratio? duty)
    {
        var line = new LimitLine(Limits, circuit.CarrierHz);
        return Array.ConvertAll(HarmonicsHz(circuit), hertz => line.PeakCeilingDbuv(hertz, duty?.Fraction ?? 0));
    }
}
