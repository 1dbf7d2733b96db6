namespace LoopBench.Tests;

/// <summary>ngspice's sweeps of boards with real parts, a pigtail and a calibration's errors.</summary>
public class RealSweepTests
{
    private static readonly string Folder = Places.InRepository("tests/Reference/sweeps");
    private static readonly string BoardPath = Path.Combine(Folder, "board.yaml");
    private static readonly List<Dictionary<string, string>> Truths = Places.Csv(Path.Combine(Folder, "expected.csv"));

    private static IEnumerable<string> Files => Truths.Select(row => row["file"]);

    private static Task<Printed> OnAsync(string command, string file, params string[] more) =>
        Programs.LoopBenchAsync([
            command,
            "--board",
            BoardPath,
            "--s11",
            Path.Combine(Folder, file),
            "--json",
            .. more,
        ]);

    [TestCaseSource(nameof(Files))]
    public async Task Each_gets_its_cause_and_its_transfer(string file)
    {
        var truth = Truths.Single(row => row["file"] == file);
        var fit = (await OnAsync("fit", file)).Json;
        Assert.That((string)fit["diagnosis"][0]["suspects"][0], Is.EqualTo(truth["cause"]), fit.ToJsonString());
        Assert.That((double)fit["transfer_db"], Is.EqualTo(truth.Number("transfer_db")).Within(1));
    }

    [TestCase("sound-00.s1p", "pass")]
    [TestCase("sound-01.s1p", "pass")]
    [TestCase("sound-02.s1p", "pass")]
    [TestCase("sound-03.s1p", "fail")]
    [TestCase("wrong-11.s1p", "fail")]
    public async Task A_board_that_is_matched_passes_its_design(string file, string verdict)
    {
        using var scratch = new Scratch();
        var printed = await OnAsync("evaluate", file, "--out", scratch.Folder);
        Assert.That((string)printed.Json["design"], Is.EqualTo(verdict), printed.Out);
    }

    [Test]
    public async Task A_detuned_board_does_not_pass_for_being_no_worse_than_a_detuned_file()
    {
        using var scratch = new Scratch();
        var file = scratch.Write(
            "b.yaml",
            (await File.ReadAllTextAsync(BoardPath)).Replace("c1: 3 pF", "c1: 2.2 pF", StringComparison.Ordinal)
        );
        var printed = await Programs.LoopBenchAsync(
            "evaluate",
            "--board",
            file,
            "--s11",
            Path.Combine(Folder, "loop-06.s1p"),
            "--out",
            scratch["out"],
            "--json"
        );
        Assert.That((string)printed.Json["design"], Is.EqualTo("fail"));
        Assert.That(printed.Json["notes"].ToJsonString(), Does.Contain("is mismatched by"));
    }

    [Test]
    public async Task The_as_built_file_predicts_what_was_fitted_and_fits_as_sound()
    {
        using var scratch = new Scratch();
        var fit = (await OnAsync("fit", "loop-04.s1p", "--as-built", scratch["built.yaml"])).Json;
        var built = BoardFile.Load((string)fit["as_built"]);
        Assert.That(
            Prediction.For(built, built.Carrier).Transfer.Db,
            Is.EqualTo((double)fit["transfer_db"]).Within(0.02)
        );
        var sweep = TouchstoneReader.Read(new Source(Path.Combine(Folder, "loop-04.s1p"))).Reflection(1);
        Assert.That(Causes.Of(new BoardFit(built, sweep))[0].Suspects, Is.EqualTo(["none"]));
    }

    [Test]
    public void A_small_capacitor_is_not_blamed_for_its_pads()
    {
        var board = LadderTests.Load(
            "load: 50 ohm\nmatch: { ladder: [{ name: L1, series: 33 nH }, { name: C1, shunt: 2.2 pF }, { "
                + "name: L2, series: 33 nH }] }"
        );
        var sweep = FitStudy.Sweep(
            new Circuit(board),
            Deviation.None.With(board.Match.Find("C1"), 1.35),
            0,
            new Random(1),
            noise: 0.001
        );
        Assert.That(Causes.Of(new BoardFit(board, sweep))[0].Suspects, Is.EqualTo(["none"]));
    }

    [TestCase(0.4e-12)]
    [TestCase(1e-12)]
    public void A_pour_across_the_loop_is_not_blamed_on_a_part(double farads)
    {
        var real = Lab.Fob with
        {
            Loop = Lab.Fob.Loop with { Capacitance = new(farads) },
            Match = Lab.Fob.Match with { Package = PartPackage.Inch0603 },
        };
        var sweep = FitStudy.Sweep(new Circuit(real), Deviation.None, 150e-12, new Random(1));
        Assert.That(Causes.Of(new BoardFit(Lab.Fob, sweep))[0].Suspects, Does.Contain("loop-capacitance"));
    }
}
