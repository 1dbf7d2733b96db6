namespace LoopBench.Model;

/// <summary>Chooses the mesh's lines along one axis, in millimetres.</summary>
/// <param name="cellMm">The size of a cell at the copper's edges.</param>
internal sealed class MeshAxis(double cellMm)
{
    /// <summary>The smallest cell sets the time step, so no two lines lie closer than this share of a cell.</summary>
    private const double ClosestShare = 0.66;

    /// <summary>Each cell is larger than the one before by up to this share.</summary>
    private const double Growth = 0.35;

    /// <summary>A stretch may be this share of a cell over, before it gets another.</summary>
    private const double Slack = 0.25;

    private const int SamplesInACell = 8;

    private readonly List<double> _fixed = [];
    private readonly List<(double From, double To, double CellMm)> _stretches = [];

    /// <summary>The size of the cell that each line stands for, from halfway to the one before.</summary>
    public static double DualMm(double[] lines, int index) =>
        (lines[Math.Min(index + 1, lines.Length - 1)] - lines[Math.Max(index - 1, 0)]) / 2;

    public static int Nearest(double[] lines, double mm) => lines.Index().MinBy(line => Math.Abs(line.Item - mm)).Index;

    /// <summary>A line that must be there, however close the next.</summary>
    public void Face(double mm) => _fixed.Add(mm);

    /// <summary>Lines that are asked for first win over those that crowd them.</summary>
    public void Line(double mm)
    {
        if (_fixed.TrueForAll(other => Math.Abs(other - mm) >= ClosestShare * cellMm))
            _fixed.Add(mm);
    }

    /// <summary>
    /// A sheet of metal acts as if it reached a third of a cell beyond its last line. So one line goes that far inside
    /// an edge, and the next two thirds of a cell outside: openEMS's rule of thirds.
    /// </summary>
    /// <param name="inwards">1 if the copper lies towards higher values, and else -1.</param>
    public void Edge(double mm, int inwards)
    {
        Line(mm + inwards * cellMm / 3);
        Line(mm - inwards * 2 * cellMm / 3);
        Refine(mm - cellMm / 2, mm + cellMm / 2, cellMm);
    }

    public void Refine(double from, double to, double mostMm) =>
        _stretches.Add((Math.Min(from, to), Math.Max(from, to), mostMm));

    public double[] Lines(double from, double to, double largestMm)
    {
        List<double> lines = [from];
        foreach (var next in _fixed.Order().Append(to))
            lines.AddRange(Divided(lines[^1], next, largestMm));
        return [.. lines.Select(mm => Math.Round(mm, Outlines.Places))];
    }

    private double SizeAt(double mm, double largestMm) =>
        _stretches
            .Select(one => one.CellMm + Growth * Math.Max(Math.Max(one.From - mm, mm - one.To), 0))
            .Append(largestMm)
            .Min();

    /// <summary>The lines after the first, placed so that each cell holds an equal share of the count wanted.</summary>
    private IEnumerable<double> Divided(double from, double to, double largestMm)
    {
        var places = Series.Linear(from, to, 2 + (int)(SamplesInACell * (to - from) / cellMm));
        var cellsSoFar = new double[places.Length];
        for (var i = 1; i < places.Length; i++)
        {
            var sizeMm = SizeAt((places[i - 1] + places[i]) / 2, largestMm);
            cellsSoFar[i] = cellsSoFar[i - 1] + (places[i] - places[i - 1]) / sizeMm;
        }
        var wanted = (int)Math.Ceiling(cellsSoFar[^1] - Slack);
        var count = Math.Max(Math.Min(wanted, (int)((to - from) / (ClosestShare * cellMm))), 1);
        return Enumerable
            .Range(1, count - 1)
            .Select(line => Series.Interpolate(cellsSoFar, places, cellsSoFar[^1] * line / count)!.Value)
            .Append(to);
    }
}
