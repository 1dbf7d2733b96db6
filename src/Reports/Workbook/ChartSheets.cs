using ClosedXML.Excel;
using ScottPlot;

namespace LoopBench.Reports;

/// <summary>A chart of Excel's own, over megahertz.</summary>
internal sealed record NativeChart(
    string Title,
    string Quantity,
    double FromMHz,
    double ToMHz,
    List<NativeSeries> Series
)
{
    public bool IsLogarithmic { get; init; }

    /// <summary>The row that it fills, from 1.</summary>
    public int Row { get; init; }
}

/// <param name="Points">A point without a finite value is a gap.</param>
/// <param name="Marker">Excel's name for the symbol; null for a line.</param>
internal sealed record NativeSeries(string Name, Color Colour, List<(double X, double Y)> Points, string? Marker = null)
{
    public string NameCell { get; init; } = "";
    public string XCells { get; init; } = "";
    public string YCells { get; init; } = "";
}

/// <summary>
/// The spectrum and S11 as charts that a user can rescale and restyle, and the numbers that they draw.
/// </summary>
internal static class ChartSheets
{
    public const string Name = "Charts";
    public const int Columns = 10;

    private const string DataName = "Chart data";
    private const double LowestHz = 30e6;
    private const int MostPoints = 1500;
    private const double PointsADecade = 500;
    private const double ChartPoints = 400;
    private const int FirstDataRow = 4;

    /// <returns>What <see cref="ChartParts"/> is to draw on the sheet.</returns>
    public static List<NativeChart> Add(XLWorkbook book, RunView run)
    {
        var charts = new[] { Spectrum(run), Match(run) }.OfType<NativeChart>().ToList();
        if (charts.Count == 0)
            return [];
        var sheet = new Sheet(book, Name, "Charts, as judged", run.Stamp, Enumerable.Repeat(13.0, Columns));
        var widths = Enumerable.Repeat(13.0, 2 * charts.Sum(chart => chart.Series.Count));
        var data = new Sheet(book, DataName, "What the charts draw", run.Stamp, widths);
        var column = 1;
        var placed = new List<NativeChart>();
        foreach (var chart in charts)
        {
            var stored = chart.Series.Select((series, i) => Store(data.Cells, column + 2 * i, chart, series)).ToList();
            column += 2 * stored.Count;
            placed.Add(chart with { Series = stored, Row = sheet.Row });
            sheet.Cells.Row(sheet.Row++).Height = ChartPoints;
        }
        sheet.Cells.PageSetup.PrintAreas.Add(1, 1, sheet.Row - 1, Columns);
        data.Cells.Row(FirstDataRow - 1).Height = 44;
        data.Cells.SheetView.FreezeRows(FirstDataRow - 1);
        data.PrintOnlyTheStart(Columns);
        return placed;
    }

    private static NativeChart? Spectrum(RunView run)
    {
        var traces = run.Traces.Where(one => one.Trace.LastHz > LowestHz).OrderBy(one => one.Trace.FirstHz).ToList();
        if (traces.Count == 0)
            return null;
        var topHz = traces.Max(one => one.Trace.LastHz);
        var trace = traces.SelectMany(one =>
        {
            var points = one.Trace.FrequenciesHz.Zip(run.Converter.Field(one.Trace, one.Antenna), (f, level) =>
                (X: f / 1e6, Y: level)
            );
            var shown = points.Where(point => point.X >= LowestHz / 1e6).ToList();
            // Each step along the axis keeps its highest point, so that no peak is lost.
            var steps = shown.GroupBy(point => Math.Floor(PointsADecade * Math.Log10(point.X)));
            return steps.Select(step => step.MaxBy(point => point.Y)).Append((shown[^1].X, double.NaN));
        });
        var hertz = SpectrumCharts.LimitFrequencies(run.Line, LowestHz, topHz);
        var peakHertz = run.Header.Limits.Averaging is null ? [] : hertz;
        var seen = run.Judgement.Results.Where(result =>
            result is { Calculation.Seen: true, Frequency.Hertz: >= LowestHz }
        );
        List<(double, double)> Levels(Func<Result, bool> which) =>
            [.. seen.Where(which).Select(result => (result.Frequency!.Value.Hertz / 1e6, result.Value!.Value))];
        List<NativeSeries> series =
        [
            new("Peak trace", Chart.Measured, [.. trace]),
            new("Peak limit", Chart.Model, [.. peakHertz.Select(f => (f / 1e6, run.Line.PeakCeilingDbuv(f, 0)))]),
            new(
                peakHertz.Count == 0 ? "Limit" : "Average or quasi-peak limit",
                Chart.Limit,
                [.. hertz.Select(f => (f / 1e6, run.Line.CeilingDbuv(f)))]
            ),
            new(
                "Peak or quasi-peak",
                Chart.Measured,
                Levels(result => result.Calculation!.Detector != LimitDetector.Average),
                "circle"
            ),
            new(
                "Average",
                Chart.Other,
                Levels(result => result.Calculation!.Detector == LimitDetector.Average),
                "triangle"
            ),
            new("Fails", Colors.Black, Levels(result => result.Verdict == Verdict.Fail), "diamond"),
        ];
        series.RemoveAll(one => one.Points.Count == 0);
        var title = $"{run.Mark}Emissions against {run.Header.Limits.Name}";
        return new NativeChart(title, SpectrumCharts.Field, LowestHz / 1e6, Math.Ceiling(topHz / 1e9) * 1e3, series)
        {
            IsLogarithmic = true,
        };
    }

    private static NativeChart? Match(RunView run)
    {
        const double RoundToMHz = 10;
        if (run.S11?.AtBoard is not { Values.Length: > 1 } sweep)
            return null;
        NativeSeries Against(double ohms, Color colour) =>
            new(Invariant($"S11 against {ohms:0} Ω"), colour, [.. Deepest([.. MatchCharts.Decibels(sweep, ohms)])]);
        return new NativeChart(
            $"{run.Mark}S11 at the PA pin",
            "S11 (dB)",
            RoundToMHz * Math.Floor(sweep.FrequenciesHz[0] / 1e6 / RoundToMHz),
            RoundToMHz * Math.Ceiling(sweep.FrequenciesHz[^1] / 1e6 / RoundToMHz),
            [Against(run.Header.Board.Transmitter.Load.Ohms, Chart.Measured), Against(50, Chart.Other)]
        );
    }

    /// <summary>Thins a long sweep to the lowest point of each stretch, so that no dip is lost.</summary>
    private static IEnumerable<(double X, double Y)> Deepest(List<(double X, double Y)> points) =>
        points.Chunk(1 + points.Count / MostPoints).Select(stretch => stretch.MinBy(point => point.Y));

    private static NativeSeries Store(IXLWorksheet data, int column, NativeChart chart, NativeSeries series)
    {
        string Cells(int first, int last, int of) =>
            $"'{DataName}'!{data.Range(first, of, last, of).RangeAddress.ToStringFixed(XLReferenceStyle.A1)}";
        var points = series.Points.ConvertAll(point => (X: Math.Round(point.X, 6), Y: Math.Round(point.Y, 2)));
        Sheet.Put(data.Cell(2, column), series.Name);
        data.Range(2, column, 2, column + 1).Merge();
        Sheet.Put(data.Cell(3, column), "Frequency (MHz)");
        Sheet.Put(data.Cell(3, column + 1), chart.Quantity);
        Sheet.AsHeading(data.Range(2, column, 3, column + 1));
        foreach (var (i, point) in points.Index())
        {
            Sheet.Put(data.Cell(FirstDataRow + i, column), point.X);
            Sheet.Put(data.Cell(FirstDataRow + i, column + 1), point.Y);
        }
        var lastRow = FirstDataRow + points.Count - 1;
        return series with
        {
            Points = points,
            NameCell = Cells(2, 2, column),
            XCells = Cells(FirstDataRow, lastRow, column),
            YCells = Cells(FirstDataRow, lastRow, column + 1),
        };
    }
}
