using LoopBench.Formats.KiCad;

namespace LoopBench.Station;

/// <summary>Takes in the correction tables and KiCad boards that are dropped on the Set up page.</summary>
internal sealed class SetUpUploads(LabFolder lab)
{
    public const int MostBytes = 32 << 20;

    private const string TablesFolder = "tables";
    private const int MostTableBytes = 8 << 20;

    /// <summary>Stores a table as it came, once it has been read.</summary>
    public JsonObject StoreTable(IFormCollection form) => WithUpload(form, MostTableBytes, upload =>
        {
            var kind = Scalars.ReadNamed<CorrectionKind>("kind", Text(form, "kind")) ?? CorrectionKind.AntennaFactor;
            var choice = Text(form, "choice")?.TrimStart('@') is [_, ..] words ? $"@{words}" : "";
            if (choice.AsSpan().ContainsAny('/', '\\'))
                throw new InputException("A choice is a unit or a column's name, such as MHz, and has no slash.");
            CorrectionFile.Read(SavedFile.Named(upload.Path + choice), kind, ReadOptions.None);
            var stored = lab.Store(TablesFolder, upload.Name, File.ReadAllBytes(upload.Path));
            return new JsonObject { ["value"] = stored + choice };
        });

    /// <summary>For trying the page on the simulator. Their names keep a real run from passing on them.</summary>
    public JsonObject StoreSimulatorTables()
    {
        const string BuiltInFolder = "benches/tables";
        var stored = new JsonObject();
        foreach (var name in Source.BuiltInNames(BuiltInFolder))
        {
            var text = TextFile.Read(new Source($"{BuiltInFolder}/{name}.csv", BuiltIn: true));
            stored[name] = lab.Store(TablesFolder, $"{name}.csv", System.Text.Encoding.UTF8.GetBytes(text));
        }
        return stored;
    }

    /// <summary>With no feed, lists the likely ones. With one, writes a new board file.</summary>
    public JsonObject ImportBoard(IFormCollection form) => WithUpload(form, MostBytes, upload =>
        {
            if (Names(form, "feed").Length > 0)
                return Import(upload, form);
            var feeds = KiCadImport
                .LikelyFeeds(upload)
                .Select(feed => new JsonObject { ["name"] = feed.Name, ["words"] = feed.Words });
            return new JsonObject { ["feeds"] = new JsonArray([.. feeds]) };
        });

    private static string? Text(IFormCollection form, string name) =>
        UserText.Printable(form[name].ToString()).Trim() is [_, ..] text ? text : null;

    private static string[] Names(IFormCollection form, string name) =>
        Text(form, name)?.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries) ?? [];

    private static JsonObject WithUpload(IFormCollection form, int mostBytes, Func<Source, JsonObject> use)
    {
        if (form.Files is not [var file])
            throw new InputException("Drop one file at a time.");
        if (file.Length > mostBytes)
            throw new InputException(
                Invariant($"The file is over {mostBytes >> 20} MB. Check that it is the right one.")
            );
        var scratch = Directory.CreateTempSubdirectory("loopbench-upload-").FullName;
        try
        {
            var path = Path.Combine(scratch, LabFolder.PlainName(file.FileName));
            return use(new Source(SafeFile.CreateNew(path, file.CopyTo)));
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
    }

    private JsonObject Import(Source upload, IFormCollection form)
    {
        var carrier = Scalars.ReadNamed<Frequency>("Carrier", Text(form, "carrier"), "10 MHz", "3 GHz")
            ?? throw new InputException("Give the board's carrier, such as 315 MHz.");
        var transmitter = Text(form, "transmitter")?.Trim('“', '”', '‘', '’').Trim()
            ?? throw new InputException("Name the transmitter, such as MAX7044.");
        lab.Inside(transmitter);
        var import = KiCadImport.Read(upload, new ImportOptions(Names(form, "feed"), Names(form, "bridge")));
        if (import.Drive.Pa?.Part is { } chip && !chip.Value.Contains(transmitter, StringComparison.OrdinalIgnoreCase))
            import.Notes.Insert(
                0,
                $"The transmitter is taken as {transmitter}, though {chip} is marked '{chip.Value}'."
            );
        var text = ImportedFile.Text(upload, import, carrier, transmitter);
        ImportedFile.Check(upload, text, lab.Root);
        var path = SafeFile.CreateNew(lab.SettingsPath(Path.ChangeExtension(upload.Name, ".yaml")), text);
        return new JsonObject { ["name"] = Path.GetFileName(path), ["notes"] = RunJson.Strings(import.Notes) };
    }
}
