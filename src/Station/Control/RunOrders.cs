namespace LoopBench.Station;

/// <summary>
/// The three ways to start a run. Each first takes the last verdict off the page, even if it is then refused.
/// </summary>
internal sealed class RunOrders(StationOptions options, BenchController controller)
{
    private const string Name = RunActivity.Name;

    public void Start(Order order)
    {
        controller.Clear(Name);
        order = order with { Serial = order.Serial.Trim() };
        RequireLabels(order.Serial, order.Operator, order.Lot);
        var request = ControlRoutes.Request(options, order);
        var retest = Retests.Of(options.History, order.Serial, request.Board.Name, request.Bench.IsSimulated);
        Begin(order, request with { Retest = retest }, Sequencer.RunAsync);
    }

    public void Resume(Order order)
    {
        var earlier = Earlier(order);
        if (!Interrupted.CanResume(earlier.Folder))
            throw new InputException("That run has finished. Repeat one of its steps, or start it again.");
        async Task<StoredRun> ResumeAsync(RunRequest served, CancellationToken cancellation)
        {
            using var journal = Journal.Reopen(earlier.Folder);
            return await Sequencer.ResumeAsync(served, journal, cancellation);
        }
        Begin(order, RequestFor(earlier), ResumeAsync);
        Recovery.Forget(controller, order.Folder!);
    }

    public void Repeat(Order order)
    {
        var earlier = Earlier(order);
        var request = RequestFor(earlier);
        if (!string.IsNullOrWhiteSpace(order.Operator))
            request = request with { OperatorName = order.Operator };
        Begin(order, request, (served, cancellation) =>
            Sequencer.RepeatAsync(served, earlier, order.Step - 1, cancellation)
        );
    }

    private void RequireLabels(string serial, string operatorName, string lot)
    {
        if (options.IsOperatorMode && new[] { operatorName, lot, serial }.Any(string.IsNullOrWhiteSpace))
            throw new InputException("A run needs an operator, a lot and a serial. Fill them in.");
        options.Serials?.Check(serial);
    }

    private StoredRun Earlier(Order order)
    {
        controller.Clear(Name);
        return StoredRun.Open(
            FileRoutes.RunFolder(options, order.Folder)
                ?? throw new InputException("That run's folder is not on this station.")
        );
    }

    private RunRequest RequestFor(StoredRun earlier)
    {
        var header = earlier.Record.Header;
        var request = Interrupted.RequestFor(header, earlier.Folder) with { Time = options.Time };
        Retests.RequireLatest(options.History, earlier.Record);
        RequireLabels(header.Serial, header.Operator, header.Lot);
        if (!options.IsOperatorMode)
            return request;
        var locked = ControlRoutes.Request(options, new Order());
        var isTheSame =
            RecordJson.AreTheSame(locked.Board, header.Board)
            && RecordJson.AreTheSame(locked.Limits, header.Limits)
            && locked.Bench.Source?.Reference == header.BenchReference
            && locked.Sequence.Source?.Reference == header.SequenceReference;
        return isTheSame
            ? request
            : throw new InputException("That run was made with other files than this station is locked to.");
    }

    private void Begin(Order order, RunRequest request, Func<RunRequest, CancellationToken, Task<StoredRun>> run)
    {
        Task WorkAsync(RunRequest served, CancellationToken cancellation) =>
            new RunActivity(controller, options).RunAsync(served, listened => run(listened, cancellation));
        ControlRoutes.Start(options, controller, Name, order with { Serial = request.Serial }, WorkAsync, request);
    }
}
