using ClosedXML.Excel;

namespace LoopBench.Reports;

/// <summary>The traces side by side, uncorrected. The run's folder holds every one in full.</summary>
internal static class RawSheet
{
    private const int MostRows = 5000;
    private const int MostTraces = 40;
    private const int BlocksPrinted = 4;

    public static void Add(XLWorkbook book, RunView run)
    {
        var blocks = run
            .Traces.Take(MostTraces)
            .OrderBy(one => one.Trace.FirstHz)
            .Select(one => Block(one.Trace, one.Antenna))
            .ToList();
        if (run.S11?.Sweep.Within(0, double.MaxValue, MostRows) is { } sweep)
        {
            blocks.Insert(
                0,
                (
                    $"S11 in {sweep.Reference}, before port extension",
                    ["Frequency (MHz)", "Real", "Imaginary"],
                    [
                        .. sweep.Values.Select(
                            (value, i) => new[] { sweep.FrequenciesHz[i] / 1e6, value.Real, value.Imaginary }
                        ),
                    ]
                )
            );
        }
        var sheet = new Sheet(
            book,
            "Raw data",
            "Raw data: the highest over all positions",
            run.Stamp,
            blocks.SelectMany(block => block.Headings.Select(_ => 13.0).Append(2))
        );
        var (cells, column) = (sheet.Cells, 1);
        foreach (var (title, headings, rows) in blocks)
        {
            Sheet.Put(cells.Cell(2, column), title);
            cells.Range(2, column, 2, column + headings.Length - 1).Merge();
            cells.Cell(3, column).InsertData(headings, transpose: true);
            Sheet.AsHeading(cells.Range(2, column, 3, column + headings.Length - 1));
            cells.Cell(4, column).InsertData(rows);
            column += headings.Length + 1;
        }
        (cells.Row(2).Height, cells.Row(3).Height) = (44, 30);
        cells.SheetView.FreezeRows(3);
        sheet.PrintOnlyTheStart(blocks.Take(BlocksPrinted).Sum(block => block.Headings.Length + 1));
    }

    private static (string Title, string[] Headings, List<double[]> Rows) Block(Spectrum trace, string? antenna)
    {
        var stride = (trace.Levels.Length + MostRows - 1) / MostRows;
        var kept = Enumerable
            .Range(0, trace.Levels.Length)
            .Chunk(stride)
            .Select(chunk => chunk.MaxBy(i => trace.Levels[i]));
        string?[] facts =
        [
            antenna,
            trace.Rbw is null ? null : $"RBW {trace.Rbw}",
            trace.Attenuation is null ? null : $"attenuation {trace.Attenuation}",
            trace.SweepTime is null ? null : $"sweep {trace.SweepTime}",
            stride > 1 ? Invariant($"highest of each {stride} points") : null,
        ];
        return (
            string.Join(", ", facts.OfType<string>().DefaultIfEmpty("Trace")),
            ["Frequency (MHz)", $"Level ({trace.UnitSymbol})"],
            [.. kept.Select(i => new[] { trace.FrequenciesHz[i] / 1e6, trace.Levels[i] })]
        );
    }
}
