namespace LoopBench.Formats;

/// <summary>
/// Finds the tables of numbers in a file. A damaged row is an error, as skipping it could drop an emission.
/// </summary>
internal static class TableReader
{
    private const int MostTables = 64;
    private const int MostSettings = 5000;

    public static List<Table> Read(Source source)
    {
        var (rows, delimiter) = RowReader.Read(source);
        var blocks = new List<(List<Row> Above, List<Row> Data)>();
        var text = new List<Row>();
        foreach (var row in rows)
        {
            if (!NumberColumn.IsData(row) || ExportLayouts.IsOptionList(row, text) || ExportLayouts.IsMarker(row, text))
            {
                text.Add(row);
                continue;
            }
            if (blocks.Count == 0 || !text.All(between => IsAside(between, blocks[^1].Above)))
            {
                if (blocks.Count > 0)
                    RejectIfDamagedAfter(source, text[0]);
                if (text.Count > 0)
                    RejectIfDamagedBefore(source, text, row);
                if (blocks.Count == MostTables || text.Count > MostSettings)
                    throw source.Error(
                        Invariant($"It has over {MostTables} tables, or over {MostSettings} rows of text ")
                            + "before one. Check that it is the right file.",
                        row.Line
                    );
                blocks.Add(([.. text], []));
            }
            text.Clear();
            blocks[^1].Data.Add(row);
        }
        if (blocks.Count == 0)
            throw source.Error(
                "It holds no table of numbers. A plain trace is a CSV such as 'Frequency "
                    + "(MHz),Level (dBm)' with one row a point."
            );
        if (text.Count > 0)
            RejectIfDamagedAfter(source, text[0]);

        var numbers = blocks
            .SelectMany(block => block.Data)
            .SelectMany(row => row.Cells)
            .Select(cell => NumberColumn.Split(cell)?.Number)
            .OfType<string>();
        var style = new NumberStyle(source, numbers, delimiter);

        return
        [
            .. blocks.Select(
                (block, i) =>
                    new Table(
                        source,
                        new Settings(block.Above, i == 0 ? [] : blocks[0].Above),
                        Columns(source, block.Above, block.Data, style, delimiter),
                        [.. block.Data.Select(row => row.Line)]
                    )
            ),
        ];
    }

    /// <summary>
    /// A comment, or the heading repeated at a page break. Excel's #REF!, #N/A and #### are damage, not comments.
    /// </summary>
    private static bool IsAside(Row row, List<Row> above) =>
        row.Cells[0] is ['#' or '!', ..] and not (['#', .., '!' or '?'] or "#N/A" or "#NV" or ['#', '#', '#', ..])
        || (above.Count > 0 && row.Cells.Length > 1 && row.Cells.SequenceEqual(above[^1].Cells));

    /// <summary>
    /// A row with a number in it may follow the data only as a summary, or as the start of the next trace.
    /// </summary>
    private static void RejectIfDamagedAfter(Source source, Row row)
    {
        string[] footers =
        [
            "max",
            "min",
            "av",
            "mean",
            "total",
            "sum",
            "peak",
            "count",
            "points",
            "page",
            "trace",
            "marker",
            "sheet",
            "end",
            "# ",
            "! ",
        ];
        var first = row.Cells.First(cell => cell.Length > 0);
        if (
            first is [>= '0' and <= '9', ..] or ['-' or '+' or '.', >= '0' and <= '9', ..]
            || (
                HasNumber(row) && !footers.Any(word => $"{first} ".StartsWith(word, StringComparison.OrdinalIgnoreCase))
            )
        )
        {
            throw Damaged(source, row);
        }
    }

    /// <summary>Settings hold numbers too, but none starts with one or comes after the headings.</summary>
    private static void RejectIfDamagedBefore(Source source, List<Row> text, Row next)
    {
        var underHeadings =
            text is [.., { Cells.Length: > 1 } headings, _]
            && !HasNumber(headings)
            && !IsSetting(headings)
            && headings.Cells.Count(cell => UnitWords.In(cell) is not null) > 1;
        if (
            text[^1].Cells.Length <= next.Cells.Length
            && (NumberColumn.Split(text[^1].Cells[0]) is not null || (underHeadings && HasNumber(text[^1])))
        )
            throw Damaged(source, text[^1]);
    }

    private static bool HasNumber(Row row) => row.Cells.Any(IsNumber);

    private static bool IsNumber(string cell) => NumberColumn.Split(cell) is not null;

    private static InputException Damaged(Source source, Row row) =>
        source.Error($"The row '{row}' is not a whole row of numbers. Correct it, or save the file again.", row.Line);

    private static List<Column> Columns(
        Source source,
        List<Row> above,
        List<Row> data,
        NumberStyle style,
        char delimiter
    )
    {
        var width = data.Max(row => row.Cells.Length);
        var headings = Headings(above, delimiter, width);
        if (delimiter == ' ' && data[0].Cells.All(IsNumber))
            SpacedHeadings.KeepOneEach(source, headings, width);
        var columns = new List<Column>();
        for (var c = 0; c < width; c++)
        {
            string Cell(Row row, int index) => index < row.Cells.Length ? row.Cells[index] : "";
            if (data.All(row => NumberColumn.Split(Cell(row, c)) is null))
                continue;
            var values = new double[data.Count];
            string? cellUnit = null;
            for (var r = 0; r < values.Length; r++)
            {
                var (number, unit) = NumberColumn.Split(Cell(data[r], c))
                    ?? throw source.Error(
                        Invariant($"Column {c + 1} of the row '{data[r]}' has no number, though other ")
                            + "rows have. Correct it, or save the file again.",
                        data[r].Line
                    );
                values[r] = style.Parse(number, data[r].Line);
                unit =
                    unit.Length == 0 && Cell(data[r], c + 1) is [> '9', ..] beside && UnitWords.IsUnit(beside)
                        ? beside
                        : unit;
                if ((cellUnit ??= unit) != unit)
                    throw source.Error(
                        $"The unit changes from '{cellUnit}' to '{unit}'. Use one unit for the whole column.",
                        data[r].Line
                    );
            }
            var heading = string.Join(' ', headings.Select(row => Cell(row, c))).Trim();
            columns.Add(new Column(heading, UnitWords.In(cellUnit ?? "") ?? UnitWords.In(heading), values));
        }

        // With commas for both jobs, "315,5,-40,2" looks like four whole numbers.
        var headed = headings.Count > 0 ? headings.Max(row => row.Cells.Length) : 2;
        if (
            delimiter == ','
            && width > Math.Max(headed, 2)
            && columns.Count > 2
            && data.All(row => !row.Cells.Any(cell => cell.Contains('.')))
        )
            throw source.Error(
                "Its rows have more commas than its heading, so some may be decimal marks. "
                    + "Save it with semicolons or decimal points.",
                data[0].Line
            );
        return columns;
    }

    /// <summary>The row of names, of units, or both, just above the data.</summary>
    private static List<Row> Headings(List<Row> above, char delimiter, int width)
    {
        if (ExportLayouts.Headings(above) is { } own)
            return [own];
        var rows = above
            .TakeLast(2)
            .Reverse()
            .Select(row => delimiter == ' ' ? SpacedHeadings.Rejoined(row, width) : row)
            .TakeWhile(row => row.Cells.All(cell => NumberColumn.Split(cell) is null) && !IsSetting(row))
            .Reverse()
            .ToList();
        var unitsRow = rows.Count > 0 && rows[^1].Cells.All(cell => cell.Length == 0 || UnitWords.IsUnit(cell));
        var spansColumns = rows is [{ Cells: ["", ..] } upper, _] && upper.Cells.Length == width;
        return
            unitsRow
            || spansColumns
            || (
                rows.Count == 2
                && rows[0].Cells.Length == rows[1].Cells.Length
                && rows[0].Cells.Length > 1
                && rows[1].Cells.All(cell => UnitWords.In(cell) is null)
            )
            ? rows
            : [.. rows.TakeLast(1).Where(row => row.Cells.Length > 1)];
    }

    private static bool IsSetting(Row row) =>
        row.Cells[0].EndsWith(':')
        || (
            row.Cells is [var key, var unit]
            && key.Contains("unit", StringComparison.OrdinalIgnoreCase)
            && UnitWords.IsUnit(unit)
        );
}
