namespace LoopBench.Formats.KiCad;

/// <summary>
/// The links and decoupling capacitors outside the network. They make one conductor of a supply and its ground, and a
/// pour that they tie to the loop radiates with it.
/// </summary>
internal static class Ties
{
    /// <summary>About 15 Ω at 315 MHz, which is little beside the impedance of a board as an antenna.</summary>
    private const double LeastBetweenRailsFarads = 33e-12;

    /// <summary>Less copper than this hardly adds to the loop's radiation.</summary>
    private const double MostLeftFloatingMm2 = 100;

    /// <summary>A track for each that has room for one.</summary>
    /// <exception cref="InputException">A pour would be left floating.</exception>
    public static List<(Footprint Part, Track Track)> Bridged(
        KiCadBoard board,
        Artwork artwork,
        CopperMaze maze,
        Drive drive,
        List<string> notes
    )
    {
        var ties = board.Parts.Where(part => IsTie(part) && !drive.Holds(part)).ToList();
        var bridged = new List<(Footprint Part, Track Track)>();
        foreach (var part in ties.Where(part => maze.IslandOf(part.Pins[0]) != maze.IslandOf(part.Pins[1])))
        {
            if (Gap.TrackAcross(artwork, part.Pins[0], part.Pins[1], out _) is { } track)
                bridged.Add((part, track));
        }
        if (bridged.Count > 0)
            notes.Add(
                "These parts join copper at the carrier, so a track bridges each: "
                    + $"{string.Join(", ", bridged.Select(tie => tie.Part))}."
            );

        var onLoop = drive.Ring.Stops.ConvertAll(maze.IslandOf);
        var joined = Joined(maze, onLoop, bridged.Select(tie => tie.Part));
        var leftMm2 = Joined(maze, onLoop, ties).Except(joined).Sum(maze.AreaMm2);
        var missed = ties.FindAll(part => part.Pins.Count(pin => joined.Contains(maze.IslandOf(pin))) == 1);
        if (leftMm2 > MostLeftFloatingMm2)
            throw board.Source.Error(
                Invariant($"{missed[0]} ties {leftMm2:0} mm² of copper to the loop, and that radiates with it, but ")
                    + "there is no room for a track between its pads. In a copy of the board, clear the copper "
                    + "between them, or join the two nets with a track nearby."
            );
        if (missed.Count > 0)
            notes.Add($"There is no room for a track across {string.Join(", ", missed)}, so a little copper floats.");
        return bridged;
    }

    /// <summary>A capacitor between two rails that has no clear value is there to decouple them.</summary>
    public static bool IsTie(Footprint part)
    {
        var liesBetweenRails = part.Kind() == PartKind.Capacitor && part.Pins.TrueForAll(pin => pin.IsOnRail());
        var decouplesRails = liesBetweenRails && !(part.Nominal() < LeastBetweenRailsFarads);
        return part.IsFitted() && (part.IsShort() || part.IsDecoupling() || decouplesRails);
    }

    /// <summary>The islands that some parts lead to from the first ones.</summary>
    private static HashSet<int> Joined(CopperMaze maze, List<int> first, IEnumerable<Footprint> parts)
    {
        var across = parts.SelectMany(part => part.Pins).ToLookup(maze.IslandOf, pin => maze.IslandOf(pin.Other));
        var joined = new HashSet<int>();
        var waiting = new Queue<int>(first);
        while (waiting.TryDequeue(out var island))
        {
            if (!joined.Add(island))
                continue;
            foreach (var next in across[island])
                waiting.Enqueue(next);
        }
        return joined;
    }
}
