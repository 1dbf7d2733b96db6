namespace LoopBench.Model;

/// <summary>The words for a solution: what was found, and how to check it.</summary>
internal static class CauseText
{
    // On a board with no flaw, smaller drifts than these are not worth a technician's time.
    private const double NotableResonanceShift = 0.004;
    private const double NotableShareOfResistance = 0.25;
    private const double NotableDelaySeconds = 50e-12;
    private const double NotableDetuningDb = 1;

    /// <summary>Where several values are out, those that are out by more than this are named.</summary>
    private const double NotableError = 0.12;

    private const double NanohenriesPerHenry = 1e9;

    public static string Finding(BoardFit fit, Solution solution)
    {
        var design = fit.Design;
        var deviation = fit.DeviationUnder(solution);
        var slot = solution.Hypothesis.Part;
        var part = slot is null ? null : design.Board.Match[slot];
        return solution.Hypothesis.Flaw switch
        {
            Flaw.WrongValue => $"{slot} is the wrong value: it {ActsLike(part!, deviation[slot!])}.",
            Flaw.Missing => $"{slot} ({part}) is missing, or not soldered.",
            Flaw.Shorted => $"{slot} ({part}) is shorted.",
            Flaw.OpenLoop => $"The {End(design.Board)} is open.",
            Flaw.WrongLoop => $"The {WrongLoop(design, deviation)}.",
            Flaw.LoopCapacitance => Invariant(
                $"The loop has {1e12 * fit.ValueUnder(solution, Term.LoopFarads):0.0#} pF across it."
            ),
            Flaw.ExtraLoss => ExtraLoss(design, deviation),
            Flaw.LongPigtail =>
                $"The pigtail is too long: {Picoseconds(fit.ValueUnder(solution, Term.Delay))} of it has not "
                    + "been taken out.",
            Flaw.Several => Several(design, deviation),
            _ => WithinTolerance(fit, solution, deviation),
        };
    }

    public static string Check(Board board, Hypothesis hypothesis) =>
        hypothesis.Flaw switch
        {
            Flaw.WrongValue => $"Lift {hypothesis.Part} and measure it, or fit a new one.",
            Flaw.Missing => $"Look at {hypothesis.Part} and its joints under a lens.",
            Flaw.Shorted => $"Lift {hypothesis.Part}, and look for a bridge between its pads.",
            Flaw.OpenLoop when board.HasLoop => "Put an ohmmeter across the loop's two ends: it should read under 1 Ω. "
                + "If it does, sweep wider, as the resonance may lie outside this sweep.",
            Flaw.OpenLoop => "Check that the load is connected while the board is swept.",
            Flaw.WrongLoop or Flaw.ExtraLoss when !board.HasLoop => "Sweep the load alone, as it is mounted.",
            Flaw.WrongLoop => "Check its size in the board file and for metal near it, or sweep the bare loop.",
            Flaw.LoopCapacitance => "Look for a pour, a battery or a track near the loop. If it belongs there, put it "
                + "in the board file as the loop's 'capacitance'.",
            Flaw.ExtraLoss => "Look for copper, a battery or a hand near the loop, a poor joint, or a low-Q capacitor. "
                + "If the loss is normal, put it in the board file as 'total_resistance'.",
            Flaw.LongPigtail => "Sweep the pigtail open with 'loopbench calibrate', or shorten it.",
            Flaw.Several => "Check that the board file lists the parts that are now fitted.",
            _ => "",
        };

    private static string End(Board board) => board.HasLoop ? "loop" : "load";

    private static string ActsLike(Part part, double scale)
    {
        var fitted = part.Nominal * scale;
        var twoDigits = double.Parse(fitted.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return $"acts like {part.Describe(twoDigits)}, and should be {part}";
    }

    private static string WrongLoop(Circuit design, Deviation deviation)
    {
        var fittedNh = (design.LoopHenries + deviation.LoopHenries) * NanohenriesPerHenry;
        var designNh = design.LoopHenries * NanohenriesPerHenry;
        return Invariant($"{End(design.Board)}'s inductance is {fittedNh:0} nH, not {designNh:0} nH");
    }

    private static string ExtraLoss(Circuit design, Deviation deviation)
    {
        var extraOrLess = deviation.LoopOhms > 0 ? "extra" : "less";
        return $"The {End(design.Board)} has {extraOrLess} loss: {OhmsAgainstDesign(design, deviation)} in the design.";
    }

    private static string Several(Circuit design, Deviation deviation)
    {
        var errors = design
            .Parts.Where(part => Math.Abs(deviation[part.Slot] - 1) > NotableError)
            .Select(part => $"{part.Slot} {ActsLike(part.Part, deviation[part.Slot])}")
            .ToList();
        if (Math.Abs(deviation.LoopHenries) > NotableError * Math.Abs(design.LoopHenries))
            errors.Add($"the {WrongLoop(design, deviation)}");
        return $"No one fault explains the sweep{(errors.Count > 0 ? ". Perhaps " : "")}{string.Join("; ", errors)}.";
    }

    private static string WithinTolerance(BoardFit fit, Solution solution, Deviation deviation)
    {
        var design = fit.Design;
        var drifts = new List<string>();
        var tuning = design.Parts.LastOrDefault(part => part is { CarriesLoopCurrent: true, Part: Capacitor });
        if (tuning is not null)
        {
            // The resonance goes as 1 / sqrt(LC).
            var loopScale = 1 + deviation.LoopHenries / design.LoopHenries;
            var shift = 1 / Math.Sqrt(loopScale * deviation[tuning.Slot]) - 1;
            var direction = shift < 0 ? "low" : "high";
            if (Math.Abs(shift) > NotableResonanceShift)
                drifts.Add(
                    Invariant(
                        $"{tuning.Slot} and the loop together put the resonance {Math.Abs(shift):0.0 %} {direction}"
                    )
                );
        }
        var parasiticsDb = design.Solve(design.CarrierHz).TransferDb - fit.Mounted.Solve(design.CarrierHz).TransferDb;
        if (solution.Hypothesis.Parasitics == Parasitics.Large)
            drifts.Add("its tracks, vias or pads have more parasitics than is usual");
        else if (parasiticsDb > NotableDetuningDb)
            drifts.Add(Invariant($"parasitics that the board file lacks cost {parasiticsDb:0.0} dB"));
        if (Math.Abs(deviation.LoopOhms) > NotableShareOfResistance * design.TotalOhms)
            drifts.Add($"the {End(design.Board)} has {OhmsAgainstDesign(design, deviation)}");
        var delaySeconds = fit.ValueUnder(solution, Term.Delay);
        if (Math.Abs(delaySeconds) > NotableDelaySeconds)
            drifts.Add(
                $"{Picoseconds(delaySeconds)} of pigtail has not been taken out, which a port extension would do"
            );

        if (drifts.Count == 0)
            return $"The {End(design.Board)} and its match are as designed.";
        return $"No part is outside its tolerance, but {string.Join("; ", drifts)}.";
    }

    private static string OhmsAgainstDesign(Circuit design, Deviation deviation)
    {
        var fittedOhms = design.TotalOhms + deviation.LoopOhms;
        return Invariant($"{fittedOhms:0.0} Ω in all, against {design.TotalOhms:0.0#} Ω");
    }

    private static string Picoseconds(double seconds)
    {
        var tensOfPicoseconds = Math.Round(seconds * 1e11);
        return Invariant($"{tensOfPicoseconds * 10:0} ps");
    }
}
