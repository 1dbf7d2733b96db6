using System.Text;

namespace LoopBench.Station;

/// <summary>Shows and changes the station's lab file.</summary>
internal sealed class LabEditor(StationOptions options)
{
    private readonly string _path = Path.Combine(options.Choices.Folder, LabFile.Name);

    /// <summary>A file with a mistake is shown with its error, so that the page can mend it.</summary>
    public IResult Show()
    {
        var lab = new LabProfile();
        string? problem = null;
        try
        {
            lab = File.Exists(_path) ? LabFile.Read(new Source(_path)) : lab;
            _ = LetterheadFile.In(options.Choices.Folder);
        }
        catch (InputException e)
        {
            problem = e.Message;
        }
        return Results.Json(
            new
            {
                lab,
                problem,
                locked = options.IsOperatorMode,
            },
            RecordJson.Options
        );
    }

    public IResult Save(IFormCollection form)
    {
        if (options.IsOperatorMode)
        {
            const string Why = "In operator mode the lab's details cannot be changed. Ask whoever set up the station.";
            return Results.Json(new { error = Why }, statusCode: StatusCodes.Status403Forbidden);
        }
        var lab = IssueRoutes.Field<LabProfile>(form, "lab");
        var logo = Uploaded(form.Files["logo"]);

        // The page may keep the logo or drop it, but it never names a path.
        var logoPath = logo?.Name ?? (lab.Logo.Length > 0 ? PresentLogo() : "");
        var text = LabFile.Text(lab with { Logo = logoPath }, new Source(_path));
        RequireReadable(text);
        if (logo is not null)
            Images.Store(options.Choices.Folder, logo);
        if (File.Exists(_path) && File.ReadAllText(_path) == text)
            return Show();
        if (File.Exists(_path))
            SafeFile.KeepEarlier(_path);
        SafeFile.Replace(_path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
        return Show();
    }

    private static StoredImage? Uploaded(IFormFile? file)
    {
        if (file is not { FileName.Length: > 0 })
            return null;
        using var stream = file.OpenReadStream();
        return Images.Logo(stream, file.FileName);
    }

    /// <summary>The file's own reader checks the text before it replaces anything.</summary>
    private static void RequireReadable(string text)
    {
        var trial = new Source(Path.GetTempFileName());
        try
        {
            File.WriteAllText(trial.Path, text);
            LabFile.Read(trial);
        }
        catch (InputException e)
        {
            throw new InputException(e.Message.Replace(trial.ToString(), LabFile.Name, StringComparison.Ordinal));
        }
        finally
        {
            File.Delete(trial.Path);
        }
    }

    private string PresentLogo() => File.Exists(_path) ? LabFile.Read(new Source(_path)).Logo : "";
}
