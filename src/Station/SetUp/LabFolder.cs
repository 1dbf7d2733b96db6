using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace LoopBench.Station;

/// <summary>The lab's folder as the Set up page may use it. No name and no link leads out of it.</summary>
internal sealed partial class LabFolder(string folder)
{
    /// <summary>Replaced files go here, where the other pages do not offer them.</summary>
    public const string EarlierFolder = "earlier";

    private readonly Lock _saving = new();

    public string Root { get; } = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));

    /// <summary>Tells one content of a file from another; null if there is no such file.</summary>
    public static string? VersionOf(string path)
    {
        if (!File.Exists(path))
            return null;
        using var stream = new Source(path).Open();
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    /// <summary>An upload's name, made fit for any system.</summary>
    public static string PlainName(string given)
    {
        var name = given.Split('/', '\\')[^1];
        var stem = UserText.Slug(Path.GetFileNameWithoutExtension(name));
        var extension = UserText.Slug(Path.GetExtension(name));
        var isUsable = stem.Length > 0 && !WindowsDevice().IsMatch(stem);
        return $"{(isUsable ? stem : "file" + stem)}.{(extension.Length > 0 ? extension : "txt")}";
    }

    /// <summary>The path of a board or bench file.</summary>
    public string SettingsPath(string? name) =>
        name is not null
        && SettingsName().IsMatch(name)
        && !WindowsDevice().IsMatch(name)
        && !name.Equals(LabFile.Name, StringComparison.OrdinalIgnoreCase)
            ? Inside(name)
            : throw new InputException(
                $"'{UserText.Brief(name ?? "")}' cannot name a file here. Use letters, digits and '-', and "
                    + $"end in .yaml. The name {LabFile.Name} is kept for the lab's details."
            );

    /// <summary>The full path for one that is given from the folder.</summary>
    public string Inside(string relative)
    {
        var steps = relative.Split('/', '\\');
        var leadsOut = steps[0].Length == 0 || relative.Contains(':') || steps.Any(step => step.Trim() == "..");
        var path = Root;
        foreach (var step in steps)
        {
            path = Path.Combine(path, step);
            if (leadsOut || IsLink(path))
                throw new InputException(
                    $"'{UserText.Brief(relative)}' is a link, or lies outside the lab's folder. Copy the file into it."
                );
        }
        return path;
    }

    /// <summary>Reads a text as if it were the named file, whose paths are relative to this folder.</summary>
    public T Try<T>(string name, string text, Func<Source, T> read)
    {
        var trial = new Source(Path.Combine(Root, $"{Guid.NewGuid():N}.part"));
        try
        {
            File.WriteAllText(trial.Path, text);
            return read(trial);
        }
        catch (InputException e)
        {
            var named = e.Message.Replace(trial.ToString(), name, StringComparison.Ordinal);
            throw new InputException(named.Replace(Root + Path.DirectorySeparatorChar, "", StringComparison.Ordinal));
        }
        finally
        {
            File.Delete(trial.Path);
        }
    }

    /// <param name="version">What the file was when it was read; null for a new one.</param>
    public void RequireUnchanged(string name, string? version)
    {
        if (VersionOf(SettingsPath(name)) == version)
            return;
        throw new InputException(
            version is null
                ? $"There is already a {name}. Give the new file another name, or open that one."
                : $"{name} has changed since it was opened here. Open it again, and repeat your changes."
        );
    }

    /// <returns>Where the file that it replaces is kept; null if none was replaced.</returns>
    public string? Save(string name, string? version, string text)
    {
        lock (_saving)
        {
            RequireUnchanged(name, version);
            var path = SettingsPath(name);
            var bytes = Encoding.UTF8.GetBytes(text);
            var old = version is null ? null : File.ReadAllBytes(path);
            if (old is not null && old.SequenceEqual(bytes))
                return null;
            var kept = old is null ? null : Store(EarlierFolder, name, old);
            SafeFile.Replace(path, stream => stream.Write(bytes));
            return kept;
        }
    }

    /// <summary>Writes a file in a subfolder, under the next free name if a different file has its own.</summary>
    /// <returns>Its path from the lab's folder.</returns>
    public string Store(string subfolder, string name, byte[] bytes)
    {
        var path = Inside($"{subfolder}/{name}");
        if (VersionOf(path) != Convert.ToHexStringLower(SHA256.HashData(bytes)))
            path = SafeFile.CreateNew(path, stream => stream.Write(bytes));
        return $"{subfolder}/{Path.GetFileName(path)}";
    }

    private static bool IsLink(string path) => new FileInfo(path).LinkTarget is not null;

    [GeneratedRegex(@"^[\p{L}\p{N}_][\p{L}\p{N} _.()+-]{0,80}\.ya?ml\z")]
    private static partial Regex SettingsName();

    [GeneratedRegex(@"^(con|prn|aux|nul|com[0-9]|lpt[0-9]) *(\.|$)", RegexOptions.IgnoreCase)]
    private static partial Regex WindowsDevice();
}
