using ClosedXML.Excel;

namespace LoopBench.Reports;

/// <summary>The one printed page that says whether the board passes, and why not.</summary>
internal static class SummarySheet
{
    private const int MostProblems = 8;
    private const int LogoPixels = 200;
    private const double LogoPoints = 50;
    private const double SignaturePoints = 30;

    public static void Add(XLWorkbook book, RunView run, LiveVerdicts live)
    {
        var judgement = run.Judgement;
        var sheet = new Sheet(
            book,
            "Summary",
            "LoopBench pre-compliance report",
            run.Stamp,
            [20, 27, 62],
            portrait: true
        );
        if (run.Issue.Logo is { } logo)
            sheet.Pictures([logo], LogoPixels, LogoPoints);
        AddBanner(sheet, run, live);
        AddVerdicts(sheet, judgement, live);
        foreach (var (name, value) in run.Issue.Facts().Concat(run.RunFacts()))
            sheet.Fact(name, value);

        var problems = run.Problems().ToList();
        AddProblems(sheet, problems);
        if (judgement.Diagnosis is { } diagnosis)
            AddDiagnosis(sheet, diagnosis);

        sheet.Section("Not tested");
        foreach (var item in judgement.NotTested.DefaultIfEmpty("Nothing that these limits require was left out."))
            sheet.Line(item);
        sheet.Section("Notes");
        foreach (var note in judgement.Notes.Prepend(RunView.Disclaimer))
            sheet.Line(note);
        AddSignOff(sheet, run.Issue);

        // With more words than these, the plot would shrink the page too far.
        if (problems.Count <= 4 && judgement.Diagnosis is null)
            sheet.Pictures([.. run.Pictures[Topic.Harmonics]], 770);
    }

    private static void AddBanner(Sheet sheet, RunView run, LiveVerdicts live)
    {
        var judgement = run.Judgement;
        var verdict = new Badge(judgement.Verdict, judgement.Marginal);
        var banner = sheet.Line(verdict with { Words = run.Headline });
        banner.Height = 42;
        banner.Cell(1).Style.Font.SetFontSize(26).Alignment.SetVertical(XLAlignmentVerticalValues.Center);
        live.Follow(banner.Cell(1), verdict, judgement.Results, run.Qualifier);
        if (run.Record.Simulated)
            sheet.Line(RunView.SimulatedNotice).Cell(1).Style.Font.SetItalic();
        live.WarnOfEdits(
            sheet,
            $"EDITED: figures have been changed. The run itself, and the words below, say {run.Headline}."
        );
    }

    private static void AddVerdicts(Sheet sheet, Judgement judgement, LiveVerdicts live)
    {
        var results = judgement.Results.Where(result => result.Area == Area.Compliance).ToList();
        var compliance = new Badge(judgement.Compliance, results.Exists(result => result.Marginal));
        var row = sheet.Line("Compliance", compliance, "Against the limits, for what was tested");
        row.Cell(1).Style.Font.SetBold();
        live.Follow(row.Cell(2), compliance, results);
        sheet
            .Line("Design", new Badge(judgement.Design), "Against the model of the board")
            .Cell(1)
            .Style.Font.SetBold();
    }

    private static void AddSignOff(Sheet sheet, IssueView issue)
    {
        sheet.Section("Sign-off");
        foreach (var block in issue.SignOffs)
        {
            var row = sheet.Line(block.Role, $"Name: {block.Name}", $"Date: {block.Date, -30} Signature:");
            row.Height = Math.Max(row.Height, SignaturePoints);
            row.Cell(1).Style.Font.SetBold();
            row.Cells(1, sheet.Columns).Style.Border.SetBottomBorder(XLBorderStyleValues.Hair);
        }
    }

    private static void AddProblems(Sheet sheet, List<(Verdict Verdict, string Names, string Why)> problems)
    {
        if (problems.Count > 0)
            sheet.Section("What did not pass, and why");
        foreach (var (verdict, names, why) in problems.Take(MostProblems))
            sheet.Line(new Badge(verdict), names, why);
        if (problems.Count > MostProblems)
            sheet.Line(Invariant($"{problems.Count - MostProblems} more are on the following sheets."));
    }

    private static void AddDiagnosis(Sheet sheet, Diagnosis diagnosis)
    {
        sheet.Section("Diagnosis");
        foreach (var cause in diagnosis.Causes.Take(3))
            sheet.Fact($"Cause, {RunView.Likelihood(cause)}", $"{cause.Finding} {cause.Check}".TrimEnd());
        sheet.Fact("What to do", diagnosis.Advice);
    }
}
