namespace LoopBench.Model;

/// <summary>A layout as a solver is to see it: each piece of metal on the edges of one mesh.</summary>
internal sealed class MeshedLayout
{
    /// <summary>A via may be moved by this many lines, to a crossing that stands for its own copper.</summary>
    private const int ViaReach = 1;

    private readonly CopperImage _image;
    private readonly HashSet<Crossing> _vias = [];

    /// <exception cref="InputException">The mesh is too coarse for the loop.</exception>
    public MeshedLayout(Layout layout, CopperImage image, LoopPath path, Mesh mesh)
    {
        _image = image;
        Layout = layout;
        Mesh = mesh;
        Layers = Array.ConvertAll(CopperImage.Layers, layer => new MeshedLayer(image, mesh, layer));
        foreach (var via in layout.Vias ?? [])
            _vias.UnionWith(Holding(via.Centre, via.Diameter.Mm(), Layers));
        if (layout.Cell is { Contact: { } contact } cell)
            Contact = [.. Holding(contact, diameterMm: 0, [Layers[(int)cell.Layer]])];

        var fed = Layers[(int)layout.Feed.Layer];
        Port = MeshedPort.Of(layout.Feed, mesh, fed, path.Conductor) ?? throw TooCoarse("has no line across the feed");
        foreach (var crossing in Port.Inside)
            fed.Remove(crossing);
        HashSet<Crossing> kept = [.. _vias, .. Contact];
        foreach (var layer in Layers)
            layer.Thin(kept);
        var reached = Reached(fed, Port.From);
        if (!reached.Contains((fed, Port.To)))
            throw TooCoarse("breaks the loop");
        ApartShare = ShareNotIn(reached, path.Conductor);
    }

    public Layout Layout { get; }

    public Mesh Mesh { get; }

    /// <summary>The top and the bottom.</summary>
    public MeshedLayer[] Layers { get; }

    public IReadOnlySet<Crossing> Vias => _vias;

    /// <summary>Where an insulated cell touches the copper, if it does.</summary>
    public Crossing[] Contact { get; } = [];

    public MeshedPort Port { get; }

    /// <summary>Of the copper that is joined to the loop, the share that this mesh has cut off from it.</summary>
    public double ApartShare { get; }

    private InputException TooCoarse(string what) =>
        new(Invariant($"A mesh of {Mesh.CellMm:0.##} mm {what}. Give a finer --mesh."));

    /// <summary>The crossings inside a barrel, or else the nearest that stands for its copper on each layer.</summary>
    private IEnumerable<Crossing> Holding(LayoutPoint centre, double diameterMm, MeshedLayer[] layers)
    {
        var mm = centre.Mm();
        var conductor = _image.Conductor(_image.At(layers[0].Layer, mm));
        var nearest = new Crossing(MeshAxis.Nearest(Mesh.X, mm.x), MeshAxis.Nearest(Mesh.Y, mm.y));
        var reach = ViaReach + (int)(diameterMm / Mesh.CellMm);
        var steps = Enumerable.Range(-reach, 2 * reach + 1).ToList();
        double Distance(Crossing crossing) => layers[0].Mm(crossing).DistanceTo(mm);
        return steps
            .SelectMany(x => steps.Select(y => nearest.Moved(x, y)))
            .Where(crossing => conductor != 0 && layers.All(layer => layer.Conductor(crossing) == conductor))
            .OrderBy(Distance)
            .Where((crossing, rank) => rank == 0 || Distance(crossing) < diameterMm / 2);
    }

    private HashSet<(MeshedLayer, Crossing)> Reached(MeshedLayer start, Crossing from)
    {
        HashSet<(MeshedLayer, Crossing)> reached = [];
        var front = new Stack<(MeshedLayer Layer, Crossing At)>([(start, from)]);
        while (front.TryPop(out var place))
        {
            if (!reached.Add(place))
                continue;
            foreach (var next in place.Layer.JoinedTo(place.At))
                front.Push((place.Layer, next));
            if (_vias.Contains(place.At))
                front.Push((Layers[(int)place.Layer.Layer.Other()], place.At));
        }
        return reached;
    }

    private double ShareNotIn(HashSet<(MeshedLayer, Crossing)> reached, int conductor)
    {
        var own = Layers
            .SelectMany(layer =>
                layer.Crossings.Where(at => layer.Conductor(at) == conductor).Select(at => (layer, at))
            )
            .ToList();
        double AreaMm2((MeshedLayer Layer, Crossing At) place) =>
            MeshAxis.DualMm(Mesh.X, place.At.X) * MeshAxis.DualMm(Mesh.Y, place.At.Y);
        return own.Where(place => !reached.Contains(place)).Sum(AreaMm2) / own.Sum(AreaMm2);
    }
}
