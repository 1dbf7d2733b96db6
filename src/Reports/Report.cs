using System.Text;

namespace LoopBench.Reports;

/// <summary>Writes a run's reports.</summary>
public static class Report
{
    /// <summary>
    /// Writes <c>report.xlsx</c> into the run's folder, with PDF, HTML, CSV and JUnit XML of the same name. Earlier
    /// reports are kept as <c>report.earlier.xlsx</c> and so on.
    /// </summary>
    /// <returns>The workbook's path, which has another name if a program holds an earlier report open.</returns>
    /// <exception cref="IOException">They could not be written. The run itself is unharmed.</exception>
    /// <exception cref="InputException">
    /// The run's <c>details.json</c>, or an image that it names, is damaged.
    /// </exception>
    public static string Write(StoredRun run) => Write(run, run.Folder);

    internal static string Write(StoredRun run, string folder, Letterhead? letterhead = null)
    {
        try
        {
            var view = new RunView(run.Record, PaperworkOf(run, folder, letterhead));
            var files = new Dictionary<string, byte[]>
            {
                [".xlsx"] = Bytes(stream => Workbook.Write(view, stream)),
                [".pdf"] = Bytes(stream => PdfReport.Write(view, stream)),
                [".html"] = Encoding.UTF8.GetBytes(HtmlReport.Of(view)),
                [".csv"] = Encoding.UTF8.GetBytes(CsvReport.Of(view)),
                [".xml"] = Encoding.UTF8.GetBytes(JUnitReport.Of(view)),
            };
            return ReportFiles.Publish(folder, files) + ".xlsx";
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"The reports could not be written: {e.Message} The run is stored. "
                    + $"Free some space, then run: loopbench report \"{run.Folder}\"",
                e
            );
        }
    }

    internal static string PdfBeside(string workbook) => Path.ChangeExtension(workbook, ".pdf");

    /// <summary>What the user must hear if a workbook could not take its usual name; otherwise null.</summary>
    internal static string? HeldWarning(string workbook)
    {
        var stem = Path.GetFileNameWithoutExtension(workbook);
        return stem == ReportFiles.Stem
            ? null
            : "Another program holds report.xlsx or a report beside it, so that file is OUT OF DATE. The current "
                + $"reports are {stem}.xlsx and {stem}.pdf. Close the old file, then write the report again.";
    }

    private static Paperwork PaperworkOf(StoredRun run, string folder, Letterhead? letterhead)
    {
        var stored = Paperwork.Open(run);
        if (letterhead is null || (stored.Details.Lab is not null && !letterhead.IsChosen))
            return stored;
        var details = Paperwork.Under(letterhead, stored.Details);

        // A report that goes elsewhere leaves the run's folder, which may be an archive, as it is.
        if (Path.GetRelativePath(run.Folder, folder) == ".")
            Paperwork.Save(run, details, [letterhead.Logo]);
        return stored with { Details = details, Logo = letterhead.Logo };
    }

    private static byte[] Bytes(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return stream.ToArray();
    }
}
