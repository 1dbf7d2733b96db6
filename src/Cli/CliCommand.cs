namespace LoopBench.Cli;

/// <summary>
/// One command. Its options are all taken as text and read by <see cref="Arguments"/>, so that their errors read like a
/// file's.
/// </summary>
internal abstract class CliCommand : Command
{
    protected CliCommand(string name, string description, string example)
        : base(name, description)
    {
        Example = example;
        Flag("--json", "Print one JSON object on standard output, and nothing else there.");
    }

    public string Example { get; }

    public string FullName =>
        Parents.OfType<Command>().FirstOrDefault() is { } parent and not RootCommand ? $"{parent.Name} {Name}" : Name;

    public abstract Task<int> RunAsync(Arguments args, Terminal terminal, CancellationToken cancellation);

    protected void Value(string name, string placeholder, string description, bool required = false) =>
        Add(
            new Option<string>(name)
            {
                Description = description,
                HelpName = placeholder,
                Required = required,
            }
        );

    protected void Values(string name, string placeholder, string description) =>
        Add(
            new Option<string[]>(name)
            {
                Description = $"{description} May be repeated.",
                HelpName = placeholder,
                Arity = ArgumentArity.OneOrMore,
            }
        );

    protected void Flag(string name, string description) =>
        Add(new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero });

    protected void Positional(string name, string description, bool optional = false) =>
        Add(
            new Argument<string>(name)
            {
                Description = description,
                Arity = optional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne,
            }
        );

    protected void BoardOption(bool required = true) =>
        Value("--board", "BOARD", "A board file, or a built-in name such as keyfob-315.", required);

    protected void BenchOption() => Value("--bench", "BENCH", "A bench file, or a built-in name. Default: sim.");

    protected void LimitsOption() =>
        Value("--limits", "LIMITS", $"A limit file, or a built-in name. Default: {LimitFile.Usual}.");

    protected void OutOption()
    {
        Value("--out", "DIR", "Where the run folders and their history are. Default: reports.");
        DatabaseOption();
    }

    protected void DatabaseOption() =>
        Value(
            "--database",
            "CONNECTION",
            $"A PostgreSQL that several stations share. Default: {History.DatabaseVariable}."
        );

    protected void LabelOptions()
    {
        Value("--serial", "TEXT", "The board's serial number.");
        Value("--operator", "NAME", "Who did the test.");
        Value("--notes", "TEXT", "A remark for the report.");
    }

    protected void PromptsOption() =>
        Value("--prompts", "FORM", "json: each prompt is a line of JSON on standard error, for a fixture to answer.");

    protected void PlotsOption() => Value("--out", "DIR", "Draw the plots into this folder.");

    protected void GoalOptions()
    {
        LimitsOption();
        Value("--duty", "PERCENT", "The duty cycle. Default: the board's; with none, only the peak limits bind.");
        Value("--margin", "DB", "How far under the limits to stay, as a test house reads them. Default: 3dB.");
        Value(
            "--measured",
            "RUN",
            "A radiated run of this board. What it read over the model replaces a pour's reserve."
        );
    }

    protected void StockOptions()
    {
        Value("--series", "NAME", "e12, e24, or fine (the default): E24 with 0.1 pF steps below 10 pF.");
        Value("--stock", "FILE", "A list of the values to hand, in place of a series.");
    }

    protected void SpreadOptions()
    {
        Value("--tolerance", "PERCENT", "Of every matching part, in place of the board file's.");
        Value(
            "--min-power",
            "POWER",
            "The least EIRP that counts, such as -12dBm. Default: 3 dB under the nominal board's."
        );
        Value("--seed", "N", "The same seed gives the same result. Default: 1.");
    }

    protected void PortExtensionOption() =>
        Value(
            "--port-extension",
            "TIME",
            "The pigtail's one-way delay, such as 150ps. Default: that of --bench, or none."
        );

    protected void FileOptions()
    {
        Value("--level-unit", "UNIT", "dBm, dBuV or dBuV/m, for a trace that does not say.");
        Value("--frequency-unit", "UNIT", "Hz, kHz, MHz or GHz, for a table that does not say.");
        Value("--trace", "N", "Which trace, by its number or its name, in a file that holds several.");
        Value("--pulses-from", "TIME", "Where the part of a pulse capture to use starts, such as 260ms.");
        Value("--pulses-to", "TIME", "Where it ends.");
        Value("--port", "N", "Which port the board was on, in a Touchstone file with several.");
    }
}

/// <summary>A command that does its work without waiting on anything.</summary>
internal abstract class SynchronousCommand(string name, string description, string example)
    : CliCommand(name, description, example)
{
    public sealed override Task<int> RunAsync(Arguments args, Terminal terminal, CancellationToken cancellation) =>
        Task.FromResult(Run(args, terminal, cancellation));

    protected abstract int Run(Arguments args, Terminal terminal, CancellationToken cancellation);
}
