using System.Text.Json.Serialization;

namespace LoopBench.Compliance;

/// <summary>
/// Raw data from one acquisition, before any judgement. The names here are part of the stored run record.
/// </summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(S11Measurement), "s11")]
[JsonDerivedType(typeof(CarrierSearch), "carrier")]
[JsonDerivedType(typeof(Reading), "reading")]
[JsonDerivedType(typeof(Scan), "scan")]
[JsonDerivedType(typeof(OutOfReach), "out-of-reach")]
[JsonDerivedType(typeof(DutyCapture), "duty")]
[JsonDerivedType(typeof(PulseCapture), "pulses")]
[JsonDerivedType(typeof(TimingCapture), "timing")]
[JsonDerivedType(typeof(BandwidthCapture), "bandwidth")]
[JsonDerivedType(typeof(SupplyReading), "supply")]
[JsonDerivedType(typeof(CarrierLog), "carrier-log")]
[JsonDerivedType(typeof(SourceCheck), "source-check")]
[JsonDerivedType(typeof(TurnedPeak), "turned-peak")]
[JsonDerivedType(typeof(IdleCurrent), "idle-current")]
[JsonDerivedType(typeof(Check), "check")]
[JsonDerivedType(typeof(Remark), "remark")]
internal abstract record Measurement
{
    /// <summary>The same with its conditions changed, if it has any.</summary>
    public Measurement Under(Func<Conditions, Conditions> change) =>
        this switch
        {
            Scan scan => scan with { Conditions = change(scan.Conditions) },
            Reading reading => reading with { Conditions = change(reading.Conditions) },
            SourceCheck check => check with { Conditions = change(check.Conditions) },
            _ => this,
        };
}

internal enum VnaCalibration
{
    None,
    Instrument,
    Software,
    Unknown,
}

/// <param name="Sweep">At the calibration plane, before port extension.</param>
internal sealed record S11Measurement(S11Sweep Sweep, VnaCalibration Calibration, Duration PortExtension, string Source)
    : Measurement
{
    internal S11Sweep AtBoard => Sweep.Extended(PortExtension);
}

/// <param name="Carrier">Null if the board was not heard.</param>
internal sealed record CarrierSearch(Frequency? Carrier, Spectrum? Trace, Doubt? Problem) : Measurement
{
    /// <summary>
    /// Between the outer tones of an FSK carrier, or across the top of a wide one; null for a plain line.
    /// </summary>
    public Span? Spread { get; init; }

    public bool Fsk { get; init; }

    /// <summary>The supply's readings before and after the board was made to transmit; null on a battery.</summary>
    public CurrentSignature? Currents { get; init; }
}

/// <param name="Scatter">The widest difference between readings in one state.</param>
internal sealed record CurrentSignature(Current Idle, Current Transmitting, Current Scatter);

/// <summary>The supply's readings with the board's button released, in each of its idle states.</summary>
internal sealed record IdleCurrent(Current Highest, Current Scatter) : Measurement;

/// <summary>What the run has learnt of the carrier by the end of a step.</summary>
/// <param name="Levels">Its level in each set-up, as at the start of the run.</param>
/// <param name="Change">How far the board's output has risen since the start of the run.</param>
/// <param name="Tuned">Where it was last seen.</param>
/// <param name="Range">Everywhere that it has been seen.</param>
internal sealed record CarrierLog(IReadOnlyList<CarrierLevel> Levels, Decibels Change, Frequency Tuned, Span Range)
    : Measurement;

internal sealed record CarrierLevel(string? Antenna, string? Position, Power Level)
{
    /// <summary>The level above which the carrier counted as seen there; null if that is not known.</summary>
    public Power? Floor { get; init; }

    /// <summary>What kept the analyzer linear there.</summary>
    public Decibels Attenuation { get; init; }

    /// <summary>The board had been turned, so it does not stand the same when it is put there again.</summary>
    public bool AfterTurning { get; init; }
}

/// <summary>How things stood during a sweep.</summary>
internal sealed record Conditions(string? Antenna = null, string? Position = null)
{
    /// <summary>False if the board could not be shown to be transmitting both before and after.</summary>
    public bool Transmitting { get; init; } = true;

    /// <summary>The carrier overloaded the analyzer or the preamplifier, at every attenuation.</summary>
    public bool Overloaded { get; init; }

    /// <summary>How far the carrier stood above its earlier level, at worst; null if it was not heard.</summary>
    public Decibels? CarrierChange { get; init; }

    /// <summary>Everywhere that the carrier had been seen by then; null if it was not followed.</summary>
    public Span? CarrierRange { get; init; }

    /// <summary>The board was in a test mode that sends an unbroken carrier.</summary>
    public bool Unkeyed { get; init; }

    /// <summary>Set only for a reading at a supply extreme.</summary>
    public Voltage? Supply { get; init; }

    /// <summary>The file that a saved trace came from.</summary>
    public string? File { get; init; }

    internal bool IsSameSetUp(Conditions other) => Antenna == other.Antenna && Position == other.Position;

    internal string Label => string.Join(", ", new[] { File, Antenna, Position, Supply?.ToString() }.OfType<string>());
}

/// <summary>A final reading of one emission: the highest point within a window of a target.</summary>
/// <param name="Harmonic">1 for the carrier; null for a peak found by scanning.</param>
internal sealed record Reading(int? Harmonic, Frequency Target, Frequency Window, Spectrum Trace, Conditions Conditions)
    : Measurement
{
    /// <summary>The same frequencies with the board off.</summary>
    public Spectrum? Ambient { get; init; }

    /// <summary>The same sweep with more attenuation. A real signal reads the same.</summary>
    public Spectrum? Attenuated { get; init; }

    public Power? QuasiPeak { get; init; }

    /// <summary>Samples that show for how much of the time the emission is on.</summary>
    public Envelope? Envelope { get; init; }

    /// <summary>Peaks in the rule's RBW, which show whether the emission stays where the quasi-peak was read.</summary>
    public Envelope? Presence { get; init; }

    /// <summary>
    /// The most that noise can read here, as a wider sweep showed. A wide signal can fill the whole trace.
    /// </summary>
    public Power? Noise { get; init; }

    /// <summary>It was taken from a scan, which may have caught a pulse only on the side of its filter.</summary>
    internal bool Coarse { get; init; }

    internal int Index =>
        Trace.PeakWithin(Target.Hertz - Window.Hertz, Target.Hertz + Window.Hertz) ?? Trace.Nearest(Target.Hertz);

    internal double Level => Trace.Levels[Index];

    internal double PeakHz => Trace.FrequenciesHz[Index];
}

/// <summary>The highest that one emission read while the operator turned the board in one position.</summary>
/// <param name="Harmonic">1 for the carrier; null for a spur.</param>
/// <param name="Looks">The peak of each look in turn, in dBm.</param>
internal sealed record TurnedPeak(
    int? Harmonic,
    Frequency Frequency,
    Frequency Rbw,
    double[] Looks,
    Conditions Conditions
) : Measurement
{
    internal double Level => Looks.Max();
}

internal enum ScanKind
{
    /// <summary>A saved trace or a pre-scan.</summary>
    Wide,

    /// <summary>A part of a pre-scan again, in the rule's RBW.</summary>
    CloseUp,

    /// <summary>
    /// The lowest of several close-ups at each frequency: what is left between another transmitter's bursts.
    /// </summary>
    Quietest,
}

/// <summary>A trace to be searched for emissions.</summary>
internal sealed record Scan(Spectrum Trace, Conditions Conditions, Spectrum? Ambient = null) : Measurement
{
    public ScanKind Role { get; init; }

    /// <summary>
    /// The part that its antenna and RBW are for; null for all of it. The rest only explains what a wider filter took
    /// in.
    /// </summary>
    public Span? Judged { get; init; }

    /// <summary>How long it listened in each RBW; null if that is not known.</summary>
    public Duration? Dwell { get; init; }

    /// <summary>
    /// The most that noise can read here, as a wider sweep showed. A wide signal can fill the whole trace.
    /// </summary>
    public Power? Noise { get; init; }
}

/// <summary>A harmonic, or a range if <paramref name="Harmonic"/> is null, that the bench cannot measure.</summary>
internal sealed record OutOfReach(int? Harmonic, Frequency From, Frequency To, Doubt Why) : Measurement;

/// <param name="Overview">A long peak-detected capture, which misses no pulse but widens each.</param>
/// <param name="Details">Shorter captures with finer steps.</param>
/// <param name="Carrier">The level of the carrier when on, if known apart from these captures.</param>
internal sealed record DutyCapture(Envelope Overview, IReadOnlyList<Envelope> Details, Power? Carrier) : Measurement
{
    /// <summary>It only shows that a resumed run still has a board that is keyed no more densely.</summary>
    public bool OnResuming { get; init; }

    /// <summary>The held message on the RMS detector, which times pulses that are shorter than a point.</summary>
    public Envelope? Averaged { get; init; }

    /// <summary>
    /// Still shorter captures, for the widths of the pulses, where the details are too coarse to show them.
    /// </summary>
    public IReadOnlyList<Envelope> CloseUps { get; init; } = [];

    /// <summary>Each try at capturing the start of a fresh press.</summary>
    public IReadOnlyList<PressCapture> Presses { get; init; } = [];

    /// <summary>Captures, one after the other, that show whether the board times out.</summary>
    public IReadOnlyList<Envelope> Watch { get; init; } = [];
}

/// <param name="After">
/// Samples taken just after it, which give the level that the board had in the operator's hand.
/// </param>
internal sealed record PressCapture(Envelope Envelope, Envelope After)
{
    /// <summary>The carrier's level, if the board stood in another position than for the held message.</summary>
    public Power? Carrier { get; init; }
}

/// <param name="OffVoltage">What is left between the pulses, as a share of their voltage.</param>
internal sealed record PulseCapture(PulseTrain Train, string Source, double OffVoltage = 0) : Measurement
{
    /// <summary>A simple receiver made it, which can add highs of its own.</summary>
    public bool FromReceiver { get; init; }
}

/// <param name="Retriggered">The operator kept activating the board, which shows whether it enforces a silence.</param>
internal sealed record TimingCapture(Activation Activation, Envelope Envelope, Power Threshold, bool Retriggered)
    : Measurement
{
    /// <summary>The board's level there, while it was held; null if that is not known.</summary>
    public Power? Carrier { get; init; }

    internal PulseTrain Train => PulseTrain.From(Envelope, Threshold.Dbm + PulseTrain.ThresholdDb);
}

internal sealed record BandwidthCapture(Spectrum Trace) : Measurement;

internal sealed record SupplyReading(Voltage Voltage, Current Current, Current? Lowest, Current? Highest) : Measurement;

/// <summary>A value from a user's own step.</summary>
internal sealed record Check(string Name, double Value, string Unit, double? Lowest, double? Highest) : Measurement;

/// <summary>Something a step has to say in place of data, such as why it does not apply.</summary>
internal sealed record Remark(Topic Topic, string Text) : Measurement;
