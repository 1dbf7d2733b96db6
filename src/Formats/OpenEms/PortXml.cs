using System.Xml.Linq;
using static LoopBench.Formats.CsxElements;

namespace LoopBench.Formats;

/// <summary>
/// The parts of a lumped port: a source behind a resistor, and probes for the voltage across it and the current that
/// leaves it.
/// </summary>
internal sealed class PortXml(Mesh mesh, MeshedPort port)
{
    private const int Priority = 5;

    private int Axis => port.AlongX ? 0 : 1;

    private Direction Least => At(port.From, port.Rows[0]);

    private Direction Most => At(port.To, port.Rows[^1]);

    public XElement Resistor(string name) =>
        Property(
            Element("LumpedElement", ("Name", name), ("Direction", Axis), ("Caps", 1), ("R", SolverFigures.PortOhms)),
            [Box(Least, Most, Priority)]
        );

    public XElement Source() =>
        Property(
            Element("Excitation", ("Name", "pulse"), ("Type", 0), ("Excite", port.AlongX ? "-1,0,0" : "0,-1,0")),
            [Box(Least, Most, Priority)]
        );

    public XElement VoltageProbe(string name) =>
        Property(
            Element("ProbeBox", ("Name", name), ("Type", 0), ("Weight", -1)),
            [Box(At(port.From, 0), At(port.To, 0), 0)]
        );

    public XElement CurrentProbe(string name) =>
        Property(
            Element("ProbeBox", ("Name", name), ("Type", 1), ("Weight", 1), ("NormDir", Axis)),
            [Box(Halfway(Least), Halfway(Most), 0)]
        );

    private Direction At(Crossing end, int row)
    {
        var crossing = port.Aside(end, row);
        return new(mesh.X[crossing.X], mesh.Y[crossing.Y], mesh.ZOf(port.Layer));
    }

    private Direction Halfway(Direction corner) =>
        port.AlongX ? corner with { X = (Least.X + Most.X) / 2 } : corner with { Y = (Least.Y + Most.Y) / 2 };
}
