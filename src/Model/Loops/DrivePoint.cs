using System.Numerics;

namespace LoopBench.Model;

/// <summary>
/// How the network's place on a loop bears on it at one frequency. The feed is port 1, and that place is port 2. Its
/// names are a stored format.
/// </summary>
/// <param name="Share">
/// What a volt at port 2 radiates, over a volt in series with the tuning capacitor. It is a parabola in that
/// capacitor's reactance, and these are its terms from the constant up.
/// </param>
/// <param name="Y12Squared">Its real and imaginary parts, in square siemens.</param>
/// <param name="B22">In siemens.</param>
internal sealed record DrivePoint(double Hertz, double[] Share, double[] Y12Squared, double B22)
{
    /// <summary>A null that is deeper than this lies within the solver's error, and is not relied on.</summary>
    private const double LeastShare = 0.01;

    internal bool IsWhole => Share.Length == 3 && Y12Squared.Length == 2;

    private Complex Coupling => new(Y12Squared[0], Y12Squared[1]);

    public double ShareWith(double reactance) =>
        Math.Max(Share[0] + Share[1] * reactance + Share[2] * reactance * reactance, LeastShare);

    /// <summary>The square of the loop's current at port 2 over that at port 1, near its series resonance.</summary>
    public double CurrentRatioSquared(Complex loopOhms) => Coupling.Magnitude * loopOhms.Power();

    /// <summary>The susceptance at port 2, with a part across port 1.</summary>
    public double Susceptance(Complex loopOhms, Complex partOhms) =>
        B22 - (Coupling * partOhms * loopOhms / (loopOhms + partOhms)).Imaginary;
}
