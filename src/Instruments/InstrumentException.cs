namespace LoopBench.Instruments;

/// <summary>An instrument or the link to it failed. The message names the cause and the remedy.</summary>
/// <param name="transient">True if connecting again and repeating the operation may work.</param>
public class InstrumentException(string message, bool transient = true) : Exception(message)
{
    public bool Transient => transient;
}

/// <summary>The instrument did not answer in time.</summary>
public sealed class InstrumentTimeoutException(string message) : InstrumentException(message);
