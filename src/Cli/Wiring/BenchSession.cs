namespace LoopBench.Cli;

/// <summary>
/// A bench ready for use. Where its file says "sim", this runs the simulator and does the operator's part on it.
/// Where it gives the addresses of a running simulator, this passes each answered prompt on to that.
/// </summary>
internal sealed class BenchSession : IBenchSession, ITakesWholeTrips
{
    private readonly IOperator? _person;
    private readonly RemoteOperator? _remote;

    /// <param name="person">Asked first. On a simulated bench the session then does what was asked.</param>
    public BenchSession(Bench bench, Board board, IOperator? person, Simulation? simulation = null)
    {
        (Bench, _person) = (bench, person);
        _remote = person is null ? null : RemoteOperator.Find(bench);
        if (!bench.IsSimulated)
            return;
        Simulator = new SimulatedBench(board, simulation ?? SimulationOf(bench), TimeProvider.System);
        Simulator.Room.Operate(Button.Released);
        static InstrumentSettings? At(InstrumentSettings? settings, string resource, string? driver = null) =>
            settings is { IsSimulated: true }
                ? settings with
                {
                    Resource = resource,
                    Driver = settings.Driver ?? driver,
                }
                : settings;

        // Only on a serial port are these two recognised without being named.
        var played = Simulator.Room.Simulation;
        InstrumentSettings? Unhurried(InstrumentSettings? settings, bool waitsForMode) =>
            settings is { IsSimulated: true, Amend: null } && waitsForMode && !played.RealTime
                ? settings with
                {
                    Amend = dialect => dialect with { ModeWait = default },
                }
                : settings;
        Bench = bench with
        {
            Vna = At(
                Unhurried(bench.Vna, played.Vna == VnaModel.Sva1000x),
                Simulator.Vna,
                played.Vna == VnaModel.NanoVnaV2 ? NanoVnaV2.Driver.Name : null
            ),
            Analyzer = At(Unhurried(bench.Analyzer, played.Analyzer == AnalyzerModel.Sva1000x), Simulator.Analyzer),
            Supply = At(bench.Supply, Simulator.Supply, played.Supply == SupplyModel.Korad ? Korad.Driver.Name : null),
        };
    }

    public Bench Bench { get; }

    public SimulatedBench? Simulator { get; }

    public static Simulation SimulationOf(Bench bench)
    {
        var binder = new Binder();
        binder.Readers[typeof(Keying)] = (node, _) => KeyingOf(node.Source.Beside(Binder.Text(node)));
        var simulation = bench.Simulation is { } keys ? binder.Bind<Simulation>(keys) : new Simulation();
        return simulation with
        {
            Conducted = bench.Site.Mode == Coupling.Conducted,
            MetalFloor = bench.Site.Kind == SiteKind.TestSite,
        };
    }

    private static Keying KeyingOf(Source capture)
    {
        var train = PulseFile.Read(capture, ReadOptions.None).Train;
        return new Keying(train.Length.Seconds, [.. train.Pulses.Select(pulse => (pulse.StartS, pulse.LengthS))]);
    }

    public RunRequest Serve(RunRequest request) =>
        request with
        {
            Bench = Bench,
            Operator = Simulator is null && _remote is null ? _person : this,
            Simulated = Simulator is not null,
            WaitsToSettle = Simulator?.Room.Simulation.RealTime ?? true,
        };

    public async Task DoAsync(Prompt prompt, CancellationToken cancellation)
    {
        // A turn is watched while its prompt is still open.
        var turns = prompt.Asks(ActionKind.Turn);
        if (turns)
            await ActAsync(prompt, cancellation);
        await (_person?.DoAsync(prompt, cancellation) ?? Task.CompletedTask);
        if (!turns)
            await ActAsync(prompt, cancellation);
    }

    private async Task ActAsync(Prompt prompt, CancellationToken cancellation)
    {
        if (_remote is not null)
            await _remote.ActAsync(prompt, cancellation);
        if (Simulator?.Room is not { } room)
            return;
        lock (room)
            SimulatedOperator.Act(room, prompt);
    }

    public async ValueTask DisposeAsync()
    {
        await (_remote?.DisposeAsync() ?? default);
        await (Simulator?.DisposeAsync() ?? default);
    }
}
