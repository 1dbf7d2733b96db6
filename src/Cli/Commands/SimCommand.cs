namespace LoopBench.Cli;

internal sealed class SimCommand : Verb
{
    public SimCommand()
        : base("sim", "Run the simulated instruments on free loopback ports until stopped, and print their addresses.", "sim --bench sim-realtime --json")
    {
        BenchOption();
        BoardOption(required: false);
    }

    public override async Task<int> RunAsync(Arguments args, Terminal terminal, CancellationToken cancellation)
    {
        Terminal.HoldsHardware = true;
        await using var bench = new SimulatedBench(args.Board(), BenchSession.SimulationOf(args.Bench()), TimeProvider.System);
        terminal.Say($"SIMULATED bench. Stop it with Ctrl-C.\nvna:      {bench.Vna}\nanalyzer: {bench.Analyzer}\nsupply:   {bench.Supply}");
        terminal.Result(() => new JsonObject { ["vna"] = bench.Vna, ["analyzer"] = bench.Analyzer, ["supply"] = bench.Supply });
        await Task.Delay(Timeout.Infinite, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return ExitCode.Done;
    }
}
