namespace LoopBench.Compliance;

// The level of one emission. EmissionDoubts says when each applies.
internal static partial class Doubts
{
    private const string RelieveTheAnalyzer = "Add attenuation or a filter ahead of it, or remove the strong signal.";
    private const string KeepItTransmitting = "Keep it transmitting, in a test mode if it times out.";
    private const string UsePeakDetector = "Measure with the peak detector in max hold.";

    public static Doubt OverloadedThroughout { get; } =
        new("The analyzer was overloaded at every attenuation.", RelieveTheAnalyzer);

    public static Doubt NotShownTransmitting { get; } =
        new("The board was not shown to be transmitting during this sweep.", KeepItTransmitting);

    public static Doubt SamplesTooFarApart { get; } =
        new("A sample detector with points this far apart can miss an emission between them.", UsePeakDetector);

    public static Doubt CarrierNotSeen { get; } =
        new("The carrier was not seen in this reading.", "Keep the board transmitting, and check the antenna cable.");

    public static Doubt NeedsUnmeasuredDuty { get; } =
        new("It needs a duty-cycle credit, and the duty cycle could not be measured.", "Measure or declare it.");

    public static Doubt NotShownKeyed { get; } =
        new(
            "It would pass with the duty-cycle credit, but was not shown to be keyed with the carrier.",
            "Look at it in zero span, as a live run does."
        );

    public static Doubt OwnDutyOnlyBounded { get; } =
        new(
            "Its own duty cycle is only bounded: it is not keyed as the carrier is, or noise fills its gaps.",
            "Read it with an average detector, closer to the board."
        );

    public static Doubt QuasiPeakOnlyBounded { get; } =
        new("Its quasi-peak is only bounded.", "Read it with a quasi-peak detector, following it if it moves.");

    public static Doubt NoFinalReading { get; } =
        new(
            "A scan saw this, but no final reading did: it is intermittent, or one of too many.",
            "Watch it in max hold for longer."
        );

    public static Doubt RoomUnknown { get; } =
        new(
            "What this room adds to a reading is not known, and a test house's metal floor adds "
                + "about 5 dB up to 1 GHz.",
            "Measure in free space or on a test site, and say which with 'site: "
                + "kind' or --site; or use 'loopbench correlate'."
        );

    public static Doubt CopperNotModelled { get; } =
        new(
            "A conducted reading does not show what a pour adds, nor the error of a layout's mesh.",
            "Measure it radiated, or give the loop's 'layout' and solve it finely."
        );

    public static Doubt WithinCorrelation { get; } =
        new(
            "It is nearer the limit than this bench's correlation with the test house can tell.",
            "Lower it, or measure it on a test site."
        );

    public static Doubt PatternUnknown { get; } =
        new(
            "Its source's pattern is not known, so the most that a metal floor can add was taken.",
            "Measure it on a test site."
        );

    public static Doubt WithinUncertainty(double clearDb, double uncertaintyDb) =>
        new(
            Invariant($"It is only {clearDb:0.0} dB under the limit, with an uncertainty of {uncertaintyDb:0.0} dB."),
            Invariant($"Lower it by {Math.Ceiling(10 * (uncertaintyDb - clearDb)) / 10:0.0} dB, or ")
                + "measure with less uncertainty."
        );

    public static Doubt HoldsBackground(Background background) =>
        new($"The reading holds {background.Name} too.", background.Remedy);

    /// <summary>A weaker board would fail by more, but a stronger one is not the board that was tested.</summary>
    public static Doubt CarrierChanged(Decibels change) =>
        new(
            Invariant($"The carrier was {Math.Abs(change.Db):0.0} dB ")
                + Invariant($"{(change.Db < 0 ? "lower" : "higher")} than earlier in the run."),
            "Keep the same board in the same place, with a new battery or a supply, and run again.",
            MayReadHigh: change.Db > 0
        );

    public static Doubt TurnedOnce { get; } =
        new(
            "Only one turn of the board showed it that high.",
            "Run again, and turn the board each time that you are asked to."
        );

    public static Doubt ReadUnkeyed { get; } =
        new(
            "It was read in the test mode, which does not show how it is keyed.",
            "Run again with the board sending its message."
        );

    public static Doubt NotTurned(double openDb) =>
        new(
            Invariant($"The board was not turned for it in every position, which could add {openDb:0.0} dB."),
            "Run with an operator, and keep the board transmitting while it is turned."
        );

    public static Doubt NotShownToBeTheBoards(Origin origin, LimitSet limits) =>
        origin == Origin.Unchecked
            ? new("It was not checked with the board on, off and on again.", RunAgainUnder(limits))
            : new(
                "It came and went, and did not follow the board when that was switched off and on.",
                "Measure when it is absent, or list it under the site's 'ambients' if it is the room's."
            );

    /// <summary>Overload can only lower the carrier, but it can make any other emission.</summary>
    public static Doubt Overloaded(bool isCarrier) =>
        new("The analyzer or its preamplifier was overloaded.", RelieveTheAnalyzer, MayReadHigh: !isCarrier);

    public static Doubt Compressing(double riseDb, double? stepDb) =>
        new(
            Invariant($"The level rose {riseDb:0.0} dB with {stepDb:0} dB more attenuation, so the ")
                + "analyzer is overloaded and compressing.",
            "Add attenuation or a filter ahead of the analyzer."
        );

    public static Doubt Unsteady(double changeDb) =>
        new(
            Invariant(
                $"Its level changed by {Math.Abs(changeDb):0} dB between two sweeps, so it moves or comes and goes."
            ),
            "Watch it in max hold for longer."
        );

    public static Doubt RbwTooNarrow(Frequency rbw, ResolutionRule rule) =>
        new($"The RBW was {rbw}, below the {rule.Rbw} of {rule.Rule}.", $"Measure with an RBW of {rule.Rbw}.");

    public static Doubt DetectorReadsPulsesLow(Detector detector) =>
        new($"The trace is the signal's {detector.Word()}, which reads a pulsed signal low.", UsePeakDetector);

    public static Doubt MayNotBeTheBoards(bool seen) =>
        new("No carrier was found, so this may not be the board's.", "Show the carrier too.", MayReadHigh: !seen);

    public static Doubt NearField(Length farField) =>
        new(
            "The antenna was in the near field, where 20 dB a decade does not hold (15.31(f)).",
            $"Measure from {farField} or more.",
            MayReadHigh: true
        );

    public static Doubt OnlyBackground(Background background, double marginDb)
    {
        var where = marginDb < 0 ? Invariant($"{-marginDb:0.0} dB over") : Invariant($"only {marginDb:0.0} dB under");
        return new($"Nothing was seen but {background.Name}, {where} the limit.", background.Remedy);
    }
}
