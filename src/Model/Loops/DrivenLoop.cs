using System.Numerics;

namespace LoopBench.Model;

/// <summary>
/// Makes a loop that the network drives away from its tuning capacitor into one that acts the same in series with it.
/// </summary>
/// <param name="solved">It has drive points.</param>
internal sealed class DrivenLoop(SolvedLoop solved)
{
    // A usual tuning capacitor leaves a tenth of the loop's reactance to the shunt capacitor.
    private const double LeftToShunt = 0.1;
    private const double TuningLeadHenries = 0.4e-9;

    private readonly double[] _axis = [.. solved.Drive.Select(point => point.Hertz)];

    /// <summary>The reactance of a usual tuning capacitor, for a loop with this reactance at the carrier.</summary>
    public static double UsualOhms(double loopOhms, double carrierHz, double hertz) =>
        Math.Tau * hertz * TuningLeadHenries - (1 - LeftToShunt) * loopOhms * carrierHz / hertz;

    /// <summary>What a volt radiates at the network's place over one at the feed, with a usual capacitor.</summary>
    public double UsualShare(double hertz) =>
        ShareAt(hertz, UsualOhms(solved.At(solved.CarrierHz).Reactance, solved.CarrierHz, hertz));

    /// <summary>
    /// What the network sees, less the parts. Its conductance is taken from what it radiates and loses, so that it can
    /// never give out more than it takes.
    /// </summary>
    /// <param name="loop">As the feed sees it.</param>
    /// <param name="partOhms">Of the parts in series with the loop.</param>
    public LoopPoint AsSeen(double hertz, LoopPoint loop, Complex partOhms)
    {
        var currentSquared = 1 / (loop.Impedance + partOhms).Power();
        var ratioSquared = Between(hertz, point => point.CurrentRatioSquared(loop.Impedance));
        var radiatedSiemens = currentSquared * loop.Radiation * ShareAt(hertz, partOhms.Imaginary);
        var lostSiemens = currentSquared * ratioSquared * (loop.Loss + partOhms.Real);
        var susceptance = Between(hertz, point => point.Susceptance(loop.Impedance, partOhms));
        var seen = 1 / new Complex(radiatedSiemens + lostSiemens, susceptance);
        return loop with
        {
            Radiation = radiatedSiemens * seen.Power(),
            Loss = Math.Max(lostSiemens * seen.Power() - partOhms.Real, 0),
            Reactance = seen.Imaginary - partOhms.Imaginary,
        };
    }

    private double ShareAt(double hertz, double reactance) => Between(hertz, point => point.ShareWith(reactance));

    private double Between(double hertz, Func<DrivePoint, double> figure)
    {
        var (lower, upper, along) = Series.Locate(_axis, Math.Clamp(hertz, _axis[0], _axis[^1]))!.Value;
        return double.Lerp(figure(solved.Drive[lower]), figure(solved.Drive[upper]), along);
    }
}
