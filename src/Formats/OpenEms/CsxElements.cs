using System.Xml.Linq;

namespace LoopBench.Formats;

/// <summary>The elements that openEMS's XML is made of.</summary>
internal static class CsxElements
{
    public static XElement Box(Direction least, Direction most, int priority) =>
        Element("Box", ("Priority", priority)).With(Point("P1", least), Point("P2", most));

    public static XElement Point(string name, Direction mm) => Element(name, ("X", mm.X), ("Y", mm.Y), ("Z", mm.Z));

    public static XElement Property(XElement property, IEnumerable<XElement> primitives) =>
        property.With(new XElement("Primitives", primitives));

    public static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)));

    public static XElement With(this XElement element, params object[] content)
    {
        element.Add(content);
        return element;
    }

    public static string List(IEnumerable<double> values) =>
        string.Join(',', values.Select(value => value.ToString("R", CultureInfo.InvariantCulture)));
}
