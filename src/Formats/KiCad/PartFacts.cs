using System.Text.RegularExpressions;

namespace LoopBench.Formats.KiCad;

/// <summary>What a part is, as far as its designator and its number of pins tell.</summary>
internal enum PartKind
{
    Other,

    /// <summary>An antenna or a net tie, which is all copper.</summary>
    Printed,
    Capacitor,
    Inductor,
    Resistor,

    /// <summary>A chip, a module or a connector.</summary>
    Source,
}

/// <summary>Reads a part's kind, value and size from its texts. What is not clear is never guessed.</summary>
internal static partial class PartFacts
{
    /// <summary>About 3 Ω at 315 MHz.</summary>
    private const double LeastDecouplingFarads = 150e-12;

    /// <summary>About 0.5 Ω at 315 MHz.</summary>
    private const double LeastShortFarads = 1e-9;

    public static PartKind Kind(this Footprint part)
    {
        var letters = string.Concat(part.Name.TakeWhile(char.IsLetter)).ToUpperInvariant();
        return (part.Pins.Count, letters) switch
        {
            (2, "C" or "CV" or "VC" or "CT") => PartKind.Capacitor,
            (2, "L" or "FB") => PartKind.Inductor,
            (2, "R" or "JP" or "SJ") => PartKind.Resistor,
            (_, "AE" or "ANT" or "NT") => PartKind.Printed,
            (_, "BT" or "BAT" or "SW" or "C" or "CV" or "VC" or "D") => PartKind.Other,
            (> 2, _) or (2, "J" or "P" or "CN" or "CON" or "U") => PartKind.Source,
            _ => PartKind.Other,
        };
    }

    public static bool IsPassive(this Footprint part) =>
        part.Kind() is PartKind.Capacitor or PartKind.Inductor or PartKind.Resistor;

    /// <summary>Such as a diode, which loads what it touches. A test point has one pin, and does not.</summary>
    public static bool IsUnknown(this Footprint part) => part.Kind() == PartKind.Other && part.Pins.Count > 1;

    public static bool IsFitted(this Footprint part) => !part.IsMarkedUnfitted && !Unfitted().IsMatch(part.Value);

    public static bool IsDecoupling(this Footprint part) =>
        part.Kind() == PartKind.Capacitor && part.Nominal() >= LeastDecouplingFarads;

    /// <summary>A link, or a capacitor with next to no reactance.</summary>
    public static bool IsShort(this Footprint part) =>
        part.Kind() == PartKind.Capacitor ? part.Nominal() >= LeastShortFarads : part.Nominal() == 0;

    public static bool IsOnRail(this Pad pad) => Rail().IsMatch(pad.Net);

    /// <summary>Farads, henries or ohms; null for a part that is not fitted or has no clear value.</summary>
    public static double? Nominal(this Footprint part)
    {
        var text = Quantity.Normalise(part.Value.Replace("±", "+-", StringComparison.Ordinal));
        var value = Marked().Match(text);
        if (!part.IsFitted() || !part.IsPassive() || !value.Success || Adjustable().IsMatch($"{text} {part.Pattern}"))
            return null;
        var whole = value.Groups["whole"].Value;
        var number = double.Parse($"0{whole}.{value.Groups["tenths"].Value}0", CultureInfo.InvariantCulture);
        return number * Scale(part.Kind(), value.Groups["prefix"].Value, value.Groups["unit"].Value);
    }

    public static string Text(PartKind kind, double nominal)
    {
        const int Digits = 5;
        return kind == PartKind.Resistor
            ? $"{Engineering.Format(nominal, Digits)} ohm"
            : Engineering.Format(nominal, kind == PartKind.Capacitor ? "F" : "H", Digits);
    }

    /// <summary>A metric code such as 0603Metric is another size.</summary>
    public static PartPackage? Package(this Footprint part) =>
        InchCode().Match(part.Pattern.Split(':')[^1]).Value switch
        {
            "0402" => PartPackage.Inch0402,
            "0603" => PartPackage.Inch0603,
            _ => null,
        };

    private static double? Scale(PartKind kind, string prefix, string unit) =>
        (kind, prefix.ToLowerInvariant(), unit.ToLowerInvariant()) switch
        {
            (PartKind.Resistor, var letter, "" or "ohm" or "ohms" or "r") => letter switch
            {
                "" or "r" => 1,
                "k" => 1e3,
                _ when prefix == "M" => 1e6,
                _ => null,
            },
            (PartKind.Capacitor, var letter, "" or "f") => Small(letter),
            (PartKind.Inductor, var letter, "" or "h") => Small(letter),
            _ => null,
        };

    private static double? Small(string prefix) =>
        prefix switch
        {
            "p" => 1e-12,
            "n" => 1e-9,
            "u" => 1e-6,
            _ => null,
        };

    /// <summary>3.3pF, 3,3 pF or 3p3, which a rating may follow, but not a second value as in 3p3/4p7.</summary>
    [GeneratedRegex(
        @"^(?=\.?[0-9])(?!0[0-9])(?<whole>[0-9]{0,7})"
            + @"((\.(?<tenths>[0-9]+)|,(?<tenths>[0-9]{1,2}))? ?(?<prefix>[pnukmr]?)"
            + @"|(?<prefix>[pnukmr])(?<tenths>[0-9]+)) ?(?<unit>f|h|ohms?|r|)"
            + @"($|[ /_;(](?! ?[pnukfhr]\b)(?!.*(?<![0-9.a-z]|\+-|\+/-)[0-9.]+ ?[pnukr]([fh0-9]|\b)))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Marked();

    [GeneratedRegex(
        @"(?<![a-z0-9])(DN[PFIM]|N[./]?[FCM]|NP|not? ?(fit|pop|mount)[a-z]*|open)(?![a-z0-9])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Unfitted();

    [GeneratedRegex("trim|tunable|variable", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Adjustable();

    [GeneratedRegex(
        @"(^|/)([ADP]?(GND|VSS|VDD|VCC|VBAT)|\+|[0-9]+V)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Rail();

    [GeneratedRegex("(?<![0-9])0[46]0[23](?![0-9]|_?Metric)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex InchCode();
}
