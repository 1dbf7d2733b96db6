namespace LoopBench.Formats;

/// <summary>Settles what a data file leaves open. A file's own unit always wins.</summary>
internal sealed record ReadOptions(
    string? LevelUnit = null,
    string? FrequencyUnit = null,
    int? Trace = null,
    int? Port = null
)
{
    public static ReadOptions None { get; } = new();

    public string? TraceName { get; init; }

    /// <summary>
    /// The trace was chosen for this file alone, so it must have it. Otherwise one with a single trace need not.
    /// </summary>
    public bool IsTraceOfThisFile { get; init; }

    /// <summary>The part of a pulse capture to use, from its start.</summary>
    public Duration? PulsesFrom { get; init; }

    public Duration? PulsesTo { get; init; }

    /// <summary>A table's plain decibels are an antenna's gain.</summary>
    public bool IsDbi { get; init; }

    public bool ChoosesTrace => Trace is not null || TraceName is not null;

    /// <param name="choice">A number from 1, or a name; null for none.</param>
    public ReadOptions WithTrace(string? choice) =>
        int.TryParse(choice, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number)
            ? this with
            {
                Trace = number,
                TraceName = null,
            }
            : this with
            {
                Trace = null,
                TraceName = choice,
            };

    /// <param name="what">Such as "traces".</param>
    public T Choose<T>(Source source, IReadOnlyList<T> all, Func<T, string> name, string what)
    {
        static string Plain(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToLowerInvariant();
        if (all.Count == 1 && !IsTraceOfThisFile)
            return all[0];
        if (Trace is { } number && number >= 1 && number <= all.Count)
            return all[number - 1];
        if (TraceName is { } wanted && all.Where(one => Plain(name(one)) == Plain(wanted)).ToList() is [var named])
            return named;
        var names = string.Join(", ", all.Select((one, i) => Invariant($"{i + 1} ({UserText.Brief(name(one), 30)})")));
        var cause = IsTraceOfThisFile
            ? $"'{UserText.Brief(TraceName ?? Invariant($"{Trace}"))}' is no antenna, no unit, and none of its {what}"
            : $"It holds several {what}";
        throw source.Error($"{cause}: {names}. Choose one with --trace, or as FILE@NAME.");
    }
}
