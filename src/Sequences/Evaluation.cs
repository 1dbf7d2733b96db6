namespace LoopBench.Sequences;

/// <summary>
/// Makes a run out of saved files, or out of a stored run and other limits, without touching an instrument.
/// </summary>
internal sealed record Evaluation
{
    private const int MostFiles = 200;
    private const int LongestName = 120;

    private static readonly Topic[] TopicsOfATrace =
    [
        Topic.Carrier,
        Topic.Fundamental,
        Topic.Harmonics,
        Topic.Spurious,
    ];

    public required Board Board { get; init; }
    public required LimitSet Limits { get; init; }
    public Site Site { get; init; } = new();

    /// <summary>The bench file that the site is from, if any.</summary>
    public string? BenchName { get; init; }
    public SavedFile? S11 { get; init; }
    public IReadOnlyList<SavedFile> Spectra { get; init; } = [];
    public SavedFile? Pulses { get; init; }
    public Duration PortExtension { get; init; }
    public ReadOptions Options { get; init; } = ReadOptions.None;
    public string Serial { get; init; } = "";
    public string OperatorName { get; init; } = "";
    public string Notes { get; init; } = "";

    public static StoredRun Rejudge(StoredRun run, LimitSet limits, string outputFolder, TimeProvider time)
    {
        var header = run.Record.Header with
        {
            Id = Guid.CreateVersion7(time.GetLocalNow()).ToString(),
            Limits = limits,
            Rejudges = run.Record.Header.Id,
            Software = RunHeader.ThisSoftware,
        };
        return Store(run.Record with { Version = RunRecord.CurrentVersion, Header = header }, outputFolder);
    }

    /// <summary>Adds files whose kinds are told from their content.</summary>
    public Evaluation With(IEnumerable<Source> files)
    {
        static Topic TopicOf(SavedFile file) =>
            file.Role switch
            {
                DataRole.S11 => Topic.Match,
                DataRole.Pulses => Topic.DutyCycle,
                _ => Topic.Spurious,
            };
        var kinds = files.Select(source => new SavedFile(source)).ToLookup(TopicOf);
        SavedFile? Only(Topic topic, string what) =>
            kinds[topic].Count() <= 1
                ? kinds[topic].FirstOrDefault()
                : throw new InputException(
                    $"One board can have one {what}, and these are several: "
                        + $"{string.Join(", ", kinds[topic].Select(file => file.Source))}. Keep one."
                );
        return this with
        {
            S11 = Only(Topic.Match, "S11 file") ?? S11,
            Pulses = Only(Topic.DutyCycle, "pulse capture") ?? Pulses,
            Spectra = [.. Spectra, .. kinds[Topic.Spurious]],
        };
    }

    public StoredRun Run(string outputFolder, TimeProvider time)
    {
        if ((S11 is null && Spectra.Count == 0) || Spectra.Count > MostFiles)
            throw new InputException(
                Invariant($"There is nothing to evaluate, or over {MostFiles} traces. Give --s11, --spectrum, or both.")
            );
        var now = time.GetLocalNow();
        var files = ReadAll();
        var attempts = files.Select(
            (file, index) =>
                new Attempt(index, now, default, Outcome.Done) { Measurements = file.Measurements, Events = file.Notes }
        );
        var header = new RunHeader
        {
            Id = Guid.CreateVersion7(now).ToString(),
            Started = now,
            Serial = Serial,
            Operator = OperatorName,
            Notes = Notes,
            Sequence = "evaluate",
            Bench = BenchName ?? "saved files",
            Simulated = Spectra
                .Append(S11)
                .OfType<SavedFile>()
                .Any(file => TextFile.Start(file.Source).Contains(RawFiles.SimulatedMark, StringComparison.Ordinal)),
            Board = Board,
            Limits = Limits,
            Site = Site,
            Steps = [.. files.Select(file => file.Step)],
            SavedFiles = true,
        };
        return Store(
            new RunRecord
            {
                Header = header,
                Attempts = [.. attempts],
                Ending = new Ending(EndingKind.Completed, time.GetLocalNow()),
            },
            outputFolder
        );
    }

    private static StoredRun Store(RunRecord record, string outputFolder)
    {
        using var journal = Journal.Begin(outputFolder, record.Header);
        RawFiles.Write(journal.Folder, record);
        return journal.Finish(record);
    }

    /// <summary>Tries every file, so that all their problems are reported at once.</summary>
    private List<ReadFile> ReadAll()
    {
        var files = new List<ReadFile>();
        var problems = new List<string>();
        void Read(SavedFile? source, Func<SavedFile, ReadFile> read)
        {
            try
            {
                if (source is not null)
                    files.Add(read(source));
            }
            catch (InputException e)
            {
                problems.Add(e.Message);
            }
        }

        Read(S11, ReadS11);
        Read(Pulses, ReadPulses);
        foreach (var source in Spectra.DistinctBy(file => (file.Source, string.Join(',', file.Choices))))
            Read(source, ReadSpectrum);
        InputException.ThrowIfAny(problems);
        return files;
    }

    private ReadFile ReadS11(SavedFile file)
    {
        var network = SweepFile.Read(file, Options);
        var name = UserText.Brief(file.Source.Name, LongestName);
        var sweep = network.BoardPort(file.HasTables ? null : Options.Port);
        var s11 = new S11Measurement(sweep, VnaCalibration.Unknown, PortExtension, name);
        return new ReadFile(StepOf(file.Source, [Topic.Match], harmonics: []), [s11], network.Notes);
    }

    private ReadFile ReadPulses(SavedFile file)
    {
        var pulses = PulseFile.Read(file, Options).Of(Board);
        return new ReadFile(StepOf(file.Source, [Topic.DutyCycle], harmonics: []), [pulses.Capture], pulses.Notes);
    }

    private ReadFile ReadSpectrum(SavedFile file)
    {
        var source = file.Source;
        var chosen = file.Choices.FirstOrDefault(choice => AntennaNamed(choice) is not null);
        var trace = SpectrumFile.Read(chosen is null ? file : file.Without(chosen), Options);
        var sharesItsName =
            Spectra.Select(other => other.Source).Distinct().Count(other => other.Name == source.Name) > 1;
        var name = UserText.Brief(sharesItsName ? source.Path : source.Name, LongestName);
        var conditions = new Conditions(AntennaNamed(chosen ?? trace.Antenna ?? EndOfName(source)))
        {
            File = trace.WasChosen ? $"{name}, {UserText.Brief(trace.Name)}" : name,
        };
        RequireSameDistance(trace, conditions.Antenna);
        List<string> notes = [.. trace.Notes];
        if (conditions.Antenna is null && trace.Antenna is { } stranger && Site.Antennas.Count > 1)
            notes.Add(
                $"{name}: Its antenna, '{UserText.Brief(stranger)}', is none of those given. Each frequency "
                    + "takes the first that covers it."
            );
        var scans = trace.ForJudging().Select(part => new Scan(part, conditions));
        return new ReadFile(StepOf(source, TopicsOfATrace, new HarmonicsStep().Numbers), [.. scans], notes);
    }

    private void RequireSameDistance(SpectrumFile trace, string? antennaName)
    {
        const double SameWithinMetres = 0.01;
        var used = Site
            .Antennas.Where(antenna => antennaName is null || antenna.Name == antennaName)
            .Select(antenna => antenna.Distance ?? Site.Distance)
            .DefaultIfEmpty(Site.Distance)
            .ToList();
        if (
            trace.Distance is { } stated
            && !used.Exists(one => Math.Abs(one.Metres - stated.Metres) < SameWithinMetres)
        )
            throw trace.Source.Error(
                $"It was taken at {stated}, and would be judged at {used[0]}. Give --distance, or "
                    + "delete that row if its levels are corrected already."
            );
    }

    /// <summary>"A17_horn.csv" was taken with the horn, if there is one.</summary>
    private static string EndOfName(Source source) => Path.GetFileNameWithoutExtension(source.Name).Split('_')[^1];

    /// <summary>
    /// An antenna that is given by its table goes by that file's name, with or without its extension.
    /// </summary>
    private string? AntennaNamed(string words) =>
        Site
            .Antennas.Select(antenna => antenna.Name)
            .FirstOrDefault(name =>
                words.Equals(name, StringComparison.OrdinalIgnoreCase)
                || words.Equals(Path.GetFileNameWithoutExtension(name), StringComparison.OrdinalIgnoreCase)
            );

    private static PlannedStep StepOf(Source source, Topic[] topics, IReadOnlyList<int> harmonics) =>
        new($"Read {UserText.Brief(source.Name, LongestName)}", topics, harmonics);

    private sealed record ReadFile(
        PlannedStep Step,
        IReadOnlyList<Measurement> Measurements,
        IReadOnlyList<string> Notes
    );
}
