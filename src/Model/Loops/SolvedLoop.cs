namespace LoopBench.Model;

/// <summary>A loop's figures from a field solver or from measurement. Its names are a stored format.</summary>
internal sealed class SolvedLoop
{
    public const int CurrentVersion = 1;

    private readonly Lazy<LoopTable> _table;

    public SolvedLoop() => _table = new(() => new LoopTable(this));

    public int Version { get; init; } = CurrentVersion;

    /// <summary>What made it, in words.</summary>
    public required string Origin { get; init; }

    /// <summary>The hash of the layout that was solved.</summary>
    public string? Geometry { get; init; }

    public required double CarrierHz { get; init; }

    public MeshError? MeshError { get; init; }

    public NearestRectangle? Nearest { get; init; }

    /// <summary>Where the solution is less than it seems.</summary>
    public IReadOnlyList<string> Caveats { get; init; } = [];

    public required double[] FrequenciesHz { get; init; }

    public required double[] RadiationOhm { get; init; }

    public required double[] LossOhm { get; init; }

    public required double[] ReactanceOhm { get; init; }

    public required double[] DirectivityDbi { get; init; }

    /// <summary>At the carrier and each harmonic; empty if only the gain is known.</summary>
    public IReadOnlyList<PatternGrid> Patterns { get; init; } = [];

    /// <summary>In order of frequency; empty if the network drives the loop next to its tuning capacitor.</summary>
    public IReadOnlyList<DrivePoint> Drive { get; init; } = [];

    /// <summary>As the feed sees it.</summary>
    public LoopPoint At(double hertz) => _table.Value.At(hertz);

    /// <summary>That of the nearest harmonic.</summary>
    public RadiationPattern PatternAt(double hertz) =>
        Patterns.Count == 0
            ? SmallLoop.Pattern
            : Patterns[Math.Clamp((int)Math.Round(hertz / CarrierHz), 1, Patterns.Count) - 1].Towards;
}

/// <summary>How far the result moved from a coarse mesh to the fine one.</summary>
/// <param name="Reactance">At the carrier, as a share of it.</param>
/// <param name="FieldDb">At the carrier and each harmonic.</param>
internal sealed record MeshError(double CoarseMm, double FineMm, double Reactance, double[] FieldDb);

/// <summary>The rectangle with a layout's area and proportions, for the formulas and the wire model.</summary>
internal sealed record NearestRectangle(double WidthMm, double HeightMm, double TraceMm)
{
    public Loop ToLoop() =>
        new()
        {
            Width = new(WidthMm / 1e3),
            Height = new(HeightMm / 1e3),
            Trace = new(TraceMm / 1e3),
        };
}
