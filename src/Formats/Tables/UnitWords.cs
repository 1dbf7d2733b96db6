using System.Text.RegularExpressions;

namespace LoopBench.Formats;

/// <summary>Finds units in headings such as "Level (dBµV/m)", "freq_mhz" and "dBuVPerMeter".</summary>
internal static partial class UnitWords
{
    public static bool IsUnit(string text) =>
        text.Length <= 16
        && Plain(text).Trim('(', ')', '[', ']') is var plain
        && Unit().Match(plain) is { Success: true } match
        && match.Length == plain.Length;

    /// <summary>The last unit in the text, in lower-case ASCII: "mhz", "dbuv/m".</summary>
    public static string? In(string text)
    {
        var plain = Plain(text);
        return Unit().Matches(plain).LastOrDefault()?.Value ?? Linear().Matches(plain).LastOrDefault()?.Value;
    }

    /// <summary>
    /// Volts, watts and the like, which are single letters and so are units only where they stand apart.
    /// </summary>
    public static bool IsLinear(string text) => text.Length <= 16 && Linear().Match(Plain(text)).Length == text.Length;

    public static double? HertzPer(string? unit) =>
        unit switch
        {
            "hz" => 1,
            "khz" => 1e3,
            "mhz" => 1e6,
            "ghz" => 1e9,
            _ => null,
        };

    public static double? SecondsPer(string? unit) =>
        unit switch
        {
            "s" or "sec" => 1,
            "ms" => 1e-3,
            "us" => 1e-6,
            "ns" => 1e-9,
            _ => null,
        };

    /// <summary>The unit that a level is kept in, and the conversion to it.</summary>
    public static (LevelUnit Unit, Func<double, double> Convert)? Level(string? unit) =>
        unit switch
        {
            "dbm" => (LevelUnit.Dbm, level => level),
            "dbuv" => (LevelUnit.Dbuv, level => level),
            "dbmv" => (LevelUnit.Dbuv, level => level + 60),
            "dbuv/m" => (LevelUnit.DbuvPerMetre, level => level),
            "dbmv/m" => (LevelUnit.DbuvPerMetre, level => level + 60),
            "dbv" => (LevelUnit.Dbuv, level => level + 120),
            "dbw" => (LevelUnit.Dbm, level => level + 30),
            "dbpw" => (LevelUnit.Dbm, level => level - 90),
            "dbv/m" => (LevelUnit.DbuvPerMetre, level => level + 120),
            "uv/m" => (LevelUnit.DbuvPerMetre, level => OfVolts(level)),
            "mv/m" => (LevelUnit.DbuvPerMetre, level => OfVolts(level) + 60),
            "v/m" => (LevelUnit.DbuvPerMetre, level => OfVolts(level) + 120),
            "uv" => (LevelUnit.Dbuv, level => OfVolts(level)),
            "mv" => (LevelUnit.Dbuv, level => OfVolts(level) + 60),
            "v" or "volt" or "volts" => (LevelUnit.Dbuv, level => OfVolts(level) + 120),
            "pw" => (LevelUnit.Dbm, level => OfVolts(level) / 2 - 90),
            "nw" => (LevelUnit.Dbm, level => OfVolts(level) / 2 - 60),
            "uw" => (LevelUnit.Dbm, level => OfVolts(level) / 2 - 30),
            "mw" => (LevelUnit.Dbm, level => OfVolts(level) / 2),
            "w" or "watt" or "watts" => (LevelUnit.Dbm, level => OfVolts(level) / 2 + 30),
            _ => null,
        };

    private static double OfVolts(double level) => level > 0 ? Db.OfVoltage(level) : double.NaN;

    /// <summary>Folds the ways of writing micro, including the "?" and "Âµ" that a wrong code page leaves.</summary>
    private static string Plain(string text)
    {
        var plain = Quantity
            .Normalise(text.Length > 200 ? text[..200] : text)
            .ToLowerInvariant()
            .Replace("permeter", "/m")
            .Replace("permetre", "/m")
            .Replace("db per ", "db/")
            .Replace(" /", "/")
            .Replace("/ ", "/");
        return PerMetre().Replace(Micro().Replace(Bracketed().Replace(plain, "db$1"), "dbuv"), "dbuv/m");
    }

    [GeneratedRegex(@"db ?\((.{0,2}[vawt](?:/.?[mv])?|m|[1s]/m)\)")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"db ?(?:â?u|[?\uFFFDæ])v")]
    private static partial Regex Micro();

    [GeneratedRegex(@"dbuv(?:[_ -]per)?[_ -]?m(?![a-z])")]
    private static partial Regex PerMetre();

    [GeneratedRegex(
        @"(?<![a-z])(?:[kmg]?hz|db[a-z]{0,2}(?:1?/(?:\d+ ?)?[a-z]{1,6})?|"
            + @"[mu]?[va]/m|(?<!\w/)[mun]?s(?![0-9/\[])|sec)(?![a-z])"
    )]
    private static partial Regex Unit();

    [GeneratedRegex(
        @"(?<=^|[(\[:_] ?| in )(?:[munp]?[vwa](?:/\w{1,3})?|volts?|watts?|1/m|%|deg|rad|ohms?)(?= ?(?:rms)?(?:[)\]]|$))"
    )]
    private static partial Regex Linear();
}
