namespace LoopBench.Model;

internal enum Flaw
{
    None,
    WrongValue,
    Missing,
    Shorted,
    OpenLoop,
    WrongLoop,
    LoopCapacitance,
    ExtraLoss,
    LongPigtail,
    Several,
}

internal enum Parasitics
{
    Usual,

    /// <summary>Its tracks, vias and pads are well beyond the usual.</summary>
    Large,

    /// <summary>
    /// It has only those of its file, and its sweep has no errors but noise, as one that was computed.
    /// </summary>
    AsFiled,
}

/// <summary>One account of how a board differs from its design, on top of every tolerance and parasitic.</summary>
internal sealed record Hypothesis(Flaw Flaw, Slot? Part = null)
{
    /// <summary>Stands for a break: an open loop's ohms, or the factor on a part's value.</summary>
    private const double Vast = 1e8;
    private const double LikeAShortOhms = 6;

    public Parasitics Parasitics { get; init; }

    public bool IsFlawed => Flaw != Flaw.None;

    /// <summary>The circuit is broken, so what lies behind the break cannot be measured.</summary>
    public bool IsBreak => Flaw is Flaw.Missing or Flaw.Shorted or Flaw.OpenLoop;

    /// <summary>How many times less likely than a plain sound board it is, before the sweep is seen.</summary>
    public double OddsAgainst => OddsAgainstFlaw * (Parasitics == Parasitics.Usual ? 1 : 5);

    private double OddsAgainstFlaw =>
        Flaw switch
        {
            Flaw.None => 1,
            Flaw.WrongLoop => 5,
            Flaw.LoopCapacitance or Flaw.Missing or Flaw.Shorted or Flaw.OpenLoop => 40,
            Flaw.Several => 1000,
            _ => 15,
        };

    /// <summary>As JSON names it, such as "c2-missing".</summary>
    public string Name => Part is { } part ? $"{part.Word()}-{Flaw.Word()}" : Flaw.Word();

    public static IEnumerable<Hypothesis> For(Board board)
    {
        yield return new(Flaw.None);
        yield return new(Flaw.None) { Parasitics = Parasitics.Large };
        yield return new(Flaw.WrongLoop);
        if (board.HasLoop)
            yield return new(Flaw.LoopCapacitance);
        yield return new(Flaw.ExtraLoss);
        yield return new(Flaw.LongPigtail);
        yield return new(Flaw.OpenLoop);
        foreach (var slot in board.Match.Slots)
        {
            yield return new(Flaw.WrongValue, slot);
            yield return new(Flaw.Missing, slot);

            // A link or a DC block is as good as a short already.
            var part = board.Match[slot]!;
            if (
                !board.Match.IsInSeries(slot)
                || part.Ideal(board.Carrier.Hertz, part.Nominal).Magnitude > LikeAShortOhms
            )
                yield return new(Flaw.Shorted, slot);
        }
        if (board.Match.Slots.Length > 1)
            yield return new(Flaw.Several);
    }

    /// <summary>A break as a value so large or so small that the part is as good as gone.</summary>
    public Deviation Apply(Match match, Deviation deviation)
    {
        if (Flaw == Flaw.OpenLoop)
            return deviation with { LoopOhms = Vast };
        if (!IsBreak)
            return deviation;
        var opensWhenSmall = match[Part!] is Capacitor;
        return deviation.With(Part!, opensWhenSmall == (Flaw == Flaw.Missing) ? 1 / Vast : Vast);
    }
}
