namespace LoopBench.Model;

/// <summary>
/// What a real board may hold, whatever its file says. Each spread is wide enough to take in both an ideal part and one
/// a third beyond the range that is usual for 0402 and 0603 parts.
/// </summary>
internal static class BoardUnknowns
{
    private const double CapacitorOhmsSpread = 0.11;
    private const double InductorLossSpread = 0.4;
    private const double ViaSpreadHenries = 0.45e-9;
    private const double TrackSpreadHenries = 0.7e-9;
    private const double WindingSpreadFarads = 0.03e-12;
    private const double PadSpreadFarads = 0.17e-12;
    private const double StraySpreadFarads = 0.65e-12;

    /// <summary>A pad, and a substrate with no ground near it.</summary>
    private const double LoopSpreadFarads = 0.04e-12;

    // A loop's inductance is known to about 3 %, its loss only to a factor of about 1.6, and a tap to a fifth.
    private const double LoopSpread = 0.03;
    private const double StatedLoopSpread = 0.02;
    private const double LoopLossSpread = 0.45;
    private const double TapSpread = 0.2;

    // Any other load is known but for its connector.
    private const double LoadSpreadHenries = 1.5e-9;
    private const double LoadLossSpread = 0.03;

    /// <summary>A part with no tolerance still needs a spread to divide by.</summary>
    private const double LeastTolerance = 0.001;

    public static List<Unknown> Of(Circuit circuit)
    {
        var board = circuit.Board;
        var package = board.Match.HasRealParts ? board.Match.Package : PartPackage.Inch0402;
        List<Unknown> unknowns = [.. MountedPart.AllOf(board, package).SelectMany(part => OfPart(board, part))];
        unknowns.AddRange(OfLoad(circuit));
        if (board.Match.Topology != Topology.None)
            unknowns.Add(new Unknown(Term.Stray, circuit.StrayFarads, StraySpreadFarads));
        return unknowns;
    }

    /// <summary>The board with these parasitics written in, and its parts and its loop as designed.</summary>
    public static Board WithParasitics(Circuit circuit, IReadOnlyList<Unknown> unknowns, double[] values)
    {
        double? Value(Term term, Slot? part = null) =>
            unknowns.IndexOf(term, part) is >= 0 and { } index ? Math.Max(values[index], 0) : null;

        var board = circuit.Board;
        var match = board.Match with { Package = null };
        foreach (var mounted in circuit.Parts)
            match = match.With(mounted.Slot, Written(mounted, term => Value(term, mounted.Slot)));
        var loop = board.Loop with { Capacitance = new(Value(Term.LoopFarads) ?? 0) };
        if (Value(Term.TapHenries) is { } tapHenries)
            loop = loop with { Tap = new(tapHenries / circuit.LoopHenries) };
        return board with
        {
            Match = match,
            Loop = loop,
            Pa = board.SwitchingPa is null ? board.Pa : PaModel.Switching,
            Transmitter = board.Transmitter with { Stray = new(Value(Term.Stray) ?? board.Transmitter.Stray.Farads) },
        };
    }

    private static Part Written(MountedPart mounted, Func<Term, double?> value)
    {
        var part = mounted.Part with
        {
            Mount = new Inductance(value(Term.Lead)!.Value),
            Pad = value(Term.Pad) is { } farads ? new Capacitance(farads) : mounted.Part.Pad,
        };
        if (part is Resistor || part.Measured is not null)
            return part;

        // A capacitor's own lead is in its mount. An inductor's winding is written as where it resonates.
        const double LeastWindingFarads = 1e-15;
        const double HighestHz = 100e9;
        part = part with { Q = null, Esr = new(value(Term.Ohms) ?? mounted.Ohms), Srf = null };
        if (value(Term.Across) is not { } across)
            return part;
        var resonanceHz = 1 / (Math.Tau * Math.Sqrt(Math.Max(across, LeastWindingFarads) * part.Nominal));
        return part with { Srf = new(Math.Min(resonanceHz, HighestHz)) };
    }

    private static IEnumerable<Unknown> OfPart(Board board, MountedPart mounted)
    {
        var (slot, part) = (mounted.Slot, mounted.Part);
        Unknown Its(Term term, double usual, double spread) => new(term, usual, spread) { Part = slot };

        // The standard deviation of a uniform spread over its tolerance.
        var tolerance = Math.Max(board.Match.ToleranceOf(slot), LeastTolerance);
        yield return Its(Term.Value, part.Nominal, tolerance / Math.Sqrt(3)) with
        {
            IsFactor = true,
        };
        yield return Its(Term.Lead, mounted.LeadHenries, mounted.InSeries ? TrackSpreadHenries : ViaSpreadHenries);
        if (mounted.PadFarads > 0 || mounted is { InSeries: true, CarriesLoopCurrent: false })
            yield return Its(Term.Pad, mounted.PadFarads, PadSpreadFarads);
        if (part.Measured is not null)
            yield break;
        if (part is Inductor)
        {
            var usualOhms =
                part.Ideal(board.Carrier.Hertz, part.Nominal).Magnitude
                / PartPackages.Figures(PartPackage.Inch0402).InductorQ;
            yield return Its(Term.Ohms, mounted.Ohms, InductorLossSpread * Math.Max(mounted.Ohms, usualOhms));
            yield return Its(Term.Across, mounted.AcrossFarads, WindingSpreadFarads);
        }

        // The loss of a capacitor in the loop counts with the loop's own.
        if (part is Capacitor && !mounted.CarriesLoopCurrent)
            yield return Its(Term.Ohms, mounted.Ohms, CapacitorOhmsSpread);
    }

    private static IEnumerable<Unknown> OfLoad(Circuit circuit)
    {
        if (!circuit.Board.HasLoop)
        {
            yield return new Unknown(Term.LoopHenries, circuit.LoopHenries, LoadSpreadHenries);
            yield return new Unknown(Term.LoopOhms, circuit.TotalOhms, LoadLossSpread) { IsFactor = true };
            yield break;
        }
        var spread = circuit.Board.Loop.Inductance is null ? LoopSpread : StatedLoopSpread;
        yield return new Unknown(Term.LoopHenries, circuit.LoopHenries, spread) { IsFactor = true };
        yield return new Unknown(Term.LoopOhms, circuit.TotalOhms, LoopLossSpread) { IsFactor = true };
        var loop = circuit.Board.Loop;
        var spreadFarads = loop is { HasUnseenPour: true, Capacitance.Farads: 0 }
            ? Pour.SpreadFarads
            : LoopSpreadFarads;
        yield return new Unknown(Term.LoopFarads, loop.Capacitance.Farads, spreadFarads);
        if (circuit.TapHenries > 0)
            yield return new Unknown(Term.TapHenries, circuit.TapHenries, TapSpread) { IsFactor = true };
    }
}
