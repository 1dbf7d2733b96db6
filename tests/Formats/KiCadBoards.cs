using Clipper2Lib;
using LoopBench.Formats.KiCad;

namespace LoopBench.Tests;

/// <summary>Small KiCad boards, written out.</summary>
internal static class KiCadBoards
{
    public const int KiCad5 = 20171130;
    public const int KiCad6 = 20211014;
    public const int KiCad9 = 20241229;

    public const string Edge = """(gr_rect (start 0 0) (end 60 40) (stroke (width 0.1)) (layer "Edge.Cuts"))""";

    /// <summary>
    /// The PA at the left, then L1 to the supply, C3, L2, C2 and C1, and a loop at the right that ends on ground. The
    /// signal runs along y = 20, and ground along y = 22.
    /// </summary>
    public static Dictionary<string, string> Keyfob() =>
        new()
        {
            ["U1"] = Part(
                "U1",
                "MAX7044",
                "SOT-23-8",
                10,
                20,
                0,
                Pad(1, 0, 2, "GND"),
                Pad(2, 0, -2, "VDD"),
                Pad(4, 0, 0)
            ),
            ["L1"] = Chip("L1", "51nH", 13, 19, 90, "", "VDD"),
            ["C4"] = Chip("C4", "100n", 7, 20, -90, "VDD", "GND", span: 4),
            ["C3"] = Chip("C3", "12p", 15, 21, -90, "", "GND"),
            ["L2"] = Chip("L2", "47 nH", 18, 20, 0),
            ["C2"] = Chip("C2", "33pF", 21, 21, -90, "", "GND"),
            ["C1"] = Chip("C1", "3p0", 24, 20, 0, "", "GND"),
            ["supply"] = Track(7, 18, 13, 18),
            ["signal"] = Track(10, 20, 17, 20) + Track(19, 20, 23, 20),
            ["ground"] = Track(7, 22, 25, 22),
            ["loop"] = Track(25, 20, 25, 5, 55, 5, 55, 35, 25, 35, 25, 22),
        };

    public static string Board(string items, int version = KiCad9, string edge = Edge) =>
        Invariant($"(kicad_pcb (version {version}) (generator pcbnew) (general (thickness 1.6))\n{edge}\n{items})\n");

    public static string Board(Dictionary<string, string> items) => Board(string.Join('\n', items.Values));

    public static string Track(params double[] xy) =>
        string.Concat(
            xy.Chunk(2)
                .Zip(xy.Chunk(2).Skip(1), (a, b) =>
                    Invariant($"(segment (start {a[0]} {a[1]}) (end {b[0]} {b[1]}) (width 0.5) (layer F.Cu))\n")
                )
        );

    public static string Chip(
        string name,
        string value,
        double x,
        double y,
        double degrees,
        string first = "",
        string second = "",
        double span = 2
    ) =>
        Part(name, value, "X_0603_1608Metric", x, y, degrees, Pad(1, -span / 2, 0, first), Pad(2, span / 2, 0, second));

    public static string Part(
        string name,
        string value,
        string pattern,
        double x,
        double y,
        double degrees,
        params string[] inside
    ) =>
        Invariant($"(footprint \"Lib:{pattern}\" (layer \"F.Cu\") (at {x} {y} {degrees})\n")
        + $"(property \"Reference\" \"{name}\") (property \"Value\" \"{value}\")\n{string.Concat(inside)})\n";

    public static string Pad(int number, double x, double y, string net = "") =>
        Invariant($"(pad \"{number}\" smd rect (at {x} {y}) (size 0.8 0.8) (layers \"F.Cu\") (net 1 \"{net}\"))\n");

    public static (Artwork Artwork, KiCadBoard Board, List<string> Notes) Read(string text)
    {
        using var scratch = new Scratch();
        var notes = new List<string>();
        var board = KiCadReader.Read(scratch.Source("board.kicad_pcb", text), notes);
        return (new Artwork(board), board, notes);
    }

    public static KiCadImport Import(
        Dictionary<string, string> items,
        string feed,
        string bridge = null,
        string pa = null
    )
    {
        using var scratch = new Scratch();
        var options = new ImportOptions(feed.Split(','), bridge?.Split(',') ?? [], pa);
        return KiCadImport.Read(scratch.Source("board.kicad_pcb", Board(items)), options);
    }

    /// <summary>Whether there is copper at a place in KiCad's coordinates.</summary>
    public static bool Covers(this Artwork artwork, double x, double y, CopperLayer layer = CopperLayer.Top) =>
        Shapes.Holds(artwork.Joined[layer], new PointD(x, -y));
}
