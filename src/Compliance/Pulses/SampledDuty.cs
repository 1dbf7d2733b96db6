namespace LoopBench.Compliance;

/// <summary>The duty cycle in one sampled capture, and its standard deviation from the sampling.</summary>
internal sealed record SampledDuty(DutyCycle Cycle, double Deviation, PulseTrain Train, Envelope Envelope)
{
    /// <summary>A range is this many standard deviations each way.</summary>
    public const double Coverage = 3;

    /// <summary>A capture this exact, 0.13 dB, is believed as it stands.</summary>
    private const double ExactWithin = 0.015;

    /// <summary>
    /// Steps that keep time with the bits err the same way at every pulse, so one capture can be this far out.
    /// </summary>
    private const double OutlierDeviations = 4;

    /// <summary>The highest of ten noisy figures reads this many standard deviations high.</summary>
    private const double MostSelectionDeviations = 1.5;

    /// <summary>A hopping code makes its densest frames about this much denser than its mean.</summary>
    public const double ChangingData = 0.03;

    /// <summary>This many captures show their scatter better than it can be worked out.</summary>
    private const int ShowOwnScatter = 16;

    public double Fraction => Cycle.Fraction;

    /// <summary>How much of the figure is put down to taking the densest of several noisy trains.</summary>
    public double Selection { get; init; }

    public bool IsExact => Deviation <= ExactWithin * Fraction;

    /// <summary>Null if it holds no pulse.</summary>
    public static SampledDuty? Of(Envelope envelope, double onDbm, double windowS)
    {
        var train = PulseTrain.From(envelope, onDbm);
        if (train.Pulses.Count == 0)
            return null;
        var cycle = DutyCycle.Of(train, windowS);
        var pulses = train.Within(cycle.Start.Seconds, cycle.Window.Seconds).Count();
        var deviation = train.ScatterS * Math.Sqrt(pulses) / cycle.Window.Seconds;
        var overMean = cycle.Fraction - (RepeatingTrain.MeanDuty(train, windowS) ?? cycle.Fraction);
        return new SampledDuty(cycle, deviation, train, envelope)
        {
            Selection = Math.Clamp(overMean - ChangingData * cycle.Fraction, 0, MostSelectionDeviations * deviation),
        };
    }

    /// <summary>How many captures like this one give a mean that is as good as an exact one.</summary>
    public double CapturesNeeded => Math.Pow(Deviation / Fraction / ExactWithin, 2);

    /// <summary>
    /// The densest capture if it is exact. Otherwise the highest of many noisy figures would read high, so their mean
    /// is taken, raised by twice its standard error, unless one stands out by more than sampling can explain.
    /// </summary>
    public static MeasuredDuty Combine(IReadOnlyList<SampledDuty> captures)
    {
        var densest = captures.MaxBy(capture => capture.Fraction)!;
        if (densest.IsExact)
            return new MeasuredDuty(
                densest.Cycle,
                DutyRange.Around(densest.Fraction, Coverage * densest.Deviation),
                densest.Envelope
            );

        // The others fell in a pause, or hold only a part of a burst.
        var outlierBy = OutlierDeviations * densest.Deviation;
        var alike = captures.Where(capture => capture.Fraction >= densest.Fraction - 1.5 * outlierBy).ToList();

        // Where most show a repeating train, the rest have only missed some of its pulses.
        var ofTrains = alike.FindAll(capture => capture.Cycle.Method == DutyCycle.WholeTrain);
        alike = 2 * ofTrains.Count >= alike.Count ? ofTrains : alike;
        var mean = alike.Average(capture => capture.Fraction - capture.Selection);
        var variance = alike.Average(capture => Math.Pow(capture.Fraction - capture.Selection - mean, 2));
        var scatter = alike.Count >= ShowOwnScatter ? Math.Sqrt(variance) : alike.Average(capture => capture.Deviation);
        var error = scatter / Math.Sqrt(alike.Count);
        var standsOut = densest.Fraction - outlierBy;
        var value = Math.Min(Math.Max(mean + 2 * error, standsOut), 1);

        // Taking the densest train or window of each capture adds up to a standard deviation. One that stands out may
        // only have kept time with the bits, so it cannot fail a board.
        var low = mean - Coverage * error - densest.Deviation;
        var selection = alike.Average(capture => capture.Selection);
        var high = standsOut > mean ? densest.Fraction + outlierBy : value + selection + 2 * error;
        var nearest = alike.MinBy(capture => Math.Abs(capture.Fraction - value))!;
        var sum = Invariant(
            $"from {alike.Count} captures in {nearest.Train.Resolution} steps, {Db.OfVoltage(value):0.00} dB"
        );
        var range = new DutyRange(Math.Max(low, 0), value, Math.Min(high, 1));
        return new MeasuredDuty(nearest.Cycle with { Fraction = value, Sum = sum }, range, nearest.Envelope);
    }
}
