namespace LoopBench.Cli;

/// <summary>What the commands that work on a design print and draw alike.</summary>
internal static class DesignOutput
{
    public static string Key(Match match, Slot slot) =>
        slot.Word()
        + match[slot] switch
        {
            Capacitor => "_f",
            Inductor => "_h",
            _ => "_ohm",
        };

    public static string Milliamperes(Current? current) =>
        current is { } known ? Invariant($"{1e3 * known.Amperes:0.0} mA") : "";

    public static JsonObject Json(Match match) =>
        new(
            match
                .Slots.Select(slot => KeyValuePair.Create<string, JsonNode?>(Key(match, slot), match[slot]!.Nominal))
                .Prepend(new("topology", match.Topology.Word()))
        );

    public static void Show(IEnumerable<Cause> causes, Terminal terminal)
    {
        foreach (var cause in causes)
            terminal.Say($"Diagnosis ({RunView.Likelihood(cause)}): {cause.Finding} {cause.Check}".TrimEnd());
    }

    /// <summary>Writes a new board file, with its layout's result beside it if it has one.</summary>
    public static string WriteBoard(string wanted, Board board, string text)
    {
        var path = SafeFile.CreateNew(wanted, text);
        if (board.Loop.Model == LoopModel.Layout)
            SafeFile.CreateNew(SolvedFile.PathFor(path), SolvedFile.Write(board.Loop.Result));
        return path;
    }

    /// <summary>Draws the charts into a folder, or nothing if there is none.</summary>
    public static JsonArray Draw(
        string? folder,
        Terminal terminal,
        Func<IEnumerable<(string Name, Chart Chart)>> charts
    )
    {
        var paths = new JsonArray();
        foreach (var (name, chart) in folder is null ? [] : charts())
        {
            var path = SafeFile.CreateNew(Path.GetFullPath(Path.Combine(folder!, $"{name}.png")), stream =>
                stream.Write(Picture(name, chart).Png)
            );
            terminal.Say($"Plot: {path}");
            paths.Add((JsonNode)path);
        }
        return paths;
    }

    private static Picture Picture(string name, Chart chart) =>
        name switch
        {
            "smith" or "pattern" => chart.Draw(620, 620),
            "schematic" => Schematic.Draw(chart),
            _ => chart.Draw(),
        };

    /// <summary>Reports a long search's progress about once a second. A short one prints nothing.</summary>
    public static Action<double> Progress(Terminal terminal)
    {
        var last = TimeProvider.System.GetTimestamp();
        return share =>
        {
            if (TimeProvider.System.GetElapsedTime(last).TotalSeconds < 1)
                return;
            last = TimeProvider.System.GetTimestamp();
            terminal.Tell(Invariant($"{share:0 %} done"));
        };
    }
}
