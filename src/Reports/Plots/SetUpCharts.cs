using ScottPlot;

namespace LoopBench.Reports;

/// <summary>What a user has just described, drawn so that a wrong unit or a wrong file shows.</summary>
internal static class SetUpCharts
{
    private const double HertzPerMegahertz = 1e6;

    /// <summary>The ends of a value that holds at every frequency are drawn here.</summary>
    private const double LowestHz = 9e3;
    private const double HighestHz = 10e9;

    private static readonly Color[] Colours = [Chart.Measured, Chart.Limit, Chart.Other, Chart.Model, Chart.Faint];

    private static readonly LinePattern[] Patterns = [LinePattern.Solid, LinePattern.Dashed, LinePattern.Dotted];

    /// <summary>Correction tables, over a logarithmic axis of frequency.</summary>
    public static Chart Tables(string title, string unit, List<(string Label, CorrectionTable Table)> tables)
    {
        var chart = new Chart(title, "Frequency (MHz)", unit);
        foreach (var (i, (label, table)) in tables.Index())
            chart.Line(label, Points(table), Colours[i % Colours.Length], Patterns[i % Patterns.Length], width: 2);
        var decades = tables.SelectMany(one => Points(one.Table)).Select(point => point.X).Where(double.IsFinite);
        var shown = decades.DefaultIfEmpty().ToList();
        chart.Plot.Axes.Bottom.TickGenerator = DecadeTicks(shown.Max() - shown.Min());
        return chart;
    }

    /// <summary>A rectangle or a circle to scale, with the feed in the middle of its lower side.</summary>
    public static Chart Outline(Loop loop)
    {
        const double MarginShare = 0.12;
        var chart = new Chart($"Loop: {loop}", "mm", "mm");
        var trace = loop.Trace.Mm();
        var width = (loop.Diameter ?? loop.Width!.Value).Mm();
        var height = (loop.Diameter ?? loop.Height!.Value).Mm();
        Coordinates[] Edge(double grown) =>
            [
                .. UnitShape(isRound: loop.Diameter is not null)
                    .Select(at => new Coordinates(
                        (width + at.X * (width + grown)) / 2,
                        (height + at.Y * (height + grown)) / 2
                    )),
            ];
        foreach (var (edge, fill) in new[] { (Edge(trace), Chart.Model), (Edge(-trace), Colors.White) })
        {
            var polygon = chart.Plot.Add.Polygon(edge);
            polygon.FillColor = fill;
            polygon.LineColor = Colors.Black;
        }
        chart.Marks("Feed", [(width / 2, 0)], Chart.Measured, MarkerShape.FilledDiamond, size: 14);
        var margin = trace + MarginShare * Math.Max(width, height);
        chart.Plot.Axes.SetLimits(-margin, width + margin, -margin, height + margin);
        chart.Plot.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(chart.Plot.Axes.Bottom, chart.Plot.Axes.Left));
        return chart;
    }

    private static IEnumerable<(double X, double Y)> UnitShape(bool isRound)
    {
        const int PointsOfCircle = 91;
        return isRound
            ? Series.Linear(0, Math.Tau, PointsOfCircle).Select(angle => (Math.Cos(angle), Math.Sin(angle)))
            : [(-1, -1), (1, -1), (1, 1), (-1, 1)];
    }

    private static IEnumerable<(double X, double Y)> Points(CorrectionTable table)
    {
        var isConstant = table.FrequenciesHz is [0, _];
        var hertz = isConstant ? [LowestHz, HighestHz] : table.FrequenciesHz;
        return hertz.Select(at => Math.Log10(at / HertzPerMegahertz)).Zip(table.ValuesDb);
    }

    private static ScottPlot.TickGenerators.NumericManual DecadeTicks(double decadesShown)
    {
        const int LowestDecade = -9;
        const int HighestDecade = 9;
        const double MostDecadesWithSteps = 3;
        int[] steps = decadesShown > MostDecadesWithSteps ? [1] : [1, 2, 5];
        var ticks = new ScottPlot.TickGenerators.NumericManual();
        for (var decade = LowestDecade; decade <= HighestDecade; decade++)
        {
            foreach (var megahertz in steps.Select(step => step * Math.Pow(10, decade)))
                ticks.AddMajor(Math.Log10(megahertz), Invariant($"{megahertz:0.#########}"));
        }
        return ticks;
    }
}
