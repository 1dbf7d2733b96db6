namespace LoopBench.Reports;

/// <summary>A lab file with its logo.</summary>
internal sealed record Letterhead(LabProfile Lab, StoredImage? Logo)
{
    /// <summary>It replaces the copy that a run already has. One that was only found in a folder does not.</summary>
    public bool IsChosen { get; init; }
}
