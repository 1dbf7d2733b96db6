using Clipper2Lib;

namespace LoopBench.Model;

/// <summary>
/// The copper that the network drives against the rest. Its pads and stubs resonate at the harmonics, so it is meshed
/// as finely as the loop, wherever it lies.
/// </summary>
internal static class DrivenSide
{
    /// <summary>More than this is a pour.</summary>
    private const double MostAreaMm2 = 400;

    private const double PointsEveryMm = 0.25;

    /// <summary>Points all over the smaller of the two sides of a hole in the loop.</summary>
    /// <param name="terminals">The feed's two.</param>
    public static PathD Of(CopperImage image, Pixel[] terminals, Pixel hole, double radiusMm)
    {
        var mostPixels = MostAreaMm2 / (image.PixelMm * image.PixelMm);
        bool IsInHole(Pixel pixel) =>
            pixel.Layer == hole.Layer && image.Mm(pixel).DistanceTo(image.Mm(hole)) < radiusMm;
        HashSet<Pixel> Side(Pixel terminal)
        {
            var side = new HashSet<Pixel>();
            image.Spread(terminal, (_, pixel) => side.Count < mostPixels && !IsInHole(pixel) && side.Add(pixel));
            return side;
        }
        var smaller = terminals.Select(Side).Where(side => side.Count < mostPixels).MinBy(side => side.Count) ?? [];
        var step = (int)Math.Max(PointsEveryMm / image.PixelMm, 1);
        return new PathD(smaller.Where(pixel => pixel.X % step == 0 && pixel.Y % step == 0).Select(image.Mm));
    }
}
