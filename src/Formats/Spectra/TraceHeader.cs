using System.Text.RegularExpressions;

namespace LoopBench.Formats;

/// <summary>Part of a trace that was swept with its own settings.</summary>
internal sealed record TraceRange(double FromHz, double ToHz, Frequency? Rbw, SavedSettings Saved);

/// <summary>Where each maker's export states the settings of one trace.</summary>
/// <param name="place">Which of the table's columns of values it is, from 0.</param>
/// <param name="count">How many there are. A header with as many values for a setting has one for each.</param>
internal sealed partial class TraceHeader(HeaderSections sections, Column column, int place, int count)
{
    public const string UntrustedKey = "Untrusted";

    private static readonly string[] RbwKeys = ["rbw", "resolution bandwidth", "res bw", "res bandwidth"];
    private static readonly string[] VbwKeys = ["vbw", "video bandwidth", "video bw", "vid bw"];
    private static readonly string[] StartKeys = ["start frequency", "start freq", "start"];
    private static readonly string[] StopKeys = ["stop frequency", "stop freq", "stop"];

    private readonly Settings _settings = sections.OfTrace;

    public string? Name => Text("trace name") ?? sections.Name;

    public bool IsBlank => TraceWords.IsBlank(ModeWords) || column.HasWord("blank");

    /// <summary>The auto-peak detector writes a maximum and a minimum for each point.</summary>
    public bool IsLowerOfAutoPeak =>
        place > 0 && _settings.Values("detector") is [var only] && TraceWords.IsAutoPeak(only);

    public bool IsAveragedOverSweeps => TraceWords.DetectorOfMode(ModeWords) is not null;

    public string? Antenna => Text("antenna");

    public Length? Distance =>
        _settings.Values("distance", "test distance", "measurement distance") is [_, ..] cells
        && Metres().Match(string.Join(' ', cells)) is { Success: true } metres
            ? new Length(double.Parse(metres.Groups[1].Value.Replace(',', '.'), CultureInfo.InvariantCulture))
            : null;

    public double? InputOhms =>
        _settings.Numbers(_ => 1, "impedance", "input impedance", "input z").Cast<double?>().FirstOrDefault();

    /// <summary>As the header words it, whether or not that is understood.</summary>
    public string? LevelUnit =>
        UnitWords.In(sections.Unit ?? "")
        ?? Stated(
            Text(
                "y axis units",
                "y axis unit",
                "y-unit",
                "y unit",
                "data unit",
                "level unit",
                "amplitude unit",
                "amplitude units"
            )
        )
        ?? _settings.Unit("trace data", "unit")
        ?? (_settings.IsAimTti || _settings.Text("num points") is not null ? _settings.Unit("reference level") : null);

    /// <summary>A column's own heading may show it to read lower than the header says, but never higher.</summary>
    public Detector? Detector
    {
        get
        {
            var ofHeading = TraceWords.DetectorOfHeading(column);
            var ofHeader = TraceWords.DetectorOfMode(ModeWords) ?? TraceWords.Detector(DetectorWords);
            return ofHeader is null or Model.Detector.Peak ? ofHeading ?? ofHeader : ofHeader;
        }
    }

    private string? ModeWords => Text("trace type", "trace mode", "function", "trace processing function");

    private string? DetectorWords => Text("detector", "trace detector", "detection", "detector type", "detector mode");

    /// <summary>One for the whole of a trace that has no ranges of its own.</summary>
    public List<TraceRange> Ranges(double[] hertz)
    {
        var fromHz = hertz.Min();
        var toHz = hertz.Max();
        var stepHz = (toHz - fromHz) / Math.Max(hertz.Length - 1, 1);
        TraceRange Of(Settings settings, double from, double to, Func<List<double>, double?> pick)
        {
            var rbwHz = pick(settings.Numbers(UnitWords.HertzPer, RbwKeys).FindAll(value => value is > 0 and < 1e10));
            var saved = Saved(settings, pick, listenedShare: Math.Min((rbwHz ?? stepHz) / (to - from), 1));
            return new TraceRange(from, to, rbwHz is { } known ? new Frequency(known) : null, saved);
        }
        double? Own(List<double> values) => values.Count == count ? values[place] : Least(values);

        // Ranges come in sections, or side by side in each row.
        var starts = _settings.Numbers(UnitWords.HertzPer, StartKeys);
        var stops = _settings.Numbers(UnitWords.HertzPer, StopKeys);
        var sideBySide = starts.Count > 1 && starts.Count == stops.Count && starts.Distinct().Count() > 1;
        List<TraceRange> ranges = sideBySide
            ?
            [
                .. starts.Select(
                    (start, i) =>
                        Of(_settings, start, stops[i], values =>
                            values.Count == starts.Count ? values[i] : Least(values)
                        )
                ),
            ]
            :
            [
                .. sections.OfRanges.Select(range =>
                    Of(range, range.Hertz(StartKeys) ?? fromHz, range.Hertz(StopKeys) ?? toHz, Own)
                ),
            ];
        ranges.RemoveAll(range => !(range.FromHz < range.ToHz && range.FromHz < toHz && range.ToHz > fromHz));
        return ranges.Count > 0 ? ranges : [Of(_settings, fromHz, toHz, Own)];
    }

    private static double? Least(List<double> values) => values.Count > 0 ? values.Min() : null;

    private static string? Stated(string? words) =>
        words is null || words.Equals("unknown", StringComparison.OrdinalIgnoreCase)
            ? null
            : UnitWords.In(words) ?? UserText.Brief(words);

    /// <param name="listenedShare">Of a sweep's time, how much of it one frequency lies in the filter.</param>
    private SavedSettings Saved(Settings settings, Func<List<double>, double?> pick, double listenedShare)
    {
        // Siglent gives its sweep time in microseconds, with no unit.
        var bareS = settings.Text("machine module") is null ? 1 : 1e-6;
        double? Seconds(params string[] keys) =>
            pick(settings.Numbers(unit => UnitWords.SecondsPer(unit) ?? bareS, keys).FindAll(value => value > 0));
        double? Number(params string[] keys) => pick(settings.Numbers(_ => 1, keys));

        var dwellS = Seconds("meas time", "measurement time", "dwell time", "scan dwell time", "dwell")
            ?? Seconds("sweep time", "swt", "sweeptime") * listenedShare;
        var isVideoOff = Text("video bandwidth enable", "vbw enable") is { } enabled && TraceWords.IsOff(enabled);
        var vbwHz = isVideoOff ? null : pick(settings.Numbers(UnitWords.HertzPer, VbwKeys).FindAll(value => value > 0));
        var offsetDb =
            (
                Number("level offset", "ref level offset", "reference level offset", "ref offset", "reference offset")
                ?? 0
            ) - (Number("external gain", "ext gain") ?? 0);
        string?[] transducers =
        [
            settings.Text("transducer", "primary transducer", "transducer table"),
            settings.Text("secondary transducer"),
            Text("corrections", "apply corrections", "amplitude correction"),
        ];
        return new SavedSettings
        {
            Vbw = vbwHz is { } vbw ? new Frequency(vbw) : null,
            Mode = TraceWords.Mode(ModeWords) ?? TraceWords.Mode(column.Heading),
            Dwell = dwellS is { } seconds && double.IsFinite(seconds) ? new Duration(seconds) : null,
            Sweeps = Number("sweep count", "scan count") is >= 1 and < int.MaxValue and { } sweeps ? (int)sweeps : null,
            Offset = new(offsetDb),
            Transducer = transducers.FirstOrDefault(name => !TraceWords.IsOff(name)) is { } name
                ? UserText.Brief(name)
                : null,
            Untrusted = Untrusted(),
        };
    }

    private string? Untrusted()
    {
        if (Text(UntrustedKey) is { } why)
            return UserText.Brief(why, 100);
        if (!TraceWords.IsOff(Text("trace math")) || !TraceWords.IsOff(Text("normalize")))
            return "trace math or normalisation was on";
        foreach (var keys in new[] { RbwKeys, VbwKeys })
        {
            if (Text(keys) is [>= '1' and <= '9', ..] stated && _settings.Hertz(keys) is null)
                return $"its bandwidth, '{UserText.Brief(stated)}', is no number of hertz";
        }
        return
            DetectorWords is { } words
            && TraceWords.Detector(words) is null
            && !words.Equals("auto", StringComparison.OrdinalIgnoreCase)
            ? $"its detector, '{UserText.Brief(words)}', is not known"
            : null;
    }

    private string? Text(params string[] keys)
    {
        var values = _settings.Values(keys);
        return count > 1 && values.Count >= count ? values[place] : values.FirstOrDefault();
    }

    [GeneratedRegex(@"^([0-9]{1,3}(?:[.,][0-9]+)?) ?(?:m|metres?|meters?)\b")]
    private static partial Regex Metres();
}
