namespace LoopBench.Sequences;

internal sealed record S11Step : Step
{
    [Key("The sweep's width, as a share of the carrier. A wide one lets a fit tell the parts apart.", "1 %", "150 %")]
    public Ratio Span { get; init; } = new(2 * MatchJudge.Reach);

    [Key("The number of points, if the VNA has as many.", "11", "10001")]
    public int Points { get; init; } = 401;

    [Key("The IF bandwidth.", "10 Hz", "100 kHz")]
    public Frequency IfBandwidth { get; init; } = new(1e3);

    [Key("The drive. It must be too low to turn on the unpowered PA's diodes.", "-45 dBm", "0 dBm")]
    public Power Power { get; init; } = new(-10);

    public override string Title => "S11";

    internal override Needs Needs => Needs.Vna;

    internal override Topic? Topic => Compliance.Topic.Match;

    public override async Task RunAsync(StepContext context, CancellationToken cancellation)
    {
        await context.Rig.AskAsync(PromptKind.ConnectVna, "Connect the VNA's pigtail to the PA pin of the unpowered board. Keep hands and metal away from the loop.", cancellation);
        var sweep = await context.WithVnaAsync((vna, token) => vna.MeasureS11Async(Settings(context.Board, vna.Abilities), token), cancellation);
        context.Rig.Tally.InstrumentSeconds += sweep.Sweep.Values.Length / sweep.IfBandwidth.Hertz;
        context.Recorded.Add(new S11Measurement(sweep.Sweep, sweep.Corrected ? VnaCalibration.Instrument : VnaCalibration.None, context.Request.Bench.PortExtension ?? default, $"IF bandwidth {sweep.IfBandwidth}"));
    }

    internal VnaSettings Settings(Board board, VnaAbilities abilities) => new(
        new(Math.Round(Math.Max(board.Carrier.Hertz * (1 - Span.Fraction / 2), abilities.Lowest.Hertz))),
        new(Math.Round(Math.Min(board.Carrier.Hertz * (1 + Span.Fraction / 2), abilities.Highest.Hertz))),
        Math.Min(Points, abilities.MostPoints), IfBandwidth, Power);
}
