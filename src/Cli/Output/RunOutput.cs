namespace LoopBench.Cli;

/// <summary>Writes a finished run's reports and shows its results.</summary>
internal static class RunOutput
{
    private const int MostProblems = 12;

    public static int Finish(StoredRun run, Terminal terminal, long started, string? reportFolder = null)
    {
        var report = Write(run, reportFolder);
        Show(run, report, terminal);
        terminal.Result(() => Json(run, report, started));
        return ExitCode.Of(run.Verdict);
    }

    public static string Write(StoredRun run, string? reportFolder = null)
    {
        try
        {
            return Report.Write(run, reportFolder ?? run.Folder);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"The workbook could not be written: {e.Message} The run is stored. Free some space, then run: loopbench report \"{run.Folder}\"", e);
        }
    }

    public static JsonObject Json(StoredRun run, string report, long started)
    {
        var judgement = run.Record.Judged;
        return new JsonObject
        {
            ["verdict"] = judgement.Verdict.Word(),
            ["compliance"] = judgement.Compliance?.Word(),
            ["design"] = judgement.Design?.Word(),
            ["marginal"] = judgement.Marginal,
            ["simulated"] = run.Simulated,
            ["estimate"] = run.Record.Header.Site.Mode != Coupling.Radiated,
            ["board"] = run.Record.Header.Board.Name,
            ["serial"] = run.Record.Header.Serial,
            ["report"] = report,
            ["record"] = run.RecordPath,
            ["elapsed_s"] = TimeProvider.System.GetElapsedTime(started).TotalSeconds,
            ["instrument_s"] = run.Record.InstrumentTime.Seconds,
            ["duty"] = judgement.Duty?.Fraction,
            ["results"] = new JsonArray([.. judgement.Results.Select(Json)]),
            ["diagnosis"] = DesignOutput.Json(judgement.Diagnosis?.Causes ?? []),
            ["advice"] = judgement.Diagnosis?.Advice,
            ["not_tested"] = Strings(judgement.NotTested),
            ["notes"] = Strings(judgement.Notes),
        };
    }

    public static JsonArray Strings(IEnumerable<string> texts) => new([.. texts.Select(text => JsonValue.Create(text))]);

    private static JsonObject Json(Result result) => new()
    {
        ["id"] = result.Id,
        ["title"] = result.Title,
        ["area"] = result.Area.Word(),
        ["frequency_hz"] = result.Frequency?.Hertz,
        ["value"] = Terminal.Number(result.Value),
        ["unit"] = result.Unit,
        ["limit"] = Terminal.Number(result.Limit),
        ["margin_db"] = Terminal.Number(result.Margin?.Db),
        ["predicted"] = Terminal.Number(result.Predicted),
        ["tolerance"] = Terminal.Number(result.Tolerance),
        ["verdict"] = result.Verdict.Word(),
        ["marginal"] = result.Marginal,
        ["source"] = result.Workings?.Source.Word(),
        ["rule"] = result.Rule,
        ["reason"] = result.Reason,
        ["remedy"] = result.Remedy,
    };

    private static void Show(StoredRun run, string report, Terminal terminal)
    {
        var view = new RunView(run.Record);
        var judgement = view.Judgement;

        // Of an emission's limits, only the nearer is shown; the workbook has both.
        var shown = judgement.Results.Where(result => result.Value is not null && (result.Topic != Topic.Harmonics || result.Area == Area.Compliance || result.Verdict == Verdict.Fail))
            .GroupBy(result => result.Workings is null ? result.Id : result.Id[..result.Id.LastIndexOf('.')])
            .Select(group => group.OrderByDescending(result => result.Verdict).ThenBy(result => result.Margin?.Db).First());
        terminal.Say();
        terminal.Table(["Result", ">MHz", ">Value", ">Limit or (model)", ">Margin", "Verdict"], shown.Select(result => new[]
        {
            UserText.Brief(result.Title, 44), result.Unit == Units.Field ? Invariant($"{result.Frequency?.Hertz / 1e6:0.00}") : "",
            (result.Workings is { Seen: false } ? "< " : "") + Units.Show(result.Value, result.Unit),
            result.Limit is null && result.Predicted is not null ? $"({Units.Show(result.Predicted, result.Unit)})" : Units.Show(result.Limit, result.Unit),
            Invariant($"{result.Margin?.Db:+0.0 dB;-0.0 dB;0.0 dB}"), terminal.Painted(RunView.Words(result.Verdict, result.Marginal), result.Verdict),
        }));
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
        terminal.Say($"{view.Mark}{terminal.Painted(view.Headline, judgement.Verdict)}  compliance: {RunView.Words(judgement.Compliance)}, design: {RunView.Words(judgement.Design)}. {RunView.Disclaimer}");
        terminal.Say($"Workbook: {report}");
    }
}
