namespace LoopBench.Station;

/// <summary>The files that the page may choose from. It names them, and never gives a path.</summary>
internal sealed class Choices
{
    private static readonly (string Kind, string Folder, string Usual, string[] Keys)[] Kinds =
    [
        ("board", "boards", BoardFile.Usual, ["carrier", "match"]),
        ("sequence", "sequences", Sequence.Usual, ["steps", "positions", "on_fail"]),
        ("bench", "benches", Bench.Usual, ["vna", "analyzer", "site", "simulation"]),
        ("limits", "limits", LimitFile.Usual, ["title", "edition", "spurious"]),
    ];

    private readonly string _folder;
    private readonly Dictionary<string, string?> _first;

    public Choices(string folder, string? board, string? bench)
    {
        _folder = Directory.Exists(folder)
            ? folder
            : throw new InputException($"--files: '{UserText.Brief(folder, 200)}' is not a folder.");
        _first = new() { ["board"] = board, ["bench"] = bench };

        // A mistake in a file named on the command line is best heard there.
        _ = (board is null ? null : BoardFile.Load(board), bench is null ? null : Bench.Load(bench));
    }

    /// <summary>The lab's folder.</summary>
    public string Folder => _folder;

    public JsonObject Json() =>
        new(
            Kinds.Select(kind =>
                KeyValuePair.Create<string, JsonNode?>(
                    kind.Kind,
                    RunJson.Strings(Of(kind.Kind).Select(choice => choice.Name))
                )
            )
        );

    /// <summary>The path or built-in name behind a choice; with none, the first.</summary>
    public string Find(string kind, string? name) =>
        Of(kind).FirstOrDefault(choice => string.IsNullOrEmpty(name) || choice.Name == name).Reference
        ?? throw new InputException(
            $"'{UserText.Brief(name!)}' is no {kind} that this station offers. Reload the page."
        );

    private IEnumerable<(string Name, string Reference)> Of(string kind)
    {
        var (_, builtIn, usual, keys) = Kinds.First(one => one.Kind == kind);
        var own = Directory
            .EnumerateFiles(_folder, "*.y*ml")
            .Order(StringComparer.Ordinal)
            .Where(path => HasKey(path, keys));
        return new[] { _first.GetValueOrDefault(kind) ?? usual }
            .Concat(own)
            .Concat(Source.BuiltInNames(builtIn))
            .Select(reference => (Name: Path.GetFileName(reference), Reference: reference))
            .DistinctBy(choice => choice.Name);
    }

    /// <summary>Told from the text, so that a file with a mistake in it is still offered and its error shown.</summary>
    private static bool HasKey(string path, string[] keys)
    {
        try
        {
            return TextFile
                .Start(new Source(path))
                .Split('\n')
                .Any(line => keys.Any(key => line.StartsWith(key + ":", StringComparison.OrdinalIgnoreCase)));
        }
        catch (InputException)
        {
            return false;
        }
    }
}
