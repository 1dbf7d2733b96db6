using System.Text.Json;

namespace LoopBench.Station;

/// <summary>A finished run as the page shows it.</summary>
internal static class RunOutcome
{
    public static JsonObject Of(StoredRun run, string? workbook)
    {
        var view = new RunView(run.Record);
        var folder = Path.GetFileName(run.Folder);
        string? Link(string extension) =>
            workbook is null ? null : $"/runs/{folder}/{Path.ChangeExtension(Path.GetFileName(workbook), extension)}";
        var json = RunJson.Of(run);
        json.Remove("results");
        json["headline"] = view.Headline;
        json["folder"] = folder;
        json["can_resume"] = Interrupted.CanResume(run.Folder);
        json["retest"] = view.Header.Retest;
        json["sequence"] = view.Header.Sequence;
        json["workbook"] = Link(".xlsx");
        json["page"] = Link(".html");
        json["pdf"] = Link(".pdf");
        json["lines"] = Lines(view.Judgement);
        json["problems"] = new JsonArray([.. Problems(view)]);
        return json;
    }

    /// <summary>Failures first, and the worst on top. The rest keep their order.</summary>
    public static JsonNode? Lines(Judgement judgement)
    {
        var ordered = judgement with { Results = [.. WorstFirst(judgement.Results)] };
        var lines = ResultLine.Main(ordered).OrderByDescending(line => line.Verdict);
        return JsonSerializer.SerializeToNode(lines, RecordJson.Options);
    }

    private static IEnumerable<Result> WorstFirst(IEnumerable<Result> results) =>
        results
            .OrderBy(result => result.Verdict != Verdict.Fail)
            .ThenBy(result => result is { Verdict: Verdict.Fail, Area: Area.Design })
            .ThenBy(result => result.Verdict == Verdict.Fail ? result.Margin?.Db : 0);

    /// <summary>Each failure stands alone, with its figures. Others that share a reason are taken together.</summary>
    private static IEnumerable<JsonNode> Problems(RunView view)
    {
        static JsonNode Shown(Verdict verdict, string names, string why) =>
            new JsonObject
            {
                ["verdict"] = verdict.Word(),
                ["names"] = names,
                ["why"] = why,
            };
        static JsonNode Failure(Result result)
        {
            var line = ResultLine.Of(result);
            var figures = result.Limit is null ? "" : $"{line.Value} against {line.Against}. ";
            return Shown(result.Verdict, RunView.Name(result), $"{figures}{result.Reason} {result.Remedy}".Trim());
        }
        var failures = WorstFirst(view.Judgement.Results.Where(result => result.Verdict == Verdict.Fail));
        var others = view.Problems().Where(problem => problem.Verdict != Verdict.Fail);
        return failures
            .Select(Failure)
            .Concat(others.Select(problem => Shown(problem.Verdict, problem.Names, problem.Why)));
    }
}
