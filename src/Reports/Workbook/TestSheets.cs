using ClosedXML.Excel;

namespace LoopBench.Reports;

/// <summary>The sheets that hold a few figures and their plots.</summary>
internal static class TestSheets
{
    private const int VerdictColumn = 5;

    private static readonly Heading[] Figures =
    [
        new("Test", 34),
        new("Measured", 11, "0.000"),
        new("Limit", 11, "0.000"),
        new("Unit", 7),
        new("Verdict", 18),
        new("Rule", 14),
        new("Finding", 56),
    ];

    private static readonly Heading[] Design =
    [
        new("Quantity", 30),
        new("Unit", 8.5),
        new("Predicted", 11, "0.00"),
        new("Measured", 11, "0.00"),
        new("Difference", 11.5, "+0.00;-0.00;0.00"),
        new("Tolerance", 11, "0.00"),
        new("Verdict", 16),
        new("Small-loop formulas predict", 12, "0.00"),
        new("Finding", 56),
    ];

    public static void AddTest(XLWorkbook book, RunView run, LiveVerdicts live, Topic topic, string name)
    {
        var results = run.Judgement.Results.Where(result => result.Topic == topic).ToList();
        if (results.Count == 0)
            return;
        var sheet = new Sheet(book, name, name, run.Stamp, Figures.Select(heading => heading.Width));
        sheet.Table(
            Figures,
            results.Select(result =>
                Scaled(result) is var (unit, per)
                    ? new object?[]
                    {
                        result.Title,
                        result.Value / per,
                        result.Limit / per,
                        unit,
                        Badge.Of(result),
                        result.Rule,
                        $"{result.Reason} {result.Remedy}".Trim(),
                    }
                    : []
            )
        );
        live.AddRows(sheet, VerdictColumn, results, result => VerdictFormulas.OfFigure(result, Scaled(result).Per));
        foreach (var picture in run.Pictures[topic])
            sheet.Pictures([picture], 1080);
    }

    public static void AddPhotographs(XLWorkbook book, RunView run)
    {
        var photographs = run.Issue.Photographs.ToList();
        if (photographs.Count == 0)
            return;
        var sheet = new Sheet(book, "Photographs", "Set-up photographs", run.Stamp, [45, 45, 45]);
        foreach (var (i, photograph) in photographs.Index())
        {
            if (i > 0)
                sheet.BreakPage();
            sheet.Line(photograph.Title);
            sheet.Pictures([photograph], 940);
        }
    }

    public static void AddDesign(XLWorkbook book, RunView run)
    {
        var sheet = new Sheet(
            book,
            "Design",
            "Design against measurement",
            run.Stamp,
            Design.Select(heading => heading.Width)
        );
        var circuit = new Circuit(run.Header.Board);
        var article = circuit.Board.HasLoop && circuit.Board.Loop.Shape is null ? null : circuit.Using(LoopModel.Small);
        double? Article(Result result) =>
            result.Unit == Units.Field
                ? article?.HarmonicFieldDbuv((int)Math.Round(result.Frequency!.Value.Hertz / run.Line.CarrierHz))
                : null;
        sheet.Table(
            Design,
            run.Judgement.Results.Where(result => result.Area == Area.Design)
                .Select(result =>
                    Scaled(result) is var (unit, per)
                        ? new object?[]
                        {
                            result.Title,
                            unit,
                            result.Predicted / per,
                            result.Value / per,
                            result is { Value: not null, Predicted: not null } ? new Formula("D#-C#") : null,
                            result.Tolerance / per,
                            Badge.Of(result),
                            Article(result),
                            $"{result.Reason} {result.Remedy}".Trim(),
                        }
                        : []
                )
        );
        sheet.Line(
            "Levels are peak. A harmonic may lie any amount below its prediction, and the mismatch "
                + "loss any amount below the model's."
        );
        sheet.Pictures([Schematic.Draw(Schematic.Of(run.Mark, run.Header.Board))], 1150);
        sheet.Pictures([.. run.Pictures[Topic.Bench]], 1150);
    }

    public static void AddS11(XLWorkbook book, RunView run)
    {
        if (run.S11 is not { } s11)
            return;
        var sheet = new Sheet(book, "S11", "S11 at the PA pin", run.Stamp, [26, 125]);
        var sweep = s11.Sweep;
        sheet.Fact(
            "Sweep",
            Invariant($"{Engineering.Range(sweep.FrequenciesHz[0], sweep.FrequenciesHz[^1])}, ")
                + Invariant($"{sweep.Values.Length} points; {s11.Source}")
        );
        sheet.Fact(
            "Calibration",
            s11.Calibration switch
            {
                VnaCalibration.Instrument => "The instrument's own",
                VnaCalibration.Software => "Short-open-load, applied by LoopBench",
                VnaCalibration.Unknown => "Not stated by the file",
                _ => "NONE",
            }
        );
        sheet.Fact("Port extension", $"{s11.PortExtension}, one way");
        foreach (var result in run.Judgement.Results.Where(result => result.Topic == Topic.Match))
            sheet.Fact(
                result.Title,
                $"{Units.Show(result.Value, result.Unit)} ({Badge.Of(result)}). {result.Reason}".TrimStart()
            );
        sheet.Pictures([.. run.Pictures[Topic.Match]], 1020);
    }

    /// <summary>The unit that suits a result's size, and how many of its own unit make one.</summary>
    private static (string Unit, double Per) Scaled(Result result) =>
        result.Unit switch
        {
            Units.Hertz => result.Topic == Topic.Bandwidth ? ("kHz", 1e3) : ("MHz", 1e6),
            Units.Amperes => ("mA", 1e-3),
            Units.Field => ("dBµV/m", 1),
            Units.Ohms => ("Ω", 1),
            var other => (other, 1),
        };
}
