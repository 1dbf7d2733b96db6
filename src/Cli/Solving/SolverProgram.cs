using System.Diagnostics;

namespace LoopBench.Cli;

/// <summary>One of openEMS's programs, which runs as a process of its own.</summary>
internal sealed class SolverProgram(string path)
{
    public const string FolderVariable = "OPENEMS_INSTALL_PATH";

    private const int LinesKept = 6;

    /// <param name="folder">Where to look; null for the usual places.</param>
    /// <exception cref="IOException">It says how to install openEMS.</exception>
    public static SolverProgram Find(string name, string? folder)
    {
        var file = OperatingSystem.IsWindows() ? $"{name}.exe" : name;
        string?[] places = folder is null
            ?
            [
                Environment.GetEnvironmentVariable(FolderVariable),
                .. OnThePath(),
                OperatingSystem.IsWindows() ? @"C:\openEMS" : null,
            ]
            : [folder];
        var found = places
            .Where(place => !string.IsNullOrWhiteSpace(place))
            .SelectMany(place => new[] { Path.Combine(place!, file), Path.Combine(place!, "bin", file) })
            .FirstOrDefault(File.Exists);
        return found is not null
            ? new SolverProgram(Path.GetFullPath(found))
            : throw new IOException(
                $"The program {name}, which is part of openEMS, was not found. On Debian or Ubuntu, run 'sudo apt "
                    + "install openems'. On Windows, unzip the build from https://www.openems.de into C:\\openEMS. "
                    + $"For another folder, give --openems or set {FolderVariable}. Only 'solve' needs it."
            );
    }

    /// <param name="hear">Gets each line that it prints.</param>
    /// <param name="result">A file that it must leave.</param>
    public async Task RunAsync(
        string folder,
        string input,
        string result,
        Action<string> hear,
        CancellationToken cancellation
    )
    {
        var start = new ProcessStartInfo(path, [input])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Start(start);
        var last = new Queue<string>();
        async Task ListenAsync(StreamReader output)
        {
            while (await output.ReadLineAsync(cancellation) is { } line)
            {
                lock (last)
                {
                    hear(line);
                    last.Enqueue(line.Trim());
                    if (last.Count > LinesKept)
                        last.Dequeue();
                }
            }
        }
        try
        {
            await Task.WhenAll(
                    ListenAsync(process.StandardOutput),
                    ListenAsync(process.StandardError),
                    process.WaitForExitAsync(cancellation)
                )
                .WaitAsync(cancellation);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
            await process.WaitForExitAsync(CancellationToken.None);
        }

        // Ctrl-C reaches it too, and it may then end as if it had finished.
        cancellation.ThrowIfCancellationRequested();
        var lastWords = UserText.Brief(string.Join(' ', last.Where(line => line.All(char.IsAscii))), 400);
        if (process.ExitCode != 0 || !File.Exists(Path.Combine(folder, result)))
            throw new IOException(
                Invariant($"{Path.GetFileName(path)} ended with code {process.ExitCode} and no result. Check the free ")
                    + $"memory and disk. {lastWords}".TrimEnd()
            );
    }

    private static string[] OnThePath() => Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];

    private Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (System.ComponentModel.Win32Exception e)
        {
            throw new IOException($"{path} would not start: {e.Message} Install openEMS again.");
        }
    }
}
