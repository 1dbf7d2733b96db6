namespace LoopBench.Cli;

/// <summary>Reads from a stored run how far its board radiates over the model.</summary>
internal static class MeasuredRun
{
    public static Unmodelled Of(string path, Board board, LimitSet limits)
    {
        InputException Unfit(string why) => new($"--measured: {why}");
        var record = StoredRun.Open(path).Record;
        var header = record.Header;
        if (header.Site.Mode != Coupling.Radiated)
            throw Unfit("The run was not radiated, so it shows nothing of the loop. Give one that was.");
        if (!HasSameLoop(header.Board, board))
            throw Unfit(
                $"The run is of '{header.Board.Name}', whose carrier or loop is another. Give a run of this board."
            );
        if (header.Limits.OverMetalFloor != limits.OverMetalFloor)
            throw Unfit($"The run was judged by {header.Limits.Name}, for another kind of site. Give those --limits.");
        if (
            record.Measurements.OfType<S11Measurement>().LastOrDefault()
            is not { Calibration: not VnaCalibration.None } s11
        )
            throw Unfit(
                "The run has no calibrated S11, so a poor match could pass for a quiet loop. Give one that has."
            );
        var fit = new BoardFit(
            header.Board with
            {
                Loop = header.Board.Loop with { Pour = board.Loop.Pour },
            },
            s11.AtBoard
        );
        if (fit.Likeliest.IsBreak)
            throw Unfit("The run's board has a break in its network. Repair it, and run it again.");

        // The excess is over the model that it will be added to.
        var built = new Circuit(fit.Built);
        var measured = Unmodelled.Measured(
            board.Loop.IsPlain ? built.Using(board.Loop.Model) : built,
            limits,
            record.Judged.Results
        );
        return record.Simulated ? measured with { Note = $"{measured.Note} That run is SIMULATED." } : measured;
    }

    private static bool HasSameLoop(Board one, Board other) =>
        one.Carrier == other.Carrier
        && one.Loop.IsPlain == other.Loop.IsPlain
        && one.Loop.Shape == other.Loop.Shape
        && one.Loop.Solved?.Geometry == other.Loop.Solved?.Geometry;
}
