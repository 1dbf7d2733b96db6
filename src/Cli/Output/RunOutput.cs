namespace LoopBench.Cli;

/// <summary>Writes a finished run's reports and shows its results.</summary>
internal static class RunOutput
{
    private const int MostProblems = 12;

    public static int Finish(
        StoredRun run,
        Terminal terminal,
        long started,
        string? reportFolder = null,
        Letterhead? lab = null
    )
    {
        var report = Write(run, terminal, lab, reportFolder);
        Show(run, report, terminal);
        terminal.Result(() => Json(run, report, started));
        return ExitCode.Of(run.Verdict);
    }

    /// <summary>Writes the reports under the given lab file, or else the current folder's.</summary>
    /// <returns>The workbook's path.</returns>
    public static string Write(StoredRun run, Terminal terminal, Letterhead? lab, string? reportFolder = null)
    {
        var report = Report.Write(run, reportFolder ?? run.Folder, lab ?? LetterheadFile.In(".", terminal.Tell));
        if (Report.HeldWarning(report) is { } warning)
            terminal.Tell(warning);
        return report;
    }

    /// <summary>
    /// Puts a new run into history. The run's folder is the record, so a database that fails costs only a warning.
    /// </summary>
    public static StoredRun Remember(StoredRun run, History history, Terminal terminal)
    {
        if ((history.TryAdd(run) ?? history.Share()) is { } warning)
            terminal.Tell(warning);
        return run;
    }

    public static JsonObject Json(StoredRun run, string report, long started)
    {
        var json = RunJson.Of(run);
        (json["report"], json["record"], json["elapsed_s"]) = (
            report,
            run.RecordPath,
            TimeProvider.System.GetElapsedTime(started).TotalSeconds
        );
        json["pdf"] = Report.PdfBeside(report);
        return json;
    }

    private static void Show(StoredRun run, string report, Terminal terminal)
    {
        var view = new RunView(run.Record);
        var judgement = view.Judgement;
        terminal.Say();
        terminal.Table(
            ["Result", ">MHz", ">Value", ">Limit or (model)", ">Margin", "Verdict"],
            ResultLine
                .Main(judgement)
                .Select(line =>
                    new[]
                    {
                        UserText.Brief(line.Title, 48),
                        line.Megahertz,
                        line.Value,
                        line.Against,
                        line.Margin,
                        terminal.Painted(line.Words, line.Verdict),
                    }
                )
        );
        terminal.Say();
        var problems = view.Problems().ToList();
        foreach (var (verdict, names, why) in problems.Take(MostProblems))
            terminal.Say($"{terminal.Painted(RunView.Words(verdict), verdict)}  {names}: {why}");
        if (problems.Count > MostProblems)
            terminal.Say(Invariant($"{problems.Count - MostProblems} more are in the workbook."));
        if (judgement.Diagnosis is { } diagnosis)
        {
            DesignOutput.Show(diagnosis.Causes, terminal);
            terminal.Say(diagnosis.Advice);
        }
        foreach (var item in judgement.NotTested)
            terminal.Say($"Not tested: {item}");
        terminal.Say();
        if (judgement.Forecast is { } forecast)
            terminal.Say($"At a test house: {forecast}");
        terminal.Say(
            $"{view.Mark}{terminal.Painted(view.Headline, judgement.Verdict)}  compliance: "
                + $"{RunView.Words(judgement.Compliance)}, design: {RunView.Words(judgement.Design)}. "
                + $"{RunView.Disclaimer}"
        );
        terminal.Say($"PDF: {Report.PdfBeside(report)}");
        terminal.Say($"Workbook: {report}");
    }
}
