using System.Text;

namespace LoopBench.Formats;

/// <summary>A row of a text table or a sheet, with its cells trimmed and empty ones at the end dropped.</summary>
internal sealed record Row(int Line, string[] Cells)
{
    public const int MostCells = 256;

    public static Row Of(int line, List<string> cells)
    {
        var count = cells.FindLastIndex(cell => cell.Length > 0) + 1;
        return new Row(line, [.. cells.Take(count)]);
    }

    /// <summary>Splits a line with Excel's quoting. A space as the delimiter stands for any run of blanks.</summary>
    public static Row Split(int line, ReadOnlySpan<char> text, char delimiter)
    {
        var cells = new List<string>();
        while (cells.Count <= MostCells && (text = text.TrimStart(delimiter == '\t' ? " " : " \t")).Length > 0)
        {
            var quoted = text[0] == '"' ? Unquote(ref text) : null;
            var end = delimiter == ' ' ? text.IndexOfAny(' ', '\t') : text.IndexOf(delimiter);
            var rest = (end < 0 ? text : text[..end]).Trim().ToString();
            cells.Add(quoted is null ? rest : (quoted + rest).Trim());
            text = end < 0 ? [] : text[(end + 1)..];
        }

        // One cell past the limit stands for all the rest.
        if (text.Trim([delimiter, ' ', '\t']).Length > 0 && cells[^1].Length == 0)
            cells[^1] = "…";
        return Of(line, cells);
    }

    public override string ToString() => UserText.Brief(string.Join(", ", Cells));

    private static string Unquote(ref ReadOnlySpan<char> text)
    {
        var cell = new StringBuilder();
        var i = 1;
        for (; i < text.Length && (text[i] != '"' || (++i < text.Length && text[i] == '"')); i++)
            cell.Append(text[i]);
        text = text[Math.Min(i, text.Length)..];
        return cell.ToString();
    }
}
