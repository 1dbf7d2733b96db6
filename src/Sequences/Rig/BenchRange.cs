namespace LoopBench.Sequences;

/// <summary>
/// A stretch of the spurious scan with one antenna and one RBW rule, or the reason that it cannot be scanned.
/// </summary>
internal sealed record Segment(Span Span, Antenna? Antenna, Doubt? Lack, bool BesideCarrier);

/// <summary>Which frequencies the analyzer and the correction tables together can measure.</summary>
internal sealed class BenchRange(Board board, LimitSet limits, Site site, AnalyzerAbilities abilities)
{
    /// <summary>This near the carrier, a wide pre-scan filter would show nothing but its own skirt.</summary>
    private const double BesideCarrierHz = 9e6;

    /// <summary>
    /// A pre-scan's filter must stay clear of 0 Hz, so the lowest frequencies are split where a wider one can take
    /// over.
    /// </summary>
    private static readonly double[] WiderFilterFromHz = [180e3, 1.8e6, 6e6];

    private readonly FieldConverter _converter = new(site, board);
    private readonly Span _analyzer = new(abilities.Lowest.Hertz, abilities.Highest.Hertz);

    public bool HasNoFactors => site.Mode != Coupling.Conducted && site.Antennas.Count == 0;

    public bool Reaches(double hertz) => _analyzer.Holds(hertz);

    public Doubt? Lacks(double hertz)
    {
        if (!_analyzer.Holds(hertz))
            return Doubts.OutsideAnalyzer(_analyzer);
        return _converter.At(hertz, LevelUnit.Dbm, null) is null ? _converter.WhyNot(hertz, null) : null;
    }

    public List<Segment> Segments(double carrierHz)
    {
        var wanted = limits.Scan.Range(board, carrierHz);
        var besideCarrier = Span.Around(carrierHz, BesideCarrierHz);
        double[] edges =
        [
            .. new[] { wanted, _analyzer, besideCarrier }.SelectMany(span => new[] { span.FromHz, span.ToHz }),
            .. WiderFilterFromHz,
            .. limits.Resolution.Select(rule => rule.To.Hertz),
            .. site.Tables.SelectMany(table => new[] { table.FrequenciesHz[0], table.FrequenciesHz[^1] }),
        ];
        var inside = edges.Where(wanted.Holds).Distinct().Order().ToList();
        var segments = new List<Segment>();
        foreach (var span in inside.Zip(inside.Skip(1), (low, high) => new Span(low, high)))
        {
            var segment = new Segment(
                span,
                site.AntennaAt(span.CentreHz),
                Lacks(span.CentreHz),
                besideCarrier.Holds(span.CentreHz)
            );
            if (segment.Lack is not null && segments is [.., { Lack: not null } gap])
                segments[^1] = gap with { Span = gap.Span with { ToHz = span.ToHz } };
            else
                segments.Add(segment);
        }
        return segments;
    }
}
