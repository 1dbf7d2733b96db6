namespace LoopBench.Model;

/// <summary>The unit of a layout's bare numbers.</summary>
public enum LayoutUnit
{
    /// <summary>Millimetres.</summary>
    Mm,

    /// <summary>Thousandths of an inch.</summary>
    Mil,

    /// <summary>Inches.</summary>
    In,
}

/// <summary>A face of the substrate.</summary>
public enum CopperLayer
{
    /// <summary>The face from which the layout is seen.</summary>
    Top,

    /// <summary>The other.</summary>
    Bottom,
}

/// <summary>A place on a board that is seen from the top.</summary>
public readonly record struct LayoutPoint(Length X, Length Y)
{
    public override string ToString() => Invariant($"({1e3 * X.Metres:0.###}, {1e3 * Y.Metres:0.###}) mm");
}

/// <summary>A loop as it is laid out, with the copper and the substrate round it.</summary>
public sealed record Layout
{
    [Key("The unit of bare numbers.")]
    public LayoutUnit Unit { get; init; }

    [Key("The board itself. Without it the copper hangs in free space.")]
    public Substrate? Substrate { get; init; }

    [Key("Tracks and polygons. Those that touch are joined.")]
    public required IReadOnlyList<Copper> Copper { get; init; }

    [Key("Plated holes, which join the two layers.")]
    public IReadOnlyList<Via>? Vias { get; init; }

    [Key("A coin cell.")]
    public CoinCell? Cell { get; init; }

    [Key("The gap of the capacitor that tunes the loop. Close the loop with copper across any other part.")]
    public required Feed Feed { get; init; }

    [Key("The middle of the track that stands for the network's last shunt part. Default: next to the feed.")]
    public LayoutPoint? DrivenAt { get; init; }

    [Key("The face that that track lies on. Default: the feed's.")]
    public CopperLayer? DrivenOn { get; init; }

    internal CopperLayer DrivenLayer => DrivenOn ?? Feed.Layer;
}

/// <summary>The dielectric between the two layers.</summary>
public sealed record Substrate
{
    [Key("The corners of the board's edge.")]
    public required IReadOnlyList<LayoutPoint> Outline { get; init; }

    [Key("From one layer to the other.", "0.1 mm", "5 mm")]
    public Length Thickness { get; init; } = new(1.6e-3);

    [Key("Relative to free space. Default: 4.4, as FR-4 has.", "1", "15")]
    public double Permittivity { get; init; } = 4.4;

    [Key("Default: 0.02, as FR-4 has.", "0", "0.1")]
    public double LossTangent { get; init; } = 0.02;

    [Key("In S/m, for a loss that stays the same at every frequency. It adds to the loss tangent's.", "0", "0.05")]
    public double Conductivity { get; init; }
}

/// <summary>One track or one polygon.</summary>
public sealed record Copper : IChecked
{
    private const int LeastCorners = 3;

    [Key("The points along a track's middle. It reaches half its width beyond each end.")]
    public IReadOnlyList<LayoutPoint>? Track { get; init; }

    [Key("A track's width.", "0.05 mm", "50 mm")]
    public Length? Width { get; init; }

    [Key("True if a track's ends and corners are round, and not square.")]
    public bool Round { get; init; }

    [Key("The corners of an area of copper.")]
    public IReadOnlyList<LayoutPoint>? Polygon { get; init; }

    [Key("The corners of each hole in a polygon.")]
    public IReadOnlyList<IReadOnlyList<LayoutPoint>>? Holes { get; init; }

    [Key("The face that it lies on.")]
    public CopperLayer Layer { get; init; }

    IEnumerable<string> IChecked.Problems()
    {
        if (Track is null == Polygon is null)
            yield return "Each piece of copper needs just one of 'track' and 'polygon'.";
        else if (Track is not null && (Track.Count < 2 || Width is null || Holes is not null))
            yield return "A track needs two points or more and a 'width', and has no 'holes'.";
        else if (Polygon is not null && (Polygon.Count < LeastCorners || Width is not null || Round))
            yield return "A polygon needs three corners or more, and takes neither 'width' nor 'round'.";
        if (Holes?.Any(hole => hole.Count < LeastCorners) == true)
            yield return "A hole needs three corners or more.";
    }
}

/// <summary>A plated hole.</summary>
public sealed record Via
{
    [Key("Its middle.")]
    public required LayoutPoint Centre { get; init; }

    [Key("That of its barrel.", "0.05 mm", "10 mm")]
    public Length Diameter { get; init; } = new(0.3e-3);
}

/// <summary>A metal cylinder that lies against one face of the board.</summary>
public sealed record CoinCell
{
    [Key("Its middle.")]
    public required LayoutPoint Centre { get; init; }

    [Key("20 mm for a CR2032.", "4 mm", "40 mm")]
    public required Length Diameter { get; init; }

    [Key("3.2 mm for a CR2032.", "0.5 mm", "15 mm")]
    public required Length Thickness { get; init; }

    [Key("The face that it lies against. Default: bottom.")]
    public CopperLayer Layer { get; init; } = CopperLayer.Bottom;

    [Key("Where it touches copper, if it is insulated from the rest. Without this it touches all that lies under it.")]
    public LayoutPoint? Contact { get; init; }
}

/// <summary>The loop's two terminals.</summary>
public sealed record Feed
{
    [Key("A point on the edge of the copper at one side of the gap.")]
    public required LayoutPoint From { get; init; }

    [Key("The point that faces it.")]
    public required LayoutPoint To { get; init; }

    [Key("That of the part or the track that would cross the gap.", "0.05 mm", "10 mm")]
    public required Length Width { get; init; }

    [Key("The face that it lies on.")]
    public CopperLayer Layer { get; init; }
}
