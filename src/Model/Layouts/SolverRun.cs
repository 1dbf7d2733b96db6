using System.Numerics;

namespace LoopBench.Model;

/// <summary>A voltage or a current at the port, as the solver recorded it.</summary>
internal sealed record PortSignal(double[] Seconds, double[] Values)
{
    /// <summary>
    /// It is faded out over this last share of its time, or the cut would put a ripple on every result.
    /// </summary>
    private const double FadedShare = 0.4;

    /// <summary>The largest value in its last fifth, over the largest of all.</summary>
    public double TailShare => Values[(4 * Values.Length / 5)..].Max(Math.Abs) / Values.Max(Math.Abs);

    /// <summary>The one-sided transform, on the scale of openEMS's own fields.</summary>
    public Complex At(double hertz) =>
        Transform(hertz, share => Math.Pow(Math.Sin(Math.PI / 2 * Math.Min((1 - share) / FadedShare, 1)), 2));

    /// <summary>The strongest frequency in its second half.</summary>
    public double RingingHz(double highestHz)
    {
        const int Tried = 400;
        static double SecondHalf(double share) => share < 0.5 ? 0 : Math.Pow(Math.Sin(Math.Tau * share), 2);
        return Series.Linear(highestHz / Tried, highestHz, Tried).MaxBy(hertz => Transform(hertz, SecondHalf).Power());
    }

    /// <param name="weight">By the share of the time that has passed.</param>
    private Complex Transform(double hertz, Func<double, double> weight)
    {
        var sum = Complex.Zero;
        for (var i = 0; i < Values.Length; i++)
        {
            var value = Values[i] * weight(i / (Values.Length - 1.0));
            sum += Complex.FromPolarCoordinates(value, -Math.Tau * hertz * Seconds[i]);
        }
        return 2 * sum * (Seconds[^1] - Seconds[0]) / (Seconds.Length - 1);
    }
}

/// <summary>What the fields show at one frequency, on the scale of the port's signals.</summary>
/// <param name="LostWatts">In the copper and the substrate, which the solver took to be perfect.</param>
internal sealed record FieldPoint(double Hertz, double RadiatedWatts, double LostWatts, PatternGrid Pattern);

/// <summary>The feed's signals and the fields in one run.</summary>
internal sealed record SolverRun(PortSignal Voltage, PortSignal Current, FieldPoint[] Fields);

/// <summary>A run with the source at the network's place, and only a resistor in the feed.</summary>
/// <param name="Voltage">At that place, as the current is.</param>
internal sealed record DrivenRun(SolverRun AtFeed, PortSignal Voltage, PortSignal Current);

/// <summary>The results on one mesh.</summary>
/// <param name="Driven">Null if the network drives the loop next to the feed.</param>
internal sealed record MeshRuns(SolverRun Fed, DrivenRun? Driven);
