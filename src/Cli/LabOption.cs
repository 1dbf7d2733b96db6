namespace LoopBench.Cli;

/// <summary>The option that names a lab file.</summary>
internal static class LabOption
{
    public const string Name = "--lab";
    public const string Help =
        "The lab file, for the report's company, logo and number. Default: lab.yaml, if there is one.";

    /// <summary>
    /// Null if the option was not given. Call it before a run, so that a mistake costs no measurement.
    /// </summary>
    public static Letterhead? Of(Arguments args) =>
        args.Text(Name) is { } path ? LetterheadFile.Read(path) with { IsChosen = true } : null;
}
