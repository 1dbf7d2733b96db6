namespace LoopBench.Compliance;

// What a saved file says of itself. SettingDoubts says when each applies.
internal static partial class Doubts
{
    public static Doubt MayBeCorrectedTwice { get; } =
        new(
            "The instrument has made a correction of its own, which those given here may repeat.",
            "Give only the corrections that it has not made, or save the trace without its offset and transducer."
        );

    public static Doubt ModeUnknown { get; } =
        new(
            "The file gives its trace mode as a number, which may mean an average or a minimum.",
            "If it is max hold, export the trace as CSV, or delete the file's TRACE_MODE lines."
        );

    public static Doubt NoiseBesideMessage { get; } =
        new(
            "The capture has pulses outside its messages, which may be the receiver's noise or the board's.",
            "Choose the part that is the board's with --pulses-from and --pulses-to."
        );

    public static Doubt LevelsUntrusted(string why) =>
        new(
            $"The trace proves nothing, because {why}.",
            "Save a plain trace from a calibrated analyzer.",
            MayReadHigh: true
        );

    public static Doubt VbwTooNarrow(Frequency vbw) =>
        new(
            $"The VBW was {vbw}, which smooths pulses and reads them low.",
            "Measure with a VBW of three times the RBW."
        );

    public static Doubt SweepTooFast(Duration listened, Duration gap) =>
        new(
            $"The sweep listened to each frequency for only {Engineering.Format(listened.Seconds, "s", 2)}, and the "
                + $"board may be silent for {Engineering.Format(gap.Seconds, "s", 2)}.",
            "Sweep in max hold until the trace stops rising. For an unbroken carrier, give --duty 100%."
        );

    public static Doubt IdleHigh(Pulse high) =>
        new(
            $"The capture stays on for {new Duration(high.LengthS)}, which may be the receiver's doing or the board's.",
            "Choose the part that is the board's with --pulses-from and --pulses-to."
        );
}
