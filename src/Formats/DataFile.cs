using System.Text.RegularExpressions;

namespace LoopBench.Formats;

internal enum DataKind
{
    Touchstone,
    Flipper,
    Rtl433,
    Citi,
    Anritsu,
    RtlPower,
    Table,
}

/// <summary>Tells a data file's kind from its content.</summary>
internal static partial class DataFile
{
    public static DataKind KindOf(Source source)
    {
        var start = TextFile.Start(source);
        bool Has(string words) => start.Contains(words, StringComparison.OrdinalIgnoreCase);
        if (Has("Flipper SubGhz"))
            return DataKind.Flipper;
        if (Has(";pulse data") || source.Extension == ".ook")
            return DataKind.Rtl433;
        if (source.Extension == ".ts" || PortsInName(source) is not null || TouchstoneOptions().IsMatch(start))
            return DataKind.Touchstone;
        if (Has("CITIFILE A."))
            return DataKind.Citi;
        if (Has("<ANRITSU>"))
            return DataKind.Anritsu;
        return RtlPowerRow().IsMatch(start) ? DataKind.RtlPower : DataKind.Table;
    }

    public static int? PortsInName(Source source) =>
        TouchstoneExtension().Match(source.Extension) is { Success: true } match
            ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
            : null;

    /// <summary>A date, a time, the two ends of a hop, its step and its count of samples.</summary>
    [GeneratedRegex(@"\A\s*\d{4}-\d\d-\d\d, *\d\d:\d\d:[\d.]+, *\d+, *\d+, *[\d.]+, *\d+,")]
    private static partial Regex RtlPowerRow();

    [GeneratedRegex(@"^\.[syzhg]([0-9]{1,3})p$")]
    private static partial Regex TouchstoneExtension();

    [GeneratedRegex(
        @"^[ \t]*#[ \t]*[kmg]?hz[ \t]+[syzhg][ \t]+(ri|ma|db)\b",
        RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.CultureInvariant
    )]
    private static partial Regex TouchstoneOptions();
}
