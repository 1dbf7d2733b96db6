namespace LoopBench.Station;

/// <summary>One run, shown on the page as it goes.</summary>
internal sealed class RunActivity(BenchController controller, StationOptions options) : IRunListener
{
    public const string Name = "run";

    private readonly Dictionary<(double, double, int, string?), Spectrum> _traces = [];
    private RunHeader? _header;

    public async Task RunAsync(RunRequest request, Func<RunRequest, Task<StoredRun>> make)
    {
        var run = await make(request with { Listener = this });
        Mark(run.Record.Judged);
        controller.Change(Name, state => state["reporting"] = true);
        if (options.History.TryAdd(run) is { } warning)
            Warned(warning);
        string? workbook = null;
        try
        {
            workbook = options.WriteReports(run, Warned);
        }
        catch (Exception e) when (e is IOException or InputException)
        {
            Warned(e.Message);
        }
        var outcome = RunOutcome.Of(run, workbook);
        controller.Change(Name, state =>
        {
            state["outcome"] = outcome;
            state["lines"] = outcome["lines"]!.DeepClone();
            state["simulated"] = run.Simulated;
        });
        OfferFinalPlot(new RunView(run.Record));
    }

    public void Began(string folder, RunHeader header)
    {
        _header = header;
        static JsonNode Waiting(PlannedStep step) =>
            new JsonObject
            {
                ["title"] = step.Title,
                ["state"] = "waiting",
                ["can_repeat"] = Repeats.CanRepeat(step),
            };
        controller.Change(Name, state =>
        {
            state["steps"] = new JsonArray([.. header.Steps.Select(Waiting)]);
            state["warnings"] = new JsonArray();
            state["retest"] = header.Retest;
            state["simulated"] = header.Simulated;
        });
    }

    public void Warned(string message) =>
        controller.Change(Name, state => state["warnings"]!.AsArray().Add((JsonNode)message));

    public void Expects(string timeAndPrompts) => controller.Change(Name, state => state["expected"] = timeAndPrompts);

    public void Turning(IReadOnlyList<LiveLevel> levels)
    {
        static JsonNode Of(LiveLevel level) =>
            new JsonObject
            {
                ["frequency_hz"] = level.Frequency.Hertz,
                ["now_dbuv_m"] = level.Now.DbuvPerMetre,
                ["held_dbuv_m"] = level.Held.DbuvPerMetre,
            };
        controller.Change(Name, state => state["turning"] = new JsonArray([.. levels.Select(Of)]));
    }

    public void StepStarted(int step) => controller.Change(Name, state => state["steps"]![step]!["state"] = "running");

    public void Traced(Spectrum trace, string? antenna)
    {
        var key = (trace.FirstHz, trace.LastHz, trace.Levels.Length, antenna);
        _traces[key] = _traces.TryGetValue(key, out var held)
            ? trace with
            {
                Levels = [.. trace.Levels.Zip(held.Levels, Math.Max)],
            }
            : trace;
        var (traces, header) = (_traces.Select(pair => (pair.Value, pair.Key.Item4)).ToList(), _header!);
        var plot = controller.Plot(Name, () => SpectrumCharts.Live(header, traces).Draw(660, 440).Png);
        controller.Change(Name, state => state["plot"] = plot);
    }

    public void StepEnded(Attempt attempt, Func<Judgement> soFar)
    {
        var judgement = soFar();
        controller.Change(Name, state =>
        {
            state["steps"]![attempt.Step]!["state"] = attempt.Outcome.Word();
            state["lines"] = RunOutcome.Lines(judgement);
        });
        Mark(judgement);
    }

    /// <summary>Gives each step the worst verdict of what it measured.</summary>
    private void Mark(Judgement judgement) => controller.Change(Name, state =>
        {
            foreach (var (index, step) in _header!.Steps.Index())
            {
                var own = judgement.Results.Where(result => step.Topics.Contains(result.Topic));
                state["steps"]![index]!["verdict"] = own.Max(result => (Verdict?)result.Verdict)?.Word();
            }
        });

    private void OfferFinalPlot(RunView view)
    {
        Chart Final() =>
            SpectrumCharts.Overview(view, 30e6, double.MaxValue)
            ?? MatchCharts.ReturnLoss(view.Mark, view.Header.Board, view.S11?.AtBoard);
        var plot = controller.Plot(Name, () => Final().Draw(660, 440).Png);
        controller.Change(Name, state => state["plot"] = plot);
    }
}
