namespace LoopBench.Station;

internal sealed class BusyException(string message) : Exception(message);

/// <summary>
/// What the station is doing, one thing at a time, and what each page last showed. It all lives here and not in the
/// browser, so reloading or closing the page loses nothing.
/// </summary>
internal sealed class BenchController(TimeProvider time)
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(20);

    private readonly Lock _lock = new();
    private readonly JsonObject _state = new() { ["revision"] = 1L };
    private readonly Dictionary<string, Lazy<byte[]>> _plots = [];
    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private (long Id, TaskCompletionSource Done)? _prompt;
    private CancellationTokenSource? _abort;
    private Task _activity = Task.CompletedTask;
    private long _lastSeen = time.GetTimestamp();
    private bool _closed;

    /// <summary>How long it is since any page asked for the state.</summary>
    public TimeSpan Unwatched => time.GetElapsedTime(_lastSeen);

    private long Revision => (long)_state["revision"]!;

    /// <summary>Starts an activity, which has the state's key of its own name to write to.</summary>
    public void Start(string name, JsonObject first, Func<CancellationToken, Task> work)
    {
        lock (_lock)
        {
            RequireIdle();
            var abort = _abort = new CancellationTokenSource();
            _lastSeen = time.GetTimestamp();
            Change(state => (state["busy"], state[name]) = (name, first));
            _activity = Task.Run(() => RunAsync(name, work, abort));
        }
    }

    /// <summary>Takes an activity's last result off the page, so that it cannot pass for the next one's.</summary>
    public void Clear(string name)
    {
        lock (_lock)
        {
            RequireIdle();
            Change(state => state[name] = null);
        }
    }

    public void Abort()
    {
        lock (_lock)
            _ = _abort?.CancelAsync();
    }

    public Task CloseAsync()
    {
        lock (_lock)
        {
            _closed = true;
            Abort();
            return _activity;
        }
    }

    public void Change(Action<JsonObject> change)
    {
        lock (_lock)
        {
            change(_state);
            _state["revision"] = Revision + 1;
            _changed.SetResult();
            _changed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }

    public void Change(string name, Action<JsonObject> change) => Change(state => change(state[name]!.AsObject()));

    public void ShowOutage(string? outage)
    {
        lock (_lock)
        {
            if ((string?)_state["outage"] != outage)
                Change(state => state["outage"] = outage);
        }
    }

    /// <summary>Offers a plot, drawn only if a page asks for it.</summary>
    /// <returns>Its address, which is new each time.</returns>
    public string Plot(string name, Func<byte[]> draw)
    {
        lock (_lock)
        {
            _plots[name] = new Lazy<byte[]>(draw);
            return Invariant($"/api/plots/{name}?at={time.GetTimestamp()}");
        }
    }

    public Lazy<byte[]>? Plot(string name)
    {
        lock (_lock)
            return _plots.GetValueOrDefault(name);
    }

    /// <summary>The state, as soon as it differs from a revision that the page already has.</summary>
    public async Task<string> StateAsync(long known, CancellationToken cancellation)
    {
        Task changed;
        lock (_lock)
            (changed, _lastSeen) = (Revision == known ? _changed.Task : Task.CompletedTask, time.GetTimestamp());
        await changed.WaitAsync(LongestWait, time, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (_lock)
            return _state.ToJsonString();
    }

    public async Task AskAsync(Prompt prompt, CancellationToken cancellation)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Change(state =>
        {
            _prompt = (Revision, done);
            state["prompt"] = new JsonObject
            {
                ["id"] = Revision,
                ["kind"] = prompt.Kind.Word(),
                ["text"] = prompt.Text,
                ["lines"] = new JsonArray([.. prompt.Lines.Select(line => (JsonNode)line)]),
                ["turns"] = prompt.Asks(ActionKind.Turn),
                ["number"] = prompt.Count.Number,
                ["of"] = prompt.Count.Of,
            };
        });
        try
        {
            await done.Task.WaitAsync(cancellation);
        }
        finally
        {
            Change(state => (_prompt, state["prompt"]) = (null, null));
        }
    }

    /// <summary>An answer names its prompt, so that a double click cannot also answer the next.</summary>
    public void Answer(long id)
    {
        lock (_lock)
        {
            if (_prompt is { } waiting && waiting.Id == id)
                waiting.Done.TrySetResult();
        }
    }

    private void RequireIdle()
    {
        if (_abort is not null || _closed)
            throw new BusyException("The bench is in use. Wait for it, or press Abort.");
    }

    private async Task RunAsync(string name, Func<CancellationToken, Task> work, CancellationTokenSource abort)
    {
        string? error = null;
        try
        {
            await work(abort.Token);
        }
        catch (Exception e)
        {
            error = e is OperationCanceledException ? null : e.Message;
        }
        Change(state => (_abort, state["busy"], state[name]!["error"]) = (null, null, error));
    }
}
