namespace LoopBench.Reports;

/// <summary>Puts a set of reports in place as "report.*", and keeps the set before as "report.earlier.*".</summary>
internal static class ReportFiles
{
    public const string Stem = "report";

    private static readonly Lock OneAtATime = new();

    /// <returns>
    /// The path, less its extension, of the whole new set. If another program holds an old file, that is "report-2".
    /// </returns>
    public static string Publish(string folder, IReadOnlyDictionary<string, byte[]> byExtension)
    {
        var current = Path.GetFullPath(Path.Combine(folder, Stem));
        lock (OneAtATime)
        {
            var earlier = FreeStem(current + ".earlier", byExtension.Keys);
            var isAnyHeld = false;
            foreach (var (extension, bytes) in byExtension)
            {
                if (TryMoveAside(current + extension, earlier + extension))
                    SafeFile.Replace(current + extension, stream => stream.Write(bytes));
                else
                    isAnyHeld = true;
            }
            if (!isAnyHeld)
                return current;
            var spare = FreeStem(current, byExtension.Keys);
            foreach (var (extension, bytes) in byExtension)
                SafeFile.CreateNew(spare + extension, stream => stream.Write(bytes));
            return spare;
        }
    }

    private static string FreeStem(string stem, IEnumerable<string> extensions) =>
        Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(n => n == 1 ? stem : Invariant($"{stem}-{n}"))
            .First(candidate => !extensions.Any(extension => Path.Exists(candidate + extension)));

    private static bool TryMoveAside(string path, string aside)
    {
        if (!File.Exists(path))
            return true;
        try
        {
            // Windows refuses to move a file that is held. Other systems show a lock only to those who open it.
            File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete).Dispose();
            File.Move(path, aside);
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
