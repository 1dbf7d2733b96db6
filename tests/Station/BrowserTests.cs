using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LoopBench.Tests;

/// <summary>
/// An operator's day in Chromium. Set LOOPBENCH_SCREENSHOTS to a folder to keep a picture of each page.
/// </summary>
[NonParallelizable]
public class BrowserTests
{
    private const string OddSerial = "<img src=x onerror=alert(1)>";

    private IPlaywright _playwright;
    private IBrowser _browser;
    private IPage _page;
    private TestStation _station;
    private List<string> _complaints;

    private ILocator Verdict => _page.Locator("#verdict");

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
        (_station, _complaints) = (await TestStation.OpenAsync(), []);
        _page = await _browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1366, Height = 768 },
            }
        );
        _page.PageError += (_, error) => _complaints.Add(error);
        _page.Dialog += (_, dialog) => _complaints.Add(dialog.Message);
        _page.Request += (_, request) =>
            _complaints.AddRange(
                request.Url.StartsWith(_station.Url, StringComparison.Ordinal)
                || request.Url.StartsWith("data:", StringComparison.Ordinal)
                    ? []
                    : [request.Url]
            );
        await _page.GotoAsync(_station.Url);
        await Expect(Verdict).ToContainTextAsync("Ready");
    }

    [TearDown]
    public async Task CloseStationAsync()
    {
        await _page.CloseAsync();
        await _station.DisposeAsync();
        Assert.That(_complaints, Is.Empty);
    }

    [Test]
    public async Task A_pass_then_a_fail_then_a_search_of_history()
    {
        await Expect(_page.Locator("#serial")).ToBeFocusedAsync();
        await _page.Locator("#run-form [name=sequence]").SelectOptionAsync("qualification");
        await _page.Locator("#run-form [name=bench]").SelectOptionAsync("sim");
        await _page.Locator("#serial").FocusAsync();
        await _page.Keyboard.TypeAsync("A0016\n");
        await Expect(Verdict).ToContainTextAsync("PASS");
        await Expect(Verdict).ToContainTextAsync("SIMULATED");
        await Expect(_page.Locator("#serial")).ToBeFocusedAsync();
        await Expect(_page.Locator("#run-viewer canvas")).ToBeVisibleAsync();
        await LookAsync("run-pass");
        var download = await _page.RunAndWaitForDownloadAsync(() => Verdict.GetByText("Workbook").ClickAsync());
        await using (var workbook = File.OpenRead(await download.PathAsync()))
            WorkbookTests.AssertValid(workbook);

        await StartAsync("A0017", bench: "sim-wrong-part");
        await Expect(Verdict).ToContainTextAsync("FAIL");
        await Expect(_page.Locator("#run-findings")).ToContainTextAsync("C2 is the wrong value");
        await Expect(_page.Locator("#run-viewer canvas")).ToBeVisibleAsync();
        await LookAsync("run-fail");
        await StartAsync(OddSerial, "production", board: "keyfob-315-no-filter");
        await Expect(Verdict).ToContainTextAsync("Compliance: fail");
        await Expect(Verdict).ToContainTextAsync(OddSerial);

        await _page.GetByRole(AriaRole.Link, new() { Name = "History" }).PressAsync("Enter");
        await Expect(_page.Locator("#runs tbody tr")).ToHaveCountAsync(3);
        await Expect(_page.Locator("#statistics")).ToContainTextAsync("No real board");
        await _page.GetByLabel("Simulated only").PressAsync("Space");
        await _page.Keyboard.PressAsync("Enter");
        await Expect(_page.Locator("#statistics")).ToContainTextAsync("33.3 %");
        await LookAsync("history", plots: 1);
        await _page.Locator("#history-form [name=serial]").FillAsync("a001*");
        await _page.Keyboard.PressAsync("Enter");
        await Expect(_page.Locator("#statistics")).ToContainTextAsync("50.0 %");
        await Expect(_page.Locator("#runs tbody tr")).ToHaveCountAsync(2);
        foreach (var box in await _page.Locator("#runs input").AllAsync())
            await box.PressAsync("Space");
        await _page.Locator("#compare").PressAsync("Enter");
        await Expect(_page.Locator("#statistics")).ToContainTextAsync("Resonance");
        await LookAsync("compare", plots: 2);

        var report = await _page.RunAndWaitForPopupAsync(() =>
            _page.Locator("#runs").GetByRole(AriaRole.Link, new() { Name = "Report", Exact = true }).First.ClickAsync()
        );
        await Expect(report.Locator("body")).ToContainTextAsync("C2 is the wrong value");
        await ReadAtAsync(report.Locator("#viewer"));
        await LookAsync("html-report", plots: 2, report);
    }

    [Test]
    public async Task A_plot_is_zoomed_read_and_overlaid_on_the_page_and_in_a_report_from_the_disk()
    {
        await StartAsync("P1", "production");
        await Expect(Verdict).ToContainTextAsync("PASS");
        await StartAsync("P2", "emissions", board: "keyfob-315-no-filter");
        await Expect(Verdict).ToContainTextAsync("FAIL");
        var viewer = _page.Locator("#run-viewer");
        var onLog = await ReadAtAsync(viewer);
        await viewer.GetByLabel("Log frequency").UncheckAsync();
        var onLinear = await ReadAtAsync(viewer);
        Assert.That((onLog, onLinear), Is.EqualTo((310.0, 1600.0)).Within(15).Percent);
        await _page.Mouse.WheelAsync(0, -1200);
        await Task.Delay(300);
        Assert.That(await ReadAtAsync(viewer, share: 0.15), Is.GreaterThan(250));
        await viewer.GetByLabel("Log frequency").CheckAsync();
        await LookAsync("run-emissions");

        await StartAsync("P3", "production");
        await Expect(Verdict).ToContainTextAsync("P3");
        await viewer.GetByLabel("Overlay a run").SelectOptionAsync(new SelectOptionValue { Index = 1 });
        await Task.Delay(300);
        await ReadAtAsync(viewer);
        await Expect(viewer.Locator(".readout")).ToContainTextAsync("Overlaid");

        string Report(string serial) =>
            Path.Combine(Directory.GetDirectories(_station.Scratch["runs"], $"*{serial}").Single(), "report.html");
        var disk = await _browser.NewPageAsync();
        await disk.GotoAsync(new Uri(Report("P2")).AbsoluteUri);
        await disk.GetByLabel("Overlay another report").SetInputFilesAsync(Report("P1"));
        await Task.Delay(300);
        await ReadAtAsync(disk.Locator("#viewer"));
        await Expect(disk.Locator(".readout")).ToContainTextAsync("Overlaid");
        await LookAsync("html-overlay", other: disk);
        await disk.CloseAsync();
    }

    [Test]
    public async Task A_tired_operator_cannot_store_or_see_a_verdict_under_the_wrong_serial()
    {
        await _page.Keyboard.PressAsync("Enter");
        await Expect(_page.Locator("#run-error")).ToContainTextAsync("needs a serial");
        await _page.GetByText("Limits, notes").ClickAsync();
        await _page.GetByLabel("Notes").FillAsync("scratched");
        await StartAsync("B100", "asking.yaml");
        await Expect(_page.Locator("#prompt")).ToBeVisibleAsync();
        await _page.Locator("#serial").FocusAsync();
        await _page.Keyboard.TypeAsync("B101\n");
        await Expect(_page.Locator("#scan-ignored")).ToBeVisibleAsync();
        await Task.Delay(400);
        await Verdict.ClickAsync();
        await _page.Keyboard.PressAsync("Enter");
        await Expect(Verdict).ToContainTextAsync("PASS");
        await Expect(_page.GetByLabel("Notes")).ToHaveValueAsync("");
        await Expect(_page.Locator("#serial")).ToHaveValueAsync("");

        _station.Scratch.Write("files/asking.yaml", "name: asking\nsteps: [nonsense]\n");
        await Verdict.ClickAsync();
        await _page.Keyboard.TypeAsync("B101");
        await Expect(_page.Locator("#serial")).ToHaveValueAsync("B101");
        await Expect(Verdict).Not.ToContainTextAsync("PASS");
        await _page.Keyboard.PressAsync("Enter");
        await Expect(_page.Locator("#run-error")).ToContainTextAsync("nonsense");
        await _page.ReloadAsync();
        await Expect(Verdict).ToContainTextAsync("Ready");
    }

    [Test]
    public async Task A_station_that_is_killed_at_a_prompt_switches_off_when_it_starts_again_and_offers_to_resume()
    {
        using var scratch = new Scratch();
        await using var outside = new OutsideBench(scratch);
        var page = await _browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1366, Height = 768 },
            }
        );
        async Task<System.Diagnostics.Process> ServeAsync()
        {
            string[] serve = ["serve", "--port", "0", "--files", scratch["files"], "--out", scratch["runs"], "--json"];
            var process = Programs.Start("dotnet", [Places.Tool, .. serve]);
            await page.GotoAsync((string)JsonNode.Parse(await process.StandardOutput.ReadLineAsync())["url"]);
            return process;
        }
        var station = await ServeAsync();
        try
        {
            await Expect(page.Locator("#verdict")).ToContainTextAsync("Ready");
            await page.Keyboard.TypeAsync("K1\n");
            await Expect(page.Locator("#prompt")).ToContainTextAsync(OutsideBench.Prompt);
            station.Kill();
            await station.WaitForExitAsync();
            await Expect(page.Locator("#verdict")).ToContainTextAsync("may still be on");
            Assert.That(outside.Volts, Is.EqualTo(3));

            station = await ServeAsync();
            await Expect(page.Locator("#verdict")).ToContainTextAsync("Ready");
            Assert.That(outside.Volts, Is.Zero);
            await Expect(page.Locator("#cut-off")).ToContainTextAsync("The run of K1 was cut off");
            await LookAsync("cut-off", other: page);
            await page.GetByRole(AriaRole.Link, new() { Name = "History" }).ClickAsync();
            await Expect(page.Locator("#runs")).ToContainTextAsync("ABORTED");
            await page.Locator("#runs").GetByText("Resume").ClickAsync();
            await page.Locator("#prompt-done").ClickAsync();
            await Expect(page.Locator("#verdict")).ToContainTextAsync("PASS");
            await Expect(page.Locator("#verdict")).ToContainTextAsync("K1");
        }
        finally
        {
            station.Kill();
            await station.WaitForExitAsync();
            await page.CloseAsync();
        }
    }

    [Test]
    public async Task A_prompt_outlives_a_reload_and_a_scanner_does_not_answer_it()
    {
        await StartAsync("B1", "asking.yaml");
        await Expect(_page.Locator("#prompt")).ToContainTextAsync("Close the <b>lid</b>.");
        await _page.ReloadAsync();
        await Expect(_page.Locator("#prompt-done")).ToBeFocusedAsync();
        await Expect(_page.Locator("#run-lines")).ToContainTextAsync("Fundamental");
        await Expect(_page.Locator("#run-form [name=sequence]")).ToHaveValueAsync("asking.yaml");
        await _page.Keyboard.TypeAsync("B2\n");
        await LookAsync("run-live", plots: 1);
        await Task.Delay(400);
        await Expect(_page.Locator("#prompt")).ToBeVisibleAsync();
        await _page.Keyboard.PressAsync("Enter");
        await Expect(Verdict).ToContainTextAsync("PASS");
        await _page.ReloadAsync();
        await Expect(Verdict).ToContainTextAsync("B1");
    }

    [Test]
    public async Task Abort_works_from_any_page_and_switches_the_board_off()
    {
        await _page.GetByText("Limits, notes").ClickAsync();
        await _page.GetByLabel("Show a simulated bench's prompts").CheckAsync();
        await _page.GetByText("Limits, notes").ClickAsync();
        await StartAsync("C1");
        await AnswerAsync("Connect the VNA");
        await Expect(_page.Locator("#prompt")).ToContainTextAsync("2 of 20");
        await Expect(_page.Locator("#expected")).ToContainTextAsync("min of sweeps");
        await LookAsync("prompt");
        foreach (var words in new[] { "Connect the antenna 'bilog'", "press the button" })
            await AnswerAsync(words);
        await Expect(_page.Locator("#prompt")).ToContainTextAsync("Turn the board", new() { Timeout = 20_000 });
        await Expect(_page.Locator("#turning")).ToContainTextAsync("Held");
        await LookAsync("turning", plots: 1);
        Assert.That(_station.Simulator.Room.SupplyVolts, Is.EqualTo(3));
        await _page.GetByRole(AriaRole.Link, new() { Name = "History" }).ClickAsync();
        await _page.Keyboard.PressAsync("Escape");
        await Expect(Verdict).ToContainTextAsync("ABORTED");
        Assert.That(_station.Simulator.Room.SupplyVolts, Is.Zero);
    }

    [Test]
    public async Task Uploaded_files_give_a_report_or_name_their_fault()
    {
        await _page.GetByRole(AriaRole.Link, new() { Name = "Evaluate" }).ClickAsync();
        await _page.Locator("#evaluate-form [name=duty]").FillAsync("12 %");
        await _page
            .Locator("[name=files]")
            .SetInputFilesAsync([
                _station.Scratch.Write("scan.csv", EvaluateTests.Trace(peaks: [(315, 86), (325, 49)])),
                Places.InRepository("examples/measurements/wrong-c2.s1p"),
            ]);
        await _page.GetByRole(AriaRole.Button, new() { Name = "Evaluate" }).ClickAsync();
        await Expect(_page.Locator("#evaluate-verdict")).ToContainTextAsync("FAIL");
        await Expect(_page.Locator("#evaluate-findings")).ToContainTextAsync("Crystal sideband +1");
        await LookAsync("evaluate");

        var dropped = await _page.EvaluateHandleAsync(
            "() => { const d = new DataTransfer(); d.items.add(new File(['Frequency (MHz),Level "
                + "(dBm)\\n315,-20\\n630,oops\\n'], '../../bad.csv')); return d; }"
        );
        await _page.Locator("#evaluate-verdict").DispatchEventAsync("drop", new { dataTransfer = dropped });
        await Expect(_page.Locator("#evaluate-error"))
            .ToHaveTextAsync(new System.Text.RegularExpressions.Regex("^bad.csv, line 3"));
        await Expect(_page.Locator("#evaluate-verdict")).Not.ToContainTextAsync("FAIL");
    }

    [Test]
    public async Task The_bench_is_calibrated_and_checked_and_a_board_tuned()
    {
        await _page.GetByRole(AriaRole.Link, new() { Name = "Bench" }).ClickAsync();
        await _page.Locator("#bench-form [name=bench]").SelectOptionAsync("own-bench.yaml");
        await _page.GetByRole(AriaRole.Button, new() { Name = "Calibrate the VNA" }).ClickAsync();
        foreach (var words in new[] { "SHORT standard", "OPEN standard", "LOAD in its place", "far end open and" })
            await AnswerAsync(words);
        await _page.GetByRole(AriaRole.Button, new() { Name = "Check the instruments" }).ClickAsync();
        await Expect(_page.Locator("#instruments")).ToContainTextAsync("with a port extension of 1");
        await LookAsync("bench");

        await _page.GetByRole(AriaRole.Link, new() { Name = "Tune" }).ClickAsync();
        await _page.Locator("#tune-form [name=bench]").SelectOptionAsync("sim-wrong-part");
        await _page.GetByRole(AriaRole.Button, new() { Name = "Start sweeping" }).ClickAsync();
        await Expect(_page.Locator("#tune-summary")).ToContainTextAsync("Fit a new C2 of 33 pF");
        await Expect(_page.Locator("#tune-smith"))
            .Not.ToHaveAttributeAsync("src", await _page.Locator("#tune-smith").GetAttributeAsync("src"));
        await _page.Locator("#tune-stop").ClickAsync();
        await Expect(_page.Locator("#tune-summary")).ToContainTextAsync("stopped");
        await LookAsync("tune", plots: 2);
    }

    private async Task StartAsync(
        string serial,
        string sequence = "qualification",
        string bench = "sim",
        string board = "keyfob-315"
    )
    {
        await Expect(_page.Locator("#run-form button.primary")).ToBeEnabledAsync();
        foreach (var (name, value) in new[] { ("sequence", sequence), ("bench", bench), ("board", board) })
            await _page.Locator($"#run-form [name={name}]").SelectOptionAsync(value);
        await _page.Locator("#serial").FillAsync(serial);
        await _page.Keyboard.PressAsync("Enter");
    }

    /// <returns>The frequency under the cursor, in MHz.</returns>
    private static async Task<double> ReadAtAsync(ILocator viewer, double share = 0.53)
    {
        var canvas = viewer.Locator("canvas");
        await Expect(canvas).ToBeVisibleAsync();
        await canvas.ScrollIntoViewIfNeededAsync();
        var box = await canvas.BoundingBoxAsync();
        await canvas.HoverAsync(
            new()
            {
                Position = new() { X = (float)(share * box.Width), Y = box.Height / 2 },
            }
        );
        await Expect(viewer.Locator(".readout")).ToContainTextAsync("MHz: ");
        var words = await viewer.Locator(".readout").TextContentAsync();
        return double.Parse(words.Split(' ')[0], CultureInfo.InvariantCulture);
    }

    private async Task AnswerAsync(string words)
    {
        await Expect(_page.Locator("#prompt-text")).ToContainTextAsync(words);
        await Expect(_page.Locator("#prompt svg")).ToBeVisibleAsync();
        await _page.Keyboard.PressAsync("Enter");
    }

    /// <summary>The plots must be on show and loaded, and a station's page must fit the screen.</summary>
    private async Task LookAsync(string name, int plots = 0, IPage other = null)
    {
        var page = other ?? _page;
        await Expect(_page.Locator("img.plot:visible")).ToHaveCountAsync(plots);
        foreach (var image in await page.Locator("img:visible").AllAsync())
            await Expect(image).Not.ToHaveJSPropertyAsync("naturalWidth", 0);
        await Task.Delay(Environment.GetEnvironmentVariable("LOOPBENCH_SCREENSHOTS") is null ? 0 : 1500);
        if (other is null)
            Assert.That(
                await page.EvaluateAsync<int[]>(
                    "[document.documentElement.scrollWidth, document.documentElement.scrollHeight]"
                ),
                Is.EqualTo([1366, 768]),
                name
            );
        if (Environment.GetEnvironmentVariable("LOOPBENCH_SCREENSHOTS") is { } folder)
            await page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{name}.png") });
    }
}
