namespace LoopBench.Compliance;

/// <summary>
/// How far under and over an emission's figure the truth can lie for one reason, and what would settle it.
/// </summary>
internal sealed record Bound(double BelowDb, double AboveDb, Doubt Why);

/// <summary>What is only bounded in the level of an emission.</summary>
internal static class EmissionBounds
{
    /// <summary>With one pulse in each RBW, the pulse comes within half an RBW of the top of the filter.</summary>
    public const double SideOfFilterDb = 3;

    /// <summary>A filter up to this many times the rule's reads a line no higher.</summary>
    private const double LikeTheRulesRbw = 1.5;

    /// <summary>Half of the noise's power is in phase with a signal.</summary>
    private const double InPhaseDb = 3;

    public static IEnumerable<Bound> Of(
        Evidence evidence,
        Observation observation,
        FieldCalculation calculation,
        bool overLimit
    )
    {
        if (calculation.Detector == LimitDetector.Average && evidence.Limits.Averaging is not null)
            yield return OfDuty(evidence, observation, calculation);
        if (calculation.Detector == LimitDetector.QuasiPeak && observation.Trace.Detector != Detector.QuasiPeak)
            yield return OfQuasiPeak(evidence, observation);
        if (observation.Seen)
            yield return OfBackground(observation);
        if (observation.Seen && evidence.MeasuredDuty?.PressRiseDb is > 0 and { } riseDb)
            yield return new Bound(0, riseDb, Doubts.StrongerAtPress(riseDb));
        if (observation.Conditions.CarrierChange is { } change && !EmissionDoubts.IsAChange(change))
            yield return new Bound(Math.Max(change.Db, 0), Math.Max(-change.Db, 0), Doubts.CarrierChanged(change));
        if (evidence.Site.Mode == Coupling.Conducted && UnmodelledDb(evidence, observation) is > 0 and { } unmodelledDb)
            yield return new Bound(0, unmodelledDb, Doubts.CopperNotModelled);
        var made = evidence.Converter.For(observation.Trace, observation.Hertz, observation.Conditions.Antenna);
        if (made is { DoubtDb: > 0 and { } doubtDb })
            yield return new Bound(doubtDb, 0, Doubts.MayBeCorrectedTwice);
        if (observation.Coarse)
        {
            var ruleHz = evidence.Limits.ResolutionAt(observation.Hertz).Rbw.Hertz;
            var belowDb = observation.Trace.Rbw?.Hertz > LikeTheRulesRbw * ruleHz ? double.PositiveInfinity : 0;
            yield return new Bound(belowDb, SideOfFilterDb, Doubts.NoFinalReading);
        }
        if (overLimit && observation.Seen && !calculation.ShownToBeTheBoards)
            yield return new Bound(
                double.PositiveInfinity,
                0,
                Doubts.NotShownToBeTheBoards(observation.Origin, evidence.Limits)
            );
    }

    /// <summary>
    /// Only the check with the board on, off and on again shows it. The carrier has had one when it was found, and a
    /// saved trace is the board's on its user's word. A run that is judged again under other limits made no check of
    /// what then passed, so there a harmonic counts if it was gone with the board off.
    /// </summary>
    public static bool IsShownToBeTheBoards(Evidence evidence, Observation observation)
    {
        if (
            evidence.Scope.SavedFiles
            || observation.Source == EmissionSource.Fundamental
            || observation.Origin == Origin.Board
        )
            return true;
        return observation is { Source: EmissionSource.Harmonic, Origin: Origin.Unchecked, SweptWithBoardOff: true };
    }

    public static Bound OfSite(SiteDifference site)
    {
        var why = site switch
        {
            { Correlated: true } => Doubts.WithinCorrelation,
            { AboveDb: > 0 } => Doubts.RoomUnknown,
            _ => Doubts.PatternUnknown,
        };
        return new Bound(site.BelowDb, site.AboveDb, why);
    }

    public static IEnumerable<Bound> Of(TurningGain turning) =>
        [
            new Bound(turning.RiseDb - turning.ProvenDb, 0, Doubts.TurnedOnce),
            new Bound(0, turning.OpenDb, Doubts.NotTurned(turning.OpenDb)),
        ];

    /// <summary>
    /// A conducted reading becomes a field by the model alone, so it holds nothing that the model lacks.
    /// </summary>
    private static double UnmodelledDb(Evidence evidence, Observation observation)
    {
        var harmonic = Math.Clamp(
            (int)Math.Round(observation.Hertz / evidence.Line.CarrierHz),
            1,
            Board.HighestHarmonic
        );
        if (evidence.Board.Loop.HasUnseenPour)
            return harmonic == 1 ? Pour.MostCarrierDb : Pour.MostHarmonicDb;
        return evidence.Board.Loop.Solved?.MeshError?.FieldDb[harmonic - 1] ?? 0;
    }

    private static Bound OfDuty(Evidence evidence, Observation observation, FieldCalculation calculation)
    {
        // A trace that already weighs the pulses takes no credit, and so has no error in one.
        if (!EmissionDoubts.ReadsPeak(observation.Trace))
            return new Bound(0, 0, Doubts.DutyOnlyBounded);
        var duty = observation.Duty;
        var belowDb = calculation.DutyDb - Db.OfVoltage(duty.Low);
        var aboveDb = Db.OfVoltage(duty.High) - calculation.DutyDb;
        return new Bound(belowDb, aboveDb, WhyDutyIsBounded(evidence, observation));
    }

    private static Doubt WhyDutyIsBounded(Evidence evidence, Observation observation)
    {
        if (evidence.Duty is not { } carriers)
            return Doubts.NeedsUnmeasuredDuty;
        if (!observation.KeyingShown)
            return observation.Conditions.Unkeyed ? Doubts.ReadUnkeyed : Doubts.NotShownKeyed;
        var asTheCarriers =
            observation.Duty.High <= carriers.High * (1 + HeldDuty.AveragedError)
            && observation.Duty.Low >= carriers.Low;
        return asTheCarriers ? evidence.MeasuredDuty?.WhyBounded ?? Doubts.DutyOnlyBounded : Doubts.OwnDutyOnlyBounded;
    }

    /// <summary>
    /// 47 CFR 15.35(a) lets a peak show compliance. It shows a failure only with the least that the quasi-peak can be.
    /// </summary>
    private static Bound OfQuasiPeak(Evidence evidence, Observation observation)
    {
        if (observation.QuasiPeak is { } level)
            return new Bound(level.High - level.Low, 0, Doubts.QuasiPeakOnlyBounded);
        var duty = evidence.Scope.SavedFiles || observation.KeyingShown ? evidence.CarriersDuty.Low : 0;
        var why = observation.Conditions.Unkeyed ? Doubts.ReadUnkeyed : Doubts.QuasiPeakOnlyBounded;
        return new Bound(-QuasiPeakLevel.WeightingDb(duty), 0, why);
    }

    /// <summary>
    /// The reading holds the noise and any ambient too. They are taken out only to show a failure, never a pass.
    /// </summary>
    private static Bound OfBackground(Observation observation)
    {
        var overNoiseDb = observation.OverNoiseDb!.Value + NoiseFloor.ClearanceDb;
        var overAmbientDb = observation.Level - observation.AmbientLevel ?? double.PositiveInfinity;

        // A peak holds their voltage, and of the noise only the part that is in phase with the signal.
        var removalDb = EmissionDoubts.ReadsPeak(observation.Trace)
            ? Db.OfVoltage(1 - Db.ToVoltage(-Math.Min(overNoiseDb + InPhaseDb, overAmbientDb)))
            : NoiseFloor.RemovalDb(Math.Min(overNoiseDb, overAmbientDb));
        return new Bound(-removalDb, 0, Doubts.HoldsBackground(observation.Background));
    }
}
