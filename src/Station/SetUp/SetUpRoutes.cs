using System.Text.Json;
using Microsoft.AspNetCore.Http.Features;

namespace LoopBench.Station;

/// <summary>The Set up page's routes. Even a preview writes a trial file, so operator mode refuses them all.</summary>
internal sealed class SetUpRoutes(StationOptions options, BenchController controller)
{
    private const int MostDraftBytes = 256 << 10;

    /// <summary>Room for the fields and the headers that come with an upload.</summary>
    private const int FormBytes = 64 << 10;

    private readonly LabFolder _lab = new(options.Choices.Folder);

    public static void Map(WebApplication app, StationOptions options, BenchController controller) =>
        new SetUpRoutes(options, controller).MapAll(app);

    private static JsonObject Started(Action start)
    {
        start();
        return [];
    }

    private void MapAll(WebApplication app)
    {
        var bench = new BenchForm(_lab);
        var uploads = new SetUpUploads(_lab);
        var activities = new SetUpActivities(controller, options.Time);
        app.MapGet("/api/setup", http => Results.Json(Overview()).ExecuteAsync(http));
        foreach (var form in new FileForm[] { bench, new BoardForm(_lab) })
        {
            MapJson<Draft>(app, $"{form.Kind}/open", Open);
            MapJson<Draft>(app, $"{form.Kind}/preview", draft => Show(form, draft));
            MapJson<Draft>(app, $"{form.Kind}/save", draft => Save(form, draft));
        }
        foreach (var role in new[] { "vna", "analyzer", "supply" })
            MapJson<Draft>(app, $"test/{role}", draft =>
                Started(() => activities.StartProbe(Load(bench, draft), role))
            );
        MapJson<SearchOrder>(app, "discover", order => Started(() => activities.StartSearch(order)));
        MapJson<JsonObject>(app, "simulator-tables", _ => uploads.StoreSimulatorTables());
        MapUpload(app, "table", uploads.StoreTable);
        MapUpload(app, "kicad", uploads.ImportBoard);
    }

    private void MapJson<T>(WebApplication app, string path, Func<T, JsonObject> answer) =>
        MapPost(app, path, MostDraftBytes, async request =>
        {
            var aborted = request.HttpContext.RequestAborted;
            var order = await JsonSerializer.DeserializeAsync<T>(request.Body, RecordJson.Options, aborted);
            return answer(order ?? throw new InvalidDataException());
        });

    private void MapUpload(WebApplication app, string path, Func<IFormCollection, JsonObject> answer) =>
        MapPost(app, path, SetUpUploads.MostBytes + FormBytes, async request =>
            request.HasFormContentType
                ? answer(await request.ReadFormAsync(request.HttpContext.RequestAborted))
                : throw new InvalidDataException()
        );

    private void MapPost(WebApplication app, string path, int mostBytes, Func<HttpRequest, Task<JsonObject>> answer) =>
        app.MapPost($"/api/setup/{path}", async http =>
        {
            if (options.IsOperatorMode)
            {
                var refusal = new JsonObject
                {
                    ["error"] = "This station is in operator mode, so it cannot be set up.",
                };
                await Results.Json(refusal, statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(http);
                return;
            }
            if (http.Request.ContentLength > mostBytes)
                throw new InputException("That is too large for this page. Check that it is the right file.");
            http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = mostBytes;
            await Results.Json(await answer(http.Request)).ExecuteAsync(http);
        });

    private JsonObject Overview()
    {
        var choices = options.Choices.Json();
        JsonNode Own(string kind) =>
            RunJson.Strings(
                choices[kind]!.AsArray().GetValues<string>().Where(name => File.Exists(Path.Combine(_lab.Root, name)))
            );
        return new JsonObject
        {
            ["folder"] = _lab.Root,
            ["locked"] = options.IsOperatorMode,
            ["bench"] = Own("bench"),
            ["board"] = Own("board"),
        };
    }

    private JsonObject Open(Draft draft) =>
        new()
        {
            ["version"] = LabFolder.VersionOf(_lab.SettingsPath(draft.Name))
                ?? throw new InputException($"There is no {draft.Name} any more. Reload the page."),
        };

    private Bench Load(BenchForm form, Draft draft) =>
        _lab.Try(draft.Name!, form.TextOf(draft), file => Bench.Load(file.Path));

    /// <summary>The fields are sent even if the file does not load, so that it can be mended on the page.</summary>
    private JsonObject Show(FileForm form, Draft draft)
    {
        var text = form.TextOf(draft);
        var values = _lab.Try(draft.Name!, text, form.Values);
        var shown = new JsonObject { ["values"] = JsonSerializer.SerializeToNode(values) };
        try
        {
            var preview = _lab.Try(draft.Name!, text, file => form.Describe(file, draft.Name!));
            var pictures = preview.Pictures.ToDictionary(
                one => one.Key,
                one => controller.Plot($"setup-{UserText.Slug(one.Key)}", () => one.Value().Png)
            );
            shown["problem"] = preview.Objection;
            shown["notes"] = RunJson.Strings(preview.Notes);
            shown["pictures"] = JsonSerializer.SerializeToNode(pictures);
        }
        catch (InputException e)
        {
            shown["problem"] = e.Message;
        }
        return shown;
    }

    private JsonObject Save(FileForm form, Draft draft)
    {
        var text = form.TextOf(draft);
        var name = draft.Name!;
        if (_lab.Try(name, text, file => form.Describe(file, name)).Objection is { } objection)
            throw new InputException(objection);
        RequireUnshadowed(form.Kind, name);
        var kept = _lab.Save(name, draft.Version, text);
        return new JsonObject { ["version"] = LabFolder.VersionOf(_lab.SettingsPath(name)), ["kept"] = kept };
    }

    /// <summary>Runs choose files by name, so they would go on using the other one.</summary>
    private void RequireUnshadowed(string kind, string name)
    {
        var first = options.Choices.Find(kind, null);
        if (Path.GetFileName(first) == name && Path.GetRelativePath(_lab.Root, first) != name)
            throw new InputException(
                $"This station was started with a {name} from another folder, which runs would use. Give another name."
            );
    }
}
