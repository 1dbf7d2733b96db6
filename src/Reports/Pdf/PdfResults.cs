using SkiaSharp;

namespace LoopBench.Reports;

/// <summary>A section for each test that was made: its figures, remarks and plots.</summary>
internal static class PdfResults
{
    public static readonly PdfColumn VerdictColumn = new("Verdict", 76, SKTextAlign.Center);

    private static readonly PdfColumn[] EmissionColumns =
    [
        new("Emission", 104),
        PdfColumn.Number("Frequency (MHz)", 46),
        PdfColumn.Number("RBW (kHz)", 28),
        PdfColumn.Number("Reading", 54),
        PdfColumn.Number("Factor (dB)", 33),
        PdfColumn.Number("Duty (dB)", 30),
        PdfColumn.Number("Site (dB)", 26),
        PdfColumn.Number("Result", 34),
        PdfColumn.Number("At most", 29),
        PdfColumn.Number("Limit", 29),
        PdfColumn.Number("Margin (dB)", 35),
        VerdictColumn with
        {
            Share = 69,
        },
    ];

    private static readonly PdfColumn[] FigureColumns =
    [
        new("Test", 110),
        PdfColumn.Number("Measured", 66),
        PdfColumn.Number("Limit or (model)", 72),
        new("Finding", 176),
        VerdictColumn,
    ];

    public static void Add(Pages pages, RunView run)
    {
        var all = run.Judgement.Results;
        List<Result> Of(params Topic[] topics) =>
            [.. all.Where(result => result.Area == Area.Compliance && topics.Contains(result.Topic))];
        var harmonics = Of(Topic.Fundamental, Topic.SupplyVariation, Topic.Harmonics);
        AddEmissions(pages, run, "Fundamental and harmonics", harmonics, Topic.Harmonics);
        AddEmissions(pages, run, "Other spurious emissions", Of(Topic.Spurious), Topic.Spurious);
        AddFigures(pages, "Carrier and duty cycle", Of(Topic.Carrier, Topic.DutyCycle), run.Pictures[Topic.DutyCycle]);
        AddFigures(pages, "Bandwidth", Of(Topic.Bandwidth), run.Pictures[Topic.Bandwidth]);
        AddFigures(pages, "Transmission timing", Of(Topic.Timing), run.Pictures[Topic.Timing]);
        AddFigures(pages, "Design against measurement", [.. all.Where(result => result.Area == Area.Design)], []);
        pages.Pictures([.. run.Pictures[Topic.Match]]);
        if (run.Judgement.Diagnosis is not { } diagnosis)
            return;
        pages.Subheading("Diagnosis");
        var causes = diagnosis.Causes.Select(cause =>
            ($"Cause, {RunView.Likelihood(cause)}", $"{cause.Finding} {cause.Check}")
        );
        PdfTable.Facts(pages, causes.Append(("What to do", diagnosis.Advice)));
    }

    private static void AddEmissions(Pages pages, RunView run, string title, List<Result> results, Topic plots)
    {
        const float Room = 200;
        if (results.Count == 0)
            return;
        pages.Section(title, Room);
        if (run.Header.Site.Mode != Coupling.Radiated)
            pages.Text(
                $"ESTIMATE from a {run.Header.Site.Mode.Word()} measurement.",
                TextStyle.Body with
                {
                    Bold = true,
                }
            );
        pages.Text(
            "Levels are in dBµV/m at 3 m. Result = reading + factor + duty + site. The factor holds the "
                + "change of unit, "
                + "antenna factor, cable loss, preamplifier gain and distance; 'site' is the known difference from a "
                + "test house. Margin = limit - result. A pass needs 'at most' under the limit. "
                + "'<' marks a level at which nothing was seen above noise or an ambient.",
            TextStyle.Small
        );
        new PdfTable(pages, EmissionColumns).Add(results.Select(EmissionCells));
        // The table's '<' has already said all that there is to say of a clear pass in which nothing was seen.
        var remarks = results
            .Where(result => result is not { Verdict: Verdict.Pass, Marginal: false, Calculation.Seen: false })
            .Where(result => result.Reason.Length > 0)
            .GroupBy(result => result.Reason);
        foreach (var same in remarks)
            pages.Text($"{string.Join("; ", same.Select(result => result.Title))}: {same.Key}", TextStyle.Small);
        foreach (var picture in run.Pictures[plots])
            pages.Pictures([picture]);
    }

    private static object?[] EmissionCells(Result result)
    {
        var sum = result.Calculation;
        return
        [
            result.Title,
            Invariant($"{result.Frequency?.Hertz / 1e6:0.000}"),
            Invariant($"{sum?.Rbw?.Hertz / 1e3:0.#}"),
            Invariant($"{sum?.Reading:0.0} {EmissionSheets.UnitOf(sum)}"),
            Signed(sum?.Corrections.Total),
            Signed(sum?.DutyDb),
            Signed(sum?.Site.KnownDb),
            (sum is { Seen: false } ? "<" : "") + Invariant($"{result.Value:0.0}"),
            sum is null ? "" : Invariant($"{result.High:0.0}"),
            Invariant($"{result.Limit:0.0}"),
            Signed(result.Margin?.Db),
            Badge.Of(result),
        ];
    }

    /// <summary>The sign comes from the value before rounding, so that a small excess never reads as "0.0".</summary>
    private static string Signed(double? decibels) =>
        decibels switch
        {
            < 0 => Invariant($"-{-decibels:0.0}"),
            > 0 => Invariant($"+{decibels:0.0}"),
            _ => Invariant($"{decibels:0.0}"),
        };

    private static void AddFigures(Pages pages, string title, List<Result> results, IEnumerable<Picture> pictures)
    {
        const float RoomWithAPlot = 330;
        const float Room = 120;
        if (results.Count == 0)
            return;
        pages.Section(title, pictures.Any() ? RoomWithAPlot : Room);
        new PdfTable(pages, FigureColumns).Add(results.Select(FigureCells));
        foreach (var picture in pictures)
            pages.Pictures([picture]);
    }

    private static object?[] FigureCells(Result result)
    {
        var line = ResultLine.Of(result);
        var title = result.Rule.Length > 0 ? $"{line.Title} ({result.Rule})" : line.Title;
        return [title, line.Value, line.Against, result.Reason, Badge.Of(result)];
    }
}
