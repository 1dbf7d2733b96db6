using Clipper2Lib;
using LoopBench.Formats.KiCad;
using static LoopBench.Tests.KiCadBoards;

namespace LoopBench.Tests;

/// <summary>What is read from a KiCad file.</summary>
public class KiCadTests
{
    private const string Square = "(pts (xy 10 10) (xy 20 10) (xy 20 20) (xy 10 20))";

    [TestCase("rect", "", 8)]
    [TestCase("circle", "", 4 * Math.PI)]
    [TestCase("oval", "", 4 + Math.PI)]
    [TestCase("roundrect", "(roundrect_rratio 0.25)", 7 + Math.PI / 4)]
    [TestCase("roundrect", "(roundrect_rratio 0) (chamfer_ratio 0.5) (chamfer top_left bottom_right)", 7)]
    [TestCase("trapezoid", "(rect_delta 1 0)", 8)]
    [TestCase("custom", "(options (anchor rect)) (primitives (gr_poly (pts (xy 2 0) (xy 4 0) (xy 2 1))))", 9)]
    public void A_pad_of_each_shape_has_its_area(string shape, string keys, double area)
    {
        var pad = $"(pad 1 smd {shape} (at 1 1 30) (size 4 2) (layers F.Cu) {keys})";
        var copper = Read(Board(Part("X1", "", "", 20, 20, 30, pad))).Artwork.Joined[CopperLayer.Top];
        Assert.That(Clipper.Area(copper), Is.EqualTo(area).Within(1.5).Percent);
    }

    [Test]
    public void A_pad_turns_with_its_footprint_and_its_copper_is_offset_from_its_hole()
    {
        const string Pad =
            "(pad 1 thru_hole rect (at 5 0 90) (size 4 1) (drill oval 0.6 0.9 (offset 1 0)) (layers *.Cu))";
        var (artwork, _, _) = Read(Board(Part("J1", "", "", 20, 20, 90, Pad)));
        var via = artwork.Vias().Single();
        Assert.That((via.Centre.ToString(), via.Diameter.Mm()), Is.EqualTo(("(20, 25) mm", 0.6)));
        foreach (var layer in Enum.GetValues<CopperLayer>())
            Assert.That((artwork.Covers(20, 12.1, layer), artwork.Covers(20, 16.1, layer)), Is.EqualTo((true, false)));
    }

    [Test]
    public void A_padstack_gives_the_bottom_its_own_shape()
    {
        const string Pad = """
            (pad "1" thru_hole rect (at 0 0) (size 2 2) (drill 1) (layers "*.Cu") (padstack (mode front_inner_back)
            (layer "Inner" (shape circle) (size 9 9)) (layer "B.Cu" (shape rect) (size 3 4))))
            """;
        var joined = Read(Board(Part("J1", "", "", 20, 20, 0, Pad))).Artwork.Joined;
        Assert.That(joined.Values.Select(Clipper.Area), Is.EqualTo(new[] { 4, 12 }).Within(0.01));
    }

    [TestCase("(gr_arc (start 20 20) (end 30 20) (angle 90) (layer F.Cu) (width 1))")]
    [TestCase("(gr_arc (start 20 20) (end 20 30) (angle -90) (layer F.Cu) (width 1))")]
    [TestCase("(arc (start 30 20) (mid 27.071 27.071) (end 20 30) (width 1) (layer F.Cu))")]
    [TestCase("(gr_arc (start 20 30) (mid 27.071 27.071) (end 30 20) (stroke (width 1)) (layer F.Cu))")]
    [TestCase("(gr_curve (pts (xy 30 20) (xy 30 25.523) (xy 25.523 30) (xy 20 30)) (layer F.Cu) (width 1))")]
    public void Each_way_to_write_an_arc_gives_the_same_track(string arc)
    {
        var (artwork, _, _) = Read(Board(arc));
        Assert.That(artwork.Covers(27.07, 27.07));
        Assert.That(Clipper.Area(artwork.Joined[CopperLayer.Top]), Is.EqualTo(5.25 * Math.PI).Within(0.1));
    }

    [TestCase($"(gr_poly {Square} (layer F.Cu) (width 0))", 100)]
    [TestCase($"(gr_poly {Square} (stroke (width 0.1)) (fill no) (layer F.Cu))", 4)]
    [TestCase("(gr_rect (start 10 10) (end 20 20) (width 0.1) (fill solid) (layer F.Cu))", 102)]
    [TestCase("(gr_circle (center 10 10) (end 15 10) (width 0.1) (layer F.Cu))", Math.PI)]
    [TestCase("(gr_poly (pts (arc (start 10 10) (mid 15 5) (end 20 10))) (fill yes) (layer F.Cu))", 12.5 * Math.PI)]
    [TestCase($"(gr_poly {Square} (layer F.SilkS) (width 0))", 0)]
    [TestCase($"(zone (layer F.Cu) (keepout (tracks not_allowed)) (polygon {Square}))", 0)]
    public void Graphics_are_filled_only_if_KiCad_fills_them(string item, double area) =>
        Assert.That(
            Clipper.Area(Read(Board(item)).Artwork.Joined[CopperLayer.Top]),
            Is.EqualTo(area).Within(1).Percent
        );

    [TestCase(KiCad5, "", 10.4)]
    [TestCase(KiCad6, "(filled_areas_thickness no)", 10)]
    [TestCase(20260101, "", 10)]
    public void An_old_fill_grows_by_its_pen(int version, string keys, double side)
    {
        var zone = $"(zone (layer B.Cu) (min_thickness 0.4) {keys} (fill yes) (filled_polygon {Square}))";
        var copper = Read(Board(zone, version)).Artwork.Joined[CopperLayer.Bottom];
        Assert.That(Clipper.GetBounds(copper).Width, Is.EqualTo(side).Within(0.02));
    }

    [Test]
    public void A_fill_with_a_slit_becomes_a_polygon_with_a_hole()
    {
        const string Zone = """
            (zone (layers F&B.Cu) (filled_areas_thickness no) (fill yes) (filled_polygon (layer "B.Cu") (pts (xy 10 10)
            (xy 20 10) (xy 20 20) (xy 10 20) (xy 10 15) (xy 12 15) (xy 15 18) (xy 15 12) (xy 12 15) (xy 10 15))))
            """;
        var copper = Read(Board(Zone)).Artwork.Copper().Single();
        Assert.That((copper.Layer, copper.Holes.Count), Is.EqualTo((CopperLayer.Bottom, 1)));
    }

    [Test]
    public void Segments_become_one_track_with_y_up_from_the_boards_corner()
    {
        var track = Read(Board(Track(10, 10, 20, 10) + Track(20, 30, 20, 20, 20, 10))).Artwork.Copper().Single();
        Assert.That(string.Join(' ', track.Track), Is.EqualTo("(10, 30) mm (20, 30) mm (20, 10) mm"));
    }

    [Test]
    public void Renamed_layers_are_known_by_their_numbers()
    {
        const string Items = "(layers (0 Front signal) (31 Back signal)) (via (at 9 9) (size 1) (layers Front Back))";
        Assert.That(Read(Board(Items, KiCad5)).Artwork.Covers(9.4, 9, CopperLayer.Bottom));
    }

    [Test]
    public void The_stack_up_gives_the_substrate()
    {
        const string Setup = """
            (setup (stackup (layer "F.Mask" (thickness 0.01) (epsilon_r 3.3)) (layer "F.Cu" (thickness 0.035))
            (layer "dielectric 1" (type "core") (thickness 0.6 locked) (epsilon_r 4) (loss_tangent 0.01)
            addsublayer (thickness 0.2) (epsilon_r 3) (loss_tangent 0.01))))
            """;
        Assert.That(Read(Board(Setup)).Board.StackUp, Is.EqualTo(new StackUp(0.8, 3.75, 0.01)));
    }

    [Test]
    public void An_outline_may_run_through_a_footprint()
    {
        const string Line = "(fp_line (start 0 0) (end 0 40) (layer Edge.Cuts))";
        var edge = Track(60, 0, 0, 0, 0, 40, 60, 40).Replace("segment", "gr_line").Replace("F.Cu", "Edge.Cuts");
        var (_, board, _) = Read(Board(Part("X1", "", "", 60, 40, 180, Line), edge: edge));
        Assert.That(Math.Abs(Clipper.Area(board.Edge)), Is.EqualTo(2400).Within(0.01));
    }

    [TestCase("(gr_circle (center 9 9) (end 10 9) (layer Edge.Cuts))", "Cut-outs and slots (1)")]
    [TestCase("(gr_text \"a \\\" (b\" (at 9 9) (layer F.Cu))", "left out: text (1)")]
    [TestCase("(via (at 90 9) (size 1) (layers F.Cu B.Cu))", "outside the outline (1)")]
    public void What_is_left_out_is_named(string item, string words) =>
        Assert.That(Read(Board(item)).Notes, Has.One.Contain(words));

    [TestCase($"(zone (net_name GND) (layer F.Cu) (fill) (polygon {Square}))", "GND is not filled.*press B")]
    [TestCase($"(zone (layer F.Cu) (fill yes) (polygon {Square}))", "is not filled")]
    [TestCase("(segment (start 1 1) (end 2 2) (width 1) (layer In1.Cu))", "line 3: The inner layer In1.Cu")]
    [TestCase($"(zone (layers *.Cu) (fill yes) (filled_polygon (layer In2.Cu) {Square}))", "inner layer In2.Cu")]
    [TestCase("(gr_rect (start -1 -1) (end 150 50) (layer Edge.Cuts))", "151 × 51 mm.*panel")]
    [TestCase("(gr_line (start -1 -1) (end 90 50) (layer Edge.Cuts))", "outline is open at")]
    [TestCase("(segment (start 1,5 1) (end 2 2) (width 1) (layer F.Cu))", "'1,5' where a length")]
    [TestCase("(segment (start NaN 1) (end 2 2) (width 1) (layer F.Cu))", "'NaN' where a length")]
    [TestCase("(segment (end 2 2) (width 1) (layer F.Cu))", "has no 'start'")]
    [TestCase("(a", "cut short")]
    [TestCase(") (a", "more after")]
    [TestCase("(a \"b)", "quotation mark")]
    [TestCase("((((((((((((((((((((((((((((((((((((((((((((((((((", "nest over 40")]
    public void A_board_that_cannot_be_modelled_is_refused(string item, string pattern) =>
        Assert.That(() => Read(Board(item)), Throws.TypeOf<InputException>().With.Message.Match(pattern));

    [TestCase("", "not a KiCad board")]
    [TestCase("(kicad_sch (version 20231120))", "not a KiCad board")]
    [TestCase("(kicad_pcb (version 3))", "older than KiCad 4")]
    [TestCase("(kicad_pcb (version 4))", "no outline")]
    public void Another_kind_of_file_is_refused(string text, string words) =>
        Assert.That(() => Read(text), Throws.TypeOf<InputException>().With.Message.Contain(words));

    [TestCase("C1", "3p3", 3.3e-12)]
    [TestCase("C1", "3,3 pF", 3.3e-12)]
    [TestCase("C1", ".5pF", 0.5e-12)]
    [TestCase("C1", "2.2µF/16V", 2.2e-6)]
    [TestCase("C1", "2.7pF C0G ±0.1pF", 2.7e-12)]
    [TestCase("C1", "10p 50V NP0", 10e-12)]
    [TestCase("L1", "47N", 47e-9)]
    [TestCase("R1", "0", 0)]
    [TestCase("R1", "4k7", 4700)]
    [TestCase("R1", "2R2", 2.2)]
    [TestCase("R1", "10 Ω", 10)]
    [TestCase("C1", "33", null)]
    [TestCase("C1", "CAP", null)]
    [TestCase("C1", "N.F.", null)]
    [TestCase("C1", "3p3 DNP", null)]
    [TestCase("C1", "2-6pF", null)]
    [TestCase("C1", "6pF trimmer", null)]
    [TestCase("C1", "3p3/4p7", null)]
    [TestCase("C1", "3.3pF (315) 2.2pF (433)", null)]
    [TestCase("C1", "1,000pF", null)]
    [TestCase("C1", "47nH", null)]
    [TestCase("R1", "0/10k", null)]
    [TestCase("R1", "0402", null)]
    public void A_value_is_read_only_if_it_is_clear(string name, string marked, double? value)
    {
        var nominal = Read(Board(Chip(name, marked, 9, 9, 0))).Board.Parts[0].Nominal();
        Assert.That(nominal, value is null ? Is.Null : Is.EqualTo(value).Within(1e-9).Percent);
    }

    [TestCase("Capacitor_SMD:C_0402_1005Metric", PartPackage.Inch0402)]
    [TestCase("Capacitor_SMD:C_0201_0603Metric", null)]
    [TestCase("C0603", PartPackage.Inch0603)]
    public void A_package_is_known_by_its_code_in_inches(string pattern, PartPackage? package) =>
        Assert.That(new Footprint("C1", "", pattern).Package(), Is.EqualTo(package));
}
