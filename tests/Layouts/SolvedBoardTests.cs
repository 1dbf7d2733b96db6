using System.Numerics;
using ClosedXML.Excel;

namespace LoopBench.Tests;

/// <summary>A stored result, in the commands that use it. None of these needs the solver.</summary>
public class SolvedBoardTests
{
    private static readonly Board Example = BoardFile.Load(Layouts.Example);

    [TestCase("[13.5, 16.4]", "[13.5, 16.401]", "has changed since fob.solved.json")]
    [TestCase("permittivity: 4.4", "permittivity: 4.3", "has changed")]
    [TestCase("thickness: 3.2 mm", "thickness: 2.5 mm", "has changed")]
    [TestCase(", layer: bottom", "", "has changed")]
    [TestCase("diameter: 0.4", "diameter: 0.5", "has changed")]
    [TestCase("from: [-0.5, 0]", "from: [-0.55, 0]", "has changed")]
    [TestCase("315 MHz", "433.92 MHz", "solved for a carrier of 315 MHz")]
    public async Task A_stale_result_is_refused(string old, string changed, string words)
    {
        using var scratch = new Scratch();
        var path = Layouts.CopyExample(scratch, text => text.Replace(old, changed));
        var printed = await Programs.LoopBenchAsync("predict", "--board", path);
        Assert.That(printed.Error, Does.Contain(words).And.Contain("loopbench solve --board"));
        Assert.That(printed.Code, Is.EqualTo(2));
    }

    [Test]
    public void A_result_outlives_new_parts_a_new_name_and_other_units()
    {
        using var scratch = new Scratch();
        var path = Layouts.CopyExample(scratch, text => text.Replace("0402", "0603").Replace("20 mm", "2 cm"));
        File.Move(path, scratch["variant.yaml"]);
        Assert.That(
            BoardFile.Load(scratch["variant.yaml"]).Loop.Result.Geometry,
            Is.EqualTo(Example.Loop.Result.Geometry)
        );
    }

    [TestCase("\"version\": 1", "\"version\": 2", "later LoopBench")]
    [TestCase("\"radiation_ohm\": [", "\"radiation_ohm\": [1,", "damaged")]
    [TestCase("\"radiation_ohm\": [", "\"radiation_ohm\": [-", "damaged")]
    [TestCase("\"radiation_ohm\": [0.0", "\"radiation_ohm\": [0.000", "edited")]
    [TestCase("\"theta\":[", "\"theta\":[0,", "damaged")]
    [TestCase("\"patterns\"", "\"patterns", "damaged")]
    public void A_damaged_or_later_result_is_refused(string old, string changed, string words)
    {
        using var scratch = new Scratch();
        var path = Layouts.CopyExample(scratch);
        scratch.Write("fob.solved.json", File.ReadAllText(scratch["fob.solved.json"]).Replace(old, changed));
        Assert.That(() => BoardFile.Load(path), Throws.TypeOf<InputException>().With.Message.Contains(words));
    }

    [Test]
    public async Task A_designed_board_takes_its_layout_and_result_with_it()
    {
        using var scratch = new Scratch();
        var printed = await Programs.LoopBenchAsync(
            "design",
            "--board",
            Layouts.Example,
            "--out",
            scratch.Folder,
            "--json"
        );
        var designed = BoardFile.Load((string)printed.Json["board"]);
        Assert.That(designed.Loop.Result.ReactanceOhm, Is.EqualTo(Example.Loop.Result.ReactanceOhm));
        Assert.That(Prediction.For(designed, designed.Carrier).S11(new(125)).Magnitude, Is.LessThan(0.3));
    }

    [Test]
    public async Task The_example_qualifies_and_its_stored_run_reports_the_layout_with_no_other_file()
    {
        using var scratch = new Scratch();
        var (run, _) = await new Lab { Board = Example }.RunInAsync(scratch.Folder);
        run.Is(Verdict.Pass);
        var stored = new RunView(StoredRun.Open(run.Folder).Record);
        using var stream = new MemoryStream();
        Workbook.Write(stored, stream);
        using var book = new XLWorkbook(stream);
        var sheet = book.Worksheet("Layout");
        var headings = sheet.CellsUsed().Select(cell => cell.GetString());
        Assert.That(headings, Is.SupersetOf(new[] { "Measured", "Layout", "Full-wave loop", "Small-loop formulas" }));
        Assert.That(sheet.Pictures, Has.Count.EqualTo(3));
        var carrier = stored.Layout.Levels().First();
        Assert.That(carrier.MeasuredDbuv, Is.EqualTo(carrier.PredictedDbuv[0]).Within(2));
        Assert.That(carrier.PredictedDbuv[0] - carrier.PredictedDbuv[1], Is.GreaterThan(2));
        Assert.That(HtmlReport.Of(stored), Does.Contain("Pattern at the carrier").And.Contain("Pattern at harmonic"));
    }

    [Test]
    public void The_site_forecast_follows_the_solved_pattern()
    {
        var wire = TestSite.FloorGainDb(Example.Loop.Shape, 315e6);
        Assert.That(
            TestSite.FloorGainDb(Example.Loop, 315e6),
            Is.InRange(4, TestSite.MostFloorGainDb).And.Not.EqualTo(wire).Within(0.05)
        );
    }

    [Test]
    public async Task Nothing_is_predicted_above_what_was_solved()
    {
        var printed = await Programs.LoopBenchAsync("predict", "--board", Layouts.Example, "--at", "3.4GHz");
        Assert.That(printed.Error, Does.Contain("3307.5 MHz"));
    }

    /// <summary>A short dipole at a slant, half a wavelength off the origin, whose field is known exactly.</summary>
    [Test]
    public void A_pattern_is_read_between_its_points_and_through_its_poles()
    {
        var axis = new Direction(1, 2, 2).Unit;
        static double Dot(Direction one, Direction other) => one.X * other.X + one.Y * other.Y + one.Z * other.Z;
        Complex Field(Direction ray, Direction along) =>
            Complex.FromPolarCoordinates(Dot(axis, along), Math.PI * ray.X);
        var angles = Enumerable
            .Range(0, PatternGrid.Thetas * PatternGrid.Phis)
            .Select(i => (Theta: Math.SinCos(i / 24 * Math.PI / 12), Phi: Math.SinCos(i % 24 * Math.PI / 12)))
            .ToArray();
        Direction Ray((double Sin, double Cos) theta, (double Sin, double Cos) phi) =>
            new(theta.Sin * phi.Cos, theta.Sin * phi.Sin, theta.Cos);
        var grid = PatternGrid.Of(
            [.. angles.Select(at => Field(Ray(at.Theta, at.Phi), Ray((at.Theta.Cos, -at.Theta.Sin), at.Phi)))],
            [.. angles.Select(at => Field(Ray(at.Theta, at.Phi), new(-at.Phi.Sin, at.Phi.Cos, 0)))]
        );
        Assert.That(grid.PeakDbi(), Is.EqualTo(1.76).Within(0.05));
        var random = new Random(1);
        foreach (
            var ray in Enumerable
                .Range(0, 500)
                .Select(_ => new Direction(random.Normal(), random.Normal(), random.Normal()).Unit)
        )
            Assert.That(grid.Towards(ray).Power, Is.EqualTo(1.5 * (1 - Math.Pow(Dot(axis, ray), 2))).Within(0.04));
    }

    [Test]
    public void Rows_are_read_through_a_resonance()
    {
        static Complex Tank(double hertz) =>
            1 / (1 / new Complex(2, Math.Tau * hertz * 100e-9) + new Complex(0, Math.Tau * hertz * 1e-12));
        var axis = Series.Linear(200e6, 1000e6, 51);
        var loop = new SolvedLoop
        {
            Origin = "",
            CarrierHz = 315e6,
            FrequenciesHz = axis,
            RadiationOhm = [.. axis.Select(hertz => Tank(hertz).Real / 2)],
            LossOhm = [.. axis.Select(hertz => Tank(hertz).Real / 2)],
            ReactanceOhm = [.. axis.Select(hertz => Tank(hertz).Imaginary)],
            DirectivityDbi = new double[axis.Length],
        };
        foreach (var hertz in new[] { 321e6, 481e6, 511e6, 700e6 })
        {
            var read = loop.At(hertz);
            Assert.That((new Complex(read.Resistance, read.Reactance) / Tank(hertz) - 1).Magnitude, Is.LessThan(0.02));
        }
    }
}
