namespace LoopBench.Station;

/// <summary>Reads a lab file and the logo that it names.</summary>
internal static class LetterheadFile
{
    public static Letterhead Read(string path)
    {
        var source = new Source(path);
        var lab = LabFile.Read(source);
        if (lab.Logo.Length == 0)
            return new Letterhead(lab, null);
        try
        {
            var file = source.Beside(lab.Logo);
            using var stream = file.Open();
            return new Letterhead(lab, Images.Logo(stream, file.ToString()));
        }
        catch (InputException e)
        {
            throw source.Error($"logo: {e.Message}");
        }
    }

    /// <summary>Null if the folder has no lab file.</summary>
    public static Letterhead? In(string folder)
    {
        var path = Path.Combine(folder, LabFile.Name);
        return File.Exists(path) ? Read(path) : null;
    }

    /// <summary>
    /// For a run that has already been made, which a mistake in the lab file must not cost its report.
    /// </summary>
    public static Letterhead? In(string folder, Action<string> warn)
    {
        try
        {
            return In(folder);
        }
        catch (InputException e)
        {
            warn($"The report is written without the lab file. {e.Message}");
            return null;
        }
    }
}
