using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace LoopBench.Formats;

/// <summary>Gives the rows of delimited text or of a workbook, whichever a file holds.</summary>
internal static partial class RowReader
{
    private const int MostCells = 12_000_000;
    private const int MostZipEntries = 2000;

    /// <returns>The rows that hold anything, and the delimiter that split them.</returns>
    public static (List<Row> Rows, char Delimiter) Read(Source source)
    {
        if (TextFile.Start(source).StartsWith("PK\u0003\u0004", StringComparison.Ordinal))
            return (Bounded(source, FromWorkbook(source)), '\t');
        var text = TextFile.Read(source);
        // A tinySA puts a comma after the frequency, and blanks between its traces.
        if (TinySaTraces().IsMatch(text))
            text = text.Replace(',', ' ');
        var delimiter = Delimiter(text);
        return (Bounded(source, Lines(text).Select((line, i) => Row.Split(i + 1, line.Span, delimiter))), delimiter);
    }

    [GeneratedRegex(@"\A\d+, ?-?\d+\.\d+(?:[eE][-+]?\d+)?(?: +-?\d+\.\d+(?:[eE][-+]?\d+)?){1,3} *\n")]
    private static partial Regex TinySaTraces();

    private static List<Row> Bounded(Source source, IEnumerable<Row> rows)
    {
        var (kept, cells) = (new List<Row>(), 0);
        try
        {
            foreach (var row in rows.Where(row => row.Cells.Length > 0))
            {
                if ((cells += row.Cells.Length) > MostCells || kept.Count >= TextFile.MostLines)
                    throw source.Error(
                        Invariant($"It has over {MostCells:N0} cells or {TextFile.MostLines:N0} rows, ")
                            + "which is the limit. Save fewer points or traces."
                    );
                if (row.Cells.Length > Row.MostCells)
                    throw source.Error(
                        Invariant($"It has over {Row.MostCells} columns, which is the limit. Save fewer traces."),
                        row.Line
                    );
                kept.Add(row);
            }
        }
        catch (Exception e) when (e is not (InputException or OutOfMemoryException))
        {
            // The workbook library reports a damaged file through many kinds of exception.
            throw source.Error(
                $"It is not a readable xlsx workbook ({UserText.Brief(e.Message, 120)}). "
                    + "Save it again from Excel, or as CSV."
            );
        }
        return kept;
    }

    private static IEnumerable<ReadOnlyMemory<char>> Lines(string text)
    {
        for (int start = 0, end; start < text.Length; start = end + 1)
        {
            end = text.IndexOf('\n', start) is var found and >= 0 ? found : text.Length;
            yield return text.AsMemory(start, end - start);
        }
    }

    /// <summary>
    /// The delimiter that makes the most lines rows of numbers. On a tie the comma loses, as it may be the decimal
    /// mark.
    /// </summary>
    private static char Delimiter(string text)
    {
        var sample = Lines(text).Take(1000).ToList();
        int Score(char delimiter) =>
            sample.Count(line =>
                Row.Split(0, line.Span, delimiter) is var row
                && NumberColumn.IsData(row)
                && !(delimiter == ' ' && row.Cells.Any(cell => cell.EndsWith(',') || cell.StartsWith(',')))
            );
        return ";\t| ,".MaxBy(Score);
    }

    private static IEnumerable<Row> FromWorkbook(Source source)
    {
        using var stream = source.Open();
        using (var zip = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true))
        {
            if (
                stream.Length > TextFile.MostBytes
                || zip.Entries.Count > MostZipEntries
                || zip.Entries.Sum(entry => (double)entry.Length) > TextFile.MostBytes
            )
                throw source.Error(
                    Invariant(
                        $"It unpacks to over {TextFile.MostBytes >> 20} MB, which is the limit. Save fewer points."
                    )
                );
        }
        stream.Position = 0;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var sheets = ExcelReaderFactory.CreateOpenXmlReader(stream);
        do
        {
            if (sheets.FieldCount > Row.MostCells)
                throw source.Error(
                    Invariant($"Sheet '{UserText.Brief(sheets.Name)}' has over {Row.MostCells} columns, ")
                        + "which is the limit. Clear the cells right of the data."
                );
            yield return new Row(0, [$"Sheet {sheets.Name}"]);
            for (var line = 1; sheets.Read(); line++)
                yield return Row.Of(
                    line,
                    [.. Enumerable.Range(0, sheets.FieldCount).Select(column => CellText(sheets.GetValue(column)))]
                );
        } while (sheets.NextResult());
    }

    // A true number gets an exponent, so that its point is never taken for a thousands mark.
    private static string CellText(object? value) =>
        value is double number
            ? number.ToString("R", CultureInfo.InvariantCulture) is var text
            && text.Contains('.')
            && !text.Contains('E')
                ? text + "E0"
                : text
            : Convert.ToString(value, CultureInfo.InvariantCulture)?.Replace('\u2212', '-').Trim() ?? "";
}
