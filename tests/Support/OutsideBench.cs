namespace LoopBench.Tests;

/// <summary>
/// A simulator that outlives the program under test, with the files of a run that waits with the board on.
/// </summary>
internal sealed class OutsideBench : IAsyncDisposable
{
    public const string Prompt = "Close the lid.";

    private readonly SimulatedBench _simulator = new(Lab.Fob, new Simulation(), TimeProvider.System);

    public OutsideBench(Scratch scratch)
    {
        Bench = scratch.Write(
            "files/outside.yaml",
            $"name: outside\nsupply: {_simulator.Supply}\nsite: {{ kind: room }}\n"
        );
        Sequence = scratch.Write(
            "files/waiting.yaml",
            $"name: waiting\nsteps: [supply_on, {{ prompt: {Prompt} }}, current]\n"
        );
    }

    public string Bench { get; }

    public string Sequence { get; }

    public double Volts => _simulator.Room.SupplyVolts;

    public ValueTask DisposeAsync() => _simulator.DisposeAsync();
}
