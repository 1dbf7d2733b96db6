using System.Xml.Linq;

namespace LoopBench.Reports;

/// <summary>
/// The report as one file that any browser opens. It is built as a tree, so no text can become markup.
/// </summary>
internal static class HtmlReport
{
    private const string Style =
        "body { font: 15px/1.45 system-ui, sans-serif; color: #1b2430; "
        + "max-width: 1040px; margin: 2em auto; padding: 0 1em }\n"
        + "h1, h2 { color: #1f3550 } "
        + "h2 { border-bottom: 1px solid #1f3550; font-size: 1.15em; margin-top: 1.6em }\n"
        + "table { border-collapse: collapse; width: 100% } "
        + "td, th { text-align: left; padding: .25em .6em; border-bottom: 1px solid #dde1e6; vertical-align: top }\n"
        + ".verdict { font-size: 2.4em; text-align: center; padding: .3em; margin: 0 } "
        + "img { max-width: 100%; height: auto }\n"
        + ".controls { display: flex; flex-wrap: wrap; gap: 1em; align-items: center; margin: 1em 0 } "
        + ".readout { min-height: 3em; margin: 0; font-variant-numeric: tabular-nums } "
        + "@media print { #viewer { display: none } }";

    public static string Of(RunView run)
    {
        var judgement = run.Judgement;
        var title = $"{run.Mark}LoopBench pre-compliance report";
        var verdict = new Badge(judgement.Verdict, judgement.Marginal, run.Headline);
        var body = Tag(
            "body",
            Tag("h1", title),
            Painted("p", verdict, new XAttribute("class", "verdict")),
            FactTable(run),
            Section("What did not pass, and why", ProblemTable(run)),
            Tag("div", new XAttribute("id", "viewer")),
            Section("Diagnosis", DiagnosisList(judgement)),
            Section("Not tested", List(judgement.NotTested)),
            Section("Notes", List(judgement.Notes.Prepend(RunView.Disclaimer))),
            Section("Clauses", ClauseTable(judgement)),
            Section("Results", ResultTable(judgement)),
            Section("Plots", Tag("div", run.Pictures.SelectMany(pictures => pictures).Select(Image))),
            run.Layout is { } layout ? Section("The loop as it is laid out", LayoutSection(layout)) : null,
            Section("Equipment", EquipmentList(run))
        );
        var head = Tag(
            "head",
            new XElement("meta", new XAttribute("charset", "utf-8")),
            Tag("title", title),
            new XElement("style", Style)
        );
        // A script is not escaped as text is. The figures' own encoding leaves no "<" in them.
        var scripts =
            $"<script id=\"figures\" type=\"application/json\">{PlotViewer.Figures(run).ToJsonString()}</script>\n"
            + $"<script>{PlotViewer.Script}</script>\n";
        var page = Tag("html", new XAttribute("lang", "en"), head, body).ToString();
        return $"<!DOCTYPE html>\n{page.Insert(page.LastIndexOf("</body>", StringComparison.Ordinal), scripts)}\n";
    }

    private static XElement FactTable(RunView run)
    {
        var rows = run.Facts()
            .Select(fact => new object?[] { fact.Name, fact.Value })
            .Prepend(["Design", new Badge(run.Judgement.Design)])
            .Prepend(["Compliance", new Badge(run.Judgement.Compliance)]);
        return Table([], rows);
    }

    private static XElement ProblemTable(RunView run)
    {
        var rows = run.Problems()
            .Select(problem => new object?[] { new Badge(problem.Verdict), problem.Names, problem.Why });
        return Table([], rows);
    }

    private static XElement DiagnosisList(Judgement judgement)
    {
        if (judgement.Diagnosis is not { } diagnosis)
            return List([]);

        var causes = diagnosis.Causes.Select(cause => $"{cause.Finding} {cause.Check} ({RunView.Likelihood(cause)})");
        return List(causes.Append(diagnosis.Advice));
    }

    private static XElement ClauseTable(Judgement judgement)
    {
        var rows = judgement.Clauses.Select(clause =>
            new object?[]
            {
                clause.Rule,
                clause.Requirement,
                new Badge(clause.Verdict, clause.Marginal),
                clause.Finding,
            }
        );
        return Table(["Clause", "Requirement", "Verdict", "Finding"], rows);
    }

    private static XElement ResultTable(Judgement judgement) =>
        Table(
            ["Result", "MHz", "Value", "Limit or (model)", "Margin", "Verdict", "Rule"],
            judgement.Results.Select(ResultCells)
        );

    private static object?[] ResultCells(Result result)
    {
        var line = ResultLine.Of(result);
        return [line.Title, line.Megahertz, line.Value, line.Against, line.Margin, Badge.Of(result), result.Rule];
    }

    private static XElement LayoutSection(LayoutView layout)
    {
        static object?[] Cells(LayoutLevel level) =>
            [
                level.Title,
                Invariant($"{level.Megahertz:0.00}"),
                Invariant($"{level.MeasuredDbuv:0.0}"),
                .. level.PredictedDbuv.Select(dbuv => Invariant($"{dbuv:0.0}")),
                level.Remark,
            ];
        var table = Table(["Emission", "MHz", "Measured", .. layout.Theories, "Remark"], layout.Levels().Select(Cells));
        return Tag("div", table, List(layout.Remarks()), layout.Pictures().Select(Image));
    }

    private static XElement Image(Picture picture) =>
        new(
            "img",
            new XAttribute("alt", picture.Title),
            new XAttribute("width", picture.Width),
            new XAttribute("src", $"data:image/png;base64,{Convert.ToBase64String(picture.Png)}")
        );

    private static XElement EquipmentList(RunView run) =>
        List(run.Record.Instruments.Select(instrument => $"{instrument.Role}: {instrument.Identity}"));

    /// <summary>
    /// The empty text keeps an empty element from being written as a self-closing tag, which HTML lacks.
    /// </summary>
    private static XElement Tag(string name, params object?[] content) =>
        new(name, "", content.Select(one => one is string text ? UserText.Printable(text) : one));

    private static XElement Painted(string name, Badge badge, XAttribute? extra = null) =>
        Tag(
            name,
            extra,
            new XAttribute("style", $"background: {badge.Colours.Fill}; color: {badge.Colours.Ink}; font-weight: bold"),
            badge.ToString()
        );

    private static XElement? Section(string title, XElement content) =>
        content.HasElements ? Tag("section", Tag("h2", title), content) : null;

    private static XElement List(IEnumerable<string> items) => Tag("ul", items.Select(item => Tag("li", item)));

    private static XElement Table(string[] headings, IEnumerable<object?[]> rows) =>
        Tag(
            "table",
            headings.Length > 0 ? Tag("tr", headings.Select(heading => Tag("th", heading))) : null,
            rows.Select(row =>
                Tag("tr", row.Select(cell => cell is Badge badge ? Painted("td", badge) : Tag("td", cell)))
            )
        );
}
