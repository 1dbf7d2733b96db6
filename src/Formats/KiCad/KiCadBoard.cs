using Clipper2Lib;

namespace LoopBench.Formats.KiCad;

/// <summary>What a KiCad file holds, in millimetres from the corner of KiCad's page, with y up.</summary>
internal sealed record KiCadBoard(Source Source, PathD Edge, StackUp StackUp)
{
    public List<Track> Tracks { get; } = [];

    /// <summary>Zones, pads, the rings of vias and filled graphics.</summary>
    public Dictionary<CopperLayer, PathsD> Areas { get; } = new() { [CopperLayer.Top] = [], [CopperLayer.Bottom] = [] };

    public List<Barrel> Barrels { get; } = [];

    public List<Footprint> Parts { get; } = [];

    public IEnumerable<Pad> Pads => Parts.SelectMany(part => part.Pads);

    /// <exception cref="InputException">No part has that designator, or several have.</exception>
    public Footprint Part(string option, string name)
    {
        var found = Parts.FindAll(part => part.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (found.Count > 1)
            throw new InputException($"{option}: several parts are called {found[0]}. Annotate the board in KiCad.");
        var nearest = UserText.Nearest(name, Parts.Select(part => part.Name));
        var hint = nearest is null ? "Place the parts in KiCad." : $"The nearest name is {nearest}.";
        return found.FirstOrDefault()
            ?? throw new InputException($"{option}: the board has no part '{UserText.Brief(name)}'. {hint}");
    }

    /// <summary>A pad by a name such as U1.7.</summary>
    public Pad Pad(string option, string name)
    {
        if (name.Split('.', 2) is not [var owner, var number])
            throw new InputException($"{option}: '{UserText.Brief(name)}' is no pad. Write one such as U1.7.");
        var part = Part(option, owner);
        var numbers = UserText.Brief(string.Join(", ", part.Pins.Select(pad => pad.Number)), 200);
        return part.Pins.Find(pad => pad.Number.Equals(number, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException($"{option}: {part} has no pad '{UserText.Brief(number)}'. It has {numbers}.");
    }
}

/// <summary>A line of copper with round ends.</summary>
internal sealed record Track(CopperLayer Layer, double Width, PathD Line);

/// <summary>A plated hole.</summary>
internal sealed record Barrel(PointD Centre, double Diameter);

/// <summary>A part on the board.</summary>
internal sealed class Footprint(string name, string value, string pattern)
{
    public string Name => name;

    public string Value => value;

    /// <summary>The footprint's name in its library.</summary>
    public string Pattern => pattern;

    public CopperLayer Layer { get; init; }

    /// <summary>It has KiCad's "do not populate" attribute.</summary>
    public bool IsMarkedUnfitted { get; init; }

    public List<Pad> Pads { get; } = [];

    /// <summary>One pad for each number.</summary>
    public List<Pad> Pins => [.. Pads.Where(pad => pad.Number.Length > 0).DistinctBy(pad => pad.Number)];

    public override string ToString() => Name;
}

/// <summary>A pad that has copper.</summary>
internal sealed class Pad(Footprint part, string number, string net, PointD centre)
{
    public Footprint Part => part;

    public string Number => number;

    public string Net => net;

    public PointD Centre => centre;

    public Dictionary<CopperLayer, PathsD> Copper { get; } = [];

    /// <summary>Its part's own side, if it has copper there.</summary>
    public CopperLayer Layer => Copper.ContainsKey(part.Layer) ? part.Layer : Copper.Keys.First();

    /// <summary>The far end of a part with two pins.</summary>
    public Pad Other => part.Pins.First(pin => pin.Number != number);

    public override string ToString() => $"{part}.{number}";
}
