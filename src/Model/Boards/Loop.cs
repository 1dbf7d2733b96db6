using System.Text.Json.Serialization;

namespace LoopBench.Model;

/// <summary>The theory that gives a loop's impedance and directivity.</summary>
public enum LoopModel
{
    /// <summary>
    /// Burgess's formulas for an electrically small loop. They understate radiation at the harmonics.
    /// </summary>
    Small,

    /// <summary>A thin-wire method-of-moments solution.</summary>
    FullWave,

    /// <summary>A field solver's result for the loop's layout.</summary>
    Layout,

    /// <summary>An impedance and a gain from another solver, or from measurement.</summary>
    Table,
}

/// <summary>A rectangle or a circle, measured along the middle of its trace; or a layout; or a table.</summary>
public sealed record Loop : IChecked
{
    [Key("The side that holds the feed.", "1 mm", "500 mm")]
    public Length? Width { get; init; }

    [Key("The other side.", "1 mm", "500 mm")]
    public Length? Height { get; init; }

    [Key("For a circular loop, in place of width and height.", "1 mm", "500 mm")]
    public Length? Diameter { get; init; }

    [Key("The width of the copper.", "0.05 mm", "20 mm")]
    public Length Trace { get; init; }

    [Key("True if a ground pour or a coin cell lies in the loop or beside it, and there is no 'layout' to show it.")]
    public bool? Pour { get; init; }

    [Key("The copper and the substrate as they are laid out, for 'loopbench solve'.")]
    public Layout? Layout { get; init; }

    [Key("The path of the loop's own .s1p file, from another solver or a VNA. It goes with 'gain'.")]
    public string? Impedance { get; init; }

    [Key("The path of a table of the loop's highest gain in dBi, with no loss from mismatch in it.")]
    public string? Gain { get; init; }

    [Key("The known inductance at the carrier, which overrides theory.", "1 nH", "5000 nH")]
    public Inductance? Inductance { get; init; }

    [Key(
        "The known series resistance of the loop and C1 at the carrier, which overrides theory.",
        "0.01 ohm",
        "500 ohm"
    )]
    public Resistance? TotalResistance { get; init; }

    [Key("Any capacitance across its ends that theory lacks, as from a pour or a pad.", "0 pF", "50 pF")]
    public Capacitance Capacitance { get; init; }

    [Key("For a loop that is fed at a tap, the share of its inductance between the tap and ground.", "0.5 %", "90 %")]
    public Ratio? Tap { get; init; }

    [Key("The theory to use. Default: the layout or the table if there is one, and else small.")]
    public LoopModel Model { get; init; }

    /// <summary>What a board with another load has.</summary>
    internal static Loop Absent { get; } = new();

    /// <summary>The result for a layout, or what a table's files hold.</summary>
    [JsonInclude]
    internal SolvedLoop? Solved { get; init; }

    /// <summary>Its figures come from a formula or a wire, and so from its size alone.</summary>
    internal bool IsPlain => Model is LoopModel.Small or LoopModel.FullWave;

    /// <summary>It has a pour that its theory leaves out.</summary>
    internal bool HasUnseenPour => IsPlain && Pour == true;

    /// <exception cref="InputException">A program made it, and no board file.</exception>
    internal SolvedLoop Result =>
        Solved
        ?? throw new InputException("The loop has not been solved. Run 'loopbench solve', then load its board file.");

    internal bool HasSize => Width is not null || Height is not null || Diameter is not null;

    /// <summary>The rectangle or the circle that stands for it; null if none is known.</summary>
    internal Loop? Shape =>
        HasSize
            ? new Loop
            {
                Width = Width,
                Height = Height,
                Diameter = Diameter,
                Trace = Trace,
            }
            : Solved?.Nearest?.ToLoop();

    internal double Perimeter =>
        Diameter is { } d ? Math.PI * d.Metres : 2 * (Width!.Value.Metres + Height!.Value.Metres);

    internal double Area =>
        Diameter is { } d ? Math.PI * d.Metres * d.Metres / 4 : Width!.Value.Metres * Height!.Value.Metres;

    private string Size => (Diameter is { } d ? $"{d} diameter" : $"{Width} × {Height}") + $", {Trace} trace";

    public override string ToString()
    {
        var what = Model switch
        {
            LoopModel.Layout => "as laid out",
            LoopModel.Table => $"as in {Impedance?.Split('/', '\\')[^1]}",
            _ => Size,
        };
        return Tap is null ? what : $"{what}, tapped at {Tap}";
    }

    internal string? Problem()
    {
        if (Impedance is null != Gain is null || (Model == LoopModel.Table && Gain is null))
            return "A loop from a table needs both 'impedance' and 'gain'.";
        if (Layout is not null && Impedance is not null)
            return "A loop cannot have both a 'layout' and an 'impedance'. Remove one.";
        if (Model == LoopModel.Layout && Layout is null)
            return "'model: layout' needs a 'layout'. 'loopbench import' writes one from a KiCad board.";
        if (!IsPlain && Tap is not null)
            return "A layout or a table is fed across one gap, and cannot have a 'tap'. Remove it.";
        return IsPlain || HasSize ? ProblemOfSize() : null;
    }

    private string? ProblemOfSize()
    {
        if (Diameter is null ? Width is null || Height is null : Width is not null || Height is not null)
            return "A loop needs 'width' and 'height', or 'diameter' alone.";
        if (Trace.Metres == 0)
            return "'trace' is missing. The width of the copper.";
        var narrowest = Diameter?.Metres ?? Math.Min(Width!.Value.Metres, Height!.Value.Metres);
        return Trace.Metres * 2 > narrowest
            ? $"A {Trace} trace leaves no opening in this loop. Check the units of its size."
            : null;
    }

    IEnumerable<string> IChecked.Problems() => this != Absent && Problem() is { } problem ? [problem] : [];
}
