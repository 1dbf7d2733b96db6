namespace LoopBench.Model;

/// <summary>A part's place in the network.</summary>
/// <param name="Index">Its place in a ladder's list, or among the five parts that a named topology can have.</param>
/// <param name="Name">Its designator.</param>
internal sealed record Slot(int Index, string Name)
{
    public static readonly Slot C1 = new(0, "C1");
    public static readonly Slot C2 = new(1, "C2");
    public static readonly Slot C3 = new(2, "C3");
    public static readonly Slot L1 = new(3, "L1");
    public static readonly Slot L2 = new(4, "L2");

    /// <summary>As files and JSON name it.</summary>
    public string Word() => Name.ToLowerInvariant();

    public override string ToString() => Name;
}
