namespace LoopBench.Formats;

/// <summary>Splits a trace where its settings change, and says what a reader should know of them.</summary>
internal static class TraceParts
{
    /// <summary>A point on the border of two ranges is in both. One that is in none gets the narrowest RBW.</summary>
    public static List<Spectrum> Of(Spectrum whole, List<TraceRange> ranges)
    {
        Spectrum Part(TraceRange range, int start, int end) =>
            whole with
            {
                FrequenciesHz = whole.FrequenciesHz[start..end],
                Levels = whole.Levels[start..end],
                Rbw = range.Rbw,
                Saved = range.Saved == new SavedSettings() ? null : range.Saved,
            };
        var narrowest = ranges.MinBy(range => range.Rbw?.Hertz ?? double.MaxValue)!;
        var parts = new List<Spectrum>();
        var reached = 0;
        foreach (var range in ranges.OrderBy(range => range.FromHz))
        {
            var (start, end) = whole.Indices(range.FromHz, range.ToHz);
            if (start > reached)
                parts.Add(Part(narrowest, reached, start));
            if (end > start)
                parts.Add(Part(range, start, end));
            reached = Math.Max(reached, end);
        }
        if (reached < whole.Levels.Length)
            parts.Add(Part(narrowest, reached, whole.Levels.Length));
        return parts;
    }

    public static IEnumerable<string> Notes(Spectrum part)
    {
        if (part.Saved is not { } saved)
            yield break;
        if (saved.Untrusted is { } why)
            yield return $"It can give neither a pass nor a failure, because {why}.";
        if (saved.Offset.Db != 0)
            yield return Invariant(
                $"Its levels hold an offset of {saved.Offset.Db:+0.##;-0.##} dB. A gain, or an equal "
            ) + "cable loss, that is given besides is not applied again.";
        if (saved.Transducer is { } name && part.Unit != LevelUnit.DbuvPerMetre)
            yield return $"Its levels hold the transducer '{name}', so no preamplifier's gain is taken off again.";
        if (saved.Mode == TraceMode.Frozen)
            yield return "It was frozen, which hides whether it was held or averaged. It counts as one sweep.";
        if (saved is { Mode: null, Dwell: not null } && part.Detector is null or Detector.Peak)
            yield return "It does not say that it was held. A single sweep can miss a keyed signal.";
    }
}
