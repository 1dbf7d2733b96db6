namespace LoopBench.Tests;

/// <summary>Compares the verdict with the simulator's truth, over random boards, benches and rooms.</summary>
[NonParallelizable]
[Category(Seeded.Study)]
public class VerdictStudy
{
    private const double ClearDb = 10;

    [Test]
    public async Task No_verdict_is_false_and_clear_boards_in_ordinary_rooms_pass()
    {
        var cases = await Seeded.EachAsync(Seeded.Cases(60, 1000), OneAsync, atOnce: 3);
        var over = cases.Where(one => one.MarginDb < -RandomCase.UncertaintyDb).ToList();
        var under = cases.Where(one => one.MarginDb > RandomCase.UncertaintyDb).ToList();
        var clear = cases.Where(one => one.Ordinary && one.MarginDb >= ClearDb).ToList();
        static string Tally(List<Outcome> some) =>
            string.Join(
                ", ",
                some.CountBy(one => one.Verdict).Select(pair => Invariant($"{pair.Value} {pair.Key}")).Order()
            );
        TestContext.Out.WriteLine(Invariant($"{cases.Length} runs. Over by more than the uncertainty: {Tally(over)}."));
        TestContext.Out.WriteLine($"Under by more: {Tally(under)}. Clear, in an ordinary room: {Tally(clear)}.");
        foreach (var site in clear.GroupBy(one => (SiteKind)(one.Seed % 3)))
            TestContext.Out.WriteLine($"Of those, on a {site.Key}: {Tally([.. site])}.");
        var errors = cases.Where(one => one.Ordinary).Select(one => one.DutyErrorDb).OfType<double>().ToList();
        TestContext.Out.WriteLine(
            Invariant($"There, duty cycles were out by {errors.Min():0.00} to {errors.Max():0.00} dB.")
        );

        using var all = Assert.EnterMultipleScope();
        Assert.That(Math.Min(over.Count, clear.Count), Is.GreaterThan(cases.Length / 10));
        Assert.That(Named(cases.Where(one => one.Verdict > Verdict.Fail)), Is.Empty, "errors");
        Assert.That(Named(over.Where(one => one.Verdict == Verdict.Pass)), Is.Empty, "false passes");
        Assert.That(Named(under.Where(one => one.Verdict == Verdict.Fail)), Is.Empty, "false failures");
        Assert.That(
            Named(cases.Where(one => one.Ordinary && one.DutyErrorDb is < -0.3 or > 1)),
            Is.Empty,
            "duty cycles"
        );
        var unproven = clear.FindAll(one => one.Verdict != Verdict.Pass);
        Assert.That(unproven, Has.Count.AtMost(0.05 * clear.Count), Named(unproven));
    }

    private static string Named(IEnumerable<Outcome> cases) => string.Join('\n', cases);

    private static async Task<Outcome> OneAsync(int seed)
    {
        var drawn = RandomCase.Draw(seed);
        var run = await drawn.Lab.RunAsync();
        var problems = run.Problems().Split('\n').Where(line => !line.Contains("design.", StringComparison.Ordinal));
        var duty = run.Result("duty.cycle").Value / 100 / Truth.Duty(drawn.Board);
        return new Outcome(
            seed,
            drawn.MarginDb,
            drawn.Ordinary,
            run.Verdict > Verdict.Fail ? run.Verdict : run.Compliance.Value,
            duty is { } ratio ? Db.OfVoltage(ratio) : null,
            string.Join("; ", problems.Take(2))
        );
    }

    private sealed record Outcome(
        int Seed,
        double MarginDb,
        bool Ordinary,
        Verdict Verdict,
        double? DutyErrorDb,
        string Problems
    );
}
