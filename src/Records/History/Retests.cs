namespace LoopBench.Records;

/// <summary>Tells a board's first test from a later one.</summary>
internal static class Retests
{
    private const int MostLookedAt = 50;

    /// <returns>
    /// The last finished run of this serial, in words; null if there is none, or history cannot be read.
    /// </returns>
    public static string? Of(History history, string serial, string board, bool simulated)
    {
        serial = UserText.Printable(serial).Trim();
        if (serial.Length == 0)
            return null;
        try
        {
            var runs = history.Read(queries => queries.Page(new HistoryFilter(serial, board), MostLookedAt)).Value;
            var last = runs.Find(run =>
                run.Simulated == simulated
                && run.Serial.Equals(serial, StringComparison.OrdinalIgnoreCase)
                && run.Verdict is not ("aborted" or "error")
            );
            return last is null
                ? null
                : Invariant($"Tested before: {last.Verdict.ToUpperInvariant()} in {last.Sequence}, on ")
                    + Invariant($"{last.Started.ToLocalTime():yyyy-MM-dd HH:mm}.");
        }
        catch (Exception e) when (Database.IsOutage(e) || e is InputException)
        {
            return null;
        }
    }
}
