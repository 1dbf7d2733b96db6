namespace LoopBench.Compliance;

internal readonly record struct Span(double FromHz, double ToHz)
{
    public override string ToString() => Engineering.Range(FromHz, ToHz);
}

/// <summary>Which frequencies traces cover, and which they leave out.</summary>
internal static class Coverage
{
    /// <summary>A trace's range, less any hole: a step many times those on both sides of it, as where two sweeps were pasted together.</summary>
    public static IEnumerable<Span> Of(Spectrum trace)
    {
        var hertz = trace.FrequenciesHz;
        var from = hertz[0];
        for (var i = 1; i < hertz.Length; i++)
        {
            var before = i > 1 ? hertz[i - 1] - hertz[i - 2] : 0;
            var after = i + 1 < hertz.Length ? hertz[i + 1] - hertz[i] : 0;
            if (hertz.Length > 2 && hertz[i] - hertz[i - 1] > 1.9 * Math.Max(before, after))
            {
                yield return new Span(from, hertz[i - 1]);
                from = hertz[i];
            }
        }
        yield return new Span(from, hertz[^1]);
    }

    public static List<Span> Missing(Span wanted, IEnumerable<Span> covered)
    {
        const double Slack = 1 + 1e-6;
        var missing = new List<Span>();
        var reached = wanted.FromHz;
        foreach (var span in covered.Where(span => span.FromHz < wanted.ToHz).OrderBy(span => span.FromHz))
        {
            if (span.FromHz > reached * Slack)
                missing.Add(new Span(reached, span.FromHz));
            reached = Math.Max(reached, span.ToHz);
        }
        if (reached * Slack < wanted.ToHz)
            missing.Add(new Span(reached, wanted.ToHz));
        return missing;
    }
}
