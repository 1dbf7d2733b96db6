using System.Text.Json.Nodes;

namespace LoopBench.Formats;

/// <summary>Reads board files.</summary>
public static class BoardFile
{
    /// <summary>The example that is used where no board is named.</summary>
    internal const string Usual = "keyfob-315-0402";

    private const string None = "none";

    /// <summary>Loads a board from a YAML file, or a built-in one by name.</summary>
    /// <exception cref="InputException">It lists every problem in the file.</exception>
    public static Board Load(string nameOrPath)
    {
        var source = Source.Find("boards", nameOrPath);
        return WithSolvedLoop(Bind(YamlFile.Read(source)), source);
    }

    /// <summary>Loads a board whose match is still to be designed, and so may be absent or name no parts.</summary>
    internal static (Board Board, Topology? Topology) LoadUnmatched(string nameOrPath)
    {
        var source = Source.Find("boards", nameOrPath);
        var (board, topology) = LoadUnsolved(source);
        return (WithSolvedLoop(board, source), topology);
    }

    /// <summary>The same, for a board whose layout may be still to solve.</summary>
    internal static (Board Board, Topology? Topology) LoadUnsolved(Source source)
    {
        var file = YamlFile.Read(source);
        var match = file["match"] ?? new MapNode(file.Source, file.Line, []);
        if (
            match is not MapNode keys
            || keys.Entries.Any(entry => entry.Name is not ("topology" or "package" or "tolerance"))
        )
        {
            var board = Bind(file);
            return (board, board.Match.Topology);
        }
        var bare = With(keys.Without("topology"), "topology", None);
        var named = keys["topology"] is { } topology ? new Binder().Bind<Topology>(topology) : (Topology?)null;
        return (Bind(With(file.Without("match"), "match", bare)), named);
    }

    internal static JsonObject Schema()
    {
        var schema = LayoutReaders.Describe(new JsonSchema());
        schema.Special[typeof(Transmitter)] = () =>
            JsonSchema.AnyOf(JsonSchema.Simple("string"), schema.Reference(typeof(Transmitter)));
        schema.Special[typeof(Part)] = () => schema.Reference(typeof(Capacitor));

        // Unless they are quoted, YAML reads the codes as numbers.
        schema.Special[typeof(PartPackage)] = () =>
            JsonSchema.AnyOf(
                JsonSchema.OneOf(Enum.GetValues<PartPackage>().Select(PartPackages.Code)),
                JsonSchema.Simple("integer")
            );
        var document = schema.Document(typeof(Board), "LoopBench board");
        MakeOptional(document, "loop");
        MakeOptional(document["$defs"]!["match"]!, "topology");
        return document;
    }

    private static Board WithSolvedLoop(Board board, Source source)
    {
        var loop = board.Loop;
        loop = loop.Model switch
        {
            LoopModel.Layout => loop with { Solved = SolvedFile.Find(source, board) },
            LoopModel.Table => LoopTableFiles.Read(source, board),
            _ => loop,
        };
        return board with { Loop = loop };
    }

    /// <summary>A loop that names no model takes the best that its keys allow.</summary>
    private static Node WithModel(Node loop) =>
        loop switch
        {
            MapNode keys when keys["model"] is not null => keys,
            MapNode keys when keys["layout"] is not null => With(keys, "model", LoopModel.Layout.Word()),
            MapNode keys when keys["impedance"] is not null => With(keys, "model", LoopModel.Table.Word()),
            _ => loop,
        };

    private static void MakeOptional(JsonNode schema, string key) =>
        schema["required"]!.AsArray().RemoveAll(name => (string?)name == key);

    private static MapNode With(MapNode map, string key, string word) =>
        With(map, key, new TextNode(map.Source, map.Line, word));

    private static MapNode With(MapNode map, string key, Node value) =>
        map with
        {
            Entries = [.. map.Entries, new Entry(new TextNode(map.Source, map.Line, key), value)],
        };

    private static object? ReadLoop(Binder binder, Node node)
    {
        var loop = binder.ReadKeys(typeof(Loop), WithModel(node));
        return Loop.Absent.Equals(loop) ? throw new InputException(Loop.Absent.Problem()!) : loop;
    }

    private static Board Bind(MapNode file)
    {
        var binder = new Binder();
        binder.Readers[typeof(Transmitter)] = (node, _) =>
            binder.ReadKeys(
                typeof(Transmitter),
                node is TextNode name ? YamlFile.Read(Source.Find("transmitters", name.Text, node.Source)) : node
            );
        binder.Readers[typeof(Loop)] = (node, _) =>
            node is TextNode { Text: None } ? Loop.Absent : ReadLoop(binder, node);
        binder.Readers[typeof(Match)] = (node, _) =>
        {
            var namesNone = node is MapNode map && map["ladder"] is not null && map["topology"] is null;
            return binder.ReadKeys(typeof(Match), namesNone ? With((MapNode)node, "topology", "ladder") : node);
        };
        PartReaders.AddTo(binder);
        LayoutReaders.AddTo(binder);
        return binder.Bind<Board>(file["load"] is not null && file["loop"] is null ? With(file, "loop", None) : file);
    }
}
