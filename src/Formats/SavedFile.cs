namespace LoopBench.Formats;

/// <summary>What a data file is for.</summary>
internal enum DataRole
{
    Spectrum,
    S11,
    Pulses,
    AntennaFactor,
    CableLoss,
    Gain,
}

/// <summary>A data file that is parsed once, however often it is asked about.</summary>
internal sealed record SavedFile
{
    private readonly Lazy<DataKind> _kind;
    private readonly Lazy<List<Table>> _tables;

    public SavedFile(Source source)
    {
        Source = source;
        _kind = new(() => DataFile.KindOf(source));
        _tables = new(ReadTables);
    }

    public Source Source { get; }

    /// <summary>What the user chose within it, as in "scan.csv@horn" or "cable.cbl@Rx,MHz".</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    public DataKind Kind => _kind.Value;

    public bool HasTables => Kind is DataKind.Table or DataKind.Anritsu or DataKind.RtlPower;

    public List<Table> Tables => _tables.Value;

    /// <summary>What its own content shows it to be. A table that shows nothing is taken for a trace.</summary>
    public DataRole Role =>
        Kind switch
        {
            DataKind.Touchstone or DataKind.Citi => DataRole.S11,
            DataKind.Flipper or DataKind.Rtl433 => DataRole.Pulses,
            _ => TableRole.Of(Tables[0]) ?? DataRole.Spectrum,
        };

    private string What => Kind is DataKind.Touchstone or DataKind.Citi ? "a file of S-parameters" : "a pulse capture";

    public static implicit operator SavedFile(Source source) => new(source);

    /// <summary>A path, with any choices after its last "@". A file whose own name has one is taken whole.</summary>
    public static SavedFile Named(string text, Source? relativeTo = null)
    {
        Source At(string path) => relativeTo?.Beside(path) ?? new Source(path);
        var mark = text.LastIndexOf('@');
        if (mark <= 0 || File.Exists(At(text).Path) || !File.Exists(At(text[..mark]).Path))
            return new SavedFile(At(text));
        const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        return new SavedFile(At(text[..mark])) { Choices = text[(mark + 1)..].Split(',', Tidy) };
    }

    public SavedFile Without(string choice) => this with { Choices = [.. Choices.Where(other => other != choice)] };

    /// <summary>A choice is a unit if it reads as one, and else names a trace.</summary>
    public ReadOptions Apply(ReadOptions options)
    {
        var hasTrace = false;
        foreach (var choice in Choices)
        {
            var unit = UnitWords.IsUnit(choice) ? UnitWords.In(choice) : null;
            if (UnitWords.HertzPer(unit) is not null)
                options = options with { FrequencyUnit = choice };
            else if (UnitWords.Level(unit) is not null)
                options = options with { LevelUnit = choice };
            else if (unit == "dbi")
                options = options with { IsDbi = true };
            else if (hasTrace)
                throw Source.Error(
                    $"'{UserText.Brief(choice)}' is no unit, and a trace is already chosen. Remove one."
                );
            else
                (options, hasTrace) = (options.WithTrace(choice) with { IsTraceOfThisFile = true }, true);
        }
        return options;
    }

    private List<Table> ReadTables() =>
        Kind switch
        {
            DataKind.Anritsu => AnritsuFile.Read(Source),
            DataKind.RtlPower => [RtlPowerFile.Read(Source)],
            DataKind.Table => TableReader.Read(Source),
            _ => throw Source.Error($"It is {What}, and no table of levels. Check which option it is given with."),
        };
}
