using System.Numerics;

namespace LoopBench.Model;

/// <summary>A matching part. It is ideal unless given a Q, an ESR or a self-resonant frequency.</summary>
public abstract record Part
{
    private protected Part()
    {
    }

    [Key("The quality factor at the carrier. Its resistance is held constant over frequency.", "1", "100000")]
    public double? Q { get; init; }

    [Key("The series resistance, which overrides q.", "0 ohm", "100 ohm")]
    public Resistance? Esr { get; init; }

    [Key("The self-resonant frequency.", "10 MHz", "100 GHz")]
    public Frequency? Srf { get; init; }

    [Key("This part's tolerance.", "0 %", "50 %")]
    public Ratio? Tolerance { get; init; }

    /// <summary>Farads or henries.</summary>
    internal abstract double Nominal { get; }

    internal abstract string Describe(double value);

    /// <summary>The part's behaviour at one frequency, in a form that is quick to scale by a tolerance.</summary>
    internal abstract Branch At(double hertz, double carrierHz, double defaultEsr);

    private protected double SeriesResistance(double reactanceAtCarrier, double defaultEsr) => Esr?.Ohms ?? reactanceAtCarrier / Q ?? defaultEsr;

    /// <summary>The inductance that resonates a capacitor, or the capacitance that resonates an inductor.</summary>
    private protected double Parasitic => Srf is { } srf ? 1 / (Math.Pow(Math.Tau * srf.Hertz, 2) * Nominal) : 0;

    public sealed override string ToString() => Describe(Nominal);
}

/// <summary>A capacitor: its value in series with its ESR and lead inductance.</summary>
[Shorthand(nameof(Value))]
public sealed record Capacitor : Part
{
    [Key("The marked value.", "0.05 pF", "10 nF")]
    public required Capacitance Value { get; init; }

    internal override double Nominal => Value.Farads;

    internal static Capacitor Like(Capacitor? old, double farads) => old is null ? new() { Value = new(farads) } : old with { Value = new(farads) };

    internal override string Describe(double value) => new Capacitance(value).ToString();

    internal override Branch At(double hertz, double carrierHz, double defaultEsr)
    {
        var omega = Math.Tau * hertz;
        var fixedPart = new Complex(SeriesResistance(1 / (Math.Tau * carrierHz * Nominal), defaultEsr), omega * Parasitic);
        return new Branch(fixedPart, -1 / (omega * Nominal), 0);
    }
}

/// <summary>An inductor: its value in series with its loss, and its winding capacitance across both.</summary>
[Shorthand(nameof(Value))]
public sealed record Inductor : Part
{
    [Key("The marked value.", "0.3 nH", "10 uH")]
    public required Inductance Value { get; init; }

    internal override double Nominal => Value.Henries;

    internal static Inductor Like(Inductor? old, double henries) => old is null ? new() { Value = new(henries) } : old with { Value = new(henries) };

    internal override string Describe(double value) => new Inductance(value).ToString();

    internal override Branch At(double hertz, double carrierHz, double defaultEsr)
    {
        var omega = Math.Tau * hertz;
        return new Branch(SeriesResistance(Math.Tau * carrierHz * Nominal, defaultEsr), omega * Nominal, omega * Parasitic);
    }
}

/// <summary>A part at one frequency: a fixed impedance in series with the part's own reactance, and a susceptance across both.</summary>
internal readonly record struct Branch(Complex Fixed, double Reactance, double Susceptance)
{
    /// <param name="scale">The actual value over the marked one.</param>
    public Complex Impedance(double scale)
    {
        var series = new Complex(Fixed.Real, Fixed.Imaginary + (Reactance < 0 ? Reactance / scale : Reactance * scale));
        return Susceptance == 0 ? series : series / (1 + new Complex(0, Susceptance) * series);
    }
}
