namespace LoopBench.Records;

/// <summary>Tells a board's first test from a later one.</summary>
internal static class Retests
{
    private const int MostLookedAt = 50;

    /// <returns>
    /// The last finished run of this serial, in words; null if there is none, or history cannot be read.
    /// </returns>
    public static string? Of(History history, string serial, string board, bool simulated) =>
        Last(history, serial, board, simulated) is { } last ? $"Tested before: {InWords(last)}." : null;

    /// <summary>Old steps must not stand in for what a later run has found.</summary>
    public static void RequireLatest(History history, StoredRun run)
    {
        var header = run.Record.Header;
        if (
            Last(history, header.Serial, header.Board.Name, run.Simulated) is { } last
            && last.Id != header.Id
            && last.Started > header.Started
        )
            throw new InputException(
                $"That board has been tested since: {InWords(last)}. Use that run, or start anew."
            );
    }

    private static string InWords(RunRow run) =>
        Invariant(
            $"{run.Verdict.ToUpperInvariant()} in {run.Sequence}, on {run.Started.ToLocalTime():yyyy-MM-dd HH:mm}"
        );

    /// <summary>Of the runs that count in the yield.</summary>
    private static RunRow? Last(History history, string serial, string board, bool simulated)
    {
        serial = UserText.Printable(serial).Trim();
        if (serial.Length == 0)
            return null;
        try
        {
            var runs = history.Read(queries => queries.Page(new HistoryFilter(serial, board), MostLookedAt)).Value;
            return runs.Find(run =>
                run.Simulated == simulated
                && run.Serial.Equals(serial, StringComparison.OrdinalIgnoreCase)
                && run is { Compliance: not null, Verdict: not ("aborted" or "error") }
                && run is not { Verdict: "pass", WorstMarginDb: null }
            );
        }
        catch (Exception e) when (Database.IsOutage(e) || e is InputException)
        {
            return null;
        }
    }
}
