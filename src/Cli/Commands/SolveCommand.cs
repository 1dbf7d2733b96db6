namespace LoopBench.Cli;

internal sealed class SolveCommand : CliCommand
{
    /// <summary>Where a line cannot be rewritten, progress is printed in steps of this.</summary>
    private const double NewLineShare = 0.2;

    public SolveCommand()
        : base(
            "solve",
            "Solve a board's layout with openEMS, and store the result beside the board file for every other command.",
            "solve --board board.yaml"
        )
    {
        Value("--board", "BOARD", "A board file whose loop has a 'layout'.", required: true);
        Value("--mesh", "LENGTH", "The cells at the loop's edges, such as 0.2mm. Default: a third of its trace.");
        Value("--time", "TIME", "How long the fields are followed. Default: 8ns, or 16ns if they still ring.");
        Value("--openems", "DIR", "The folder that holds openEMS and nf2ff, if they are not on the path.");
        Value("--keep", "DIR", "Keep the solver's own files, in a new folder inside this one.");
        Flag("--check", "Check the geometry and size the meshes, but do not solve.");
        Value("--picture", "FILE", "Draw the layout into this PNG file first.");
    }

    public override async Task<int> RunAsync(Arguments args, Terminal terminal, CancellationToken cancellation)
    {
        var source = Source.Find("boards", args.Text("--board")!);
        var board = BoardFile.LoadUnsolved(source).Board;
        if (board.Loop.Layout is not { } layout)
            throw source.Error("Its loop has no 'layout'. 'loopbench import' writes one from a KiCad board.");
        var picture = args.Text("--picture") is { } wanted ? Draw(wanted, layout, terminal) : null;
        var plan = Plan(source, layout, board.Carrier, args.Value<Length>("--mesh", "0.05 mm", "1 mm"));
        var result = new JsonObject
        {
            ["board"] = board.Name,
            ["cells"] = plan.Fine.Mesh.Cells,
            ["picture"] = picture,
        };
        if (args.Has("--check"))
            return ShowCheck(plan, terminal, result);
        if (source.BuiltIn)
            throw source.Error("It comes solved. To change it, work on a copy from the folder examples/boards.");

        var started = TimeProvider.System.GetTimestamp();
        var path = Path.GetFullPath(SolvedFile.PathFor(source.Path));
        SafeFile.RequireWritable(path);
        var solved = await SolveAsync(plan, args, terminal, cancellation);
        SafeFile.Replace(path, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(SolvedFile.Write(solved))));
        Show(terminal, solved);
        terminal.Say($"Result: {path}");
        result["result"] = path;
        result["elapsed_s"] = TimeProvider.System.GetElapsedTime(started).TotalSeconds;
        result["mesh_m"] = plan.Fine.Mesh.CellMm / 1e3;
        result["reactance_error"] = solved.MeshError!.Reactance;
        result["points"] = new JsonArray([.. Enumerable.Range(1, Board.HighestHarmonic).Select(n => Json(solved, n))]);
        result["notes"] = RunJson.Strings(solved.Caveats);
        terminal.Result(() => result);
        return ExitCode.Done;
    }

    private static int ShowCheck(SolvePlan plan, Terminal terminal, JsonObject result)
    {
        terminal.Say(Invariant($"The layout can be solved. Its fine mesh has {plan.Fine.Mesh.Cells:N0} cells."));
        var caveats = plan.Caveats().ToList();
        caveats.ForEach(caveat => terminal.Say(caveat));
        result["notes"] = RunJson.Strings(caveats);
        terminal.Result(() => result);
        return ExitCode.Done;
    }

    private static string Draw(string wanted, Layout layout, Terminal terminal)
    {
        var path = SafeFile.CreateNew(Path.GetFullPath(wanted), stream =>
            stream.Write(LayoutChart.Draw("", layout).Png)
        );
        terminal.Say($"Picture: {path}");
        return path;
    }

    private static SolvePlan Plan(Source source, Layout layout, Frequency carrier, Length? cell)
    {
        try
        {
            return new SolvePlan(layout, carrier, cell?.Mm(), GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        }
        catch (InputException e)
        {
            throw source.Error(e.Message);
        }
    }

    private static async Task<SolvedLoop> SolveAsync(
        SolvePlan plan,
        Arguments args,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        var solver = new OpenEms(args.Text("--openems"), Progress(terminal));
        var time = args.Value<Duration>("--time", "6 ns", "1000 ns");
        var kept = args.Text("--keep");
        var folder = Path.GetFullPath(Path.Combine(kept ?? Path.GetTempPath(), $"loopbench-solve-{Guid.NewGuid():N}"));
        Terminal.MustTidyUp = true;
        try
        {
            return await solver.SolveAsync(plan, folder, time, cancellation);
        }
        finally
        {
            if (terminal.RewritesLines)
                terminal.Rewrite("");
            if (kept is not null)
                terminal.Tell($"The solver's files: {folder}");
            else if (Directory.Exists(folder))
                Directory.Delete(folder, recursive: true);
        }
    }

    private static Action<string, double> Progress(Terminal terminal)
    {
        var shownShare = 0.0;
        return (stage, share) =>
        {
            var line = Invariant($"{stage}: {share:0 %}");
            if (terminal.RewritesLines)
                terminal.Rewrite(line);
            else if (share == 0 || share >= shownShare + NewLineShare)
            {
                terminal.Tell(line);
                shownShare = share;
            }
        };
    }

    private static void Show(Terminal terminal, SolvedLoop solved)
    {
        var error = solved.MeshError!;
        string[] Cells(int harmonic)
        {
            var loop = solved.At(harmonic * solved.CarrierHz);
            return
            [
                Invariant($"{harmonic}"),
                Invariant($"{harmonic * solved.CarrierHz / 1e6:0.00}"),
                Engineering.Format(loop.Radiation, 3),
                Invariant($"{loop.Loss:0.000}"),
                Invariant($"{loop.Reactance:0.0}"),
                Invariant($"{AsDrivenDb(solved, harmonic):+0.0;-0.0;0.0} dB"),
                Invariant($"{loop.DirectivityDbi:0.0} dBi"),
                Invariant($"{error.FieldDb[harmonic - 1]:0.0} dB"),
            ];
        }
        terminal.Table(
            [">n", ">MHz", ">Radiation (Ω)", ">Loss (Ω)", ">X (Ω)", ">As driven", ">Directivity", ">Mesh error"],
            Enumerable.Range(1, Board.HighestHarmonic).Select(Cells)
        );
        var henries = solved.At(solved.CarrierHz).Reactance / (Math.Tau * solved.CarrierHz);
        terminal.Say(
            $"At the carrier the loop acts as {Engineering.Format(henries, "H", 4)}. That moved by "
                + Invariant($"{error.Reactance:0.0 %} from a mesh of {error.CoarseMm} mm to one of {error.FineMm} mm.")
        );
        if (solved.Drive.Count == 0)
            terminal.Say(
                "The network is taken to drive the loop next to the feed. If its last shunt part lies elsewhere, "
                    + "give 'driven_at': that can add 20 dB to a harmonic."
            );
        foreach (var caveat in solved.Caveats)
            terminal.Say(caveat);
    }

    private static double AsDrivenDb(SolvedLoop solved, int harmonic) =>
        solved.Drive.Count == 0 ? 0 : Db.OfPower(new DrivenLoop(solved).UsualShare(harmonic * solved.CarrierHz));

    private static JsonObject Json(SolvedLoop solved, int harmonic)
    {
        var loop = solved.At(harmonic * solved.CarrierHz);
        return new JsonObject
        {
            ["frequency_hz"] = harmonic * solved.CarrierHz,
            ["loop_r_ohm"] = loop.Resistance,
            ["loop_x_ohm"] = loop.Reactance,
            ["radiation_ohm"] = loop.Radiation,
            ["as_driven_db"] = AsDrivenDb(solved, harmonic),
            ["directivity_dbi"] = loop.DirectivityDbi,
            ["error_db"] = solved.MeshError!.FieldDb[harmonic - 1],
        };
    }
}
