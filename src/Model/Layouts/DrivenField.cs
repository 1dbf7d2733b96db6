using System.Numerics;

namespace LoopBench.Model;

/// <summary>
/// The far field and the admittances, at one frequency, of a loop that the network drives away from its tuning
/// capacitor.
/// </summary>
/// <remarks>
/// One run drives the feed, and another the network's place. They are added so that the feed's voltage is that of a
/// part of impedance Z: V = -Z I. The circuit has the current V / (Z + Z11), and the field for each of its amperes is
/// then (E' (Z11 + Z) - e (V' + Z I')) / U'. Here e is the first run's field for each ampere, and E', V' and I' are
/// the second run's field and the feed's signals in it, when the network's place has the voltage U'.
/// </remarks>
internal sealed class DrivenField
{
    private readonly double _hertz;
    private readonly Complex[] _acrossAShort;
    private readonly Complex[] _perOhm;
    private readonly Complex _y12;
    private readonly Complex _y22;

    public DrivenField(SolverRun fed, DrivenRun driven, int point)
    {
        _hertz = fed.Fields[point].Hertz;
        var fedCurrent = fed.Current.At(_hertz);
        var loopOhms = fed.Voltage.At(_hertz) / fedCurrent;
        var feedVoltage = driven.AtFeed.Voltage.At(_hertz);
        var feedCurrent = driven.AtFeed.Current.At(_hertz);

        var drive = driven.Voltage.At(_hertz);
        _y12 = (feedCurrent - feedVoltage / loopOhms) / drive;
        _y22 = (driven.Current.At(_hertz) - _y12 * feedVoltage) / drive;

        // On this scale the first run's field for each ampere has a mean power of 1.
        var scale = 1 / Math.Sqrt(fed.Fields[point].RadiatedWatts / fedCurrent.Power());
        var perAmpere = Components(fed.Fields[point], scale / fedCurrent);
        var own = Components(driven.AtFeed.Fields[point], scale);
        _acrossAShort = [.. own.Zip(perAmpere, (field, e) => (field * loopOhms - e * feedVoltage) / drive)];
        _perOhm = [.. own.Zip(perAmpere, (field, e) => Complex.ImaginaryOne * (field - e * feedCurrent) / drive)];
    }

    public DrivePoint Point
    {
        get
        {
            double[] share =
            [
                Mean(i => _acrossAShort[i].Power()),
                Mean(i => 2 * (_acrossAShort[i] * Complex.Conjugate(_perOhm[i])).Real),
                Mean(i => _perOhm[i].Power()),
            ];
            var coupling = _y12 * _y12;
            return new DrivePoint(_hertz, share, [coupling.Real, coupling.Imaginary], _y22.Imaginary);
        }
    }

    /// <param name="reactance">The tuning capacitor's.</param>
    public PatternGrid PatternWith(double reactance)
    {
        Complex[] fields = [.. _acrossAShort.Zip(_perOhm, (constant, perOhm) => constant + reactance * perOhm)];
        return PatternGrid.Of(fields[..PatternGrid.Points], fields[PatternGrid.Points..]);
    }

    /// <summary>Those along θ, and then those along φ.</summary>
    private static Complex[] Components(FieldPoint point, Complex scale) =>
        [
            .. point
                .Pattern.Theta.Concat(point.Pattern.Phi)
                .Chunk(2)
                .Select(parts => scale * Math.Sqrt(point.RadiatedWatts) * new Complex(parts[0], parts[1])),
        ];

    private static double Mean(Func<int, double> ofComponent) =>
        PatternGrid.Mean(point => ofComponent(point) + ofComponent(PatternGrid.Points + point));
}
