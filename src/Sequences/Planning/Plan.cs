namespace LoopBench.Sequences;

/// <summary>Checks a whole sequence against the board and the bench before any instrument is touched.</summary>
internal static class Plan
{
    public static RunHeader Check(RunRequest request)
    {
        InputException.ThrowIfAny(Problems(request));
        var started = request.Time.GetLocalNow();
        return new RunHeader
        {
            Id = Guid.CreateVersion7(started).ToString(),
            Started = started,
            Serial = request.Serial,
            Operator = request.OperatorName,
            Notes = request.Notes,
            Lot = request.Lot,
            Retest = request.Retest,
            Sequence = request.Sequence.Name,
            Bench = request.Bench.Name,
            Simulated = request.Simulated,
            Board = request.Board,
            Limits = request.Limits,
            Site = request.Bench.Site,
            Steps = [.. request.Sequence.Steps.Select(step => step.Planned)],
            Method = MethodOf(request.Sequence),
            BenchReference = request.Bench.Source?.Reference,
            SequenceReference = request.Sequence.Source?.Reference,
        };
    }

    private static string MethodOf(Sequence sequence) =>
        $"positions: {string.Join("; ", sequence.Positions)}, turn: {sequence.Turn}, ambient: {sequence.Ambient}";

    private static IEnumerable<string> Problems(RunRequest request)
    {
        var board = request.Board;
        var bench = request.Bench;
        var steps = request.Sequence.Steps;
        IChecked[] settings = [board, board.Loop, board.Match, request.Sequence, bench.Site];
        foreach (var problem in settings.SelectMany(one => one.Problems()))
            yield return problem;
        if (bench.IsSimulated)
            yield return "The bench names 'sim' instruments, but no simulator was started. "
                + "Start a SimulatedBench, and give its addresses.";
        var needsAntenna =
            steps.Any(step => step.Needs.HasFlag(Needs.Analyzer)) && bench.Site.Mode != Coupling.Conducted;
        if (needsAntenna && board.EndsInResistor)
            yield return $"The board '{board.Name}' ends in a resistor, so it is measured conducted. Use a bench with "
                + "'mode: conducted', such as sim-conducted.";
        // Duty cycle, bandwidth and timing are ratios and times, which need no antenna factor.
        var needsOnlyLevels = !steps.Any(step => step is DutyCycleStep or BandwidthStep or TimingStep);
        var hasOthersOnly = bench.Site.Antennas.Count > 0 || needsOnlyLevels;
        if (needsAntenna && hasOthersOnly && bench.Site.AntennaAt(board.Carrier.Hertz) is null)
            yield return $"The bench '{bench.Name}' has no antenna whose factor covers {board.Carrier}. "
                + "Add one under 'site: antennas'.";

        foreach (var (index, step) in steps.Index())
        {
            var place = step.Origin ?? Invariant($"Step {index + 1}");
            foreach (
                var problem in LackingInstruments(step, bench).Concat(WrongOrder(step, [.. steps.Take(index)], board))
            )
                yield return $"{place}: {step.Title}: {problem}";
        }
    }

    private static IEnumerable<string> LackingInstruments(Step step, Bench bench)
    {
        if (step.Needs.HasFlag(Needs.Vna) && bench.Vna is null)
            yield return "It needs a VNA, and the bench has none. "
                + "Add one, or use a sequence without S11, such as 'emissions'.";
        if (step.Needs.HasFlag(Needs.Analyzer) && bench.Analyzer is null)
            yield return "It needs a spectrum analyzer, and the bench has none. Add one, or use the sequence 'tune'.";
    }

    private static IEnumerable<string> WrongOrder(Step step, List<Step> earlier, Board board)
    {
        var powered = earlier.FindLast(one => one is SupplyOnStep or SupplyOffStep) is SupplyOnStep;
        if (step.Needs.HasFlag(Needs.Vna) && powered)
            yield return "S11 on a powered board could destroy the VNA's receiver. Put 'supply_off' before it.";
        if (step.Needs.HasFlag(Needs.Power) && !powered)
            yield return "The board is off. Put 'supply_on' before it.";
        if (step.Needs.HasFlag(Needs.Carrier) && !earlier.Exists(one => one is CarrierStep))
            yield return "The carrier has not been found yet. Put 'carrier' before it.";
        if (step is SupplyOnStep { Voltage: { } voltage } && board.Transmitter.Refuses(voltage) is { } refusal)
            yield return refusal;
        if (step is DutyCycleStep && earlier.Exists(one => one is FundamentalStep or HarmonicsStep or SpuriousStep))
            yield return "The levels before it need the duty cycle. Move it up, after 'carrier'.";
    }
}
