using System.Text.Json;

namespace LoopBench.Station;

/// <summary>What the Tune and Bench pages do with the instruments.</summary>
internal static class BenchActivities
{
    private static readonly TimeSpan BetweenSweeps = TimeSpan.FromMilliseconds(400);

    /// <summary>A tuning page that was closed must not hold the VNA for ever.</summary>
    private static readonly TimeSpan Abandoned = TimeSpan.FromMinutes(2);

    public static async Task TuneAsync(BenchController controller, RunRequest request, CancellationToken cancellation)
    {
        await using var vna = await VnaSession.OpenAsync(request.WithCalibration(), cancellation);
        await vna.ConnectBoardAsync(cancellation);
        var (board, mark) = (request.Board, vna.IsSimulated ? RunView.SimulatedMark : "");
        while (controller.Unwatched < Abandoned)
        {
            var s11 = await vna.SweepAsync(cancellation);
            var judgement = Judge.Of(
                new Evidence(board, request.Limits, request.Bench.Site, new Scope([Topic.Match], []), [s11]),
                []
            );
            var resonance = judgement.Results.FirstOrDefault(result => result.Id == "match.resonance");
            var diagnosis = Diagnosis.Of(board, request.Limits, board.Duty, s11);
            var sweep = new JsonObject
            {
                ["verdict"] = judgement.Verdict.Word(),
                ["error_hz"] = resonance?.Value - resonance?.Predicted,
                ["error_share"] = resonance?.Value / resonance?.Predicted - 1,
                ["lines"] = JsonSerializer.SerializeToNode(judgement.Results.Select(ResultLine.Of), RecordJson.Options),
                ["diagnosis"] = RunJson.Of(diagnosis.Causes),
                ["advice"] =
                    judgement.Problems.FirstOrDefault(result => result.Verdict == Verdict.Inconclusive) is { } doubt
                    && diagnosis.Causes.Count == 0
                        ? $"{doubt.Reason} {doubt.Remedy}"
                        : diagnosis.Advice,
                ["smith"] = controller.Plot("smith", () =>
                    MatchCharts.Smith(mark, board, s11.AtBoard).Draw(480, 500).Png
                ),
                ["s11"] = controller.Plot("s11", () =>
                    MatchCharts.ReturnLoss(mark, board, s11.AtBoard).Draw(500, 500).Png
                ),
            };
            controller.Change("tune", state => (state["sweep"], state["simulated"]) = (sweep, vna.IsSimulated));
            await Task.Delay(BetweenSweeps, request.Time, cancellation);
        }
    }

    public static async Task CheckAsync(BenchController controller, RunRequest request, CancellationToken cancellation)
    {
        var check = new BenchCheck(request.Bench, request.Board, request.Time) { Limits = request.Limits };
        var results = await check.RunAsync(cancellation);
        var clauses = check
            .Clauses.Where(clause => !clause.CanTest)
            .Select(clause => $"Cannot test: {clause.Test}. {clause.Lack}")
            .DefaultIfEmpty("This bench can make every test of a qualification.");
        var site = request.Bench.Site;
        var today = DateOnly.FromDateTime(request.Time.GetLocalNow().DateTime);
        var uncertainty = site.ExpandedUncertaintyDb is { } db
            ? Invariant($"Uncertainty: ±{db:0.0} dB (k = 2).")
            : "No uncertainty budget is given.";
        var path = RunJson.Strings(
            site.Antennas.Select(antenna => Describe(antenna, site, today)).Append(uncertainty).Concat(clauses)
        );
        var instruments = JsonSerializer.SerializeToNode(results, RecordJson.Options);
        controller.Change("check", state =>
        {
            state["instruments"] = instruments;
            state["path"] = path;
            state["clauses"] = JsonSerializer.SerializeToNode(check.Clauses, RecordJson.Options);
        });
    }

    public static async Task CalibrateAsync(
        BenchController controller,
        RunRequest request,
        CancellationToken cancellation
    )
    {
        await using var vna = await VnaSession.OpenAsync(request, cancellation);
        var calibration = await vna.CalibrateAsync(withPigtail: true, cancellation);
        calibration.Save(request.Bench.CalibrationPath!);
        controller.Change("calibrate", state => state["result"] = calibration.Summary);
    }

    private static string Describe(Antenna antenna, Site site, DateOnly today)
    {
        var range = Engineering.Range(antenna.Factor.FrequenciesHz[0], antenna.Factor.FrequenciesHz[^1]);
        var coverage = $"{antenna.Name}: {range}, at {antenna.Distance ?? site.Distance}.";
        if (antenna.CalibrationDue is not { } due)
            return coverage;

        var tense = due < today ? "WAS" : "is";
        return Invariant($"{coverage} Its calibration {tense} due on {due:yyyy-MM-dd}.");
    }
}
