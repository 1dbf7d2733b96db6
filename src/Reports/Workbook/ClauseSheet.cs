using ClosedXML.Excel;

namespace LoopBench.Reports;

/// <summary>The verdict on each clause.</summary>
internal static class ClauseSheet
{
    private const int VerdictColumn = 3;

    private static readonly Heading[] Headings =
    [
        new("Clause", 22),
        new("Requirement", 34),
        new("Verdict", 19),
        new("Worst margin, as judged (dB)", 14, "+0.0;-0.0;0.0"),
        new("Finding, as judged", 66),
    ];

    public static void Add(XLWorkbook book, RunView run, LiveVerdicts live)
    {
        var clauses = run.Judgement.Clauses;
        var sheet = new Sheet(book, "Clauses", run.Header.Limits.Title, run.Stamp, Headings.Select(one => one.Width));
        sheet.Table(Headings, clauses.Select(Cells));
        var compliance = run.Judgement.Results.Where(result => result.Area == Area.Compliance).ToList();
        foreach (var (i, clause) in clauses.Index())
            live.Follow(
                sheet.Cells.Cell(sheet.Row - clauses.Count + i, VerdictColumn),
                new Badge(clause.Verdict, clause.Marginal),
                compliance.FindAll(result => Covers(clause, result))
            );
        live.WarnOfEdits(sheet);
        sheet.Section("Edition");
        sheet.Line(run.Header.Limits.Edition);
    }

    private static object?[] Cells(Clause clause) =>
        [
            clause.Rule,
            clause.Requirement,
            new Badge(clause.Verdict, clause.Marginal),
            clause.Margin?.Db,
            clause.Finding,
        ];

    /// <summary>
    /// A stored clause does not list its results, so they are found by its title in <see cref="ClauseTable"/>.
    /// </summary>
    private static bool Covers(Clause clause, Result result)
    {
        if (result.Id == BelowCarrierJudge.Id)
            return clause.Requirement == "No emission above the carrier";
        return clause.Requirement switch
        {
            "Field strength of the fundamental" => result.Topic == Topic.Fundamental,
            "Fundamental at the supply extremes" => result.Topic == Topic.SupplyVariation,
            "Harmonics" => result.Topic == Topic.Harmonics,
            "Other spurious emissions" => result.Topic == Topic.Spurious,
            "Emissions in restricted bands" => result.Calculation is { Restricted: true },
            "Bandwidth" => result is { Topic: Topic.Bandwidth, Limit: not null },
            "Transmission timing" => result.Topic == Topic.Timing,
            _ => false,
        };
    }
}
