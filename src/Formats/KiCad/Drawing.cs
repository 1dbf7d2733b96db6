using Clipper2Lib;

namespace LoopBench.Formats.KiCad;

/// <summary>A track or a graphic shape, as a line through points. A closed one ends where it starts.</summary>
internal sealed record Drawing(PathD Line, double Width, bool IsFilled)
{
    private const int MostSteps = 360;
    private const int CurveSteps = 32;

    /// <summary>Three points that span less than this, in mm², lie on a straight line.</summary>
    private const double LeastBend = 1e-7;

    /// <summary>Null for a term that is no shape.</summary>
    public static Drawing? Read(Term term, Frame frame)
    {
        var isGraphic = term.Name.Split('_') is ["gr" or "fp", _];
        var kind = isGraphic ? term.Name.Split('_')[1] : term.Name;
        if (LineOf(term, kind) is not { } line)
            return null;
        var width = Math.Max(0, (term["width"] ?? term["stroke"]?["width"])?.Number() ?? 0);

        // Before KiCad 6 there is no 'fill': a polygon is always filled, and so is a shape with no pen.
        var isFilled = term["fill"] is { } fill ? fill.Word() is not ("none" or "no") : kind == "poly" || width == 0;
        return new Drawing(frame.Place(line), width, isFilled && kind is ("poly" or "rect" or "circle"));
    }

    public PathsD Area()
    {
        var inside = IsFilled ? Shapes.Join([Line]) : [];
        return Width > 0 ? Shapes.Join([.. inside, .. Shapes.Stroke(Line, Width)]) : inside;
    }

    /// <summary>The corners in a 'pts', which may hold arcs too.</summary>
    public static PathD Corners(Term owner)
    {
        var points = owner.Need("pts").Terms;
        return new PathD(points.SelectMany(point => point.Name == "arc" ? Arc(point) : [point.Point()]));
    }

    public static PathD Circle(PointD centre, double radius) =>
        Sweep(centre, new PointD(centre.x + radius, centre.y), Math.Tau);

    /// <param name="radians">From x towards y.</param>
    public static PathD Sweep(PointD centre, PointD start, double radians)
    {
        var radius = centre.DistanceTo(start);
        var first = Bearing(centre, start);
        var longestStep = 2 * Math.Acos(Math.Max(0, 1 - Shapes.CurveWithinMm / radius));
        var steps = (int)Math.Clamp(Math.Ceiling(Math.Abs(radians) / longestStep), 1, MostSteps);
        var angles = Enumerable.Range(0, steps + 1).Select(step => first + radians * step / steps);
        return new(angles.Select(a => new PointD(centre.x + radius * Math.Cos(a), centre.y + radius * Math.Sin(a))));
    }

    private static PathD? LineOf(Term term, string kind)
    {
        PointD At(string name) => term.Need(name).Point();
        return kind switch
        {
            "segment" or "line" => [At("start"), At("end")],
            "arc" => Arc(term),
            "circle" => Sweep(At("center"), At("end"), Math.Tau),
            "rect" => Rectangle(At("start"), At("end")),
            "poly" => Closed(Corners(term)),
            "curve" => Bezier(Corners(term)) ?? throw term.Damaged("needs four points"),
            _ => null,
        };
    }

    private static PathD Closed(PathD corners) => [.. corners, .. corners.Take(1)];

    private static PathD Rectangle(PointD a, PointD b) => [a, new(b.x, a.y), b, new(a.x, b.y), a];

    private static PathD Arc(Term arc)
    {
        var start = arc.Need("start").Point();
        var end = arc.Need("end").Point();

        // Before KiCad 6, 'start' is an arc's centre and 'end' is where it starts.
        if (arc["mid"] is not { } mid)
            return Sweep(start, end, double.DegreesToRadians(arc.Need("angle").Number()));
        return Through(start, mid.Point(), end);
    }

    private static PathD Through(PointD start, PointD mid, PointD end)
    {
        if (start.DistanceTo(end) < Shapes.CurveWithinMm / 10)
            return Sweep(Shapes.Along(start, mid, 0.5), start, Math.Tau);
        var b = new PointD(mid.x - start.x, mid.y - start.y);
        var c = new PointD(end.x - start.x, end.y - start.y);
        var bend = 2 * (b.x * c.y - b.y * c.x);
        if (Math.Abs(bend) < LeastBend)
            return [start, end];
        var bSquared = b.x * b.x + b.y * b.y;
        var cSquared = c.x * c.x + c.y * c.y;
        var centre = new PointD(
            start.x + (c.y * bSquared - b.y * cSquared) / bend,
            start.y + (b.x * cSquared - c.x * bSquared) / bend
        );
        var forwards = (Bearing(centre, end) - Bearing(centre, start) + Math.Tau) % Math.Tau;
        return Sweep(centre, start, bend > 0 ? forwards : forwards - Math.Tau);
    }

    private static PathD? Bezier(PathD controls)
    {
        static PointD At(List<PointD> points, double share) =>
            points.Count == 1
                ? points[0]
                : At([.. points.Zip(points.Skip(1), (from, to) => Shapes.Along(from, to, share))], share);
        if (controls is not [_, _, _, _])
            return null;
        return new(Enumerable.Range(0, CurveSteps + 1).Select(step => At(controls, (double)step / CurveSteps)));
    }

    private static double Bearing(PointD from, PointD to) => Math.Atan2(to.y - from.y, to.x - from.x);
}
