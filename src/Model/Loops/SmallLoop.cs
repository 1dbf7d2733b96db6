namespace LoopBench.Model;

internal static class Physics
{
    public const double SpeedOfLight = 299_792_458;
    public const double Permeability = 4e-7 * Math.PI;
    public const double CopperConductivity = 5.8e7;
}

/// <summary>A loop at one frequency, in ohms.</summary>
internal readonly record struct LoopPoint(double Radiation, double Loss, double Reactance, double DirectivityDbi)
{
    public double Resistance => Radiation + Loss;

    public System.Numerics.Complex Impedance => new(Resistance, Reactance);
}

/// <summary>Equations 1 to 3 of L. Burgess, "Matching RFIC Wireless Transmitters to Small Loop Antennas".</summary>
internal static class SmallLoop
{
    private const double Directivity = 1.5;

    public static double DirectivityDbi => Db.OfPower(Directivity);

    /// <summary>A small loop is a magnetic dipole, whose field runs round its axis.</summary>
    public static FieldVector Pattern(Direction towards) =>
        new(-Math.Sqrt(Directivity) * towards.Y, Math.Sqrt(Directivity) * towards.X, 0);

    public static LoopPoint At(Loop loop, double hertz)
    {
        var (area, perimeter, trace) = (loop.Area, loop.Perimeter, loop.Trace.Metres);
        var radiation = 320 * Math.Pow(Math.PI * hertz / Physics.SpeedOfLight, 4) * area * area;
        var inductance = Physics.Permeability * perimeter / Math.Tau * Math.Log(8 * area / (perimeter * trace));
        return new LoopPoint(
            radiation,
            perimeter * LossPerMetre(trace, hertz),
            Math.Tau * hertz * inductance,
            DirectivityDbi
        );
    }

    /// <summary>Skin resistance with current on both faces of the trace.</summary>
    public static double LossPerMetre(double trace, double hertz) =>
        Math.Sqrt(Math.PI * hertz * Physics.Permeability / Physics.CopperConductivity) / (2 * trace);
}
