namespace LoopBench.Formats.KiCad;

/// <summary>One place in the ladder. Several parts lie there in parallel.</summary>
internal sealed record Step(List<Footprint> Parts, bool InSeries);

/// <summary>Traces the parts from a feed back to the transmitter.</summary>
internal sealed class Drive
{
    private readonly Nodes _nodes;
    private readonly int _hot;
    private readonly int _cold;

    /// <summary>The feed's cold side, and what is decoupled to it.</summary>
    private readonly HashSet<int> _grounds;

    /// <summary>The pads by which the series parts are entered, from the feed towards the PA.</summary>
    private readonly List<Pad> _way = [];

    /// <param name="pa">The PA's pad, if the user has named it.</param>
    public Drive(KiCadBoard board, CopperMaze maze, Ring ring, Pad? pa)
    {
        Ring = FromDrivenSide(board, maze, ring, pa);
        _nodes = new Nodes(board, maze, Ring);
        _hot = _nodes[Hot];
        _cold = _nodes[Cold];
        bool IsTie(Pad pad) => Ties.IsTie(pad.Part) && _nodes[pad.Other] != _hot;
        _grounds = [.. _nodes.Reach(_cold, IsTie).Keys];
        var fromHot = _nodes.Reach(_hot, LeadsOn);
        var fromCold = _nodes.Reach(_cold, LeadsOn);
        Sources = [.. SourcesOn(fromHot.Keys).OrderByDescending(pad => pad.Part.Pins.Count)];
        Pa = pa is null ? Sources.FirstOrDefault() : fromHot.Keys.SelectMany(_nodes.PadsOn).FirstOrDefault(pa.Equals);
        if (Pa is null)
            return;
        _way = fromHot[_nodes[Pa]];
        var hasCentreTap = Pa.Part.Pads.Exists(pad => _nodes[pad] == Nodes.AlongLoop);
        if (!Cold.IsOnRail() || hasCentreTap)
            OtherPa = SourcesOn(fromCold.Keys).FirstOrDefault(pad => pad.Part == Pa.Part && pad != Pa);
    }

    /// <summary>It starts at the driven side.</summary>
    public Ring Ring { get; }

    public Pad Hot => Ring.Stops[0];

    public Pad Cold => Ring.Stops[^1];

    /// <summary>The pads that could drive the feed, those of the largest chip first.</summary>
    public List<Pad> Sources { get; }

    public Pad? Pa { get; }

    /// <summary>The second pad of a differential PA.</summary>
    public Pad? OtherPa { get; }

    /// <summary>How much of the loop lies between the feed and the place where the PA's signal joins it.</summary>
    public double OffsetMm => Pa is null ? 0 : _nodes.JoinsAtMm(_way.FirstOrDefault() ?? Pa);

    /// <summary>A PA lies across the feed, and nothing else lies across the loop beyond it.</summary>
    public bool IsSound
    {
        get
        {
            var isGrounded = Pa?.Part.Pads.Exists(pad => _grounds.Contains(_nodes[pad])) == true;
            return (isGrounded || OtherPa is not null) && !Beyond().Any(part => part.IsFitted());
        }
    }

    /// <summary>The nodes that carry the PA's signal.</summary>
    private List<int> Signal =>
        [.. _way.Select(pad => _nodes[pad.Other]), _hot, .. OtherPa is null ? Array.Empty<int>() : [_cold]];

    /// <summary>From the PA to the loop, with the bridged parts last.</summary>
    public List<Step> Ladder()
    {
        var steps = new List<Step>();
        foreach (var pad in Enumerable.Reverse(_way))
        {
            steps.AddRange(ShuntsOn(_nodes[pad.Other]));
            steps.Add(InSeries(pad));
        }
        steps.AddRange(ShuntsOn(_hot));
        steps.AddRange(Bridged());
        return steps;
    }

    /// <summary>Whether a part is in the loop, or touches the way from the PA to it.</summary>
    public bool Holds(Footprint part) =>
        Ring.Stops.Exists(stop => stop.Part == part) || part.Pins.Exists(pin => Signal.Contains(_nodes[pin]));

    /// <summary>Parts that touch the network, but have no place in a ladder.</summary>
    public List<Footprint> Strays()
    {
        var unknown = Signal.SelectMany(_nodes.PadsOn).Where(pad => pad.Part.IsUnknown());
        var touching = Signal.SelectMany(_nodes.PassivesOn).Concat(unknown).Select(pad => pad.Part).Concat(Beyond());
        return [.. touching.Except(Ladder().SelectMany(step => step.Parts)).Where(part => part.IsFitted())];
    }

    /// <summary>Parts that join the loop away from its ends, as at a centre tap.</summary>
    public List<Footprint> AlongLoop() =>
        [.. _nodes.PassivesOn(Nodes.AlongLoop).Select(pad => pad.Part).Where(part => part.IsFitted())];

    private IEnumerable<Step> Bridged() => Ring.Stops.Chunk(2).SkipLast(1).Select(pair => InSeries(pair[1]));

    /// <summary>
    /// Parts on the nodes between the bridged ones, which a gap nearer the loop would have before it.
    /// </summary>
    private IEnumerable<Footprint> Beyond()
    {
        var between = Ring.Stops.Select(pad => _nodes[pad]).Where(node => node != _hot && !_grounds.Contains(node));
        var parts = between.SelectMany(_nodes.PassivesOn).Select(pad => pad.Part);
        return parts.Except(Bridged().SelectMany(step => step.Parts));
    }

    private Step InSeries(Pad entry)
    {
        var beside = _nodes.PassivesOn(_nodes[entry]).Where(pad => _nodes[pad.Other] == _nodes[entry.Other]);
        var fitted = beside.Select(pad => pad.Part).Where(part => part != entry.Part && part.IsFitted());
        return new Step([entry.Part, .. fitted], InSeries: true);
    }

    /// <summary>Inductors come first, as in the named topologies.</summary>
    private IEnumerable<Step> ShuntsOn(int node) =>
        _nodes
            .PassivesOn(node)
            .Where(pad => IsRail(pad.Other) && !Ring.Parts.Contains(pad.Part))
            .Select(pad => pad.Part)
            .OrderBy(part => part.Kind() != PartKind.Inductor)
            .Select(part => new Step([part], InSeries: false));

    /// <summary>The loop may bear a rail's name, but only its cold end is one.</summary>
    private bool IsRail(Pad pad) => _grounds.Contains(_nodes[pad]) || (pad.IsOnRail() && !IsOnRing(pad));

    private bool IsOnRing(Pad pad) =>
        _nodes[pad] == Nodes.AlongLoop || Ring.Stops.Exists(stop => _nodes[stop] == _nodes[pad]);

    private bool LeadsOn(Pad pad) => !IsRail(pad.Other) && !IsOnRing(pad.Other);

    private IEnumerable<Pad> SourcesOn(IEnumerable<int> nodes) =>
        nodes.SelectMany(_nodes.PadsOn).Where(pad => pad.Part.Kind() == PartKind.Source);

    /// <summary>The cold side is that on a ground or a supply, or else that with more pads.</summary>
    private static Ring FromDrivenSide(KiCadBoard board, CopperMaze maze, Ring ring, Pad? pa)
    {
        var nodes = new Nodes(board, maze, ring);
        (bool, bool, int) Coldness(Pad pad) =>
            (pa is null || nodes[pa] != nodes[pad], pad.IsOnRail(), nodes.PadsOn(nodes[pad]).Count());
        return Coldness(ring.Stops[0]).CompareTo(Coldness(ring.Stops[^1])) > 0 ? ring.Reversed() : ring;
    }
}
