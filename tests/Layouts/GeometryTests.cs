using Clipper2Lib;
using CsCheck;

namespace LoopBench.Tests;

/// <summary>What 'solve' does before it starts the solver.</summary>
public class GeometryTests
{
    private const long PlentyOfBytes = 16L << 30;
    private const string Track = Layouts.Track;
    private const string Feed = Layouts.Feed;

    [TestCase(
        "{ track: [[0.9, 0], [16, 0], [16, 25], [-16, 25], [-16, 0], [0, 0]], width: 0.9 }",
        Feed,
        "feed is shorted"
    )]
    [TestCase(
        Track + ", { track: [[-1, 0], [-1, 2], [1, 2], [1, 0]], width: 0.3 }",
        Feed,
        "feed is shorted by copper near"
    )]
    [TestCase(Track + ", { track: [[0, -2], [0, 2]], width: 0.2 }", Feed, "Other copper crosses the feed")]
    [TestCase(Track, "feed: { from: [-0.45, 3], to: [0.45, 3], width: 0.9 }", "no copper at (-0.45, 3) mm")]
    [TestCase(Track, "feed: { from: [-0.45, 0], to: [0.45, 0], width: 0.9, layer: bottom }", "on the bottom layer")]
    [TestCase(Track, "feed: { from: [-8, 0], to: [8, 0], width: 0.9 }", "gap is over 10 mm")]
    [TestCase(
        "{ track: [[0.9, 0], [16, 0], [16, 25], [1, 25]], width: 0.9 }, "
            + "{ track: [[-0.1, 25], [-16, 25], [-16, 0], [-0.9, 0]], width: 0.9 }",
        Feed,
        "The loop is open"
    )]
    [TestCase(
        Track + ", { polygon: [[0, -5], [8, -13], [8, -5], [0, -13]] }",
        Feed,
        "copper 2 crosses itself at (4, -9) mm"
    )]
    [TestCase(Track + ", { polygon: [[0, -5], [4, -5], [8, -5]] }", Feed, "encloses nothing")]
    [TestCase(Track + ", { track: [[0, -5], [0, -200]], width: 1 }", Feed, "the limit is 150 mm a side")]
    [TestCase("{ track: [[0, 0], [1, 1]] }", Feed, "a 'width'")]
    [TestCase("{ polygon: [[0, 0], [1, 1], [2]] }", Feed, "A point is written as [x, y]")]
    public async Task Bad_geometry_is_refused_before_the_solver_is_looked_for(string copper, string feed, string words)
    {
        using var scratch = new Scratch();
        var path = scratch.Write("board.yaml", Layouts.Text(copper, feed));
        var printed = await Programs.LoopBenchAsync("solve", "--board", path, "--openems", scratch.Folder);
        Assert.That(printed.Error, Does.Contain(words).And.Contain("board.yaml"));
        Assert.That(printed.Code, Is.EqualTo(2));
    }

    [TestCase(
        Track,
        "substrate: { outline: [[30, 0], [60, 0], [60, 30]] }",
        "The feed at (-0.45, 0) mm is off the substrate"
    )]
    [TestCase(Track + ", { track: [[0, 5], [0, 9]], width: 1, layer: bottom }", "unit: mm", "needs a 'substrate'")]
    public void A_layout_that_misses_its_substrate_is_refused(string copper, string more, string words) =>
        Assert.That(LayoutCheck.Problems(Layouts.Read(Layouts.Text(copper, more: more))), Has.One.Contain(words));

    [Test]
    public async Task Without_openEMS_it_says_how_to_install_it()
    {
        using var scratch = new Scratch();
        var path = scratch.Write("board.yaml", Layouts.Text());
        var printed = await Programs.LoopBenchAsync("solve", "--board", path, "--openems", scratch.Folder);
        Assert.That(printed.Error, Does.Contain("apt install openems").And.Contain("Windows"));
        Assert.That(printed.Code, Is.EqualTo(4));
    }

    [Test]
    public void A_mesh_too_large_for_memory_is_refused() =>
        Assert.That(
            () => new SolvePlan(Layouts.Read(Layouts.Text()), new(315e6), cellMm: null, memoryBytes: 50 << 20),
            Throws.TypeOf<InputException>().With.Message.Contains("Give a coarser --mesh")
        );

    [Test]
    public void Bare_numbers_are_in_the_layouts_unit_and_others_in_their_own()
    {
        var layout = Layouts.Read(
            Layouts.Text("{ track: [[100, 0], [1 mm, 0]], width: 40 }", Feed.Replace("0.9", "40"), more: "unit: mil")
        );
        Assert.That(
            layout.Copper[0].Track.Select(point => point.X.Metres),
            Is.EqualTo(new[] { 2.54e-3, 1e-3 }).Within(1e-12)
        );
        Assert.That(layout.Copper[0].Width.Value.Metres, Is.EqualTo(1.016e-3).Within(1e-12));
    }

    [Test]
    public void The_nearest_rectangle_to_a_rectangle_is_itself()
    {
        var layout = Layouts.Read(Layouts.Text());
        var nearest = LoopPath.Of(layout, new CopperImage(layout)).Nearest;
        Assert.That(
            new[] { nearest.WidthMm, nearest.HeightMm, nearest.TraceMm },
            Is.EqualTo(new[] { 32, 25, 0.9 }).Within(1).Percent
        );
    }

    [Test]
    public void A_traces_edges_lie_a_third_of_a_cell_beyond_its_last_lines()
    {
        var mesh = new SolvePlan(Layouts.Read(Layouts.Text()), new(315e6), 0.3, PlentyOfBytes).Fine.Mesh;
        double[] across = [15.35, 15.65, 16.35, 16.65];
        Assert.That(mesh.X, Is.SupersetOf(across));
        var sizes = mesh.X.Zip(mesh.X.Skip(1), (one, next) => next - one).ToList();
        Assert.That(sizes.Zip(sizes.Skip(1), (one, next) => next / one), Has.All.InRange(0.5, 2));
    }

    /// <summary>
    /// A track that is thinner than the mesh, at any slant, with a pour as close as a board house allows.
    /// </summary>
    [Test]
    public void A_thin_slanted_loop_stays_whole_and_never_touches_the_pour_beside_it() =>
        Seeded.Check(Gen.Select(Gen.Double[5, 11], Gen.Double[8, 14], Gen.Double[0.25, 0.4]), 6, shape =>
        {
            var (reach, rise, width) = shape;
            var text =
                Invariant($"[[0.6, 0], [3, 0], [{reach}, {rise / 3}], [1, {rise}], [{-reach}, {rise / 2}], ")
                + "[-3, 0], [-0.6, 0]]";
            var loop = Layouts.Read(Layouts.Text(Invariant($"{{ track: {text}, width: {width} }}")));
            var inside = Clipper.InflatePaths(
                [loop.Copper[0].Track.Mm()],
                -width / 2 - 0.2,
                JoinType.Miter,
                EndType.Polygon
            );
            var pour = new Copper { Polygon = [.. inside.Single().Select(Outlines.ToLayout)] };
            var plan = new SolvePlan(loop with { Copper = [loop.Copper[0], pour] }, new(315e6), 0.25, PlentyOfBytes);

            foreach (var top in new[] { plan.Coarse, plan.Fine }.Select(meshed => meshed.Layers[0]))
            {
                Assert.That(top.Crossings.Select(top.Conductor).Distinct().Count(), Is.EqualTo(2));
                Assert.That(top.Wires.Count(wire => top.Conductor(wire.From) != top.Conductor(wire.To)), Is.Zero);
            }
            Assert.That(plan.Fine.ApartShare, Is.LessThan(0.02));
        });

    [Test]
    public void A_loop_closes_through_its_vias_and_is_open_without_them()
    {
        const string Copper =
            "{ track: [[0.9, 0], [16, 0], [16, 25]], width: 0.9 }, { track: [[-16, 25], [-16, 0], [-0.9, "
            + "0]], width: 0.9 }, "
            + "{ track: [[16, 25], [-16, 25]], width: 0.9, layer: bottom }";
        SolvePlan Plan(string more) =>
            new(
                Layouts.Read(
                    Layouts.Text(
                        Copper,
                        more: $"{more}\n    substrate: {{ outline: [[-18, -2], [18, -2], [18, 27], [-18, 27]] }}"
                    )
                ),
                new(315e6),
                null,
                PlentyOfBytes
            );
        Assert.That(Plan("vias: [{ centre: [16, 25] }, { centre: [-16, 25] }]").Fine.Vias, Has.Count.EqualTo(2));
        Assert.That(
            () => Plan("vias: [{ centre: [16, 25] }]"),
            Throws.TypeOf<InputException>().With.Message.Contains("open")
        );
    }
}
