namespace LoopBench.Station;

/// <summary>Evaluates files that were dropped on the page.</summary>
internal static class UploadRoute
{
    public static void Map(WebApplication app, StationOptions options) => app.MapPost("/api/evaluate", async http =>
        {
            var form = http.Request.HasFormContentType
                ? await http.Request.ReadFormAsync(http.RequestAborted)
                : throw new InvalidDataException();
            var scratch = Directory.CreateTempSubdirectory("loopbench-upload-").FullName;
            try
            {
                var files = new List<(string Field, Source Source)>();
                foreach (var file in form.Files.Where(file => file.FileName.Length > 0))
                    files.Add((file.Name, await SaveAsync(file, scratch)));
                var run = Evaluation(options, form, files.ToLookup(file => file.Field, file => file.Source))
                    .Run(options.History.Folder, options.Time);
                options.History.TryAdd(run);
                await Results.Json(RunOutcome.Of(run, options.WriteReports(run))).ExecuteAsync(http);
            }
            catch (InputException e)
            {
                throw new InputException(
                    e.Message.Replace(scratch + Path.DirectorySeparatorChar, "", StringComparison.Ordinal)
                );
            }
            finally
            {
                Directory.Delete(scratch, recursive: true);
            }
        });

    /// <summary>Saves an upload under a name that cannot lead out of the folder.</summary>
    private static async Task<Source> SaveAsync(IFormFile file, string folder)
    {
        var stem = UserText.Slug(Path.GetFileNameWithoutExtension(file.FileName));
        var extension = UserText.Slug(Path.GetExtension(file.FileName));
        var name = $"{stem}.{extension}";
        var path = Path.Combine(folder, name.StartsWith('.') ? "file" + name : name);
        await using var upload = file.OpenReadStream();
        return new Source(SafeFile.CreateNew(path, upload.CopyTo));
    }

    private static Evaluation Evaluation(StationOptions options, IFormCollection form, ILookup<string, Source> files)
    {
        string? Text(string name) => form[name].ToString().Trim() is { Length: > 0 } text ? text : null;
        T? Value<T>(string name, string? lowest = null, string? highest = null)
            where T : struct => Scalars.ReadNamed<T>(name, Text(name), lowest, highest);
        var reading = new ReadOptions(
            Text("level-unit"),
            Text("frequency-unit"),
            Port: Value<int>("port", "1", "1000")
        ).WithTrace(Text("trace"));
        CorrectionTable? Table(string field, CorrectionKind kind) =>
            files[field].FirstOrDefault() is { } file ? CorrectionFile.Read(file, kind, reading.WithTrace(null)) : null;
        if (options.IsOperatorMode)
            throw new InputException("Saved files cannot be evaluated in operator mode. Use 'loopbench evaluate'.");
        var bench = Text("bench") is { } named ? Bench.Load(options.Choices.Find("bench", named)) : null;
        var board = BoardFile.Load(options.Choices.Find("board", Text("board")));
        return new Evaluation
        {
            Board = board with { Duty = Value<Ratio>("duty", "0.01 %", "100 %") ?? board.Duty },
            Limits = LimitFile.Load(options.Choices.Find("limits", Text("limits"))),
            BenchName = bench?.Name,
            Site = bench?.Site
                ?? new Site
                {
                    Kind = Value<SiteKind>("site") ?? SiteKind.Room,
                    Antennas =
                    [
                        .. files["antenna-factor"]
                            .Select(file => new Antenna
                            {
                                Name = file.Name,
                                Factor = CorrectionFile.Read(
                                    file,
                                    CorrectionKind.AntennaFactor,
                                    reading.WithTrace(null)
                                ),
                            }),
                    ],
                    CableLoss = Table("cable-loss", CorrectionKind.CableLoss),
                    Gain = Table("gain", CorrectionKind.Gain),
                    Distance = Value<Length>("distance", "0.1 m", "30 m") ?? new(3),
                },
            PortExtension = Value<Duration>("port-extension", "0 ps", "20 ns") ?? bench?.PortExtension ?? default,
            Options = reading,
            Serial = Text("serial") ?? "",
        }.With(files["files"]);
    }
}
