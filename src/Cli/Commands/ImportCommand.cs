using LoopBench.Formats.KiCad;

namespace LoopBench.Cli;

internal sealed class ImportCommand : SynchronousCommand
{
    private const string UsualTransmitter = "MAX7044";

    private static readonly Frequency UsualCarrier = new(315e6);

    public ImportCommand()
        : base(
            "import",
            "Write a board file with the layout and the matching parts of a KiCad board, and draw what was read.",
            "import keyfob.kicad_pcb --feed C2 --carrier 433.92MHz"
        )
    {
        Positional("file", "A .kicad_pcb file from KiCad 4 to 9, with its zones filled.");
        Values(
            "--feed",
            "PART",
            "The part that lies across the loop (C2), two pads (U1.4,U1.5), or the PA's pad (U1.7). "
                + "Without it, likely feeds are listed."
        );
        Values("--bridge", "PART", "A part that the loop's current runs through. Default: found from the copper.");
        Value("--pa", "PAD", "Where the matching network starts, such as U1.7. Default: the chip that it leads to.");
        Value("--cell", "PART", "The coin cell: BT1, BT1=CR2032 or none. Default: found by its value or footprint.");
        Value("--carrier", "FREQUENCY", $"Default: {UsualCarrier}.");
        Value("--transmitter", "CHIP", $"A built-in chip, or a transmitter file. Default: {UsualTransmitter}.");
        Value("--out", "FILE", "The board file. Default: the KiCad file's name with .yaml, in the current folder.");
    }

    protected override int Run(Arguments args, Terminal terminal, CancellationToken cancellation)
    {
        var source = args.File("file")!;
        var carrier = args.Value<Frequency>("--carrier", "10 MHz", "3 GHz") ?? UsualCarrier;
        var wanted = OutPath(args, source);
        var folder = Path.GetDirectoryName(wanted)!;
        var transmitter = TransmitterFrom(folder, args.Text("--transmitter") ?? UsualTransmitter);
        var options = new ImportOptions(
            Names(args, "--feed"),
            Names(args, "--bridge"),
            args.Text("--pa"),
            args.Text("--cell")
        );
        var import = KiCadImport.Read(source, options);
        import.Notes.InsertRange(0, Assumed(args, import.Drive));
        var text = ImportedFile.Text(source, import, carrier, transmitter);
        ImportedFile.Check(source, text, folder);
        var drawn = LayoutChart.Draw("", import.Layout);
        cancellation.ThrowIfCancellationRequested();

        var boardFile = SafeFile.CreateNew(wanted, text);
        var picture = SafeFile.CreateNew(Path.ChangeExtension(boardFile, ".png"), stream => stream.Write(drawn.Png));
        Show(terminal, import);
        terminal.Say($"\nBoard: {boardFile}\nPicture: {picture}");
        terminal.Say($"Check the picture against the board, then run: loopbench solve --board \"{boardFile}\"");
        terminal.Result(() =>
            new JsonObject
            {
                ["board"] = boardFile,
                ["picture"] = picture,
                ["feed"] = RunJson.Strings([import.Port.From.ToString(), import.Port.To.ToString()]),
                ["pa"] = import.Drive.Pa?.ToString(),
                ["bridged"] = RunJson.Strings([
                    .. import.Port.Closed.Select(gap => SolverPort.NameOf(gap.One, gap.Other)),
                ]),
                ["match"] = Json(import.Match),
                ["notes"] = RunJson.Strings(import.Notes),
            }
        );
        return ExitCode.Done;
    }

    private static string[] Names(Arguments args, string option) =>
        [
            .. args.All(option)
                .SelectMany(text => text.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries))
                .Distinct(StringComparer.OrdinalIgnoreCase),
        ];

    private static string OutPath(Arguments args, Source source)
    {
        var name = Path.GetFileNameWithoutExtension(source.Name) + ".yaml";
        var given = args.Text("--out") ?? name;
        if (string.IsNullOrWhiteSpace(given))
            throw new InputException("--out is empty. Give the board file's path.");
        var isFolder = Directory.Exists(given) || Path.EndsInDirectorySeparator(given);
        return Path.GetFullPath(isFolder ? Path.Combine(given, name) : given);
    }

    /// <summary>A board file names other files from its own folder.</summary>
    private static string TransmitterFrom(string folder, string nameOrPath)
    {
        var file = Source.Find("transmitters", nameOrPath);
        return file.BuiltIn ? nameOrPath.Trim() : Path.GetRelativePath(folder, file.Reference).Replace('\\', '/');
    }

    private static IEnumerable<string> Assumed(Arguments args, Drive drive)
    {
        if (args.Text("--carrier") is null)
            yield return $"The carrier is taken as {UsualCarrier}. Give --carrier for another.";
        var chip = drive.Pa?.Part;
        if (args.Text("--transmitter") is not null)
            yield break;
        if (chip?.Value.Contains(UsualTransmitter, StringComparison.OrdinalIgnoreCase) != true)
            yield return $"The transmitter is taken as a {UsualTransmitter}"
                + (chip is null ? "" : $", though {chip} is marked '{chip.Value}'")
                + ". Give --transmitter for another: its power and harmonics decide the prediction.";
    }

    private static void Show(Terminal terminal, KiCadImport import)
    {
        var (layout, drive) = (import.Layout, import.Drive);
        var size = Clipper2Lib.Clipper.GetBounds(layout.Substrate!.Outline.Mm());
        terminal.Say(
            Invariant($"Read: {size.Width:0.#} × {size.Height:0.#} mm, {layout.Copper.Count} pieces of copper, ")
                + Invariant($"{layout.Vias!.Count} vias")
        );
        terminal.Say($"Feed: from {import.Port.From} to {import.Port.To}, on the {layout.Feed.Layer.Word()}");
        terminal.Say(
            Invariant($"Loop: the shortest way round is {drive.Ring.LengthMm:0} mm, and holds ")
                + Invariant($"{drive.Ring.AreaMm2:0} mm²")
        );
        if (import.Match.Parts.Count > 0)
            terminal.Say($"Match from {drive.Pa ?? drive.Hot}: {string.Join(", ", import.Match.Parts)}");
        terminal.Say(string.Concat(import.Notes.Select(note => $"\n- {note}")));
    }

    private static JsonObject Json(MatchProposal match) =>
        new()
        {
            ["written"] = match.IsWhole,
            ["topology"] = match.Topology?.Word(),
            ["package"] = match.Package?.Code(),
            ["ladder"] = new JsonArray([
                .. match.Parts.Select(part => new JsonObject
                {
                    ["name"] = part.Name,
                    ["place"] = part.Place,
                    ["value"] = part.Value,
                    ["marked"] = part.Marked,
                }),
            ]),
        };
}
