namespace LoopBench.Compliance;

/// <summary>Where a board's file makes its predictions less than they seem.</summary>
internal static class ModelCaveats
{
    private const double WorthSayingDb = 1;

    /// <summary>Null if the file's own network is matched.</summary>
    public static string? OfMatch(Circuit circuit)
    {
        var reflection = Reflection.Of(circuit.Solve(circuit.CarrierHz).Impedance, circuit.SourceOhms);
        var mismatchDb = Reflection.MismatchLossDb(reflection);
        if (mismatchDb <= MatchJudge.MostMatchedDb)
            return null;
        return Invariant($"As its file has it, the board is mismatched by {mismatchDb:0} dB. ")
            + "If it has been tuned since, take its file from 'loopbench fit --as-built'.";
    }

    public static IEnumerable<string> Of(Circuit circuit)
    {
        var board = circuit.Board;
        if (!board.HasLoop)
            yield return board.EndsInResistor
                ? "The board has no antenna. Its fields are those that a lossless small one would give in "
                    + "the resistor's place."
                : $"The measured antenna is taken to be small, and to radiate {board.Load!.Efficiency} of the "
                    + "power that it takes.";
        else if (board.Loop.Model == LoopModel.Small)
            yield return "The small-loop formulas understate the harmonics by up to 20 dB. Set 'model: "
                + "full-wave' before trusting a predicted margin.";
        foreach (var caveat in board.Loop.Solved?.Caveats ?? [])
            yield return UserText.Printable(caveat);
        if (board.Loop.Model == LoopModel.Layout && circuit.Parts.Count(part => part.CarriesLoopCurrent) > 1)
            yield return "The parts in series with the loop are all taken to lie at its feed. If a small capacitor "
                + "lies elsewhere on it, the carrier may be 8 dB higher than predicted.";
        if (OfMatch(circuit) is { } unmatched)
            yield return unmatched;
        if (
            board.SwitchingPa?.Into(circuit.SourceOhms, board.RatedSupply) is { } most
            && board.Power?.Dbm > most.Dbm + WorthSayingDb
        )
            yield return $"From {board.RatedSupply} the PA gives only {most}, which is less than the file's 'power'.";
        if (board.Loop.Tap is not null)
            yield return "What the tap's own copper radiates is left out, so the harmonics may be higher "
                + "than predicted.";
        if (
            board.Match.Package is null
            && circuit.Parts.Any(part =>
                part is { Part: Capacitor { Measured: null }, InSeries: false, LeadHenries: 0 }
            )
        )
            yield return "The parts are taken as ideal. Real ones detune the match by several dB, and can raise a "
                + "harmonic by 30 dB. Give the match's 'package'.";
        if (board.SwitchingPa is not null || SwitchingPa.Of(board.Transmitter) is null)
            yield break;
        var switchedDb =
            new Circuit(board with { Pa = PaModel.Switching }).HarmonicFieldDbuv(1) - circuit.HarmonicFieldDbuv(1);
        if (switchedDb > WorthSayingDb)
            yield return Invariant($"Into this load and at this supply, the PA may give {switchedDb:0.0} dB more than ")
                + "its fixed figure. Set 'pa: switching'.";
    }
}
