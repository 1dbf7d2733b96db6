using System.Text.Json;

namespace LoopBench.Station;

/// <summary>The Report page's routes. They write only to the lab's folder and to a run's own.</summary>
internal static class IssueRoutes
{
    private const int MostRunsOffered = 200;
    private const int MostJsonCharacters = 1 << 18;

    public static void Map(WebApplication app, StationOptions options)
    {
        // Each change reads a file and writes it again, so two at once would lose one.
        var oneAtATime = new Lock();
        void Get(string path, Func<HttpRequest, IResult> answer) =>
            app.MapGet($"/api/issue{path}", http => answer(http.Request).ExecuteAsync(http));
        void Post(string path, Func<HttpRequest, IFormCollection, IResult> answer) =>
            app.MapPost($"/api/issue{path}", async http =>
            {
                var form = http.Request.HasFormContentType
                    ? await http.Request.ReadFormAsync(http.RequestAborted)
                    : throw new InvalidDataException();
                IResult result;
                lock (oneAtATime)
                    result = answer(http.Request, form);
                await result.ExecuteAsync(http);
            });
        var lab = new LabEditor(options);
        DetailsEditor Run(HttpRequest request) => new(options, (string?)request.RouteValues["folder"]);

        Get("/lab", _ => lab.Show());
        Get("/logo", _ => Image(LetterheadFile.In(options.Choices.Folder)?.Logo));
        Post("/lab", (_, form) => lab.Save(form));
        Get("/runs", _ => Results.Json(Runs(options)));
        Get("/runs/{folder}", request => Run(request).Show());
        Get("/runs/{folder}/{image}", request => Image(Run(request).Image((string)request.RouteValues["image"]!)));
        Post("/runs/{folder}/photographs", (request, form) =>
            Run(request).AddPhotographs(Field<Photograph[]>(form, "kept"), form.Files)
        );
        Post("/runs/{folder}", (request, form) => Run(request).WriteReport(Field<ReportDetails>(form, "details")));
    }

    /// <summary>A form's field that holds JSON.</summary>
    public static T Field<T>(IFormCollection form, string name)
    {
        var json = form[name].ToString();
        if (json.Length > MostJsonCharacters)
            throw new InputException("The form holds too much text. Shorten it.");
        return JsonSerializer.Deserialize<T>(json, RecordJson.Options) ?? throw new InvalidDataException();
    }

    private static IResult Image(StoredImage? image) =>
        image is null ? Results.NotFound() : Results.Bytes(image.Bytes, image.IsJpeg ? "image/jpeg" : "image/png");

    /// <summary>A folder's name starts with its date, so the newest come first.</summary>
    private static List<string> Runs(StationOptions options)
    {
        var root = new DirectoryInfo(options.History.Folder);
        var names = root.Exists ? root.EnumerateDirectories().Select(folder => folder.Name) : [];
        return
        [
            .. names
                .OrderDescending(StringComparer.Ordinal)
                .Where(name => FileRoutes.RunFolder(options, name) is not null)
                .Take(MostRunsOffered),
        ];
    }
}
