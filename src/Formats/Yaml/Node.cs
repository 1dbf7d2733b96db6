namespace LoopBench.Formats;

/// <summary>A piece of a YAML file that knows where it was written.</summary>
internal abstract record Node(Source Source, int Line);

internal sealed record TextNode(Source Source, int Line, string Text) : Node(Source, Line);

internal sealed record ListNode(Source Source, int Line, IReadOnlyList<Node> Items) : Node(Source, Line);

internal sealed record MapNode(Source Source, int Line, IReadOnlyList<Entry> Entries) : Node(Source, Line)
{
    public Node? this[string name] => Entries.FirstOrDefault(entry => entry.Name == name)?.Value;

    public MapNode Without(string name) => this with { Entries = [.. Entries.Where(entry => entry.Name != name)] };
}

internal sealed record Entry(TextNode Key, Node Value)
{
    /// <summary>The key in lower case with underscores, however it was typed.</summary>
    public string Name { get; } = NameOf(Key.Text);

    public static string NameOf(string key) => key.Trim().ToLowerInvariant().Replace('-', '_').Replace(' ', '_');
}
