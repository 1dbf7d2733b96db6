namespace LoopBench.Instruments;

internal static class Transports
{
    public static async Task<ITransport> OpenAsync(InstrumentSettings settings, CancellationToken cancellation)
    {
        var address = Address.Parse(settings.Resource);
        return new SocketTransport(await SocketTransport.ConnectAsync(address.Host, address.Port!.Value, cancellation));
    }
}
