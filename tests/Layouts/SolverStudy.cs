namespace LoopBench.Tests;

/// <summary>The whole of 'solve', against runs of openEMS that were set up apart from it, and against NEC-2.</summary>
[Category(Seeded.Study)]
[NonParallelizable]
public class SolverStudy
{
    private const double CarrierHz = 315e6;
    private const string RealLaminate = "loss_tangent: 0.02";

    /// <summary>2π × 315 MHz × ε₀ × 4.4 × 0.02, at every frequency.</summary>
    private const string ReferenceLaminate = "loss_tangent: 0, conductivity: 0.001542";

    /// <summary>The reference's reactances rose as its meshes were refined. These are what they tend to.</summary>
    private static readonly (string Name, double Nanohenries)[] Cases =
    [
        ("beside", 131),
        ("free", 95),
        ("fr4", 99),
        ("cell", 94),
        ("inside", 113),
    ];

    private static readonly string[] LossyCases = ["inside", "fr4", "cell", "beside"];

    private static IEnumerable<TestCaseData> Chosen() =>
        Cases.Take(Seeded.Cases(1, Cases.Length)).Select(one => new TestCaseData(one.Name, one.Nanohenries));

    private static IEnumerable<string> ChosenLossy() => LossyCases.Take(Seeded.Cases(0, LossyCases.Length));

    private static IEnumerable<string> ChosenDriven() => Enumerable.Repeat("far", Seeded.Cases(0, 1));

    [TestCaseSource(nameof(Chosen))]
    public async Task A_solved_layout_agrees_with_the_reference(string name, double nanohenries)
    {
        var solved = await SolveAsync(name, ReferenceLaminate);
        var theirs = Reference(name);
        theirs[0] = theirs[0] with { Reactance = Math.Tau * CarrierHz * nanohenries / 1e9 };
        // This row has the loop radiate more than it takes, and lies over 2 dB above the other reference too.
        if (name == "cell")
            theirs[^1] = Point(Rows("lossy-openems.csv", name)[^1], "rrad_ohm");
        Compare(name, solved.At, theirs);
        if (name == "free")
            Compare("NEC-2", solved.At, ByNec());
    }

    /// <summary>Here the copper's loss and the laminate's were inside the solver, and not added afterwards.</summary>
    [TestCaseSource(nameof(ChosenLossy))]
    public async Task The_loss_that_is_added_agrees_with_a_lossy_solution(string name)
    {
        var solved = await SolveAsync(name, RealLaminate);
        var theirs = Rows("lossy-openems.csv", name).ConvertAll(row => Point(row, "rrad_ohm"));
        var fromReferenceDb = FieldsDb(solved.At, Reference(name)).MaxBy(Math.Abs);

        // Higher up, their loss is a small difference of two large figures.
        var loss = solved.At(CarrierHz).Loss / theirs[0].Loss - 1;
        TestContext.Out.WriteLine(Invariant($"{name}: loss {loss:0 %}, {fromReferenceDb:0.0} dB from the reference"));
        Assert.That(loss, Is.Zero.Within(0.2));
        Compare($"{name}, lossy", solved.At, theirs);
    }

    /// <summary>There the capacitor was inside the solver, and the source was at the network's place.</summary>
    [TestCaseSource(nameof(ChosenDriven))]
    public async Task A_loop_that_is_driven_far_from_its_tuning_capacitor_agrees_with_a_solution_of_both(string name)
    {
        var circuit = new Circuit(await SolveBoardAsync(name, RealLaminate));
        var theirs = Rows("lossy-openems.csv", name).ConvertAll(row => Point(row, "rrad_ohm"));
        (Ladder Ours, Ladder Theirs) At(int n)
        {
            var ours = circuit.At(n * CarrierHz);
            var reactance = theirs[n - 1].Reactance - ours[Slot.C1].Impedance(1).Imaginary;
            return (ours, ours with { Loop = theirs[n - 1] with { Reactance = reactance } });
        }
        var fieldsDb = Harmonics(first: 2).Select(At).Select(one => FieldDb(one.Ours) - FieldDb(one.Theirs)).ToList();

        var carrier = At(1);
        var radiationDb = Db.OfPower(carrier.Ours.Loop.Radiation / carrier.Theirs.Loop.Radiation);
        var reactance = carrier.Ours.Loop.Reactance / carrier.Theirs.Loop.Reactance - 1;
        Judge(name, radiationDb, reactance, fieldsDb);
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
            $"feed: {{ from: {At(42.5)}, to: {At(47.5)}, width: 1 }}",
            $"driven_at: {At(135)}"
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
        List<LoopPoint> byWire = [.. Harmonics(first: 1).Select(n => wire.At(n * CarrierHz))];
        Assert.That(Db.OfPower(solved.At(CarrierHz).Radiation / byWire[0].Radiation), Is.Zero.Within(0.5));
        Assert.That(solved.At(CarrierHz).Reactance, Is.EqualTo(byWire[0].Reactance).Within(5).Percent);

        // With its feed closed, a circle is the same loop from wherever it is driven.
        var driven = new DrivenLoop(solved);
        Compare("circle", hertz => driven.AsSeen(hertz, solved.At(hertz), partOhms: 0), byWire);

        // Its pattern stays with the layout as drawn: away from the source, against across it.
        double Power(double x, double y) => solved.PatternAt(8 * CarrierHz)(new Direction(x, y, 0).Unit).Power;
        var theirs = wire.PatternAt(8 * CarrierHz);
        var expectedDb = Db.OfPower(theirs(new(0, 1, 0)).Power / theirs(new(1, 0, 0)).Power);
        Assert.That(Db.OfPower(Power(1, -1) / Power(1, 1)), Is.EqualTo(expectedDb).Within(1));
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

    private static async Task<SolvedLoop> SolveAsync(string name, string laminate) =>
        (await SolveBoardAsync(name, laminate)).Loop.Result;

    private static async Task<Board> SolveBoardAsync(string name, string laminate)
    {
        Programs.Need("openEMS");
        using var scratch = new Scratch();
        var text = await File.ReadAllTextAsync(Layouts.Reference(name));
        Assert.That(text.Contains(RealLaminate), Is.EqualTo(text.Contains("substrate")));
        var path = scratch.Write("board.yaml", text.Replace(RealLaminate, laminate, StringComparison.Ordinal));
        string[] coarse = Seeded.Cases(1, 2) == 1 ? ["--mesh", "0.45mm"] : [];
        var printed = await Programs.LoopBenchAsync(["solve", "--board", path, "--json", .. coarse]);
        Assert.That(printed.Code, Is.Zero, printed.Error);
        Assert.That(printed.Error, Does.Contain("cells: 0 %"));
        Assert.That(printed.Json["notes"].AsArray(), Is.Empty);
        return BoardFile.Load(path);
    }

    private static List<Dictionary<string, string>> Rows(string file, string name) =>
        Places.Csv(Places.InRepository($"tests/Reference/{file}")).FindAll(row => row["case"] == name);

    private static List<LoopPoint> Reference(string name)
    {
        var meshes = Rows("board-openems.csv", name).GroupBy(row => row.Number("cell_mm"));
        return [.. meshes.MinBy(mesh => mesh.Key).Select(row => Point(row, "rrad_ohm"))];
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

    private static IEnumerable<int> Harmonics(int first) => Enumerable.Range(first, Board.HighestHarmonic - first + 1);

    /// <summary>How far our field lies over theirs at each harmonic, in Table 4's network.</summary>
    private static List<double> FieldsDb(Func<double, LoopPoint> solved, List<LoopPoint> theirs)
    {
        var network = new Circuit(BoardFile.Load("table4-315"));
        double With(int n, LoopPoint loop) => FieldDb(network.At(n * CarrierHz) with { Loop = loop });
        return [.. Harmonics(first: 2).Select(n => With(n, solved(n * CarrierHz)) - With(n, theirs[n - 1]))];
    }

    private static double FieldDb(Ladder ladder) =>
        ladder.Solve(Deviation.None).TransferDb + ladder.Loop.DirectivityDbi;

    private static void Compare(string name, Func<double, LoopPoint> solved, List<LoopPoint> theirs)
    {
        var ours = solved(CarrierHz);
        var radiationDb = Db.OfPower(ours.Radiation / theirs[0].Radiation);
        var reactance = ours.Reactance / theirs[0].Reactance - 1;
        Judge(name, radiationDb, reactance, FieldsDb(solved, theirs));
    }

    private static void Judge(string name, double radiationDb, double reactance, List<double> fieldsDb)
    {
        TestContext.Out.WriteLine(
            Invariant($"{name}: radiation {radiationDb:0.00} dB, reactance {reactance:0.0 %}, ")
                + Invariant($"worst harmonic {fieldsDb.MaxBy(Math.Abs):0.0} dB")
        );
        Assert.That(radiationDb, Is.Zero.Within(0.5));
        Assert.That(reactance, Is.Zero.Within(0.05));
        Assert.That(fieldsDb, Has.All.InRange(-2.0, 2.0));
    }
}
