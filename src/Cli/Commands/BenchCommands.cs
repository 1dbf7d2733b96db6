using System.Net;

namespace LoopBench.Cli;

internal sealed class DiscoverCommand : CliCommand
{
    public DiscoverCommand()
        : base(
            "discover",
            "List serial ports, USB instruments, and what the installed VISA knows of. No instrument is sent "
                + "a command.",
            "bench discover"
        )
    {
        Flag("--lxi", "Also ask the local network, by multicast DNS.");
        Value("--lxi-at", "IP:PORT", "Ask only this one multicast DNS responder.");
    }

    public override async Task<int> RunAsync(Arguments args, Terminal terminal, CancellationToken cancellation)
    {
        var responder = Responder(args);
        var (found, notes) = await InstrumentSearch.RunAsync(responder, cancellation);
        if (responder is null)
            notes.Add("Add --lxi to ask the local network too.");

        if (found.Count > 0)
            terminal.Table(
                ["Address", "Found by", "Name"],
                found.Select(instrument => new[] { instrument.Resource, instrument.FoundBy, instrument.Name })
            );
        terminal.Say(string.Join('\n', found.Count > 0 ? notes : notes.Prepend("No instrument was found.")));
        terminal.Result(() =>
            new JsonObject
            {
                ["instruments"] = new JsonArray([
                    .. found.Select(instrument => new JsonObject
                    {
                        ["resource"] = instrument.Resource,
                        ["found_by"] = instrument.FoundBy,
                        ["name"] = instrument.Name,
                    }),
                ]),
                ["notes"] = RunJson.Strings(notes),
            }
        );
        return ExitCode.Done;
    }

    /// <summary>Whom to ask by multicast DNS; null if nobody.</summary>
    private static IPEndPoint? Responder(Arguments args)
    {
        if (args.Text("--lxi-at") is not { } at)
            return args.Has("--lxi") ? LxiDiscovery.Everyone : null;
        return InstrumentSearch.Responder("--lxi-at", at);
    }
}

internal sealed class CalibrateCommand : CliCommand
{
    public CalibrateCommand()
        : base(
            "calibrate",
            "Guide a short-open-load calibration and a port extension, and store them beside the bench file.",
            "calibrate --bench bench.yaml --board board.yaml"
        )
    {
        BenchOption();
        BoardOption(required: false);
        Flag("--no-pigtail", "Leave out the port extension.");
        PromptsOption();
    }

    public override async Task<int> RunAsync(Arguments args, Terminal terminal, CancellationToken cancellation)
    {
        var request = new RunRequest
        {
            Board = args.Board(),
            Bench = args.Bench(),
            Limits = args.Limits(),
            Sequence = Sequence.Load("tune"),
        };
        await using var session = new BenchSession(
            request.Bench,
            request.Board,
            ConsoleOperator.For(args, terminal, request.Bench)
        );
        await using var vna = await VnaSession.OpenAsync(session.Serve(request), cancellation);
        var (calibration, path) = (
            await vna.CalibrateAsync(!args.Has("--no-pigtail"), cancellation),
            request.Bench.CalibrationPath!
        );
        calibration.Save(path);
        var hertz = calibration.Terms.FrequenciesHz;
        terminal.Say($"{(vna.IsSimulated ? RunView.SimulatedMark : "")}{calibration.Summary}");
        terminal.Say($"Stored in {path}, which runs on this bench now use.");
        terminal.Result(() =>
            new JsonObject
            {
                ["calibration"] = path,
                ["points"] = hertz.Length,
                ["first_hz"] = hertz[0],
                ["last_hz"] = hertz[^1],
                ["port_extension_s"] = calibration.PortExtension?.Seconds,
            }
        );
        return ExitCode.Done;
    }
}
