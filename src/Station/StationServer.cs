using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace LoopBench.Station;

/// <summary>
/// The station's web server. It takes no settings from the environment, so nothing but its options decides where it
/// listens.
/// </summary>
internal sealed class StationServer : IAsyncDisposable
{
    public const int MostUploadBytes = 64 << 20;

    private static readonly TimeSpan SharingInterval = TimeSpan.FromSeconds(10);

    private readonly CancellationTokenSource _stop = new();
    private readonly WebApplication _app;
    private readonly BenchController _controller;
    private Task _sharing = Task.CompletedTask;

    private StationServer(StationOptions options)
    {
        var guard = new RequestGuard(options);
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                (kestrel.Limits.MaxRequestBodySize, kestrel.AddServerHeader) = (MostUploadBytes, false);
                kestrel.Listen(options.Address, options.Port);
            });
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, OwnedLifetime>();
        (_app, _controller) = (builder.Build(), new BenchController(options.Time));
        _app.Use(guard.AdmitAsync);
        _app.Use(ExplainAsync);
        FileRoutes.Map(_app, options);
        ControlRoutes.Map(_app, options, _controller, _stop.Token);
        UploadRoute.Map(_app, options);
        HistoryRoutes.Map(_app, options);
        PlotRoutes.Map(_app, options);
        SetUpRoutes.Map(_app, options, _controller);
        IssueRoutes.Map(_app, options);
    }

    public string Url => _app.Urls.First() + "/";

    public static async Task<StationServer> StartAsync(StationOptions options, CancellationToken cancellation)
    {
        var station = new StationServer(options);
        try
        {
            await station._app.StartAsync(cancellation);
        }
        catch (Exception e) when (e is IOException or System.Net.Sockets.SocketException)
        {
            await station.DisposeAsync();
            throw new InputException(
                Invariant($"Port {options.Port} on {options.Address} cannot be opened ")
                    + Invariant(
                        $"({e.GetBaseException().Message}). Stop the other station, or choose another with --port."
                    )
            );
        }
        Recovery.Start(options, station._controller);
        station._sharing = Task.Run(() => station.KeepSharingAsync(options), CancellationToken.None);
        return station;
    }

    /// <summary>Aborts whatever is running, and waits for it to switch the board off.</summary>
    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _controller.CloseAsync();
        await _sharing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _app.StopAsync();
        await _app.DisposeAsync();
    }

    private static async Task ExplainAsync(HttpContext http, RequestDelegate next)
    {
        try
        {
            await next(http);
        }
        catch (Exception e) when (!http.Response.HasStarted)
        {
            var (status, message) = e switch
            {
                InputException => (400, e.Message),
                BusyException => (409, e.Message),
                BadHttpRequestException { StatusCode: 413 } => (
                    413,
                    Invariant($"The files come to over {MostUploadBytes >> 20} MB. Use 'loopbench evaluate' for those.")
                ),
                BadHttpRequestException or InvalidDataException or System.Text.Json.JsonException => (
                    400,
                    "The request is not understood. Reload the page."
                ),
                _ => (500, e.Message),
            };
            await Results.Json(new JsonObject { ["error"] = message }, statusCode: status).ExecuteAsync(http);
        }
    }

    private async Task KeepSharingAsync(StationOptions options)
    {
        try
        {
            options.History.CatchUp(_stop.Token);
        }
        catch (Exception e) when (e is InputException || Database.IsOutage(e))
        {
            // The history page meets the same fault, and shows it.
        }
        while (true)
        {
            _controller.ShowOutage(options.History.Share());
            await Task.Delay(SharingInterval, options.Time, _stop.Token);
        }
    }

    /// <summary>The command that started the station handles Ctrl-C, so the host must not.</summary>
    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
