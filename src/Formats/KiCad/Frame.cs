using Clipper2Lib;

namespace LoopBench.Formats.KiCad;

/// <summary>Where a footprint or a pad lies. It takes KiCad's points, with y down, to the board's, with y up.</summary>
/// <param name="Degrees">Anticlockwise, seen from the top.</param>
internal readonly record struct Frame(PointD Origin, double Degrees)
{
    public static Frame Page => default;

    /// <summary>A pad's place counts from its footprint's, but its angle already holds the footprint's.</summary>
    public Frame At(Term? at)
    {
        const int AngleWord = 2;
        if (at is null)
            return this;
        return new Frame(Place(at.Point()), at.Words.Count > AngleWord ? at.Number(AngleWord) : 0);
    }

    public PointD Place(PointD local)
    {
        var (sin, cos) = double.SinCosPi(Degrees / 180);
        return new PointD(Origin.x + local.x * cos + local.y * sin, Origin.y + local.x * sin - local.y * cos);
    }

    public PathD Place(IEnumerable<PointD> local) => new(local.Select(Place));

    /// <summary>A place as KiCad's editor shows it.</summary>
    public static string Shown(PointD point) => Invariant($"({point.x:0.###}, {-point.y + 0.0:0.###}) mm");
}
