namespace LoopBench.Tests;

[Category(Seeded.Study)]
internal class LeftoverStudy
{
    private const double SameWithinDb = 0.5;

    [Test]
    public async Task Every_family_reads_as_a_clean_bench_does_whatever_its_last_user_left()
    {
        var states = Seeded.Cases(1, 50);
        var benches = Families.Benches.ToArray();
        Assert.That(benches.Select(bench => bench.Vna).Distinct(), Is.EquivalentTo(Enum.GetValues<VnaModel>()));
        Assert.That(
            benches.Select(bench => bench.Analyzer).Distinct(),
            Is.EquivalentTo(Enum.GetValues<AnalyzerModel>())
        );
        var worstDb = await Seeded.EachAsync(
            benches.Length,
            async family =>
            {
                var lab = new Lab { Simulation = benches[family] with { Board = new() { ExtraHarmonics = new(4) } } };
                var clean = await lab.RunAsync();
                Assert.That(clean.Verdict, Is.LessThan(Verdict.Aborted), clean.Problems());
                var worst = 0.0;
                for (var state = 0; state < states; state++)
                {
                    var lastUser = new Random(100 * family + state);
                    var used = lab with { Before = bench => Leave(bench, lastUser) };
                    var name = Invariant($"{lab.Simulation.Vna}, {lab.Simulation.Analyzer}, state {state}");
                    worst = Math.Max(worst, Compare(await used.RunAsync(), clean, name));
                }
                return worst;
            },
            atOnce: 7
        );
        TestContext.Out.WriteLine(
            Invariant($"{benches.Length * states} runs, within {worstDb.Max():0.00} dB of the clean bench's.")
        );
    }

    private static void Leave(SimulatedBench bench, Random lastUser)
    {
        foreach (var device in bench.Ports.Select(port => port.Device).Distinct())
            device.LeaveAsUsed(lastUser);
    }

    /// <returns>The largest difference in a level.</returns>
    private static double Compare(StoredRun run, StoredRun clean, string name)
    {
        Assert.That(run.Verdict, Is.EqualTo(clean.Verdict), $"{name}: {run.Problems()}");
        var worstDb = 0.0;
        foreach (var expected in clean.Results.Where(result => result.Value is not null))
        {
            var got = run.Result(expected.Id);
            var isLevel = expected.Unit.StartsWith("dB", StringComparison.Ordinal);
            var slack = isLevel ? SameWithinDb : (Db.ToVoltage(SameWithinDb) - 1) * Math.Abs(expected.Value.Value);
            Assert.That(got.Value, Is.EqualTo(expected.Value).Within(slack), $"{name}: {expected.Id}");
            worstDb = Math.Max(worstDb, isLevel ? Math.Abs(got.Value.Value - expected.Value.Value) : 0);
        }
        return worstDb;
    }
}
