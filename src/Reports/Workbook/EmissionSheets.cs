using ClosedXML.Excel;

namespace LoopBench.Reports;

/// <summary>Each emission from its reading to its verdict. <see cref="VerdictFormulas"/> knows these columns.</summary>
internal static class EmissionSheets
{
    private const string Signed = "+0.00;-0.00;0.00";
    private const int VerdictColumn = 16;
    private const int PlotPixels = 1150;

    /// <summary>The table is shrunk to fit a page, so its figures start larger than other text.</summary>
    private const double FigurePoints = 12;

    private static readonly Heading[] Emissions =
    [
        new("Emission", 22),
        new("Frequency (MHz)", 10.5, "0.000"),
        new("RBW (kHz)", 6, "0"),
        new("Reading", 8.5, "0.00"),
        new("Unit", 9),
        new("To dBµV (dB)", 8.5, Signed),
        new("Antenna factor (dB/m)", 8.5, Signed),
        new("Cable loss (dB)", 7, Signed),
        new("Preamp gain (dB)", 8, "0.00"),
        new("To 3 m (dB)", 7.5, Signed),
        new("Duty cycle (dB)", 7.5, Signed),
        new("To test house (dB)", 7.5, Signed),
        new("Result (dBµV/m)", 10, "0.00"),
        new("Limit (dBµV/m)", 10, "0.00"),
        new("Margin (dB)", 8, Signed),
        new("Verdict", 17),
        new("At least (dBµV/m)", 10, "0.0"),
        new("At most (dBµV/m)", 10, "0.0"),
    ];

    public static void Add(XLWorkbook book, RunView run, LiveVerdicts live)
    {
        Topic[] harmonics = [Topic.Harmonics, Topic.Fundamental, Topic.SupplyVariation];
        Add(book, run, live, "Emissions", "Fundamental and harmonics", harmonics);
        Add(book, run, live, "Spurious", "Other spurious emissions", [Topic.Spurious]);
    }

    public static string? UnitOf(FieldCalculation? calculation) =>
        calculation?.ReadingUnit switch
        {
            null => null,
            LevelUnit.Dbm => "dBm",
            LevelUnit.Dbuv => "dBµV",
            _ => "dBµV/m",
        };

    private static void Add(XLWorkbook book, RunView run, LiveVerdicts live, string name, string title, Topic[] topics)
    {
        var results = run
            .Judgement.Results.Where(result => result.Area == Area.Compliance && topics.Contains(result.Topic))
            .ToList();
        if (results.Count == 0)
            return;
        var site = run.Header.Site;
        var estimate = site.Mode == Coupling.Radiated ? "" : $" (ESTIMATE from a {site.Mode.Word()} measurement)";
        var factor = site.Mode == Coupling.Conducted ? "Model" : "Antenna";
        var headings = Emissions.Select(one =>
            one with
            {
                Text = one.Text.Replace("Antenna", factor, StringComparison.Ordinal),
            }
        );
        var sheet = new Sheet(book, name, title + estimate, run.Stamp, Emissions.Select(heading => heading.Width));
        sheet.Table([.. headings], results.Select(Row));
        foreach (var (i, _) in Emissions.Index().Where(column => column.Item.Format is not null))
            sheet
                .Cells.Range(sheet.Row - results.Count, i + 1, sheet.Row - 1, i + 1)
                .Style.Font.SetFontSize(FigurePoints);
        live.AddRows(sheet, VerdictColumn, results, result => VerdictFormulas.OfEmission(result, site));
        sheet.Cells.SheetView.FreezeColumns(1);
        foreach (var picture in topics.SelectMany(topic => run.Pictures[topic]))
            sheet.Pictures([picture], PlotPixels);

        // Beside the figures, these words would shrink the printed table to half its size.
        sheet.Section("Rules and remarks, as judged");
        foreach (var result in results)
            sheet.Line(result.Title, Remarks(result));
    }

    private static string Remarks(Result result)
    {
        var rule = result.Rule.Length > 0 ? $"{result.Rule}." : "";
        var highest = result.Calculation is { Conditions.Length: > 0 } w ? $"Highest with: {w.Conditions}." : "";
        return string.Join(' ', new[] { rule, highest, result.Reason, result.Remedy }.Where(part => part.Length > 0));
    }

    private static object?[] Row(Result result)
    {
        var w = result.Calculation;
        return
        [
            result.Title,
            result.Frequency?.Hertz / 1e6,
            w?.Rbw?.Hertz / 1e3,
            w?.Reading,
            UnitOf(w),
            w?.Corrections.UnitDb,
            w?.Corrections.AntennaDb,
            w?.Corrections.CableDb,
            w?.Corrections.GainDb,
            w?.Corrections.DistanceDb,
            w?.DutyDb,
            w?.Site.KnownDb,
            w is null ? result.Value : new Formula("D#+F#+G#+H#-I#+J#+K#+L#"),
            result.Limit,
            result.Margin is null ? null : new Formula("N#-M#"),
            Badge.Of(result),
            VerdictFormulas.Bound(result, VerdictFormulas.Lowest(result)),
            w is null ? null : VerdictFormulas.Bound(result, VerdictFormulas.Highest(result)),
        ];
    }
}
