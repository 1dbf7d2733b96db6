using LoopBench.Formats.KiCad;
using static LoopBench.Tests.KiCadBoards;

namespace LoopBench.Tests;

/// <summary>Where an imported loop is fed, and the network that is proposed for it.</summary>
public class KiCadFeedTests
{
    private const string Pi = "shunt L1 51 nH, shunt C3 12 pF, series L2 47 nH, shunt C2 33 pF, series C1 3 pF";

    [Test]
    public void Any_part_of_the_network_leads_to_the_gap_of_the_tuning_capacitor(
        [Values("C2", "c1", "C3", "L2", "L1", "C1,C2", "U1.4", "C2.1,C2.2", "C2.2,C2.1")] string named
    )
    {
        var import = Import(Keyfob(), named);
        var feed = import.Layout.Feed;
        Assert.That($"{feed.From} {feed.To} {feed.Width.Mm()}", Is.EqualTo("(23.4, 20) mm (24.6, 20) mm 0.8"));
        Assert.That(import.Bridges.Values, Is.EqualTo(new[] { "in place of C2 (33pF)", "in place of C4 (100n)" }));
        Assert.That($"{import.Layout.DrivenAt}", Is.EqualTo("(21, 19) mm"));
        Assert.That((Ladder(import), import.Match.Topology), Is.EqualTo((Pi, Topology.SplitCPi)));
        Assert.That(import.Notes, Has.One.Contain("C1 tunes the loop"));
    }

    [Test]
    public void A_loop_that_returns_to_the_supply_has_its_decoupling_bridged()
    {
        var board = Keyfob();
        board["ground"] = Track(7, 22, 21, 22) + Track(21, 22, 21, 24);
        board["loop"] = Track(25, 20, 25, 5, 55, 5, 55, 35, 25, 35, 25, 24, 23, 24);
        board["C1"] = Chip("C1", "3p0", 24, 20, 0, "", "+3V0");
        board["C5"] = Chip("C5", "10nF", 22, 24, 0, "GND", "+3V0");
        var import = Import(board, "C2");
        Assert.That((string.Join(' ', import.Drive.Ring.Parts), Ladder(import)), Is.EqualTo(("C1 C5", Pi)));
    }

    [Test]
    public void A_loop_whose_ends_are_one_net_needs_no_bridge()
    {
        var board = Keyfob();
        board.Remove("C4");
        board["C1"] = Track(23, 20, 25, 20);
        board["C2"] = Chip("C2", "33pF", 21, 21, -90, "GND", "GND");
        board["L2"] = Chip("C7", "1p", 18, 20, 0, "", "GND");
        var import = Import(board, "C2");
        Assert.That(import.Bridges, Is.Empty);
        Assert.That(import.Layout.DrivenAt, Is.Null);
        Assert.That(Ladder(import), Is.EqualTo("shunt L1 51 nH, shunt C3 12 pF, series C7 1 pF, shunt C2 33 pF"));
        Assert.That(import.Match.Topology, Is.EqualTo(Topology.Ladder));
    }

    [Test]
    public void A_loop_in_a_footprint_may_return_through_a_plane([Values("C2", "C1", "C3", "AE1")] string named)
    {
        const string Plane = """
            (zone (layer "B.Cu") (filled_areas_thickness no) (fill yes)
            (filled_polygon (layer "B.Cu") (pts (xy 1 1) (xy 26 1) (xy 26 39) (xy 1 39))))
            """;
        var board = Keyfob();
        var loop = Track(0, 0, 0, -15, 30, -15, 30, 15, 0, 15, 0, 3).Replace("segment", "fp_line");
        board["loop"] = Part("AE1", "Loop", "Loop", 25, 20, 0, Pad(1, 0, 0), Pad(2, 0, 3, "GND"), loop);
        board["C1"] = Chip("C1", "3p0", 24, 20, 0);
        string[] vias = ["7 22", "10 22", "15 22", "21 22", "25 23"];
        board["ground"] = Plane + string.Concat(vias.Select(at => $"(via (at {at}) (size 0.6) (layers F.Cu B.Cu))"));
        var import = Import(board, named);
        var feed = named == "AE1" ? named : "C2";
        Assert.That(
            (FeedFinder.NameOf(import.Drive), Ladder(import), import.Match.IsWhole),
            Is.EqualTo((feed, Pi, true))
        );
    }

    [Test]
    public void A_diode_on_the_network_leaves_the_parts_unwritten()
    {
        var board = Keyfob();
        board["D1"] = Chip("D1", "BB145", 20, 21, -90, "", "GND");
        Assert.That(Import(board, "C2").Notes, Has.One.Contain("no place for D1"));
    }

    [Test]
    public void Series_capacitors_in_parallel_add_up()
    {
        var board = Keyfob();
        board["C9"] = Chip("C9", "0.5pF", 24, 18, 0, "", "GND") + Track(23, 18, 23, 20);
        Assert.That(Ladder(Import(board, "C2")), Does.Match("series (C1_C9|C9_C1) 3.5 pF$"));
    }

    [TestCase("C3", "DNP")]
    [TestCase("C1", "CAP")]
    public void A_value_that_cannot_be_read_leaves_the_ladder_in_a_comment(string part, string marked)
    {
        var board = Keyfob();
        board[part] = board[part].Replace("\"Value\" \"", $"\"Value\" \"{marked} ");
        var match = Import(board, "C2").Match;
        Assert.That(match.Lines().Where(line => line[0] != '#'), Is.EqualTo(new[] { "match:", "  package: '0603'" }));
        Assert.That(match.Lines(), Has.One.Contain($"marked '{marked}"));
    }

    [Test]
    public void A_part_that_is_marked_as_not_fitted_is_not_written()
    {
        var board = Keyfob();
        board["C3"] = board["C3"].Replace("(property \"Value\"", "(attr smd dnp) (property \"Value\"");
        Assert.That(Import(board, "C2").Match.IsWhole, Is.False);
    }

    [Test]
    public void A_branch_that_a_ladder_cannot_hold_leaves_the_parts_unwritten()
    {
        var board = Keyfob();
        board["trap"] = Chip("C8", "2p", 16, 19, 90) + Track(16, 18, 16, 16) + Chip("L8", "9n", 17, 16, 0, "", "GND");
        var import = Import(board, "C2");
        Assert.That(import.Match.IsWhole, Is.False);
        Assert.That(import.Notes, Has.One.Contain("no place for C8"));
    }

    [Test]
    public void A_tapped_loop_is_refused_and_not_solved_with_its_capacitor_open()
    {
        var board = Keyfob();
        board["loop"] = Track(25, 20, 25, 5, 39, 5) + Track(41, 5, 55, 5, 55, 35, 25, 35, 25, 22);
        board["tap"] = Track(25, 10, 30, 10, 30, 35) + Chip("C9", "2p", 40, 5, 0);
        Assert.That(() => Import(board, "C2"), Throws.TypeOf<InputException>().With.Message.Contain("C9 tunes"));
    }

    [TestCase("loop", "", "C2", "No copper leads from C2.1 round a loop")]
    [TestCase("thief", "(segment (start 20 21) (end 22 21) (width 0.2) (layer F.Cu))", "C2", "other copper runs")]
    [TestCase(
        "thief",
        "(segment (start 24 19) (end 24 21) (width 0.2) (layer F.Cu))",
        "C2",
        "other copper runs between them"
    )]
    [TestCase("", "", "C22", "no part 'C22'. The nearest name is C2.")]
    [TestCase("", "", "U1.9", "It has 1, 2, 4.")]
    [TestCase("", "", "U1", "--feed C2: a loop of")]
    [TestCase("", "", "C2,U1.4", "but not both")]
    public void A_feed_that_the_solver_cannot_drive_is_refused(string key, string item, string feed, string words)
    {
        var board = Keyfob();
        board[key] = item;
        Assert.That(() => Import(board, feed), Throws.TypeOf<InputException>().With.Message.Contain(words));
    }

    [Test]
    public void The_user_may_name_the_bridge_and_the_PA()
    {
        Assert.That(
            Ladder(Import(Keyfob(), "C2", bridge: "C1", pa: "L2.2")),
            Is.EqualTo("shunt C2 33 pF, series C1 3 pF")
        );
        Assert.That(() => Import(Keyfob(), "C2", bridge: "C4"), Throws.Exception.Message.Contain("through C4"));
        Assert.That(() => Import(Keyfob(), "C2", pa: "U1.2"), Throws.Exception.Message.Contain("--pa"));
    }

    [Test]
    public async Task The_board_file_reads_back_and_nothing_is_overwritten()
    {
        using var scratch = new Scratch();
        var file = scratch.Write("fob's #1.kicad_pcb", Board(Keyfob()));
        var taken = scratch.Write("fob.yaml", "mine");
        var printed = await Programs.LoopBenchAsync("import", file, "--feed", "C2", "--out", taken, "--json");
        var (board, _) = BoardFile.LoadUnsolved(new Source((string)printed.Json["board"]));
        Assert.That(board.Name, Is.EqualTo("fob's #1"));
        Assert.That(board.Match.ToString(), Does.StartWith("split-c-pi, C1 3 pF, C2 33 pF").And.EndWith("in 0603"));
        Assert.That(LayoutWriter.Hash(board.Loop.Layout), Is.EqualTo(LayoutWriter.Hash(Import(Keyfob(), "C2").Layout)));
        Assert.That((string)printed.Json["notes"][0], Does.Contain("taken as 315 MHz"));
        Assert.That(File.ReadAllText(taken), Is.EqualTo("mine"));
        Assert.That((string)printed.Json["picture"], Is.EqualTo(scratch["fob-2.png"]).And.Exist);
    }

    [TestCase("--json", "Likely feeds:\n  --feed C2: ")]
    [TestCase("--feed C2 --carrier 868MHz", "works from 300 MHz to 450 MHz")]
    [TestCase("--feed C2 --cell C1", "C1=CR2032")]
    public async Task A_refusal_exits_with_2_and_leaves_no_file(string options, string words)
    {
        using var scratch = new Scratch();
        var file = scratch.Write("fob.kicad_pcb", Board(Keyfob()));
        var printed = await Programs.LoopBenchAsync(["import", file, "--out", scratch.Folder, .. options.Split(' ')]);
        Assert.That((printed.Code, Directory.GetFiles(scratch.Folder).Length), Is.EqualTo((2, 1)));
        Assert.That(printed.Error, Does.Contain(words));
    }

    [TestCase(1200)]
    [TestCase(2400)]
    public async Task Copper_that_no_board_file_can_hold_is_refused(int vias)
    {
        using var scratch = new Scratch();
        var board = Keyfob();
        var places = Enumerable.Range(0, vias).Select(i => Invariant($"{27 + 0.5 * (i % 50)} {7 + 0.5 * (i / 50)}"));
        board["vias"] = string.Concat(places.Select(at => $"(via (at {at}) (size 0.4) (layers F.Cu B.Cu))"));
        var file = scratch.Write("fob.kicad_pcb", Board(board));
        var printed = await Programs.LoopBenchAsync("import", file, "--feed", "C2", "--out", scratch.Folder);
        Assert.That(printed.Error, Does.Contain("too detailed"));
    }

    [Test]
    public void A_real_loop_with_its_series_capacitor_at_ground_is_solved_from_that_gap(
        [Values("C2", "C1")] string named
    )
    {
        var import = Shared("loop-test-board", named);
        Assert.That($"{import.Drive.Hot} {import.Drive.Cold} {import.Drive.Pa}", Is.EqualTo("C2.2 C2.1 R1.10"));
        Assert.That(Ladder(import), Is.EqualTo("shunt C2 (marked 'CTRIM'), series C1 (marked 'C')"));
        Assert.That(import.Notes, Has.One.Contain("joins the loop about"));
        Assert.That($"{import.Port.From} {import.Port.To}", Is.EqualTo("C1.1 C1.2"));
    }

    [Test]
    public void A_real_differential_loop_has_one_port_and_its_cell([Values("U1.4,U1.5", "U1.4")] string named)
    {
        var import = Shared("sensof-v2", named);
        var cell = import.Layout.Cell;
        Assert.That(import.Layout.Feed.From.Mm().DistanceTo(import.Layout.Feed.To.Mm()), Is.EqualTo(0.67).Within(0.01));
        Assert.That((cell.Diameter.Mm(), cell.Layer, cell.Contact), Is.EqualTo((20, CopperLayer.Top, cell.Centre)));
        Assert.That(import.Notes, Has.One.Contain("differentially").And.One.Contain("left open: C1, L1"));
    }

    private static KiCadImport Shared(string name, string feed) =>
        KiCadImport.Read(
            new Source(Places.Shared($"layouts/{name}.kicad_pcb")),
            new ImportOptions(feed.Split(','), [])
        );

    private static string Ladder(KiCadImport import) => string.Join(", ", import.Match.Parts);
}
