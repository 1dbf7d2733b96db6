using CsCheck;

namespace LoopBench.Tests;

/// <summary>A loop that the network drives away from its tuning capacitor. None of these needs the solver.</summary>
public class DrivenLoopTests
{
    private static readonly Board Driven = BoardFile.Load(Places.InRepository("tests/Fixtures/2/driven.yaml"));

    [TestCase("[0, 12]", Description = "on bare board")]
    [TestCase("[16, 12]", Description = "on one of two tracks in parallel")]
    [TestCase("[-8, -4]", Description = "on a stub")]
    public async Task A_place_that_does_not_carry_the_loops_current_is_refused(string place)
    {
        const string Beside = "{ track: [[16, 5], [19, 5], [19, 20], [16, 20]], width: 0.9 }";
        const string Stub = "{ track: [[-8, 0], [-8, -8]], width: 0.9 }";
        using var scratch = new Scratch();
        var text = Layouts.Text($"{Layouts.Track}, {Beside}, {Stub}", more: $"driven_at: {place}");
        var printed = await Programs.LoopBenchAsync("solve", "--board", scratch.Write("board.yaml", text), "--check");
        Assert.That(printed.Error, Does.Contain("'driven_at' is not on a track").And.Contain("board.yaml"));
        Assert.That(printed.Code, Is.EqualTo(2));
    }

    [Test]
    public void A_pad_that_the_network_drives_is_meshed_as_finely_as_the_loop()
    {
        const string Pad = "{ track: [[16, 25], [16, 40], [22, 40]], width: 1.2 }";
        const string Pour = "{ polygon: [[-18, -32], [-2, -32], [-2, 0], [-18, 0]] }";
        var text = Layouts.Text($"{Layouts.Track}, {Pad}, {Pour}", more: "driven_at: [0, 25]");
        var lines = new SolvePlan(Layouts.Read(text), new(315e6), cellMm: 0.4, memoryBytes: 16L << 30).Fine.Mesh.Y;
        Assert.That(lines.Count(mm => mm is > 39 and < 41), Is.AtLeast(4));
    }

    [Test]
    public void Moving_that_place_makes_a_result_stale()
    {
        var layout = Driven.Loop.Layout;
        var moved = layout with { DrivenAt = new LayoutPoint(new(0.001), default) };
        Layout[] layouts = [layout, moved, layout with { DrivenAt = null }];
        Assert.That(layouts.Select(LayoutWriter.Hash), Is.Unique);
    }

    /// <summary>From lossy-openems.csv: the case "far", and "beside", whose far side is closed.</summary>
    [TestCase(3e-12, 20.65)]
    [TestCase(1e-6, 262.2)]
    public void The_network_sees_the_loop_through_its_own_capacitor(double farads, double reactance)
    {
        var match = Driven.Match.With(Slot.C1, farads) with { Package = PartPackage.Ideal };
        var ladder = new Circuit(Driven with { Match = match }).At(Driven.Carrier.Hertz);
        var seen = ladder.Loop.Reactance + ladder[Slot.C1].Impedance(1).Imaginary;
        Assert.That(seen, Is.EqualTo(reactance).Within(5).Percent);
    }

    [Test]
    public void The_cut_lies_on_the_layer_that_is_named([Values] bool isOnBottom)
    {
        const string Turns =
            "{ track: [[0.9, 0], [16, 0], [16, 25], [-16, 25], [-16, 4]], width: 0.9 }, "
            + "{ track: [[-16, 4], [12, 4], [12, 25], [-12, 25], [-12, 8]], width: 0.9, layer: bottom }, "
            + "{ track: [[-12, 8], [-12, 0], [-0.9, 0]], width: 0.9 }";
        string[] keys =
        [
            "substrate: { outline: [[-18, -2], [18, -2], [18, 27], [-18, 27]] }",
            "vias: [{ centre: [-16, 4] }, { centre: [-12, 8] }]",
            "driven_at: [0, 25]",
            isOnBottom ? "driven_on: bottom" : "",
        ];
        var layout = Layouts.Read(Layouts.Text(Turns, more: string.Join("\n    ", keys)));
        var cut = new SolvePlan(layout, new(315e6), cellMm: 0.4, memoryBytes: 16L << 30).Fine.Drive;
        Assert.That(cut.Layer, Is.EqualTo(isOnBottom ? CopperLayer.Bottom : CopperLayer.Top));
    }

    [Test]
    public void No_network_makes_it_radiate_more_than_is_available() =>
        Seeded.Check(Gen.Select(Gen.Double[0.5, 20], Gen.Double[1, 100], Gen.Double[0.7, 10.5]), 300, drawn =>
        {
            var (c1, c2, multiple) = drawn;
            var match = Driven.Match.With(Slot.C1, c1 * 1e-12).With(Slot.C2, c2 * 1e-12);
            var response = new Circuit(Driven with { Match = match }).Solve(multiple * Driven.Carrier.Hertz);
            Assert.That(response.Transfer, Is.GreaterThan(0).And.AtMost(1));
        });

    [Test]
    public async Task A_simulated_board_radiates_what_the_place_adds()
    {
        using var scratch = new Scratch();
        var circuit = new Circuit(Driven);
        const int Harmonic = 4;
        var atFeed = circuit.At(Harmonic * circuit.CarrierHz) with
        {
            Loop = Driven.Loop.Result.At(Harmonic * circuit.CarrierHz),
        };
        Assert.That(
            circuit.Solve(atFeed.Hertz).TransferDb - atFeed.Solve(Deviation.None).TransferDb,
            Is.GreaterThan(15)
        );

        var (run, _) = await new Lab { Board = Driven }.RunInAsync(scratch.Folder);
        var level = new RunView(StoredRun.Open(run.Folder).Record).Layout.Levels().ElementAt(Harmonic - 1);
        Assert.That(level.PredictedDbuv[0], Is.EqualTo(circuit.HarmonicFieldDbuv(Harmonic)).Within(0.1));
        Assert.That(level.MeasuredDbuv, Is.EqualTo(level.PredictedDbuv[0]).Within(3));
    }
}
