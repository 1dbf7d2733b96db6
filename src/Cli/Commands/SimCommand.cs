namespace LoopBench.Cli;

internal sealed class SimCommand : CliCommand
{
    public SimCommand()
        : base(
            "sim",
            "Run the simulated instruments on free loopback ports until stopped, and print their addresses.",
            "sim --bench sim-realtime --json"
        )
    {
        BenchOption();
        BoardOption(required: false);
        Value("--transport", "NAME", "socket, vxi11, hislip or serial, in place of the bench file's.");
        Flag(
            "--portmapper",
            "With vxi11, also answer on loopback port 111, for clients that take no port. They reach the analyzer."
        );
    }

    public override async Task<int> RunAsync(Arguments args, Terminal terminal, CancellationToken cancellation)
    {
        Terminal.MustTidyUp = true;
        var simulation = BenchSession.SimulationOf(args.Bench());
        await using var bench = new SimulatedBench(
            args.Board(),
            simulation with
            {
                Transport = args.Value<Protocol>("--transport") ?? simulation.Transport,
            },
            TimeProvider.System
        );
        await using var hands = new OperatorServer(bench);
        await using var portmapper = args.Has("--portmapper") ? bench.StartPortmapper() : null;
        terminal.Say(
            $"SIMULATED bench. Stop it with Ctrl-C.\nvna:      {bench.Vna}\nanalyzer: "
                + $"{bench.Analyzer}\nsupply:   {bench.Supply}"
        );
        terminal.Result(() =>
            new JsonObject
            {
                ["vna"] = bench.Vna,
                ["analyzer"] = bench.Analyzer,
                ["supply"] = bench.Supply,
            }
        );
        await Task.Delay(Timeout.Infinite, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return ExitCode.Done;
    }
}
