namespace LoopBench.Compliance;

/// <summary>When the settings that a saved trace states could have hidden an emission.</summary>
internal static class SettingDoubts
{
    /// <summary>A video filter this wide passes a pulse of 10 µs, whatever the RBW.</summary>
    private const double WideEnoughVbwHz = 100e3;

    /// <summary>One this narrow takes the mean over a whole message.</summary>
    private const double AveragingVbwHz = 30;

    /// <summary>
    /// A board whose keying is not stated earns no credit, and is taken to pause for one ordinary bit.
    /// </summary>
    private const double OneBitS = 1e-3;

    /// <summary>A figure that a file has rounded still counts.</summary>
    private const double Rounding = 0.99;

    public static bool IsVideoAveraged(Spectrum trace) => trace.Saved?.Vbw?.Hertz <= AveragingVbwHz;

    public static IEnumerable<Doubt> Of(Spectrum trace)
    {
        if (trace.Saved is not { } saved)
            yield break;
        if (saved.Untrusted is { } why)
            yield return Doubts.LevelsUntrusted(why);
        if (saved.Mode == TraceMode.Unknown)
            yield return Doubts.ModeUnknown;
        var neededHz = Math.Min(trace.Rbw?.Hertz ?? WideEnoughVbwHz, WideEnoughVbwHz);
        if (saved.Vbw is { } vbw && vbw.Hertz < Rounding * neededHz)
            yield return Doubts.VbwTooNarrow(vbw);
        if (ListenedS(saved) is { } listenedS && listenedS < Rounding * saved.LongestGap.Seconds)
            yield return Doubts.SweepTooFast(new(listenedS), saved.LongestGap);
    }

    /// <summary>By a capture of the keying, or else by all the time that the duty cycle leaves in its window.</summary>
    public static Duration LongestGap(Evidence evidence)
    {
        var windowS = evidence.Limits.DutyWindowS;
        if (evidence.All<PulseCapture>().FirstOrDefault() is { Train.Pulses: { Count: > 1 } pulses })
        {
            var gapsS = pulses.Zip(pulses.Skip(1), (pulse, next) => next.StartS - pulse.End);
            return new(Math.Min(gapsS.Max(), windowS));
        }
        return new(evidence.Board.Duty is { } duty ? (1 - duty.Fraction) * windowS : OneBitS);
    }

    /// <summary>Null for a trace that was held for as long as its user chose, or that does not say.</summary>
    private static double? ListenedS(SavedSettings saved) =>
        saved.Mode switch
        {
            TraceMode.ClearWrite or TraceMode.Frozen => saved.Dwell?.Seconds,
            TraceMode.MaxHold => saved.Dwell?.Seconds * saved.Sweeps,
            _ => null,
        };
}
