using System.Text.Json.Nodes;

namespace LoopBench.Formats;

/// <summary>Reads a board file's layout, in which a bare number is a length in the layout's own unit.</summary>
internal static class LayoutReaders
{
    private const double FarthestMetres = 10;

    public static void AddTo(Binder binder) => binder.Readers[typeof(Layout)] = (node, _) => ReadLayout(binder, node);

    public static JsonSchema Describe(JsonSchema schema)
    {
        static JsonObject Length() => JsonSchema.AnyOf(JsonSchema.Simple("string"), JsonSchema.Simple("number"));
        schema.Special[typeof(Length)] = Length;
        schema.Special[typeof(LayoutPoint)] = () =>
            new JsonObject
            {
                ["type"] = "array",
                ["items"] = Length(),
                ["minItems"] = 2,
                ["maxItems"] = 2,
            };
        return schema;
    }

    private static object? ReadLayout(Binder binder, Node node)
    {
        var named = (node as MapNode)?["unit"];
        var unit = (named is null ? null : (LayoutUnit?)binder.Read(typeof(LayoutUnit), named, null)) ?? LayoutUnit.Mm;
        binder.Readers[typeof(Length)] = (length, key) => ReadLength(length, unit, key);
        binder.Readers[typeof(LayoutPoint)] = (point, _) => ReadPoint(point, unit);
        try
        {
            return binder.ReadKeys(typeof(Layout), node);
        }
        finally
        {
            binder.Readers.Remove(typeof(Length));
        }
    }

    private static Length ReadLength(Node node, LayoutUnit unit, FileKey? key)
    {
        var text = Binder.Text(node);
        var isBare = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        return (Length)Scalars.Read(typeof(Length), isBare ? $"{text} {unit.Word()}" : text, key?.Facts);
    }

    private static LayoutPoint ReadPoint(Node node, LayoutUnit unit)
    {
        if (node is not ListNode { Items: [TextNode x, TextNode y] })
            throw new InputException("A point is written as [x, y], with a space after the comma.");
        var point = new LayoutPoint(ReadLength(x, unit, null), ReadLength(y, unit, null));
        return double.Hypot(point.X.Metres, point.Y.Metres) <= FarthestMetres
            ? point
            : throw new InputException(Invariant($"A point is over {FarthestMetres} m away. Check 'unit'."));
    }
}
