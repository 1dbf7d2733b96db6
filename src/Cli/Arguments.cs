namespace LoopBench.Cli;

/// <summary>A command's options, read with the same units and ranges as a file's values.</summary>
internal sealed class Arguments(ParseResult parsed)
{
    public string OutFolder => Text("--out") ?? "reports";

    /// <summary>Null if the option was not given, or the command has no such option.</summary>
    public string? Text(string name) => All(name) is [.., var last] ? last : null;

    public string[] All(string name) => [.. Find(name)?.Tokens.Select(token => token.Value) ?? []];

    public bool Has(string flag) => Find(flag) is System.CommandLine.Parsing.OptionResult { Implicit: false };

    public T? Value<T>(string name, string? lowest = null, string? highest = null)
        where T : struct => Text(name) is { } text ? Read<T>(name, text, lowest, highest) : null;

    public T[] Values<T>(string name, string lowest, string highest)
        where T : struct => [.. All(name).Select(text => Read<T>(name, text, lowest, highest))];

    public Source? File(string name) => Text(name) is { } path ? new Source(path) : null;

    public Board Board() => BoardFile.Load(Text("--board") ?? "keyfob-315");

    public Bench Bench() => Sequences.Bench.Load(Text("--bench") ?? Sequences.Bench.Usual);

    public LimitSet Limits() => LimitFile.Load(Text("--limits") ?? LimitFile.Usual);

    public ReadOptions ReadOptions()
    {
        var options = new ReadOptions(Text("--level-unit"), Text("--frequency-unit"), Value<int>("--trace", "1", "1000"), Value<int>("--port", "1", "1000"));
        if (options.LevelUnit is { } level && UnitWords.Level(UnitWords.In(level)) is null)
            throw new InputException($"--level-unit: '{UserText.Brief(level)}' is not dBm, dBuV or dBuV/m.");
        return options.FrequencyUnit is { } frequency && UnitWords.HertzPer(UnitWords.In(frequency)) is null
            ? throw new InputException($"--frequency-unit: '{UserText.Brief(frequency)}' is not Hz, kHz, MHz or GHz.")
            : options;
    }

    private static T Read<T>(string name, string text, string? lowest, string? highest)
    {
        try
        {
            return (T)Scalars.Read(typeof(T), text, new KeyAttribute("", lowest, highest), unitOptional: true);
        }
        catch (InputException e)
        {
            throw new InputException($"{name}: {e.Message}");
        }
    }

    private System.CommandLine.Parsing.SymbolResult? Find(string name)
    {
        var command = parsed.CommandResult.Command;
        return command.Options.Concat<Symbol>(command.Arguments).FirstOrDefault(symbol => symbol.Name == name) is { } found ? parsed.GetResult(found) : null;
    }
}
