namespace LoopBench.Compliance;

/// <summary>When the level of an emission is in doubt.</summary>
internal static class EmissionDoubts
{
    /// <summary>47 CFR 15.35(a) accepts a quasi-peak reading only up to here.</summary>
    private const double HighestQuasiPeakHz = 1e9;

    /// <summary>An RBW that a file has rounded still counts as the rule's.</summary>
    private const double RbwRounding = 0.999;

    /// <summary>An analyzer and a board that is left alone repeat to well within this.</summary>
    private const double SameLevelDb = 2;

    public static bool IsAChange(Decibels change) => Math.Abs(change.Db) > SameLevelDb;

    /// <summary>Any other trace already weighs the pulses, so a duty-cycle credit would count them twice.</summary>
    public static bool ReadsPeak(Spectrum trace) =>
        (trace.Detector is null or Detector.Peak or Detector.Sample) && !SettingDoubts.IsVideoAveraged(trace);

    public static bool ReadsPulsesLow(Spectrum trace, double hertz) =>
        trace.Detector switch
        {
            Detector.Average or Detector.Rms or Detector.Minimum => true,
            Detector.QuasiPeak => hertz > HighestQuasiPeakHz,
            _ => false,
        };

    /// <summary>The ways in which a trace's settings or conditions can hide an emission at one of its points.</summary>
    public static IEnumerable<Doubt> OfTrace(
        Spectrum trace,
        int index,
        Conditions conditions,
        LimitSet limits,
        bool isCarrier = false
    )
    {
        if (trace.Overloaded || conditions.Overloaded)
            yield return Doubts.Overloaded(isCarrier);
        if (!conditions.Transmitting)
            yield return Doubts.NotShownTransmitting;
        if (conditions.CarrierChange is { } change && IsAChange(change))
            yield return Doubts.CarrierChanged(change);
        if (trace.Saved?.IsVouchedFor == true)
            yield break;
        foreach (var doubt in OfSettings(trace, index, limits))
            yield return doubt;
    }

    public static IEnumerable<Doubt> OfSettings(Spectrum trace, int index, LimitSet limits)
    {
        var hertz = trace.FrequenciesHz[index];
        var rule = limits.ResolutionAt(hertz);
        foreach (var doubt in SettingDoubts.Of(trace))
            yield return doubt;
        if (trace.Rbw is { } rbw && rbw.Hertz < rule.NarrowestHz * RbwRounding)
            yield return Doubts.RbwTooNarrow(rbw, rule);
        if (ReadsPulsesLow(trace, hertz))
            yield return Doubts.DetectorReadsPulsesLow(trace.Detector!.Value);
        if (trace.Detector is Detector.Sample && trace.StepNear(index) > (trace.Rbw ?? rule.Rbw).Hertz / 2)
            yield return Doubts.SamplesTooFarApart;
    }

    /// <summary>What the readings of a harmonic in every position leave open about the carrier.</summary>
    public static Doubt? OfCarrier(Evidence evidence, Observation observation, IReadOnlyList<Observation> allPositions)
    {
        if (evidence.CarrierSearch?.Carrier is null)
            return Doubts.MayNotBeTheBoards(observation.Seen);
        var carrierMissing = observation.Source == EmissionSource.Fundamental && !allPositions.Any(one => one.Seen);
        return carrierMissing ? Doubts.CarrierNotSeen : null;
    }

    /// <summary>47 CFR 15.31(f)(1): the distance law holds only in the far field.</summary>
    public static IEnumerable<Doubt> OfDistance(FieldCalculation calculation, double hertz)
    {
        var halfWavelength = new Length(Physics.SpeedOfLight / hertz / 2);
        var tooClose = calculation.Corrections.DistanceDb < Corrections.ToThreeMetres(halfWavelength, hertz);
        if (calculation.Source == EmissionSource.Fundamental && tooClose)
            yield return Doubts.NearField(halfWavelength);
    }
}
