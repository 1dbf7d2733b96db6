namespace LoopBench.Sequences;

/// <summary>Everything that a run needs.</summary>
public sealed record RunRequest
{
    public required Board Board { get; init; }
    public required Bench Bench { get; init; }
    public required Sequence Sequence { get; init; }
    public required LimitSet Limits { get; init; }
    public string Serial { get; init; } = "";
    public string OperatorName { get; init; } = "";
    public string Notes { get; init; } = "";

    /// <summary>The batch that the board is from.</summary>
    public string Lot { get; init; } = "";

    /// <summary>The folder in which the run gets a folder of its own.</summary>
    public string OutputFolder { get; init; } = "reports";

    /// <summary>
    /// Null to pass over every prompt. A step that needed the board turned or the antenna changed is then inconclusive.
    /// </summary>
    public IOperator? Operator { get; init; }

    /// <summary>Drivers to try before the built-in ones.</summary>
    public IReadOnlyList<Driver> Drivers { get; init; } = [];

    public TimeProvider Time { get; init; } = TimeProvider.System;

    internal IRunListener? Listener { get; init; }

    /// <summary>What it tests the same board again after, in words.</summary>
    internal string? Retest { get; init; }

    internal bool Simulated { get; init; }

    internal StoredCalibration? Calibration { get; init; }

    /// <summary>
    /// Reads the bench's calibration, so that a damaged one is reported before the run and not in it.
    /// </summary>
    internal RunRequest WithCalibration() => this with { Calibration = StoredCalibration.Open(Bench.CalibrationPath) };

    /// <summary>
    /// False where the instruments take no time, so that waiting for a supply to settle would be for nothing.
    /// </summary>
    internal bool WaitsToSettle { get; init; } = true;
}
