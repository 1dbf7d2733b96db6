using System.Numerics;

namespace LoopBench.Model;

/// <summary>
/// A far field in steps of 15°: θ from the top of the board down to 180°, and for each, φ from x towards y. Its two
/// components' powers add up to the directivity. Its names are a stored format.
/// </summary>
internal sealed class PatternGrid
{
    public const int Thetas = 13;
    public const int Phis = 24;
    public const int Points = Thetas * Phis;
    public const double StepRadians = Math.Tau / Phis;

    private const int Places = 3;

    private readonly Lazy<FieldVector[]> _vectors;

    public PatternGrid() => _vectors = new(() => [.. Enumerable.Range(0, Points).Select(VectorAt)]);

    /// <summary>Real and imaginary parts in turn.</summary>
    public required double[] Theta { get; init; }

    public required double[] Phi { get; init; }

    /// <summary>The mean over the sphere of something that is given at each point of the grid.</summary>
    public static double Mean(Func<int, double> value)
    {
        double Weight(int point) => Math.Sin(point / Phis * StepRadians);
        var points = Enumerable.Range(0, Points).ToList();
        return points.Sum(point => Weight(point) * value(point)) / points.Sum(Weight);
    }

    /// <summary>From fields on any one scale.</summary>
    public static PatternGrid Of(Complex[] theta, Complex[] phi)
    {
        var scale = 1 / Math.Sqrt(Mean(point => theta[point].Power() + phi[point].Power()));

        // Adding zero turns a negative zero into a plain one.
        double Stored(double part) => Math.Round(scale * part, Places) + 0.0;
        double[] Parts(Complex[] fields) =>
            [.. fields.SelectMany(field => new[] { Stored(field.Real), Stored(field.Imaginary) })];
        return new PatternGrid { Theta = Parts(theta), Phi = Parts(phi) };
    }

    /// <summary>The peak may lie between the points of the grid.</summary>
    public double PeakDbi()
    {
        const int Finer = 3;
        var peak = 0.0;
        foreach (var theta in Series.Linear(0, Math.PI, Finer * (Thetas - 1) + 1))
        {
            foreach (var phi in Series.Linear(0, Math.Tau, Finer * Phis + 1))
                peak = Math.Max(peak, At(theta, phi).Power);
        }
        return Db.OfPower(peak);
    }

    public FieldVector Towards(Direction ray) => At(Math.Acos(Math.Clamp(ray.Z, -1, 1)), Math.Atan2(ray.Y, ray.X));

    /// <summary>The Catmull-Rom weight of the point at -1, 0, 1 or 2, for a place between 0 and 1.</summary>
    private static double Weight(int point, double along)
    {
        var distance = Math.Abs(along - point);
        return distance < 1
            ? 1 + distance * distance * (1.5 * distance - 2.5)
            : 2 + distance * (distance * (2.5 - 0.5 * distance) - 4);
    }

    /// <summary>The components along x, y and z are smooth through the poles, as those along θ and φ are not.</summary>
    private FieldVector At(double theta, double phi)
    {
        var row = (int)Math.Floor(theta / StepRadians);
        var column = (int)Math.Floor(phi / StepRadians);
        var sum = default(FieldVector);
        for (var down = -1; down <= 2; down++)
        {
            var rowWeight = Weight(down, theta / StepRadians - row);
            for (var round = -1; round <= 2; round++)
            {
                var weight = rowWeight * Weight(round, phi / StepRadians - column);
                var (x, y, z) = Near(row + down, column + round);
                sum = new FieldVector(sum.X + weight * x, sum.Y + weight * y, sum.Z + weight * z);
            }
        }
        return sum;
    }

    /// <summary>A row beyond a pole comes down on the far side.</summary>
    private FieldVector Near(int row, int column)
    {
        const int LastRow = Thetas - 1;
        var folded = LastRow - Math.Abs(LastRow - Math.Abs(row));
        var turned = folded == row ? column : column + Phis / 2;
        return _vectors.Value[folded * Phis + (turned + Phis) % Phis];
    }

    private FieldVector VectorAt(int point)
    {
        var (sinTheta, cosTheta) = Math.SinCos(point / Phis * StepRadians);
        var (sinPhi, cosPhi) = Math.SinCos(point % Phis * StepRadians);
        var theta = new Complex(Theta[2 * point], Theta[2 * point + 1]);
        var phi = new Complex(Phi[2 * point], Phi[2 * point + 1]);
        return new FieldVector(
            theta * cosTheta * cosPhi - phi * sinPhi,
            theta * cosTheta * sinPhi + phi * cosPhi,
            -theta * sinTheta
        );
    }
}
