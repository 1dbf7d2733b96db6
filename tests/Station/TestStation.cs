using System.Net;

namespace LoopBench.Tests;

/// <summary>A station on a free loopback port, with a folder of its own.</summary>
internal sealed class TestStation : IAsyncDisposable
{
    private StationServer _server;

    public Scratch Scratch { get; } = new();

    public string Url => _server.Url;

    /// <summary>The simulator of the latest activity.</summary>
    public SimulatedBench Simulator { get; private set; }

    public static async Task<TestStation> OpenAsync(
        string token = null,
        Func<StationOptions, StationOptions> change = null
    )
    {
        var station = new TestStation();
        station.Scratch.Write(
            "files/asking.yaml",
            "name: asking\nambient: false\nsteps: [supply_on, carrier, duty_cycle, fundamental, { "
                + "prompt: Close the <b>lid</b>. }, harmonics]\n"
        );
        station.Scratch.Write(
            "files/own-bench.yaml",
            "name: own\nextends: sim\nsimulation: { vna_calibrated: false }\n"
        );
        IBenchSession Open(Bench bench, Board board, IOperator person)
        {
            var session = new BenchSession(bench, board, person);
            station.Simulator = session.Simulator;
            return session;
        }
        var options = new StationOptions(
            new History(station.Scratch["runs"], null),
            new Choices(station.Scratch["files"], null, null),
            Open
        )
        {
            Port = 0,
            Token = token,
        };
        station._server = await StationServer.StartAsync(change?.Invoke(options) ?? options, default);
        return station;
    }

    public async Task<HttpResponseMessage> SendAsync(
        string path,
        HttpContent body = null,
        params (string Name, string Value)[] headers
    )
    {
        using var client = new HttpClient(
            new HttpClientHandler
            {
                UseProxy = false,
                AllowAutoRedirect = false,
                UseCookies = false,
            }
        );
        var request = new HttpRequestMessage(
            body is null ? HttpMethod.Get : HttpMethod.Post,
            new Uri(Url + path, new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true })
        )
        {
            Content = body,
        };
        foreach (var (name, value) in headers)
            request.Headers.TryAddWithoutValidation(name, value);
        return await client.SendAsync(request);
    }

    public async Task<HttpStatusCode> StatusAsync(string path, string json = null, params (string, string)[] headers) =>
        (await SendAsync(path, json is null ? null : new StringContent(json), headers)).StatusCode;

    public async Task<JsonNode> UntilAsync(Func<JsonNode, bool> reached)
    {
        for (var (revision, tries) = (0L, 0); tries < 5000; tries++)
        {
            var state = JsonNode.Parse(
                await (await SendAsync(Invariant($"api/state?after={revision}"))).Content.ReadAsStringAsync()
            );
            if (reached(state))
                return state;
            revision =
                (long)state["revision"] != revision
                    ? (long)state["revision"]
                    : throw new AssertionException($"Nothing more happened after {state}");
        }
        throw new AssertionException("The station never got there.");
    }

    public ValueTask StopAsync() => Interlocked.Exchange(ref _server, null)?.DisposeAsync() ?? default;

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        Scratch.Dispose();
    }
}
