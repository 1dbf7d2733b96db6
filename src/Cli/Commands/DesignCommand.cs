namespace LoopBench.Cli;

internal sealed class DesignCommand : SynchronousCommand
{
    private const int Shown = 10;
    private const int MostLoads = 20;

    public DesignCommand()
        : base(
            "design",
            "Synthesise a match for a board's loop, rank standard parts by yield, and write the "
                + "best as a board file and a SPICE netlist.",
            "design --board keyfob-315 --load 500ohm"
        )
    {
        BoardOption();
        Value("--topology", "NAME", "split-c or split-c-pi. Default: the board's, or else split-c-pi.");
        Values(
            "--load",
            "OHMS",
            "The resistance to turn the loop into. Default: the PA's. A higher one gives a wider match."
        );
        GoalOptions();
        StockOptions();
        SpreadOptions();
        Value("--out", "DIR", "Where the files go. Default: reports/design.");
    }

    protected override int Run(Arguments args, Terminal terminal, CancellationToken cancellation)
    {
        var (given, named) = BoardFile.LoadUnmatched(args.Text("--board")!);
        var usualTopology = named is Topology.SplitC ? Topology.SplitC : Topology.SplitCPi;
        var synthesis = new Synthesis(
            Synthesis.Practical(args.WithTolerance(given)),
            args.Value<Topology>("--topology") ?? usualTopology
        );
        var loads = LoadsOhms(args, given);
        var limits = args.DesignLimits(given);
        var exact = synthesis.For(loads[0]);
        var goal = limits.GoalFor(new Circuit(synthesis.Board with { Match = exact }));
        var leastEirp = args.LeastEirpDbm(goal);
        var designer = new Designer(synthesis, goal.Ceilings, args.Stock(), leastEirp, args.Seed);
        var candidates = designer.Search(loads, DesignOutput.Progress(terminal), cancellation);
        var best = candidates[0].Board with { Name = $"{given.Name}-designed" };

        List<string> notes =
        [
            .. Assumed(given, best),
            .. Explained(synthesis, given.Match, exact, loads[0]),
            .. Designer.Warnings(best),
            .. limits.Caveats(new Goal(new Circuit(best), goal.Ceilings), Deviation.None),
        ];
        if (Advice(limits, new Goal(new Circuit(best with { Power = given.Power }), goal.Ceilings)) is { } advice)
            notes.Insert(0, advice);
        terminal.Say(
            Invariant($"Exact values for {loads[0]:0} Ω: {exact}\nA board counts towards the yield if it ")
                + Invariant($"keeps the reserve to all limits and radiates {leastEirp:0.0} dBm EIRP or more.\n")
        );
        ShowCandidates(terminal, exact, candidates);
        terminal.Say(string.Concat(notes.Select(note => $"\n{note}")));

        var folder = Path.GetFullPath(args.Text("--out") ?? Path.Combine("reports", "design"));
        var (boardFile, netlist) = WriteFiles(folder, best, candidates[0].LoadOhms);
        terminal.Say($"Board: {boardFile}\nNetlist: {netlist}");
        var plots = DesignOutput.Draw(folder, terminal, () =>
            [
                ("schematic", Schematic.Of("", best)),
                ("transfer", MatchCharts.Transfer("", best)),
                ("candidates", DesignCharts.Candidates(candidates)),
            ]
        );
        terminal.Result(() =>
            new JsonObject
            {
                ["exact"] = DesignOutput.Json(exact),
                ["candidates"] = new JsonArray([.. candidates.Take(Shown).Select(Json)]),
                ["min_eirp_dbm"] = leastEirp,
                ["notes"] = RunJson.Strings(notes),
                ["board"] = boardFile,
                ["netlist"] = netlist,
                ["plots"] = plots,
            }
        );
        return ExitCode.Done;
    }

    private static string? Advice(DesignLimits limits, Goal atFullDrive)
    {
        var loudest = Corners.Loudest(atFullDrive);
        return DriveAdvice.For(limits, atFullDrive, loudest) is { } advice
            ? $"{advice} The board file has the lower drive."
            : null;
    }

    private static List<double> LoadsOhms(Arguments args, Board board)
    {
        var loads = args.Values<Resistance>("--load", "5 ohm", "20000 ohm").DefaultIfEmpty(board.Transmitter.Load);
        return [.. loads.Select(load => load.Ohms).Take(MostLoads)];
    }

    private static void ShowCandidates(Terminal terminal, Match exact, List<Candidate> candidates)
    {
        string[] Cells(Candidate candidate) =>
            [
                .. exact.Slots.Select(slot => candidate.Board.Match[slot]!.ToString()),
                Invariant($"{candidate.LoadOhms:0} Ω"),
                Invariant(
                    $"{candidate.Impedance.Real:0} {Math.Round(candidate.Impedance.Imaginary) + 0.0:+ j0;- j0} Ω"
                ),
                Invariant($"{candidate.Board.AvailablePower.Dbm:0.0} dBm"),
                DesignOutput.Milliamperes(candidate.SupplyCurrent),
                Invariant($"{candidate.Yield:0.0 %}"),
                Invariant($"{candidate.TransferDb:0.0} dB"),
                Invariant($"{candidate.HarmonicMarginDb:+0.0;-0.0;0.0} dB"),
            ];

        terminal.Table(
            [
                .. exact.Slots.Select(slot => $">{slot}"),
                ">Load",
                ">PA sees",
                ">Drive",
                ">Current",
                ">Yield",
                ">Transfer",
                ">Harmonic margin",
            ],
            candidates.Take(Shown).Select(Cells)
        );
    }

    private static (string BoardFile, string Netlist) WriteFiles(string folder, Board board, double loadOhms)
    {
        var stem = Path.Combine(folder, UserText.Slug(board.Name));
        var remark = Invariant($"Designed for a load of {loadOhms:0} ohm.");
        var boardFile = DesignOutput.WriteBoard($"{stem}.yaml", board, BoardWriter.Write(board, remark));
        var netlist = SafeFile.CreateNew($"{stem}.cir", SpiceNetlist.Write(board));
        return (boardFile, netlist);
    }

    private static JsonObject Json(Candidate candidate) =>
        new()
        {
            ["match"] = DesignOutput.Json(candidate.Board.Match),
            ["load_ohm"] = candidate.LoadOhms,
            ["z_re_ohm"] = candidate.Impedance.Real,
            ["z_im_ohm"] = candidate.Impedance.Imaginary,
            ["transfer_db"] = candidate.TransferDb,
            ["power_dbm"] = candidate.Board.AvailablePower.Dbm,
            ["supply_current_a"] = candidate.SupplyCurrent?.Amperes,
            ["yield"] = candidate.Yield,
            ["margin_db"] = RunJson.Number(candidate.MarginDb),
            ["harmonic_margin_db"] = RunJson.Number(candidate.HarmonicMarginDb),
        };

    private static IEnumerable<string> Assumed(Board given, Board designed)
    {
        if (given.Match.Package is null)
            yield return "The parts are taken to be 0402. Give the match's 'package' for another size, or "
                + "for ideal ones.";
        if (given.Loop.TotalResistance != designed.Loop.TotalResistance)
            yield return $"The loop is taken to have a practical {designed.Loop.TotalResistance} in all. "
                + "'loopbench fit' finds a built one's.";
    }

    private static IEnumerable<string> Explained(Synthesis synthesis, Match given, Match exact, double loadOhms)
    {
        if (
            given.Topology == exact.Topology
            && given.Package == exact.Package
            && loadOhms == synthesis.Board.Transmitter.Load.Ohms
            && given.C2!.Nominal / exact.C2!.Nominal is < 0.97 or > 1.03
            && synthesis.ResistanceThatSuits(given.C2.Nominal, loadOhms) is { } ohms
        )
        {
            yield return Invariant($"The board file has C2 = {given.C2}, and the synthesis {exact.C2}. ")
                + "C2 falls with the square root of the loop's resistance: "
                + Invariant($"the file's value suits {ohms:0.00} Ω in all, where the loop has ")
                + Invariant($"{new Circuit(synthesis.Board).TotalOhms:0.00} Ω.");
        }
    }
}
