using Serilog.Core;

namespace LoopBench.Sequences;

/// <summary>A run whose program was killed or lost its power, and so never switched its board off.</summary>
/// <param name="StillPowered">Why the board may still be on; null if it is off.</param>
internal sealed record Interrupted(StoredRun Run, string? StillPowered)
{
    private const string Cause = "LoopBench stopped without warning during this run.";

    /// <summary>The runs in a folder that have a journal, and no record of an end after it.</summary>
    public static IEnumerable<string> FoldersIn(string runs) =>
        Directory.Exists(runs)
            ? Directory.EnumerateDirectories(runs).Where(WasCutOff).Order(StringComparer.Ordinal)
            : [];

    public static bool CanResume(string folder) => File.Exists(Path.Combine(folder, Journal.Name));

    /// <summary>Switches its board off, and stores it as aborted. It can still be resumed.</summary>
    /// <exception cref="InputException">It is still going on, or its journal is damaged.</exception>
    public static async Task<Interrupted> CloseAsync(string folder, TimeProvider time)
    {
        using var journal = Journal.Reopen(folder);
        var stillPowered = await SwitchOffAsync(journal.Record, time);
        var ending = new Ending(EndingKind.Aborted, time.GetLocalNow(), Cause, stillPowered);
        RawFiles.Write(folder, journal.Record);
        return new Interrupted(journal.Finish(journal.Record with { Ending = ending }), stillPowered);
    }

    /// <summary>With the files that a run began with.</summary>
    public static RunRequest RequestFor(RunHeader header, string folder, string? bench = null)
    {
        static InputException NoFiles() =>
            new(
                "This run was not made from a bench file and a sequence file, so it cannot be resumed. Start it again."
            );
        return new RunRequest
        {
            Board = header.Board,
            Limits = header.Limits,
            Serial = header.Serial,
            OperatorName = header.Operator,
            Notes = header.Notes,
            Lot = header.Lot,
            OutputFolder = Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)))!,
            Bench = Bench.Load(bench ?? header.BenchReference ?? throw NoFiles()),
            Sequence = Sequence.Load(header.SequenceReference ?? throw NoFiles()),
        };
    }

    /// <summary>
    /// A resumed run marks its journal as it starts, so one that is cut off again is newer than its record.
    /// </summary>
    private static bool WasCutOff(string folder)
    {
        var record = Path.Combine(folder, StoredRun.RecordName);
        return CanResume(folder)
            && (
                !File.Exists(record)
                || File.GetLastWriteTimeUtc(Path.Combine(folder, Journal.Name)) > File.GetLastWriteTimeUtc(record)
            );
    }

    private static async Task<string?> SwitchOffAsync(RunRecord record, TimeProvider time)
    {
        var header = record.Header;
        try
        {
            var bench = Bench.Load(header.BenchReference ?? throw new InputException("Its bench is not known."));
            var used = record.Instruments.FirstOrDefault(instrument => instrument.Role == "supply")?.Resource;
            var wasBuiltIn = header.Simulated && bench.Supply is { IsSimulated: true };
            if (used is not null && !wasBuiltIn && used != bench.Supply?.Resource)
                return $"Its bench file no longer names the supply that it used, {used}.";
            if (bench.Supply is null)
                return bench.IsWhollySimulated ? null : "It runs on a battery, which may still be fitted.";
            if (bench.Supply.IsSimulated)
                return null;
            var context = new LinkContext(Logger.None, time) { Drivers = [.. bench.OwnDrivers, .. DriverFile.BuiltIn] };
            await using var link = new InstrumentLink<ISupply>("supply", bench.Supply, context);
            await link.RunAsync((supply, token) => supply.SwitchAsync(false, token), CancellationToken.None);
            return null;
        }
        catch (Exception e) when (e is InputException or InstrumentException)
        {
            return e.Message;
        }
    }
}
