namespace LoopBench.Station;

/// <summary>Shows and changes one run's details, and writes its report.</summary>
internal sealed class DetailsEditor(StationOptions options, string? name)
{
    private readonly string _folder = FileRoutes.RunFolder(options, name)
        ?? throw new InputException("That run's folder is not on this station. Choose another run.");

    public IResult Show() => Show(StoredRun.Open(_folder), workbook: null);

    public StoredImage? Image(string file) => Images.Stored(_folder, file);

    /// <summary>One bad file refuses them all, so that nobody misses that it was left out.</summary>
    /// <param name="kept">The photographs that the page still shows.</param>
    public IResult AddPhotographs(Photograph[] kept, IFormFileCollection files)
    {
        if (files.Count > ReportDetails.MostPhotographs)
            throw new InputException(
                Invariant($"A report takes {ReportDetails.MostPhotographs} photographs at most. Choose fewer.")
            );
        RequirePresent(kept);
        var run = StoredRun.Open(_folder);
        var images = files.Select(Uploaded).ToList();
        var all = kept.Concat(images.Select(image => new Photograph(image.Name))).DistinctBy(one => one.File).ToList();
        Paperwork.Save(run, Paperwork.DetailsOf(run) with { Photographs = all }, images);
        return Results.Json(all, RecordJson.Options);
    }

    public IResult WriteReport(ReportDetails given)
    {
        var run = StoredRun.Open(_folder);
        if (given.SignedFor != run.Record.Ending!.At)
            throw new InputException("The run has been resumed since this page showed it. Reload the page.");
        RequirePresent(given.Photographs);
        var stored = Paperwork.DetailsOf(run);
        var details = given with { Version = ReportDetails.CurrentVersion, Lab = stored.Lab };
        var letterhead = LetterheadFile.In(options.Choices.Folder);
        Paperwork.Save(run, letterhead is null ? details : Paperwork.Under(letterhead, details), [letterhead?.Logo]);
        return Show(run, Report.Write(run));
    }

    private static StoredImage Uploaded(IFormFile file)
    {
        using var stream = file.OpenReadStream();
        return Images.Photograph(stream, file.FileName);
    }

    private void RequirePresent(IEnumerable<Photograph> photographs)
    {
        if (photographs.Any(one => Image(one.File) is null))
            throw new InputException("A photograph is no longer in the run's folder. Remove it, and add it again.");
    }

    private IResult Show(StoredRun run, string? workbook)
    {
        var details = Paperwork.DetailsOf(run);
        var view = new RunView(run.Record);
        var lab = LetterheadFile.In(options.Choices.Folder, warn: _ => { })?.Lab ?? details.Lab;
        string? Link(string? path) => path is null ? null : $"/runs/{name}/{Path.GetFileName(path)}";
        var shown = new
        {
            Details = details with
            {
                Lab = null,
                SignedFor = run.Record.Ending!.At,
            },
            Verdict = run.Verdict.Word(),
            view.Headline,
            run.Simulated,
            Board = view.Header.Board.Name,
            view.Header.Serial,
            UsualNumber = lab is null ? "" : IssueView.NumberBy(lab, view.Header),
            Workbook = Link(workbook),
            Pdf = Link(workbook is null ? null : Report.PdfBeside(workbook)),
            Warning = workbook is null ? null : Report.HeldWarning(workbook),
        };
        return Results.Json(shown, RecordJson.Options);
    }
}
