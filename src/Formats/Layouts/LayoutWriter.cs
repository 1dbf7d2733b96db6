using System.Security.Cryptography;
using System.Text;

namespace LoopBench.Formats;

/// <summary>Writes a layout in millimetres, to the nanometre, so that it reads back as the same geometry.</summary>
internal static class LayoutWriter
{
    private const int PointsInALine = 4;
    private const string Indent = "    ";

    /// <summary>The lines that follow "layout:" under "loop:".</summary>
    /// <param name="remarkOn">A comment for a piece of copper.</param>
    public static string Write(Layout layout, Func<Copper, string?>? remarkOn = null)
    {
        List<string> lines = ["unit: mm", $"feed: {Text(layout.Feed)}"];
        if (layout.DrivenAt is { } drivenAt)
            lines.Add($"driven_at: {Text(drivenAt)}");
        if (layout.DrivenLayer != layout.Feed.Layer)
            lines.Add($"driven_on: {layout.DrivenLayer.Word()}");
        if (layout.Substrate is { } substrate)
        {
            lines.Add("substrate:");
            lines.Add($"  thickness: {Text(substrate.Thickness)} mm");
            lines.Add(Invariant($"  permittivity: {substrate.Permittivity}"));
            lines.Add(Invariant($"  loss_tangent: {substrate.LossTangent}"));
            if (substrate.Conductivity > 0)
                lines.Add(Invariant($"  conductivity: {substrate.Conductivity}"));
            lines.Add($"  outline: {Text(substrate.Outline)}");
        }
        if (layout.Cell is { } cell)
            lines.Add($"cell: {Text(cell)}");
        lines.Add("copper:");
        foreach (var copper in layout.Copper)
        {
            var remark = remarkOn?.Invoke(copper) is { } words ? $" # {UserText.Printable(words)}" : "";
            lines.Add($"  - {Text(copper)}{remark}");
        }
        if (layout.Vias is { Count: > 0 } vias)
        {
            lines.Add("vias:");
            lines.AddRange(vias.Select(via => $"  - {{ centre: {Text(via.Centre)}, diameter: {Text(via.Diameter)} }}"));
        }
        return string.Concat(lines.Select(line => $"{Indent}{line}\n"));
    }

    /// <summary>
    /// What ties a solved result to its geometry. Stored results hold it, so the text that it is taken from must never
    /// change.
    /// </summary>
    public static string Hash(Layout layout) => Hash(Write(layout));

    public static string Hash(string text)
    {
        var squeezed = string.Concat(text.Where(letter => !char.IsWhiteSpace(letter)));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(squeezed)));
    }

    private static string Text(Feed feed) =>
        $"{{ from: {Text(feed.From)}, to: {Text(feed.To)}, width: {Text(feed.Width)}, layer: {feed.Layer.Word()} }}";

    private static string Text(CoinCell cell) =>
        $"{{ centre: {Text(cell.Centre)}, diameter: {Text(cell.Diameter)}, thickness: {Text(cell.Thickness)}, "
        + $"layer: {cell.Layer.Word()}{(cell.Contact is { } contact ? $", contact: {Text(contact)}" : "")} }}";

    private static string Text(Copper copper)
    {
        List<string> keys = copper.Layer == CopperLayer.Top ? [] : [$"layer: {copper.Layer.Word()}"];
        if (copper.Width is { } width)
            keys.Add($"width: {Text(width)}");
        if (copper.Round)
            keys.Add("round: true");
        keys.Add(copper.Track is { } track ? $"track: {Text(track)}" : $"polygon: {Text(copper.Polygon!)}");
        if (copper.Holes is { Count: > 0 } holes)
            keys.Add($"holes: [{string.Join(",", holes.Select(hole => $"{Break}{Text(hole)}"))}]");
        return $"{{ {string.Join(", ", keys)} }}";
    }

    private static string Break => $"\n{Indent}{Indent}{Indent}";

    private static string Text(IReadOnlyList<LayoutPoint> points)
    {
        var lines = points.Chunk(PointsInALine).Select(line => string.Join(", ", line.Select(Text)));
        return $"[{string.Join($",{Break}", lines)}]";
    }

    private static string Text(LayoutPoint point) => $"[{Text(point.X)}, {Text(point.Y)}]";

    // Adding zero turns a negative zero into a plain one.
    private static string Text(Length length) => Invariant($"{Math.Round(length.Mm(), 6) + 0.0:0.######}");
}
