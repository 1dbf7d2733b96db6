using System.Text.RegularExpressions;

namespace LoopBench.Formats;

/// <summary>The places where one maker's export is no plain table.</summary>
internal static partial class ExportLayouts
{
    private const string FieldFoxHeadings = "! DATA ";

    /// <summary>A table of markers or peaks has no more rows than this.</summary>
    private const int MostMarkers = 200;

    /// <summary>
    /// An X-series analyzer lists its options under its firmware and model, and they can be all numbers.
    /// </summary>
    public static bool IsOptionList(Row row, List<Row> textAbove) =>
        textAbove is [.., { Cells: [var firmware, _] }] && Firmware().IsMatch(firmware) && row.Cells.Length == 2;

    /// <summary>A row of a table of markers, which holds points of a trace and is none itself.</summary>
    public static bool IsMarker(Row row, List<Row> textAbove)
    {
        if (
            textAbove.Count == 0
            || !int.TryParse(row.Cells[0], CultureInfo.InvariantCulture, out var number)
            || number > MostMarkers
        )
            return false;
        var heading = textAbove
            .TakeLast(MostMarkers + 1)
            .LastOrDefault(above => !char.IsAsciiDigit(above.Cells[0].FirstOrDefault()));
        return heading is { Cells: [var first, _, _, ..] }
            && MarkerHeading().IsMatch(first)
            && NumberColumn.Split(heading.Cells[1]) is null;
    }

    /// <summary>Null if the headings are not in a form of their own.</summary>
    public static Row? Headings(List<Row> above)
    {
        var fieldFox = above.FindLast(row =>
            row.Cells.Length > 1 && row.Cells[0].StartsWith(FieldFoxHeadings, StringComparison.OrdinalIgnoreCase)
        );
        if (fieldFox is not null)
            return fieldFox with { Cells = [fieldFox.Cells[0][FieldFoxHeadings.Length..], .. fieldFox.Cells[1..]] };

        // "[Frequency][AF]"
        return above is [.., { Cells: [['[', .., ']'] joined] } last] && joined.Contains("][", StringComparison.Ordinal)
            ? last with
            {
                Cells = joined[1..^1].Split("]["),
            }
            : null;
    }

    [GeneratedRegex(@"^[A-Z]\.\d\d\.\d\d")]
    private static partial Regex Firmware();

    [GeneratedRegex(
        @"^(marker|mkr|peak)s?( ?(#|no\.?|number|id))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex MarkerHeading();
}
