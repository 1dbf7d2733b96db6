using System.Numerics;

namespace LoopBench.Model;

/// <summary>A voltage or a current at the port, as the solver recorded it.</summary>
internal sealed record PortSignal(double[] Seconds, double[] Values)
{
    /// <summary>The largest value in its last fifth, over the largest of all.</summary>
    public double TailShare => Values[(4 * Values.Length / 5)..].Max(Math.Abs) / Values.Max(Math.Abs);

    /// <summary>The one-sided transform, on the scale of openEMS's own fields.</summary>
    public Complex At(double hertz)
    {
        var sum = Complex.Zero;
        for (var i = 0; i < Values.Length; i++)
            sum += Complex.FromPolarCoordinates(Values[i], -Math.Tau * hertz * Seconds[i]);
        return 2 * sum * (Seconds[^1] - Seconds[0]) / (Seconds.Length - 1);
    }
}

/// <summary>What the fields show at one frequency, on the scale of the port's signals.</summary>
/// <param name="LostWatts">In the copper and the substrate, which the solver took to be perfect.</param>
internal sealed record FieldPoint(double Hertz, double RadiatedWatts, double LostWatts, PatternGrid Pattern);

/// <summary>The results on one mesh.</summary>
internal sealed record SolverRun(PortSignal Voltage, PortSignal Current, FieldPoint[] Fields);
