namespace LoopBench.Compliance;

/// <summary>
/// What a simple OOK receiver adds to a capture. With no signal it turns its gain up until it hears noise, and it can
/// stay high for a long time.
/// </summary>
internal static class ReceivedPulses
{
    /// <summary>A message has this many pulses in a row, at least, of just a few lengths.</summary>
    private const int RunPulses = 32;
    private const int PulseLengths = 2;
    private const int GapLengths = 3;

    /// <summary>Each run may also hold this many of other lengths, for its syncs.</summary>
    private const int Strays = 3;

    /// <summary>Lengths up to this ratio apart are one length, as a receiver stretches them.</summary>
    private const double SameLengthRatio = 1.5;

    /// <summary>Noise gives pulses of mostly under this, and hardly any as long as a slow message's.</summary>
    private const double GlitchS = 200e-6;
    private const double SlowPulseS = 2e-3;

    /// <summary>An idle high is at least this long, and this many times the usual pulse.</summary>
    private const double LeastIdleS = 20e-3;
    private const double IdleOverUsual = 10;

    public static bool HoldsAMessage(PulseTrain train)
    {
        var pulses = train.Pulses;
        double[] lengthsS = [.. pulses.Select(pulse => pulse.LengthS)];
        if (lengthsS.Length <= RunPulses)
            return Series.Quantile(lengthsS, 0.25) >= GlitchS;
        if (Series.Median(lengthsS) >= SlowPulseS)
            return true;
        return RunStarts(pulses, every: 1).Any();
    }

    /// <summary>The pulses that are in no message, if there are as many as would make one.</summary>
    public static List<Pulse> Noise(PulseTrain train)
    {
        var pulses = train.Pulses;
        var isInMessage = new bool[pulses.Count];
        foreach (var first in RunStarts(pulses, every: RunPulses / 8))
            Array.Fill(isInMessage, true, first, RunPulses + 1);
        List<Pulse> outside = [.. pulses.Where((_, index) => !isInMessage[index])];
        return outside.Count >= RunPulses && outside.Count < pulses.Count ? outside : [];
    }

    /// <summary>The longest first. Each could also be a wake-up burst, so none is dropped unasked.</summary>
    public static List<Pulse> IdleHighs(PulseTrain train)
    {
        var usualS = Series.Median([.. train.Pulses.Select(pulse => pulse.LengthS)]);
        var leastS = Math.Max(LeastIdleS, IdleOverUsual * usualS);
        return [.. train.Pulses.Where(pulse => pulse.LengthS >= leastS).OrderByDescending(pulse => pulse.LengthS)];
    }

    /// <summary>Without any idle high that fills a whole window, and so says nothing of the keying.</summary>
    public static PulseTrain Keying(PulseTrain train, double windowS) =>
        Without(train, IdleHighs(train).Where(high => high.LengthS >= windowS));

    public static PulseTrain Without(PulseTrain train, IEnumerable<Pulse> highs) =>
        train with
        {
            Pulses = [.. train.Pulses.Except(highs)],
        };

    private static IEnumerable<int> RunStarts(IReadOnlyList<Pulse> pulses, int every)
    {
        double[] lengthsS = [.. pulses.Select(pulse => pulse.LengthS)];
        double[] gapsS = [.. pulses.Zip(pulses.Skip(1), (pulse, next) => next.StartS - pulse.End)];
        for (var first = 0; first + RunPulses <= gapsS.Length; first += every)
        {
            if (
                HasFewLengths(lengthsS.AsSpan(first, RunPulses), PulseLengths)
                && HasFewLengths(gapsS.AsSpan(first, RunPulses), GapLengths)
            )
                yield return first;
        }
    }

    /// <summary>Takes out the commonest length, again and again.</summary>
    private static bool HasFewLengths(ReadOnlySpan<double> lengthsS, int kinds)
    {
        List<double> left = [.. lengthsS];
        left.Sort();
        for (var kind = 0; kind < kinds && left.Count > 0; kind++)
        {
            int Alike(int first) => left.Skip(first).TakeWhile(other => other <= SameLengthRatio * left[first]).Count();
            var commonest = Enumerable.Range(0, left.Count).MaxBy(Alike);
            left.RemoveRange(commonest, Alike(commonest));
        }
        return left.Count <= Strays;
    }
}
