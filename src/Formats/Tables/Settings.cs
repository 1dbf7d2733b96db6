namespace LoopBench.Formats;

/// <summary>The "key, value" rows that instruments write above their data.</summary>
/// <param name="own">The rows between this table and the one before it.</param>
/// <param name="shared">The rows at the top of the file, for a later table that does not repeat them.</param>
internal sealed class Settings(IReadOnlyList<Row> own, IReadOnlyList<Row> shared)
{
    public IReadOnlyList<Row> Own => own;

    public IReadOnlyList<Row> Shared => shared;

    public IReadOnlyList<Row> Rows { get; } = [.. own, .. shared];

    /// <summary>
    /// Aim-TTi's "Key: value," layout, whose rows are in MHz and whose level unit is only in the reference level.
    /// </summary>
    public bool IsAimTti =>
        Rows.Any(row =>
            row.Cells is [var only] && only.StartsWith("Reference Level:", StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>The first value of the first of these keys that is present.</summary>
    public string? Text(params string[] keys) => Values(keys).FirstOrDefault();

    /// <summary>All the cells that follow that key.</summary>
    public List<string> Values(params string[] keys) =>
        keys.SelectMany(key =>
                Rows.SelectMany(row => row.Cells.Select((cell, i) => After(key, cell, row.Cells.Skip(i + 1))))
            )
            .FirstOrDefault(values => values is { Count: > 0 })
        ?? [];

    public string? Unit(params string[] keys) =>
        Values(keys) is [_, ..] cells ? UnitWords.In(string.Join(' ', cells.Take(2))) : null;

    public double? Hertz(params string[] keys) => Numbers(UnitWords.HertzPer, keys) is [var first, ..] ? first : null;

    /// <summary>The numbers that follow a key, each by its own unit or by the one after it.</summary>
    /// <param name="per">How many of the base unit make one of a unit.</param>
    public List<double> Numbers(Func<string?, double?> per, params string[] keys)
    {
        // "10k" and "1M" are bandwidths.
        var cells = Values(keys)
            .Select(cell => cell is [>= '0' and <= '9', .., 'k' or 'K' or 'M'] && per("hz") == 1 ? cell + "Hz" : cell)
            .TakeWhile(cell => NumberColumn.Split(cell) is not null || UnitWords.IsUnit(cell))
            .ToList();
        var numbers = new List<double>();
        foreach (var (index, cell) in cells.Index())
        {
            if (NumberColumn.Split(cell) is not var (number, unit))
                continue;
            var named = unit.Length > 0 ? unit : cells.Skip(index).FirstOrDefault(UnitWords.IsUnit) ?? "";
            if (
                double.TryParse(
                    number.Replace(',', '.'),
                    NumberStyles.Float,
                    CultureInfo.InvariantCulture,
                    out var value
                )
            )
                numbers.Add(value * (per(UnitWords.In(named)) ?? 1));
        }
        return numbers.FindAll(double.IsFinite);
    }

    /// <summary>
    /// What follows a key, which may share its cell ("RBW: 15kHz") or be followed by its unit ("RBW (kHz)").
    /// </summary>
    private static List<string>? After(string key, string cell, IEnumerable<string> following)
    {
        var text = cell.AsSpan().TrimStart("#! ");
        if (!text.StartsWith(key, StringComparison.OrdinalIgnoreCase))
            return null;
        var rest = text[key.Length..].Trim().ToString();

        // "Values" is no key "Value" in seconds.
        if (text.Length > key.Length && char.IsLetter(text[key.Length]))
            return null;
        var values = following.Where(next => next.Length > 0 && next is not ("=" or ":")).ToList();
        if (UnitWords.IsUnit(rest.TrimEnd(':')) && values.Count > 0)
            return [values[0], rest];
        if (
            rest.Length > 0
            && rest[0] is not (':' or '=' or '-')
            && !char.IsAsciiDigit(rest[0])
            && !UnitWords.IsUnit(rest)
            && !UnitWords.IsLinear(rest)
        )
            return null;
        return rest.TrimStart(':', '=', ' ') is { Length: > 0 } inline ? [inline, .. values] : values;
    }
}
