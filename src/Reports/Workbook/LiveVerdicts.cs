using ClosedXML.Excel;
using static LoopBench.Reports.VerdictFormulas;

namespace LoopBench.Reports;

/// <summary>
/// Ties the verdicts of the clauses and the summary to those of the rows. Each row has two hidden cells: its verdict's
/// rank, and whether it has been edited.
/// </summary>
internal sealed class LiveVerdicts
{
    /// <summary>From best to worst.</summary>
    private static readonly Badge[] Ranks =
    [
        new(Verdict.Pass),
        new(Verdict.Pass, Marginal: true),
        new(Verdict.Inconclusive),
        new(Verdict.Fail),
        new(Verdict.Aborted),
        new(Verdict.Error),
    ];

    private readonly Dictionary<Result, IXLCell> _ranks = new(ReferenceEqualityComparer.Instance);
    private readonly List<Action> _waiting = [];

    /// <summary>Makes formulas of the verdicts in the table that has just been written.</summary>
    public void AddRows(Sheet sheet, int column, IReadOnlyList<Result> results, Func<Result, LiveRow?> formulas)
    {
        var top = sheet.Row - results.Count;
        var hidden = sheet.Columns + 1;
        foreach (var (i, result) in results.Index())
        {
            if (formulas(result) is not { } row)
                continue;
            var verdict = sheet.Cells.Cell(top + i, column);
            Sheet.Put(verdict, new Formula(If(row.HasNumbers, row.Verdict, "\"INCONCLUSIVE\"")));
            _ranks[result] = Sheet.Put(sheet.Cells.Cell(top + i, hidden), RankFormula(verdict));
            Sheet.Put(_ranks[result].CellRight(), new Formula(If(row.HasNumbers, If(row.IsEdited, "1", "0"), "1")));
        }
        sheet.Cells.Columns(hidden, hidden + 1).Hide();
        Colour(sheet.Cells.Range(top, column, sheet.Row - 1, column));
        WarnOfEdits(sheet);
    }

    /// <summary>
    /// Makes a cell the worst verdict of some results, once <see cref="Finish"/> knows all their rows.
    /// </summary>
    public void Follow(
        IXLCell cell,
        Badge judged,
        IReadOnlyList<Result> results,
        Func<Verdict?, string>? suffix = null
    ) =>
        _waiting.Add(() =>
        {
            var live = results.Where(_ranks.ContainsKey).Select(result => _ranks[result]).ToList();
            if (judged.Verdict is null || live.Count == 0)
                return;
            var floor = results.Where(result => !_ranks.ContainsKey(result)).Select(Rank).DefaultIfEmpty().Max();

            // A verdict that its rows do not account for stands, whatever is edited.
            if (Rank(judged) > results.Max(Rank))
                floor = Rank(judged);
            var words = string.Join(',', Ranks.Select(rank => $"\"{rank}{suffix?.Invoke(rank.Verdict)}\""));
            cell.FormulaA1 = Invariant($"INDEX({{{words}}},1,1+MAX({floor},{Ranges(live)}))");
            Colour(cell.AsRange());
        });

    /// <summary>Adds a line that is empty until a figure is edited. A sheet may be printed alone.</summary>
    public void WarnOfEdits(Sheet sheet, string warning = "EDITED: these are no longer the run's own figures.")
    {
        var cell = sheet.Line("").Cell(1);
        cell.Style.Font.SetBold().Font.SetFontColor(XLColor.FromHtml(new Badge(Verdict.Fail).Colours.Ink));
        _waiting.Add(() =>
        {
            if (_ranks.Count > 0)
                cell.FormulaA1 = If(
                    $"SUM({Ranges(_ranks.Values.Select(rank => rank.CellRight()))})>0",
                    $"\"{warning}\"",
                    "\"\""
                );
        });
    }

    public void Finish() => _waiting.ForEach(write => write());

    private static int Rank(Result result) => Rank(Badge.Of(result));

    private static int Rank(Badge badge) => Array.FindIndex(Ranks, rank => rank.ToString() == badge.ToString());

    /// <summary>Anything else that is typed over a verdict counts as inconclusive.</summary>
    private static Formula RankFormula(IXLCell verdict)
    {
        var formula = Invariant($"{Rank(new Badge(Verdict.Inconclusive))}");
        foreach (var badge in Ranks.Where(rank => rank.Verdict is Verdict.Pass or Verdict.Fail))
            formula = If($"{verdict.Address.ColumnLetter}#=\"{badge}\"", Invariant($"{Rank(badge)}"), formula);
        return new Formula(formula);
    }

    /// <summary>Cells that lie one under another are given as one range, as a formula's length is limited.</summary>
    private static string Ranges(IEnumerable<IXLCell> cells) =>
        string.Join(
            ',',
            cells
                .GroupBy(cell => cell.Worksheet.Name)
                .SelectMany(sheet =>
                    sheet
                        .Select(cell => cell.Address)
                        .OrderBy(address => address.RowNumber)
                        .Index()
                        .GroupBy(one => one.Item.RowNumber - one.Index, one => one.Item)
                        .Select(run =>
                            $"'{sheet.Key}'!{run.First().ToStringRelative()}:{run.Last().ToStringRelative()}"
                        )
                )
        );

    /// <summary>The colour must follow the words. The first rule that holds wins, so the marginal pass leads.</summary>
    private static void Colour(IXLRange cells)
    {
        foreach (
            var badge in Ranks.Where(rank => rank.Verdict <= Verdict.Fail).OrderByDescending(rank => rank.Marginal)
        )
            cells
                .AddConditionalFormat()
                .SetStopIfTrue()
                .WhenStartsWith(badge.ToString())
                .Font.SetFontColor(XLColor.FromHtml(badge.Colours.Ink))
                .Fill.SetBackgroundColor(XLColor.FromHtml(badge.Colours.Fill));
    }
}
