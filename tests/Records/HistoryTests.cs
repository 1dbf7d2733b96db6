using ClosedXML.Excel;

namespace LoopBench.Tests;

[TestFixture(false)]
[TestFixture(true)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
internal class HistoryTests(bool shared)
{
    private static readonly DateTimeOffset Noon = new(new DateTime(2030, 1, 10, 12, 0, 0, DateTimeKind.Local));

    private Scratch _scratch;
    private PostgreSql _server;
    private History _history;

    internal static (RunRow, IReadOnlyList<ResultRow>) Run(
        int number,
        string serial,
        string verdict = "pass",
        double margin = 5,
        string board = "fob",
        bool simulated = false
    ) =>
        (
            new RunRow(
                Invariant($"id-{number:00000}"),
                Noon.AddHours(number),
                Noon.AddHours(number),
                serial,
                board,
                verdict,
                verdict,
                false,
                simulated,
                margin,
                "production",
                "",
                "",
                "here",
                "folder"
            ),
            [
                new ResultRow("fundamental.average", "Fundamental, average", margin < 0 ? "fail" : "pass", margin),
                .. margin < -3 ? new[] { new ResultRow("bandwidth.20db", "20 dB bandwidth", "fail", null) } : [],
            ]
        );

    [SetUp]
    public async Task StartAsync()
    {
        (_scratch, _server) = (new Scratch(), shared ? await PostgreSql.StartNewAsync() : null);
        _history = new History(_scratch.Folder, _server?.Connection);
    }

    [TearDown]
    public async Task StopAsync()
    {
        _scratch?.Dispose();
        await (_server?.DisposeAsync() ?? default);
    }

    /// <summary>
    /// With a server, the station's own file is then removed, so that every answer must come from the server.
    /// </summary>
    private void Add(params (RunRow, IReadOnlyList<ResultRow>)[] runs)
    {
        _history.Add(runs);
        Assert.That(_history.Share(), Is.Null);
        if (shared)
            File.Delete(_scratch[History.FileName]);
    }

    private T Read<T>(Func<HistoryQueries, T> read) => _history.Read(read).Value;

    [Test]
    public void Filters_and_pages_find_the_right_runs_and_text_stays_text()
    {
        const string Odd = "x'; DROP TABLE runs; -- %_ @0 é";
        Add([
            .. Enumerable
                .Range(0, 60)
                .Select(i =>
                    Run(i, Invariant($"A{i:00}"), i % 10 == 0 ? "fail" : "pass", board: i < 50 ? "fob" : "tag")
                ),
            Run(60, Odd),
        ]);
        IEnumerable<string> Serials(HistoryFilter filter) =>
            Read(history => history.Page(filter, 100)).Select(run => run.Serial);
        Assert.That(Serials(new(Serial: "a07")), Is.EqualTo(["A07"]));
        Assert.That(Serials(new(Serial: Odd)), Is.EqualTo([Odd]));
        Assert.That(Serials(new(Serial: "%")), Is.Empty);
        Assert.That(Serials(new(Serial: "A1*")).Count(), Is.EqualTo(10));
        Assert.That(Serials(new(Board: "fob", Verdict: Verdict.Fail)), Is.EqualTo(["A40", "A30", "A20", "A10", "A00"]));
        Assert.That(
            Serials(new(From: new(2030, 1, 11), To: new(2030, 1, 11))),
            Is.EqualTo(Enumerable.Range(12, 24).Reverse().Select(i => Invariant($"A{i}")))
        );

        var first = Read(history => history.Page(new(), 40));
        Assert.That(
            first.Concat(Read(history => history.Page(new(), 40, first[^1].Cursor))).Select(run => run.Serial),
            Is.EqualTo(Serials(new()))
        );
    }

    [Test]
    public void Statistics_count_each_real_board_once()
    {
        Add(
            Run(1, "A", "fail", -4),
            Run(2, "a", "fail", -1),
            Run(3, "A", margin: 2),
            Run(4, "B", "aborted"),
            Run(5, "B", margin: 4),
            Run(6, "C", margin: 6),
            Run(7, "", margin: 8),
            Run(8, "", "fail", -2),
            Run(9, "S", "fail", -9, simulated: true)
        );
        var statistics = Read(history => history.Statistics(new()));

        // The last margins are 2, 4, 6, 8 and -2: a mean of 3.6 and a sample variance of 14.8.
        Assert.That((statistics.Boards, statistics.PassedFirstTime), Is.EqualTo((5, 3)));
        Assert.That(
            statistics.Failures,
            Is.EqualTo([new Failure("Fundamental, average", 2), new Failure("20 dB bandwidth", 1)])
        );
        Assert.That(statistics.Capabilities.Single().Cpk, Is.EqualTo(3.6 / (3 * Math.Sqrt(14.8))).Within(1e-9));
        Assert.That(
            Read(history => history.Trend(new())).Select(run => run.WorstMarginDb),
            Is.EqualTo(new double[] { -4, -1, 2, 4, 6, 8, -2 })
        );
        Assert.That(Read(history => history.Statistics(new(Simulated: true))).Boards, Is.EqualTo(1));

        using var stream = new MemoryStream();
        _history.Read(history =>
        {
            LotWorkbook.Write(history, new(), stream);
            return 0;
        });
        WorkbookTests.AssertValid(stream);
        using var book = new XLWorkbook(stream);
        var rows = book.Worksheet(1)
            .RowsUsed()
            .Skip(2)
            .Select(row => string.Join('|', new[] { 1, 3, 4, 5 }.Select(column => row.Cell(column).GetString())));
        Assert.That(
            rows,
            Is.EqualTo(["|PASS|PASS|1", "|FAIL|FAIL|1", "A|PASS|FAIL|3", "B|PASS|PASS|1", "C|PASS|PASS|1"])
        );
    }

    [Test]
    public void Stopping_a_run_that_has_failed_does_not_keep_it_out_of_the_yield()
    {
        Add(Run(1, "A", "aborted", -1), Run(2, "A"), Run(3, "B", "aborted"), Run(4, "B"));
        var statistics = Read(history => history.Statistics(new()));
        Assert.That((statistics.Boards, statistics.PassedFirstTime), Is.EqualTo((2, 1)));
    }

    [Test]
    public void A_run_sent_twice_is_there_once_and_a_resumed_one_replaces_its_abort()
    {
        var (aborted, (resumed, results)) = (Run(1, "A", "aborted"), Run(1, "A", "fail", -1));
        Add(aborted);
        Add((resumed with { Ended = resumed.Ended.AddMinutes(5) }, results));
        Add(aborted);
        Assert.That(
            Read(history => history.Lot(new()))
                .Select(board => (board.Last.Verdict, board.Runs, board.Results.Single().MarginDb)),
            Is.EqualTo([("fail", 1, (double?)-1)])
        );
    }

    [Test]
    public void A_schema_from_a_later_release_is_left_alone()
    {
        Add(Run(1, "A"));
        using (
            var database = shared
                ? Database.PostgreSql(_server.Connection)
                : Database.Sqlite(_scratch[History.FileName])
        )
            database.Execute("INSERT INTO loopbench_schema VALUES (99)");
        Assert.That(
            Assert.Throws<InputException>(() => Read(history => history.Page(new(), 1))).Message,
            Does.Contain("later LoopBench")
        );
    }
}
