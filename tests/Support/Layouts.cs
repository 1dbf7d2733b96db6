namespace LoopBench.Tests;

/// <summary>Board files with a layout.</summary>
internal static class Layouts
{
    public const string Example = "keyfob-315-layout";
    public const string Feed = "feed: { from: [-0.45, 0], to: [0.45, 0], width: 0.9 }";
    public const string Track = "{ track: [[0.9, 0], [16, 0], [16, 25], [-16, 25], [-16, 0], [-0.9, 0]], width: 0.9 }";

    public static string Reference(string name) => Places.InRepository($"tests/Reference/layouts/{name}.yaml");

    public static string Text(string copper = Track, string feed = Feed, string more = "unit: mm") =>
        $"""
            name: laid-out
            carrier: 315 MHz
            transmitter: MAX7044
            loop:
              layout:
                {feed}
                copper: [{copper}]
                {more}
            """;

    public static Layout Read(string text)
    {
        using var scratch = new Scratch();
        return BoardFile.LoadUnsolved(scratch.Source("board.yaml", text)).Board.Loop.Layout;
    }

    /// <summary>A copy of the solved example, whose board file may be changed.</summary>
    public static string CopyExample(Scratch scratch, Func<string, string> change = null)
    {
        var stem = Places.InRepository($"examples/boards/{Example}");
        File.Copy($"{stem}.solved.json", scratch["fob.solved.json"]);
        var text = File.ReadAllText($"{stem}.yaml");
        return scratch.Write("fob.yaml", change?.Invoke(text) ?? text);
    }
}
