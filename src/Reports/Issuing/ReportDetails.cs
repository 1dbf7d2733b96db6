namespace LoopBench.Reports;

/// <summary>What people add to a run for its report. Its names are a stored format.</summary>
internal sealed record ReportDetails
{
    public const int CurrentVersion = 1;
    public const int MostPhotographs = 12;

    private const double ColdestC = -60;
    private const double HottestC = 150;

    public int Version { get; init; } = CurrentVersion;

    /// <summary>A copy of the lab file, whose logo is a file in the run's folder.</summary>
    public LabProfile? Lab { get; init; }

    /// <summary>Empty for the number that the lab's pattern gives.</summary>
    public string ReportNumber { get; init; } = "";
    public string Product { get; init; } = "";
    public string Revision { get; init; } = "";
    public double? TemperatureC { get; init; }
    public double? HumidityPercent { get; init; }
    public IReadOnlyList<Photograph> Photographs { get; init; } = [];
    public Signature Tested { get; init; } = new();
    public Signature Approved { get; init; } = new();

    /// <summary>When the run that was signed for ended. A run that is resumed ends again, with other results.</summary>
    public DateTimeOffset? SignedFor { get; init; }

    public IEnumerable<string> Problems()
    {
        string[] texts = [ReportNumber, Product, Revision, Tested.Name, Approved.Name];
        foreach (var problem in LabProfile.TooLong(texts.Concat(Photographs.Select(one => one.Caption))))
            yield return problem;
        if (TemperatureC is not (null or (>= ColdestC and <= HottestC)))
            yield return Invariant($"The temperature is outside {ColdestC} to {HottestC} °C. Check it.");
        if (HumidityPercent is not (null or (>= 0 and <= 100)))
            yield return "The humidity is outside 0 to 100 %. Check it.";
        if (Photographs.Count > MostPhotographs)
            yield return Invariant($"A report takes {MostPhotographs} photographs at most. Remove some.");
        if (new[] { Tested, Approved }.Any(one => one.Date is not null && string.IsNullOrWhiteSpace(one.Name)))
            yield return "A sign-off has a date but no name. Give the name, or clear the date.";
    }
}

/// <param name="File">Its name in the run's folder.</param>
internal sealed record Photograph(string File, string Caption = "");

internal sealed record Signature(string Name = "", DateOnly? Date = null);
