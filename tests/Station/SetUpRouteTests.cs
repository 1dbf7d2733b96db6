namespace LoopBench.Tests;

public class SetUpRouteTests
{
    private const string Address = "TCPIP::127.0.0.1::5025::SOCKET";
    private const string Factors = "Frequency (MHz),Antenna Factor (dB/m)\r\n30,17\r\n1000,24\r\n";

    private static readonly string Starter = File.ReadAllText(Places.InRepository("examples/starter/bench.yaml"));

    [Test]
    public async Task A_new_bench_is_guarded_and_holds_nothing_simulated()
    {
        await using var lab = await SetUpLab.OpenAsync();
        await SaveAsync(lab, "bench", ("analyzer", Address), ("supply", "COM3"), ("supply.channel", "2"));
        var bench = Bench.Load(lab["bench.yaml"]);
        var starter = Bench.Load((await InitAsync(lab.Scratch["starter"])) + "/bench.yaml");
        Assert.That(
            (bench.Site.Decision, bench.IsSimulated, bench.Vna),
            Is.EqualTo((Decision.Guarded, false, (object)null))
        );
        Assert.That((bench.Supply.Resource, bench.Supply.Channel), Is.EqualTo(("COM3", 2)));
        Assert.That(bench.Site.Uncertainty, Is.EqualTo(starter.Site.Uncertainty));
        Assert.That(bench.Site.Tables, Is.Empty);
    }

    [Test]
    public async Task A_save_changes_only_its_keys_and_keeps_the_old_file_out_of_the_choices()
    {
        await using var lab = await SetUpLab.OpenAsync();
        await InitAsync(lab.Folder);
        var saved = await SaveAsync(lab, "bench", ("site.kind", "test-site"), ("name", "a: [b] # c"));
        var expected = Starter.Replace("kind: room", "kind: test-site").Replace("my-bench", "'a: [b] # c'");
        Assert.That(await File.ReadAllTextAsync(lab["bench.yaml"]), Is.EqualTo(expected));
        Assert.That(await File.ReadAllTextAsync(lab[(string)saved["kept"]]), Is.EqualTo(Starter));
        Assert.That((await lab.GetAsync("setup"))["bench"].AsArray().GetValues<string>(), Is.EqualTo(["bench.yaml"]));
    }

    [TestCase("analyzer", Address, "'sim' instrument beside a real one")]
    [TestCase("site.distance", "3 volts", "bench.yaml, line")]
    [TestCase("site.cable_loss", "../cable.csv", "outside the lab's folder")]
    [TestCase("site.cable_loss", "/cable.csv", "outside the lab's folder")]
    [TestCase("site.decision", "simple", "cannot change")]
    public async Task A_refused_save_leaves_the_folder_as_it_was(string key, string value, string why)
    {
        await using var lab = await SetUpLab.OpenAsync();
        await InitAsync(lab.Folder);
        var before = Directory.GetFileSystemEntries(lab.Folder);
        Assert.That((string)(await SaveAsync(lab, "bench", (key, value)))["error"], Does.Contain(why));
        Assert.That(await File.ReadAllTextAsync(lab["bench.yaml"]), Is.EqualTo(Starter));
        Assert.That(Directory.GetFileSystemEntries(lab.Folder), Is.EquivalentTo(before));
    }

    [Test]
    public async Task A_file_that_has_changed_or_was_never_opened_is_not_replaced()
    {
        await using var lab = await SetUpLab.OpenAsync();
        await InitAsync(lab.Folder);
        var version = LabFolder.VersionOf(lab["bench.yaml"]);
        await File.AppendAllTextAsync(lab["bench.yaml"], "# mine\n");
        var stale = await lab.PostAsync("bench/save", new { name = "bench.yaml", version });
        var unopened = await lab.PostAsync("bench/save", new { name = "bench.yaml" });
        Assert.That((string)stale["error"], Does.Contain("has changed since"));
        Assert.That((string)unopened["error"], Does.Contain("already"));
    }

    [Test]
    public async Task A_site_that_is_inherited_is_not_replaced_by_one_key()
    {
        await using var lab = await SetUpLab.OpenAsync();
        lab.Scratch.Write("lab/bench.yaml", "name: mine\nextends: sim\n");
        Assert.That((string)(await SaveAsync(lab, "bench", ("site.kind", "room")))["error"], Does.Contain("extends"));
    }

    [Test]
    public async Task A_board_must_say_whether_it_has_a_pour()
    {
        await using var lab = await SetUpLab.OpenAsync();
        Assert.That((string)(await SaveAsync(lab, "board"))["error"], Does.Contain("pour"));
        await SaveAsync(lab, "board", ("loop.pour", "true"));
        Assert.That(BoardFile.Load(lab["board.yaml"]).Loop.Pour, Is.True);
    }

    [Test]
    public async Task A_board_with_no_parts_is_sent_to_design()
    {
        await using var lab = await SetUpLab.OpenAsync();
        var edits = new[] { "c1", "c2", "c3", "l1", "l2" }.Select(part => new { key = $"match.{part}" });
        var preview = await lab.PostAsync("board/preview", new { name = "board.yaml", edits });
        Assert.That((string)preview["notes"][0], Does.Contain("loopbench design"));
    }

    [Test]
    public async Task A_name_must_be_that_of_a_YAML_file_in_the_folder(
        [Values("../bench.yaml", "a/b.yaml", @"a\b.yaml", "bench.txt", "nul.yaml", "")] string name
    )
    {
        await using var lab = await SetUpLab.OpenAsync();
        Assert.That((string)(await lab.PostAsync("bench/save", new { name }))["error"], Does.Contain("cannot name"));
    }

    [Test]
    public async Task No_link_is_followed()
    {
        Programs.NeedUnix();
        await using var lab = await SetUpLab.OpenAsync();
        var elsewhere = Directory.CreateDirectory(lab.Scratch["elsewhere"]).FullName;
        Directory.CreateSymbolicLink(lab["tables"], elsewhere);
        File.CreateSymbolicLink(lab["bench.yaml"], Path.Combine(elsewhere, "bench.yaml"));
        Assert.That((string)(await lab.UploadAsync("table", "a.csv", Factors))["error"], Does.Contain("link"));
        var save = await lab.PostAsync("bench/save", new { name = "bench.yaml" });
        Assert.That((string)save["error"], Does.Contain("link"));
        Assert.That(Directory.GetFileSystemEntries(elsewhere), Is.Empty);
    }

    [Test]
    public async Task A_table_is_stored_as_it_came_and_never_over_another()
    {
        await using var lab = await SetUpLab.OpenAsync();
        async Task<string> StoreAsync(string text) =>
            (string)(await lab.UploadAsync("table", "../af.csv", text))["value"];
        Assert.That(await StoreAsync("no table"), Is.Null);
        Assert.That(await StoreAsync(Factors), Is.EqualTo("tables/af.csv"));
        Assert.That(await StoreAsync(Factors), Is.EqualTo("tables/af.csv"));
        Assert.That(await StoreAsync(Factors + "2000,28\r\n"), Is.EqualTo("tables/af-2.csv"));
        Assert.That(await File.ReadAllTextAsync(lab["tables/af.csv"]), Is.EqualTo(Factors));
        var huge = await lab.UploadAsync("table", "af.csv", new string('1', 9 << 20));
        Assert.That((string)huge["error"], Does.Contain("over 8 MB"));
    }

    [Test]
    public async Task Operator_mode_refuses_every_route_that_writes()
    {
        await using var lab = await SetUpLab.OpenAsync(isOperatorMode: true);
        foreach (
            var route in new[]
            {
                "bench/save",
                "board/save",
                "bench/preview",
                "test/vna",
                "table",
                "kicad",
                "simulator-tables",
            }
        )
            Assert.That(
                (string)(await lab.PostAsync(route, new { name = "a.yaml" }))["error"],
                Does.Contain("operator")
            );
        Assert.That(Directory.GetFileSystemEntries(lab.Folder), Is.Empty);
    }

    [Test]
    public async Task The_starter_bench_takes_none_for_its_supply_as_its_comment_says()
    {
        using var scratch = new Scratch();
        await InitAsync(scratch.Folder);
        var lines = Starter
            .Split('\n')
            .Select(line => line.StartsWith("supply:", StringComparison.Ordinal) ? "supply: none" : line);
        Assert.That(Bench.Load(scratch.Write("bench.yaml", string.Join('\n', lines))).Supply, Is.Null);
    }

    [Test]
    public void The_starter_board_follows_the_size_of_its_loop()
    {
        using var scratch = new Scratch();
        var text = File.ReadAllText(Places.InRepository("examples/starter/board.yaml"));
        Circuit Of(string width) => new(BoardFile.Load(scratch.Write("board.yaml", text.Replace("32 mm", width))));
        Assert.That(Of("40 mm").LoopHenries, Is.GreaterThan(1.1 * Of("32 mm").LoopHenries));
        Assert.That(Of("40 mm").TotalOhms, Is.GreaterThan(Of("32 mm").TotalOhms));
    }

    [Test]
    public async Task A_simulator_of_its_own_is_calibrated_and_then_still_runs_unattended()
    {
        await using var lab = await SetUpLab.OpenAsync();
        var at = await lab.StartSimulatorAsync();
        var bench = lab.Scratch.Write(
            "lab/bench.yaml",
            $"name: outside\nextends: sim\nvna: {at["vna"]}\nanalyzer: {at["analyzer"]}\nsupply: {at["supply"]}\n"
        );
        var calibrated = await Programs.LoopBenchAsync(
            new StringReader("\n\n\n\n"),
            "calibrate",
            "--bench",
            bench,
            "--json"
        );
        Assert.That((double?)calibrated.Json["port_extension_s"], Is.EqualTo(150e-12).Within(10e-12), calibrated.Out);
        string[] options = ["--bench", bench, "--board", BoardFile.Usual, "--out", lab.Scratch["runs"]];
        var run = await Programs.LoopBenchAsync(["run", "tune", "--yes", .. options]);
        Assert.That(run.Out, Does.Contain("SIMULATED · PASS"));
    }

    private static async Task<string> InitAsync(string folder)
    {
        await Programs.LoopBenchAsync("init", folder);
        return folder;
    }

    private static Task<JsonNode> SaveAsync(SetUpLab lab, string kind, params (string Key, string Value)[] edits) =>
        lab.PostAsync(
            $"{kind}/save",
            new
            {
                name = $"{kind}.yaml",
                version = LabFolder.VersionOf(lab[$"{kind}.yaml"]),
                edits = edits.Select(edit => new { key = edit.Key, value = edit.Value }),
            }
        );
}
