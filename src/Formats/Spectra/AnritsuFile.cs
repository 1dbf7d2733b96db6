using System.Text.RegularExpressions;

namespace LoopBench.Formats;

/// <summary>
/// Reads the .spa file of a handheld Anritsu analyzer. Its settings are numbers with no published meaning, so only the
/// defaults, which are dBm, 50 Ω, a plain trace and the peak detector, are believed.
/// </summary>
internal static partial class AnritsuFile
{
    public static List<Table> Read(Source source)
    {
        var setUps = new Dictionary<string, Dictionary<string, string>> { [""] = [] };
        var points = new Dictionary<string, List<(int Line, double Megahertz, double Level)>>();
        var trace = "";
        foreach (var (index, line) in TextFile.Read(source).Split('\n', StringSplitOptions.TrimEntries).Index())
        {
            if (Section().Match(line) is { Success: true } section)
                trace = section.Groups[1].Value;
            else if (line.StartsWith("P_", StringComparison.Ordinal))
                Entry(points, trace).Add(Point(source, line, index + 1));
            else if (line.Split('=', 2) is [var key, var value])
                Entry(setUps, trace)[key] = value;
        }
        if (points.Count == 0)
            throw source.Error("It holds settings, but no trace. Save it as a measurement.");
        return
        [
            .. points.Select(one => new Table(
                source,
                SettingsOf(source, key =>
                    Entry(setUps, one.Key).GetValueOrDefault(key) ?? setUps[""].GetValueOrDefault(key)
                ),
                [
                    new Column("Frequency", "mhz", [.. one.Value.Select(point => point.Megahertz)]),
                    new Column($"Trace {one.Key}", "dbm", [.. one.Value.Select(point => point.Level)]),
                ],
                [.. one.Value.Select(point => point.Line)]
            )),
        ];
    }

    private static T Entry<T>(Dictionary<string, T> all, string key)
        where T : new() => all.TryGetValue(key, out var known) ? known : all[key] = new T();

    private static double? Number(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;

    private static (int, double, double) Point(Source source, string line, int number) =>
        PointLine().Match(line) is { Success: true } match
        && Number(match.Groups[2].Value) is { } megahertz
        && Number(match.Groups[1].Value) is { } level
            ? (number, megahertz, level)
            : throw source.Error(
                $"'{UserText.Brief(line)}' is not a level and a frequency in MHz. Save the file again.",
                number
            );

    /// <summary>In the words that other makers use.</summary>
    private static Settings SettingsOf(Source source, Func<string, string?> setting)
    {
        if (Number(setting("UNITS")) is not (null or 0))
            throw source.Error("Its unit is not dBm. Set the analyzer to dBm, and save it again.");
        if (Number(setting("IMPEDANCE")) is not (null or 0))
            throw source.Error("Its input is not set to 50 Ω. Antenna factors are for that, so measure with it.");
        List<string[]> rows = [];
        if (Number(setting("TRACE_MODE")) is not (null or 0) and var mode)
            rows.Add(["Trace Mode", Invariant($"{TraceWords.UnknownMode} {mode}")]);
        foreach (var key in new[] { "RBW", "VBW" }.Where(key => setting(key) is not null))
            rows.Add([key, setting(key)!, "MHz"]);
        if (Number(setting("DETECTION")) is { } detector)
            rows.Add(["Detector", detector == 0 ? "Peak" : Invariant($"number {detector}")]);

        // Its sign is not known, and a gain is what must not be taken out twice.
        if (Number(setting("REFERENCE_LEVEL_OFFSET") ?? setting("REF_LEVEL_OFFSET")) is { } offset)
            rows.Add(["Level Offset", Invariant($"{-Math.Abs(offset)}")]);
        if (setting("UI_DATA_POINTS") is { } count)
            rows.Add(["Values", count]);
        return new Settings([.. rows.Select(cells => new Row(0, cells))], []);
    }

    [GeneratedRegex(@"^# Begin TRACE (\w+) (?:Setup|Data)")]
    private static partial Regex Section();

    [GeneratedRegex(@"^P_\d+=\s*([^\s,]+)\s*,\s*(\S+)\s*MHz$")]
    private static partial Regex PointLine();
}
