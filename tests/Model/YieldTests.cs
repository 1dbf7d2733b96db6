namespace LoopBench.Tests;

public class YieldTests
{
    private static readonly Match Lossy = Lab.Fob.Match with
    {
        C3 = Lab.Fob.Match.C3 with { Srf = new(1.8e9), Q = 200 },
        L1 = Lab.Fob.Match.L1 with { Srf = new(2.5e9), Tolerance = new(0.1) },
        L2 = Lab.Fob.Match.L2 with { Srf = new(2.6e9), Q = 45 },
    };

    private static IEnumerable<Board> Boards() =>
        [
            Lab.Fob,
            Lab.Fob with
            {
                Match = Lossy,
            },
            BoardFile.Load("keyfob-315-no-filter"),
            BoardFile.Load("table3-433"),
            Lab.Fob with
            {
                Match = new()
                {
                    Topology = Topology.ShuntC,
                    C1 = new() { Value = new(0.7e-12) },
                },
            },
            BoardFile.Load(BoardFile.Usual),
            BoardFile.Load("max7044-evkit-315"),
            LadderTests.Load(LadderTests.Tapped),
        ];

    /// <summary>
    /// Every limit is put at the nominal board's own level, or a little above, so that each has boards on both sides.
    /// </summary>
    private static Goal Tight(Board board) =>
        new(
            new Circuit(board),
            new Ceilings(
                [.. Enumerable.Range(1, 10).Select(n => new Circuit(board).HarmonicFieldDbuv(n) + (n % 3) * 0.02)],
                new double[10],
                new double[10],
                ReserveDb: 0
            )
        );

    [Test]
    public void The_vector_kernel_counts_as_the_scalar_model_does([Range(0, 7)] int which)
    {
        const int Samples = 5003;
        var goal = Tight(Boards().ElementAt(which));
        var leastDb = goal.Ladders[0].Solve(Deviation.None).RadiatedDb - 0.002 - (which < 4 ? 1 : 0);
        var (tallies, kernel) = (
            MonteCarlo.Run(goal, leastDb + goal.EirpOverTransferDb(1), Samples, 7, default),
            new YieldKernel(goal, 0, 7)
        );
        var boards = Enumerable
            .Range(0, Samples)
            .Select(i =>
                goal.Circuit.Board.Match.Slots.Aggregate(Deviation.None, (so, slot) =>
                    so.With(slot, kernel.Scales(i, slot)[0])
                )
            )
            .ToList();
        var transfers = boards.Select(board => goal.TransferDb(board)).ToArray();

        // Single precision may put a board that lies on a limit to the other side of it.
        Assert.That(
            tallies.OverLimit,
            Is.EqualTo(
                    Enumerable
                        .Range(0, 10)
                        .Select(n =>
                            boards.Count(board => goal.Ladders[n].Solve(board).Radiated > goal.MostTransfers[n])
                        )
                )
                .Within(10)
        );
        Assert.That(
            tallies.Passed,
            Is.EqualTo(
                    boards.Count(board =>
                        goal.Margin(board).Db >= 0 && goal.Ladders[0].Solve(board).RadiatedDb >= leastDb
                    )
                )
                .Within(10)
        );
        Assert.That(tallies.OverLimit.Max(), Is.GreaterThan(Samples / 10));
        Assert.That(
            new[] { 0.01, 0.5, 0.99 }.Select(tallies.TransferDbAt),
            Is.EqualTo(new[] { 0.01, 0.5, 0.99 }.Select(share => Series.Quantile(transfers, share))).Within(0.03)
        );
    }

    [Test]
    public void The_same_seed_gives_the_same_result_on_any_number_of_threads()
    {
        Tallies Run(int threads, int seed) => MonteCarlo.Run(Tight(Lab.Fob), -9, 200_001, seed, default, threads);
        Assert.That(new[] { Run(2, 1), Run(7, 1) }, Is.All.EqualTo(Run(1, 1)).UsingPropertiesComparer());
        Assert.That(Run(1, 2).TooWeak, Is.Not.EqualTo(Run(1, 1).TooWeak));
    }

    [Test]
    public void Parts_are_uniform_over_their_tolerance_and_independent()
    {
        var kernel = new YieldKernel(Tight(Lab.Fob), 0, 1);
        double[] Errors(Slot slot) =>
            [.. Enumerable.Range(0, 40_000).Select(i => (kernel.Scales(i, slot)[0] - 1) / 0.05)];
        var (c1, c2) = (Errors(Slot.C1), Errors(Slot.C2));
        Assert.That(
            new[] { 0, 0.25, 0.5, 1 }.Select(share => Series.Quantile(c1, share)),
            Is.EqualTo([-1, -0.5, 0, 1]).Within(0.02)
        );
        Assert.That(c1.Zip(c2, (a, b) => a * b).Average(), Is.EqualTo(0).Within(0.006));
    }

    [Test]
    public async Task The_command_gives_corners_and_each_parts_share()
    {
        var json = (
            await Programs.LoopBenchAsync(
                "yield",
                "--board",
                "table2-315",
                "--samples",
                "20000",
                "--tolerance",
                "5%",
                "--seed",
                "3",
                "--json"
            )
        ).Json;
        var exact = (
            await Programs.LoopBenchAsync(
                "yield",
                "--board",
                "table2-315",
                "--tolerance",
                "0%",
                "--margin",
                "0dB",
                "--json"
            )
        ).Json;
        Assert.That((double)json["shares"]["c1"], Is.GreaterThan(0.9));
        Assert.That(
            (double)json["corners"]["transfer_db"],
            Is.LessThan(-26).And.LessThan((double)json["transfer_db"]["p1"])
        );
        Assert.That((double)exact["yield"], Is.EqualTo(1));
        Assert.That((double)exact["transfer_db"]["p50"], Is.EqualTo(-19.6966).Within(0.01));
    }
}
