namespace LoopBench.Model;

/// <summary>What starts a transmission, which decides the timing rule.</summary>
public enum Activation
{
    /// <summary>A person presses a button.</summary>
    Manual,

    /// <summary>A sensor or a timer does.</summary>
    Automatic,

    /// <summary>Either can, and each is tested.</summary>
    Both,
}

/// <summary>How the PA's power is predicted.</summary>
public enum PaModel
{
    /// <summary>The article's: a fixed power behind the chip's load.</summary>
    Fixed,

    /// <summary>A switch across a tank, whose power follows its load and its supply.</summary>
    Switching,
}

/// <summary>A transmitter board as designed.</summary>
public sealed record Board : IChecked
{
    internal const int HighestHarmonic = 10;

    [Key("The name that reports and history show.")]
    public required string Name { get; init; }

    [Key("The nominal carrier frequency.", "10 MHz", "3 GHz")]
    public required Frequency Carrier { get; init; }

    [Key("A built-in chip (MAX7044), the path of a transmitter file, or its keys in place.")]
    public required Transmitter Transmitter { get; init; }

    [Key("The loop antenna. It may be left out beside 'load'.")]
    public required Loop Loop { get; init; }

    [Key("The matching network.")]
    public required Match Match { get; init; }

    [Key("A resistor or a measured antenna, in which the network ends.")]
    public Termination? Load { get; init; }

    [Key("How the PA's power is predicted. Default: switching if the match names a real package, and else fixed.")]
    public PaModel? Pa { get; init; }

    [Key("The power available from the PA, if not the chip's own figure.", "-60 dBm", "40 dBm")]
    public Power? Power { get; init; }

    [Key("The rated supply, if not the chip's nominal one.", "0.5 V", "60 V")]
    public Voltage? Supply { get; init; }

    [Key("True for a board that runs on a battery. It is tested at its rated voltage only, even on a bench supply.")]
    public bool Battery { get; init; }

    [Key("The worst duty cycle in 100 ms, if declared. A higher measured one overrides it.", "0.01 %", "100 %")]
    public Ratio? Duty { get; init; }

    [Key("What starts a transmission.")]
    public Activation Activation { get; init; }

    [Key("The PA's measured harmonics 2 to 10 in dBc, in place of the chip's envelope.", "-150 dB", "10 dB")]
    public IReadOnlyList<Decibels>? Harmonics { get; init; }

    [Key("The lowest frequency that the board generates, if below the chip's clock output.", "1 Hz", "3 GHz")]
    public Frequency? LowestFrequency { get; init; }

    [Key("False if S11 is measured before the chip is soldered on, and so without its stray capacitance.")]
    public bool ChipFitted { get; init; } = true;

    [Key("How far a measurement may lie from the model before the design verdict fails.")]
    public DesignTolerances Tolerances { get; init; } = new();

    internal bool HasLoop => Loop != Loop.Absent;

    /// <summary>It is known which way the PA's power leaves.</summary>
    internal bool HasPattern => HasLoop && Loop.Model != LoopModel.Table && !Loop.HasUnseenPour;

    internal bool EndsInResistor => Load is { Measured: null };

    /// <summary>Null where the PA's power is taken as fixed.</summary>
    internal SwitchingPa? SwitchingPa =>
        Pa == PaModel.Switching || (Pa is null && Match.HasRealParts) ? SwitchingPa.Of(Transmitter) : null;

    /// <summary>What the PA gives into the chip's own load.</summary>
    internal Power AvailablePower =>
        Power ?? SwitchingPa?.Into(Transmitter.Load.Ohms, RatedSupply) ?? Transmitter.Power;

    /// <summary>What the network ends in, in words.</summary>
    internal string Antenna =>
        (HasLoop, Load) switch
        {
            (false, _) => $"load {Load}",
            (true, null) when !Loop.IsPlain => $"loop {Loop}",
            (true, null) => $"loop {Loop}, {Loop.Model.Word()} model",
            _ => $"loop {Loop}, as measured in {Load}",
        };

    internal Voltage RatedSupply => Supply ?? Transmitter.Supply;

    internal double CrystalHz => Carrier.Hertz / Transmitter.CrystalDivider;

    internal double ClockHz => CrystalHz / Transmitter.ClockDivider;

    internal double LowestHz => Math.Min(ClockHz, LowestFrequency?.Hertz ?? ClockHz);

    /// <summary>The power available from the PA at a harmonic; 1 is the carrier.</summary>
    internal double AvailableDbm(int harmonic) =>
        AvailablePower.Dbm + (harmonic == 1 ? 0 : (Harmonics ?? Transmitter.Harmonics)[harmonic - 2].Db);

    IEnumerable<string> IChecked.Problems()
    {
        if (Carrier.Hertz < Transmitter.LowestCarrier.Hertz || Carrier.Hertz > Transmitter.HighestCarrier.Hertz)
            yield return $"The {Transmitter.Name} works from {Transmitter.LowestCarrier} to "
                + $"{Transmitter.HighestCarrier}, not at {Carrier}. Correct 'carrier' or 'transmitter'.";
        if (Transmitter.Refuses(RatedSupply) is { } refusal)
            yield return refusal;
        if (Harmonics is { Count: not HighestHarmonic - 1 })
            yield return "'harmonics' needs nine levels, for harmonics 2 to 10.";
        foreach (var slot in Match.Slots)
        {
            if (
                Match[slot]!.Measured is { } data
                && (data.At(Carrier.Hertz) is null || data.At(HighestHarmonic * Carrier.Hertz) is null)
            )
                yield return $"{slot}'s file does not reach from the carrier to its 10th harmonic, and is never "
                    + "extrapolated. Give its value with 'srf' and 'esr' instead.";
        }
        if (Loop.HasSize && Loop.Problem() is null && Loop.Perimeter * Carrier.Hertz > 0.5 * Physics.SpeedOfLight)
            yield return $"The loop is over half a wavelength round at {Carrier}, which is no small loop. "
                + "Check the units of its size.";
        if (Pa == PaModel.Switching && Transmitter.SwitchResistance is null)
            yield return $"The {Transmitter.Name}'s file has no 'switch_resistance'. Add it, or use 'pa: fixed'.";
        foreach (var problem in ProblemsOfLoad())
            yield return problem;
    }

    private IEnumerable<string> ProblemsOfLoad()
    {
        const double LowestPerCarrier = 0.75;
        if (!HasLoop && Load is null)
            yield return "The network ends in nothing. Give 'loop' or 'load'.";
        if (HasLoop && EndsInResistor)
            yield return "The network cannot end in both a loop and a resistor. Remove 'loop' or 'load'.";
        if (!Loop.IsPlain && Load is not null)
            yield return "The network cannot end in both a layout or a table and a 'load'. Remove one.";
        if (Loop.Tap is not null && Load is not null)
            yield return "A measured load already holds its tap. Remove 'tap'.";
        if (Loop.Tap is null && Match.Slots.Any(Match.IsPastTap))
            yield return "A part is 'in_loop', but the loop has no tap. Give 'tap', or make the part 'series'.";
        if (Load?.Measured?.Sweep is not { } sweep)
            yield break;
        bool Covers(double multiple) => sweep.At(multiple * Carrier.Hertz) is not null;
        if (!Covers(1))
            yield return $"The load's file does not hold {Carrier}. Sweep across the carrier.";
        else if (!HasLoop && !(Covers(LowestPerCarrier) && Covers(HighestHarmonic)))
            yield return "The load's file does not reach from 25 % under the carrier to its 10th harmonic, and is "
                + "never extrapolated. Sweep that range, or give the 'loop' too, whose theory then stands beyond it.";
    }
}

/// <summary>How far a built board may lie from its model.</summary>
public sealed record DesignTolerances
{
    [Key("Of the resonant frequency.", "0.01 %", "50 %")]
    public Ratio Resonance { get; init; } = new(0.015);

    [Key("Of the half-power bandwidth.", "1 %", "1000 %")]
    public Ratio Bandwidth { get; init; } = new(0.35);

    [Key("Of the impedance's magnitude at the carrier.", "1 %", "1000 %")]
    public Ratio Impedance { get; init; } = new(0.6);

    [Key("Extra mismatch loss at the carrier.", "0.05 dB", "40 dB")]
    public Decibels Mismatch { get; init; } = new(1.5);

    [Key("Of the carrier's field strength, either way.", "0.1 dB", "100 dB")]
    public Decibels Fundamental { get; init; } = new(6);

    [Key("A harmonic's field strength above its prediction.", "0.1 dB", "100 dB")]
    public Decibels Harmonics { get; init; } = new(10);
}
