using System.Text.Json;

namespace LoopBench.Station;

internal static class HistoryRoutes
{
    private const int PageSize = 50;

    public static void Map(WebApplication app, StationOptions options)
    {
        void Get(string path, Func<StationOptions, IQueryCollection, IResult> answer) =>
            app.MapGet($"/api/{path}", http => answer(options, http.Request.Query).ExecuteAsync(http));

        Get("history", GetRuns);
        Get("statistics", GetStatistics);
        Get("trend.png", GetTrendPlot);
        Get("lot.xlsx", GetLotWorkbook);
        Get("compare", GetComparison);
        Get("compare.png", GetComparisonPlot);
    }

    private static IResult GetRuns(StationOptions options, IQueryCollection query)
    {
        options.History.Share();
        var (runs, warning) = options.History.Read(history => history.Page(Filter(query), PageSize, query["after"]));
        var rows = JsonSerializer.SerializeToNode(runs, RecordJson.Options)!.AsArray();
        foreach (var (i, run) in runs.Index())
        {
            var isHere = IsOnThisStation(options, run);
            rows[i]!["here"] = isHere;
            rows[i]!["can_resume"] = isHere && Interrupted.CanResume(Path.Combine(options.History.Folder, run.Folder));
        }
        return Results.Json(
            new JsonObject
            {
                ["runs"] = rows,
                ["next"] = runs.Count == PageSize ? runs[^1].Cursor : null,
                ["warning"] = warning,
            }
        );
    }

    private static bool IsOnThisStation(StationOptions options, RunRow run) =>
        run.Station == options.History.Station && FileRoutes.RunFolder(options, run.Folder) is not null;

    private static IResult GetStatistics(StationOptions options, IQueryCollection query)
    {
        var statistics = options.History.Read(history => history.Statistics(Filter(query))).Value;
        return Results.Json(statistics, RecordJson.Options);
    }

    private static IResult GetTrendPlot(StationOptions options, IQueryCollection query)
    {
        var runs = options.History.Read(history => history.Trend(Filter(query))).Value;
        var chart = LotWorkbook.Trend(runs, Filter(query).Simulated);
        return Results.Bytes(chart.Draw(500, 260).Png, "image/png");
    }

    private static IResult GetLotWorkbook(StationOptions options, IQueryCollection query)
    {
        var (workbook, _) = options.History.Read(history =>
        {
            using var stream = new MemoryStream();
            LotWorkbook.Write(history, Filter(query), stream);
            return stream.ToArray();
        });
        return Results.Bytes(workbook, FileRoutes.WorkbookType, "lot.xlsx");
    }

    private static IResult GetComparison(StationOptions options, IQueryCollection query)
    {
        var comparison = Compare(options, query);
        var rows = comparison.Results().Select(result => result.Cells);
        var plots = comparison.Charts().Select(chart => chart.Name);
        return Results.Json(new { rows, plots });
    }

    private static IResult GetComparisonPlot(StationOptions options, IQueryCollection query)
    {
        var chart = Compare(options, query).Charts().FirstOrDefault(one => one.Name == query["plot"]).Chart;
        return chart is null ? Results.NotFound() : Results.Bytes(chart.Draw(660, 360).Png, "image/png");
    }

    private static Comparison Compare(StationOptions options, IQueryCollection query) =>
        new(Open(options, query["a"]), Open(options, query["b"]));

    private static RunView Open(StationOptions options, string? name) =>
        new(
            StoredRun
                .Open(
                    FileRoutes.RunFolder(options, name)
                        ?? throw new InputException("That run's folder is not on this station.")
                )
                .Record
        );

    private static HistoryFilter Filter(IQueryCollection query)
    {
        T? Value<T>(string name)
            where T : struct =>
            Scalars.ReadNamed<T>(name, query[name].ToString() is { Length: > 0 } text ? text : null);
        return new HistoryFilter(
            query["serial"],
            query["board"],
            Value<Verdict>("verdict"),
            Value<DateOnly>("from"),
            Value<DateOnly>("to"),
            Value<bool>("simulated") ?? false,
            query["lot"]
        );
    }
}
