using System.Numerics;

namespace LoopBench.Model;

/// <summary>The far field of the currents on a flat wire.</summary>
internal sealed class FarField
{
    private readonly Element[] _elements;
    private readonly double _meanIntensity;

    /// <summary>The loop's two mirror planes leave a quarter of the sphere to search.</summary>
    public FarField(WireSegment[] segments, Complex[] currents, double wavenumber)
    {
        _elements = new Element[segments.Length];
        for (var s = 0; s < segments.Length; s++)
        {
            var (x, y) = segments[s].At(0.5);
            _elements[s] = new Element(
                wavenumber * x,
                wavenumber * y,
                segments[s].Dx,
                segments[s].Dy,
                currents[s].Real,
                currents[s].Imaginary
            );
        }

        var electricalSize = wavenumber * segments[0].Length * segments.Length / Math.Tau;
        var steps = 2 * Math.Clamp((int)Math.Ceiling(2 + 1.5 * electricalSize), 3, 18);
        var peak = 0.0;
        var sum = 0.0;
        var weights = 0.0;
        for (var i = 0; i <= steps; i++)
        {
            var (sinTheta, cosTheta) = Math.SinCos(Math.PI / 2 * i / steps);
            for (var j = -steps; j <= steps; j++)
            {
                var (sinPhi, cosPhi) = Math.SinCos(Math.PI / 2 * j / steps);
                var field = Towards(new Direction(sinTheta * cosPhi, sinTheta * sinPhi, cosTheta), scale: 1);
                var intensity = field.X.Power() + field.Y.Power() + field.Z.Power();
                var weight = SimpsonWeight(i, steps) * sinTheta * (Math.Abs(j) == steps ? 0.5 : 1);
                peak = Math.Max(peak, intensity);
                sum += weight * intensity;
                weights += weight;
            }
        }
        _meanIntensity = sum / weights;
        DirectivityDbi = Db.OfPower(peak / _meanIntensity);
    }

    /// <summary>Peak over mean radiation intensity.</summary>
    public double DirectivityDbi { get; }

    public FieldVector Pattern(Direction towards) => Towards(towards, 1 / Math.Sqrt(_meanIntensity));

    private static int SimpsonWeight(int node, int steps)
    {
        if (node == 0 || node == steps)
            return 1;
        return node % 2 == 1 ? 4 : 2;
    }

    /// <summary>The currents, summed with their delays, less the part that points along the ray.</summary>
    private FieldVector Towards(Direction ray, double scale)
    {
        double realX = 0,
            imaginaryX = 0,
            realY = 0,
            imaginaryY = 0;
        foreach (var element in _elements)
        {
            var (sin, cos) = float.SinCos((float)(element.RadiansX * ray.X + element.RadiansY * ray.Y));
            var real = element.Real * cos - element.Imaginary * sin;
            var imaginary = element.Real * sin + element.Imaginary * cos;
            realX += real * element.Dx;
            imaginaryX += imaginary * element.Dx;
            realY += real * element.Dy;
            imaginaryY += imaginary * element.Dy;
        }
        var alongX = new Complex(scale * realX, scale * imaginaryX);
        var alongY = new Complex(scale * realY, scale * imaginaryY);
        var alongRay = alongX * ray.X + alongY * ray.Y;
        return new FieldVector(alongX - alongRay * ray.X, alongY - alongRay * ray.Y, -alongRay * ray.Z);
    }

    /// <summary>A segment's middle in radians of phase, its extent, and its current.</summary>
    private sealed record Element(
        double RadiansX,
        double RadiansY,
        double Dx,
        double Dy,
        double Real,
        double Imaginary
    );
}
