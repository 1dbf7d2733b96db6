using Clipper2Lib;

namespace LoopBench.Formats.KiCad;

/// <summary>The copper of a pad of each shape.</summary>
internal static class PadShapes
{
    private const double UsualRounding = 0.25;
    private const double UsualChamfer = 0.2;

    /// <summary>In order round a pad, with y down.</summary>
    private static readonly (string Name, int X, int Y)[] Corners =
    [
        ("bottom_right", 1, 1),
        ("bottom_left", -1, 1),
        ("top_left", -1, -1),
        ("top_right", 1, -1),
    ];

    /// <param name="keys">The pad, or one layer of its padstack.</param>
    /// <param name="frame">At the middle of its copper.</param>
    public static PathsD Of(Term keys, string shape, Frame frame)
    {
        var size = keys.Need("size");
        var half = new PointD(size.Size(0) / 2, size.Size(1) / 2);
        var isCustom = shape == "custom";
        var anchor = keys["options"]?["anchor"]?.Word() ?? "circle";
        var body = Shapes.Join([frame.Place(Outline(keys, isCustom ? anchor : shape, half))]);
        var primitives = isCustom ? keys["primitives"]?.Terms : null;
        var added = primitives?.SelectMany(primitive => Drawing.Read(primitive, frame)?.Area() ?? []);
        return Shapes.Join([.. body, .. added ?? []]);
    }

    private static PathD Outline(Term keys, string shape, PointD half)
    {
        var least = Math.Min(half.x, half.y);
        var rounding = keys["roundrect_rratio"]?.Size() ?? UsualRounding;
        return shape switch
        {
            "circle" => Drawing.Circle(default, half.x),
            "rect" => Rectangle(keys, half, radius: 0),
            "oval" => Rectangle(keys, half, least),
            "roundrect" => Rectangle(keys, half, Math.Min(least, 2 * least * rounding)),
            "trapezoid" => Trapezoid(half, keys["rect_delta"]?.Point() ?? default),
            _ => throw keys.Error($"A pad has the unknown shape '{UserText.Brief(shape)}'. Give it another in KiCad."),
        };
    }

    private static PathD Rectangle(Term keys, PointD half, double radius)
    {
        var cut = 2 * Math.Min(half.x, half.y) * (keys["chamfer_ratio"]?.Size() ?? UsualChamfer);
        var outline = new PathD();
        foreach (var (name, x, y) in Corners)
        {
            var isChamfered = keys["chamfer"]?.Words.Contains(name) == true;
            var inset = isChamfered ? cut : radius;
            var centre = new PointD(x * (half.x - inset), y * (half.y - inset));
            var start = x == y ? new PointD(x * half.x, centre.y) : new PointD(centre.x, y * half.y);
            var turn = Drawing.Sweep(centre, start, Math.PI / 2);
            outline.AddRange(isChamfered ? [turn[0], turn[^1]] : turn);
        }
        return outline;
    }

    /// <summary>The delta's x makes the left side longer than the right, and its y the bottom than the top.</summary>
    private static PathD Trapezoid(PointD half, PointD delta) =>
        new(
            Corners.Select(corner => new PointD(
                corner.X * (half.x + corner.Y * delta.y / 2),
                corner.Y * (half.y - corner.X * delta.x / 2)
            ))
        );
}
