using ScottPlot;

namespace LoopBench.Reports;

/// <summary>A solved loop's pattern, as three cuts on one polar plot.</summary>
internal static class PatternCharts
{
    // The rim and the middle of the plot, and its rings.
    private const double RimDbi = 10;
    private const double MiddleDbi = -20;
    private const int Rings = 3;
    private const int Points = 181;

    /// <summary>Nothing, for a board with no solved layout.</summary>
    public static IEnumerable<(string Name, Chart Chart)> AtCarrier(Board board) =>
        board.Loop.Model == LoopModel.Layout ? [("pattern", Of("", board.Loop.Result, harmonic: 1))] : [];

    public static Chart Of(string mark, SolvedLoop loop, int harmonic)
    {
        var hertz = harmonic * loop.CarrierHz;
        var what = harmonic == 1 ? "the carrier" : Invariant($"harmonic {harmonic}");
        var chart = new Chart($"{mark}Pattern at {what}, {Engineering.Format(hertz, "Hz", 5)}", "", "").WithoutAxes();
        var angles = Series.Linear(0, Math.Tau, Points);
        foreach (var ring in Enumerable.Range(1, Rings).Select(ring => (double)ring / Rings))
        {
            chart.Line(
                null,
                angles.Select(angle => (ring * Math.Cos(angle), ring * Math.Sin(angle))),
                Colors.LightGray,
                width: 1
            );
            var label = chart.Plot.Add.Text(Invariant($"{double.Lerp(MiddleDbi, RimDbi, ring):0} dBi"), 0, ring);
            label.LabelFontSize = 11;
            label.LabelAlignment = Alignment.LowerLeft;
        }
        chart
            .Line(null, [(-1, 0), (1, 0)], Colors.LightGray, width: 1)
            .Line(null, [(0, -1), (0, 1)], Colors.LightGray, width: 1);

        var pattern = loop.PatternAt(hertz);
        IEnumerable<(double, double)> Cut(Func<double, double, Direction> direction) =>
            angles.Select(angle =>
            {
                var (up, right) = Math.SinCos(angle);
                var dbi = Db.OfPower(pattern(direction(right, up)).Power);
                var radius = Math.Max((dbi - MiddleDbi) / (RimDbi - MiddleDbi), 0);
                return (radius * right, radius * up);
            });
        chart
            .Line("x right, y up", Cut((right, up) => new(right, up, 0)), Chart.Measured, width: 2)
            .Line("x right, z up", Cut((right, up) => new(right, 0, up)), Chart.Model, LinePattern.Dashed, 2)
            .Line("y right, z up", Cut((right, up) => new(0, right, up)), Chart.Other, LinePattern.Dotted, 2);
        chart.Plot.Axes.SetLimits(-1.1, 1.1, -1.1, 1.1);
        chart.Plot.Axes.SquareUnits();
        return chart;
    }
}
