using System.Numerics;
using System.Text;

namespace LoopBench.Tests;

public class LadderTests
{
    private const string Head = "name: b\ncarrier: 315 MHz\ntransmitter: MAX7044\n";
    private const string Loop =
        "loop: { width: 32 mm, height: 25 mm, trace: 0.9 mm, inductance: 95 nH, total_resistance: 2.2 ohm }\n";

    private const string Table4 =
        "match: { ladder: [{ name: L7, shunt: 51n }, { name: C9, shunt: 12 pF }, { name: FB1, series: 47 nH }, "
        + "{ name: C10, shunt: 33p }, { name: C11, series: 3p0 }] }\n";

    /// <summary>After the MICRF112's reference design, with values of this project's own.</summary>
    internal const string Tapped =
        "loop: "
        + "{ width: 32 mm, height: 25 mm, trace: 0.9 mm, inductance: 95 nH, total_resistance: 2.2 ohm, tap: 5.5 % }\n"
        + "match:\n  package: 0603\n  ladder:\n    - { name: L1, shunt: 220 nH }\n    - { name: R7, series: 4R7 }\n"
        + "    - { name: C5, series: 100 pF }\n    - { name: L4, series: 27 nH }\n    - { name: C6, shunt: 3.3 pF }\n"
        + "    - { name: C7, in_loop: 2.7 pF }\n";

    internal static Board Load(string text)
    {
        using var scratch = new Scratch();
        return BoardFile.Load(scratch.Write("b.yaml", Head + text));
    }

    private static async Task<double[]> NgspiceAsync(string netlist)
    {
        using var scratch = new Scratch();
        var printed = await Programs.RunAsync(Programs.Need("ngspice"), "-b", scratch.Write("b.cir", netlist));
        var lines = printed.Out.Split('\n').Where(line => line.StartsWith("transfer_db =", StringComparison.Ordinal));
        return [.. lines.Select(line => double.Parse(line.Split('=')[1], CultureInfo.InvariantCulture))];
    }

    private static double[] Transfers(Board board) =>
        [.. Enumerable.Range(1, 10).Select(n => Prediction.For(board, new(n * board.Carrier.Hertz)).Transfer.Db)];

    [Test]
    public void A_topology_is_a_shorthand_for_its_ladder() =>
        Assert.That(Transfers(Load(Loop + Table4)), Is.EqualTo(Transfers(BoardFile.Load("table4-315"))).Within(1e-9));

    /// <summary>The netlist is written here from the same draws as the board file, and not by LoopBench.</summary>
    [Test]
    public async Task Random_ladders_agree_with_ngspice()
    {
        await Seeded.EachAsync(
            100,
            async seed =>
            {
                var (file, netlist) = RandomLadder(new Random(seed));
                var board = Load(file);
                Assert.That(Transfers(board), Is.EqualTo(await NgspiceAsync(netlist)).Within(0.01), file);
                return seed;
            },
            atOnce: 2
        );
    }

    [TestCase(Tapped)]
    [TestCase("load: 50 ohm\n" + Table4)]
    public async Task The_written_netlist_and_board_file_give_the_same_answer(string text)
    {
        using var scratch = new Scratch();
        var board = Load(text);
        Assert.That(await NgspiceAsync(SpiceNetlist.Write(board)), Is.EqualTo(Transfers(board)).Within(0.01));
        Assert.That(
            Transfers(BoardFile.Load(scratch.Write("w.yaml", BoardWriter.Write(board, "")))),
            Is.EqualTo(Transfers(board)).Within(1e-6)
        );
    }

    [Test]
    public async Task The_netlist_of_a_layout_holds_what_the_networks_place_adds()
    {
        var board = BoardFile.Load(Places.InRepository("tests/Fixtures/2/driven.yaml"));
        Assert.That(await NgspiceAsync(SpiceNetlist.Write(board)), Is.EqualTo(Transfers(board)).Within(0.01));
    }

    [Test]
    public void A_measured_antenna_stands_in_for_the_loop([Values] bool withSize)
    {
        using var scratch = new Scratch();
        var theory = BoardFile.Load("table4-315");
        var bare = new Circuit(theory);
        var hertz = Series.Linear(200e6, withSize ? 900e6 : 3.2e9, 3001);
        Complex At(double f) => Reflection.Of(new(bare.LoopAt(f).Resistance, bare.LoopAt(f).Reactance), 50);
        var path = scratch.Write("loop.s1p", Network.Write(new S11Sweep(hertz, [.. hertz.Select(At)], new(50)), ""));
        var end = withSize
            ? $"loop: {{ width: 32 mm, height: 25 mm, trace: 0.9 mm }}\nload: '{path}'\n"
            : $"load: {{ value: '{path}', efficiency: 1.1785 % }}\n";
        var measured = Load(end + Table4.Replace("3p0", "{ value: 3p0, esr: 0.138 ohm }", StringComparison.Ordinal));
        var compared = withSize ? 10 : 1;
        Assert.That(Transfers(measured)[..compared], Is.EqualTo(Transfers(theory)[..compared]).Within(0.05));
    }

    [TestCase(Loop + "match: { ladder: [{ name: C1, series: 3 pF }, { name: c1, shunt: 3 pF }] }", "twice")]
    [TestCase(Loop + "match: { ladder: [{ name: C1, series: 3 pF, shunt: 3 pF }] }", "just one of")]
    [TestCase(Loop + "match: { ladder: [{ name: X1, series: 3p3 }] }", "what kind of part")]
    [TestCase(Loop + "match: { ladder: [{ name: 'C1 0 0', series: 3 pF }] }", "no designator")]
    [TestCase(Loop + "match: { ladder: [{ name: C1, in_loop: 3 pF }] }", "has no tap")]
    [TestCase(Loop + "match: { topology: split-c, ladder: [{ name: C1, series: 3 pF }] }", "go together")]
    [TestCase(Loop + "match: { topology: none, package: 0805 }", "ideal, 0402, 0603")]
    [TestCase(Loop + "load: 50 ohm\n" + Table4, "both a loop and a resistor")]
    public void A_network_that_cannot_be_is_refused(string text, string why) =>
        Assert.That(Assert.Throws<InputException>(() => Load(text)).Message, Does.Contain(why));

    [TestCase(Tapped, "c7", "sim")]
    [TestCase(Loop + Table4, "c10", "sim")]
    [TestCase(null, "l3", "sim-conducted")]
    public async Task A_wrong_part_is_found_and_mended_under_its_own_name(string text, string part, string bench)
    {
        using var scratch = new Scratch();
        var wrong =
            $"name: w\nextends: {bench}\nsimulation: {{ board: {{ wrong_parts: [{{ part: {part}, by: 120 % }}] }} }}\n";
        var board = text is null ? "max7044-evkit-315" : scratch.Write("b.yaml", Head + text);
        Task<Printed> TuneAsync(string on) =>
            Programs.LoopBenchAsync("run", "tune", "--board", board, "--bench", on, "--out", scratch["out"], "--json");
        Assert.That((await TuneAsync(bench)).Code, Is.Zero);
        var run = await TuneAsync(scratch.Write("w.yaml", wrong));
        Assert.That((string)run.Json["diagnosis"][0]["suspects"][0], Is.EqualTo($"{part}-wrong-value"), run.Out);
        Assert.That((string)run.Json["advice"], Does.Contain(part.ToUpperInvariant()));
        Assert.That(
            StoredRun.Open((string)run.Json["record"]).Record.Header.Board.Match.ToString(),
            Is.EqualTo(BoardFile.Load(board).Match.ToString())
        );
    }

    [Test]
    public void The_schematic_is_drawn()
    {
        using var picture = SkiaSharp.SKBitmap.Decode(Schematic.Draw(Schematic.Of("", Load(Tapped))).Png);
        Assert.That(picture.Pixels.Count(pixel => pixel.Red < 100), Is.GreaterThan(5000));
    }

    [Test]
    public async Task The_evaluation_kit_is_measured_conducted_and_only_so()
    {
        using var scratch = new Scratch();
        Task<Printed> RunAsync(string bench) =>
            Programs.LoopBenchAsync(
                "run",
                "production",
                "--board",
                "max7044-evkit-315",
                "--bench",
                bench,
                "--out",
                scratch.Folder,
                "--json"
            );
        Assert.That((string)(await RunAsync("sim")).Json["error"], Does.Contain("measured conducted"));

        // Maxim gives it up to 13 dBm, which is far over the limit from any good antenna.
        var run = await RunAsync("sim-conducted");
        Assert.That(
            ((string)run.Json["compliance"], (string)run.Json["design"]),
            Is.EqualTo(("fail", "pass")),
            run.Out
        );
        Assert.That((double)run.Result("design.fundamental")["value"] - 95.23 - 1.76, Is.InRange(9, 13));
    }

    private static (string File, string Netlist) RandomLadder(Random random)
    {
        var file = new StringBuilder("load: 50 ohm\nmatch:\n  ladder:\n");
        var netlist = new StringBuilder("* ladder\nV1 s 0 dc 0 ac 1\nR0 s n0 125\nC0 n0 0 2p\n");
        var node = 0;
        for (var i = random.Next(1, 11); i > 0; i--)
        {
            var kind = random.OneOf('C', 'C', 'L', 'L', 'R');
            var inSeries = random.Next(2) == 0;
            var value = Math.Round(Math.Exp(random.Between(0.5, 4.5)), 2);
            var (esr, mount, pad) = (random.Between(0.05, 2), random.Between(0.1, 2), random.Between(0, 0.5));
            var unit = kind switch
            {
                'C' => "pF",
                'L' => "nH",
                _ => "ohm",
            };
            var loss = kind == 'R' ? "" : Invariant($", esr: {esr} ohm");
            file.Append(Invariant($"    - {{ name: {kind}{i}, {(inSeries ? "series" : "shunt")}: "));
            file.AppendLine(Invariant($"{{ value: {value} {unit}, mount: {mount} nH, pad: {pad} pF{loss} }} }}"));
            var from = Invariant($"n{node}");
            var to = inSeries ? Invariant($"n{++node}") : "0";
            netlist.AppendLine(Invariant($"{kind}{i} {from} a{i} {value}{(kind == 'R' ? "" : unit[..1])}"));
            netlist.AppendLine(
                Invariant(
                    $"Rs{i} a{i} b{i} {(kind == 'R' ? 1e-6 : esr)}\nLm{i} b{i} {to} {mount}n\nCp{i} n{node} 0 {pad}p"
                )
            );
        }
        netlist.AppendLine(Invariant($"Rload n{node} 0 50\n.option noopac\n.control"));
        for (var n = 1; n <= 10; n++)
            netlist.AppendLine(
                Invariant(
                    $"ac lin 1 {315 * n}meg {315 * n}meg\nlet transfer_db = db(v(n{node})) + 10\nprint transfer_db"
                )
            );
        return (file.ToString(), netlist.Append("quit 0\n.endc\n.end\n").ToString());
    }
}
