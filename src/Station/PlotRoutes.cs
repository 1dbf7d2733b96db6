namespace LoopBench.Station;

/// <summary>The scripts and the figures of the plots that can be zoomed.</summary>
internal static class PlotRoutes
{
    public static void Map(WebApplication app, StationOptions options)
    {
        app.MapGet("/plots/viewer.js", http => Results.Text(PlotViewer.Script, "text/javascript").ExecuteAsync(http));
        app.MapGet("/api/figures/{folder}", http =>
        {
            var folder = FileRoutes.RunFolder(options, (string?)http.Request.RouteValues["folder"])
                ?? throw new InputException("That run's folder is not on this station.");
            return Results.Json(PlotViewer.Figures(new RunView(StoredRun.Open(folder).Record))).ExecuteAsync(http);
        });
    }
}
