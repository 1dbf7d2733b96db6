namespace LoopBench.Reports;

/// <summary>The board and the path to the analyzer, in words.</summary>
internal static class SetUpFacts
{
    public const string OtherEquipment = "Other equipment in the lab file, whose use the run did not record";

    public static IEnumerable<(string Name, string Value)> OfPath(Site site)
    {
        yield return ("Coupling", site.Mode.Word());
        foreach (var antenna in site.Antennas)
        {
            yield return (
                $"Antenna '{antenna.Name}'",
                $"{Describe(antenna.Factor)}, at {antenna.Distance ?? site.Distance}; cable "
                    + $"{Describe(antenna.CableLoss ?? site.CableLoss)}; "
                    + $"preamplifier {Describe(antenna.Gain ?? site.Gain)}"
            );
        }
        if (site.Antennas.Count == 0)
            yield return (
                "Corrections",
                $"distance {site.Distance}; cable {Describe(site.CableLoss)}; preamplifier {Describe(site.Gain)}"
            );
        yield return ("Guard band", Invariant($"A pass by less than {site.MarginalWithinDb:0.0} dB is marginal."));
    }

    public static IEnumerable<(string Name, string Value)> OfBoard(Board board)
    {
        var circuit = new Circuit(board);
        yield return (
            "Transmitter",
            $"{board.Transmitter.Name}: {board.AvailablePower} into {board.Transmitter.Load}, "
                + $"{board.Transmitter.Stray} stray, rated {board.RatedSupply}"
        );
        yield return (
            "Antenna",
            $"{board.Antenna}; {new Inductance(circuit.LoopHenries)}, {new Resistance(circuit.TotalOhms)} in all"
        );
        yield return ("Match", board.Match.ToString());
    }

    private static string Describe(CorrectionTable? table) =>
        table is null ? "none"
        : table.FrequenciesHz[^1] >= 1e12 ? table.Source
        : $"{table.Source} ({Engineering.Range(table.FrequenciesHz[0], table.FrequenciesHz[^1])})";
}
