using System.Net.Sockets;

namespace LoopBench.Instruments;

internal sealed class SocketTransport(NetworkStream stream) : ITransport
{
    private readonly byte[] _buffer = new byte[1 << 16];

    public bool MarksEnd => false;

    public static async Task<NetworkStream> ConnectAsync(string host, int port, CancellationToken cancellation)
    {
        // Nagle's algorithm would hold each short query back until the command before it was acknowledged.
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(host, port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    public ValueTask WriteAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken cancellation) => stream.WriteAsync(message, cancellation);

    public async ValueTask<(ReadOnlyMemory<byte> Bytes, bool End)> ReadAsync(TimeSpan timeout, CancellationToken cancellation)
    {
        // Most replies come sooner than a hand-over between threads would take.
        stream.Socket.Poll(TimeSpan.FromMilliseconds(1), SelectMode.SelectRead);
        return await stream.ReadAsync(_buffer, cancellation) is > 0 and var count ? (_buffer.AsMemory(0, count), false) : throw new EndOfStreamException("The instrument closed the connection.");
    }

    public ValueTask DisposeAsync() => stream.DisposeAsync();
}
