using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace LoopBench.Formats;

internal enum YamlShape
{
    Text,
    Map,
    List,
}

/// <summary>A key or a list's item, with its value.</summary>
/// <param name="Name">The key as <see cref="Entry.Name"/> gives it, or the item's index.</param>
/// <param name="Start">Of the key, or of the item's dash.</param>
/// <param name="LeadEnd">Just after the colon or the dash.</param>
internal sealed record YamlChild(string Name, int Start, int LeadEnd, YamlSpan Value);

/// <summary>The characters that a value takes up in a YAML text.</summary>
internal sealed record YamlSpan(YamlShape Shape, int Start, int End)
{
    public IReadOnlyList<YamlChild> Children { get; init; } = [];

    /// <summary>A map or a list that is laid out by indentation, and not in brackets.</summary>
    public bool IsBlock { get; init; }

    /// <summary>It is an anchor or an alias, so a change to it could change another place too.</summary>
    public bool IsShared { get; init; }

    public YamlChild? this[string name] => Children.FirstOrDefault(child => child.Name == name);
}

/// <summary>Finds the spans and the comments of a text that <see cref="YamlFile"/> accepts.</summary>
internal sealed class YamlSpanReader
{
    private readonly string _text;
    private readonly Parser _parser;

    private YamlSpanReader(string text)
    {
        _text = text;
        _parser = new Parser(new StringReader(text));
    }

    public static YamlSpan Read(string text)
    {
        var reader = new YamlSpanReader(text);
        reader._parser.Consume<StreamStart>();
        reader._parser.Consume<DocumentStart>();
        return reader.ReadValue();
    }

    /// <summary>Where each comment starts. It runs to the end of its line.</summary>
    public static IEnumerable<int> CommentStarts(string text)
    {
        var scanner = new Scanner(new StringReader(text), skipComments: false);
        while (scanner.MoveNext())
        {
            if (scanner.Current is YamlDotNet.Core.Tokens.Comment comment)
                yield return (int)comment.Start.Index;
        }
    }

    private YamlSpan ReadValue()
    {
        var first = _parser.Consume<ParsingEvent>();
        var span = first switch
        {
            MappingStart map => ReadCollection(first, YamlShape.Map, map.Style == MappingStyle.Block),
            SequenceStart list => ReadCollection(first, YamlShape.List, list.Style == SequenceStyle.Block),
            _ => ReadText(first),
        };
        return span with { IsShared = first is AnchorAlias or NodeEvent { Anchor.IsEmpty: false } };
    }

    private YamlSpan ReadText(ParsingEvent first)
    {
        var start = (int)first.Start.Index;
        var end = (int)first.End.Index;
        if (first is Scalar scalar && YamlFile.RestAfterDecimalComma(_parser, scalar) is { } rest)
            end = (int)rest.End.Index;

        // Text under '|' or '>' takes its last line break with it.
        while (end > start && char.IsWhiteSpace(_text[end - 1]))
            end--;
        return new YamlSpan(YamlShape.Text, start, end);
    }

    private YamlSpan ReadCollection(ParsingEvent first, YamlShape shape, bool isBlock)
    {
        var start = (int)first.Start.Index;
        var children = new List<YamlChild>();
        while (!_parser.Accept<MappingEnd>(out _) && !_parser.Accept<SequenceEnd>(out _))
        {
            var from = children.Count > 0 ? children[^1].Value.End : start;
            children.Add(shape == YamlShape.Map ? ReadEntry() : ReadItem(children.Count, from, isBlock));
        }
        var last = _parser.Consume<ParsingEvent>();
        var end = isBlock ? children[^1].Value.End : (int)last.Start.Index + 1;
        return new YamlSpan(shape, start, end) { Children = children, IsBlock = isBlock };
    }

    private YamlChild ReadEntry()
    {
        var key = _parser.Consume<ParsingEvent>();
        var name = Entry.NameOf((key as Scalar)?.Value ?? "");
        return Child(name, (int)key.Start.Index, Next(':', (int)key.End.Index) + 1);
    }

    private YamlChild ReadItem(int index, int from, bool isBlock)
    {
        var name = Invariant($"{index}");
        if (isBlock)
        {
            var dash = Next('-', from);
            return Child(name, dash, dash + 1);
        }
        var value = ReadValue();
        return new YamlChild(name, value.Start, value.Start, value);
    }

    /// <summary>The parser gives a missing value no place of its own.</summary>
    private YamlChild Child(string name, int start, int leadEnd)
    {
        var value = ReadValue();
        var placed = value.End > value.Start ? value : value with { Start = leadEnd, End = leadEnd };
        return new YamlChild(name, start, leadEnd, placed);
    }

    /// <summary>The next such character that is in no comment.</summary>
    private int Next(char wanted, int from)
    {
        var inComment = false;
        for (var at = from; at < _text.Length; at++)
        {
            inComment = _text[at] == '#' || (inComment && _text[at] != '\n');
            if (!inComment && _text[at] == wanted)
                return at;
        }
        throw new InputException("A key has no colon. Write each as 'key: value'.");
    }
}
