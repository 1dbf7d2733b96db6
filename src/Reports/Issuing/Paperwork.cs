using System.Text.Json;

namespace LoopBench.Reports;

/// <summary>A run's details and images. They lie beside run.json, so its folder alone gives the whole report.</summary>
internal sealed record Paperwork(ReportDetails Details, StoredImage? Logo, IReadOnlyList<StoredImage> Photographs)
{
    public const string FileName = "details.json";

    public static Paperwork None { get; } = new(new ReportDetails(), null, []);

    public static Paperwork Open(StoredRun run)
    {
        var details = DetailsOf(run);
        StoredImage Image(string name) =>
            Images.Stored(run.Folder, name)
            ?? throw new InputException(
                $"{Path.Combine(run.Folder, FileName)}: Its image '{UserText.Brief(name)}' is missing or damaged. "
                    + "Restore it from a copy, or remove it on the station's Report page."
            );
        var logo = details.Lab is { Logo.Length: > 0 } lab ? Image(lab.Logo) : null;
        return new Paperwork(details, logo, [.. details.Photographs.Select(one => Image(one.File))]);
    }

    /// <summary>The stored details, without a sign-off that was given before the run was resumed.</summary>
    public static ReportDetails DetailsOf(StoredRun run)
    {
        var path = Path.Combine(run.Folder, FileName);
        if (!File.Exists(path))
            return None.Details;
        var details = RecordJson.Read<ReportDetails>(RecordJson.Bytes(path), path, ReportDetails.CurrentVersion);
        InputException.ThrowIfAny(details.Problems().Select(problem => $"{path}: {problem}"));
        var isStale = details.SignedFor is { } signedFor && signedFor != run.Record.Ending!.At;
        return isStale ? details with { Tested = new(), Approved = new(), SignedFor = null } : details;
    }

    public static void Save(StoredRun run, ReportDetails details, IEnumerable<StoredImage?> images)
    {
        InputException.ThrowIfAny(details.Problems());
        foreach (var image in images.OfType<StoredImage>())
            Images.Store(run.Folder, image);
        var options = new JsonSerializerOptions(RecordJson.Options) { WriteIndented = true };
        SafeFile.Replace(Path.Combine(run.Folder, FileName), stream =>
            JsonSerializer.Serialize(stream, details, options)
        );
    }

    /// <summary>For the same test, judged again. Nobody has numbered or signed that report yet.</summary>
    public void CopyTo(StoredRun rejudged)
    {
        if (Details == None.Details)
            return;
        var unsigned = Details with { ReportNumber = "", Tested = new(), Approved = new(), SignedFor = null };
        Save(rejudged, unsigned, [Logo, .. Photographs]);
    }

    public static ReportDetails Under(Letterhead letterhead, ReportDetails details) =>
        details with
        {
            Lab = letterhead.Lab with { Logo = letterhead.Logo?.Name ?? "" },
        };
}
