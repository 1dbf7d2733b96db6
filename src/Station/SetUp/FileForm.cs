using YamlDotNet.Core;

namespace LoopBench.Station;

/// <param name="Value">Null or empty to remove the key.</param>
internal sealed record Edit(string? Key = null, string? Value = null);

/// <summary>A file as the page has it: what was opened, and the changes since, in order.</summary>
/// <param name="Version">Null for a new file.</param>
internal sealed record Draft(string? Name = null, string? Version = null, Edit[]? Edits = null);

/// <summary>What the page shows beside a file that loads.</summary>
internal sealed record Preview(List<string> Notes, Dictionary<string, Func<Picture>> Pictures)
{
    /// <summary>Why it may not be saved as it is; null if it may.</summary>
    public string? Objection { get; init; }
}

/// <summary>One kind of settings file, as a form edits it.</summary>
internal abstract class FileForm(LabFolder lab)
{
    private const int MostEdits = 300;
    private const int LongestValue = 300;

    /// <summary>As <see cref="Choices"/> names it.</summary>
    public abstract string Kind { get; }

    protected abstract string Template { get; }

    protected abstract IReadOnlyList<FormField> Fields { get; }

    /// <exception cref="InputException">The file does not load.</exception>
    public abstract Preview Describe(Source file, string name);

    /// <summary>The file's text with the draft's changes made.</summary>
    public string TextOf(Draft draft)
    {
        var edits = draft.Edits ?? [];
        if (edits.Length > MostEdits)
            throw new InputException("That is too many changes at once. Open the file again, and save as you go.");
        var path = lab.SettingsPath(draft.Name);
        var text = draft.Version is null ? Template : TextFile.Read(new Source(path), YamlFile.MostBytes);
        if (draft.Version is not null)
            lab.RequireUnchanged(draft.Name!, draft.Version);
        var inherited = draft.Version is null ? [] : InheritedKeys(new Source(path));
        var editor = new YamlEditor(text);
        try
        {
            foreach (var edit in edits)
                Apply(editor, edit?.Key ?? "", UserText.Printable(edit?.Value ?? "").Trim(), inherited);
        }
        catch (YamlException)
        {
            throw new InputException($"{draft.Name} is laid out in a way that this page cannot change. Use an editor.");
        }
        return editor.Text;
    }

    /// <summary>The text of each field that the file gives, by its path.</summary>
    public Dictionary<string, string> Values(Source file)
    {
        var values = new Dictionary<string, string>();
        foreach (var entry in Read(file).Entries)
            Collect(entry.Name, entry.Value, values);
        return values;
    }

    protected virtual MapNode Read(Source file) => YamlFile.Read(file);

    private List<string> InheritedKeys(Source file)
    {
        var own = YamlFile.Read(file);
        return [.. Read(file).Entries.Select(entry => entry.Name).Where(key => own[key] is null)];
    }

    private FormField? FieldOf(string key) => Fields.FirstOrDefault(field => field.Has(key));

    private void Collect(string key, Node node, Dictionary<string, string> values)
    {
        var field = FieldOf(key);
        var value = field?.Inner is { } inner && node is MapNode keys ? keys[inner] : node;
        if (field is not null && value is TextNode text)
            values[key] = text.Text;
        else if (field?.Kind == FieldKind.Item)
            values[key] = "";
        foreach (var entry in (node as MapNode)?.Entries ?? [])
            Collect($"{key}.{entry.Name}", entry.Value, values);
        foreach (var (i, item) in ((node as ListNode)?.Items ?? []).Index())
            Collect(Invariant($"{key}.{i}"), item, values);
    }

    private void Apply(YamlEditor editor, string key, string value, List<string> inherited)
    {
        var field = Allowed(key, value, inherited);
        var isNone = value.Length == 0 || value.Equals("none", StringComparison.OrdinalIgnoreCase);
        if (field.Kind == FieldKind.Address && isNone)
            editor.Set(key, "none");
        else if (value.Length == 0 || field.Kind == FieldKind.Item)
            editor.Remove(key);
        else
            Set(editor, field, key, value);
    }

    private void Set(YamlEditor editor, FormField field, string key, string value)
    {
        // "supply: COM3" must become "supply: { resource: COM3 }" before it can take a channel.
        var parent = key[..Math.Max(key.LastIndexOf('.'), 0)];
        if (FieldOf(parent)?.Inner is { } shorthand)
            editor.Expand(parent, shorthand);
        var hasKeys = field.Inner is not null && editor.ShapeOf(key) == YamlShape.Map;
        var isLiteral = field.Kind == FieldKind.Literal && value.All(char.IsAsciiLetterOrDigit);
        editor.Set(hasKeys ? $"{key}.{field.Inner}" : key, isLiteral ? value : YamlEditor.Quote(value));
    }

    private FormField Allowed(string key, string value, List<string> inherited)
    {
        var field = FieldOf(key) ?? throw new InputException($"This page cannot change '{UserText.Brief(key)}'.");
        if (value.Length > LongestValue)
            throw new InputException(Invariant($"{key}: It is over {LongestValue} characters long. Shorten it."));

        // A file's own key replaces an inherited one whole, which would silently drop the rest of it.
        if (inherited.Find(top => key.StartsWith(top + ".", StringComparison.Ordinal)) is { } outer)
            throw new InputException($"'{outer}' comes from the file that this one extends. Change it there.");
        if (field.Kind == FieldKind.MayBePath && value.Length > 0)
            RequireInside(value);
        return field;
    }

    /// <summary>As the readers will take it: without curly quotes, and with or without a choice after '@'.</summary>
    private void RequireInside(string value)
    {
        var path = value.Trim('“', '”', '‘', '’').Trim();
        lab.Inside(path);
        if (path.LastIndexOf('@') is > 0 and var mark)
            lab.Inside(path[..mark]);
    }
}
