using System.Xml.Linq;
using static LoopBench.Formats.CsxElements;

namespace LoopBench.Formats;

/// <summary>Writes the XML that the programs openEMS and nf2ff read. The names are those of CSXCAD 0.6.</summary>
internal static class OpenEmsInput
{
    public const string Voltage = "port_voltage";
    public const string Current = "port_current";
    public const string DriveVoltage = "drive_voltage";
    public const string DriveCurrent = "drive_current";
    public const string Substrate = "substrate_field";
    public const string FarField = "far_field";

    private const double MetresInAMm = 1e-3;

    /// <summary>The pulse is 20 dB down at this multiple of the highest frequency that is kept.</summary>
    private const double PulseWidth = 1.1;

    /// <summary>
    /// openEMS samples a field just twice in a cycle of the highest frequency that it is asked for, so one more is
    /// asked
    /// for at this multiple, to keep the top of the pulse from folding back.
    /// </summary>
    private const double Oversampling = 1.5;

    /// <summary>Metal is made thicker by this, so that rounding cannot move it off its line.</summary>
    private const double HairMm = 0.001;

    private const int MetalPriority = 10;
    private const int Faces = 6;

    private enum Dump
    {
        Electric = 10,
        Magnetic = 11,
        TotalCurrent = 13,
    }

    public static string CurrentsOn(CopperLayer layer) => $"currents_{layer.Word()}";

    /// <param name="drive">A cut in the copper that holds the source; null to have that in the feed.</param>
    public static XDocument Fields(MeshedLayout meshed, MeshedPort? drive, double[] hertz, int steps)
    {
        var mesh = meshed.Mesh;
        string[] sides = ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"];
        var boundary = new XElement("BoundaryCond", sides.Select(side => new XAttribute(side, "MUR")));
        var pulse = Element("Excitation", ("Type", 0), ("f0", 0), ("fc", PulseWidth * hertz[^1]));

        // openEMS looks at the energy by the clock, so stopping on that would give another result each time.
        var time = Element(
            "FDTD",
            ("NumberOfTimesteps", steps),
            ("TimeStep", mesh.StepSeconds),
            ("endCriteria", 1e-30)
        );
        var grid = Element("RectilinearGrid", ("DeltaUnit", MetresInAMm), ("CoordSystem", 0))
            .With(
                new XElement("XLines", List(mesh.X)),
                new XElement("YLines", List(mesh.Y)),
                new XElement("ZLines", List(mesh.Z))
            );
        var properties = new XElement(
            "Properties",
            Dielectric(meshed),
            Property(Element("Metal", ("Name", "copper")), Metal(meshed, drive)),
            Ports(meshed, drive),
            Dumps(meshed, [.. hertz, Oversampling * hertz[^1]], withLosses: drive is null)
        );
        var structure = Element("ContinuousStructure", ("CoordSystem", 0)).With(properties, grid);
        return new XDocument(new XElement("openEMS", time.With(pulse, boundary), structure));
    }

    /// <param name="turnRadians">The mesh's layout is turned by this, and so the pattern is turned back.</param>
    public static XDocument Patterns(Mesh mesh, double[] hertz, double turnRadians)
    {
        var (least, most) = mesh.Board;
        double[] centre = [(least.X + most.X) / 2, (least.Y + most.Y) / 2, (least.Z + most.Z) / 2];
        string Angles(int count, double first) =>
            List(Enumerable.Range(0, count).Select(step => first + step * PatternGrid.StepRadians));
        var planes = Enumerable
            .Range(0, Faces)
            .Select(face =>
                Element(
                    "Planes",
                    ("E_Field", $"{OnFace(Dump.Electric, face)}.h5"),
                    ("H_Field", $"{OnFace(Dump.Magnetic, face)}.h5")
                )
            );
        var root = Element(
            "nf2ff",
            ("freq", List(hertz)),
            ("Outfile", $"{FarField}.h5"),
            ("Radius", 1),
            ("Center", List(centre.Select(mm => mm * MetresInAMm)))
        );
        return new XDocument(
            root.With(
                planes,
                new XElement("theta", Angles(PatternGrid.Thetas, 0)),
                new XElement("phi", Angles(PatternGrid.Phis, turnRadians))
            )
        );
    }

    private static string OnFace(Dump dump, int face) => Invariant($"near_{dump.Word()}_{face}");

    private static XElement? Dielectric(MeshedLayout meshed)
    {
        if (meshed.Layout.Substrate is not { } substrate)
            return null;
        var bottomMm = meshed.Mesh.ZOf(CopperLayer.Bottom);
        var slab = Element("LinPoly", ("Priority", 0), ("NormDir", 2), ("Elevation", bottomMm), ("Length", -bottomMm))
            .With(substrate.Outline.Mm().Select(corner => Element("Vertex", ("X1", corner.x), ("X2", corner.y))));
        var material = Element("Material", ("Name", "substrate"));
        return Property(material.With(Element("Property", ("Epsilon", substrate.Permittivity))), [slab]);
    }

    private static IEnumerable<XElement> Metal(MeshedLayout meshed, MeshedPort? cut)
    {
        var mesh = meshed.Mesh;
        Direction At(Crossing crossing, double z) => new(mesh.X[crossing.X], mesh.Y[crossing.Y], z);
        foreach (var layer in meshed.Layers)
        {
            var z = mesh.ZOf(layer.Layer);
            var wires = layer.Wires.Where(wire => cut?.Cuts(layer.Layer, wire.From, wire.To) != true);
            foreach (var (from, to) in Straights([.. wires]))
                yield return Line(At(from, z), At(to, z));
        }
        foreach (var via in meshed.Vias)
            yield return Line(At(via, mesh.ZOf(CopperLayer.Bottom)), At(via, mesh.ZOf(CopperLayer.Top)));
        if (meshed.Layout.Cell is not { } cell)
            yield break;
        var faces = Array.ConvertAll(mesh.CellFaces, z => mesh.Z[MeshAxis.Nearest(mesh.Z, z)]);
        var centre = cell.Centre.Mm();

        // The face that touches the board is among that layer's own wires.
        var outwards = Math.Sign(faces[1] - faces[0]);
        var near = faces[0] + outwards * (cell.Contact is null ? HairMm : -HairMm);
        yield return Element("Cylinder", ("Priority", MetalPriority), ("Radius", cell.Diameter.Mm() / 2))
            .With(
                Point("P1", new(centre.x, centre.y, near)),
                Point("P2", new(centre.x, centre.y, faces[1] + outwards * HairMm))
            );
        foreach (var contact in meshed.Contact)
        {
            double[] ends = [mesh.ZOf(cell.Layer), faces[0]];
            yield return Line(At(contact, ends.Min()), At(contact, ends.Max()));
        }
    }

    /// <summary>Wires that follow one another, as one.</summary>
    private static IEnumerable<(Crossing From, Crossing To)> Straights(List<Wire> wires)
    {
        var starting = wires.ToDictionary(wire => (wire.From, wire.AlongX));
        var ending = wires.Select(wire => (wire.To, wire.AlongX)).ToHashSet();
        foreach (var first in wires.Where(wire => !ending.Contains((wire.From, wire.AlongX))))
        {
            var last = first;
            while (starting.TryGetValue((last.To, last.AlongX), out var next))
                last = next;
            yield return (first.From, last.To);
        }
    }

    private static IEnumerable<XElement> Ports(MeshedLayout meshed, MeshedPort? drive)
    {
        var feed = new PortXml(meshed.Mesh, meshed.Port);
        if (drive is null)
            return [feed.Resistor("port"), feed.Source(), feed.VoltageProbe(Voltage), feed.CurrentProbe(Current)];
        var cut = new PortXml(meshed.Mesh, drive);
        return
        [
            feed.Resistor("port"),
            feed.VoltageProbe(Voltage),
            feed.CurrentProbe(Current),
            cut.Resistor("drive"),
            cut.Source(),
            cut.VoltageProbe(DriveVoltage),
            cut.CurrentProbe(DriveCurrent),
        ];
    }

    private static IEnumerable<XElement> Dumps(MeshedLayout meshed, double[] hertz, bool withLosses)
    {
        const int OnEdges = 0;
        const int AtCrossings = 1;
        const int Hdf5 = 1;
        XElement Of(string name, Dump dump, int mode, Direction least, Direction most) =>
            Property(
                Element("DumpBox", ("Name", name), ("DumpType", (int)dump), ("DumpMode", mode), ("FileType", Hdf5))
                    .With(new XElement("FD_Samples", List(hertz))),
                [Box(least, most, 0)]
            );
        var (low, high) = meshed.Mesh.Enclosure();
        (Direction Least, Direction Most)[] faces =
        [
            (low, high with { X = low.X }),
            (low with { X = high.X }, high),
            (low, high with { Y = low.Y }),
            (low with { Y = high.Y }, high),
            (low, high with { Z = low.Z }),
            (low with { Z = high.Z }, high),
        ];
        foreach (var (index, face) in faces.Index())
        {
            yield return Of(OnFace(Dump.Electric, index), Dump.Electric, AtCrossings, face.Least, face.Most);
            yield return Of(OnFace(Dump.Magnetic, index), Dump.Magnetic, AtCrossings, face.Least, face.Most);
        }
        if (!withLosses)
            yield break;
        Direction On(CopperLayer layer, Direction corner) => corner with { Z = meshed.Mesh.ZOf(layer) };
        foreach (var layer in meshed.Layers.Where(layer => layer.Wires.Any()).Select(layer => layer.Layer))
            yield return Of(CurrentsOn(layer), Dump.TotalCurrent, OnEdges, On(layer, low), On(layer, high));
        if (meshed.Layout.Substrate is not null)
            yield return Of(Substrate, Dump.Electric, OnEdges, On(CopperLayer.Bottom, low), On(CopperLayer.Top, high));
    }

    private static XElement Line(Direction from, Direction to) =>
        Box(
            new(from.X - HairMm, from.Y - HairMm, from.Z - HairMm),
            new(to.X + HairMm, to.Y + HairMm, to.Z + HairMm),
            MetalPriority
        );
}
