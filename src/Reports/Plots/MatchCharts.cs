using System.Numerics;
using ScottPlot;

namespace LoopBench.Reports;

/// <summary>The match as measured and as modelled.</summary>
internal static class MatchCharts
{
    private const int MostPoints = 1500;

    /// <param name="measured">After port extension; null to draw the model alone.</param>
    public static Chart Smith(string mark, Board board, S11Sweep? measured)
    {
        var (load, carrier) = (board.Transmitter.Load.Ohms, board.Carrier.Hertz);
        var chart = new Chart($"{mark}Smith chart, centred on the PA's {board.Transmitter.Load}", "", "");
        SmithGrid(chart, load);
        foreach (var (name, sweep, color, pattern) in Sweeps(board, measured))
        {
            (double, double) Point(Complex s11) =>
                Reflection.Renormalise(s11, sweep.Reference.Ohms, load) is var g ? (g.Real, g.Imaginary) : default;
            chart.Line(name, sweep.Values.Select(Point), color, pattern, 2);
            chart.Marks(
                $"at {board.Carrier}",
                sweep.At(carrier) is { } at ? [Point(at)] : [],
                color,
                name == "Model" ? MarkerShape.OpenSquare : MarkerShape.FilledCircle,
                10
            );
        }
        chart.Plot.Axes.SetLimits(-1.15, 1.15, -1.15, 1.15);
        chart.Plot.Axes.SquareUnits();
        return chart;
    }

    public static Chart ReturnLoss(string mark, Board board, S11Sweep? measured)
    {
        var chart = new Chart($"{mark}S11", "Frequency (MHz)", "S11 (dB)");
        foreach (var (name, sweep, color, pattern) in Sweeps(board, measured))
        {
            foreach (var (ohms, width) in new[] { (board.Transmitter.Load.Ohms, 2.2f), (50, 0.9f) })
                chart.Line(Invariant($"{name}, {ohms:0} Ω"), Decibels(sweep, ohms), color, pattern, width);
        }
        return chart
            .Upright("Carrier", board.Carrier.Hertz / 1e6, Chart.Faint)
            .Across(board.Carrier.Hertz * 0.88 / 1e6, board.Carrier.Hertz * 1.12 / 1e6);
    }

    /// <summary>S11 in dB against a reference, over megahertz.</summary>
    public static IEnumerable<(double, double)> Decibels(S11Sweep sweep, double ohms) =>
        sweep.FrequenciesHz.Zip(sweep.Values, (f, s11) =>
            (f / 1e6, Math.Max(Db.OfVoltage(Reflection.Renormalise(s11, sweep.Reference.Ohms, ohms).Magnitude), -60))
        );

    /// <summary>Up to the 10th harmonic, and for a loop by each of its theories.</summary>
    public static Chart Transfer(string mark, Board board)
    {
        var circuit = new Circuit(board);
        var harmonics = Enumerable.Range(1, Board.HighestHarmonic).Select(n => n * circuit.CarrierHz).ToList();
        return Transfers(
                $"{mark}Power transfer, PA to radiation",
                0.5 * circuit.CarrierHz,
                10.3 * circuit.CarrierHz,
                LoopTheories.Of(circuit)
            )
            .Marks(
                "Carrier and harmonics",
                harmonics.Select(f => (f / 1e6, circuit.Solve(f).TransferDb)),
                Colors.Black,
                MarkerShape.OpenCircle
            );
    }

    public static Chart Transfers(
        string title,
        double fromHz,
        double toHz,
        IReadOnlyList<(string Name, Circuit Circuit)> circuits
    )
    {
        Color[] colors = [Chart.Measured, Chart.Model, Chart.Other, Chart.Limit, Chart.Faint];
        LinePattern[] patterns =
        [
            LinePattern.Solid,
            LinePattern.Dashed,
            LinePattern.DenselyDashed,
            LinePattern.Dotted,
            LinePattern.Solid,
        ];
        var chart = new Chart(title, "Frequency (MHz)", "Transfer (dB)");
        foreach (var ((name, circuit), i) in circuits.Select((one, i) => (one, i % colors.Length)))
        {
            var hertz = Series
                .Linear(fromHz, toHz, 120)
                .Concat(Grid(circuit.CarrierHz).Where(f => f > fromHz && f < toHz))
                .Order();
            chart.Line(name, hertz.Select(f => (f / 1e6, circuit.Solve(f).TransferDb)), colors[i], patterns[i], 1.8f);
        }
        return chart.Across(fromHz / 1e6, toHz / 1e6);
    }

    private static double[] Grid(double carrierHz) =>
        Series.Linear(carrierHz * (1 - MatchJudge.Reach), carrierHz * (1 + MatchJudge.Reach), 401);

    private static IEnumerable<(string Name, S11Sweep Sweep, Color Color, LinePattern Pattern)> Sweeps(
        Board board,
        S11Sweep? measured
    )
    {
        var grid = Grid(board.Carrier.Hertz);
        if (measured?.Within(grid[0], grid[^1], MostPoints) is { Values.Length: > 0 } near)
            yield return ("Measured", near, Chart.Measured, LinePattern.Solid);
        yield return (
            "Model",
            S11Sweep.Of(Circuit.Unpowered(board), grid, new(50)),
            Chart.Model,
            LinePattern.DenselyDashed
        );
    }

    /// <summary>Drawn here so that the circles are labelled in ohms.</summary>
    private static void SmithGrid(Chart chart, double ohms)
    {
        var plot = chart.WithoutAxes().Plot;
        var along = Series.Linear(-Math.PI / 2 + 1e-4, Math.PI / 2 - 1e-4, 241).Select(Math.Tan).ToList();
        (double X, double Y) At(double r, double x) =>
            Reflection.Of(new Complex(r, x), 1) is var g ? (g.Real, g.Imaginary) : default;
        void Curve(IEnumerable<(double, double)> points, bool strong = false) =>
            chart.Line(null, points, new Color(strong ? "#777777" : "#D5D5D5"), width: 1);
        void Label(double x, double y, string text)
        {
            var label = plot.Add.Text(text, x, y);
            (label.LabelFontSize, label.LabelFontColor, label.LabelAlignment) = (
                10,
                new Color("#666666"),
                Alignment.MiddleCenter
            );
        }
        Curve([(-1, 0), (1, 0)]);
        foreach (var step in new[] { 0.2, 0.5, 1, 2, 5 })
        {
            Curve(along.Select(x => At(step, x * (1 + step))));
            Label(At(step, 0).X, 0.04, Engineering.Format(step * ohms, 3));
            foreach (var sign in new[] { 1, -1 })
            {
                Curve(along.Where(r => r >= -1e-9).Select(r => At(r * (1 + step), sign * step)));
                Label(
                    1.1 * At(0, sign * step).X,
                    1.07 * At(0, sign * step).Y,
                    (sign > 0 ? "j" : "-j") + Engineering.Format(step * ohms, 3)
                );
            }
        }
        Curve(along.Select(x => At(0, x)), strong: true);
    }
}
