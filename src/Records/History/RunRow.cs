using System.Data.Common;

namespace LoopBench.Records;

/// <summary>A run as history lists it.</summary>
/// <param name="Folder">The name of its folder, on the station that made it.</param>
internal sealed record RunRow(
    string Id,
    DateTimeOffset Started,
    DateTimeOffset Ended,
    string Serial,
    string Board,
    string Verdict,
    string? Compliance,
    bool Marginal,
    bool Simulated,
    double? WorstMarginDb,
    string Sequence,
    string Operator,
    string Notes,
    string Station,
    string Folder
)
{
    public const string Columns =
        "id, started, ended, serial, board, verdict, compliance, marginal, simulated, "
        + "worst_margin, sequence, operator, notes, station, folder, lot, retest";

    public string Lot { get; init; } = "";

    /// <summary>The same serial had been tested before.</summary>
    public bool Retest { get; init; }

    /// <summary>Where the next page starts.</summary>
    internal string Cursor => Invariant($"{Started.ToUnixTimeMilliseconds()}_{Id}");

    public static RunRow Of(StoredRun run, string station)
    {
        var (header, judgement) = (run.Record.Header, run.Record.Judged);
        return new RunRow(
            header.Id,
            header.Started,
            run.Record.Ending!.At,
            header.Serial,
            header.Board.Name,
            judgement.Verdict.Word(),
            judgement.Compliance?.Word(),
            judgement.Marginal,
            run.Simulated,
            judgement.WorstMargin?.Margin?.Db,
            header.Sequence,
            header.Operator,
            header.Notes,
            station,
            Path.GetFileName(run.Folder)
        )
        {
            Lot = header.Lot,
            Retest = header.Retest is not null,
        };
    }

    public static RunRow Read(DbDataReader row) =>
        new(
            row.GetString(0),
            DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(1)),
            DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(2)),
            row.GetString(3),
            row.GetString(4),
            row.GetString(5),
            row.IsDBNull(6) ? null : row.GetString(6),
            row.GetInt32(7) != 0,
            row.GetInt32(8) != 0,
            row.IsDBNull(9) ? null : row.GetDouble(9),
            row.GetString(10),
            row.GetString(11),
            row.GetString(12),
            row.GetString(13),
            row.GetString(14)
        )
        {
            Lot = row.GetString(15),
            Retest = row.GetInt32(16) != 0,
        };

    /// <summary>
    /// Stores the run once. Sending it again changes nothing, unless it has since been resumed and so ended later.
    /// </summary>
    public void Store(Database database, IEnumerable<ResultRow> results)
    {
        var changed = database.Execute(
            $"""
            INSERT INTO runs ({Columns}, serial_key)
            VALUES (@0, @1, @2, @3, @4, @5, @6, @7, @8, @9, @10, @11, @12, @13, @14, @15, @16, @17)
            ON CONFLICT (id) DO UPDATE
            SET ended = @2, verdict = @5, compliance = @6, marginal = @7, worst_margin = @9, shared_with = ''
            WHERE runs.ended < @2
            """,
            Id,
            Started.ToUnixTimeMilliseconds(),
            Ended.ToUnixTimeMilliseconds(),
            Serial,
            Board,
            Verdict,
            Compliance,
            Marginal ? 1 : 0,
            Simulated ? 1 : 0,
            WorstMarginDb,
            Sequence,
            Operator,
            Notes,
            Station,
            Folder,
            Lot,
            Retest ? 1 : 0,
            Serial.ToUpperInvariant()
        );
        if (changed == 0)
            return;
        database.Execute("DELETE FROM results WHERE run_id = @0", Id);
        foreach (var (position, result) in results.Index())
            database.Execute(
                "INSERT INTO results VALUES (@0, @1, @2, @3, @4, @5)",
                Id,
                position,
                result.Id,
                result.Title,
                result.Verdict,
                result.MarginDb
            );
    }
}

/// <param name="MarginDb">
/// Only for a carrier or harmonic that was seen: a noise floor says nothing of a board's spread.
/// </param>
internal sealed record ResultRow(string Id, string Title, string Verdict, double? MarginDb)
{
    public static IEnumerable<ResultRow> Of(StoredRun run) =>
        run
            .Results.Select(result => new ResultRow(
                result.Id,
                result.Title,
                result.Verdict.Word(),
                result is { Calculation.Seen: true, Topic: Topic.Fundamental or Topic.Harmonics }
                    ? result.Margin?.Db
                    : null
            ))
            .Where(row => row.MarginDb is not null || row.Verdict == "fail");

    public static ResultRow Read(DbDataReader row) =>
        new(row.GetString(0), row.GetString(1), row.GetString(2), row.IsDBNull(3) ? null : row.GetDouble(3));
}
