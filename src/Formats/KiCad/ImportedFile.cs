namespace LoopBench.Formats.KiCad;

/// <summary>The board file for an imported board. Its notes stay with it, as comments.</summary>
internal static class ImportedFile
{
    private const int CommentColumns = 110;

    /// <param name="transmitter">A built-in name, or a path from the board file's folder.</param>
    public static string Text(Source from, KiCadImport import, Frequency carrier, string transmitter)
    {
        const int AllDigits = 10;
        var origin = $"Imported from {from.Name}. The origin is KiCad's {import.Origin}, and y is up.";
        List<string> lines =
        [
            .. import.Notes.Prepend(origin).SelectMany(Comment),
            "version: 1",
            $"name: {YamlEditor.Quote(Path.GetFileNameWithoutExtension(from.Name))}",
            $"carrier: {Engineering.Format(carrier.Hertz, "Hz", AllDigits)}",
            $"transmitter: {YamlEditor.Quote(transmitter)}",
            .. import.Match.Lines(),
            "loop:",
            "  model: layout",
            "  layout:",
        ];
        return $"{string.Join('\n', lines)}\n{LayoutWriter.Write(import.Layout, import.Bridges.GetValueOrDefault)}";
    }

    /// <summary>Reads the text as a file in that folder, so that no file is left which other commands refuse.</summary>
    public static void Check(Source from, string text, string folder)
    {
        Directory.CreateDirectory(folder);
        var trial = new Source(Path.Combine(folder, $"{Guid.NewGuid():N}.part"));
        try
        {
            File.WriteAllText(trial.Path, text);
            if (new FileInfo(trial.Path).Length > YamlFile.MostBytes)
                throw Artwork.TooDetailed(from);
            ReadBack(from, trial);
        }
        finally
        {
            File.Delete(trial.Path);
        }
    }

    private static void ReadBack(Source from, Source trial)
    {
        try
        {
            BoardFile.LoadUnsolved(trial);
        }
        catch (InputException e)
        {
            if (e.Message.Contains(Invariant($"{YamlFile.MostNodes:N0} values"), StringComparison.Ordinal))
                throw Artwork.TooDetailed(from);
            var problems = e.Message.Replace(trial.ToString(), "Board file", StringComparison.Ordinal);
            throw from.Error(
                $"Its board file would be refused. Correct the options, or the board in KiCad.\n{problems}"
            );
        }
    }

    private static IEnumerable<string> Comment(string note)
    {
        var line = "#";
        foreach (var word in UserText.Printable(note).Split(default(char[]), StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length + word.Length > CommentColumns)
            {
                yield return line;
                line = "#  ";
            }
            line += $" {word}";
        }
        yield return line;
    }
}
