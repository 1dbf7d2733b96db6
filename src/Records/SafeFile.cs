namespace LoopBench.Records;

/// <summary>Writes files so that a crash or a full disk leaves the old one or the new one, never a part.</summary>
internal static class SafeFile
{
    public static void Replace(string path, Action<Stream> write) =>
        Write(path, write, temporary => File.Move(temporary, path, overwrite: true));

    /// <summary>
    /// Writes under the given name, or under "name-2" and so on if that is taken, perhaps by a file open in Excel.
    /// </summary>
    public static string CreateNew(string path, Action<Stream> write)
    {
        var free = Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(n =>
                n == 1
                    ? path
                    : Path.Combine(
                        Path.GetDirectoryName(path) ?? "",
                        Invariant($"{Path.GetFileNameWithoutExtension(path)}-{n}{Path.GetExtension(path)}")
                    )
            )
            .First(candidate => !Path.Exists(candidate));
        Write(free, write, temporary => File.Move(temporary, free, overwrite: false));
        return free;
    }

    public static string CreateNew(string path, string text) =>
        CreateNew(path, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text)));

    /// <summary>Fails now, if at all, so that long work is not lost at its end.</summary>
    public static void RequireWritable(string path) => Write(path, write: _ => { }, publish: _ => { });

    /// <summary>Keeps a copy of a file as "name.earlier.ext", or under the next free name.</summary>
    public static void KeepEarlier(string path) =>
        CreateNew(Path.ChangeExtension(path, ".earlier" + Path.GetExtension(path)), stream =>
            stream.Write(File.ReadAllBytes(path))
        );

    private static void Write(string path, Action<Stream> write, Action<string> publish)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var temporary = $"{path}.{Guid.NewGuid():N}.part";
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }
            publish(temporary);
        }
        finally
        {
            File.Delete(temporary);
        }
    }
}
