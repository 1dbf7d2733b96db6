using System.IO.Pipes;

namespace LoopBench.Cli;

/// <summary>The hands in the room of <c>loopbench sim</c>: it does what a <see cref="RemoteOperator"/> asks.</summary>
internal sealed class OperatorServer : IAsyncDisposable
{
    private static readonly byte[] Done = [(byte)'\n'];

    private readonly CancellationTokenSource _stop = new();
    private readonly Room _room;
    private readonly Task _listening;

    public OperatorServer(SimulatedBench bench)
    {
        _room = bench.Room;
        var pipes = new[] { bench.Vna, bench.Analyzer, bench.Supply }.Select(RemoteOperator.PipeFor).Distinct();
        _listening = Task.WhenAll(pipes.Select(ListenAsync));
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _listening.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
    }

    private static NamedPipeServerStream Open(string name) =>
        new(
            name,
            PipeDirection.InOut,
            NamedPipeServerStream.MaxAllowedServerInstances,
            PipeTransmissionMode.Byte,
            RemoteOperator.Options
        );

    private async Task ListenAsync(string name)
    {
        var waiting = Open(name);
        try
        {
            while (true)
            {
                await waiting.WaitForConnectionAsync(_stop.Token);

                // The next is opened first, so that the name never goes away between two runs.
                await using var connected = waiting;
                waiting = Open(name);
                await ServeAsync(connected).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
        finally
        {
            await waiting.DisposeAsync();
        }
    }

    private async Task ServeAsync(Stream pipe)
    {
        using var reader = new StreamReader(pipe, leaveOpen: true);
        var hasEntered = false;
        try
        {
            while (await reader.ReadLineAsync(_stop.Token) is { } line)
            {
                lock (_room)
                {
                    if (!hasEntered)
                        _room.Operate(Button.Released);
                    hasEntered = true;
                    SimulatedOperator.Act(_room, RemoteOperator.PromptOf(line));
                }
                await pipe.WriteAsync(Done, _stop.Token);
            }
        }
        finally
        {
            lock (_room)
            {
                if (hasEntered)
                    _room.Leave();
            }
        }
    }
}
