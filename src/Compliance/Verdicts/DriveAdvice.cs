namespace LoopBench.Compliance;

/// <summary>How a board that is too loud for the test house keeps its reserve, without spoiling its match.</summary>
internal static class DriveAdvice
{
    /// <summary>A duty cycle is given in steps of 0.1 %.</summary>
    private const double DutyStep = 0.001;

    private static readonly double[] HigherLoadsOhms = [200, 250, 300, 400, 500, 700, 1000, 1500];

    /// <summary>Null if it keeps it already.</summary>
    public static string? For(DesignLimits limits, Goal goal, Deviation deviation)
    {
        var cutDb = goal.DriveCutDb(deviation);
        if (cutDb == 0)
            return null;
        var drive = goal.Circuit.Board.AvailablePower.Dbm;
        return Sentences.Join(
            Invariant($"For {limits.Reserve.Db:0.#} dB of reserve at the test house, ")
                + Invariant($"lower the drive from {drive:0.0} dBm to {drive - cutDb:0.0} dBm."),
            ByDuty(limits, goal, deviation, cutDb),
            ByFilter(goal, deviation, cutDb),
            ByLoad(goal, deviation, cutDb)
        );
    }

    /// <summary>
    /// A switching PA gives less into a higher load, and draws less for it. The harmonics do not fall with it, so this
    /// is offered only where the carrier alone is too loud.
    /// </summary>
    private static string? ByLoad(Goal goal, Deviation deviation, double cutDb)
    {
        var board = goal.Circuit.Board;
        if (board.SwitchingPa is not { } pa || goal.Margin(deviation, fromHarmonic: 2).Db < goal.Ceilings.ReserveDb)
            return null;
        var present = goal.Ladders[0].Solve(deviation).Impedance;
        var mostDbm = pa.Into(present, board.RatedSupply).Dbm - cutDb;
        foreach (var ohms in HigherLoadsOhms.Where(ohms => pa.Into(ohms, board.RatedSupply).Dbm <= mostDbm))
        {
            var now = Engineering.Format(pa.CurrentInto(present, board.AvailablePower).Amperes, "A", 2);
            var then = Engineering.Format(pa.CurrentInto(ohms, board.AvailablePower).Amperes, "A", 2);
            return Invariant($"Or keep the drive and match to {ohms:0} Ω, with --load in 'design' or 'tune', ")
                + Invariant($"which takes the current from {now} to {then}.");
        }
        return null;
    }

    private static string? ByDuty(DesignLimits limits, Goal goal, Deviation deviation, double cutDb)
    {
        if (limits.Duty is not { } duty)
            return null;
        var lower = new Ratio(Math.Floor(duty.Fraction * Db.ToVoltage(-cutDb) / DutyStep) * DutyStep);
        var isEnough = lower.Fraction > 0 && limits.AtDuty(goal, lower).DriveCutDb(deviation) == 0;
        return isEnough ? $"Or keep the drive, and cut the duty cycle from {duty} to {lower}." : null;
    }

    /// <summary>Where a harmonic needs a deeper cut than the carrier does, a filter saves the difference.</summary>
    private static string? ByFilter(Goal goal, Deviation deviation, double cutDb)
    {
        const double WorthAFilterDb = 0.5;
        var carrierCutDb = Math.Max(goal.Ceilings.ReserveDb - goal.MarginDb(deviation, 1), 0);
        var filterDb = Math.Ceiling(cutDb - carrierCutDb);
        if (cutDb - carrierCutDb < WorthAFilterDb)
            return null;
        var worstHz = goal.Margin(deviation).Harmonic * goal.Circuit.CarrierHz;
        var drive = Math.Floor(10 * (goal.Circuit.Board.AvailablePower.Dbm - carrierCutDb)) / 10;
        return Invariant($"A low-pass filter that takes {filterDb:0} dB off the harmonics, of which ")
            + Invariant($"{Engineering.Format(worstHz, "Hz", 4)} is the worst, would allow {drive:0.0} dBm.");
    }
}
