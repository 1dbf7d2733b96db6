namespace LoopBench.Model;

/// <summary>How a trace is kept from sweep to sweep.</summary>
internal enum TraceMode
{
    ClearWrite,
    MaxHold,

    /// <summary>It was stopped for viewing, which hides how it was made.</summary>
    Frozen,

    /// <summary>It is not the plain one, and may be an average or a minimum.</summary>
    Unknown,
}

/// <summary>What a file says of how its trace was made, beyond RBW and detector. Null is not stated.</summary>
internal sealed record SavedSettings
{
    public Frequency? Vbw { get; init; }

    public TraceMode? Mode { get; init; }

    /// <summary>How long one sweep listens to any one frequency.</summary>
    public Duration? Dwell { get; init; }

    /// <summary>How many sweeps a held trace was set to take.</summary>
    public int? Sweeps { get; init; }

    /// <summary>What the instrument has added to every level.</summary>
    public Decibels Offset { get; init; }

    /// <summary>The name of a correction table that the instrument has applied.</summary>
    public string? Transducer { get; init; }

    /// <summary>Why its levels may be anything, as words that follow "because".</summary>
    public string? Untrusted { get; init; }

    /// <summary>The longest that the board may be silent between pulses. A judgement fills this in.</summary>
    internal Duration LongestGap { get; init; }

    /// <summary>A sound trace reads about as high here, so this one's settings hid nothing.</summary>
    internal bool IsVouchedFor { get; init; }
}
