namespace LoopBench.Formats.KiCad;

/// <summary>
/// The feed, and the gaps that the solver is to take as closed. The loop's voltage stands across its tuning capacitor,
/// so that is the feed. The network's own end is then nearly a short, and copper on it does not load the loop.
/// </summary>
/// <param name="Closed">The two pads of each other gap that the loop's current crosses.</param>
internal sealed record SolverPort(Pad From, Pad To, List<(Pad One, Pad Other)> Closed)
{
    public static SolverPort Of(Drive drive)
    {
        var parts = drive.Ring.Parts;
        var gaps = parts.ConvertAll(part => (One: part.Pins[0], Other: part.Pins[1]));

        // The smallest capacitor has the most of the voltage. One with no value is still to be chosen, so is the one.
        var tuning = parts
            .Where(part => part.Kind() == PartKind.Capacitor && !part.IsShort())
            .MinBy(part => part.Nominal() ?? 0);
        if (tuning is null)
            return new SolverPort(drive.Hot, drive.Cold, gaps);
        gaps.RemoveAll(gap => gap.One.Part == tuning);
        return new SolverPort(tuning.Pins[0], tuning.Pins[1], [(drive.Hot, drive.Cold), .. gaps]);
    }

    /// <summary>False if the network lies across the solver's own gap.</summary>
    public bool IsAwayFrom(Drive drive) => From != drive.Hot;

    public static string NameOf(Pad one, Pad other) =>
        one.Part == other.Part && one.Part.Pins.Count == 2 ? one.Part.Name : $"{one},{other}";

    public IEnumerable<string> Notes(Drive drive)
    {
        if (IsAwayFrom(drive))
            yield return $"{From.Part} tunes the loop, so its gap is the feed. {NameOf(drive.Hot, drive.Cold)}, where "
                + "the PA joins, is bridged with a track, and the solver drives the loop there too.";
        foreach (var part in drive.Ring.Parts.Where(part => part != From.Part))
        {
            var cost = part.IsShort()
                ? ""
                : " As a series part it is modelled as if it sat at the feed, though its true place changes the "
                    + "voltage along the loop, and so the harmonics.";
            yield return $"The loop's current runs through {part}, so a track bridges its pads.{cost}";
        }
    }
}
