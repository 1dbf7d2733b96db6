namespace LoopBench.Sequences;

/// <summary>One thing that a qualification tests, and whether this bench can.</summary>
/// <param name="Lack">Why it cannot; null if it can.</param>
internal sealed record ClauseCover(string Test, string Rule, string? Lack)
{
    public bool CanTest => Lack is null;
}

/// <summary>Works out which tests a rehearsed bench can make.</summary>
/// <param name="analyzer">Null if there is none, or it failed its rehearsal.</param>
internal sealed class BenchCover(Board board, LimitSet limits, Site site, Rehearsed? analyzer)
{
    private readonly double _carrierHz = board.Carrier.Hertz;
    private readonly BenchRange? _range = analyzer is null ? null : new(board, limits, site, analyzer.Abilities);

    public List<ClauseCover> Clauses(bool hasSupply, bool hasCalibratedVna)
    {
        var line = new LimitLine(limits, _carrierHz);
        var carriersRule = line.At(_carrierHz).Rule;
        var onCarrier = LackAt(_carrierHz);
        var onKeying = _range is { HasNoFactors: true } && _range.Reaches(_carrierHz) ? null : onCarrier;
        var ofSupply = hasSupply || board.Battery ? null : "There is no working supply, so a new battery must do.";
        List<ClauseCover> covers =
        [
            new("Match", "The design", hasCalibratedVna ? null : "There is no working, calibrated VNA."),
            new("Duty cycle", limits.Averaging?.Rule ?? carriersRule, onKeying),
            new("Fundamental", carriersRule, onCarrier),
            new("Supply extremes", carriersRule, onCarrier ?? ofSupply),
            new("Harmonics", line.At(2 * _carrierHz).Rule, onCarrier ?? LackOfHarmonics()),
            new("Spurious emissions", limits.Scan.Rule, onCarrier ?? LackOfScan()),
        ];
        if (line.Bandwidth is { } bandwidth)
            covers.Add(new("Bandwidth", bandwidth.Rule, onKeying));
        if (limits.Timing is { } timing)
            covers.Add(new("Timing", timing.Rule, onKeying ?? LackOfTiming()));
        return covers;
    }

    private string? LackAt(double hertz)
    {
        if (analyzer is null || _range is null)
            return "There is no working analyzer.";
        var rule = limits.ResolutionAt(hertz);
        var ofFilter = analyzer.TooNarrow.Contains(rule) ? $"The analyzer cannot give an RBW of {rule.Rbw}." : null;
        return _range.Lacks(hertz)?.Reason ?? ofFilter;
    }

    private string? LackOfHarmonics()
    {
        var harmonics = Enumerable.Range(2, Board.HighestHarmonic - 1);
        var unreached = harmonics.Where(number => LackAt(number * _carrierHz) is not null).ToList();
        return unreached.Count == 0
            ? null
            : $"Not harmonic {string.Join(", ", unreached)}. {LackAt(unreached[0] * _carrierHz)}";
    }

    private string? LackOfScan()
    {
        var gap = _range?.Segments(_carrierHz).Find(segment => LackAt(segment.Span.CentreHz) is not null);
        return gap is null ? null : $"Not {gap.Span}. {LackAt(gap.Span.CentreHz)}";
    }

    private string? LackOfTiming()
    {
        var timed = analyzer?.Taken.Any(settings =>
            settings is { Detector: Detector.Peak } && settings.Start == settings.Stop
        );
        return timed == true ? null : "The analyzer has no peak detector.";
    }
}
