using System.Numerics;
using Clipper2Lib;

namespace LoopBench.Model;

/// <summary>
/// A field on the edge of the mesh that leaves a crossing along an axis: 0 for x, 1 for y and 2 for z.
/// </summary>
internal delegate Complex EdgeField(Crossing at, int z, int axis);

/// <summary>
/// The loss that the fields of a lossless solution would suffer: the perturbation method (Pozar, "Microwave
/// Engineering", section 2.7). The solver's own port cannot resolve a few tenths of an ohm beside 200.
/// </summary>
internal sealed class SolverLosses
{
    private const double MetresInAMm = 1e-3;
    private const double FreeSpacePermittivity =
        1 / (Physics.Permeability * Physics.SpeedOfLight * Physics.SpeedOfLight);

    /// <summary>A step of a staircase may clip only a corner of the track that it stands for.</summary>
    private const double NarrowestMm = 0.2;

    private readonly MeshedLayout _meshed;
    private readonly Mesh _mesh;
    private readonly List<Crossing> _onSubstrate = [];

    public SolverLosses(MeshedLayout meshed)
    {
        _meshed = meshed;
        _mesh = meshed.Mesh;
        if (meshed.Layout.Substrate?.Outline.Mm() is not { } outline)
            return;
        foreach (var (x, acrossMm) in _mesh.X.Index())
        {
            foreach (var (y, upMm) in _mesh.Y.Index())
            {
                var place = Clipper.PointInPolygon(new PointD(acrossMm, upMm), outline, Outlines.Places);
                if (place == PointInPolygonResult.IsInside)
                    _onSubstrate.Add(new Crossing(x, y));
            }
        }
    }

    /// <summary>Skin loss, with each edge's current shared between the two faces of its copper.</summary>
    /// <param name="density">In amperes a square metre, over the cell that each edge stands for.</param>
    public double InCopper(MeshedLayer layer, EdgeField density, double hertz)
    {
        var z = MeshAxis.Nearest(_mesh.Z, _mesh.ZOf(layer.Layer));
        double Watts(Wire wire)
        {
            var acrossMm = wire.AlongX ? MeshAxis.DualMm(_mesh.Y, wire.From.Y) : MeshAxis.DualMm(_mesh.X, wire.From.X);
            var areaM2 = acrossMm * MeshAxis.DualMm(_mesh.Z, z) * MetresInAMm * MetresInAMm;
            var current = areaM2 * density(wire.From, z, wire.AlongX ? 0 : 1);
            var lengthM = MetresInAMm * layer.Mm(wire.From).DistanceTo(layer.Mm(wire.To));
            var widthM = MetresInAMm * Math.Max(wire.CopperMm, Math.Min(NarrowestMm, acrossMm));
            return current.Power() / 2 * lengthM * SmallLoop.LossPerMetre(widthM, hertz);
        }
        return layer.Wires.Sum(Watts);
    }

    /// <summary>Half of (σ + ω ε tan δ) |E|², over the substrate.</summary>
    public double InSubstrate(EdgeField electric, double hertz)
    {
        var substrate = _meshed.Layout.Substrate!;
        var bottom = MeshAxis.Nearest(_mesh.Z, _mesh.ZOf(CopperLayer.Bottom));
        var top = MeshAxis.Nearest(_mesh.Z, _mesh.ZOf(CopperLayer.Top));
        var sum = 0.0;
        foreach (var at in _onSubstrate)
        {
            var widthMm = MeshAxis.DualMm(_mesh.X, at.X);
            var depthMm = MeshAxis.DualMm(_mesh.Y, at.Y);
            double InPlane(int z) =>
                electric(at, z, 0).Power() * (_mesh.X[at.X + 1] - _mesh.X[at.X]) * depthMm
                + electric(at, z, 1).Power() * (_mesh.Y[at.Y + 1] - _mesh.Y[at.Y]) * widthMm;
            for (var z = bottom; z < top; z++)
            {
                var upright = electric(at, z, 2).Power() * widthMm * depthMm;
                sum += ((InPlane(z) + InPlane(z + 1)) / 2 + upright) * (_mesh.Z[z + 1] - _mesh.Z[z]);
            }
        }
        var faradsPerMetre = FreeSpacePermittivity * substrate.Permittivity;
        var siemensPerMetre = substrate.Conductivity + Math.Tau * hertz * faradsPerMetre * substrate.LossTangent;
        return siemensPerMetre / 2 * sum * Math.Pow(MetresInAMm, 3);
    }
}
