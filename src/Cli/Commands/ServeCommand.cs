using System.Net;

namespace LoopBench.Cli;

internal sealed class ServeCommand : CliCommand
{
    private const string TokenVariable = "LOOPBENCH_TOKEN";

    public ServeCommand()
        : base(
            "serve",
            "Open the operator's station, a web page, until stopped. With no arguments it uses the simulated bench.",
            "serve --port 7044 --bench bench.yaml"
        )
    {
        Value("--port", "N", "Default: 7044. 0 takes any free one.");
        BenchOption();
        BoardOption(required: false);
        Value("--sequence", "SEQUENCE", $"A sequence file, or a built-in name. Default: {Sequence.Usual}.");
        LimitsOption();
        Flag(
            "--operator-mode",
            "Lock the board, sequence, bench and limits, and require an operator, a lot and a serial."
        );
        Value(
            "--serial-pattern",
            "REGEX",
            "What a whole serial must match, such as 'B[0-9]{4}'. Operator mode needs it."
        );
        Value(
            "--files",
            "DIR",
            "The folder whose board, bench, sequence and limit files the page offers. Default: the current one."
        );
        OutOption();
        Value("--listen", "IP", "The address to listen on. Default: 127.0.0.1. Any but loopback needs a token.");
        Value("--token", "TEXT", $"The access token, of 16 characters or more. Default: {TokenVariable}.");
    }

    public override async Task<int> RunAsync(Arguments args, Terminal terminal, CancellationToken cancellation)
    {
        Terminal.MustTidyUp = true;
        var isLocked = args.Has("--operator-mode");
        string[] needed = ["--board", "--bench", "--serial-pattern"];
        if (isLocked && needed.Where(name => args.Text(name) is null).ToList() is [_, ..] missing)
            throw new InputException($"Operator mode needs {string.Join(" and ", missing)} too.");
        var choices = new Choices(
            args.Text("--files") ?? ".",
            args.Text("--board"),
            args.Text("--bench"),
            args.Text("--sequence"),
            args.Text("--limits")
        )
        {
            IsLocked = isLocked,
        };
        var options = new StationOptions(args.History(), choices, (bench, board, person) =>
            new BenchSession(bench, board, person)
        )
        {
            IsOperatorMode = isLocked,
            Serials = args.Text("--serial-pattern") is { } pattern ? new SerialPattern(pattern) : null,
            Address = IPAddress.TryParse(args.Text("--listen") ?? "127.0.0.1", out var address)
                ? address
                : throw new InputException("--listen takes an IP address, such as 127.0.0.1."),
            Port = args.Value<int>("--port", "0", "65535") ?? StationOptions.UsualPort,
            Token = args.Text("--token") ?? Environment.GetEnvironmentVariable(TokenVariable),
        };
        await using var station = await StationServer.StartAsync(options, cancellation);
        terminal.Say(
            "The station is at "
                + $"{station.Url}{(options.Token is null ? "" : "?token=YOUR-TOKEN")}\nStop it with "
                + "Ctrl-C, which also switches the board off."
        );
        terminal.Result(() => new JsonObject { ["url"] = station.Url });
        await Task.Delay(Timeout.Infinite, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return ExitCode.Done;
    }
}
