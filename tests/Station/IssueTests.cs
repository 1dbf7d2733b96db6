using System.Net;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LoopBench.Tests;

/// <summary>The Report page and its routes.</summary>
[NonParallelizable]
public class IssueTests
{
    private const string OddText = "O'Test: <img src=x> #1";

    [Test]
    public async Task A_user_fills_in_the_page_and_gets_a_PDF_with_a_logo_and_a_photograph()
    {
        var chromium = Programs.Need("chromium");
        await using var station = await TestStation.OpenAsync();
        var run = await IssuedReportTests.TuneAsync(station.Scratch["runs"]);
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = chromium,
                Args = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
            }
        );
        var page = await browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1366, Height = 768 },
            }
        );
        await page.GotoAsync($"{station.Url}#issue/{Path.GetFileName(run.Folder)}");
        await page.Locator("#issue-product").FillAsync("Gate remote");
        await page.Locator("#issue-tested").FillAsync("The tester");
        await page.Locator("#lab-company").FillAsync(OddText);
        await page.Locator("#lab-logo").SetInputFilesAsync(Png(300, 100));
        await page.GetByText("Add a calibration record").ClickAsync();
        await page.Locator(".equipment [name=name]").FillAsync("Turntable");
        await page.Locator("#issue-photographs").SetInputFilesAsync(Png(800, 600));
        await page.GetByLabel("Caption").FillAsync("On the table");
        await page.Locator("#issue-write").ClickAsync();
        var download = await page.RunAndWaitForDownloadAsync(() => page.Locator("#issue-pdf").ClickAsync());
        await Expect(page.Locator("#issue-gallery img")).ToHaveJSPropertyAsync("naturalWidth", 800);
        Assert.That(await page.EvaluateAsync<int>("document.documentElement.scrollHeight"), Is.EqualTo(768));
        if (Environment.GetEnvironmentVariable("LOOPBENCH_SCREENSHOTS") is { } folder)
            await page.ScreenshotAsync(new() { Path = Path.Combine(folder, "issue.png") });

        await using (var workbook = File.OpenRead(Path.Combine(run.Folder, "report.xlsx")))
            WorkbookTests.AssertValid(workbook);
        var pages = await IssuedReportTests.PagesAsync(await download.PathAsync());
        Assert.That(pages[0], Does.Contain(OddText).And.Contain("Gate remote").And.Contain("The tester"));
        Assert.That(string.Concat(pages), Does.Contain("Turntable").And.Contain("Photograph 1. On the table"));
    }

    [Test]
    public async Task Bad_input_changes_nothing_and_an_earlier_lab_file_is_kept()
    {
        await using var station = await TestStation.OpenAsync();
        var run = await IssuedReportTests.TuneAsync(station.Scratch["runs"]);
        var path = $"api/issue/runs/{Path.GetFileName(run.Folder)}";
        var labFile = station.Scratch.Write("files/lab.yaml", "company: Before # a comment\n");
        async Task<string> SendAsync(string to, MultipartFormDataContent form) =>
            await (await station.SendAsync(to, form)).Content.ReadAsStringAsync();

        var notAnImage = Form("kept", "[]");
        notAnImage.Add(new StringContent("<svg/>"), "photographs", "set-up.png");
        Assert.That(await SendAsync($"{path}/photographs", notAnImage), Does.Contain("not a PNG or JPEG"));
        Assert.That(
            await SendAsync($"{path}/photographs", Form("kept", """[{"file":"../run.json"}]""")),
            Does.Contain("no longer")
        );
        Assert.That(await SendAsync(path, Form("details", "{}")), Does.Contain("Reload the page"));
        Assert.That(await SendAsync("api/issue/runs/none", Form("details", "{}")), Does.Contain("not on this station"));
        Assert.That(await station.StatusAsync($"{path}/run.json"), Is.EqualTo(HttpStatusCode.NotFound));
        Assert.That(
            await SendAsync("api/issue/lab", Form("lab", """{"report_number":"{x}"}""")),
            Does.Contain("no field")
        );
        Assert.That(Path.Combine(run.Folder, Paperwork.FileName), Does.Not.Exist);
        Assert.That(await File.ReadAllTextAsync(labFile), Does.Contain("Before"));

        await SendAsync("api/issue/lab", Form("lab", """{"company":"After\nlogo: x","logo":"../other.png"}"""));
        var saved = LetterheadFile.Read(labFile).Lab;
        Assert.That((saved.Company, saved.Logo), Is.EqualTo(("After logo: x", "")));
        Assert.That(
            await File.ReadAllTextAsync(station.Scratch["files/lab.earlier.yaml"]),
            Does.Contain("# a comment")
        );
    }

    [Test]
    public async Task An_operator_cannot_change_the_lab_file()
    {
        using var scratch = new Scratch();
        var options = new StationOptions(
            new History(scratch["runs"], null),
            new Choices(scratch.Folder, null, null),
            null
        )
        {
            Port = 0,
            IsOperatorMode = true,
        };
        await using var server = await StationServer.StartAsync(options, default);
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
        var response = await client.PostAsync(server.Url + "api/issue/lab", Form("lab", """{"company":"x"}"""));
        Assert.That(response.StatusCode, Is.EqualTo(HttpStatusCode.Forbidden));
        Assert.That(scratch["lab.yaml"], Does.Not.Exist);
    }

    private static MultipartFormDataContent Form(string name, string json) =>
        new() { { new StringContent(json), name } };

    private static FilePayload Png(int width, int height) =>
        new()
        {
            Name = "image.png",
            MimeType = "image/png",
            Buffer = IssuedReportTests.Image(width, height),
        };
}
