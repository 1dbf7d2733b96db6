namespace LoopBench.Formats.KiCad;

/// <summary>The dielectric between the outer layers. What the file does not give is null.</summary>
internal sealed record StackUp(double? ThicknessMm, double? Permittivity, double? LossTangent)
{
    private const int Places = 4;

    public static StackUp Read(Term board)
    {
        var layers = board["setup"]?["stackup"]?.All("layer").DistinctBy(layer => layer.Word()) ?? [];
        var dielectrics = layers.Where(layer => layer.Word().StartsWith("dielectric", StringComparison.Ordinal));

        // A dielectric of several sheets repeats its keys for each.
        List<double> Each(string key) => [.. dielectrics.SelectMany(layer => layer.All(key)).Select(one => one.Size())];
        var sheets = Each("thickness");
        if (sheets.Sum() == 0)
            return new StackUp(board["general"]?["thickness"]?.Size(), null, null);
        double? Mean(List<double> values) =>
            values.Count == sheets.Count
                ? Math.Round(values.Zip(sheets, (value, sheet) => value * sheet).Sum() / sheets.Sum(), Places)
                : null;
        return new StackUp(Math.Round(sheets.Sum(), Places), Mean(Each("epsilon_r")), Mean(Each("loss_tangent")));
    }

    public Substrate ToSubstrate(IReadOnlyList<LayoutPoint> outline, List<string> notes)
    {
        var usual = new Substrate { Outline = outline };
        var substrate = usual with
        {
            Thickness = ThicknessMm is { } mm ? new Length(mm / 1e3) : usual.Thickness,
            Permittivity = Permittivity ?? usual.Permittivity,
            LossTangent = LossTangent ?? usual.LossTangent,
        };
        if (ThicknessMm is null || Permittivity is null || LossTangent is null)
            notes.Add(
                Invariant($"The file gives no full stack-up, so the board is taken as {substrate.Thickness.Mm():0.###}")
                    + Invariant($" mm thick, with permittivity {substrate.Permittivity} and loss tangent ")
                    + Invariant($"{substrate.LossTangent}. Correct 'substrate' if it is not.")
            );
        return substrate;
    }
}
