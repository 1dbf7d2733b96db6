using System.Text.RegularExpressions;

namespace LoopBench.Formats;

/// <summary>
/// Changes single values of a YAML text in place, so that its comments, its layout and its other keys survive. A path
/// is keys and list indices joined by dots, as in "site.antennas.0.name".
/// </summary>
internal sealed partial class YamlEditor(string text)
{
    private const int Indent = 2;

    private readonly string _newLine = text.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n";

    public string Text { get; private set; } = text;

    /// <summary>Text in a form that every YAML reader takes for that text, in brackets or out of them.</summary>
    public static string Quote(string text)
    {
        var line = LineBreak().Replace(UserText.Printable(text), " ");
        var isPlain = PlainText().IsMatch(line) && !OtherType().IsMatch(line);
        return isPlain ? line : $"'{line.Replace("'", "''", StringComparison.Ordinal)}'";
    }

    /// <summary>Null if there is no such value.</summary>
    public YamlShape? ShapeOf(string path) => Find(path) is { Missing: [] } place ? place.Child!.Value.Shape : null;

    /// <summary>Makes a lone value into a map that holds it under this key.</summary>
    public void Expand(string path, string key)
    {
        if (Find(path) is { Missing: [], Child.Value: { Shape: YamlShape.Text } value })
            Set(path, $"{{ {key}: {Quote(Text[value.Start..value.End].Trim('\'', '"'))} }}");
    }

    /// <summary>
    /// Replaces a value, or adds it with whatever leads to it. An index may be one past a list's end.
    /// </summary>
    /// <param name="yaml">One line of YAML, as from <see cref="Quote"/>.</param>
    public void Set(string path, string yaml)
    {
        var (parent, child, missing) = Find(path);
        if (child is null)
            Add(parent, missing, yaml, path);
        else
            Replace(child, InBrackets(missing, yaml));
    }

    /// <summary>Removes a key or an item, if it is there. Its comments stay.</summary>
    public void Remove(string path)
    {
        if (Find(path) is not { Missing: [], Child: { } child, Parent: var parent })
            return;
        var dot = path.LastIndexOf('.');
        if (parent.Children.Count == 1 && dot > 0)
            Set(path[..dot], parent.Shape == YamlShape.Map ? "{}" : "[]");
        else if (parent.Children.Count == 1 && parent.IsBlock)
            ReplaceLastKey(path);
        else if (parent.IsBlock)
            RemoveLines(child);
        else
            RemoveFromBrackets(parent, child);
    }

    /// <summary>A file with no key at all is no longer a map, so it gets its version.</summary>
    private void ReplaceLastKey(string key)
    {
        if (key == "version")
            return;
        Set("version", Invariant($"{YamlFile.Version}"));
        Remove(key);
    }

    private static bool IsIndex(string step) => step.All(char.IsAsciiDigit);

    private static string InBrackets(string[] steps, string yaml) =>
        steps switch
        {
            [] => yaml,
            [var step, .. var rest] when IsIndex(step) => $"[{InBrackets(rest, yaml)}]",
            [var step, .. var rest] => $"{{ {step}: {InBrackets(rest, yaml)} }}",
        };

    private static bool HoldsAnchor(YamlSpan span) =>
        span.IsShared || span.Children.Any(child => HoldsAnchor(child.Value));

    private static InputException Shared(string path) =>
        new($"'{path}' is tied to another place by a YAML anchor. Change it in a text editor.");

    /// <summary>The last child that the path reaches, if that is its end or a lone value; and the steps left.</summary>
    private (YamlSpan Parent, YamlChild? Child, string[] Missing) Find(string path)
    {
        var parent = YamlSpanReader.Read(Text);
        var steps = path.Split('.');
        while (parent[steps[0]] is { } child)
        {
            steps = steps[1..];
            if (steps.Length == 0 ? HoldsAnchor(child.Value) : child.Value.IsShared)
                throw Shared(path);
            if (steps.Length == 0 || child.Value.Shape == YamlShape.Text)
                return (parent, child, steps);
            parent = child.Value;
        }
        return (parent, null, steps);
    }

    private void Replace(YamlChild child, string yaml)
    {
        var value = child.Value;
        if (!value.IsBlock)
        {
            var space = value.Start == value.End ? " " : "";
            Splice(value.Start, value.End, space + yaml + CommentLines(value.Start, value.End));
            return;
        }
        var end = EndOfLine(value.End);
        var comments = Comments(child.LeadEnd, end);
        var kept = string.Join(Break(ColumnOf(child.Start)), comments);
        Splice(child.LeadEnd, end, comments.Count > 0 ? $" {yaml} {kept}" : $" {yaml}");
    }

    private void Add(YamlSpan parent, string[] steps, string yaml, string path)
    {
        var isList = parent.Shape == YamlShape.List;
        if (isList ? steps[0] != Invariant($"{parent.Children.Count}") : IsIndex(steps[0]))
            throw new InputException($"The file has no place for '{path}'. Change it in a text editor.");
        if (parent.IsBlock)
        {
            var end = EndOfLine(parent.End);
            Splice(end, end, InLines(steps, yaml, ColumnOf(parent.Children[0].Start)));
            return;
        }
        var item = (isList ? "" : $"{steps[0]}: ") + InBrackets(steps[1..], yaml);
        var after = parent.Children.Count > 0 ? parent.Children[^1].Value.End : parent.End - 1;
        Splice(after, after, parent.Children.Count > 0 ? $", {item}" : item);
    }

    /// <summary>Keys get a line each, and a list's item gets one line, as in the starter files.</summary>
    private string InLines(string[] steps, string yaml, int column) =>
        Break(column)
        + steps switch
        {
            [var step, .. var rest] when IsIndex(step) => $"- {InBrackets(rest, yaml)}",
            [var key] => $"{key}: {yaml}",
            _ => $"{steps[0]}:{InLines(steps[1..], yaml, column + Indent)}",
        };

    private void RemoveLines(YamlChild child)
    {
        var end = EndOfLine(child.Value.End);
        var column = ColumnOf(child.Start);
        var kept = string.Join(Break(column), Comments(child.Start, end));
        var lineStart = child.Start - column;
        var leavesBlankLine = kept.Length == 0 && string.IsNullOrWhiteSpace(Text[lineStart..child.Start]);
        if (leavesBlankLine)
            Splice(lineStart, Math.Min(end + _newLine.Length, Text.Length), "");
        else
            Splice(child.Start, end, kept);
    }

    /// <summary>One of the commas beside it goes with it.</summary>
    private void RemoveFromBrackets(YamlSpan parent, YamlChild child)
    {
        var before = parent.Children.TakeWhile(other => other != child).LastOrDefault();
        var after = parent.Children.SkipWhile(other => other != child).ElementAtOrDefault(1);
        var start = before?.Value.End ?? child.Start;
        var end = before is null && after is not null ? after.Start : child.Value.End;
        var comments = CommentLines(start, end);
        Splice(start, end, comments.Length > 0 ? comments + Break(ColumnOf(parent.Start) + 1) : "");
    }

    private string CommentLines(int start, int end) =>
        Comments(start, end) is [_, ..] comments ? " " + string.Join(Break(ColumnOf(start)), comments) : "";

    private List<string> Comments(int start, int end) =>
        [.. YamlSpanReader.CommentStarts(Text).Where(at => at >= start && at < end).Select(RestOfLine)];

    private string RestOfLine(int at) => Text[at..EndOfLine(at)];

    private int EndOfLine(int at) => Text.IndexOfAny(['\r', '\n'], at) is >= 0 and var end ? end : Text.Length;

    private int ColumnOf(int at) => at - Text.AsSpan(0, at).LastIndexOf('\n') - 1;

    private string Break(int column) => _newLine + new string(' ', column);

    private void Splice(int start, int end, string fresh) => Text = Text[..start] + fresh + Text[end..];

    /// <summary>YAML 1.1 ends a line at these too.</summary>
    [GeneratedRegex(@"[\u2028\u2029\uFEFF]")]
    private static partial Regex LineBreak();

    [GeneratedRegex("^-?[A-Za-z0-9]([A-Za-z0-9 _./%@+-]*[A-Za-z0-9%])?$")]
    private static partial Regex PlainText();

    /// <summary>What some reader would take for a flag, nothing, a number or a date.</summary>
    [GeneratedRegex("^(true|false|yes|no|on|off|y|n|null|-?[0-9][0-9a-fox_.+-]*)$", RegexOptions.IgnoreCase)]
    private static partial Regex OtherType();
}
