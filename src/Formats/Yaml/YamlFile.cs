using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace LoopBench.Formats;

/// <summary>Parses a settings file within fixed limits of size, depth and alias expansion.</summary>
internal sealed class YamlFile(Source source, Parser parser)
{
    public const int Version = 1;
    public const int MostBytes = 1 << 20;
    public const int MostNodes = 50_000;
    public const int Deepest = 20;

    private readonly Dictionary<string, (Node Node, int Size)> _anchors = [];
    private int _nodes;

    public static MapNode Read(Source source)
    {
        var text = TextFile.Read(source, MostBytes);
        if (TextFile.IsInAnotherCodePage(source))
            throw source.Error(
                "It is neither Unicode nor Windows-1252, so its names would be garbled. Save it as UTF-8."
            );
        var parser = new Parser(new StringReader(text));
        try
        {
            parser.Consume<StreamStart>();
            var root = parser.TryConsume<DocumentStart>(out _) ? new YamlFile(source, parser).ReadNode(0) : null;
            if (root is not MapNode map)
                throw source.Error("It should hold 'key: value' lines, with a space after each colon.", 1);
            parser.Consume<DocumentEnd>();
            if (
                parser.TryConsume<DocumentStart>(out var second)
                && !(parser.Accept<Scalar>(out var rest) && rest.Value.Length == 0)
            )
                throw source.Error("It holds a second YAML document. Keep one in each file.", (int)second.Start.Line);
            if (map["version"] is { } version && version is not TextNode { Text: "1" or "1.0" })
                throw source.Error(
                    Invariant(
                        $"This LoopBench reads version {Version} of the file. Correct 'version', or update LoopBench."
                    ),
                    version.Line
                );
            return map.Without("version");
        }
        catch (Exception e)
            when (e
                    is YamlException
                        or InvalidOperationException
                        or ArgumentException
                        or FormatException
                        or OverflowException
            )
        {
            var line =
                e.Message.Contains(" tab ", StringComparison.Ordinal)
                && Array.FindIndex(text.Split('\n'), one => one.TrimStart(' ').StartsWith('\t')) is >= 0 and var tabbed
                    ? tabbed + 1
                    : (int)((e as YamlException)?.Start.Line ?? parser.Current?.End.Line ?? 1);
            throw source.Error(
                $"It is not valid YAML: {UserText.Brief(e.Message, 160)} Indent with spaces, close "
                    + "every bracket, and put text with ':', '#' or '\\' in single quotes.",
                line
            );
        }
    }

    private Node ReadNode(int depth)
    {
        var start = parser.Consume<ParsingEvent>();
        var (line, before) = ((int)start.Start.Line, _nodes);
        var alias = start is AnchorAlias named
            ? _anchors.TryGetValue(named.Value.Value, out var target)
                ? target
                : throw source.Error(
                    $"'*{UserText.Brief(named.Value.Value)}' names no anchor. If it is text, put it in quotes.",
                    line
                )
            : default;
        if ((_nodes += Math.Max(alias.Size, 1)) > MostNodes || depth > Deepest)
            throw source.Error(
                Invariant($"It holds over {MostNodes:N0} values, counting aliases in full, or nests ")
                    + Invariant($"deeper than {Deepest}. Simplify it."),
                line
            );
        Node node = start switch
        {
            Scalar scalar => new TextNode(source, line, WithDecimalComma(scalar).Trim('“', '”', '‘', '’')),
            SequenceStart => new ListNode(source, line, ReadUntil<SequenceEnd, Node>(() => ReadNode(depth + 1))),
            MappingStart => new MapNode(source, line, ReadUntil<MappingEnd, Entry>(() => ReadEntry(depth + 1))),
            _ => alias.Node ?? throw source.Error("A value is missing here.", line),
        };
        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
            _anchors[anchored.Anchor.Value] = (node, _nodes - before);
        return node;
    }

    private List<T> ReadUntil<TEnd, T>(Func<T> read)
        where TEnd : ParsingEvent
    {
        var items = new List<T>();
        while (!parser.TryConsume<TEnd>(out _))
            items.Add(read());
        return items;
    }

    private Entry ReadEntry(int depth)
    {
        var key = ReadNode(depth);
        return new Entry(key as TextNode ?? throw source.Error("A key must be plain text.", key.Line), ReadNode(depth));
    }

    private string WithDecimalComma(Scalar scalar) =>
        RestAfterDecimalComma(parser, scalar) is { } rest ? $"{scalar.Value},{rest.Value}" : scalar.Value;

    /// <summary>
    /// Inside brackets YAML splits "3,3 pF" at the comma. This takes the second half, if there is one.
    /// </summary>
    public static Scalar? RestAfterDecimalComma(Parser parser, Scalar scalar)
    {
        var whole = scalar.Value.TrimStart('-', '+');
        if (
            whole.Length == 0
            || !whole.All(char.IsAsciiDigit)
            || !parser.Accept<Scalar>(out var next)
            || next.Start.Index != scalar.End.Index + 1
            || next.Value is not [>= '0' and <= '9', ..]
            || next.Value.All(char.IsAsciiDigit)
        )
        {
            return null;
        }
        parser.MoveNext();
        if (parser.Accept<Scalar>(out var empty) && empty.Value.Length == 0)
            parser.MoveNext();
        return next;
    }
}
