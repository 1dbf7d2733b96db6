using System.Text.RegularExpressions;
using Clipper2Lib;

namespace LoopBench.Formats.KiCad;

/// <summary>Finds a coin cell by its holder's value or footprint.</summary>
internal static partial class CellFinder
{
    private const string None = "none";
    private const double ContactStepMm = 0.5;

    /// <summary>By the first two digits of a cell's name. The last two are its thickness in tenths.</summary>
    private static readonly Dictionary<string, double> DiametersMm = new()
    {
        ["10"] = 10,
        ["12"] = 12.5,
        ["16"] = 16,
        ["20"] = 20,
        ["23"] = 23,
        ["24"] = 24.5,
        ["30"] = 30,
    };

    /// <param name="named">BT1, BT1=CR2032 or none; null to look for one.</param>
    public static CoinCell? Find(KiCadBoard board, Artwork artwork, CopperMaze maze, string? named, List<string> notes)
    {
        if (None.Equals(named, StringComparison.OrdinalIgnoreCase))
            return null;
        var words = named?.Split('=', 2, StringSplitOptions.TrimEntries);
        var batteries = board.Parts.FindAll(IsBattery);
        var holder = words is null ? batteries.Find(part => SizeOf(part).Success) : board.Part("--cell", words[0]);
        foreach (var other in batteries.Where(part => part != holder))
            notes.Add($"The battery {other} is left out. One coin cell can be modelled, as by --cell {other}=CR2032.");
        if (holder is null)
            return null;
        var size = words is [_, var type] ? Size().Match(type) : SizeOf(holder);
        if (!size.Success)
            throw new InputException($"--cell: {holder}'s size is not known. Give it, as in --cell {holder}=CR2032.");
        var diameter = DiametersMm[size.Value[..2]];
        var centre = CentreOf(holder, diameter);
        var contact = ContactOf(holder, maze, centre, diameter);
        var touch = contact is null
            ? "None of its holder's copper lies under it, so 'contact' is put at its middle: check it."
            : "It touches its holder's copper at one point.";
        notes.Add(
            $"{holder} is modelled as a {size.Value} coin cell that lies against the {holder.Layer.Word()} of the "
                + $"board, without its holder. {touch}"
        );
        return new CoinCell
        {
            Centre = artwork.Place(centre),
            Diameter = Artwork.Mm(diameter),
            Thickness = Artwork.Mm(int.Parse(size.Value[2..], CultureInfo.InvariantCulture) / 10.0),
            Layer = holder.Layer,
            Contact = artwork.Place(contact ?? centre),
        };
    }

    private static bool IsBattery(Footprint part) =>
        !part.IsPassive() && part.IsFitted() && Battery().IsMatch($"{part.Name} {part.Value} {part.Pattern}");

    private static System.Text.RegularExpressions.Match SizeOf(Footprint part) =>
        Size().Match($"{part.Value} {part.Pattern}");

    /// <summary>That of a pad large enough to be the cell's seat, or else midway between the holder's pads.</summary>
    private static PointD CentreOf(Footprint holder, double diameter)
    {
        const double LeastSeatShare = 0.3;
        static double Breadth(Pad pad) =>
            Math.Min(Clipper.GetBounds(pad.Copper[pad.Layer]).Width, Clipper.GetBounds(pad.Copper[pad.Layer]).Height);
        var seats = holder.Pads.FindAll(pad => Breadth(pad) >= LeastSeatShare * diameter);
        return Clipper
            .GetBounds(new PathD((seats.Count == 1 ? seats : holder.Pads).Select(pad => pad.Centre)))
            .MidPoint();
    }

    /// <summary>The nearest point to the middle where there is copper that leads to one of the holder's pads.</summary>
    private static PointD? ContactOf(Footprint holder, CopperMaze maze, PointD centre, double diameter)
    {
        var islands = holder.Pads.Select(maze.IslandOf).Where(island => island != 0).ToHashSet();
        var reach = (int)(diameter / 2 / ContactStepMm);
        var offsets = Enumerable.Range(-reach, 2 * reach + 1).Select(step => step * ContactStepMm).ToList();
        var grid = offsets.SelectMany(x => offsets.Select(y => new PointD(centre.x + x, centre.y + y)));

        // It must lie well inside the copper, and not on its edge.
        bool IsOnHolder(PointD point) =>
            Drawing
                .Circle(point, ContactStepMm / 4)
                .TrueForAll(at => islands.Contains(maze.IslandAt(holder.Layer, at)));
        return grid.Where(point => point.DistanceTo(centre) < diameter / 2 - ContactStepMm)
            .OrderBy(point => point.DistanceTo(centre))
            .Where(IsOnHolder)
            .Cast<PointD?>()
            .FirstOrDefault();
    }

    [GeneratedRegex(
        "(?<![0-9])(1025|12(16|20|25)|16(16|20|32)|20(16|25|32)|23(20|25|30|54)|24(30|50|77)|3032)(?![0-9])"
    )]
    private static partial Regex Size();

    [GeneratedRegex(
        "^(BT|BAT)[0-9]|battery|coin.?cell|(?<![a-z])[CB]R(10|12|16|20|23|24|30)[0-9]{2}(?![0-9])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Battery();
}
