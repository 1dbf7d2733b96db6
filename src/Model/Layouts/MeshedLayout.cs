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
        var reached = Reached(cut: null);
        if (!reached.Contains((fed, Port.To)))
            throw TooCoarse("breaks the loop");
        ApartShare = ShareNotIn(reached, path.Conductor);
        FloatingMm2 = Math.Max(LargestBeside(path.Conductor), FloatingCellMm2(path.Conductor));
        if (layout.DrivenAt is { } drivenAt)
            Drive = CutAt(drivenAt);
    }

    public Layout Layout { get; }

    public Mesh Mesh { get; }

    /// <summary>The top and the bottom.</summary>
    public MeshedLayer[] Layers { get; }

    public IReadOnlySet<Crossing> Vias => _vias;

    /// <summary>Where an insulated cell touches the copper, if it does.</summary>
    public Crossing[] Contact { get; } = [];

    public MeshedPort Port { get; }

    /// <summary>Where the network drives the loop, if the layout says.</summary>
    public MeshedPort? Drive { get; }

    /// <summary>The largest piece of copper, or the cell, that is not joined to the loop.</summary>
    public double FloatingMm2 { get; }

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

    private MeshedPort CutAt(LayoutPoint place)
    {
        bool OpensTheLoop(MeshedPort cut) => !Reached(cut).Contains((Layers[(int)Port.Layer], Port.To));
        return MeshedPort.CutsNear(place.Mm(), Mesh, Layers[(int)Layout.DrivenLayer]).FirstOrDefault(OpensTheLoop)
            ?? throw new InputException(
                "'driven_at' is not on a track that the whole of the loop's current runs through. Put it in the "
                    + "middle of the track that stands for the last shunt part, and name its layer in 'driven_on'."
            );
    }

    /// <summary>From one side of the feed.</summary>
    private HashSet<(MeshedLayer, Crossing)> Reached(MeshedPort? cut)
    {
        HashSet<(MeshedLayer, Crossing)> reached = [];
        var front = new Stack<(MeshedLayer Layer, Crossing At)>([(Layers[(int)Port.Layer], Port.From)]);
        while (front.TryPop(out var place))
        {
            if (!reached.Add(place))
                continue;
            bool IsWhole(Crossing next) => cut?.Cuts(place.Layer.Layer, place.At, next) != true;
            foreach (var next in place.Layer.JoinedTo(place.At).Where(IsWhole))
                front.Push((place.Layer, next));
            if (_vias.Contains(place.At))
                front.Push((Layers[(int)place.Layer.Layer.Other()], place.At));
        }
        return reached;
    }

    private double ShareNotIn(HashSet<(MeshedLayer, Crossing)> reached, int conductor)
    {
        var own = Places().Where(place => place.Layer.Conductor(place.At) == conductor).ToList();
        return own.Where(place => !reached.Contains(place)).Sum(AreaMm2) / own.Sum(AreaMm2);
    }

    /// <summary>A cell with no contact is meant to float.</summary>
    private double FloatingCellMm2(int conductor) =>
        Layout.Cell is { } cell
        && Contact is [var contact, ..]
        && Layers[(int)cell.Layer].Conductor(contact) != conductor
            ? Math.PI * Math.Pow(cell.Diameter.Mm() / 2, 2)
            : 0;

    /// <summary>The face of a cell is among a layer's crossings, but is no copper.</summary>
    private double LargestBeside(int conductor)
    {
        bool IsCell((MeshedLayer Layer, Crossing At) place) =>
            Layout.Cell is { Contact: null } cell
            && cell.Layer == place.Layer.Layer
            && place.Layer.Mm(place.At).DistanceTo(cell.Centre.Mm()) <= cell.Diameter.Mm() / 2 + Mesh.CellMm;
        return Places()
            .Where(place => !IsCell(place))
            .GroupBy(place => place.Layer.Conductor(place.At))
            .Max(piece => piece.Key == conductor ? 0 : piece.Sum(AreaMm2));
    }

    private IEnumerable<(MeshedLayer Layer, Crossing At)> Places() =>
        Layers.SelectMany(layer => layer.Crossings.Select(at => (layer, at)));

    private double AreaMm2((MeshedLayer Layer, Crossing At) place) =>
        MeshAxis.DualMm(Mesh.X, place.At.X) * MeshAxis.DualMm(Mesh.Y, place.At.Y);
}
