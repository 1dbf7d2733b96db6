namespace LoopBench.Formats.KiCad;

/// <summary>Tells which copper an item lies on. KiCad 4 and 5 write the names that the user gave the layers.</summary>
internal sealed class LayerNames
{
    private const int FirstVersionWithFixedNames = 20200922;

    private readonly Dictionary<string, string> _usualNames = [];

    public LayerNames(Term board, int version)
    {
        if (version >= FirstVersionWithFixedNames)
            return;
        foreach (var layer in board["layers"]?.Terms.Where(layer => layer.Word(1) != "user") ?? [])
        {
            _usualNames[layer.Word()] = layer.Name switch
            {
                "0" => "F.Cu",
                "31" => "B.Cu",
                _ => $"In{layer.Name}.Cu",
            };
        }
    }

    public static bool IsEdge(Term item) => item["layer"]?.Word() == "Edge.Cuts";

    /// <summary>The outer layers that it lies on.</summary>
    public List<CopperLayer> Outer(Term item)
    {
        var names = Names(item);
        var isOnBoth = names.Contains("*.Cu") || names.Contains("F&B.Cu");
        var layers = new List<CopperLayer>();
        if (isOnBoth || names.Contains("F.Cu"))
            layers.Add(CopperLayer.Top);
        if (isOnBoth || names.Contains("B.Cu"))
            layers.Add(CopperLayer.Bottom);
        return layers;
    }

    /// <summary>An inner layer that it names, if any.</summary>
    public string? Inner(Term item) =>
        Names(item).Find(name => name.StartsWith("In", StringComparison.Ordinal) && IsCopper(name));

    public bool IsOnCopper(Term item) => Names(item).Exists(IsCopper);

    private static bool IsCopper(string name) => name.EndsWith(".Cu", StringComparison.Ordinal);

    private List<string> Names(Term item)
    {
        var written = (item["layers"] ?? item["layer"])?.Words ?? [];
        return written.ConvertAll(name => _usualNames.GetValueOrDefault(name, name));
    }
}
