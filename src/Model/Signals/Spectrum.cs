using System.Text.Json.Serialization;

namespace LoopBench.Model;

/// <summary>How an analyzer reduces the signal to one level a point.</summary>
public enum Detector
{
    Peak,
    QuasiPeak,
    Average,
    Sample,
    Minimum,

    /// <summary>
    /// The mean power over a point's time. Only an analyzer that says that it has it is asked for it.
    /// </summary>
    Rms,
}

/// <summary>The unit of a spectrum's levels.</summary>
public enum LevelUnit
{
    Dbm,
    Dbuv,
    DbuvPerMetre,
}

/// <summary>An analyzer trace at ascending frequencies. A setting is null where its source does not state it.</summary>
public sealed record Spectrum(double[] FrequenciesHz, double[] Levels, LevelUnit Unit)
{
    public Frequency? Rbw { get; init; }
    public Detector? Detector { get; init; }
    public Decibels? Attenuation { get; init; }
    public Duration? SweepTime { get; init; }
    public bool Overloaded { get; init; }

    /// <summary>The analyzer's own preamplifier was on.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    internal bool Preamplifier { get; init; }

    /// <summary>Null for a live sweep, whose settings LoopBench chose.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    internal SavedSettings? Saved { get; init; }

    internal double FirstHz => FrequenciesHz[0];

    internal double LastHz => FrequenciesHz[^1];

    internal double StepHz => Levels.Length > 1 ? (LastHz - FirstHz) / (Levels.Length - 1) : 0;

    internal int PeakIndex => Series.IndexOfMax(Levels);

    internal double PeakLevel => Levels[PeakIndex];

    internal string UnitSymbol =>
        Unit switch
        {
            LevelUnit.Dbm => "dBm",
            LevelUnit.Dbuv => "dBµV",
            _ => "dBµV/m",
        };

    /// <summary>The spacing at a point. Beside a hole in the trace, that is the smaller of its two steps.</summary>
    internal double StepNear(int index) =>
        Levels.Length < 2
            ? 0
            : Math.Min(
                index > 0 ? FrequenciesHz[index] - FrequenciesHz[index - 1] : double.MaxValue,
                index + 1 < Levels.Length ? FrequenciesHz[index + 1] - FrequenciesHz[index] : double.MaxValue
            );

    /// <summary>How far from its true frequency an emission can peak.</summary>
    internal double ResolutionNear(double hertz) => Math.Max(StepNear(Nearest(hertz)), Rbw?.Hertz / 2 ?? 0);

    internal int Nearest(double hertz)
    {
        var (lower, upper, along) = Series.Locate(FrequenciesHz, Math.Clamp(hertz, FirstHz, LastHz))!.Value;
        return along < 0.5 ? lower : upper;
    }

    /// <summary>The part within a reach of a frequency, with enough points on each side to show the floor.</summary>
    internal Spectrum Around(double hertz, double reachHz)
    {
        const int LeastPoints = 25;
        var (start, end) = Indices(hertz - reachHz, hertz + reachHz);
        var middle = Nearest(hertz);
        var range = Math.Max(0, Math.Min(start, middle - LeastPoints))..Math.Min(
            Levels.Length,
            Math.Max(end, middle + LeastPoints + 1)
        );
        return this with { FrequenciesHz = FrequenciesHz[range], Levels = Levels[range] };
    }

    /// <summary>The indices of the points in a range, end exclusive.</summary>
    internal (int Start, int End) Indices(double fromHz, double toHz)
    {
        var (start, end) = (Array.BinarySearch(FrequenciesHz, fromHz), Array.BinarySearch(FrequenciesHz, toHz));
        return (start < 0 ? ~start : start, end < 0 ? ~end : end + 1);
    }

    /// <summary>The index of the highest point in a range, or null if it holds none.</summary>
    internal int? PeakWithin(double fromHz, double toHz)
    {
        var (start, end) = Indices(fromHz, toHz);
        return end > start ? start + Series.IndexOfMax(Levels.AsSpan(start, end - start)) : null;
    }
}

/// <summary>Level against time at one frequency: a zero-span trace.</summary>
/// <param name="Step">The time from one level to the next.</param>
public sealed record Envelope(Duration Step, double[] LevelsDbm, Detector Detector)
{
    internal double Seconds => Step.Seconds * LevelsDbm.Length;
}
