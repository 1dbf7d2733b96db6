namespace LoopBench.Model;

/// <summary>A resonance that the port damps too little to have died away when the solver stops.</summary>
/// <param name="Share">Of the port's highest voltage.</param>
internal sealed record Ringing(double Hertz, double Share, double CarrierHz)
{
    // Shares of the port's highest voltage: too little to matter, worth more time, and too much to leave.
    private const double Faint = 0.002;
    private const double Plain = 0.01;
    private const double Strong = 0.02;

    /// <summary>Up to this multiple of the carrier, a loop radiates so little that a resonance can swamp it.</summary>
    private const double SwampsUpTo = 2.5;

    /// <summary>A resonance may lie this far from where the mesh puts it.</summary>
    private const double PlacedWithin = 0.05;

    public bool IsWorthMoreTime => Share > Plain;

    /// <summary>Null if no harmonic is in doubt.</summary>
    public string? Caveat
    {
        get
        {
            var harmonic = Math.Clamp(Math.Round(Hertz / CarrierHz), 1, Board.HighestHarmonic);
            var isNear = Math.Abs(Hertz / (harmonic * CarrierHz) - 1) < PlacedWithin;
            return Share > (isNear ? Faint : Strong)
                ? $"The layout has a sharp resonance near {Where}, as a pour with few vias or a long "
                    + "floating track has. "
                    + Invariant($"Harmonic {harmonic} may be higher than predicted.")
                : null;
        }
    }

    private string Where => Engineering.Format(Hertz, "Hz", 2);

    public static Ringing Of(MeshRuns runs, double carrierHz)
    {
        PortSignal[] voltages = [runs.Fed.Voltage, runs.Driven?.Voltage ?? runs.Fed.Voltage];
        var longest = voltages.MaxBy(voltage => voltage.TailShare)!;
        return new(longest.RingingHz(2 * runs.Fed.Fields[^1].Hertz), longest.TailShare, carrierHz);
    }

    /// <exception cref="InputException">The result would be wrong at the carrier.</exception>
    public void RequireSettled()
    {
        if (Share > Strong && Hertz < SwampsUpTo * CarrierHz)
            throw new InputException(
                $"The layout still rings near {Where} when the solver stops, so its result would be wrong. A loop "
                    + "that a printed capacitor tunes does that. Put a feed in that capacitor's place, or "
                    + "give a longer --time."
            );
    }
}
