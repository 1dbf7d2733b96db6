using ClosedXML.Excel;

namespace LoopBench.Reports;

/// <summary>The instruments, corrections, uncertainty, board and steps that the results rest on.</summary>
internal static class EquipmentSheet
{
    private static readonly Heading[] Budget =
    [
        new("Source", 0),
        new("Bound (dB)", 0, "0.00"),
        new("Distribution", 0),
        new("Divisor", 0, "0.000"),
        new("Standard uncertainty (dB)", 0, "0.00"),
    ];
    private static readonly Heading[] Steps =
    [
        new("Step", 0),
        new("Outcome", 0),
        new("Instrument time (s)", 0, "0.00"),
        new("Elapsed (s)", 0, "0.00"),
        new("Settings and events", 0),
    ];

    public static void Add(XLWorkbook book, RunView run)
    {
        AddCalibration(book, run);
        var sheet = new Sheet(book, "Equipment", "Equipment and settings", run.Stamp, [36, 14, 16, 12, 70]);
        AddInstruments(sheet, run);
        AddFacts(sheet, "Path to the analyzer", SetUpFacts.OfPath(run.Header.Site));
        if (run.Header.Site.Uncertainty.Count > 0)
            AddUncertainty(sheet, run.Header.Site);
        AddFacts(sheet, "Board", SetUpFacts.OfBoard(run.Header.Board));
        sheet.Section("Steps");
        sheet.Table(Steps, run.Record.Attempts.Select(attempt => StepCells(run.Header, attempt)), freeze: false);
    }

    private static void AddInstruments(Sheet sheet, RunView run)
    {
        sheet.Fact("Software and run", $"{run.Header.Software}, run {run.Header.Id}");
        foreach (var instrument in run.Record.Instruments)
            sheet.Fact(
                char.ToUpperInvariant(instrument.Role[0]) + instrument.Role[1..],
                $"{instrument.Identity} at {instrument.Resource}; driver "
                    + $"{instrument.Driver}{Due(instrument.CalibrationDue)}"
            );
    }

    private static void AddCalibration(XLWorkbook book, RunView run)
    {
        if (run.Equipment is { Used.Count: 0, Others.Count: 0 })
            return;
        double[] widths = [24, 32, 28, 12, 12, 18, 22];
        Heading[] headings = [.. EquipmentList.Headings.Zip(widths, (text, width) => new Heading(text, width))];
        var sheet = new Sheet(book, "Calibration", "Equipment and its calibration", run.Stamp, widths);
        sheet.Table(headings, run.Equipment.Used, freeze: false);
        if (run.Equipment.Others.Count == 0)
            return;
        sheet.Section(SetUpFacts.OtherEquipment);
        sheet.Table(headings, run.Equipment.Others, freeze: false);
    }

    private static void AddFacts(Sheet sheet, string title, IEnumerable<(string Name, string Value)> facts)
    {
        sheet.Section(title);
        foreach (var (name, value) in facts)
            sheet.Fact(name, value);
    }

    private static void AddUncertainty(Sheet sheet, Site site)
    {
        sheet.Section("Uncertainty of field strength");
        var firstRow = sheet.Row + 1;
        var lastRow = firstRow + site.Uncertainty.Count - 1;
        var combined = Invariant($"SQRT(SUMSQ(E{firstRow}:E{lastRow}))");
        var terms = site.Uncertainty.Select(term =>
            new object?[] { term.Name, term.Value.Db, term.Distribution.Word(), term.Divisor, new Formula("B#/D#") }
        );
        var rows = terms
            .Append(["Combined", null, null, null, new Formula(combined)])
            .Append(["Expanded, k = 2", null, null, null, new Formula($"2*{combined}")]);
        sheet.Table(Budget, rows, freeze: false);
    }

    private static object?[] StepCells(RunHeader header, Attempt attempt)
    {
        var step = header.Steps[attempt.Step];
        string?[] remarks = [step.Settings, attempt.Problem?.Reason, .. attempt.Events.Take(5)];
        return
        [
            Invariant($"{attempt.Step + 1}. {step.Title}"),
            attempt.Outcome.Word(),
            attempt.InstrumentTime.Seconds,
            attempt.Elapsed.Seconds,
            string.Join(' ', remarks).Trim(),
        ];
    }

    private static string Due(DateOnly? due) => due is null ? "" : Invariant($"; calibration due {due:yyyy-MM-dd}");
}
