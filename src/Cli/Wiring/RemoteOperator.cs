using System.IO.Pipes;
using System.Text.Json;

namespace LoopBench.Cli;

/// <summary>
/// Passes prompts on to a <c>loopbench sim</c> on this PC, whose room nobody could otherwise reach. They go by a named
/// pipe that only the simulator opens, so nothing is ever sent to an instrument.
/// </summary>
internal sealed class RemoteOperator : IAsyncDisposable
{
    public const PipeOptions Options = PipeOptions.Asynchronous | PipeOptions.CurrentUserOnly;

    private static readonly JsonSerializerOptions Json = new() { IncludeFields = true };
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly NamedPipeClientStream _pipe;

    private RemoteOperator(NamedPipeClientStream pipe) => _pipe = pipe;

    /// <summary>The same however the address is spelt.</summary>
    public static string PipeFor(string resource)
    {
        var address = Address.Parse(resource);
        var host = address.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase) ? "127.0.0.1" : address.Host;
        return Path.GetFileName(InstrumentLock.PathFor(Invariant($"{host}:{address.Port}"), "sim"));
    }

    /// <summary>Null unless one of the bench's addresses is that of a running simulator.</summary>
    public static RemoteOperator? Find(Bench bench) =>
        new[] { bench.Analyzer, bench.Vna, bench.Supply }
            .OfType<InstrumentSettings>()
            .Where(instrument => !instrument.IsSimulated)
            .Select(instrument => Connect(PipeFor(instrument.Resource)))
            .FirstOrDefault(found => found is not null);

    public static Prompt PromptOf(string line) =>
        new(PromptKind.Message, "") { Actions = JsonSerializer.Deserialize<PromptAction[]>(line, Json) ?? [] };

    /// <summary>Returns once the simulator has done it.</summary>
    public async Task ActAsync(Prompt prompt, CancellationToken cancellation)
    {
        byte[] line = [.. JsonSerializer.SerializeToUtf8Bytes(prompt.Actions, Json), (byte)'\n'];
        try
        {
            await _pipe.WriteAsync(line, cancellation);
            await _pipe.ReadExactlyAsync(new byte[1], cancellation).AsTask().WaitAsync(Patience, cancellation);
        }
        catch (Exception e) when (e is IOException or TimeoutException)
        {
            throw new InstrumentException(
                "The simulator no longer answers. Start 'loopbench sim' again, and give its new addresses.",
                transient: false
            );
        }
    }

    public ValueTask DisposeAsync() => _pipe.DisposeAsync();

    private static RemoteOperator? Connect(string name)
    {
        var pipe = new NamedPipeClientStream(".", name, PipeDirection.InOut, Options);
        try
        {
            pipe.Connect(timeout: 0);
            return new RemoteOperator(pipe);
        }
        catch (Exception e)
            when (e
                    is TimeoutException
                        or IOException
                        or UnauthorizedAccessException
                        or ArgumentException
                        or System.Net.Sockets.SocketException
            )
        {
            pipe.Dispose();
            return null;
        }
    }
}
