namespace LoopBench.Reports;

/// <summary>What every printed page carries: the mark of a simulation, if any, and what it is a report of.</summary>
internal sealed record Stamp(string Mark, string Subject);

/// <summary>What every report of a run draws on, worked out once from its record.</summary>
internal sealed class RunView
{
    public const string Disclaimer = "This is a pre-compliance report, not a certification.";
    public const string SimulatedMark = "SIMULATED · ";
    public const string SimulatedNotice = "No board was measured: these results come from a simulated bench.";

    private readonly Lazy<ILookup<Topic, Picture>> _pictures;

    public RunView(RunRecord record, Paperwork? paperwork = null)
    {
        Record = record;
        Issue = new IssueView(Header, paperwork ?? Paperwork.None);
        Equipment = new EquipmentList(record, Issue.Lab);
        Line = new LimitLine(Header.Limits, Judgement.Carrier.Hertz);
        Converter = new FieldConverter(Header.Site, Header.Board);
        S11 = record.Measurements.OfType<S11Measurement>().LastOrDefault();

        // Over the positions, each range is shown at its highest.
        var scans = record
            .Measurements.OfType<Scan>()
            .Where(scan => scan.Role != ScanKind.Quietest)
            .GroupBy(scan =>
                (
                    scan.Trace.FirstHz,
                    scan.Trace.LastHz,
                    scan.Trace.Levels.Length,
                    scan.Conditions.Antenna,
                    scan.Conditions.File
                )
            )
            .Select(group => (Highest([.. group.Select(scan => scan.Trace)]), group.Key.Antenna, group.First().Ambient))
            .ToList();
        var finals = record
            .Measurements.OfType<Reading>()
            .Where(reading => reading.Harmonic is not null && reading.Conditions.Supply is null)
            .GroupBy(reading => reading.Harmonic)
            .Select(group => group.MaxBy(reading => reading.Trace.Levels[reading.Index])!)
            .Select(reading => (reading.Trace, reading.Conditions.Antenna, (Spectrum?)null));
        Traces = [.. scans, .. finals];
        Layout = Header.Board.Loop.Model == LoopModel.Layout ? new LayoutView(this) : null;
        _pictures = new(() =>
            Charts()
                .Where(one => one.Chart is not null)
                .ToLookup(one => one.Topic, one => one.Square ? one.Chart!.Draw(500, 520) : one.Chart!.Draw())
        );
    }

    public RunRecord Record { get; }
    public IssueView Issue { get; }
    public EquipmentList Equipment { get; }
    public LimitLine Line { get; }
    public FieldConverter Converter { get; }
    public S11Measurement? S11 { get; }
    public LayoutView? Layout { get; }
    public IReadOnlyList<(Spectrum Trace, string? Antenna, Spectrum? Ambient)> Traces { get; }

    public RunHeader Header => Record.Header;

    public Judgement Judgement => Record.Judged;

    /// <summary>What heads every sheet, plot and page of a simulated run.</summary>
    public string Mark => Record.Simulated ? SimulatedMark : "";

    public ILookup<Topic, Picture> Pictures => _pictures.Value;

    /// <summary>What ties a printed page to its board and run.</summary>
    public Stamp Stamp =>
        new(
            Mark,
            $"Serial {(Header.Serial.Length > 0 ? UserText.Brief(Header.Serial, 32) : "not given")} · run "
                + $"{UserText.Brief(Header.Id, 36)}"
        );

    public string Headline => Words(Judgement.Verdict, Judgement.Marginal) + Qualifier(Judgement.Verdict);

    /// <summary>What follows a verdict in the headline.</summary>
    public string Qualifier(Verdict? verdict) =>
        (Header.Site.Mode != Coupling.Radiated && Judgement.Compliance is not null ? " (ESTIMATE)" : "")
        + (verdict == Verdict.Pass ? Shortfall : "");

    /// <summary>A pass that leaves clauses out must not look like a whole qualification's.</summary>
    private string Shortfall
    {
        get
        {
            if (Judgement.Compliance is null)
                return " (DESIGN ONLY)";
            if (Judgement.Results.All(result => result.Calculation is null))
                return " (NO FIELD STRENGTH)";

            // A clause that does not apply to this board has its reason as its finding.
            return Judgement.Clauses.Any(clause => clause is { Verdict: null, Finding: "" }) ? " (PARTIAL)" : "";
        }
    }

    /// <summary>The facts at the top of every report.</summary>
    public IEnumerable<(string Name, string Value)> Facts() => [.. Issue.Facts(), .. RunFacts(), .. Issue.Signed()];

    /// <summary>The facts that the run itself recorded.</summary>
    public IEnumerable<(string Name, string Value)> RunFacts()
    {
        yield return ("Board", $"{Header.Board.Name} ({Header.Board.Transmitter.Name}, {Header.Board.Carrier})");
        yield return ("Serial", Header.Serial.Length > 0 ? Header.Serial : "not given");
        if (Header.Lot.Length > 0)
            yield return ("Lot", Header.Lot);
        if (Header.Retest is { } retest)
            yield return ("Retest", retest);
        yield return ("Operator", Header.Operator.Length > 0 ? Header.Operator : "not given");
        yield return ("Date", Header.Started.ToString("yyyy-MM-dd HH:mm zzz", CultureInfo.InvariantCulture));
        yield return ("Limits", Header.Limits.Title);
        yield return (
            "Sequence and bench",
            $"{Header.Sequence}, on {Header.Bench}"
                + (Header.Rejudges is null ? "" : "; judged again from the stored run")
        );
        if (Judgement.WorstMargin is { } worst)
            yield return ("Worst margin", Invariant($"{worst.Margin!.Value.Db:+0.0;-0.0;0.0} dB: {Name(worst)}"));
        if (Judgement.Forecast is { } forecast)
            yield return ("At a test house", forecast.ToString());
        if (Judgement.WorstMargin is not null)
            yield return ("Site", Header.Site.Kind.Word());
        if (Header.Site.ExpandedUncertaintyDb is { } uncertainty && Judgement.Compliance is not null)
            yield return ("Uncertainty", Invariant($"±{uncertainty:0.0} dB on field strength (k = 2)"));
        if (Equipment.Overdue.Count > 0)
            yield return ("Calibration", $"OVERDUE on the day of the test: {string.Join(", ", Equipment.Overdue)}");
        if (Equipment.OthersOverdue.Count > 0)
            yield return ("Other equipment", $"OVERDUE, if it was used: {string.Join(", ", Equipment.OthersOverdue)}");
        if (Header.Notes.Length > 0)
            yield return ("Notes", Header.Notes);
    }

    /// <summary>What did not pass, with results that share a reason taken together.</summary>
    public IEnumerable<(Verdict Verdict, string Names, string Why)> Problems() =>
        Judgement
            .Problems.GroupBy(result => (result.Verdict, Why: Why(result)))
            .Select(group =>
                (
                    group.Key.Verdict,
                    group.Count() == 1
                        ? Name(group.First())
                        : Names([.. group.Select(result => result.Title.Split(',')[0]).Distinct()]),
                    group.Key.Why
                )
            );

    /// <summary>Every gap in the traces gets the same words, so that the gaps are listed together.</summary>
    private static string Why(Result result)
    {
        var isGap = result.Reason.StartsWith("No trace covers", StringComparison.Ordinal);
        var reason = isGap ? "No trace covers this." : result.Reason;
        return $"{reason} {result.Remedy}".Trim();
    }

    public static string Words(Verdict? verdict, bool marginal = false) =>
        verdict is null
            ? "NOT TESTED"
            : verdict.Value.Word().ToUpperInvariant() + (marginal && verdict == Verdict.Pass ? " (MARGINAL)" : "");

    /// <summary>The fit's probabilities hold only if the model is complete, so they are given in words.</summary>
    public static string Likelihood(Cause cause) =>
        cause.Probability switch
        {
            > 0.9 => "very likely",
            > 0.5 => "likely",
            > 0.15 => "possible",
            _ => "unlikely",
        };

    public static string Name(Result result) =>
        result is { Unit: Units.Field, Frequency: { } f }
            ? $"{result.Title}, at {Engineering.Format(f.Hertz, "Hz", 5)}"
            : result.Title;

    private static string Names(List<string> titles) =>
        titles.Count <= 4
            ? string.Join(", ", titles)
            : Invariant($"{titles[0]}, {titles[1]} and {titles.Count - 2} more");

    private static Spectrum Highest(List<Spectrum> traces) =>
        traces[0] with
        {
            Levels = [.. traces[0].Levels.Select((_, i) => traces.Max(trace => trace.Levels[i]))],
        };

    private IEnumerable<(Topic Topic, Chart? Chart, bool Square)> Charts()
    {
        var window = Header.Limits.Averaging?.Window.Seconds ?? DutyCycle.UsualWindowS;
        yield return (Topic.Harmonics, SpectrumCharts.Overview(this, 30e6, double.MaxValue), false);
        yield return (Topic.Spurious, SpectrumCharts.Overview(this, 9e3, 30e6), false);
        yield return (
            Topic.Spurious,
            Record.Measurements.OfType<Scan>().Any()
                ? SpectrumCharts.Overview(this, 0.8 * Line.CarrierHz, 1.2 * Line.CarrierHz)
                : null,
            false
        );
        foreach (var measurement in Record.Measurements)
        {
            yield return measurement switch
            {
                DutyCapture capture when BoardDuty.Of(capture, window) is { Envelope: { } envelope } duty => (
                    Topic.DutyCycle,
                    TimeCharts.Duty(this, duty.Cycle, envelope, HeldDuty.OnLevel(capture)),
                    false
                ),
                PulseCapture capture when BoardDuty.Of(capture, window) is { } pulsed => (
                    Topic.DutyCycle,
                    TimeCharts.Duty(this, pulsed.Cycle, capture.Train),
                    false
                ),
                TimingCapture capture => (Topic.Timing, TimeCharts.Timing(this, capture), false),
                BandwidthCapture capture => (Topic.Bandwidth, SpectrumCharts.Bandwidth(this, capture.Trace), false),
                _ => default,
            };
        }
        if (S11 is not null)
        {
            yield return (Topic.Match, MatchCharts.Smith(Mark, Header.Board, S11.AtBoard), true);
            yield return (Topic.Match, MatchCharts.ReturnLoss(Mark, Header.Board, S11.AtBoard), true);
        }
        yield return (Topic.Bench, MatchCharts.Transfer(Mark, Header.Board), false);
    }
}
