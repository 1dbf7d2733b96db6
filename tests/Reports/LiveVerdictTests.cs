using ClosedXML.Excel;

namespace LoopBench.Tests;

/// <summary>A user edits a figure in the workbook, and every verdict above it must follow.</summary>
public class LiveVerdictTests
{
    private const string Id = "fundamental.average";

    private static readonly Lazy<Task<StoredRun>> Passing = new(() => new Lab { Sequence = Lab.Production }.RunAsync());

    [Test]
    public async Task A_raised_reading_is_inconclusive_once_its_upper_bound_is_over_and_then_fails()
    {
        var record = (await Passing.Value).Record;
        var result = record.Judged.Results.Single(one => one.Id == Id);
        using var book = Open(record);
        Assert.That(Verdicts(book, result), Is.All.StartWith("PASS"));
        Assert.That(SummaryText(book), Does.Not.Contain("EDITED"));

        var reading = Row(book, result).Cell("D");
        var judged = reading.GetDouble();
        Edit(reading, judged + result.Limit.Value - (result.Value.Value + result.High.Value) / 2);
        Assert.That(Row(book, result).Cell("O").GetDouble(), Is.Positive);
        Assert.That(Verdicts(book, result), Is.All.EqualTo("INCONCLUSIVE"));
        Edit(reading, judged + 10);
        Assert.That(Verdicts(book, result), Is.All.EqualTo("FAIL"));
        Assert.That(SummaryText(book), Does.Contain("EDITED"));
        Edit(reading, Blank.Value);
        Assert.That(Verdicts(book, result), Is.All.EqualTo("INCONCLUSIVE"));
    }

    [Test]
    public async Task A_deleted_correction_or_limit_is_inconclusive_and_marks_each_sheet(
        [Values("G", "N")] string column
    )
    {
        var record = (await Passing.Value).Record;
        var result = record.Judged.Results.Single(one => one.Id == Id);
        using var book = Open(record);
        Edit(Row(book, result).Cell(column), Blank.Value);
        Assert.That(Verdicts(book, result), Is.All.EqualTo("INCONCLUSIVE"));
        foreach (var sheet in new[] { "Clauses", "Emissions" })
            Assert.That(
                book.Worksheet(sheet).CellsUsed().Select(cell => cell.GetString()),
                Has.Some.StartWith("EDITED")
            );
    }

    [Test]
    public async Task A_clause_that_was_measured_in_part_says_so() =>
        Assert.That(
            (await Passing.Value)
                .Record.Judged.Clauses.Single(clause => clause.Requirement.Contains("restricted"))
                .Finding,
            Does.StartWith("ONLY PART")
        );

    [Test]
    public async Task No_lower_reading_turns_an_inconclusive_result_into_a_pass()
    {
        var record = (await Passing.Value).Record;
        var results = record
            .Judged.Results.Select(one => one.Id == Id ? one with { Verdict = Verdict.Inconclusive } : one)
            .ToList();
        using var book = Open(record with { Judgement = record.Judged with { Results = results } });
        var result = results.Single(one => one.Id == Id);
        var reading = Row(book, result).Cell("D");
        Edit(reading, reading.GetDouble() - 40);
        Assert.That(Verdicts(book, result), Is.All.EqualTo("INCONCLUSIVE"));
    }

    [Test]
    public async Task Every_clause_that_is_held_to_a_limit_follows_its_rows()
    {
        var record = (await WorkbookTests.Failing.Value).Record;
        using var book = Open(record);
        var cells = record
            .Judged.Clauses.Select((clause, i) => (clause, Cell: book.Worksheet("Clauses").Cell(3 + i, 3)))
            .ToList();
        Assert.That(
            cells.Select(one => one.Cell.GetString()),
            Is.EqualTo(cells.Select(one => RunView.Words(one.clause.Verdict, one.clause.Marginal)))
        );
        Assert.That(
            cells.Where(one => !one.Cell.HasFormula).Select(one => one.clause.Requirement),
            Is.EqualTo(["Carrier in a permitted band", "Measured duty cycle"])
        );
        foreach (
            var result in record.Judged.Results.Where(one =>
                one is { Calculation: not null, Topic: not Topic.Spurious }
            )
        )
            Assert.That(Row(book, result).Cell("P").GetString(), Is.EqualTo(Badge.Of(result).ToString()), result.Id);

        Edit(book.Worksheet("Timing").Cell("B3"), 6);
        Assert.That(cells[^1].Cell.GetString(), Is.EqualTo("FAIL"));
    }

    private static XLWorkbook Open(RunRecord record) => new(WorkbookTests.Write(record));

    private static void Edit(IXLCell cell, XLCellValue value)
    {
        cell.Value = value;
        cell.Worksheet.Workbook.RecalculateAllFormulas();
    }

    private static IXLRow Row(XLWorkbook book, Result result) =>
        book.Worksheet("Emissions").RowsUsed().First(row => row.Cell(1).GetString() == result.Title);

    private static string SummaryText(XLWorkbook book) =>
        string.Join('\n', book.Worksheet(1).Column(1).CellsUsed().Select(cell => cell.GetString()));

    /// <summary>The row's, its clause's, the compliance verdict and the banner.</summary>
    private static string[] Verdicts(XLWorkbook book, Result result)
    {
        string Beside(string sheet, string label) =>
            book.Worksheet(sheet).CellsUsed().First(cell => cell.GetString() == label).CellRight().GetString();
        return
        [
            Row(book, result).Cell("P").GetString(),
            Beside("Clauses", "Field strength of the fundamental"),
            Beside("Summary", "Compliance"),
            book.Worksheet("Summary").Cell("A2").GetString(),
        ];
    }
}
