namespace LoopBench.Tests;

/// <summary>A loop from another solver: here NEC-2's, with 2 Ω of loss added.</summary>
public class LoopTableTests
{
    private const double LossOhms = 2;
    private const string Heading = "Frequency (MHz),Gain (dBi)";

    private static readonly List<Dictionary<string, string>> Nec = Places
        .Csv(Places.InRepository("tests/Reference/loop-nec2.csv"))
        .FindAll(row => row["width_mm"] == "32" && row.Number("frequency_hz") % 315e6 == 0);

    [Test]
    public void It_predicts_as_the_wire_model_of_the_same_loop_does()
    {
        using var scratch = new Scratch();
        var table = new Circuit(BoardFile.Load(Write(scratch)));
        var plain = new Loop
        {
            Width = new(0.032),
            Height = new(0.025),
            Trace = new(0.0009),
        };
        var wire = new Circuit(
            table.Board with
            {
                Loop = table.Board.Loop with { Width = plain.Width, Height = plain.Height, Trace = plain.Trace },
            }
        ).Using(LoopModel.FullWave);
        Assert.That(table.LoopAt(315e6).Reactance, Is.EqualTo(192.58).Within(0.01));
        foreach (var harmonic in Enumerable.Range(1, Board.HighestHarmonic))
            Assert.That(table.HarmonicFieldDbuv(harmonic), Is.EqualTo(wire.HarmonicFieldDbuv(harmonic)).Within(0.5));
    }

    [Test]
    public async Task It_can_be_designed_for_and_run_with_the_worst_floor()
    {
        using var scratch = new Scratch();
        var printed = await Programs.LoopBenchAsync(
            "design",
            "--board",
            Write(scratch),
            "--out",
            scratch["out"],
            "--json"
        );
        var designed = (string)printed.Json["board"];
        var predicted = await Programs.LoopBenchAsync("predict", "--board", designed, "--json");
        Assert.That((double)predicted.Json["points"][0]["site_db"], Is.EqualTo(5.4));
        var run = await Programs.LoopBenchAsync(
            "run",
            "production",
            "--board",
            designed,
            "--out",
            scratch["runs"],
            "--json"
        );
        Assert.That((string)run.Json["design"], Is.EqualTo("pass"), run.Out);
    }

    [TestCase("Frequency (MHz),Realized Gain (dBi)", 10, "is not the gain")]
    [TestCase("Frequency (MHz),Gain (dB)", 10, "one column in dBi")]
    [TestCase(Heading, 9, "never extrapolated")]
    public void A_gain_table_that_could_mislead_is_refused(string heading, int rows, string words)
    {
        using var scratch = new Scratch();
        Assert.That(
            () => BoardFile.Load(Write(scratch, heading, rows)),
            Throws.TypeOf<InputException>().With.Message.Contains(words)
        );
    }

    [TestCase("gain.csv", @"\n630,.*", "", "no point near 630 MHz")]
    [TestCase("loop.s1p", @"\n630000000 .*", "", "no point near 630 MHz")]
    [TestCase("loop.s1p", @"\n315000000 \S+", "\n315000000 -0.007", "less than its copper has")]
    public void Files_that_miss_a_harmonic_or_the_loss_are_refused(
        string file,
        string pattern,
        string changed,
        string words
    )
    {
        using var scratch = new Scratch();
        var board = Write(scratch);
        scratch.Write(
            file,
            System.Text.RegularExpressions.Regex.Replace(File.ReadAllText(scratch[file]), pattern, changed)
        );
        Assert.That(() => BoardFile.Load(board), Throws.TypeOf<InputException>().With.Message.Contains(words));
    }

    private static string Write(Scratch scratch, string heading = Heading, int rows = 10)
    {
        string Impedance(Dictionary<string, string> row) =>
            Invariant($"{row["frequency_hz"]} {(row.Number("r_ohm") + LossOhms) / 50} {row.Number("x_ohm") / 50}\n");
        string Gain(Dictionary<string, string> row)
        {
            var efficiencyDb = Db.OfPower(row.Number("r_ohm") / (row.Number("r_ohm") + LossOhms));
            return Invariant($"{row.Number("frequency_hz") / 1e6},{row.Number("directivity_dbi") + efficiencyDb}\n");
        }
        scratch.Write("loop.s1p", $"# Hz Z RI R 50\n200e6 0.04 2.38\n{string.Concat(Nec.Select(Impedance))}");
        scratch.Write("gain.csv", $"{heading}\n{string.Concat(Nec.Take(rows).Select(Gain))}");
        return scratch.Write(
            "board.yaml",
            """
            name: tabled
            carrier: 315 MHz
            transmitter: MAX7044
            loop: { impedance: loop.s1p, gain: gain.csv }
            match: { topology: split-c-pi, c1: 2.9 pF, c2: 33 pF, c3: 12 pF, l1: 51 nH, l2: 47 nH }
            """
        );
    }
}
