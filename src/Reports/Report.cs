namespace LoopBench.Reports;

/// <summary>Writes a run's reports.</summary>
public static class Report
{
    /// <summary>Writes the workbook into the run's folder, beside any that is already there.</summary>
    /// <returns>The workbook's path.</returns>
    public static string Write(StoredRun run) => Write(run, run.Folder);

    internal static string Write(StoredRun run, string folder)
    {
        var view = new RunView(run.Record);
        return SafeFile.CreateNew(Path.GetFullPath(Path.Combine(folder, "report.xlsx")), stream => Workbook.Write(view, stream));
    }
}
