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

    public Choices(string folder, string? board, string? bench, string? sequence = null, string? limits = null)
    {
        _folder = Directory.Exists(folder)
            ? folder
            : throw new InputException($"--files: '{UserText.Brief(folder, 200)}' is not a folder.");
        _first = new()
        {
            ["board"] = board,
            ["bench"] = bench,
            ["sequence"] = sequence,
            ["limits"] = limits,
        };

        // A mistake in a file named on the command line is best heard there.
        _ = (board is null ? null : BoardFile.Load(board), bench is null ? null : Bench.Load(bench));
        _ = (sequence is null ? null : Sequence.Load(sequence), limits is null ? null : LimitFile.Load(limits));
    }

    /// <summary>Only those from the command line, or else the usual ones, can be chosen.</summary>
    public bool IsLocked { get; init; }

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

    /// <summary>
    /// The path or built-in name behind a choice. With none it is the command line's or the usual one, so that nothing
    /// drives a real bench unasked.
    /// </summary>
    public string Find(string kind, string? name) =>
        string.IsNullOrEmpty(name)
            ? Unnamed(kind)
            : Of(kind).FirstOrDefault(choice => choice.Name == name).Reference
                ?? throw new InputException(
                    $"'{UserText.Brief(name)}' is no {kind} that this station offers. Reload the page."
                );

    /// <summary>The folder's files of a kind, less the copies that were kept of earlier ones.</summary>
    public IEnumerable<string> Own(string kind) =>
        Directory
            .EnumerateFiles(_folder, "*.y*ml")
            .Order(StringComparer.Ordinal)
            .Where(path => !Path.GetFileName(path).Contains(".earlier", StringComparison.Ordinal))
            .Where(path => HasKey(path, Kinds.First(one => one.Kind == kind).Keys));

    private string Unnamed(string kind) => _first[kind] ?? Kinds.First(one => one.Kind == kind).Usual;

    private IEnumerable<(string Name, string Reference)> Of(string kind)
    {
        var (_, builtIn, usual, _) = Kinds.First(one => one.Kind == kind);
        string?[] references = IsLocked
            ? [Unnamed(kind)]
            : [_first[kind], .. Own(kind), usual, .. Source.BuiltInNames(builtIn)];
        return references
            .OfType<string>()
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
