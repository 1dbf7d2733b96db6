namespace LoopBench.Formats.KiCad;

/// <summary>Turns the parts or pads that the user names into the one gap that the solver drives.</summary>
internal sealed class FeedFinder(KiCadBoard board, Artwork artwork, CopperMaze maze, ImportOptions options)
{
    private const int MostListed = 8;
    private const string HowToName =
        "Name the part that lies across the loop, as in --feed C2, or two pads, as in --feed U1.4,U1.5.";

    private readonly Pad? _pa = options.Pa is null ? null : board.Pad("--pa", options.Pa);
    private readonly List<Footprint>? _bridges = NamedBridges(board, options.Bridges);

    public Drive Find(List<string> notes)
    {
        var pads = options.Feed.Where(IsPad).Select(name => board.Pad("--feed", name)).Distinct().ToList();
        var parts = options.Feed.Where(name => !IsPad(name)).Select(name => board.Part("--feed", name)).ToList();
        var drive = (pads, parts) switch
        {
            ([], []) => throw Refusal("Say where the loop is fed."),
            ([var one, var other], []) => Between(one, other, _pa) ?? throw NoLoop(one, other),
            ([var output], []) => FromOutput(output, notes),
            ([], _) => FromParts(parts, notes),
            _ => throw Refusal("--feed takes parts, or one or two pads, but not both."),
        };
        if (_pa is not null && drive.Pa is null)
            throw new InputException(
                $"--pa: no capacitors, inductors or resistors lead from {_pa} to the feed. Name the PA's output pad."
            );
        CheckForTap(drive);
        return drive;
    }

    /// <summary>As --feed takes it.</summary>
    public static string NameOf(Drive drive) => SolverPort.NameOf(drive.Hot, drive.Cold);

    /// <summary>The likely feeds, each by its name and with what it drives.</summary>
    public IEnumerable<(string Name, string Words)> Offers()
    {
        static string Words(Drive drive) =>
            Invariant($"a loop of {drive.Ring.AreaMm2:0} mm², driven from {drive.Pa}")
            + string.Concat(drive.Ring.Parts.Select(part => $", through {part}"));
        return Likely(_pa).Take(MostListed).Select(drive => (NameOf(drive), Words(drive)));
    }

    private static bool IsPad(string name) => name.Contains('.');

    private static List<Footprint>? NamedBridges(KiCadBoard board, IReadOnlyList<string> names)
    {
        var parts = names.Select(name => board.Part("--bridge", name)).Distinct().ToList();
        if (parts.Find(part => part.Pins.Count != 2) is { } other)
            throw new InputException($"--bridge: {other} does not have two pads. Name a part that is in the loop.");
        return parts.Count > 0 ? parts : null;
    }

    private Drive? Between(Pad one, Pad other, Pad? pa) =>
        Ring.Find(board, maze, one, other, _bridges) is { } ring ? new Drive(board, maze, ring, pa) : null;

    private Drive? Across(Footprint part, Pad? pa) =>
        _bridges?.Contains(part) == true ? null : Between(part.Pins[0], part.Pins[1], pa);

    private Drive FromOutput(Pad output, List<string> notes)
    {
        var drive = Likely(output).FirstOrDefault() ?? throw Refusal($"No feed was found that {output} drives.");
        notes.Add($"{output} is taken as the PA's output, and the feed that it drives is {NameOf(drive)}.");
        return drive;
    }

    private Drive FromParts(List<Footprint> parts, List<string> notes)
    {
        var named = string.Join(", ", parts);
        if (parts.Find(part => part.Pins.Count != 2) is { } chip)
            throw Refusal($"{chip} does not have two pads, so it is not clear which gap is meant.");
        var drives = parts.Select(part => Across(part, _pa)).OfType<Drive>().OrderBy(one => one.Ring.Parts.Count);
        var own = drives.ToList();
        if (own.Find(drive => drive.IsSound && !drive.Hot.Part.IsShort()) is { } sound)
        {
            if (parts.Count > 1)
                notes.Add($"Of {named}, it is {NameOf(sound)} that lies across the loop.");
            return sound;
        }
        bool Holds(Drive drive) => parts.TrueForAll(drive.Ladder().SelectMany(step => step.Parts).Contains);
        if (Likely(_pa).FirstOrDefault(Holds) is { } better)
        {
            notes.Add($"The PA does not drive the loop across {named}, but across {NameOf(better)}.");
            return better;
        }
        if (parts.Count > 1)
            throw Refusal($"It is not clear which of {named} is the feed.");
        return own.FirstOrDefault() ?? throw NoLoop(parts[0].Pins[0], parts[0].Pins[1]);
    }

    /// <summary>The gaps that have a PA at one side and a loop at the other, the nearest to the loop first.</summary>
    private List<Drive> Likely(Pad? pa)
    {
        var tuning = board.Parts.Where(part => part.Kind() is PartKind.Capacitor or PartKind.Inductor);
        var acrossParts = tuning.Where(part => !part.IsDecoupling()).Select(part => Across(part, pa));
        var chips = board.Parts.Where(part => part.Kind() == PartKind.Source).Select(part => part.Pins);
        var acrossPins = chips
            .SelectMany(pins => pins.Zip(pins.Skip(1)))
            .Where(pair => maze.IslandOf(pair.First) == maze.IslandOf(pair.Second))
            .Select(pair => Between(pair.First, pair.Second, pa));
        return
        [
            .. acrossParts
                .Concat(acrossPins)
                .OfType<Drive>()
                .Where(drive => drive.IsSound && Gap.Find(artwork, drive.Hot, drive.Cold, out _) is not null)
                .OrderBy(drive => drive.Ring.Parts.Count),
        ];
    }

    /// <summary>A capacitor that closes a loop of its own makes it resonate, and cannot be left open.</summary>
    private void CheckForTap(Drive drive)
    {
        var placed = drive.Ladder().SelectMany(step => step.Parts).Append(drive.Hot.Part);
        var islands = drive.Ring.Stops.ConvertAll(maze.IslandOf);
        var onLoop = board
            .Parts.Except(placed)
            .Where(part => part.Kind() == PartKind.Capacitor && part.IsFitted())
            .Where(part => islands.Contains(maze.IslandOf(part.Pins[0])));
        if (onLoop.FirstOrDefault(part => Ring.Along(maze, part.Pins)?.IsLoop == true) is { } tuning)
            throw board.Source.Error(
                $"{tuning} tunes the loop away from the feed, as in a tapped loop, and the solver has only one gap. "
                    + $"Use --feed {tuning} to solve the loop from that gap, or give the loop's size and its 'tap' "
                    + "in a board file."
            );
    }

    private InputException NoLoop(Pad one, Pad other)
    {
        var through = _bridges is null ? "" : $" through {string.Join(" and ", _bridges)}";
        return Refusal(
            $"No copper leads from {one} round a loop to {other}{through}. "
                + "Check that the loop is routed, and give --bridge for each part that is in it."
        );
    }

    private InputException Refusal(string cause)
    {
        var likely = string.Concat(Offers().Select(feed => $"\n  --feed {feed.Name}: {feed.Words}"));
        var list = likely.Length > 0 ? $"Likely feeds:{likely}" : "No likely feed was found.";
        return board.Source.Error($"{cause} {HowToName} {list}");
    }
}
