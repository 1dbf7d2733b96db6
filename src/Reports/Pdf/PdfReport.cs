using SkiaSharp;

namespace LoopBench.Reports;

/// <summary>The report to issue, in the order of a test house's: cover, summary, sample, equipment, results.</summary>
internal static class PdfReport
{
    private const int ContentsRows = 5;
    private const float PhotographHeight = 305;

    public static void Write(RunView run, Stream stream)
    {
        var pages = new Pages();
        PdfCover.Add(pages, run);
        pages.NewPage();
        AddContents(pages);
        AddSummary(pages, run);
        AddSample(pages, run);
        AddEquipment(pages, run);
        PdfResults.Add(pages, run);
        AddPhotographs(pages, run);

        var metadata = SKDocumentPdfMetadata.Default with
        {
            Title = UserText.Printable($"{run.Mark}Pre-compliance test report {run.Issue.Number}").TrimEnd(),
            Author = run.Issue.Lab.Company,
            Creator = RunHeader.ThisSoftware,
        };
        using var document = SKDocument.CreatePdf(stream, metadata);
        for (var page = 0; page < pages.Count; page++)
        {
            var canvas = document.BeginPage(Pages.PaperWidth, Pages.PaperHeight);
            DrawMargins(canvas, run, Invariant($"Page {page + 1} of {pages.Count}"));
            pages.DrawPage(page, canvas);
            document.EndPage();
        }
        document.Close();
    }

    private static void DrawMargins(SKCanvas canvas, RunView run, string pageNumber)
    {
        const int LongestHeading = 40;
        var head = SKRect.Create(Pages.Left, 36, Pages.Width, 16);
        var number = run.Issue.Number.Length > 0 ? $"Report {run.Issue.Number}" : "";
        TextStyle.Small.Draw(canvas, [UserText.Brief(run.Issue.Lab.Company, LongestHeading)], head);
        TextStyle.Small.Draw(canvas, [UserText.Brief(number, LongestHeading)], head, SKTextAlign.Right);
        if (run.Record.Simulated)
        {
            var style = new TextStyle(11, Bold: true, TextStyle.Purple);
            style.Draw(canvas, ["SIMULATED"], head with { Top = head.Top - 3 }, SKTextAlign.Center);
        }
        Pages.Rule(canvas, head.Left, head.Right, head.Bottom);

        var foot = SKRect.Create(Pages.Left, Pages.Bottom + 14, Pages.Width, 24);
        Pages.Rule(canvas, foot.Left, foot.Right, foot.Top - 4);
        TextStyle.Small.Draw(canvas, [run.Stamp.Subject, run.Mark + RunView.Disclaimer], foot);
        TextStyle.Small.Draw(canvas, [pageNumber], foot, SKTextAlign.Right);
    }

    /// <summary>In two columns. They are drawn last, when every section has its page.</summary>
    private static void AddContents(Pages pages)
    {
        var style = TextStyle.Body;
        pages.Text("Contents", new TextStyle(13, Bold: true, TextStyle.Navy));
        pages.Block(ContentsRows * style.LineHeight, (canvas, box) =>
        {
            var width = box.Width / 2 - 2 * Pages.Gap;
            foreach (var (i, column) in pages.Contents.Chunk((pages.Contents.Count + 1) / 2).Index())
            {
                var half = SKRect.Create(i == 0 ? box.Left : box.Right - width, box.Top, width, box.Height);
                style.Draw(canvas, column.Select(entry => entry.Title), half);
                style.Draw(canvas, column.Select(entry => Invariant($"{entry.Page}")), half, SKTextAlign.Right);
            }
        });
    }

    private static void AddSummary(Pages pages, RunView run)
    {
        var judgement = run.Judgement;
        pages.Section("Summary of results");
        new PdfTable(
            pages,
            new("Clause", 72),
            new("Requirement", 120),
            new("Finding", 232),
            PdfResults.VerdictColumn
        ).Add(
            judgement.Clauses.Select(clause =>
                new object?[]
                {
                    clause.Rule,
                    clause.Requirement,
                    clause.Finding,
                    new Badge(clause.Verdict, clause.Marginal),
                }
            )
        );
        var problems = run.Problems().ToList();
        if (problems.Count > 0)
        {
            pages.Subheading("What did not pass, and why");
            new PdfTable(pages, new("Result", 130), new("Why", 294), PdfResults.VerdictColumn).Add(
                problems.Select(problem => new object?[] { problem.Names, problem.Why, new Badge(problem.Verdict) })
            );
        }
        AddList(
            pages,
            "Not tested",
            judgement.NotTested.DefaultIfEmpty("Nothing that these limits require was left out.")
        );
        AddList(pages, "Notes", judgement.Notes);
    }

    private static void AddList(Pages pages, string title, IEnumerable<string> items)
    {
        foreach (var (i, item) in items.Index())
        {
            if (i == 0)
                pages.Subheading(title);
            pages.Text($"• {item}");
        }
    }

    private static void AddSample(Pages pages, RunView run)
    {
        pages.Section("Sample and test");
        PdfTable.Facts(
            pages,
            [
                .. run.Issue.Facts(),
                .. run.RunFacts(),
                ("Edition of the limits", run.Header.Limits.Edition),
                .. SetUpFacts.OfBoard(run.Header.Board),
                ("Software", run.Header.Software),
            ]
        );
    }

    private static void AddEquipment(Pages pages, RunView run)
    {
        float[] shares = [72, 100, 90, 54, 54, 62, 68];
        var table = new PdfTable(
            pages,
            [.. EquipmentList.Headings.Zip(shares, (text, share) => new PdfColumn(text, share))]
        );
        pages.Section("Test equipment");
        if (run.Record.Instruments.Count == 0)
            pages.Text("The run identified no instrument.");
        table.Add(run.Equipment.Used);
        if (run.Equipment.Others.Count > 0)
        {
            pages.Subheading(SetUpFacts.OtherEquipment);
            table.Add(run.Equipment.Others);
        }
        if (run.Traces.Count > 0)
            AddPath(pages, run.Header.Site);
    }

    private static void AddPath(Pages pages, Site site)
    {
        pages.Subheading("Path to the analyzer");
        PdfTable.Facts(pages, SetUpFacts.OfPath(site));
        if (site.ExpandedUncertaintyDb is not { } expandedDb)
            return;
        pages.Subheading("Uncertainty of field strength");
        var terms = site.Uncertainty.Select(term =>
            new object?[]
            {
                term.Name,
                term.Distribution.Word(),
                Invariant($"{term.Value.Db:0.00}"),
                Invariant($"{term.Value.Db / term.Divisor:0.00}"),
            }
        );
        new PdfTable(
            pages,
            new("Source", 3),
            new("Distribution", 1),
            PdfColumn.Number("Bound (dB)", 1),
            PdfColumn.Number("Standard uncertainty (dB)", 1.5f)
        ).Add(terms.Append(["Expanded, k = 2", "", "", Invariant($"{expandedDb:0.00}")]));
    }

    private static void AddPhotographs(Pages pages, RunView run)
    {
        foreach (var (i, photograph) in run.Issue.Photographs.Index())
        {
            if (i == 0)
                pages.Section("Set-up photographs", room: PhotographHeight + 80);
            pages.Pictures([photograph], photograph.Title, PhotographHeight);
        }
    }
}
