namespace LoopBench.Formats.KiCad;

/// <summary>
/// The feed, and the gaps that the solver is to take as closed. The loop's voltage stands across its tuning capacitor,
/// so that is the feed. The network's own end is then nearly a short, and copper on it does not load the loop.
/// </summary>
/// <param name="Closed">The two pads of each other gap that the loop's current crosses.</param>
internal sealed record SolverPort(Pad From, Pad To, List<(Pad One, Pad Other)> Closed)
{
    /// <summary>A capacitor with no clear value is still to be chosen, unless a usual tuning one is there.</summary>
    private const double UnclearFarads = 20e-12;

    // A second part may be modelled at the feed if it is this near, or has next to none of the loop's voltage.
    private const double BesideMm = 5;
    private const double LeastFaradsOverTuning = 10;
    private const double MostHenries = 10e-9;

    public static SolverPort Of(Drive drive)
    {
        var parts = drive.Ring.Parts;
        var gaps = parts.ConvertAll(part => (One: part.Pins[0], Other: part.Pins[1]));

        // The smallest capacitor has the most of the voltage, and that may be the shunt one.
        var tuning = parts
            .Where(part => part.Kind() == PartKind.Capacitor && !part.IsShort())
            .MinBy(part => part.Nominal() ?? UnclearFarads);
        if (tuning is null || tuning.Nominal() > FaradsOf(drive.Hot, drive.Cold))
            return new SolverPort(drive.Hot, drive.Cold, gaps);
        gaps.RemoveAll(gap => gap.One.Part == tuning);
        return new SolverPort(tuning.Pins[0], tuning.Pins[1], [(drive.Hot, drive.Cold), .. gaps]);
    }

    /// <summary>A second series part that splits the loop's voltage, and so cannot be moved to the feed.</summary>
    public Footprint? SplitBy(Drive drive)
    {
        double DistanceMm(Pad pin) => Math.Min(pin.Centre.DistanceTo(From.Centre), pin.Centre.DistanceTo(To.Centre));
        bool IsFar(Footprint part) => part.Pins.Min(DistanceMm) > BesideMm;
        var leastFarads = LeastFaradsOverTuning * FaradsOf(From, To) ?? UnclearFarads;
        bool HasVoltage(Footprint part) =>
            part.Kind() switch
            {
                PartKind.Capacitor => part.Nominal() < leastFarads,
                PartKind.Inductor => part.Nominal() > MostHenries,
                _ => false,
            };
        return drive.Ring.Parts.Find(part => IsFar(part) && HasVoltage(part));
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
                    + "voltage along the loop. 'loopbench design' takes it to be a link.";
            yield return $"The loop's current runs through {part}, so a track bridges its pads.{cost}";
        }
    }

    /// <summary>Null unless one capacitor with a clear value lies across two pads.</summary>
    private static double? FaradsOf(Pad one, Pad other) =>
        one.Part == other.Part && one.Part.Kind() == PartKind.Capacitor ? one.Part.Nominal() : null;
}
