using System.Numerics;

namespace LoopBench.Model;

/// <summary>
/// Reads between a solved loop's rows. Its impedance swings through each resonance, but its reflection turns evenly, so
/// that is what is interpolated.
/// </summary>
internal sealed class LoopTable
{
    /// <summary>Near a loop's reactance, where its reflection turns most evenly.</summary>
    public const double ReferenceOhms = 200;

    private readonly SolvedLoop _loop;
    private readonly double[] _radians;
    private readonly double[] _logAccepted;
    private readonly double[] _logEfficiency;

    public LoopTable(SolvedLoop loop)
    {
        _loop = loop;
        var rows = Enumerable.Range(0, loop.FrequenciesHz.Length).Select(Row).ToArray();
        var reflections = Array.ConvertAll(rows, row =>
            Reflection.Of(new Complex(row.Resistance, row.Reactance), ReferenceOhms)
        );
        _radians = Array.ConvertAll(reflections, reflection => reflection.Phase);
        _logAccepted = Array.ConvertAll(reflections, reflection => Math.Log(1 - reflection.Power()));
        _logEfficiency = Array.ConvertAll(rows, row => Math.Log(row.Radiation / row.Resistance));
    }

    /// <summary>The rows hold all that is judged. Above them the last one stands, for a plot's sake.</summary>
    public LoopPoint At(double hertz)
    {
        var axis = _loop.FrequenciesHz;
        if (Series.Locate(axis, hertz) is not var (lower, upper, along))
            return hertz < axis[0] ? AsASmallLoop(hertz / axis[0]) : Row(axis.Length - 1);
        double Between(double[] values) => double.Lerp(values[lower], values[upper], along);
        var radians = _radians[lower] + along * Math.IEEERemainder(_radians[upper] - _radians[lower], Math.Tau);
        var reflection = Complex.FromPolarCoordinates(Math.Sqrt(1 - Math.Exp(Between(_logAccepted))), radians);
        var impedance = Reflection.Impedance(reflection, ReferenceOhms);
        var radiation = impedance.Real * Math.Exp(Between(_logEfficiency));
        return new LoopPoint(radiation, impedance.Real - radiation, impedance.Imaginary, Between(_loop.DirectivityDbi));
    }

    private LoopPoint Row(int row) =>
        new(_loop.RadiationOhm[row], _loop.LossOhm[row], _loop.ReactanceOhm[row], _loop.DirectivityDbi[row]);

    /// <summary>
    /// Below the rows, radiation falls with the fourth power of frequency and skin loss with its root.
    /// </summary>
    private LoopPoint AsASmallLoop(double share)
    {
        var first = Row(0);
        return first with
        {
            Radiation = first.Radiation * Math.Pow(share, 4),
            Loss = first.Loss * Math.Sqrt(share),
            Reactance = first.Reactance * share,
        };
    }
}
