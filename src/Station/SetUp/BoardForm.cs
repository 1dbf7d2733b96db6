namespace LoopBench.Station;

internal sealed class BoardForm(LabFolder lab) : FileForm(lab)
{
    private const string Rung = $@"match\.ladder\.{FormField.Index}";
    private const int SchematicWidth = 900;
    private const int SchematicHeight = 250;
    private const int PlotWidth = 420;
    private const int PlotHeight = 340;

    public override string Kind => "board";

    /// <summary>It leaves out the pour, which only the user can know.</summary>
    protected override string Template =>
        """
            # The board as designed. 'loopbench schema board' lists every key.
            version: 1
            name: my-board
            carrier: 315 MHz
            transmitter: MAX7044
            activation: manual # or automatic, or both

            loop:
              width: 32 mm # along the middle of the trace
              height: 25 mm
              trace: 0.9 mm
              model: full-wave

            match:
              package: "0402"
              topology: split-c-pi
              c1: 2.9 pF
              c2: 27 pF
              c3: 12 pF
              l1: 47 nH
              l2: 47 nH

            """;

    protected override IReadOnlyList<FormField> Fields { get; } =
    [
        new(@"name|carrier|power|supply|duty|activation|match\.(topology|package)"),
        new(@"loop\.(width|height|diameter|trace|model|inductance|total_resistance)"),
        new(@"battery|loop\.pour", FieldKind.Literal),
        new("transmitter", FieldKind.MayBePath),
        new($@"match\.(c1|c2|c3|l1|l2)|{Rung}\.(shunt|series|in_loop)", FieldKind.MayBePath, Inner: "value"),
        new($@"{Rung}\.name"),
        new(Rung, FieldKind.Item),
    ];

    public override Preview Describe(Source file, string name)
    {
        var (board, topology) = BoardFile.LoadUnsolved(file);
        var loop = board.Loop;
        var hasParts = topology == board.Match.Topology;
        var whole = hasParts || loop.Layout is not null ? Solved(file, loop) : null;
        var notes = new List<string>();
        if (loop.Model == LoopModel.Layout && whole is null)
            notes.Add($"Check the picture against the board, then run: loopbench solve --board \"{name}\"");
        if (!hasParts)
            notes.Add($"It has no matching parts yet. To choose them, run: loopbench design --board \"{name}\"");
        if (loop.IsPlain && (loop.Inductance is not null || loop.TotalResistance is not null))
            notes.Add("A known inductance or resistance overrides theory, so it does not follow the loop's size.");
        if (loop.HasUnseenPour)
            notes.Add("Theory leaves the pour out, so its predictions are rough. A KiCad file gives better ones.");
        var mustSay = board.HasLoop && loop.IsPlain && loop.Pour is null;
        return new Preview(notes, Pictures(loop, hasParts ? whole : null))
        {
            Objection = mustSay ? "Say whether a ground pour or a coin cell lies in the loop or beside it." : null,
        };
    }

    /// <summary>Null for a layout that is still to be solved.</summary>
    private static Board? Solved(Source file, Loop loop)
    {
        try
        {
            return BoardFile.LoadUnmatched(file.Path).Board;
        }
        catch (InputException) when (loop.Model == LoopModel.Layout)
        {
            return null;
        }
    }

    /// <param name="whole">Null if its circuit cannot be worked out yet.</param>
    private static Dictionary<string, Func<Picture>> Pictures(Loop loop, Board? whole)
    {
        var pictures = new Dictionary<string, Func<Picture>>();
        if (whole is not null)
            pictures["Schematic"] = () => Schematic.Of("", whole).Draw(SchematicWidth, SchematicHeight);
        if (loop.Layout is { } layout)
            pictures["Layout"] = () => LayoutChart.Draw("", layout);
        else if (loop.HasSize)
            pictures["Loop"] = () => SetUpCharts.Outline(loop).Draw(PlotWidth, PlotHeight);
        if (whole is not null)
            pictures["Return loss"] = () => MatchCharts.ReturnLoss("", whole, null).Draw(PlotWidth, PlotHeight);
        return pictures;
    }
}
