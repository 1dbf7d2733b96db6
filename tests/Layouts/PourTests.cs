namespace LoopBench.Tests;

/// <summary>A board whose file gives only its loop's size, though it has a pour.</summary>
public class PourTests
{
    private static readonly Board LaidOut = BoardFile.Load(Layouts.Example);

    /// <summary>The example's board as its designer would describe it without the layout.</summary>
    private static Board Plain(bool? pour)
    {
        var board = new Circuit(LaidOut).Using(LoopModel.FullWave).Board;
        return board with { Loop = board.Loop with { Pour = pour } };
    }

    [Test]
    public void The_range_with_a_pour_holds_each_reference_layout(
        [Values("fr4", "cell", "inside", "beside")] string name
    )
    {
        var rows = Places
            .Csv(Places.InRepository("tests/Reference/board-openems.csv"))
            .FindAll(row => row["case"] == name);
        var table = BoardFile.Load("table4-315");
        var loop = table.Loop with
        {
            Model = LoopModel.FullWave,
            Inductance = new(rows[0].Number("x_ohm") / (Math.Tau * 315e6)),
        };
        var circuit = new Circuit(table with { Loop = loop });
        foreach (var row in rows)
        {
            var harmonic = (int)row.Number("harmonic");
            var ladder = circuit.At(harmonic * 315e6);
            var theirs = new LoopPoint(
                row.Number("rrad_ohm"),
                row.Number("r_ohm") - row.Number("rrad_ohm"),
                row.Number("x_ohm"),
                0
            );
            var overDb =
                harmonic == 1
                    ? Db.OfPower(theirs.Radiation / ladder.Loop.Radiation)
                    : (ladder with { Loop = theirs }).Solve(Deviation.None).TransferDb
                        + row.Number("directivity_dbi")
                        - ladder.Solve(Deviation.None).TransferDb
                        - ladder.Loop.DirectivityDbi;
            Assert.That(overDb, Is.LessThan(Pour.MostDb(circuit, harmonic)), Invariant($"harmonic {harmonic}"));
        }
    }

    [Test]
    public void The_predicted_range_holds_the_layout_only_if_the_file_has_the_pour()
    {
        var truth = new Circuit(LaidOut);
        int Outside(bool pour) =>
            new Circuit(Plain(pour))
                .FieldRanges.Where((range, i) => truth.HarmonicFieldDbuv(i + 1) > range.HighDbuv)
                .Count();
        Assert.That(Outside(pour: false), Is.Positive);
        Assert.That(Outside(pour: true), Is.Zero);
    }

    [Test]
    public void Advice_keeps_the_true_board_under_the_limit_only_if_the_file_has_the_pour()
    {
        var limits = Lab.PeakLimits with { Duty = new(0.5) };
        double TrueMarginDb(bool pour)
        {
            var goal = limits.GoalFor(new Circuit(Plain(pour) with { Power = new(13) }));
            var drive = goal.WithLessDrive(goal.DriveCutDb(Deviation.None)).Circuit.Board.Power;
            return limits.GoalFor(new Circuit(LaidOut with { Power = drive })).Margin(Deviation.None).Db;
        }
        Assert.That(TrueMarginDb(pour: false), Is.Negative);
        Assert.That(TrueMarginDb(pour: true), Is.GreaterThanOrEqualTo(3));
    }

    [Test]
    public async Task A_conducted_run_passes_only_with_room_for_the_pour([Values] bool pour)
    {
        var usual = BoardFile.Load(BoardFile.Usual);
        var board = usual with { Loop = usual.Loop with { Pour = pour } };
        var run = await new Lab
        {
            Board = board,
            Bench = Bench.Load("sim-conducted"),
            Sequence = Lab.Emissions,
        }.RunAsync();
        run.Result("fundamental.average").Is(pour ? Verdict.Inconclusive : Verdict.Pass, pour ? "pour" : "");
    }

    [TestCase(null, true)]
    [TestCase(false, false)]
    public void A_file_that_does_not_say_is_told_what_a_pour_may_add(bool? pour, bool isTold)
    {
        var goal = Lab.PeakLimits.GoalFor(new Circuit(Plain(pour)));
        Assert.That(goal.Ceilings.UnmodelledDb, Has.All.Zero);
        Assert.That(
            Lab.PeakLimits.Caveats(goal, Deviation.None).Any(note => note.Contains("no pour")),
            Is.EqualTo(isTold)
        );
    }

    [Test]
    public async Task A_radiated_run_replaces_the_reserve_with_what_it_measured()
    {
        using var scratch = new Scratch();
        var board = Lab.Fob with { Loop = Lab.Fob.Loop with { Pour = true } };
        var lab = new Lab { Board = board, Sequence = Lab.SixPositions };
        var (run, _) = await (lab with { Simulation = new() { Board = new() { ExtraPower = new(2) } } }).RunInAsync(
            scratch["runs"]
        );
        var path = scratch.Write("board.yaml", BoardWriter.Write(board, ""));
        async Task<List<double>> AllowedDbAsync(params string[] more)
        {
            var printed = await Programs.LoopBenchAsync(["predict", "--board", path, "--json", .. more]);
            Assert.That(printed.Code, Is.Zero, printed.Error);
            return [.. printed.Json["points"].AsArray().Select(point => (double)point["unmodelled_db"])];
        }
        var before = await AllowedDbAsync();
        var after = await AllowedDbAsync("--measured", run.Folder);
        Assert.That(before.Take(2), Is.EqualTo(new[] { 6.5, 24 }));
        Assert.That(after[0], Is.InRange(1.0, 5.5));
        Assert.That(after[1], Is.LessThan(12));

        var other = await Programs.LoopBenchAsync("predict", "--board", "keyfob-433", "--measured", run.Folder);
        Assert.That(other.Error, Does.Contain("whose carrier or loop is another"));
    }
}
