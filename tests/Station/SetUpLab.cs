using System.Diagnostics;

namespace LoopBench.Tests;

/// <summary>
/// A station on an empty folder, and <c>loopbench sim</c> as a program of its own if one is asked for.
/// </summary>
internal sealed class SetUpLab : IAsyncDisposable
{
    private readonly HttpClient _client = new(new HttpClientHandler { UseProxy = false });
    private StationServer _server;
    private Process _simulator;

    public Scratch Scratch { get; } = new();

    public string Folder => Scratch["lab"];

    public string Url => _server.Url;

    public string this[string name] => Path.Combine(Folder, name);

    public static async Task<SetUpLab> OpenAsync(bool isOperatorMode = false)
    {
        var lab = new SetUpLab();
        Directory.CreateDirectory(lab.Folder);
        var options = new StationOptions(
            new History(lab.Scratch["runs"], null),
            new Choices(lab.Folder, null, null),
            (bench, board, person) => new BenchSession(bench, board, person)
        );
        lab._server = await StationServer.StartAsync(
            options with
            {
                Port = 0,
                IsOperatorMode = isOperatorMode,
            },
            default
        );
        return lab;
    }

    /// <returns>Its addresses, by role.</returns>
    public async Task<JsonNode> StartSimulatorAsync()
    {
        _simulator = Programs.Start("dotnet", Places.Tool, "sim", "--json");
        var json = "";
        while (!json.EndsWith('}'))
            json += await _simulator.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(1))
                ?? throw new AssertionException("The simulator did not start.");
        return JsonNode.Parse(json);
    }

    public Task<JsonNode> PostAsync(string path, object body) =>
        PostAsync(path, new StringContent(System.Text.Json.JsonSerializer.Serialize(body)));

    public Task<JsonNode> UploadAsync(string path, string name, string text, params (string, string)[] fields)
    {
        var form = new MultipartFormDataContent { { new StringContent(text), "file", name } };
        foreach (var (field, value) in fields)
            form.Add(new StringContent(value), field);
        return PostAsync(path, form);
    }

    public async Task<JsonNode> GetAsync(string path) =>
        JsonNode.Parse(await _client.GetStringAsync($"{Url}api/{path}"));

    public async ValueTask DisposeAsync()
    {
        await _server.DisposeAsync();
        _simulator?.Kill();
        _simulator?.Dispose();
        _client.Dispose();
        Scratch.Dispose();
    }

    private async Task<JsonNode> PostAsync(string path, HttpContent body)
    {
        using var response = await _client.PostAsync($"{Url}api/setup/{path}", body);
        return JsonNode.Parse(await response.Content.ReadAsStringAsync());
    }
}
