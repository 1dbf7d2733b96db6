namespace LoopBench.Formats;

/// <summary>
/// Reads what rtl_power and hackrf_sweep write. Each row is one hop: a date, a time, its lowest and highest frequency,
/// its step, a count of samples, and its levels.
/// </summary>
internal static class RtlPowerFile
{
    private const int LowestCell = 2;
    private const int StepCell = 4;
    private const int FirstLevelCell = 6;
    private const int MostPoints = 2_000_000;

    public static Table Read(Source source)
    {
        var highest = new Dictionary<double, (double Level, int Line)>();
        foreach (
            var (index, line) in TextFile.Read(source).Split('\n').Index().Where(line => line.Item.Trim().Length > 0)
        )
        {
            var cells = line.Split(',', StringSplitOptions.TrimEntries);
            double Number(int cell) =>
                cell < cells.Length
                && double.TryParse(cells[cell], NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                    ? value
                    : throw source.Error(
                        "This row is not a whole hop of numbers. Remove it, or sweep again.",
                        index + 1
                    );
            var lowestHz = Number(LowestCell);
            var stepHz = Number(StepCell);
            for (var cell = FirstLevelCell; cell < cells.Length; cell++)
            {
                if (NumberColumn.IsNoData(cells[cell]) || cells[cell].Contains('#'))
                    continue;
                var hertz = Math.Round(lowestHz + (cell - FirstLevelCell) * stepHz);
                if (!highest.TryGetValue(hertz, out var known) || Number(cell) > known.Level)
                    highest[hertz] = (Number(cell), index + 1);
            }
            if (highest.Count > MostPoints)
                throw source.Error(Invariant($"It has over {MostPoints:N0} points, which is the limit. Sweep fewer."));
        }
        if (highest.Count == 0)
            throw source.Error("It holds no levels. Sweep again.");
        return new Table(
            source,
            new Settings([new Row(0, [TraceHeader.UntrustedKey, "an SDR's levels are not calibrated"])], []),
            [
                new Column("Frequency", "hz", [.. highest.Keys]),
                new Column("Level", "db", [.. highest.Values.Select(one => one.Level)]),
            ],
            [.. highest.Values.Select(one => one.Line)]
        );
    }
}
