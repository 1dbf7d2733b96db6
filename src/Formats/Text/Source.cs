namespace LoopBench.Formats;

/// <summary>A file on disk, or one of the shipped files that are built in.</summary>
internal sealed record Source(string Path, bool BuiltIn = false)
{
    // The build writes resource names with its own system's separator.
    private static readonly Dictionary<string, string> Resources = typeof(Source)
        .Assembly.GetManifestResourceNames()
        .ToDictionary(name => name.Replace('\\', '/'), StringComparer.OrdinalIgnoreCase);

    public string Name => System.IO.Path.GetFileName(Path);

    public string Extension => System.IO.Path.GetExtension(Path).ToLowerInvariant();

    /// <summary>What finds this file again from any folder.</summary>
    public string Reference =>
        BuiltIn ? System.IO.Path.GetFileNameWithoutExtension(Path) : System.IO.Path.GetFullPath(Path);

    /// <summary>The built-in files of a kind, such as "boards".</summary>
    public static string[] BuiltInNames(string folder) =>
        [
            .. Resources
                .Keys.Where(key =>
                    key.StartsWith(folder + "/", StringComparison.Ordinal) && key.LastIndexOf('/') == folder.Length
                )
                .Where(key => !key.EndsWith(".solved.json", StringComparison.Ordinal))
                .Select(key => System.IO.Path.GetFileNameWithoutExtension(key))
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>A YAML file by its path, or else a built-in one by its name.</summary>
    public static Source Find(string folder, string nameOrPath, Source? relativeTo = null)
    {
        if (
            relativeTo is not { BuiltIn: true }
            && (relativeTo?.Beside(nameOrPath) ?? new Source(nameOrPath)) is var file
            && File.Exists(file.Path)
        )
            return file;
        var builtIn = $"{folder}/{nameOrPath.Trim()}.yaml";
        if (Resources.Keys.FirstOrDefault(key => key.Equals(builtIn, StringComparison.OrdinalIgnoreCase)) is { } known)
            return new Source(known, BuiltIn: true);
        throw new InputException(
            $"'{UserText.Brief(nameOrPath, 200)}' is neither a file nor one of the built-in "
                + $"{folder}: {string.Join(", ", BuiltInNames(folder))}."
        );
    }

    /// <summary>A path that this file names. Either kind of slash works on every system.</summary>
    public Source Beside(string path) =>
        BuiltIn
            ? new Source(Path[..(Path.LastIndexOf('/') + 1)] + path, BuiltIn: true)
            : new Source(System.IO.Path.Combine(System.IO.Path.GetDirectoryName(Path) ?? "", path.Replace('\\', '/')));

    public Stream Open()
    {
        if (BuiltIn)
            return typeof(Source).Assembly.GetManifestResourceStream(Resources[Path])!;
        try
        {
            // Excel and instrument software keep the files that they show open for writing.
            var stream = new FileStream(
                Path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                bufferSize: 0
            );
            if (stream.CanSeek)
                return stream;
            stream.Dispose();
            throw Error("It is a pipe or a device. Save the data to a file first.");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Error(
                Directory.Exists(Path) ? "It is a folder. Name a file in it."
                : e is FileNotFoundException or DirectoryNotFoundException ? "There is no such file. Check the path."
                : $"It cannot be opened: {e.Message}"
            );
        }
    }

    public string At(int line) => line > 0 ? Invariant($"{this}, line {line}") : ToString();

    public InputException Error(string message, int line = 0) => new($"{At(line)}: {message}");

    public override string ToString() => BuiltIn ? $"built-in {Path}" : UserText.Brief(Path, 260);
}
