using Serilog;

namespace LoopBench.Sequences;

/// <summary>Runs sequences. Whatever happens, it ends by switching the board off.</summary>
public static class Sequencer
{
    /// <summary>
    /// Runs a sequence and stores its record. An abort or a bench fault is a verdict, not an exception.
    /// </summary>
    /// <exception cref="InputException">
    /// The sequence does not suit the board or the bench. No instrument has been touched.
    /// </exception>
    /// <exception cref="IOException">The record could not be stored. The board has been switched off.</exception>
    public static async Task<StoredRun> RunAsync(RunRequest request, CancellationToken cancellation)
    {
        request = request.WithCalibration();
        using var journal = Journal.Begin(request.OutputFolder, Plan.Check(request));
        return await RunAsync(request, journal, cancellation);
    }

    /// <summary>Completes a run from its first unfinished step, with the board and limits that it began with.</summary>
    internal static async Task<StoredRun> ResumeAsync(
        RunRequest request,
        Journal journal,
        CancellationToken cancellation
    )
    {
        var now = Plan.Check(request);

        // A run that began before its bench said what kind of site it is takes the bench's word.
        if (journal.Record.Header.Site is { Kind: SiteKind.Room } unsaid)
            journal.Adopt(unsaid with { Kind = now.Site.Kind });
        RequireTheSame(journal.Record.Header, now);
        journal.Add(journal.Record.Instruments);
        return await RunAsync(request.WithCalibration(), journal, cancellation);
    }

    /// <summary>Makes a new run of one step of a stored one, which is left as it is.</summary>
    /// <param name="step">From 0.</param>
    internal static async Task<StoredRun> RepeatAsync(
        RunRequest request,
        StoredRun earlier,
        int step,
        CancellationToken cancellation
    )
    {
        var then = earlier.Record.Header;
        if (then.Steps.ElementAtOrDefault(step) is not { } planned || !Repeats.CanRepeat(planned))
        {
            var numbered = then
                .Steps.Index()
                .Where(one => Repeats.CanRepeat(one.Item))
                .Select(one => Invariant($"{one.Index + 1} ({one.Item.Title})"));
            throw new InputException($"That step measures nothing. Choose one of {string.Join(", ", numbered)}.");
        }
        if (then.Method is null)
            throw new InputException("That run did not record its positions, so no step of it can be repeated.");

        // A failure that stands must not keep this step from being made.
        request = request.WithCalibration() with
        {
            Retest = Repeats.InWords(earlier, step),
            Sequence = request.Sequence with { OnFail = OnFail.Continue },
        };
        var now = Plan.Check(request);
        RequireTheSame(then, now);
        using var journal = Journal.Begin(request.OutputFolder, now);
        journal.Add(earlier.Record.Instruments);
        foreach (var attempt in Repeats.Kept(earlier, request.Sequence.Steps, step))
            journal.Add(attempt);
        return await RunAsync(request, journal, cancellation);
    }

    private static void RequireTheSame(RunHeader then, RunHeader now)
    {
        var isSameSequence = AreTheSame(then.Steps, now.Steps) && (then.Method ?? now.Method) == now.Method;
        if (!isSameSequence || !RecordJson.AreTheSame(then.Site, now.Site) || then.Simulated != now.Simulated)
            throw new InputException(
                "The sequence or the bench's corrections have changed since this run began. "
                    + "Put them back, or start a new run."
            );
    }

    /// <summary>A step may have gained settings since the release that began the run; those come last.</summary>
    private static bool AreTheSame(IReadOnlyList<PlannedStep> then, IReadOnlyList<PlannedStep> now)
    {
        static bool IsTheSame(PlannedStep old, PlannedStep step) =>
            old.Title == step.Title
            && old.Topics.SequenceEqual(step.Topics)
            && old.Harmonics.SequenceEqual(step.Harmonics)
            && (
                step.Settings == old.Settings || step.Settings.StartsWith($"{old.Settings}, ", StringComparison.Ordinal)
            );
        return then.Count == now.Count && then.Zip(now, IsTheSame).All(same => same);
    }

    private static async Task<StoredRun> RunAsync(RunRequest request, Journal journal, CancellationToken cancellation)
    {
        await using var log = OpenLog(journal.Folder);
        var record = journal.Record;
        request.Listener?.Began(journal.Folder, record.Header);
        foreach (var attempt in record.Attempts.Where(attempt => attempt.Outcome == Outcome.Done))
            request.Listener?.StepEnded(attempt with { Events = [] }, () => RunJudge.SoFar(record));
        await using var rig = new Rig(request, log);
        var kind = EndingKind.Completed;
        string? message = null;
        string? stillPowered;
        try
        {
            journal.Add(await rig.ConnectAsync(cancellation));
            foreach (var warning in Shortfalls.Of(request, rig))
                rig.Warn(warning);
            await new StepRunner(request, rig, journal).RunAllAsync(cancellation);
        }
        catch (OperationCanceledException e)
        {
            kind = EndingKind.Aborted;
            message = cancellation.IsCancellationRequested ? "The operator stopped it." : e.Message;
        }
        catch (Exception e) when (e is not IOException)
        {
            log.Error(e, "The run ended in an error");
            kind = EndingKind.Error;
            message = e.Message;
        }
        catch (IOException e)
        {
            throw CannotStore(journal, e);
        }
        finally
        {
            stillPowered = await rig.Power.MakeSafeAsync();
        }

        var run = Store(journal, new Ending(kind, request.Time.GetLocalNow(), message, stillPowered));
        log.Information("Verdict: {Verdict}", run.Verdict);
        return run;
    }

    private static Serilog.Core.Logger OpenLog(string folder) =>
        new LoggerConfiguration()
            .MinimumLevel.Debug()
            .WriteTo.File(
                Path.Combine(folder, "run.log"),
                formatProvider: CultureInfo.InvariantCulture,
                buffered: true,
                flushToDiskInterval: TimeSpan.FromSeconds(1),
                outputTemplate: "{Timestamp:yyyy-MM-dd HH:mm:ss.fff} {Level:u3} {Instrument} "
                    + "{Message:lj}{NewLine}{Exception}"
            )
            .CreateLogger();

    private static StoredRun Store(Journal journal, Ending ending)
    {
        try
        {
            RawFiles.Write(journal.Folder, journal.Record);
            return journal.Finish(journal.Record with { Ending = ending });
        }
        catch (IOException e)
        {
            throw CannotStore(journal, e);
        }
    }

    private static IOException CannotStore(Journal journal, IOException cause) =>
        new(
            $"The run could not be stored: {cause.Message} The finished steps are kept. "
                + $"Free some space, then run: loopbench resume \"{journal.Folder}\"",
            cause
        );
}
