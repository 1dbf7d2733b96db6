using System.Text.Json.Nodes;

namespace LoopBench.Reports;

/// <summary>A run's figures for the plots that can be zoomed, and the script that draws them in a browser.</summary>
internal static class PlotViewer
{
    private const int MostPoints = 12_000;
    private const int LimitPoints = 300;

    /// <summary>Apache ECharts, and then LoopBench's own use of it.</summary>
    public static string Script => field ??= $"{Resource("echarts.js")}\n;\n{Resource("viewer.js")}";

    /// <summary>Frequencies are in MHz.</summary>
    public static JsonObject Figures(RunView run)
    {
        var header = run.Header;
        var name = header.Serial.Length > 0 ? header.Serial : header.Board.Name;
        return new JsonObject
        {
            ["run"] = Invariant($"{run.Mark}{UserText.Brief(name, 24)}, {header.Started:yyyy-MM-dd HH:mm}"),
            ["plots"] = new JsonArray([.. new[] { Emissions(run), Match(run) }.OfType<JsonNode>()]),
        };
    }

    private static JsonObject? Emissions(RunView run)
    {
        var traces = run.Traces.Where(one => one.Trace.LastHz > 0).OrderBy(one => one.Trace.FirstHz).ToList();
        if (traces.Count == 0)
            return null;
        var perPoint = (traces.Sum(one => one.Trace.Levels.Length) - 1) / MostPoints + 1;
        JsonArray Piece(Spectrum trace, string? antenna)
        {
            // Thinning keeps the highest of each stretch, so that no peak is lost.
            var points = trace.FrequenciesHz.Zip(run.Converter.Field(trace, antenna)).Where(IsPlottable);
            return Points(points.Chunk(perPoint).Select(stretch => stretch.MaxBy(point => point.Second)));
        }
        var fromHz = Math.Max(traces[0].Trace.FirstHz, 1e3);
        var toHz = Math.Max(traces.Max(one => one.Trace.LastHz), fromHz + 1);
        var seen = run.Judgement.Results.Where(result =>
            result is { Calculation.Seen: true, Frequency: not null, Value: not null }
        );
        var nearest = seen.GroupBy(result => result.Frequency)
            .Select(limits => limits.OrderByDescending(one => one.Verdict).ThenBy(one => one.Margin?.Db).First());
        return new JsonObject
        {
            ["name"] = "Emissions",
            ["unit"] = "dBµV/m",
            ["pieces"] = new JsonArray([.. traces.Select(one => Piece(one.Trace, one.Antenna))]),
            ["guides"] = new JsonArray([.. Limits(run.Line, fromHz, toHz)]),
            ["marks"] = new JsonArray([.. nearest.Select(Mark)]),
        };
    }

    private static JsonObject? Match(RunView run)
    {
        if (run.S11?.AtBoard is not { } sweep)
            return null;
        var circuit = Circuit.Unpowered(run.Header.Board);
        var hertz = sweep.FrequenciesHz.Where(frequency => frequency > 0).ToList();
        var modelled = Series
            .Linear(hertz[0], hertz[^1], LimitPoints)
            .Select(frequency =>
                (
                    frequency,
                    Db.OfVoltage(Reflection.Of(circuit.Solve(frequency).Impedance, circuit.SourceOhms).Magnitude)
                )
            );
        var measured = sweep.FrequenciesHz.Zip(sweep.Values, (frequency, s11) =>
            (frequency, Db.OfVoltage(Reflection.Renormalise(s11, sweep.Reference.Ohms, circuit.SourceOhms).Magnitude))
        );
        return new JsonObject
        {
            ["name"] = $"S11 against {run.Header.Board.Transmitter.Load}",
            ["unit"] = "dB",
            ["pieces"] = new JsonArray(
                Points(measured.Chunk(hertz.Count / MostPoints + 1).Select(stretch => stretch[0]))
            ),
            ["guides"] = new JsonArray(Guide("Model", modelled)),
            ["marks"] = new JsonArray(),
        };
    }

    private static IEnumerable<JsonNode> Limits(LimitLine line, double fromHz, double toHz)
    {
        // A point a hair to each side of an edge keeps its step upright.
        const double Hair = 1e-6;
        var edges = (line.Limits.Restricted?.Bands ?? [])
            .SelectMany(band => new[] { band.From.Hertz, band.To.Hertz })
            .Concat(line.Limits.General.SelectMany(row => new[] { row.From.Hertz, row.To.Hertz }))
            .Concat([line.CarrierHz - line.ChannelHz / 2, line.CarrierHz + line.ChannelHz / 2])
            .SelectMany(edge => new[] { edge * (1 - Hair), edge * (1 + Hair) });
        var hertz = Series
            .Linear(Math.Log(fromHz), Math.Log(toHz), LimitPoints)
            .Select(Math.Exp)
            .Concat(edges.Where(edge => edge > fromHz && edge < toHz))
            .Order()
            .ToList();
        yield return Guide("Limit", hertz.Select(frequency => (frequency, line.CeilingDbuv(frequency))));
        if (line.Limits.Averaging is not null)
            yield return Guide(
                "Peak limit",
                hertz.Select(frequency => (frequency, line.PeakCeilingDbuv(frequency, 0)))
            );
    }

    private static JsonNode Mark(Result result) =>
        new JsonObject
        {
            ["mhz"] = result.Frequency!.Value.Hertz / 1e6,
            ["level"] = Math.Round(result.Value!.Value, 1),
            ["verdict"] = result.Verdict.Word(),
            ["title"] = result.Title,
            ["margin"] = ResultLine.Of(result).Margin,
        };

    private static JsonObject Guide(string name, IEnumerable<(double, double)> points) =>
        new() { ["name"] = name, ["points"] = Points(points) };

    private static bool IsPlottable((double Hertz, double Db) point) => point.Hertz > 0 && double.IsFinite(point.Db);

    private static JsonArray Points(IEnumerable<(double Hertz, double Db)> points) =>
        new([
            .. points
                .Where(IsPlottable)
                .Select(point => new JsonArray(Math.Round(point.Hertz / 1e6, 6), Math.Round(point.Db, 1))),
        ]);

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(PlotViewer).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
