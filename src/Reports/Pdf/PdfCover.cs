using SkiaSharp;

namespace LoopBench.Reports;

/// <summary>The first page: who tested what, the verdict, and the sign-off block.</summary>
internal static class PdfCover
{
    private const float LogoWidth = 170;
    private const float LogoHeight = 64;
    private const float BannerHeight = 46;
    private const float SignOffHeight = 122;
    private const float LabelWidth = 50;

    private static readonly string[] FactNames =
    [
        "Board",
        "Serial",
        "Date",
        "Worst margin",
        "Calibration",
        "Other equipment",
    ];

    public static void Add(Pages pages, RunView run)
    {
        AddLetterhead(pages, run.Issue);
        pages.Space(30);
        pages.Text("Pre-compliance test report", new TextStyle(24, Bold: true, TextStyle.Navy), SKTextAlign.Center);
        pages.Text(run.Header.Limits.Title, new TextStyle(12), SKTextAlign.Center);
        pages.Space(18);
        var given = run.Issue.Facts().Where(fact => fact.Name != "Issued by");
        PdfTable.Facts(pages, given.Concat(run.RunFacts().Where(fact => FactNames.Contains(fact.Name))));
        pages.Space(10);
        AddVerdict(pages, run);
        pages.SkipToLast(SignOffHeight);
        pages.Block(SignOffHeight, (canvas, box) =>
        {
            var width = (box.Width - 4 * Pages.Gap) / 2;
            DrawSignOff(canvas, run.Issue.SignOffs[0], box with { Right = box.Left + width });
            DrawSignOff(canvas, run.Issue.SignOffs[1], box with { Left = box.Right - width });
        });
    }

    private static void AddLetterhead(Pages pages, IssueView issue)
    {
        var style = new TextStyle(14, Bold: true, TextStyle.Navy);
        var width = Pages.Width - LogoWidth - Pages.Gap;
        var company = style.Wrap(issue.Lab.Company, width);
        var address = issue.Lab.Address.SelectMany(line => TextStyle.Body.Wrap(line, width)).ToList();
        var companyHeight = company.Count * style.LineHeight;
        pages.Block(Math.Max(LogoHeight, companyHeight + address.Count * TextStyle.Body.LineHeight), (canvas, box) =>
        {
            if (issue.Logo is { } logo)
                Pages.Fit(canvas, logo, SKRect.Create(box.Left, box.Top, LogoWidth, LogoHeight), centred: false);
            style.Draw(canvas, company, box, SKTextAlign.Right);
            TextStyle.Body.Draw(canvas, address, box with { Top = box.Top + companyHeight }, SKTextAlign.Right);
        });
    }

    private static void AddVerdict(Pages pages, RunView run)
    {
        var judgement = run.Judgement;
        var (fill, ink) = new Badge(judgement.Verdict, judgement.Marginal).Colours;
        pages.Block(BannerHeight, (canvas, box) =>
        {
            Pages.Fill(canvas, box, fill);
            var style = new TextStyle(22, Bold: true, ink);
            style.Draw(canvas, [run.Headline], box with { Top = box.Top + 9 }, SKTextAlign.Center);
        });
        pages.Space(Pages.Gap);
        pages.Text(
            $"Against the limits, for what was tested: {RunView.Words(judgement.Compliance, judgement.Marginal)}. "
                + $"Against the model of the board: {RunView.Words(judgement.Design)}.",
            align: SKTextAlign.Center
        );
        if (run.Record.Simulated)
            pages.Text(RunView.SimulatedNotice, new TextStyle(10, Bold: true, TextStyle.Purple), SKTextAlign.Center);
        pages.Text(RunView.Disclaimer, TextStyle.Body with { Bold = true }, SKTextAlign.Center);
        pages.Text(
            "The results hold for this sample alone. Section 1 lists what was not tested.",
            align: SKTextAlign.Center
        );
    }

    private static void DrawSignOff(SKCanvas canvas, SignOff block, SKRect box)
    {
        const float RowHeight = 30;
        new TextStyle(10, Bold: true, TextStyle.Navy).Draw(canvas, [block.Role], box);
        var expected = TextStyle.Small.Wrap(block.Expected, box.Width).Take(2);
        TextStyle.Small.Draw(canvas, expected, box with { Top = box.Top + 14 });
        (string Label, string Value)[] rows = [("Name", block.Name), ("Date", block.Date), ("Signature", "")];
        foreach (var (i, row) in rows.Index())
        {
            var baseline = box.Bottom - (rows.Length - 1 - i) * RowHeight - Pages.Gap;
            var lines = TextStyle.Body.Wrap(row.Value, box.Width - LabelWidth);
            var top = baseline - lines.Count * TextStyle.Body.LineHeight - 1;
            TextStyle.Small.Draw(canvas, [row.Label], box with { Top = baseline - TextStyle.Small.LineHeight });
            TextStyle.Body.Draw(canvas, lines, box with { Left = box.Left + LabelWidth, Top = top });
            Pages.Rule(canvas, box.Left + LabelWidth, box.Right, baseline, TextStyle.Small.Ink);
        }
    }
}
