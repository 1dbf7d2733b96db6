using ScottPlot;

namespace LoopBench.Reports;

internal static class SpectrumCharts
{
    public const string Field = "Field strength at 3 m (dBµV/m)";

    /// <summary>Over a wider ratio of frequencies, a linear axis crowds the low end's limits together.</summary>
    private const double WidestLinearRatio = 4;
    private const int MostCallouts = 6;
    private const int LimitPoints = 200;

    /// <summary>The scans, or the final readings where there are none, against the limits.</summary>
    public static Chart? Overview(RunView run, double fromHz, double toHz)
    {
        var traces = run.Traces.Where(one => one.Trace.FirstHz < toHz && one.Trace.LastHz > fromHz).ToList();
        if (traces.Count == 0)
            return null;
        (fromHz, toHz) = (
            Math.Max(fromHz, traces.Min(one => one.Trace.FirstHz)),
            Math.Min(toHz, traces.Max(one => one.Trace.LastHz))
        );
        var margin = (toHz > WidestLinearRatio * fromHz ? 0.1 : 0.02) * (toHz - fromHz);
        var chart = WithLimits($"{run.Mark}Emissions against {run.Header.Limits.Name}", run.Line, fromHz, toHz);
        var lowest = double.PositiveInfinity;
        foreach (var ((trace, antenna, ambient), i) in traces.Select((one, i) => (one, i)))
        {
            var field = run.Converter.Field(trace, antenna);
            lowest = Math.Min(lowest, field.Where(double.IsFinite).DefaultIfEmpty(lowest).Min());
            chart.Line(
                i == 0 ? "Peak trace" : null,
                trace.FrequenciesHz.Select(f => f / 1e6).Zip(field),
                Chart.Measured,
                width: 1
            );
            if (ambient is not null)
                chart.Line(
                    i == 0 ? "Board off" : null,
                    ambient.FrequenciesHz.Select(f => f / 1e6).Zip(run.Converter.Field(ambient, antenna)),
                    Chart.Faint.WithAlpha(0.7),
                    width: 0.7f
                );
        }
        var seen = run
            .Judgement.Results.Where(result =>
                result is { Calculation.Seen: true, Frequency: { } f } && f.Hertz >= fromHz && f.Hertz <= toHz
            )
            .ToList();
        IEnumerable<(double, double)> Points(Func<Result, bool> which) =>
            seen.Where(which).Select(result => (result.Frequency!.Value.Hertz / 1e6, result.Value!.Value));
        chart
            .Marks(
                "Peak or quasi-peak",
                Points(result => result.Calculation!.Detector != LimitDetector.Average),
                Chart.Measured,
                MarkerShape.FilledCircle,
                7
            )
            .Marks(
                "Average",
                Points(result => result.Calculation!.Detector == LimitDetector.Average),
                Chart.Other,
                MarkerShape.FilledTriangleDown
            )
            .Marks("Fails", Points(result => result.Verdict == Verdict.Fail), Colors.Black, MarkerShape.Eks, 14)
            .Across(Math.Max(fromHz - margin, 0) / 1e6, (toHz + margin) / 1e6);
        chart.Between(Math.Max(Math.Min(lowest, 40) - 3, -10), chart.Plot.Axes.GetLimits().Top);
        return chart.Callouts(Failures(seen));
    }

    /// <summary>The worst failure at each frequency, for the few that are furthest over.</summary>
    public static List<(string Text, double X, double Y)> Failures(IEnumerable<Result> results) =>
        [
            .. results
                .Where(result => result is { Verdict: Verdict.Fail, Calculation: not null, Margin: not null })
                .OrderBy(result => result.Margin!.Value.Db)
                .DistinctBy(result => result.Frequency)
                .Take(MostCallouts)
                .Select(result =>
                    (
                        Invariant($"{result.Title}: {-result.Margin!.Value.Db:0.0} dB over"),
                        result.Frequency!.Value.Hertz / 1e6,
                        result.Value!.Value
                    )
                ),
        ];

    /// <summary>
    /// Frequencies that draw a limit line: evenly on a logarithmic axis, and each side of every step.
    /// </summary>
    public static List<double> LimitFrequencies(LimitLine line, double fromHz, double toHz)
    {
        var edges = (line.Limits.Restricted?.Bands ?? [])
            .SelectMany(band => new[] { band.From.Hertz, band.To.Hertz })
            .Concat(line.Limits.General.SelectMany(row => new[] { row.From.Hertz, row.To.Hertz }))
            .Concat([line.CarrierHz - line.ChannelHz / 2, line.CarrierHz + line.ChannelHz / 2])
            .SelectMany(edge => new[] { edge - 1, edge + 1 });
        var evenly = Series.Linear(Math.Log(fromHz + 1), Math.Log(toHz - 1), LimitPoints).Select(Math.Exp);
        return [.. evenly.Concat(edges.Where(edge => edge > fromHz && edge < toHz)).Order()];
    }

    /// <summary>The sweeps of a run that is still going on.</summary>
    public static Chart Live(RunHeader header, IEnumerable<(Spectrum Trace, string? Antenna)> traces)
    {
        var (converter, top) = (new FieldConverter(header.Site, header.Board), 10.2 * header.Board.Carrier.Hertz);
        var chart = WithLimits(
            $"{(header.Simulated ? RunView.SimulatedMark : "")}Sweeps so far",
            new LimitLine(header.Limits, header.Board.Carrier.Hertz),
            30e6,
            top
        );
        foreach (var (trace, antenna) in traces.Where(one => one.Trace.LastHz > 30e6))
            chart.Line(
                null,
                trace.FrequenciesHz.Select(f => f / 1e6).Zip(converter.Field(trace, antenna)),
                Chart.Measured,
                width: 1.2f
            );
        return chart.Across(0, top / 1e6).Between(10, 110);
    }

    /// <summary>An empty chart with the limit lines and the restricted bands of a range.</summary>
    public static Chart WithLimits(string title, LimitLine line, double fromHz, double toHz)
    {
        var chart = new Chart(title, "Frequency (MHz)", Field);
        if (toHz > WidestLinearRatio * fromHz)
            chart.Logarithmic(fromHz / 1e6, toHz / 1e6);
        var bands = (line.Limits.Restricted?.Bands ?? [])
            .Where(band => band.To.Hertz > fromHz && band.From.Hertz < toHz)
            .ToList();
        foreach (var band in bands)
            chart.Band(
                band == bands[0] ? "Restricted band" : null,
                band.From.Hertz / 1e6,
                band.To.Hertz / 1e6,
                Chart.Faint
            );
        var hertz = LimitFrequencies(line, fromHz, toHz);
        if (line.Limits.Averaging is not null)
            chart.Line(
                "Peak limit",
                hertz.Select(f => (f / 1e6, line.PeakCeilingDbuv(f, 0))),
                Chart.Model,
                LinePattern.DenselyDashed,
                1.1f
            );
        return chart.Line(
            line.Limits.Averaging is null ? "Limit" : "Average or quasi-peak limit",
            hertz.Select(f => (f / 1e6, line.CeilingDbuv(f))),
            Chart.Limit,
            width: 1.4f
        );
    }

    public static Chart Bandwidth(RunView run, Spectrum trace)
    {
        var (width, carrier) = (EmissionWidth.Of(trace), run.Line.CarrierHz);
        double Offset(double hertz) => (hertz - carrier) / 1e3;
        return new Chart(
            $"{run.Mark}Bandwidth, RBW {trace.Rbw}",
            $"Offset from {Engineering.Hertz(carrier)} (kHz)",
            "Level (dBm)"
        )
            .Band("99 % of the power", Offset(width.Occupied.FromHz), Offset(width.Occupied.ToHz), Chart.Other)
            .Line("Peak trace", trace.FrequenciesHz.Select(Offset).Zip(trace.Levels), Chart.Measured, width: 1)
            .Level("20 dB under the peak", trace.PeakLevel - 20, Chart.Limit)
            .Marks(
                "20 dB points",
                new[] { width.TwentyDb.FromHz, width.TwentyDb.ToHz }.Select(f => (Offset(f), trace.PeakLevel - 20)),
                Colors.Black,
                MarkerShape.OpenCircle,
                11
            )
            .Across(Offset(trace.FirstHz), Offset(trace.LastHz))
            .Between(trace.PeakLevel - 60, trace.PeakLevel + 5);
    }
}
