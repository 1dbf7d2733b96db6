using System.Numerics;

namespace LoopBench.Model;

/// <summary>A direction, or with its length a path in metres.</summary>
internal readonly record struct Direction(double X, double Y, double Z)
{
    public double Length => Math.Sqrt(X * X + Y * Y + Z * Z);

    public Direction Unit => new(X / Length, Y / Length, Z / Length);
}

/// <summary>A far field's three components. Their powers add up to the directivity in that direction.</summary>
internal readonly record struct FieldVector(Complex X, Complex Y, Complex Z)
{
    public double Power => X.Power() + Y.Power() + Z.Power();

    public Complex Along(Direction axis) => X * axis.X + Y * axis.Y + Z * axis.Z;
}

/// <summary>The far field of a loop that lies in the XY plane, in a direction of unit length.</summary>
internal delegate FieldVector RadiationPattern(Direction towards);
