namespace LoopBench.Records;

/// <summary>Tells a board's first test from a later one.</summary>
internal static class Retests
{
    /// <returns>
    /// The last finished run of this serial, in words; null if there is none, or history cannot be read.
    /// </returns>
    public static string? Of(History history, string serial, string board, bool simulated) =>
        Last(history, serial, board, simulated) is { } last ? $"Tested before: {InWords(last)}." : null;

    /// <summary>Old steps must not stand in for what a later run has found.</summary>
    public static void RequireLatest(History history, RunRecord run)
    {
        var header = run.Header;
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

    private static RunRow? Last(History history, string serial, string board, bool simulated)
    {
        if (string.IsNullOrWhiteSpace(UserText.Printable(serial)))
            return null;
        try
        {
            return history.Read(queries => queries.LastTest(serial, board, simulated)).Value;
        }
        catch (Exception e) when (Database.IsOutage(e) || e is InputException)
        {
            return null;
        }
    }
}
