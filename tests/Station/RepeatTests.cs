namespace LoopBench.Tests;

/// <summary>A step that is made again must not let old or thinner evidence pass a board.</summary>
public class RepeatTests
{
    private const string Steps =
        "steps: [s11, supply_on, carrier, { duty_cycle: { watch: 1 s } }, fundamental, { harmonics: [2] }, "
        + "bandwidth]\n";

    [Test]
    public async Task A_repeat_of_the_match_measures_the_mended_boards_emissions_again()
    {
        using var scratch = new Scratch();
        var first = await RunAsync(scratch, "extra_power: 4.5 dB, wrong_parts: [{ part: c2, by: -33 % }]");
        Assert.That((string)first.Json["compliance"], Is.EqualTo("pass"), first.Out);
        WriteBench(scratch, "extra_power: 4.5 dB");
        Assert.That((string)(await RepeatAsync(first, step: 1)).Json["compliance"], Is.EqualTo("fail"));
    }

    /// <summary>The rework moves the carrier by less than would show another board.</summary>
    [TestCase("bandwidth: 1.2 MHz", "extra_harmonics: 48 dB", 7)]
    [TestCase("extra_power: 4.7 dB", "extra_power: 3 dB, extra_harmonics: 45 dB", 5)]
    public async Task A_rework_that_mends_one_failure_and_raises_a_harmonic_fails(
        string before,
        string after,
        int failedStep
    )
    {
        using var scratch = new Scratch();
        var first = await RunAsync(scratch, before);
        Assert.That((string)first.Json["compliance"], Is.EqualTo("fail"), first.Out);
        WriteBench(scratch, after);
        Assert.That((string)(await RepeatAsync(first, failedStep)).Json["compliance"], Is.EqualTo("fail"));
    }

    [Test]
    public async Task A_run_that_was_cut_off_cannot_be_resumed_over_a_later_failure()
    {
        using var scratch = new Scratch();
        var failed = await RunAsync(scratch, "extra_power: 9 dB", "--serial", "B1");
        var header = StoredRun.Open((string)failed.Json["record"]).Record.Header;
        string folder;
        using (
            var cutOff = Journal.Begin(scratch["runs"], header with { Id = "1", Started = header.Started.AddDays(-1) })
        )
            folder = cutOff.Folder;
        Assert.That((await Programs.LoopBenchAsync("resume", folder)).Error, Does.Contain("tested since: FAIL"));
    }

    [Test]
    public async Task A_repeat_in_other_positions_is_refused()
    {
        using var scratch = new Scratch();
        var first = await RunAsync(scratch, "extra_power: 4.5 dB");
        scratch.Write("sequence.yaml", $"name: short\npositions: [upright]\n{Steps}");
        Assert.That((await RepeatAsync(first, step: 5)).Error, Does.Contain("have changed"));
    }

    [Test]
    public async Task An_old_pass_cannot_be_repeated_over_a_later_failure()
    {
        using var scratch = new Scratch();
        var first = await RunAsync(scratch, "extra_power: 0 dB", "--serial", "B1");
        await RunAsync(scratch, "extra_power: 9 dB", "--serial", "B1");
        Assert.That((await RepeatAsync(first, step: 4)).Error, Does.Contain("tested since: FAIL"));
    }

    [Test]
    public async Task A_retest_in_another_lot_is_no_first_pass_and_a_short_sequence_passes_only_in_part()
    {
        using var scratch = new Scratch();
        await RunAsync(scratch, "extra_power: 9 dB", "--serial", "B1", "--lot", "L1");
        var second = await RunAsync(scratch, "extra_power: 0 dB", "--serial", "B1", "--lot", "L2");
        Assert.That(
            new RunView(StoredRun.Open((string)second.Json["record"]).Record).Headline,
            Does.EndWith("(PARTIAL)")
        );
        int BoardsIn(string lot) =>
            new History(scratch["runs"], null)
                .Read(history => history.Statistics(new HistoryFilter(Simulated: true, Lot: lot)))
                .Value.Boards;
        Assert.That((BoardsIn("L1"), BoardsIn("L2")), Is.EqualTo((1, 0)));
    }

    private static string WriteBench(Scratch scratch, string board) =>
        scratch.Write("bench.yaml", $"name: b\nextends: sim\nsimulation: {{ board: {{ {board} }} }}\n");

    private static Task<Printed> RunAsync(Scratch scratch, string board, params string[] more) =>
        Programs.LoopBenchAsync([
            "run",
            scratch.Write("sequence.yaml", $"name: short\n{Steps}"),
            .. "--board keyfob-315 --json --bench".Split(' '),
            WriteBench(scratch, board),
            "--out",
            scratch["runs"],
            .. more,
        ]);

    private static Task<Printed> RepeatAsync(Printed run, int step) =>
        Programs.LoopBenchAsync("resume", (string)run.Json["record"], "--repeat", Invariant($"{step}"), "--json");
}
