using System.Numerics;

namespace LoopBench.Model;

/// <summary>Turns one mesh's signals and fields into the loop's impedance, radiation and loss.</summary>
internal sealed class SolverFigures
{
    /// <summary>The source's resistance. Near the loop's reactance, it damps the ringing soonest.</summary>
    public const double PortOhms = LoopTable.ReferenceOhms;

    /// <summary>Where the loop takes less than this of the source's power, the far field measures it better.</summary>
    private const double PortResolves = 0.15;

    private readonly SolverRun _run;
    private readonly double[] _logHertz;
    private readonly double[] _logRadiated;
    private readonly double[] _logLost;
    private readonly double[] _directivitiesDbi;
    private readonly double[] _sharesDb;

    public SolverFigures(MeshRuns runs, double carrierHz)
    {
        var run = runs.Fed;
        _run = run;
        double AvailableWatts(FieldPoint point) => Incident(point.Hertz).Power() / (2 * PortOhms);
        _logHertz = Array.ConvertAll(run.Fields, point => Math.Log(point.Hertz));
        _logRadiated = Array.ConvertAll(run.Fields, point => Math.Log(point.RadiatedWatts / AvailableWatts(point)));
        _logLost = Array.ConvertAll(run.Fields, point => Math.Log(point.LostWatts / AvailableWatts(point)));
        _sharesDb = new double[run.Fields.Length];
        Patterns = Array.ConvertAll(run.Fields, point => point.Pattern);
        if (runs.Driven is { } driven)
            Drive(driven, carrierHz);
        _directivitiesDbi = Array.ConvertAll(Patterns, pattern => pattern.PeakDbi());
    }

    /// <summary>At each frequency at which the fields were kept.</summary>
    public PatternGrid[] Patterns { get; }

    /// <summary>Likewise; none if the network drives the loop next to the feed.</summary>
    public List<DrivePoint> DrivePoints { get; } = [];

    /// <summary>The share of the source's power that is radiated, with the directivity, in dB.</summary>
    public double FieldDb(double hertz) =>
        Db.OfPower(Math.Exp(Between(_logRadiated, hertz)))
        + Between(_sharesDb, hertz)
        + Between(_directivitiesDbi, hertz);

    /// <summary>
    /// How far the power that the far field holds lies from what the port gave, where the port can tell. Nothing else
    /// takes any, so a large figure shows a solution that cannot be trusted.
    /// </summary>
    public double ImbalanceDb(double hertz)
    {
        var radiated = Math.Exp(Between(_logRadiated, hertz));
        var accepted = 1 - ReflectionAt(hertz).Power();
        return Math.Abs(Db.OfPower((radiated + PortResolves) / Math.Abs(accepted + PortResolves)));
    }

    public LoopPoint At(double hertz)
    {
        var reflection = ReflectionAt(hertz);
        var byFarField = Math.Min(Math.Exp(Between(_logRadiated, hertz)), 1);
        var byPort = 1 - reflection.Power();
        var trust = Math.Pow(Math.Max(byPort, 0), 4) / (Math.Pow(byPort, 4) + Math.Pow(PortResolves, 4));
        reflection = Complex.FromPolarCoordinates(
            Math.Sqrt(1 - double.Lerp(byFarField, byPort, trust)),
            reflection.Phase
        );
        var lossless = Reflection.Impedance(reflection, PortOhms);

        // The loss goes in series where the port's current is high, and across it where its voltage is.
        var lost = Math.Exp(Between(_logLost, hertz)) / ((1 - reflection).Power() + (1 + reflection).Power());
        var divider = 1 + lossless * lost / PortOhms;
        var impedance = lossless / divider + lost * PortOhms;
        var radiation = lossless.Real / divider.Power();
        return new LoopPoint(
            radiation,
            impedance.Real - radiation,
            impedance.Imaginary,
            Between(_directivitiesDbi, hertz)
        );
    }

    /// <summary>The patterns are those with a usual tuning capacitor.</summary>
    private void Drive(DrivenRun driven, double carrierHz)
    {
        var loopOhms = (_run.Voltage.At(carrierHz) / _run.Current.At(carrierHz)).Imaginary;
        foreach (var (index, point) in _run.Fields.Index())
        {
            var field = new DrivenField(_run, driven, index);
            var tuningOhms = DrivenLoop.UsualOhms(loopOhms, carrierHz, point.Hertz);
            DrivePoints.Add(field.Point);
            Patterns[index] = field.PatternWith(tuningOhms);
            _sharesDb[index] = Db.OfPower(DrivePoints[^1].ShareWith(tuningOhms));
        }
    }

    private Complex Incident(double hertz) => (_run.Voltage.At(hertz) + PortOhms * _run.Current.At(hertz)) / 2;

    private Complex ReflectionAt(double hertz) => _run.Voltage.At(hertz) / Incident(hertz) - 1;

    private double Between(double[] values, double hertz) =>
        Series.Interpolate(_logHertz, values, Math.Log(hertz))!.Value;
}
