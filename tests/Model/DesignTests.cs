using System.Numerics;
using CsCheck;

namespace LoopBench.Tests;

public class DesignTests
{
    private const string Unmatched =
        "name: round\ncarrier: 418 MHz\ntransmitter: MAX7044\npower: 5 dBm\nloop: { diameter: "
        + "28 mm, trace: 1 mm, total_resistance: 2 ohm, model: full-wave }\n";

    private static string CapacitorFile(bool inSeries) =>
        "# Hz S RI R 50\n"
        + string.Concat(
            Series
                .Linear(50e6, 6e9, 400)
                .Select(hertz =>
                {
                    var z = new Complex(0.15, Math.Tau * hertz * 0.5e-9 - 1 / (Math.Tau * hertz * 33e-12));
                    var (s11, s21) = inSeries ? (z / (z + 100), 100 / (z + 100)) : (-25 / (z + 25), z / (z + 25));
                    return Invariant($"{hertz} {s11.Real} {s11.Imaginary} {s21.Real} {s21.Imaginary} {s21.Real} ")
                        + Invariant($"{s21.Imaginary} {s11.Real} {s11.Imaginary}\n");
                })
        );

    [TestCase("table1-315", 2.82e-12)]
    [TestCase("table1-433", 1.47e-12)]
    public async Task Table_1_is_reproduced_and_its_C2_explained(string board, double c1)
    {
        using var scratch = new Scratch();
        var json = (await Programs.LoopBenchAsync("design", "--board", board, "--out", scratch.Folder, "--json")).Json;
        Assert.That(
            new[] { json["exact"], json["candidates"][0]["match"] }.Select(match => (double)match["c1_f"]),
            Is.All.EqualTo(c1).Within(3).Percent
        );
        Assert.That(
            json["notes"].ToJsonString(),
            board == "table1-315" ? Does.Contain("suits 0.6").And.Contain("within two octaves") : Does.Contain("suits")
        );
    }

    [Test]
    public void The_exact_values_give_the_load_asked_for() =>
        Seeded.Check(
            Gen.Select(Gen.Double[300e6, 450e6], Gen.Double[0.5, 4], Gen.Double[100, 1000], Gen.Bool),
            100,
            sample =>
            {
                var (hertz, ohms, load, pi) = sample;
                var board = BoardFile.Load("table2-315") with
                {
                    Carrier = new(hertz),
                    Match = new() { Topology = Topology.None },
                };
                var synthesis = new Synthesis(
                    board with
                    {
                        Loop = board.Loop with { TotalResistance = new(ohms) },
                    },
                    pi ? Topology.SplitCPi : Topology.SplitC
                );
                var z = new Circuit(synthesis.Board with { Match = synthesis.For(load) }).Solve(hertz).Impedance;

                // A matched filter turns the phase of a mismatch but keeps its size.
                Assert.That(
                    Reflection.Of(z, 125).Magnitude,
                    Is.EqualTo(Math.Abs(load - 125) / (load + 125)).Within(1e-6)
                );
                Assert.That(pi || Math.Abs(z.Imaginary) < 1e-6);
            }
        );

    [TestCase("", "125")]
    [TestCase("match: { topology: split-c }", "500ohm")]
    [TestCase(
        "match: { topology: split-c-pi, c1: 2 pF, c2: part.s2p, c3: { value: 8 pF, srf: "
            + "2 GHz }, l1: { value: 33 nH, q: 40, srf: 3 GHz }, l2: 33 nH }",
        "125"
    )]
    public async Task Ngspice_and_the_written_board_give_the_designs_answer(string match, string load)
    {
        var ngspice = Programs.Need("ngspice");
        using var scratch = new Scratch();
        scratch.Write("part.s2p", CapacitorFile(inSeries: true));
        var json = (
            await Programs.LoopBenchAsync(
                "design",
                "--board",
                scratch.Write("b.yaml", Unmatched + match),
                "--load",
                load,
                "--out",
                scratch["out"],
                "--json"
            )
        ).Json;
        var written = new Circuit(BoardFile.Load((string)json["board"]));
        var spice = (await Programs.RunAsync(ngspice, "-b", (string)json["netlist"]))
            .Out.Split('\n')
            .Where(line => line.StartsWith("transfer_db =", StringComparison.Ordinal));
        Assert.That(
            written.Solve(418e6).TransferDb,
            Is.EqualTo((double)json["candidates"][0]["transfer_db"]).Within(1e-4)
        );
        Assert.That(
            spice.Select(line => double.Parse(line.Split('=')[1], CultureInfo.InvariantCulture)),
            Is.EqualTo(Enumerable.Range(1, 10).Select(n => written.Solve(n * 418e6).TransferDb)).Within(0.01)
        );
    }

    [Test]
    public async Task A_higher_load_trades_power_for_yield()
    {
        using var scratch = new Scratch();
        async Task<JsonNode> BestAsync(string load) =>
            (
                await Programs.LoopBenchAsync(
                    "design",
                    "--board",
                    "table2-315",
                    "--load",
                    load,
                    "--out",
                    scratch.Folder,
                    "--json"
                )
            ).Json["candidates"][0];
        var (matched, wide) = (await BestAsync("125ohm"), await BestAsync("700ohm"));
        Assert.That((double)wide["yield"], Is.GreaterThan((double)matched["yield"] + 0.1));
        Assert.That((double)wide["transfer_db"], Is.LessThan((double)matched["transfer_db"] - 1));
    }

    [Test]
    public void A_makers_file_stands_in_for_a_value([Values] bool inSeries)
    {
        using var scratch = new Scratch();
        scratch.Write("c.s2p", CapacitorFile(inSeries));
        Circuit With(string c2) =>
            new(
                BoardFile.Load(
                    scratch.Write("b.yaml", $"{Unmatched}match: {{ topology: split-c, c1: 2 pF, c2: {c2}, l1: 20 nH }}")
                )
            );
        var (measured, lumped) = (With("c.s2p"), With("{ value: 33 pF, esr: 0.15 ohm, srf: 1239.02 MHz }"));
        Assert.That(
            Enumerable
                .Range(1, 10)
                .Select(n => measured.Solve(n * 418e6).TransferDb - lumped.Solve(n * 418e6).TransferDb),
            Is.All.EqualTo(0).Within(0.05)
        );
        Assert.That(Designer.Warnings(measured.Board).Single(), Does.Contain("C2").And.Contain("self-resonant at 124"));
    }

    [Test]
    public void Every_built_in_board_reads_back_as_it_was_written()
    {
        using var scratch = new Scratch();
        File.Copy(Places.InRepository("examples/boards/keyfob-315-layout.solved.json"), scratch["b.solved.json"]);
        foreach (
            var board in Source
                .BuiltInNames("boards")
                .Select(BoardFile.Load)
                .Append(
                    Lab.Fob with
                    {
                        Name = "it's: #1",
                        Duty = new(0.125),
                        ChipFitted = false,
                        Tolerances = new() { Mismatch = new(2) },
                    }
                )
        )
            Assert.That(
                BoardFile.Load(scratch.Write("b.yaml", BoardWriter.Write(board, "a\nb"))),
                Is.EqualTo(board).UsingPropertiesComparer().Within(1e-7).Percent,
                board.Name
            );
    }
}
