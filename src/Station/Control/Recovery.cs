namespace LoopBench.Station;

/// <summary>What the station does first: it makes safe each run that was cut off, and offers it again.</summary>
internal static class Recovery
{
    public const string Name = "recovery";

    public static void Start(StationOptions options, BenchController controller)
    {
        var folders = Interrupted.FoldersIn(options.History.Folder).ToList();
        if (folders.Count > 0)
            controller.Start(Name, new JsonObject { ["runs"] = new JsonArray() }, _ =>
                RunAsync(options, controller, folders)
            );
    }

    /// <summary>A run that is resumed is no longer offered.</summary>
    public static void Forget(BenchController controller, string folder) =>
        controller.Change(state => state[Name]?["runs"]!.AsArray().RemoveAll(run => (string?)run!["folder"] == folder));

    private static async Task RunAsync(StationOptions options, BenchController controller, List<string> folders)
    {
        var closed = new List<Interrupted>();
        foreach (var folder in folders)
        {
            var shown = new JsonObject { ["folder"] = Path.GetFileName(folder) };
            try
            {
                closed.Add(await Interrupted.CloseAsync(folder, options.Time));
                shown["serial"] = closed[^1].Run.Record.Header.Serial;
                shown["board"] = closed[^1].Run.Record.Header.Board.Name;
                shown["still_powered"] = closed[^1].StillPowered;
            }
            catch (Exception e) when (e is InputException or IOException or UnauthorizedAccessException)
            {
                shown["problem"] = e.Message;
            }
            controller.Change(Name, state => state["runs"]!.AsArray().Add((JsonNode)shown));
        }

        // Every board is off before any time goes on reports.
        foreach (var (run, _) in closed)
        {
            options.History.TryAdd(run);
            options.WriteReports(run);
        }
    }
}
