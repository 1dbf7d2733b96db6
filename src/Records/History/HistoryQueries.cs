namespace LoopBench.Records;

/// <param name="Serial">A whole serial number, or its start followed by "*". Case does not matter.</param>
/// <param name="Simulated">
/// Statistics cover real runs or simulated ones, never both. A list has both unless this is set.
/// </param>
internal sealed record HistoryFilter(
    string? Serial = null,
    string? Board = null,
    Verdict? Verdict = null,
    DateOnly? From = null,
    DateOnly? To = null,
    bool Simulated = false,
    string? Lot = null
);

/// <param name="Cpk">The mean margin over three standard deviations; null for fewer than five boards.</param>
internal sealed record Capability(
    string Board,
    string Id,
    string Title,
    int Boards,
    double MeanMarginDb,
    double LeastMarginDb,
    double? Cpk
);

internal sealed record Failure(string Title, int Boards);

/// <param name="Boards">Those with a run that was held against the limits.</param>
internal sealed record Statistics(
    bool Simulated,
    int Boards,
    int PassedFirstTime,
    IReadOnlyList<Failure> Failures,
    IReadOnlyList<Capability> Capabilities
)
{
    public double? FirstPassYield => Boards == 0 ? null : (double)PassedFirstTime / Boards;
}

/// <summary>One board of a lot: its last run, how it got there, and that run's margins.</summary>
internal sealed record LotRow(RunRow Last, int Runs, string FirstVerdict, IReadOnlyList<ResultRow> Results);

internal sealed class HistoryQueries(Database database)
{
    public const int MostBoardsInALot = 50_000;

    private const int LeastForCpk = 5;

    /// <summary>
    /// Newest first. A page starts from the last one's end, so its cost does not grow with the history.
    /// </summary>
    public List<RunRow> Page(HistoryFilter filter, int size, string? after = null)
    {
        var (where, values) = Where(filter, filter.Simulated ? "simulated = 1" : "1 = 1");
        if (
            after?.Split('_', 2) is [var time, var id]
            && long.TryParse(time, CultureInfo.InvariantCulture, out var started)
        )
        {
            where += Invariant($" AND (started, id) < (@{values.Count}, @{values.Count + 1})");
            values.AddRange([started, UserText.Printable(id)]);
        }
        return database.Query(
            Invariant($"SELECT {RunRow.Columns} FROM runs WHERE {where} ORDER BY started DESC, id DESC LIMIT {size}"),
            RunRow.Read,
            [.. values]
        );
    }

    /// <summary>The latest of a board's runs that count in the yield.</summary>
    public RunRow? LastTest(string serial, string board, bool simulated)
    {
        var filter = new HistoryFilter(Board: board, Simulated: simulated);
        var (where, values) = Where(filter, Counted(filter));
        return database
            .Query(
                Invariant($"SELECT {RunRow.Columns} FROM runs WHERE {where} AND serial_key = @{values.Count} ")
                    + "ORDER BY started DESC, id DESC LIMIT 1",
                RunRow.Read,
                [.. values, SerialKey(serial)]
            )
            .FirstOrDefault();
    }

    public Statistics Statistics(HistoryFilter filter)
    {
        var (tested, values) = Tested(filter);
        var (boards, passed) = database.Query(
            $"{tested} SELECT COUNT(*), COUNT(CASE WHEN verdict = 'pass' THEN 1 END) FROM tested "
                + "WHERE from_first = 1 AND retest = 0",
            row => (row.GetInt32(0), row.GetInt32(1)),
            values
        )[0];
        var failures = database.Query(
            $"{tested} SELECT r.title, COUNT(DISTINCT t.board || '/' || t.unit) AS n FROM tested t "
                + "JOIN results r ON r.run_id = t.id WHERE r.verdict = 'fail' GROUP BY r.title ORDER "
                + "BY n DESC, r.title LIMIT 12",
            row => new Failure(row.GetString(0), row.GetInt32(1)),
            values
        );
        var capabilities = database.Query(
            $"""
            {tested}
            SELECT t.board, r.id, MIN(r.title), COUNT(*), AVG(r.margin), MIN(r.margin), AVG(r.margin * r.margin)
            FROM tested t JOIN results r ON r.run_id = t.id
            WHERE t.from_last = 1 AND r.margin IS NOT NULL GROUP BY t.board, r.id ORDER BY MIN(r.margin) LIMIT 20
            """,
            row =>
            {
                var (count, mean) = (row.GetInt32(3), row.GetDouble(4));
                var deviation = Math.Sqrt((row.GetDouble(6) - mean * mean) * count / (count - 1));
                return new Capability(
                    row.GetString(0),
                    row.GetString(1),
                    row.GetString(2),
                    count,
                    mean,
                    row.GetDouble(5),
                    count >= LeastForCpk && deviation > 1e-5 ? mean / (3 * deviation) : null
                );
            },
            values
        );
        return new Statistics(filter.Simulated, boards, passed, failures, capabilities);
    }

    /// <summary>The latest runs that have a worst margin, oldest first.</summary>
    public List<RunRow> Trend(HistoryFilter filter)
    {
        var (where, values) = Where(filter with { Verdict = null }, Counted(filter));
        return
        [
            .. Enumerable.Reverse(
                database.Query(
                    $"SELECT {RunRow.Columns} FROM runs WHERE {where} AND worst_margin IS NOT NULL "
                        + "ORDER BY started DESC, id DESC LIMIT 300",
                    RunRow.Read,
                    [.. values]
                )
            ),
        ];
    }

    public List<LotRow> Lot(HistoryFilter filter)
    {
        var (tested, values) = Tested(filter);
        var boards = database.Query(
            Invariant($"{tested} SELECT {RunRow.Columns}, tries, first_verdict FROM tested WHERE ")
                + Invariant($"from_last = 1 ORDER BY board, serial_key, started LIMIT {MostBoardsInALot + 1}"),
            row => (Run: RunRow.Read(row), Runs: row.GetInt32(17), First: row.GetString(18)),
            values
        );
        if (boards.Count > MostBoardsInALot)
            throw new InputException(
                Invariant($"A lot can have {MostBoardsInALot:N0} boards. Narrow it by board or by date.")
            );
        var results = database
            .Query(
                $"{tested} SELECT r.id, r.title, r.verdict, r.margin, r.run_id FROM tested t JOIN "
                    + "results r ON r.run_id = t.id WHERE t.from_last = 1 ORDER BY r.position",
                row => (Run: row.GetString(4), Result: ResultRow.Read(row)),
                values
            )
            .ToLookup(one => one.Run, one => one.Result);
        return
        [
            .. boards
                .Where(board => filter.Verdict is null || board.Run.Verdict == filter.Verdict.Value.Word())
                .Select(board => new LotRow(board.Run, board.Runs, board.First, [.. results[board.Run.Id]])),
        ];
    }

    /// <summary>
    /// An abort or a bench fault says nothing about the board, unless it had failed by then. A look at the match alone,
    /// or a pass with no field strength, is no test of it.
    /// </summary>
    private static string Counted(HistoryFilter filter) =>
        $"""
            simulated = {(filter.Simulated ? '1' : '0')} AND compliance IS NOT NULL
            AND (verdict <> 'pass' OR worst_margin IS NOT NULL)
            AND (verdict NOT IN ('aborted', 'error')
                OR EXISTS (SELECT 1 FROM results WHERE results.run_id = runs.id AND results.verdict = 'fail'))
            """;

    /// <summary>The runs that count, numbered within each board. A run with no serial is a board of its own.</summary>
    private static (string Sql, object?[] Values) Tested(HistoryFilter filter)
    {
        const string Unit = "CASE WHEN serial_key = '' THEN id ELSE serial_key END";
        var (where, values) = Where(filter with { Verdict = null }, Counted(filter));
        return (
            $"""
            WITH tested AS (SELECT *, {Unit} AS unit, ROW_NUMBER() OVER in_order AS from_first,
                FIRST_VALUE(verdict) OVER in_order AS first_verdict,
                COUNT(*) OVER (PARTITION BY board, {Unit}) AS tries,
                ROW_NUMBER() OVER (PARTITION BY board, {Unit} ORDER BY ended DESC, id DESC) AS from_last
                FROM runs WHERE {where} WINDOW in_order AS (PARTITION BY board, {Unit} ORDER BY ended, id))
            """,
            [.. values]
        );
    }

    private static string SerialKey(string serial) => UserText.Printable(serial).Trim().ToUpperInvariant();

    private static (string Sql, List<object?> Values) Where(HistoryFilter filter, string always)
    {
        var serial = filter.Serial is { Length: > 0 } text ? SerialKey(text) : null;
        var prefix = serial?.EndsWith('*') == true ? serial[..^1] : null;
        static long? Midnight(DateOnly? day, int daysLater) =>
            day is { Year: > 1 and < 9999 } date
                ? new DateTimeOffset(
                    date.AddDays(daysLater).ToDateTime(default, DateTimeKind.Local)
                ).ToUnixTimeMilliseconds()
                : null;
        (string Test, object? Value)[] tests =
        [
            ("serial_key =", prefix is null ? serial : null),
            ("serial_key >=", prefix),
            ("serial_key <", prefix is null ? null : prefix + char.ConvertFromUtf32(0x10FFFF)),
            ("board =", filter.Board is { Length: > 0 } board ? UserText.Printable(board) : null),
            ("lot =", filter.Lot is { Length: > 0 } lot ? UserText.Printable(lot).Trim() : null),
            ("verdict =", filter.Verdict?.Word()),
            ("started >=", Midnight(filter.From, 0)),
            ("started <", Midnight(filter.To, 1)),
        ];
        var used = tests.Where(test => test.Value is not null).ToList();
        return (
            string.Join(" AND ", used.Select((test, i) => Invariant($"{test.Test} @{i}")).Prepend(always)),
            [.. used.Select(test => test.Value)]
        );
    }
}
