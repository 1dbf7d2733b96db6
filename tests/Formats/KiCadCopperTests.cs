using CsCheck;
using static LoopBench.Tests.KiCadBoards;

namespace LoopBench.Tests;

/// <summary>What the solver gets of an imported board: which copper is joined, and where its ports are.</summary>
public class KiCadCopperTests
{
    private const long PlentyOfBytes = 16L << 30;

    [TestCase("1n", "", "", true)]
    [TestCase("220p", "", "", true)]
    [TestCase("47p", "+3V0", "GND", true)]
    [TestCase("CAP", "+3V0", "GND", true)]
    [TestCase("47p", "", "", false)]
    [TestCase("1p", "+3V0", "GND", false)]
    [TestCase("DNP", "+3V0", "GND", false)]
    public void A_pour_that_a_capacitor_ties_to_the_loop_is_joined_to_it(
        string value,
        string first,
        string second,
        bool isJoined
    )
    {
        var board = WithPour();
        board["C9"] = Chip("C9", value, 12, 24, -90, first, second, span: 4);
        var plan = new SolvePlan(Import(board, "C2").Layout, new(315e6), cellMm: 0.5, PlentyOfBytes);
        Assert.That(plan.Fine.FloatingMm2, isJoined ? Is.LessThan(20) : Is.EqualTo(20 * 12).Within(30));
    }

    [Test]
    public void A_pour_that_cannot_be_joined_is_not_left_floating()
    {
        var board = WithPour();
        board["C9"] = Chip("C9", "100n", 12, 24, -90, span: 4);
        board["under"] = Track(10, 24, 14, 24);
        Assert.That(
            () => Import(board, "C2"),
            Throws.TypeOf<InputException>().With.Message.Match("C9 ties 24. mm² of copper to the loop")
        );
    }

    [Test]
    public void A_tuning_capacitor_at_any_angle_can_be_meshed([Values(10, 30, 45, 60, 75)] double degrees)
    {
        const double HalfSpanMm = 0.7;
        var (sin, cos) = double.SinCosPi(degrees / 180);
        var board = Keyfob();
        board["C1"] = Chip("C1", "3p0", 30, 12, degrees, span: 2 * HalfSpanMm);
        board["loop"] =
            Track(23, 20, 23, 18, 30 - 4 * cos, 12 + 4 * sin, 30 - HalfSpanMm * cos, 12 + HalfSpanMm * sin)
            + Track(
                30 + HalfSpanMm * cos,
                12 - HalfSpanMm * sin,
                30 + 4 * cos,
                12 - 4 * sin,
                55,
                5,
                55,
                35,
                25,
                35,
                25,
                22
            );
        board["C1"] = board["C1"].Replace(" 0) (size", Invariant($" 0 {degrees}) (size"), StringComparison.Ordinal);
        var plan = new SolvePlan(Import(board, "C2").Layout, new(315e6), cellMm: null, PlentyOfBytes);
        Assert.That(Math.Abs(Math.Sin(2 * plan.TurnRadians)), Is.EqualTo(double.SinPi(degrees / 90)).Within(0.01));
        Assert.That(new[] { plan.Coarse.Drive, plan.Fine.Drive }, Has.None.Null);
    }

    [TestCase("3p0", "33pF", "C1")]
    [TestCase("680p", "0.9p", "C2")]
    [TestCase("CAP", "33pF", "C1")]
    public void The_feed_is_the_capacitor_that_has_the_loops_voltage(string series, string shunt, string feed)
    {
        var board = Keyfob();
        board["C1"] = board["C1"].Replace("3p0", series, StringComparison.Ordinal);
        board["C2"] = board["C2"].Replace("33pF", shunt, StringComparison.Ordinal);
        Assert.That(Import(board, "C2").Port.From.Part.Name, Is.EqualTo(feed));
    }

    [TestCase("4p7", true)]
    [TestCase("100p", false)]
    [TestCase("104", false)]
    public void A_second_capacitor_that_splits_the_loops_voltage_is_refused(string value, bool isRefused)
    {
        var board = Keyfob();
        board["loop"] = Track(25, 20, 25, 5, 55, 5, 55, 19) + Track(55, 21, 55, 35, 25, 35, 25, 22);
        board["C8"] = Chip("C8", value, 55, 20, 90);
        if (isRefused)
            Assert.That(
                () => Import(board, "C2"),
                Throws.TypeOf<InputException>().With.Message.Contains("C8 takes a share")
            );
        else
            Assert.That(Import(board, "C2").Port.From.Part.Name, Is.EqualTo("C1"));
    }

    [Test]
    public async Task A_cell_whose_contact_is_not_joined_to_the_loop_gets_a_warning_before_it_is_solved()
    {
        using var scratch = new Scratch();
        var text = Layouts.Text(
            Layouts.Track + ", { track: [[0, -14], [0, -16]], width: 2 }",
            more: "cell: { centre: [0, -15], diameter: 20, thickness: 3.2, layer: top, contact: [0, -15] }"
        );
        var printed = await Programs.LoopBenchAsync("solve", "--board", scratch.Write("board.yaml", text), "--check");
        Assert.That(printed.Out, Does.Contain("314 mm² of copper or of the cell is not joined"));
    }

    [Test]
    public void A_feed_that_is_narrower_than_a_cell_still_lies_on_the_mesh() =>
        Seeded.Check(Gen.Double[-3, 3], 8, offset =>
        {
            string At(double x) => Invariant($"[{x}, {offset:0.###}]");
            var loop = $"{{ track: [{At(0.4)}, [9, 7], [5, 20], [-11, 14], {At(-0.4)}], width: 0.4, round: true }}";
            var layout = Layouts.Read(Layouts.Text(loop, $"feed: {{ from: {At(-0.2)}, to: {At(0.2)}, width: 0.4 }}"));
            var mesh = new SolvePlan(layout, new(315e6), cellMm: 0.4, PlentyOfBytes).Coarse;
            Assert.That(mesh.Mesh.Y[mesh.Port.From.Y], Is.EqualTo(offset).Within(0.01));
        });

    /// <summary>It is 20 by 12 mm, and lies 3 mm from the ground track.</summary>
    private static Dictionary<string, string> WithPour()
    {
        var board = Keyfob();
        board["pour"] = """
            (zone (layer "F.Cu") (filled_areas_thickness no) (fill yes)
            (filled_polygon (layer "F.Cu") (pts (xy 2 25.6) (xy 22 25.6) (xy 22 37.6) (xy 2 37.6))))
            """;
        return board;
    }
}
