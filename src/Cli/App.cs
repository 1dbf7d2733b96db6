namespace LoopBench.Cli;

internal static class ExitCode
{
    public const int Done = 0;
    public const int Fail = 1;
    public const int BadInput = 2;
    public const int Inconclusive = 3;
    public const int BenchError = 4;

    public static int Of(Verdict verdict) =>
        verdict switch
        {
            Verdict.Pass => Done,
            Verdict.Fail => Fail,
            Verdict.Inconclusive => Inconclusive,
            _ => BenchError,
        };
}

/// <summary>
/// Parses the command line, runs the command, and turns whatever goes wrong into a message and an exit code.
/// </summary>
internal static class App
{
    public static RootCommand Root() =>
        new(
            "Measures a small-loop transmitter board, compares it with theory, and judges it "
                + "against the FCC limits. Exit codes: "
                + "0 pass or done, 1 fail, 2 bad input, 3 inconclusive, 4 bench error or aborted."
        )
        {
            new RunCommand(),
            new EvaluateCommand(),
            new ReportCommand(),
            new ResumeCommand(),
            new ServeCommand(),
            new HistoryCommand(),
            new CompareCommand(),
            new ImportCommand(),
            new PredictCommand(),
            new FitCommand(),
            new SolveCommand(),
            new TuneCommand(),
            new DesignCommand(),
            new YieldCommand(),
            new LimitsCommand(),
            new InspectCommand(),
            new InitCommand(),
            new Command("bench", "Find instruments, and check that they work.")
            {
                new DiscoverCommand(),
                new CheckCommand(),
            },
            new CalibrateCommand(),
            new CorrelateCommand(),
            new ScpiCommand(),
            new SimCommand(),
            new SchemaCommand(),
        };

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        // A serial number may start with "@", so response files are off.
        var parsed = Root()
            .Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var command = parsed.CommandResult.Command as CliCommand;
        terminal = terminal with { Json = args.Contains("--json") };
        try
        {
            if (
                parsed.Action is { } builtIn and not System.CommandLine.Invocation.ParseErrorAction
                && builtIn.Terminating
            )
                return ShowHelp(parsed, command, terminal);
            var prefix =
                parsed.CommandResult.Command is RootCommand
                    ? ""
                    : $"{command?.FullName ?? parsed.CommandResult.Command.Name} ";
            if (parsed.Errors.Count > 0 || command is null)
                throw new InputException(
                    string.Join(
                        '\n',
                        parsed
                            .Errors.Select(error => UserText.Brief(error.Message, 200))
                            .Append($"See 'loopbench {prefix}--help'.")
                    )
                );
            return await command.RunAsync(new Arguments(parsed), terminal, cancellation);
        }
        catch (Exception e)
        {
            var (code, message) = e switch
            {
                InputException => (ExitCode.BadInput, e.Message),
                OperationCanceledException => (
                    ExitCode.BenchError,
                    cancellation.IsCancellationRequested ? "Stopped." : e.Message
                ),
                InstrumentException or IOException or UnauthorizedAccessException => (ExitCode.BenchError, e.Message),
                _ => (ExitCode.BenchError, DescribeOwnFault(e)),
            };
            terminal.Fail(message);
            return code;
        }
    }

    private static string DescribeOwnFault(Exception fault)
    {
        var tracing = Environment.GetEnvironmentVariable("LOOPBENCH_TRACE") is not null;
        var details = tracing ? fault.ToString() : fault.Message;
        return $"LoopBench met a fault of its own: {details} "
            + "Please report it, with LOOPBENCH_TRACE=1 set for the details.";
    }

    private static int ShowHelp(ParseResult parsed, CliCommand? command, Terminal terminal)
    {
        var code = parsed.Invoke(new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error });
        if (parsed.Action is System.CommandLine.Help.HelpAction)
        {
            var shown = command ?? parsed.CommandResult.Command.Subcommands.OfType<CliCommand>().First();
            terminal.Out.WriteLine($"Example:\n  loopbench {shown.Example}");
        }
        return code;
    }
}
