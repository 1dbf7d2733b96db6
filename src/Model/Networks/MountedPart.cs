using System.Numerics;

namespace LoopBench.Model;

/// <summary>
/// A part on its board, with every parasitic settled: by its own keys or file, or else by its package.
/// </summary>
/// <param name="CarriesLoopCurrent">Only other such parts lie between it and the loop.</param>
/// <param name="LeadHenries">Its own, with its track or via.</param>
/// <param name="PadFarads">To ground, at its end that is nearer the load.</param>
internal sealed record MountedPart(
    Slot Slot,
    Part Part,
    bool InSeries,
    bool CarriesLoopCurrent,
    double Ohms,
    double LeadHenries,
    double AcrossFarads,
    double PadFarads
)
{
    /// <summary>The article's figure for the capacitor that tunes the loop.</summary>
    private const double TuningCapacitorOhms = 0.138;

    /// <summary>From the PA to the load.</summary>
    public static MountedPart[] AllOf(Board board, PartPackage? package)
    {
        var match = board.Match;
        var slots = match.FromPa;
        bool LeadsToLoop(Slot slot) => board.Loop.Tap is null ? match.IsInSeries(slot) : match.IsPastTap(slot);
        var inLoop = slots.Reverse().TakeWhile(slot => board.HasLoop && LeadsToLoop(slot)).ToList();
        return Array.ConvertAll(slots, slot => Of(board, slot, inLoop.Contains(slot), package.Figures()));
    }

    public Branch At(double hertz)
    {
        var omega = Math.Tau * hertz;
        var ideal = Part.Ideal(hertz, Part.Nominal);
        var own = Part.Measured?.At(hertz) - ideal ?? Ohms;
        return new Branch(own + new Complex(0, omega * LeadHenries), ideal, omega * AcrossFarads);
    }

    private static MountedPart Of(Board board, Slot slot, bool inLoop, PackageFigures usual)
    {
        var part = board.Match[slot]!;
        var inSeries = board.Match.IsInSeries(slot);
        // A layout holds the loop's own tracks.
        var trackHenries = inLoop && board.Loop.Model == LoopModel.Layout ? 0 : usual.TrackHenries;
        var mountHenries = part.Mount?.Henries ?? (inSeries ? trackHenries : usual.ViaHenries);

        // A series part starts a node. The copper is kept clear of those in a loop.
        var padFarads = part.Pad?.Farads ?? (inSeries && !inLoop ? usual.PadFarads : 0);
        var mounted = new MountedPart(slot, part, inSeries, inLoop, Ohms: 0, mountHenries, AcrossFarads: 0, padFarads);
        if (part.Measured is not null)
            return mounted;

        var reactance = part.Ideal(board.Carrier.Hertz, part.Nominal).Magnitude;
        var givenOhms = part.Esr?.Ohms ?? reactance / part.Q;
        var tunesLoop = inLoop || (board.Match.Ladder is null && slot == Slot.C1);
        return part switch
        {
            Inductor => mounted with
            {
                Ohms = givenOhms ?? reactance / usual.InductorQ,
                AcrossFarads = part.Parasitic ?? usual.WindingFarads,
            },
            Capacitor => mounted with
            {
                Ohms = givenOhms ?? Math.Max(usual.CapacitorOhms, tunesLoop ? TuningCapacitorOhms : 0),
                LeadHenries = mountHenries + (part.Parasitic ?? usual.OwnHenries),
            },
            _ => mounted with { LeadHenries = mountHenries + usual.OwnHenries },
        };
    }
}

/// <summary>
/// A part at one frequency: a fixed impedance in series with its ideal one, and a susceptance across both.
/// </summary>
internal readonly record struct Branch(Complex Fixed, Complex Ideal, double Susceptance)
{
    public bool IsCapacitor => Ideal.Imaginary < 0;

    /// <param name="scale">The actual value over the marked one.</param>
    public Complex Impedance(double scale)
    {
        var series = Fixed + (IsCapacitor ? Ideal / scale : Ideal * scale);
        return Susceptance == 0 ? series : series / (1 + new Complex(0, Susceptance) * series);
    }
}
