using System.Text.Json;
using LoopBench.Instruments;

namespace LoopBench.Station;

/// <param name="Network">True to ask the local network too.</param>
/// <param name="At">One multicast DNS responder to ask, in place of all.</param>
internal sealed record SearchOrder(bool Network = false, string? At = null);

/// <summary>What the Set up page does with instruments. Each is an activity, so none can disturb a run.</summary>
internal sealed class SetUpActivities(BenchController controller, TimeProvider time)
{
    private const string Search = "discover";
    private const string Probe = "probe";

    public void StartSearch(SearchOrder order)
    {
        var responder = order.Network ? LxiDiscovery.Everyone : null;
        if (!string.IsNullOrWhiteSpace(order.At))
            responder = InstrumentSearch.Responder("Ask only", order.At.Trim());
        controller.Start(Search, [], async cancellation =>
        {
            var search = await InstrumentSearch.RunAsync(responder, cancellation);
            controller.Change(Search, state =>
                state["found"] = JsonSerializer.SerializeToNode(search, RecordJson.Options)
            );
        });
    }

    /// <summary>Connects to one instrument of a bench that need not have been saved. It measures nothing.</summary>
    public void StartProbe(Bench bench, string role)
    {
        var (settings, identify) = role switch
        {
            "vna" => (bench.Vna, IdentifyAsync<IVna>),
            "analyzer" => (bench.Analyzer, IdentifyAsync<ISpectrumAnalyzer>),
            "supply" => (bench.Supply, (Identify)IdentifyAsync<ISupply>),
            _ => throw new InputException("Only the vna, the analyzer or the supply can be tested."),
        };
        if (settings is null)
            throw new InputException("Type its address first.");
        settings = settings with { MayCarryDc = role == "analyzer" && bench.Site.Mode == Coupling.Conducted };
        var check = new BenchCheck(bench, BoardFile.Load(BoardFile.Usual), time);
        var first = new JsonObject { ["role"] = role, ["resource"] = settings.Resource };
        controller.Start(Probe, first, async cancellation =>
        {
            // Setting a VNA up can start its sweep, and it must never meet a powered board.
            if (role == "vna" && bench.Supply is { IsSimulated: false } supply)
                await SwitchOffAsync(check, supply, cancellation);
            var answer = settings.IsSimulated
                ? "SIMULATED: LoopBench plays this instrument itself."
                : await identify(check, role == "vna" ? "VNA" : role, settings, cancellation);
            controller.Change(Probe, state => state["answer"] = answer);
        });
    }

    private static async Task SwitchOffAsync(
        BenchCheck check,
        InstrumentSettings settings,
        CancellationToken cancellation
    )
    {
        await using var link = check.LinkTo<ISupply>("supply", settings);
        await link.RunAsync((supply, token) => supply.SwitchAsync(false, token), cancellation);
    }

    private static async Task<string> IdentifyAsync<T>(
        BenchCheck check,
        string role,
        InstrumentSettings settings,
        CancellationToken cancellation
    )
        where T : class, IInstrument
    {
        await using var link = check.LinkTo<T>(role, settings);
        await link.RunAsync((_, _) => Task.CompletedTask, cancellation);
        var identity = link.Identity!;
        var isSimulated = identity.Serial.Contains(RunRecord.SimulatorMark, StringComparison.Ordinal);
        return $"{(isSimulated ? "SIMULATED: " : "")}{identity.Maker} {identity.Model}, driver {link.DriverName}";
    }

    private delegate Task<string> Identify(
        BenchCheck check,
        string role,
        InstrumentSettings settings,
        CancellationToken cancellation
    );
}
