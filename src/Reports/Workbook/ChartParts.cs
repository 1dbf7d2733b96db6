using System.Xml.Linq;
using DocumentFormat.OpenXml.Packaging;
using Spreadsheet = DocumentFormat.OpenXml.Spreadsheet;

namespace LoopBench.Reports;

/// <summary>
/// Adds scatter charts to a saved workbook, as DrawingML. The schema fixes the order of the elements.
/// </summary>
internal static class ChartParts
{
    private const string Schemas = "http://schemas.openxmlformats.org/";
    private const int FrequencyAxis = 1;
    private const int LevelAxis = 2;

    /// <summary>One point, in DrawingML's units.</summary>
    private const int LineWidth = 12_700;

    private static readonly XNamespace Charts = Schemas + "drawingml/2006/chart";
    private static readonly XNamespace Shapes = Schemas + "drawingml/2006/main";
    private static readonly XNamespace Anchors = Schemas + "drawingml/2006/spreadsheetDrawing";
    private static readonly XNamespace Links = Schemas + "officeDocument/2006/relationships";

    public static void Add(WorkbookPart book, List<NativeChart> charts)
    {
        if (charts.Count == 0)
            return;

        var id = book.Workbook.Descendants<Spreadsheet.Sheet>().Single(one => one.Name == ChartSheets.Name).Id!.Value!;
        var sheet = (WorksheetPart)book.GetPartById(id);
        var drawings = sheet.AddNewPart<DrawingsPart>();
        var anchors = X("wsDr", Prefix("xdr", Anchors), Prefix("a", Shapes));
        foreach (var chart in charts)
        {
            var part = drawings.AddNewPart<ChartPart>();
            Save(part, Space(chart));
            anchors.Add(Anchor(chart, drawings.GetIdOfPart(part)));
        }
        Save(drawings, anchors);
        sheet.Worksheet.AddChild(new Spreadsheet.Drawing { Id = sheet.GetIdOfPart(drawings) });
    }

    private static void Save(OpenXmlPart part, XElement root)
    {
        using var stream = part.GetStream(FileMode.Create);
        root.Save(stream, SaveOptions.DisableFormatting);
    }

    private static XElement Anchor(NativeChart chart, string partId)
    {
        static XElement Corner(string name, int column, int row) =>
            X(name, X("col", column), X("colOff", 0), X("row", row), X("rowOff", 0));
        var names = X("cNvPr", new XAttribute("id", chart.Row), new XAttribute("name", chart.Quantity));
        var link = C("chart", Prefix("c", Charts), Prefix("r", Links), new XAttribute(Links + "id", partId));
        var frame = X(
            "graphicFrame",
            X("nvGraphicFramePr", names, X("cNvGraphicFramePr")),
            X(
                "xfrm",
                A("off", new XAttribute("x", 0), new XAttribute("y", 0)),
                A("ext", new XAttribute("cx", 0), new XAttribute("cy", 0))
            ),
            A("graphic", A("graphicData", new XAttribute("uri", Charts.NamespaceName), link))
        );
        return X(
            "twoCellAnchor",
            Corner("from", 0, chart.Row - 1),
            Corner("to", ChartSheets.Columns, chart.Row),
            frame,
            X("clientData")
        );
    }

    private static XElement Space(NativeChart chart)
    {
        var scatter = C(
            "scatterChart",
            Set("scatterStyle", "lineMarker"),
            Set("varyColors", 0),
            chart.Series.Select(Series),
            Set("axId", FrequencyAxis),
            Set("axId", LevelAxis)
        );
        var across = C(
            "scaling",
            chart.IsLogarithmic ? Set("logBase", 10) : null,
            Set("orientation", "minMax"),
            Set("max", chart.ToMHz),
            Set("min", chart.FromMHz)
        );
        var area = C(
            "plotArea",
            scatter,
            Axis(FrequencyAxis, across, "Frequency (MHz)", chart.IsLogarithmic),
            Axis(LevelAxis, C("scaling", Set("orientation", "minMax")), chart.Quantity, hasMinorLines: false)
        );
        var legend = C("legend", Set("legendPos", "b"), Set("overlay", 0));
        var body = C("chart", Title(chart.Title), Set("autoTitleDeleted", 0), area, legend, Set("dispBlanksAs", "gap"));
        return C("chartSpace", Prefix("c", Charts), Prefix("a", Shapes), Set("roundedCorners", 0), body);
    }

    private static XElement Series(NativeSeries series, int index)
    {
        var colour = series.Colour.ToStringRGB().TrimStart('#');
        var name = C("strRef", C("f", series.NameCell), C("strCache", Set("ptCount", 1), Point(0, series.Name)));
        var marker = series.Marker is null
            ? C("marker", Set("symbol", "none"))
            : C("marker", Set("symbol", series.Marker), Set("size", 7), C("spPr", Fill(colour), Line(colour)));
        return C(
            "ser",
            Set("idx", index),
            Set("order", index),
            C("tx", name),
            C("spPr", series.Marker is null ? Line(colour) : A("ln", A("noFill"))),
            marker,
            C("xVal", Numbers(series.XCells, series.Points.ConvertAll(point => point.X))),
            C("yVal", Numbers(series.YCells, series.Points.ConvertAll(point => point.Y))),
            Set("smooth", 0)
        );
    }

    /// <summary>The cells, and a copy of their values for viewers that do not read cells.</summary>
    private static XElement Numbers(string cells, List<double> values)
    {
        var points = values.Index().Where(one => double.IsFinite(one.Item)).Select(one => Point(one.Index, one.Item));
        return C("numRef", C("f", cells), C("numCache", Set("ptCount", values.Count), points));
    }

    private static XElement Axis(int id, XElement scaling, string title, bool hasMinorLines) =>
        C(
            "valAx",
            Set("axId", id),
            scaling,
            Set("delete", 0),
            Set("axPos", id == FrequencyAxis ? "b" : "l"),
            C("majorGridlines", C("spPr", Line("D0D5DC"))),
            hasMinorLines ? C("minorGridlines", C("spPr", Line("ECECEC"))) : null,
            Title(title),
            C("numFmt", new XAttribute("formatCode", "General"), new XAttribute("sourceLinked", 0)),
            Set("majorTickMark", "out"),
            Set("minorTickMark", "none"),
            Set("tickLblPos", "low"),
            Set("crossAx", id == FrequencyAxis ? LevelAxis : FrequencyAxis),
            Set("crosses", "min"),
            Set("crossBetween", "midCat")
        );

    private static XElement Title(string text) =>
        C(
            "title",
            C("tx", C("rich", A("bodyPr"), A("p", A("r", A("t", UserText.Printable(text)))))),
            Set("overlay", 0)
        );

    private static XElement Point(int index, object value) => C("pt", new XAttribute("idx", index), C("v", value));

    private static XElement Line(string colour) => A("ln", new XAttribute("w", LineWidth), Fill(colour));

    private static XElement Fill(string colour) => A("solidFill", A("srgbClr", new XAttribute("val", colour)));

    private static XElement Set(string name, object value) => C(name, new XAttribute("val", value));

    private static XAttribute Prefix(string prefix, XNamespace space) => new(XNamespace.Xmlns + prefix, space);

    // These three are named after the prefixes that the standard uses.
    private static XElement C(string name, params object?[] content) => new(Charts + name, content);

    private static XElement A(string name, params object?[] content) => new(Shapes + name, content);

    private static XElement X(string name, params object?[] content) => new(Anchors + name, content);
}
