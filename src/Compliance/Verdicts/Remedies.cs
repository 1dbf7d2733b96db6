namespace LoopBench.Compliance;

/// <summary>What would make an emission pass.</summary>
internal static class Remedies
{
    public static string For(LimitSet limits, Result failed, Observation observation, bool dutyKnown)
    {
        var calculation = failed.Calculation!;

        // A pass needs the top of the range under the limit.
        var marginDb = failed.Limit!.Value - (failed.High ?? failed.Value)!.Value;
        var cut = Cut(observation, excessDb: Math.Ceiling(-marginDb * 10) / 10);

        // Duty cycle helps only until the peak limit takes over.
        var neededDutyDb = calculation.DutyDb + marginDb;
        var withinPeakLimit = neededDutyDb >= -limits.Averaging?.PeakAllowance.Db;
        var keyed =
            observation.KeyingShown
            && (
                observation.Duty.Value < 1
                || observation.Source
                    is EmissionSource.Fundamental
                        or EmissionSource.Harmonic
                        or EmissionSource.CarrierSkirt
            );
        // A trace that is an average already has had no credit, and would get none for a lower duty cycle.
        var isLower = Db.ToVoltage(neededDutyDb) < observation.Duty.Value;
        if (calculation.Detector != LimitDetector.Average || !keyed || !withinPeakLimit || !isLower)
            return $"To pass, {cut}.";

        var highest = Invariant($"{Math.Floor(Db.ToVoltage(neededDutyDb) * 1000) / 10:0.0} %");
        return dutyKnown
            ? $"To pass, cut the duty cycle from {new Ratio(observation.Duty.Value)} to {highest} or less, or {cut}."
            : $"To pass, measure or declare a duty cycle of {highest} or less, or {cut}.";
    }

    private static string Cut(Observation observation, double excessDb)
    {
        var excess = Invariant($"{excessDb:0.0} dB");
        var frequency = Engineering.Format(observation.Hertz, "Hz", 4);
        return observation.Source switch
        {
            EmissionSource.Fundamental => $"lower the power by {excess}",
            EmissionSource.Harmonic =>
                $"add {excess} of low-pass filtering at {frequency}, or lower the power by as much",
            EmissionSource.CrystalSideband =>
                $"lower the sideband by {excess}: improve the chip's supply decoupling, or lower the power",
            EmissionSource.Clock => $"lower it by {excess}: shorten the clock trace, slow its edges with a series "
                + "resistor, or leave it unloaded",
            EmissionSource.CarrierSkirt => $"lower it by {excess}: slow the data edges, or lower the power",
            _ => $"find its source and lower it by {excess}",
        };
    }
}
