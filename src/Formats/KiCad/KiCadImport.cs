namespace LoopBench.Formats.KiCad;

/// <summary>The parts and pads that the user names, such as C2 and U1.7.</summary>
internal sealed record ImportOptions(
    IReadOnlyList<string> Feed,
    IReadOnlyList<string> Bridges,
    string? Pa = null,
    string? Cell = null
);

/// <summary>A KiCad board as a layout and a matching network.</summary>
/// <param name="Bridges">The tracks that stand for parts, and a comment for each.</param>
/// <param name="Notes">What is assumed, and what is not modelled.</param>
internal sealed record KiCadImport(
    Layout Layout,
    Drive Drive,
    SolverPort Port,
    MatchProposal Match,
    Dictionary<Copper, string> Bridges,
    List<string> Notes
)
{
    /// <summary>Where the layout's origin is in KiCad.</summary>
    public required string Origin { get; init; }

    public static List<(string Name, string Words)> LikelyFeeds(Source source)
    {
        var board = KiCadReader.Read(source, []);
        var artwork = new Artwork(board);
        return [.. new FeedFinder(board, artwork, new CopperMaze(board, artwork), new ImportOptions([], [])).Offers()];
    }

    public static KiCadImport Read(Source source, ImportOptions options)
    {
        var ofCopper = new List<string>();
        var board = KiCadReader.Read(source, ofCopper);
        var artwork = new Artwork(board);
        var maze = new CopperMaze(board, artwork);
        var notes = new List<string>();
        var drive = new FeedFinder(board, artwork, maze, options).Find(notes);
        var port = SolverPort.Of(drive);
        if (port.SplitBy(drive) is { } second)
            throw source.Error(
                $"{second} takes a share of the loop's voltage away from {SolverPort.NameOf(port.From, port.To)}, and "
                    + "the solver has one tuning gap: the carrier could be 8 dB out. Move the two side by side, make "
                    + "one a link, or give the loop's 'impedance' and 'gain' from another solver."
            );
        var feed = FeedOf(board, artwork, port);
        var driven = port.IsAwayFrom(drive) ? Gap.Find(artwork, drive.Hot, drive.Cold, out _) : null;
        var closed = port.Closed.ConvertAll(gap =>
            (gap.One, gap.Other, Track: Gap.Bridge(board, artwork, gap.One, gap.Other))
        );
        notes.AddRange(port.Notes(drive));
        var ties = Ties.Bridged(board, artwork, maze, drive, notes);
        var bridges = closed
            .Concat(ties.Select(tie => (One: tie.Part.Pins[0], Other: tie.Part.Pins[1], tie.Track)))
            .ToDictionary(
                gap => artwork.Of(gap.Track),
                gap => $"in place of {SolverPort.NameOf(gap.One, gap.Other)} ({gap.One.Part.Value})"
            );
        notes.AddRange(NotesOn(drive, options, [.. ties.Select(tie => tie.Part)]));
        var match = MatchProposal.Of(drive, notes);
        var layout = new Layout
        {
            Feed = feed,
            DrivenAt = driven is null ? null : artwork.Place(Shapes.Along(driven.From, driven.To, 0.5)),
            DrivenOn = driven?.Layer,
            Copper = [.. bridges.Keys, .. artwork.Copper()],
            Vias = artwork.Vias(),
            Cell = CellFinder.Find(board, artwork, maze, options.Cell, notes),
            Substrate = board.StackUp.ToSubstrate(artwork.Edge(), notes),
        };
        notes.AddRange(ofCopper);
        notes.Add(
            "The parts' bodies, solder mask, unplated holes, wires and any case are not modelled. Every part that is "
                + "not bridged is an open gap, so copper that only parts connect floats."
        );
        return new KiCadImport(layout, drive, port, match, bridges, notes) { Origin = Frame.Shown(artwork.Origin) };
    }

    private static Feed FeedOf(KiCadBoard board, Artwork artwork, SolverPort port)
    {
        if (Gap.Find(artwork, port.From, port.To, out var obstacle) is not { } gap)
            throw board.Source.Error(
                $"The feed cannot lie between {port.From} and {port.To}: {obstacle}. "
                    + "Name two pads that face each other across bare board. Without --feed, likely ones are listed."
            );
        return new Feed
        {
            From = artwork.Place(gap.From),
            To = artwork.Place(gap.To),
            Width = Artwork.Mm(gap.Width),
            Layer = gap.Layer,
        };
    }

    private static IEnumerable<string> NotesOn(Drive drive, ImportOptions options, List<Footprint> ties)
    {
        const double LeastOffsetMm = 2;
        if (!drive.IsSound)
            yield return "No PA was found that drives the loop across this gap alone, so it may be the wrong one. "
                + "Check it in the picture.";
        if (drive.OffsetMm > LeastOffsetMm)
            yield return Invariant(
                $"The PA's track joins the loop about {drive.OffsetMm:0} mm from {drive.Hot}, and is "
            )
                + "modelled as joining there. That stretch really lies in series with the part across the loop, "
                + "which changes the match.";
        foreach (var part in drive.Ring.Parts.Where(part => !part.IsFitted()))
            yield return $"{part} is marked as not fitted, but the loop is open without it.";

        if (drive.OtherPa is { } second)
            yield return $"{drive.Pa} and {second} drive the loop differentially, which is modelled as one port. "
                + "What they radiate in common, against ground, is not modelled, and even harmonics often leave so.";
        if (drive.AlongLoop().Except(ties).ToList() is [_, ..] tapping)
            yield return "These parts join the loop away from its ends, and are left open: "
                + $"{string.Join(", ", tapping)}.";
        if (options.Pa is null && drive.Sources.DistinctBy(pad => pad.Part).Count() > 1)
            yield return $"The network reaches {string.Join(", ", drive.Sources)}. The ladder starts at {drive.Pa}, "
                + "and the others are left out. Give --pa for another.";
    }
}
