using System.Text.Json.Nodes;

namespace LoopBench.Formats;

/// <summary>Reads board files.</summary>
public static class BoardFile
{
    /// <summary>Loads a board from a YAML file, or a built-in one by name.</summary>
    /// <exception cref="InputException">It lists every problem in the file.</exception>
    public static Board Load(string nameOrPath) => Load(Source.Find("boards", nameOrPath));

    internal static Board Load(Source source)
    {
        var binder = new Binder();
        binder.Readers[typeof(Transmitter)] = (node, _) =>
            binder.ReadKeys(typeof(Transmitter), node is TextNode name ? YamlFile.Read(Source.Find("transmitters", name.Text, node.Source)) : node);
        return binder.Bind<Board>(YamlFile.Read(source));
    }

    internal static JsonObject Schema()
    {
        var schema = new JsonSchema();
        schema.Special[typeof(Transmitter)] = () => JsonSchema.AnyOf(JsonSchema.Simple("string"), schema.Reference(typeof(Transmitter)));
        return schema.Document(typeof(Board), "LoopBench board");
    }
}
