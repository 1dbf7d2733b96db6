using ClosedXML.Excel;
using ScottPlot;

namespace LoopBench.Reports;

/// <summary>One row for each board, and the lot's statistics.</summary>
internal static class LotWorkbook
{
    private const int MarginsOnAPage = 9;

    private static readonly Heading[] Boards =
    [
        new("Serial", 18),
        new("Board", 22),
        new("Verdict", 18),
        new("First verdict", 15),
        new("Runs", 6, "0"),
        new("Last tested", 17, "yyyy-mm-dd hh:mm"),
        new("Operator", 14),
        new("Worst margin (dB)", 10, "0.0"),
        new("Failed", 36),
    ];

    private static readonly Heading[] Capabilities =
    [
        new("Board", 0),
        new("Result", 0),
        new("Boards", 0, "0"),
        new("Mean margin (dB)", 0, "0.0"),
        new("Least margin (dB)", 0, "0.0"),
        new("Cpk", 0, "0.00"),
    ];

    public static Chart Trend(IReadOnlyList<RunRow> runs, bool simulated)
    {
        IEnumerable<(double, double)> Points(Func<RunRow, bool> which) =>
            runs.Index().Where(one => which(one.Item)).Select(one => (one.Index + 1.0, one.Item.WorstMarginDb!.Value));
        var chart = new Chart(
            $"{(simulated ? RunView.SimulatedMark : "")}Worst margin of each run",
            "Run, oldest first",
            "Margin (dB)"
        )
            .Line(null, Points(_ => true), Chart.Faint, width: 1)
            .Marks("Passed", Points(run => run.Verdict == "pass"), Chart.Measured, MarkerShape.FilledCircle)
            .Marks("Did not pass", Points(run => run.Verdict != "pass"), Chart.Limit, MarkerShape.Eks, 10)
            .Level("Limit", 0, Chart.Limit)
            .Across(0, runs.Count + 1);
        chart.Plot.Axes.Bottom.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic
        {
            IntegerTicksOnly = true,
            LabelFormatter = value => Invariant($"{value:0}"),
        };
        return chart;
    }

    public static void Write(HistoryQueries history, HistoryFilter filter, Stream stream)
    {
        var boards = history.Lot(filter);
        var statistics = history.Statistics(filter);
        var stamp = new Stamp(filter.Simulated ? RunView.SimulatedMark : "", Subject(boards));

        using var book = Workbook.New();
        var list = new Sheet(
            book,
            "Boards",
            "Lot report: each board's last run",
            stamp,
            Boards.Select(one => one.Width)
        );
        list.Table(Boards, boards.Select(BoardCells));
        list.Cells.PageSetup.SetRowsToRepeatAtTop(1, 2);
        var sheet = new Sheet(book, "Statistics", "Lot statistics", stamp, [28, 36, 10, 13, 13, 10]);
        AddStatistics(sheet, statistics);
        if (history.Trend(filter) is { Count: > 0 } trend)
            sheet.Pictures([Trend(trend, filter.Simulated).Draw()], 790);
        AddMarginsSheet(book, boards, stamp);
        Workbook.Save(book, stream);
    }

    private static string Subject(List<LotRow> boards)
    {
        var serials = boards
            .Select(board => board.Last.Serial)
            .Where(serial => serial.Length > 0)
            .Order(StringComparer.Ordinal)
            .ToList();
        var range =
            serials.Count == 0
                ? ""
                : $", serials {UserText.Brief(serials[0], 20)} to {UserText.Brief(serials[^1], 20)}";
        return Invariant($"Boards: {boards.Count}{range}");
    }

    /// <summary>One table for sorting, which prints across several pages with the serials on each.</summary>
    private static void AddMarginsSheet(XLWorkbook book, List<LotRow> boards, Stamp stamp)
    {
        var margins = boards
            .SelectMany(board => board.Results)
            .Where(result => result.MarginDb is not null)
            .DistinctBy(result => result.Id)
            .ToList();
        Heading[] headings = [new("Serial", 32), .. margins.Select(result => new Heading(result.Title, 13, "0.0"))];
        var sheet = new Sheet(book, "Margins", "Margins (dB)", stamp, headings.Select(heading => heading.Width));
        object?[] Cells(LotRow board) =>
            [
                board.Last.Serial,
                .. margins.Select(column => board.Results.FirstOrDefault(result => result.Id == column.Id)?.MarginDb),
            ];
        sheet.Table(headings, boards.Select(Cells));
        sheet.Cells.SheetView.FreezeColumns(1);
        sheet.Cells.PageSetup.SetRowsToRepeatAtTop(1, 2);
        sheet.Cells.PageSetup.SetColumnsToRepeatAtLeft(1, 1);
        sheet.Cells.PageSetup.FitToPages(Math.Max(1, margins.Chunk(MarginsOnAPage).Count()), 0);
    }

    private static object?[] BoardCells(LotRow board)
    {
        var failures = board.Results.Where(result => result.Verdict == "fail").Select(result => result.Title);
        return
        [
            board.Last.Serial,
            board.Last.Board,
            BadgeOf(board.Last.Verdict, board.Last.Marginal),
            BadgeOf(board.FirstVerdict, marginal: false),
            board.Runs,
            board.Last.Started.LocalDateTime,
            board.Last.Operator,
            board.Last.WorstMarginDb,
            string.Join("; ", failures.Distinct().Take(4)),
        ];
    }

    private static Badge BadgeOf(string verdict, bool marginal) =>
        new(Enum.Parse<Verdict>(verdict, ignoreCase: true), marginal);

    private static void AddStatistics(Sheet sheet, Records.Statistics statistics)
    {
        sheet.Fact(
            "First-pass yield",
            statistics.Boards == 0
                ? "No board was tested."
                : Invariant(
                    $"{statistics.FirstPassYield:0.0 %}: {statistics.PassedFirstTime} of {statistics.Boards} boards"
                )
        );
        sheet.Section(statistics.Failures.Count > 0 ? "Failures, commonest first" : "No failures");
        foreach (var failure in statistics.Failures)
            sheet.Fact(failure.Title, Invariant($"{failure.Boards} of {statistics.Boards} boards"));
        sheet.Section("Margins, from each board's last run");
        sheet.Table(
            Capabilities,
            statistics.Capabilities.Select(one =>
                new object?[] { one.Board, one.Title, one.Boards, one.MeanMarginDb, one.LeastMarginDb, one.Cpk }
            ),
            freeze: false
        );
    }
}
