namespace LoopBench.Instruments;

internal static class Identifier
{
    public static async Task<Identity> AskAsync(ScpiClient scpi, CancellationToken cancellation) =>
        await scpi.IdentifyAsync(cancellation) ?? throw scpi.Broken("*IDN?", "It is an echo.");
}
