namespace LoopBench.Tests;

/// <summary>
/// The whole of 'solve', against runs of openEMS that were set up apart from it, and against NEC-2. Their reactances
/// at the carrier rose as their meshes were refined, so the inductances here are those that they tend to.
/// </summary>
[Category(Seeded.Study)]
[NonParallelizable]
public class SolverStudy
{
    private const double CarrierHz = 315e6;

    private static readonly (string Name, double Nanohenries)[] Cases =
    [
        ("beside", 131),
        ("free", 95),
        ("fr4", 99),
        ("cell", 94),
        ("inside", 113),
    ];

    private static IEnumerable<TestCaseData> Chosen() =>
        Cases.Take(Seeded.Cases(1, Cases.Length)).Select(one => new TestCaseData(one.Name, one.Nanohenries));

    [TestCaseSource(nameof(Chosen))]
    public async Task A_solved_layout_agrees_with_the_reference(string name, double nanohenries)
    {
        Programs.Need("openEMS");
        using var scratch = new Scratch();
        var path = scratch.Write("board.yaml", await File.ReadAllTextAsync(Layouts.Reference(name)));
        string[] coarse = Seeded.Cases(1, 2) == 1 ? ["--mesh", "0.45mm"] : [];
        var printed = await Programs.LoopBenchAsync(["solve", "--board", path, "--json", .. coarse]);
        Assert.That(printed.Code, Is.Zero, printed.Error);
        Assert.That(printed.Error, Does.Contain("cells: 0 %"));
        Assert.That(printed.Json["notes"].AsArray(), Is.Empty);

        var solved = BoardFile.Load(path).Loop.Result;
        var rows = Places
            .Csv(Places.InRepository("tests/Reference/board-openems.csv"))
            .FindAll(row => row["case"] == name);
        var finest = rows.GroupBy(row => row.Number("cell_mm")).MinBy(mesh => mesh.Key);
        var theirs = finest.Select(row => Point(row, "rrad_ohm")).ToList();
        theirs[0] = theirs[0] with { Reactance = Math.Tau * CarrierHz * nanohenries / 1e9 };
        Compare(name, solved, theirs);
        if (name == "free")
            Compare("NEC-2", solved, ByNec());
    }

    /// <summary>The wire model stands for NEC-2, which it follows to 2 % on circles.</summary>
    [Test]
    public async Task A_circle_that_is_fed_on_a_slant_has_the_wire_models_figures()
    {
        Programs.Need("openEMS");
        static string At(double degrees) =>
            Invariant($"[{12 * double.CosPi(degrees / 180):0.####}, {12 * double.SinPi(degrees / 180):0.####}]");
        var track = string.Join(", ", Series.Linear(50, 400, 71).Select(At));
        using var scratch = new Scratch();
        var text = Layouts.Text(
            $"{{ track: [{track}], width: 1 }}",
            $"feed: {{ from: {At(42.5)}, to: {At(47.5)}, width: 1 }}"
        );
        var printed = await Programs.LoopBenchAsync(
            "solve",
            "--board",
            scratch.Write("board.yaml", $"{text}\nmatch: {{ topology: split-c, c1: 3.9 pF, c2: 39 pF, l1: 36 nH }}"),
            "--mesh",
            "0.5mm"
        );
        Assert.That(printed.Code, Is.Zero, printed.Error);
        var wire = WireLoop.Of(new Loop { Diameter = new(0.024), Trace = new(0.001) });
        var solved = BoardFile.Load(scratch["board.yaml"]).Loop.Result;
        Compare("circle", solved, [.. Enumerable.Range(1, 10).Select(n => wire.At(n * CarrierHz))]);

        // Its pattern stays with the layout as drawn: away from the feed, against across it.
        double Power(double x, double y) => solved.PatternAt(8 * CarrierHz)(new Direction(x, y, 0).Unit).Power;
        var theirs = wire.PatternAt(8 * CarrierHz);
        var expectedDb = Db.OfPower(theirs(new(0, 1, 0)).Power / theirs(new(1, 0, 0)).Power);
        Assert.That(Db.OfPower(Power(-1, -1) / Power(-1, 1)), Is.EqualTo(expectedDb).Within(1));
    }

    [Test]
    public async Task Ctrl_C_stops_the_solver_and_leaves_nothing_behind()
    {
        Programs.NeedUnix();
        Programs.Need("openEMS");
        using var scratch = new Scratch();
        var path = scratch.Write("board.yaml", await File.ReadAllTextAsync(Layouts.Reference("free")));
        var temporary = Directory.CreateDirectory(scratch["temporary"]).FullName;
        var process = Programs.Start("env", $"TMPDIR={temporary}", "dotnet", Places.Tool, "solve", "--board", path);
        var id = Invariant($"{process.Id}");
        var solver = "";
        while (solver.Length == 0 && !process.HasExited)
            solver = (await Programs.RunAsync("pgrep", "-P", id, "openEMS")).Out.Trim();
        await Programs.RunAsync("kill", "-TERM", id);

        var printed = await Programs.FinishAsync(process);
        Assert.That((printed.Code, printed.Error.TrimEnd().Split('\n')[^1]), Is.EqualTo((4, "Stopped.")));
        Assert.That(solver, Is.Not.Empty);
        Assert.That((await Programs.RunAsync("kill", "-0", solver)).Code, Is.Not.Zero);
        Assert.That(Directory.GetDirectories(temporary), Is.Empty);
        Assert.That(Directory.GetFiles(scratch.Folder), Is.EqualTo(new[] { path }));
    }

    private static LoopPoint Point(Dictionary<string, string> row, string radiation) =>
        new(
            row.Number(radiation),
            row.Number("r_ohm") - row.Number(radiation),
            row.Number("x_ohm"),
            row.Number("directivity_dbi")
        );

    private static List<LoopPoint> ByNec() =>
        [
            .. Places
                .Csv(Places.InRepository("tests/Reference/loop-nec2.csv"))
                .Where(row => row["width_mm"] == "32" && row.Number("frequency_hz") % CarrierHz == 0)
                .Select(row => Point(row, "r_ohm")),
        ];

    private static void Compare(string name, SolvedLoop solved, List<LoopPoint> theirs)
    {
        var network = new Circuit(BoardFile.Load("table4-315"));
        double FieldDb(double hertz, LoopPoint loop) =>
            (network.At(hertz) with { Loop = loop }).Solve(Deviation.None).TransferDb + loop.DirectivityDbi;
        var ours = solved.At(CarrierHz);
        var radiationDb = Db.OfPower(ours.Radiation / theirs[0].Radiation);
        var reactance = ours.Reactance / theirs[0].Reactance - 1;
        List<double> DifferencesDb(Func<LoopPoint, LoopPoint, LoopPoint> compared) =>
            [
                .. Enumerable
                    .Range(2, Board.HighestHarmonic - 1)
                    .Select(n => (Hertz: n * CarrierHz, Ours: solved.At(n * CarrierHz), Theirs: theirs[n - 1]))
                    .Select(at => FieldDb(at.Hertz, compared(at.Ours, at.Theirs)) - FieldDb(at.Hertz, at.Theirs)),
            ];

        // The reference's copper is perfect, and its laminate's loss tangent falls with frequency.
        var fieldsDb = DifferencesDb((own, reference) => own with { Loss = reference.Loss });
        var withOwnLossDb = DifferencesDb((own, _) => own);
        TestContext.Out.WriteLine(
            Invariant($"{name}: radiation {radiationDb:0.00} dB, reactance {reactance:0.0 %}, worst harmonic ")
                + Invariant(
                    $"{fieldsDb.MaxBy(Math.Abs):0.0} dB, or {withOwnLossDb.MaxBy(Math.Abs):0.0} with its own loss"
                )
        );
        Assert.That(radiationDb, Is.Zero.Within(0.5));
        Assert.That(reactance, Is.Zero.Within(0.05));
        Assert.That(fieldsDb, Has.All.InRange(-2.0, 2.0));
    }
}
