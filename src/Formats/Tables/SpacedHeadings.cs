namespace LoopBench.Formats;

/// <summary>
/// Blanks split "Antenna Factor (dB/m)" into three cells. This gives each column its own heading again.
/// </summary>
internal static class SpacedHeadings
{
    /// <param name="width">How many columns the data have.</param>
    public static Row Rejoined(Row row, int width)
    {
        string[] words = [.. row.Cells.Where(cell => cell is not ("#" or "!"))];
        var byUnits = EndingAtUnits(words);
        var byBrackets = WithTheirBrackets(words);
        if (byUnits.Count != width && byBrackets.Count == width)
            return Row.Of(row.Line, byBrackets);
        return byUnits.Count > 1 ? Row.Of(row.Line, byUnits) : row;
    }

    /// <summary>A heading over the wrong column would give that column its unit.</summary>
    public static void KeepOneEach(Source source, List<Row> headings, int width)
    {
        if (width <= 2 || headings is not [.., var last])
            return;
        if (last.Cells.Length != width && last.Cells.Any(cell => UnitWords.In(cell) is not null))
            throw source.Error(
                Invariant($"It is not clear which of these headings goes with which of its {width} columns. ")
                    + "Put tabs or commas between the columns.",
                last.Line
            );
        headings.RemoveAll(row => row.Cells.Length != width);
    }

    private static List<string> EndingAtUnits(string[] words)
    {
        var cells = new List<string> { "" };
        foreach (var word in words)
        {
            cells[^1] = $"{cells[^1]} {word}".Trim();
            if (UnitWords.In(word) is not null)
                cells.Add("");
        }
        cells.Remove("");
        return cells;
    }

    private static List<string> WithTheirBrackets(string[] words)
    {
        var cells = new List<string>();
        foreach (var word in words)
        {
            if (cells.Count > 0 && word is ['(' or '[', ..])
                cells[^1] += $" {word}";
            else
                cells.Add(word);
        }
        return cells;
    }
}
