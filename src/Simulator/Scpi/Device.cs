namespace LoopBench.Simulator;

/// <summary>A reply, and how long the instrument is busy before it gives it.</summary>
internal readonly record struct Reply(byte[] Bytes, double AfterS = 0);

/// <summary>A simulated instrument, behind whatever transport.</summary>
internal abstract class Device(Room room, TimeProvider time)
{
    protected Room Room => room;

    protected TimeProvider Time => time;

    /// <summary>Marks every run against the simulator as simulated, and tells its instruments apart.</summary>
    protected string Serial { get; } = $"LOOPBENCH-SIM-{Guid.NewGuid().ToString()[..8]}";

    /// <summary>The character that ends a message.</summary>
    public virtual char Terminator => '\n';

    /// <summary>Whether each character is sent back as it arrives.</summary>
    public virtual bool Echoes => false;

    public abstract Reply Execute(string message, Protocol protocol);

    /// <summary>Goes back to the state after switching on.</summary>
    public abstract void Restart();
}
