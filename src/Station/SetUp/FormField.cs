using System.Text.RegularExpressions;

namespace LoopBench.Station;

internal enum FieldKind
{
    /// <summary>Words, or a value with its unit.</summary>
    Text,

    /// <summary>True, false or a whole number, which YAML takes unquoted.</summary>
    Literal,

    /// <summary>A value or the path of a file, which must then lie in the lab's folder.</summary>
    MayBePath,

    /// <summary>An instrument's address. With none, the file says 'none'.</summary>
    Address,

    /// <summary>An item of a list, which can only be removed.</summary>
    Item,
}

/// <summary>Keys that the page may read and change. It leaves all others as they are.</summary>
/// <param name="Pattern">Of the keys' paths.</param>
/// <param name="Inner">The key that holds the value where the file gives several, as in "c2: { value, esr }".</param>
internal sealed record FormField(string Pattern, FieldKind Kind = FieldKind.Text, string? Inner = null)
{
    public const string Index = "[0-9]{1,2}";

    public bool Has(string key) => Regex.IsMatch(key, $@"^({Pattern})\z");
}
