namespace LoopBench.Records;

/// <summary>All that is known of a run. Every output is drawn from this alone. Its names are a stored format.</summary>
internal sealed record RunRecord
{
    public const int CurrentVersion = 2;

    /// <summary>What the simulator's serial numbers start with.</summary>
    public const string SimulatorMark = "LOOPBENCH-SIM";

    public int Version { get; init; } = CurrentVersion;
    public required RunHeader Header { get; init; }
    public IReadOnlyList<InstrumentUsed> Instruments { get; init; } = [];
    public IReadOnlyList<Attempt> Attempts { get; init; } = [];

    /// <summary>Null while the run goes on.</summary>
    public Ending? Ending { get; init; }
    public Judgement? Judgement { get; init; }

    internal bool Simulated =>
        Header.Simulated
        || Instruments.Any(instrument => instrument.Identity.Contains(SimulatorMark, StringComparison.Ordinal));

    internal IEnumerable<Measurement> Measurements =>
        Attempts.Where(attempt => attempt.Outcome == Outcome.Done).SelectMany(attempt => attempt.Measurements);

    internal Duration InstrumentTime => new(Attempts.Sum(attempt => attempt.InstrumentTime.Seconds));

    /// <summary>The judgement of a finished run.</summary>
    internal Judgement Judged => Judgement ?? throw new InvalidOperationException("The run has not been judged yet.");

    internal bool IsDone(int step) => Attempts.Any(attempt => attempt.Step == step && attempt.Outcome == Outcome.Done);
}

/// <summary>What was settled before the run began.</summary>
internal sealed record RunHeader
{
    private const int LongestText = 500;

    public static string ThisSoftware { get; } =
        $"LoopBench {typeof(RunHeader).Assembly.GetName().Version!.ToString(3)}";

    public required string Id { get; init; }
    public required DateTimeOffset Started { get; init; }
    public string Software { get; init; } = ThisSoftware;
    public string Serial
    {
        get;
        init => field = Tidy(value, "serial");
    } = "";
    public string Operator
    {
        get;
        init => field = Tidy(value, "operator");
    } = "";
    public string Notes
    {
        get;
        init => field = Tidy(value, "notes");
    } = "";
    public string Lot
    {
        get;
        init => field = Tidy(value, "lot");
    } = "";

    /// <summary>
    /// Which earlier run this one tests the same serial again after, in words; null for a first test.
    /// </summary>
    public string? Retest { get; init; }
    public required string Sequence { get; init; }
    public required string Bench { get; init; }
    public bool Simulated { get; init; }
    public required Board Board { get; init; }
    public required LimitSet Limits { get; init; }
    public required Site Site { get; init; }
    public required IReadOnlyList<PlannedStep> Steps { get; init; }

    /// <summary>The sequence's positions, turning and ambients, in words; null in older records.</summary>
    public string? Method { get; init; }

    /// <summary>The traces are the user's own files, so only what they hold is in scope.</summary>
    public bool SavedFiles { get; init; }

    /// <summary>What finds the bench and sequence files again, for a run that is resumed.</summary>
    public string? BenchReference { get; init; }
    public string? SequenceReference { get; init; }

    /// <summary>The run that this one judges again under other limits.</summary>
    public string? Rejudges { get; init; }

    private static string Tidy(string text, string name) =>
        text.Length <= LongestText
            ? UserText.Printable(text).Trim()
            : throw new InputException(Invariant($"The {name} is over {LongestText} characters long. Shorten it."));
}

/// <param name="Topics">What the step sets out to measure; none for a prompt or a switch.</param>
/// <param name="Settings">The step's settings in words.</param>
internal sealed record PlannedStep(
    string Title,
    IReadOnlyList<Topic> Topics,
    IReadOnlyList<int> Harmonics,
    string Settings = ""
);

internal sealed record InstrumentUsed(
    string Role,
    string Identity,
    string Driver,
    string Resource,
    DateOnly? CalibrationDue
)
{
    /// <summary>The commands with which a leftover setting would have been put right.</summary>
    public IReadOnlyList<string> Refused { get; init; } = [];

    public string? Caveat() =>
        Refused.Count == 0
            ? null
            : $"The {Role} does not know {string.Join("; ", Refused)}. If it has those settings, clear them "
                + "on its panel.";
}

internal enum Outcome
{
    Done,
    Skipped,
    Failed,
    Aborted,
}

/// <summary>One try at one step.</summary>
/// <param name="Step">From 0.</param>
internal sealed record Attempt(int Step, DateTimeOffset Started, Duration Elapsed, Outcome Outcome)
{
    public Doubt? Problem { get; init; }

    /// <summary>The sum of its sweep and settling times.</summary>
    public Duration InstrumentTime { get; init; }

    /// <summary>Faults that a retry covered, and remarks on what was read.</summary>
    public IReadOnlyList<string> Events { get; init; } = [];

    /// <summary>It needed the board turned or the antenna changed, and nobody was there to confirm it.</summary>
    public bool Unattended { get; init; }
    public IReadOnlyList<Measurement> Measurements { get; init; } = [];
}

internal enum EndingKind
{
    Completed,
    Aborted,
    Error,
}

/// <param name="StillPowered">Why the board could not be switched off; null if it was.</param>
internal sealed record Ending(EndingKind Kind, DateTimeOffset At, string? Message = null, string? StillPowered = null);
