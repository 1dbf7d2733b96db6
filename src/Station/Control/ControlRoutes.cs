using System.Text.Json;

namespace LoopBench.Station;

/// <summary>What the page sends to start something.</summary>
/// <param name="AllPrompts">On a simulated bench, ask for every action instead of doing it unasked.</param>
/// <param name="Folder">The run to resume, or to repeat a step of.</param>
/// <param name="Step">That step, from 1.</param>
internal sealed record Order(
    string? Board = null,
    string? Sequence = null,
    string? Bench = null,
    string? Limits = null,
    string Serial = "",
    string Operator = "",
    string Notes = "",
    bool AllPrompts = false,
    long Id = 0,
    string Lot = "",
    string? Folder = null,
    int Step = 0
);

/// <summary>The routes by which the page watches the bench, and starts, answers and aborts its activities.</summary>
internal static class ControlRoutes
{
    public static void Map(
        WebApplication app,
        StationOptions options,
        BenchController controller,
        CancellationToken stopping
    )
    {
        app.MapGet("/api/choices", http => Results.Json(options.Choices.Json()).ExecuteAsync(http));
        var mode = new { operator_mode = options.IsOperatorMode, serial_pattern = options.Serials?.Text };
        app.MapGet("/api/mode", http => Results.Json(mode).ExecuteAsync(http));
        app.MapGet("/api/state", http => SendStateAsync(http, controller, stopping));
        app.MapGet("/api/plots/{name}", http => SendPlotAsync(http, controller));
        MapOrder(app, "answer", order => controller.Answer(order.Id));
        app.MapPost("/api/abort", http =>
        {
            controller.Abort();
            return AcknowledgeAsync(http);
        });
        MapActivities(app, options, controller);
    }

    private static void MapActivities(WebApplication app, StationOptions options, BenchController controller)
    {
        Task Tune(RunRequest request, CancellationToken token) => BenchActivities.TuneAsync(controller, request, token);
        Task Check(RunRequest request, CancellationToken token) =>
            BenchActivities.CheckAsync(controller, request, token);
        Task Calibrate(RunRequest request, CancellationToken token) =>
            BenchActivities.CalibrateAsync(controller, request, token);

        var runs = new RunOrders(options, controller);
        MapOrder(app, "run", runs.Start);
        MapOrder(app, "resume", runs.Resume);
        MapOrder(app, "repeat", runs.Repeat);
        MapOrder(app, "tune", order => Start(options, controller, "tune", order, Tune));
        MapOrder(app, "check", order => Start(options, controller, "check", order, Check));
        MapOrder(app, "calibrate", order =>
            Start(options, controller, "calibrate", order with { AllPrompts = true }, Calibrate)
        );
    }

    private static void MapOrder(WebApplication app, string name, Action<Order> act)
    {
        app.MapPost($"/api/{name}", async http =>
        {
            var order = await JsonSerializer.DeserializeAsync<Order>(
                http.Request.Body,
                RecordJson.Options,
                http.RequestAborted
            );
            act(order ?? new Order());
            await AcknowledgeAsync(http);
        });
    }

    private static Task AcknowledgeAsync(HttpContext http) => Results.Json(new JsonObject()).ExecuteAsync(http);

    private static async Task SendStateAsync(HttpContext http, BenchController controller, CancellationToken stopping)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, stopping);
        _ = long.TryParse(http.Request.Query["after"], CultureInfo.InvariantCulture, out var known);
        var state = await controller.StateAsync(known, either.Token);
        await Results.Text(state, "application/json").ExecuteAsync(http);
    }

    private static Task SendPlotAsync(HttpContext http, BenchController controller)
    {
        var plot = controller.Plot((string)http.Request.RouteValues["name"]!);
        var result = plot is null ? Results.NotFound() : Results.Bytes(plot.Value, "image/png");
        return result.ExecuteAsync(http);
    }

    /// <param name="request">Null for the files that the order names.</param>
    public static void Start(
        StationOptions options,
        BenchController controller,
        string name,
        Order order,
        Func<RunRequest, CancellationToken, Task> work,
        RunRequest? request = null
    )
    {
        controller.Clear(name);
        request ??= Request(options, order);
        var first = new JsonObject
        {
            ["order"] = JsonSerializer.SerializeToNode(order, RecordJson.Options),
            ["simulated"] = request.Bench.IsSimulated,
        };
        controller.Start(name, first, async token =>
        {
            var asksEverything = order.AllPrompts || !request.Bench.IsWhollySimulated;
            var page = new PageOperator(controller, asksEverything);
            await using var session = options.OpenBench(request.Bench, request.Board, page);
            await work(session.Serve(request), token);
        });
    }

    public static RunRequest Request(StationOptions options, Order order) =>
        new()
        {
            Board = BoardFile.Load(options.Choices.Find("board", order.Board)),
            Sequence = Sequence.Load(options.Choices.Find("sequence", order.Sequence)),
            Bench = Bench.Load(options.Choices.Find("bench", order.Bench)),
            Limits = LimitFile.Load(options.Choices.Find("limits", order.Limits)),
            Serial = order.Serial,
            OperatorName = order.Operator,
            Notes = order.Notes,
            Lot = order.Lot,
            OutputFolder = options.History.Folder,
            Time = options.Time,
        };

    private sealed class PageOperator(BenchController controller, bool asksEverything) : ITakesWholeTrips
    {
        public Task DoAsync(Prompt prompt, CancellationToken cancellation) =>
            asksEverything || prompt.Asks(ActionKind.Other)
                ? controller.AskAsync(prompt, cancellation)
                : Task.CompletedTask;
    }
}
