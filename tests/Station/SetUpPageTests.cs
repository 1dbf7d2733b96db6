using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LoopBench.Tests;

/// <summary>A new user's first hour, in Chromium. Set LOOPBENCH_SCREENSHOTS to a folder to keep the pictures.</summary>
[NonParallelizable]
public class SetUpPageTests
{
    private IPlaywright _playwright;
    private IBrowser _browser;
    private IPage _page;
    private SetUpLab _lab;
    private List<string> _complaints;

    [OneTimeSetUp]
    public async Task OpenBrowserAsync()
    {
        var chromium = Programs.Need("chromium");
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = chromium,
                Args = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
            }
        );
        SetDefaultExpectTimeout(60_000);
    }

    [OneTimeTearDown]
    public async Task CloseBrowserAsync()
    {
        await (_browser?.DisposeAsync() ?? default);
        _playwright?.Dispose();
    }

    [SetUp]
    public async Task OpenStationAsync()
    {
        _lab = await SetUpLab.OpenAsync();
        _complaints = [];
        _page = await _browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1366, Height = 768 },
            }
        );
        _page.PageError += (_, error) => _complaints.Add(error);
        await _page.GotoAsync(_lab.Url + "#setup");
    }

    [TearDown]
    public async Task CloseStationAsync()
    {
        await _page.CloseAsync();
        await _lab.DisposeAsync();
        Assert.That(_complaints, Is.Empty);
    }

    [Test]
    public async Task From_an_empty_folder_to_a_PDF_with_a_photograph()
    {
        await EnterInstrumentsAsync(await _lab.StartSimulatorAsync());
        await DropTablesAsync();
        await DescribeSiteAndSaveAsync();
        await DescribeBoardAndSaveAsync();
        await CalibrateAndCheckAsync();
        await RunAsync("A001", "production");
        await Expect(_page.Locator("#verdict")).ToContainTextAsync("PASS");
        await Expect(_page.Locator("#verdict")).ToContainTextAsync("SIMULATED");
        await LookAsync("run");

        var pdf = System.Text.Encoding.Latin1.GetString(await IssueAsync());
        Assert.That(pdf, Does.StartWith("%PDF").And.Match(@"/Subtype /Image\s+/Width 640\s+/Height 427"));
    }

    [Test]
    public async Task A_dropped_KiCad_board_lists_its_feeds_and_becomes_a_board_file()
    {
        await GoToAsync("Board");
        var board = _lab.Scratch.Write("fob.kicad_pcb", KiCadBoards.Board(KiCadBoards.Keyfob()));
        await _page.Locator("#setup-kicad").SetInputFilesAsync(board);
        await Expect(_page.Locator("#setup-kicad-feeds")).ToContainTextAsync("driven from U1");
        await LookAsync("kicad-feeds");
        await _page.Locator("#setup-kicad-feeds .primary").First.ClickAsync();
        await Expect(_page.Locator("#setup-board-notes")).ToContainTextAsync("loopbench solve --board \"fob.yaml\"");
        await Expect(_page.Locator("#setup-kicad-notes")).ToContainTextAsync("not modelled");
        await Expect(_page.GetByAltText("Layout", new() { Exact = true })).ToBeVisibleAsync();
        await LookAsync("kicad-imported");
        Assert.That(BoardFile.LoadUnsolved(new Source(_lab["fob.yaml"])).Board.Loop.Layout, Is.Not.Null);
    }

    [Test]
    public async Task A_search_a_refused_table_and_a_bench_with_no_antenna()
    {
        using var silent = new System.Net.Sockets.UdpClient(
            new System.Net.IPEndPoint(System.Net.IPAddress.Loopback, 0)
        );
        await _page.Locator("#setup-ask-only").FillAsync(silent.Client.LocalEndPoint.ToString());
        await ClickAsync("Ask the network too");
        await Field("analyzer").FillAsync("192.0.2.5");
        await Expect(_page.Locator("#setup-bench-problem")).ToContainTextAsync("is not a VISA address");
        await silent.ReceiveAsync().WaitAsync(TimeSpan.FromMinutes(1));
        await Expect(_page.Locator("#abort")).ToBeDisabledAsync();
        await LookAsync("bad-address");
        await Field("analyzer").FillAsync("sim");

        await GoToAsync("Antennas and cables");
        var bare = _lab.Scratch.Write("bare.csv", "30,17\n300,13\n1000,24\n");
        await _page.Locator("#setup-add-antenna").SetInputFilesAsync(bare);
        await _page.Locator("#setup-table-choice").FillAsync("MHz");
        await LookAsync("refused-table");
        await ClickAsync("Read it again");
        await Expect(Field("site.antennas.0.factor")).ToHaveValueAsync("tables/bare.csv@MHz");
        await ClickAsync("Remove");
        await Expect(_page.Locator("#setup-bench-notes")).ToContainTextAsync("no antenna table");
        await SaveAsync("bench");
        Assert.That(Bench.Load(_lab["bench.yaml"]).Site.Antennas, Is.Empty);

        await LookAsync("no-antenna");
        await ClickAsync("Use the simulator's tables");
        await Expect(Field("site.antennas.2.name")).ToHaveValueAsync("loop");
        await SaveAsync("bench");
        await Expect(_page.Locator("#setup-bench-status")).ToContainTextAsync("earlier/bench.yaml");
        await LookAsync("simulator-tables");
    }

    private static string Table(string name) => Places.InRepository($"examples/benches/tables/simulated-{name}.csv");

    private async Task EnterInstrumentsAsync(JsonNode addresses)
    {
        await Expect(Field("analyzer")).ToBeVisibleAsync();
        await LookAsync("empty");
        foreach (var role in new[] { "analyzer", "vna", "supply" })
        {
            await Field(role).FillAsync((string)addresses[role]);
            await _page.Locator($"#setup-test-{role}").ClickAsync();
            await Expect(_page.Locator($"#setup-answer-{role}")).ToContainTextAsync("CONNECTED SIMULATED");
            await Expect(_page.Locator("#abort")).ToBeDisabledAsync();
        }
        await LookAsync("instruments");
    }

    private async Task DropTablesAsync()
    {
        await GoToAsync("Antennas and cables");
        (string Input, string Table, string Key)[] drops =
        [
            ("add-antenna", "bilog", "site.antennas.0.factor"),
            ("add-antenna", "horn", "site.antennas.1.factor"),
            ("table-site-cable_loss", "cable", "site.cable_loss"),
            ("table-site-gain", "preamp", "site.gain"),
        ];
        foreach (var (input, table, key) in drops)
        {
            await _page.Locator($"#setup-{input}").SetInputFilesAsync(Table(table));
            await Expect(Field(key)).ToHaveValueAsync($"tables/simulated-{table}.csv");
        }
        await Field("site.antennas.1.distance").FillAsync("1 m");
        await Expect(_page.Locator("#setup-bench-notes")).ToContainTextAsync("at 1 m");
        await Expect(_page.Locator("#setup-bench-pictures img")).ToHaveCountAsync(2);
        await LookAsync("tables");
    }

    private async Task DescribeSiteAndSaveAsync()
    {
        await GoToAsync("Site");
        await Field("site.kind").SelectOptionAsync("free-space");
        await Field("site.preamp_limit").FillAsync("15 dBm");
        await SaveAsync("bench");
        await LookAsync("site");
    }

    /// <summary>It describes the board that the simulator plays unless it is given another.</summary>
    private async Task DescribeBoardAndSaveAsync()
    {
        await GoToAsync("Board");
        await Expect(_page.Locator("#setup-board-problem")).ToContainTextAsync("ground pour");
        await LookAsync("board-new");
        var drawn = await _page.GetByAltText("Schematic").GetAttributeAsync("src");
        await _page.GetByText("Known values, which").ClickAsync();
        (string, string)[] typed =
        [
            ("name", "Fob: rev #2"),
            ("power", "9 dBm"),
            ("loop.inductance", "95 nH"),
            ("loop.total_resistance", "2.2 ohm"),
            ("match.c2", "33 pF"),
            ("match.c3", "11 pF"),
        ];
        foreach (var (key, value) in typed)
            await Field(key).FillAsync(value);
        await Field("loop.pour").SelectOptionAsync("false");
        await Expect(_page.GetByAltText("Schematic")).Not.ToHaveAttributeAsync("src", drawn);
        await SaveAsync("board");
        await LookAsync("board");
    }

    private async Task CalibrateAndCheckAsync()
    {
        await GoToAsync("Check and calibrate");
        await _page.Locator("#setup-calibrate").ClickAsync();
        await Expect(_page.Locator("#prompt")).ToBeVisibleAsync();
        await LookAsync("calibrating");
        await AnswerPromptsAsync();
        await Expect(_page.Locator("#setup-calibrated")).ToContainTextAsync("CALIBRATED");
        await _page.Locator("#setup-check").ClickAsync();
        await Expect(_page.Locator("#setup-clauses tr", new() { HasText = "Match" }).Locator(".badge"))
            .ToHaveTextAsync("CAN");
        await Expect(_page.Locator("#setup-clauses tr", new() { HasText = "Spurious" })).ToContainTextAsync("CANNOT");
        await LookAsync("checked");
    }

    private async Task RunAsync(string serial, string sequence)
    {
        await _page.Locator("#setup-run").ClickAsync();
        await Expect(_page.Locator("#run-form [name=bench]")).ToHaveValueAsync("bench.yaml");
        await Expect(_page.Locator("#run-form [name=board]")).ToHaveValueAsync("board.yaml");
        await Expect(_page.Locator("#abort")).ToBeDisabledAsync();
        await _page.Locator("#run-form [name=sequence]").SelectOptionAsync(sequence);
        await _page.Locator("#serial").FillAsync(serial);
        await _page.Keyboard.PressAsync("Enter");
        await Expect(_page.Locator("#prompt")).ToBeVisibleAsync();
        await AnswerPromptsAsync();
    }

    private async Task<byte[]> IssueAsync()
    {
        using var picture = new SkiaSharp.SKBitmap(640, 427);
        picture.Erase(SkiaSharp.SKColors.SeaGreen);
        var photograph = _lab.Scratch["bench.jpg"];
        await File.WriteAllBytesAsync(photograph, picture.Encode(SkiaSharp.SKEncodedImageFormat.Jpeg, 80).ToArray());

        await _page.GetByRole(AriaRole.Link, new() { Name = "Issue report" }).ClickAsync();
        await _page.Locator("#issue-product").FillAsync("Garage remote");
        await _page.Locator("#lab-company").FillAsync("Example Radio Ltd");
        await _page.Locator("#issue-photographs").SetInputFilesAsync(photograph);
        await _page.GetByLabel("Caption").FillAsync("The board on the bench");
        await _page.RunAndWaitForResponseAsync(
            () => _page.Locator("#issue-write").ClickAsync(),
            response => response.Request.Method == "POST" && response.Url.Contains("A001")
        );
        var download = await _page.RunAndWaitForDownloadAsync(() => _page.Locator("#issue-pdf").ClickAsync());
        await LookAsync("issued");
        if (Environment.GetEnvironmentVariable("LOOPBENCH_SCREENSHOTS") is { } folder)
            await download.SaveAsAsync(Path.Combine(folder, "issued.pdf"));
        return await File.ReadAllBytesAsync(await download.PathAsync());
    }

    /// <summary>Presses Done at each prompt, until the bench is free.</summary>
    private async Task AnswerPromptsAsync()
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (await _page.Locator("#abort").IsEnabledAsync())
        {
            if (await _page.Locator("#prompt").IsVisibleAsync())
                await _page.Locator("#prompt-done").DispatchEventAsync("click");
            await Task.Delay(100, patience.Token);
        }
    }

    private ILocator Field(string key) => _page.Locator($"#setup-page [data-key='{key}']:visible");

    private Task ClickAsync(string words) => _page.GetByRole(AriaRole.Button, new() { Name = words }).ClickAsync();

    private async Task GoToAsync(string step)
    {
        var link = _page.Locator("#setup-steps a", new() { HasText = step });
        await link.ClickAsync();
        await Expect(link).ToHaveAttributeAsync("aria-current", "step");
    }

    private async Task SaveAsync(string kind)
    {
        await ClickAsync($"Save the {kind}");
        await Expect(_page.Locator($"#setup-{kind}-status")).ToContainTextAsync($"Saved as {kind}.yaml");
    }

    /// <summary>Each picture must load, and the page must fit the screen.</summary>
    private async Task LookAsync(string name)
    {
        foreach (var image in await _page.Locator("img:visible").AllAsync())
            await Expect(image).Not.ToHaveJSPropertyAsync("naturalWidth", 0);
        const string Size = "[document.documentElement.scrollWidth, document.documentElement.scrollHeight]";
        Assert.That(await _page.EvaluateAsync<int[]>(Size), Is.EqualTo([1366, 768]), name);
        if (Environment.GetEnvironmentVariable("LOOPBENCH_SCREENSHOTS") is not { } folder)
            return;
        await Task.Delay(1000);
        await _page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"setup-{name}.png") });
    }
}
