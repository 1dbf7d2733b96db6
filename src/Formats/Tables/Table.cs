using System.Text.RegularExpressions;

namespace LoopBench.Formats;

/// <summary>A column of numbers, with NaN where a cell holds none.</summary>
/// <param name="Unit">From its heading, its cells or the cells beside them.</param>
internal sealed partial record Column(string Heading, string? Unit, double[] Values)
{
    public bool Mentions(params string[] words) =>
        words.Any(word => Heading.Contains(word, StringComparison.OrdinalIgnoreCase));

    /// <summary>As a whole word, where "H_AF" and "S11(DB)" each have two.</summary>
    public bool HasWord(params string[] words) =>
        Word().Matches(Heading).Any(word => words.Contains(word.Value, StringComparer.OrdinalIgnoreCase));

    [GeneratedRegex(@"S[1-9][1-9]|\p{L}+")]
    private static partial Regex Word();
}

/// <summary>A run of numeric rows, with the settings written above it.</summary>
internal sealed record Table(Source Source, Settings Settings, IReadOnlyList<Column> Columns, int[] Lines)
{
    /// <summary>Read in any larger unit, a frequency this high would be 100 GHz or more.</summary>
    private const double SurelyHertz = 1e8;

    private static readonly double[] Scales = [1, 1e3, 1e6, 1e9];

    private double? StartHz => Settings.Hertz("xstart", "start frequency", "start freq", "start");

    /// <summary>The frequency axis in hertz.</summary>
    public (Column Column, double[] Hertz) Frequencies(ReadOptions options)
    {
        var start = StartHz;
        var column = Columns.FirstOrDefault(c => UnitWords.HertzPer(c.Unit) is not null)
            ?? Columns.FirstOrDefault(c => c.Mentions("freq"))
            ?? Columns.FirstOrDefault(c => c.Values[0] == start)
            ?? Columns[0];
        return (column, Hertz(column, options));
    }

    /// <summary>Where tables stand side by side, a column's frequencies are the nearest on its left.</summary>
    /// <returns>Null if those are the table's first.</returns>
    public double[]? OwnFrequencies(Column values, Column firstAxis, ReadOptions options) =>
        Columns.TakeWhile(column => column.Values != values.Values).LastOrDefault(IsAxis) is { } axis
        && Columns.SkipWhile(column => column != firstAxis).Skip(2).Contains(axis)
            ? Hertz(axis, options)
            : null;

    /// <summary>A column of bandwidths is in hertz too, but repeats its values.</summary>
    public static bool IsAxis(Column column) =>
        (UnitWords.HertzPer(column.Unit) is not null || (column.Unit is null && column.HasWord("freq", "frequency")))
        && !column.HasWord("rbw", "vbw", "bw", "bandwidth", "offset", "delta", "error")
        && column.Values.Distinct().Count() > column.Values.Length / 2;

    private double[] Hertz(Column column, ReadOptions options)
    {
        var scale = ScaleOf(column, StartHz, options)
            ?? throw Source.Error(
                "It does not say what unit its frequencies are in. Give --frequency-unit (Hz, kHz, "
                    + "MHz or GHz), name it as FILE@MHz, or head the column 'Frequency (MHz)'.",
                Lines[0]
            );
        var hertz = column.Values.Select(value => Math.Round(value * scale, 6)).ToArray();
        if (Array.FindIndex(hertz, value => value is not (>= 0 and <= 1e12)) is var bad and >= 0)
            throw Source.Error(
                Invariant($"A frequency of {hertz[bad]:G4} Hz is not plausible. ")
                    + "Check this row, the unit and the order of the columns.",
                Lines[bad]
            );
        return hertz.Max() >= 5e3
            ? hertz
            : throw Source.Error(
                Invariant($"Its frequencies end at {hertz.Max():G4} Hz. Check the unit in its heading."),
                Lines[0]
            );
    }

    private double? ScaleOf(Column column, double? startHz, ReadOptions options)
    {
        const double SameWithin = 1e-6;
        var stated = Settings.Unit(
            "x axis units",
            "x axis unit",
            "x-unit",
            "xunits",
            "funit",
            "freq unit",
            "frequency unit"
        );
        if ((UnitWords.HertzPer(column.Unit) ?? UnitWords.HertzPer(stated)) is { } known)
            return known;
        var highest = column.Values.Max();
        if (highest >= SurelyHertz || highest == Settings.Hertz("xstop", "stop frequency", "stop freq", "stop"))
            return 1;

        // The header's start frequency shows the unit of the first row.
        foreach (var scale in Scales.Where(scale => Math.Abs(column.Values[0] * scale / startHz - 1 ?? 1) < SameWithin))
            return scale;
        return UnitWords.HertzPer(UnitWords.In(options.FrequencyUnit ?? ""))
            ?? (Settings.Text("span") is not null && Settings.IsAimTti ? 1e6 : null);
    }
}
