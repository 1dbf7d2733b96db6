namespace LoopBench.Cli;

/// <summary>A command's options, read with the same units and ranges as a file's values.</summary>
internal sealed class Arguments(ParseResult parsed)
{
    public string OutFolder => Text("--out") ?? "reports";

    public int Seed => Value<int>("--seed") ?? 1;

    /// <summary>Null if the option was not given, or the command has no such option.</summary>
    public string? Text(string name) => All(name) is [.., var last] ? last : null;

    public string[] All(string name) => [.. Find(name)?.Tokens.Select(token => token.Value) ?? []];

    public bool Has(string flag) => Find(flag) is System.CommandLine.Parsing.OptionResult { Implicit: false };

    public T? Value<T>(string name, string? lowest = null, string? highest = null)
        where T : struct => Scalars.ReadNamed<T>(name, Text(name), lowest, highest);

    public T[] Values<T>(string name, string lowest, string highest)
        where T : struct => [.. All(name).Select(text => Scalars.ReadNamed<T>(name, text, lowest, highest)!.Value)];

    public Source? File(string name) => Text(name) is { } path ? new Source(path) : null;

    public SavedFile? SavedFile(string name) => Text(name) is { } path ? Formats.SavedFile.Named(path) : null;

    /// <summary>For a command that needs none.</summary>
    public Bench? GivenBench() => Text("--bench") is null ? null : Bench();

    public Duration PortExtension(Bench? bench) =>
        Value<Duration>("--port-extension", "0 ps", "20 ns") ?? bench?.PortExtension ?? default;

    public Board Board() => BoardFile.Load(Text("--board") ?? BoardFile.Usual);

    public Bench Bench() => Sequences.Bench.Load(Text("--bench") ?? Sequences.Bench.Usual);

    public LimitSet Limits() => LimitFile.Load(Text("--limits") ?? LimitFile.Usual);

    public History History(string? folder = null) =>
        new(
            folder ?? OutFolder,
            Text("--database") ?? Environment.GetEnvironmentVariable(Records.History.DatabaseVariable)
        );

    public Ratio? Duty(Board board) => Value<Ratio>("--duty", "0.01 %", "100 %") ?? board.Duty;

    public DesignLimits DesignLimits(Board board)
    {
        var limits = Limits();
        var reserve = Value<Decibels>("--margin", "0 dB", "40 dB") ?? Compliance.DesignLimits.UsualReserve;
        var measured = Text("--measured") is { } run ? MeasuredRun.Of(run, board, limits) : null;
        return new DesignLimits(limits, Duty(board), reserve) { Measured = measured };
    }

    public Stock Stock() =>
        File("--stock") is { } list
            ? StockFile.Read(list)
            : Model.Stock.Of(Value<PartSeries>("--series") ?? PartSeries.Fine);

    /// <summary>A board that is nominally too loud is measured from the drive that it would need instead.</summary>
    public double LeastEirpDbm(Goal goal)
    {
        const double UsualShortfallDb = 3;
        return Value<Power>("--min-power", "-120 dBm", "40 dBm")?.Dbm
            ?? goal.EirpDbm(Deviation.None) - goal.DriveCutDb(Deviation.None) - UsualShortfallDb;
    }

    public Board WithTolerance(Board board) =>
        Value<Ratio>("--tolerance", "0 %", "50 %") is { } tolerance
            ? board with
            {
                Match = board.Match.Slots.Aggregate(board.Match with { Tolerance = tolerance }, (match, slot) =>
                    match.With(slot, match[slot]! with { Tolerance = null })
                ),
            }
            : board;

    public ReadOptions ReadOptions()
    {
        var options = new ReadOptions(
            Text("--level-unit"),
            Text("--frequency-unit"),
            Port: Value<int>("--port", "1", "1000")
        )
        {
            PulsesFrom = Value<Duration>("--pulses-from", "0 s", "100000 s"),
            PulsesTo = Value<Duration>("--pulses-to", "0 s", "100000 s"),
        }.WithTrace(Text("--trace"));
        if (options.Trace < 1)
            throw new InputException("--trace: Traces are numbered from 1.");
        if (options.LevelUnit is { } level && UnitWords.Level(UnitWords.In(level)) is null)
            throw new InputException($"--level-unit: '{UserText.Brief(level)}' is not dBm, dBuV or dBuV/m.");
        return options.FrequencyUnit is { } frequency && UnitWords.HertzPer(UnitWords.In(frequency)) is null
            ? throw new InputException($"--frequency-unit: '{UserText.Brief(frequency)}' is not Hz, kHz, MHz or GHz.")
            : options;
    }

    private System.CommandLine.Parsing.SymbolResult? Find(string name)
    {
        var command = parsed.CommandResult.Command;
        return
            command.Options.Concat<Symbol>(command.Arguments).FirstOrDefault(symbol => symbol.Name == name) is { } found
            ? parsed.GetResult(found)
            : null;
    }
}
