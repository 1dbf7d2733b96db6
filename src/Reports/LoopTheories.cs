namespace LoopBench.Reports;

/// <summary>A board by each theory of its loop, the best first.</summary>
internal static class LoopTheories
{
    public static IReadOnlyList<(string Name, Circuit Circuit)> Of(Circuit circuit)
    {
        var loop = circuit.Board.Loop;
        if (!circuit.Board.HasLoop)
            return [("Into the load", circuit)];
        List<(string, Circuit)> theories = loop.IsPlain
            ? []
            : [(loop.Model == LoopModel.Layout ? "Layout" : "Table", circuit)];
        if (loop.Shape is not null)
        {
            theories.Add(("Full-wave loop", circuit.Using(LoopModel.FullWave)));
            theories.Add(("Small-loop formulas", circuit.Using(LoopModel.Small)));
        }
        return theories;
    }
}
