using System.Runtime.CompilerServices;

namespace LoopBench.Compliance;

/// <summary>The board's duty cycle under 47 CFR 15.35(c), from every capture of its keying.</summary>
internal static class BoardDuty
{
    /// <summary>This far down, what lies between pulses adds under one percentage point to the duty cycle.</summary>
    private const double NegligibleOffLevelDb = 40;

    /// <summary>Each position of a run needs the duty cycle again.</summary>
    private static readonly ConditionalWeakTable<DutyCapture, Tuple<double, MeasuredDuty?>> Known = [];

    /// <summary>Null if no capture shows the carrier's pulses.</summary>
    public static MeasuredDuty? Of(DutyCapture capture, double windowS)
    {
        var (knownWindowS, known) = Known.GetValue(capture, _ => new(windowS, WorkOut(capture, windowS)));
        return knownWindowS == windowS ? known : WorkOut(capture, windowS);
    }

    private static MeasuredDuty? WorkOut(DutyCapture capture, double windowS)
    {
        if (HeldDuty.Of(capture, windowS) is not { } held)
            return null;
        var onDbm = HeldDuty.OnLevel(capture);
        var duty = held;
        foreach (var press in capture.Presses)
        {
            duty = duty.AtLeast(WithPress(press, onDbm, held, windowS));
            duty = duty with { PressRiseDb = Math.Max(duty.PressRiseDb, PressDuty.RiseDb(press, onDbm)) };
        }

        // A neighbour's remote can look like a wake-up burst, so only what every press shows can fail the board.
        var leastLow = capture
            .Presses.Where(press => PressDuty.ShowsStart(press, onDbm))
            .Select(press => WithPress(press, onDbm, held, windowS).Range.Low)
            .DefaultIfEmpty(held.Range.Low)
            .Min();
        if (leastLow < duty.Range.Low)
        {
            var differ = leastLow * (1 + HeldDuty.SameMessage) < duty.Range.Low;
            duty = duty with
            {
                Range = duty.Range with { Low = leastLow },
                WhyBounded = differ ? Doubts.DenserMessageSeen : duty.WhyBounded,
            };
        }
        foreach (var watch in capture.Watch)
            duty = duty.AtLeast(PressDuty.OfWatch(watch, onDbm, held, windowS));
        if (capture.Presses.Count > 0 && !ShowsFreshPress(capture))
            duty = duty with { Range = duty.Range with { High = 1 }, WhyBounded = Doubts.PressNotCaptured };

        duty = duty with { Range = duty.Range with { Low = duty.Range.Low * OnVoltage(capture, onDbm) } };
        var gaps = capture.Details.FirstOrDefault(detail => detail.LevelsDbm.Max() > onDbm - PulseTrain.ThresholdDb);
        return WithOffLevel(duty, OffVoltage(gaps ?? capture.Overview, onDbm));
    }

    /// <summary>
    /// Null for a capture that holds neither a whole window nor a repeating train, as the rest of the message may be
    /// denser.
    /// </summary>
    public static MeasuredDuty? Of(PulseCapture capture, double windowS)
    {
        if (capture.Train.Pulses.Count == 0)
            return null;
        var train = capture.Train;
        var highs = capture.FromReceiver ? ReceivedPulses.IdleHighs(train) : [];
        var cycle = DutyCycle.Of(highs.Count > 0 ? ReceivedPulses.Keying(train, windowS) : train, windowS);
        if (cycle.Method == DutyCycle.WholeCapture)
            return null;
        var duty = WithOffLevel(
            new MeasuredDuty(cycle, DutyRange.Exactly(cycle.Fraction), Envelope: null),
            capture.OffVoltage
        );
        var value = duty.Range.Value;
        var noise = capture.FromReceiver ? ReceivedPulses.Noise(train) : [];
        if (highs.Count + noise.Count == 0)
            return duty with { Range = DutyRange.Exactly(value) };
        var low = DutyCycle.Of(ReceivedPulses.Without(train, highs.Concat(noise)), windowS).Fraction;
        var high = DutyCycle.WorstWindow(train, windowS).Fraction;
        return duty with
        {
            Range = new DutyRange(Math.Min(low, value), value, Math.Max(high, value)),
            WhyBounded = highs.Count > 0 ? Doubts.IdleHigh(highs[0]) : Doubts.NoiseBesideMessage,
        };
    }

    public static bool ShowsFreshPress(DutyCapture capture) =>
        capture.Presses.Any(press => PressDuty.ShowsStart(press, HeldDuty.OnLevel(capture)));

    /// <summary>The mean voltage in the gaps, as a share of the pulses'.</summary>
    public static double OffVoltage(Envelope envelope, double onDbm) =>
        envelope
            .LevelsDbm.Where(level => level <= onDbm - PulseTrain.ThresholdDb)
            .Select(level => Db.ToVoltage(level - onDbm))
            .DefaultIfEmpty()
            .Average();

    /// <summary>The rule averages voltage, so whatever is there between pulses counts.</summary>
    public static double WithOffLevel(double duty, double offVoltage) => duty + (1 - duty) * offVoltage;

    /// <summary>Whether a press proves a higher duty cycle than the held message has.</summary>
    public static bool IsDenser(PressCapture press, DutyCapture capture, double windowS) =>
        HeldDuty.Of(capture, windowS) is { } held
        && WithPress(press, HeldDuty.OnLevel(capture), held, windowS).Range.Low > held.Range.Low;

    private static MeasuredDuty WithPress(PressCapture press, double onDbm, MeasuredDuty held, double windowS) =>
        held.AtLeast(PressDuty.Of(press, onDbm, held, windowS)).AtLeast(NormalMode(press, onDbm, held, windowS));

    /// <summary>
    /// The mean voltage of what counts as on, as a share of the pulses'. It is under 1 if the keying is shallow.
    /// </summary>
    private static double OnVoltage(DutyCapture capture, double onDbm) =>
        capture
            .Details.SelectMany(detail => detail.LevelsDbm)
            .Where(level => level > onDbm - PulseTrain.ThresholdDb)
            .Select(level => level > onDbm - PulseTrain.TopDb ? 1 : Db.ToVoltage(level - onDbm))
            .DefaultIfEmpty(1)
            .Average();

    /// <summary>
    /// The button's own message, if it is clearly denser than the one that was held before, as in a test mode.
    /// </summary>
    private static MeasuredDuty? NormalMode(PressCapture press, double heldDbm, MeasuredDuty held, double windowS)
    {
        if (SampledDuty.Of(press.After, PressDuty.OnLevel(press, heldDbm), windowS) is not { } seen)
            return null;
        var duty = SampledDuty.Combine([seen]);
        return duty.Range.Low > held.HeldWorstWindow * (1 + HeldDuty.AveragedError) ? duty : null;
    }

    /// <summary>
    /// What is in the gaps may be only noise, so it does not raise the lower bound unless it is steady.
    /// </summary>
    private static MeasuredDuty WithOffLevel(MeasuredDuty duty, double offVoltage)
    {
        var downDb = -Db.OfVoltage(offVoltage);
        if (downDb >= NegligibleOffLevelDb)
            return duty;
        var value = WithOffLevel(duty.Range.Value, offVoltage);
        var sum = Invariant($"{duty.Cycle.Sum}; with the gaps only {downDb:0} dB down, {Db.OfVoltage(value):0.00} dB");
        var steady =
            duty.Envelope is { Detector: Detector.Sample } samples
            && EmissionDuty.GapsAreSteady(samples, samples.LevelsDbm.Max());
        var low = steady ? WithOffLevel(duty.Range.Low, offVoltage) : duty.Range.Low;
        return duty with
        {
            Cycle = duty.Cycle with { Fraction = value, Sum = sum },
            Range = new DutyRange(low, value, WithOffLevel(duty.Range.High, offVoltage)),
            WhyBounded = steady ? duty.WhyBounded : Doubts.DutyInNoise,
        };
    }
}
