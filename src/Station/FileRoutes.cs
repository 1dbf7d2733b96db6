namespace LoopBench.Station;

/// <summary>
/// The page's own files, which are built in, and the reports in run folders. Nothing else on the disk can be reached.
/// </summary>
internal static class FileRoutes
{
    public const string WorkbookType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    private static readonly Dictionary<string, string> Types = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".css"] = "text/css",
        [".js"] = "text/javascript",
        [".svg"] = "image/svg+xml",
        [".xlsx"] = WorkbookType,
        [".pdf"] = "application/pdf",
        [".csv"] = "text/csv",
        [".xml"] = "application/xml",
        [".json"] = "application/json",
        [".log"] = "text/plain; charset=utf-8",
    };

    public static void Map(WebApplication app, StationOptions options)
    {
        app.MapGet("/{file=index.html}", http =>
            Send(http, name => typeof(FileRoutes).Assembly.GetManifestResourceStream(name))
        );
        app.MapGet("/runs/{folder}/{file}", http =>
        {
            // A report runs its plots with no origin, and so with no right to the station. No PDF opens in a sandbox.
            if (Path.GetExtension((string?)http.Request.RouteValues["file"]) != ".pdf")
                http.Response.Headers.ContentSecurityPolicy =
                    "sandbox allow-scripts; default-src 'none'; script-src 'unsafe-inline'; style-src "
                    + "'unsafe-inline'; img-src data:";
            var folder = RunFolder(options, (string?)http.Request.RouteValues["folder"]);
            return Send(http, name =>
                folder is not null && IsPlain(name) && Latest(folder, name) is { Exists: true, LinkTarget: null } file
                    ? new Source(file.FullName).Open()
                    : null
            );
        });
    }

    /// <summary>The path of a finished run's folder on this station, or null.</summary>
    public static string? RunFolder(StationOptions options, string? name) =>
        name is not null
        && IsPlain(name)
        && Path.Combine(options.History.Folder, name) is var folder
        && File.Exists(Path.Combine(folder, StoredRun.RecordName))
        && new DirectoryInfo(folder).LinkTarget is null
            ? folder
            : null;

    /// <summary>"latest.xlsx" is the newest report, as a run that was resumed has more than one.</summary>
    private static FileInfo? Latest(string folder, string name) =>
        name.StartsWith("latest.", StringComparison.Ordinal)
            ? new DirectoryInfo(folder)
                .EnumerateFiles("report*" + Path.GetExtension(name))
                .MaxBy(file => file.LastWriteTimeUtc)
            : new FileInfo(Path.Combine(folder, name));

    private static bool IsPlain(string name) =>
        name is [not '.', ..] && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.');

    private static Task Send(HttpContext http, Func<string, Stream?> open)
    {
        var name = (string)http.Request.RouteValues["file"]!;
        var extension = Path.GetExtension(name);
        var download = extension == ".xlsx" ? $"{http.Request.RouteValues["folder"]}.xlsx" : null;
        return (
            Types.TryGetValue(extension, out var type) && open(name) is { } stream
                ? Results.Stream(stream, type, download)
                : Results.NotFound()
        ).ExecuteAsync(http);
    }
}
