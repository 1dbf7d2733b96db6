namespace LoopBench.Formats;

/// <summary>The makers' names for detectors and trace modes.</summary>
internal static class TraceWords
{
    /// <summary>Goes before the number of a mode that has no name.</summary>
    public const string UnknownMode = "unknown";

    public static bool IsBlank(string? mode) => Squeezed(mode) is "blank" or "off";

    /// <summary>A mode that takes the mean or the least of its sweeps reads as that detector does.</summary>
    public static Detector? DetectorOfMode(string? mode) =>
        Squeezed(mode) switch
        {
            var name when name.StartsWith("av", StringComparison.Ordinal) || Has(name, "average", "avg") => Model
                .Detector
                .Average,
            var name when name.StartsWith("min", StringComparison.Ordinal) || Has(name, "minhold") => Model
                .Detector
                .Minimum,
            _ => null,
        };

    public static TraceMode? Mode(string? mode) =>
        Squeezed(mode) switch
        {
            var name when Has(name, "maxh") => TraceMode.MaxHold,
            var name when Has(name, "clr", "clear", "write") || name is "normal" or "writ" => TraceMode.ClearWrite,
            "view" or "freeze" or "frozen" => TraceMode.Frozen,
            UnknownMode => TraceMode.Unknown,
            _ => null,
        };

    public static Detector? Detector(string? words) =>
        Squeezed(words) switch
        {
            var name when Has(name, "quasi", "qp") => Model.Detector.QuasiPeak,
            var name when Has(name, "avg", "aver", "rms") || name is "av" or "cav" or "cisprav" => Model
                .Detector
                .Average,
            var name when Has(name, "neg", "minimum", "minpeak", "minuspeak") || name == "min" => Model
                .Detector
                .Minimum,
            var name when Has(name, "samp") => Model.Detector.Sample,
            var name when Has(name, "peak", "pk", "pos", "norm", "rosenfell") || name == "max" => Model.Detector.Peak,
            _ => null,
        };

    /// <summary>A heading has other words too, so its short ones must stand alone.</summary>
    public static Detector? DetectorOfHeading(Column column)
    {
        if (column.HasWord("av", "cav", "mean"))
            return Model.Detector.Average;
        return column.HasWord("min", "minhold") ? Model.Detector.Minimum : Detector(column.Heading);
    }

    public static bool IsAutoPeak(string? detector) => Squeezed(detector) == "autopeak";

    /// <summary>For a setting that is a name or a switch.</summary>
    public static bool IsOff(string? words) =>
        Squeezed(words) is "off" or "none" or "false" or "no" || words?.Trim('-', ' ', '0') is null or "";

    private static bool Has(string name, params string[] words) => words.Any(name.Contains);

    private static string Squeezed(string? text) =>
        string.Concat((text ?? "").Where(char.IsAsciiLetter)).ToLowerInvariant();
}
