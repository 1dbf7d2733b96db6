using Clipper2Lib;

namespace LoopBench.Formats.KiCad;

/// <summary>Reads the copper, the outline and the parts of a board that KiCad 4 to 9 saved.</summary>
internal sealed class KiCadReader(KiCadBoard board, Term file, int version)
{
    private const int KiCad4 = 4;
    private const int KiCad9 = 20241229;
    private const int FirstVersionWithoutZonePen = 20250210;

    /// <summary>KiCad joins a fill's holes to its outline by slits of no width, which this closes.</summary>
    private const double LeastGrowthMm = 0.002;

    private const double NarrowestTrackMm = 0.05;
    private const double WidestTrackMm = 50;

    private const string Refill = "In KiCad, press B to fill all zones, and save the board.";

    private readonly LayerNames _layers = new(file, version);
    private readonly RectD _bounds = Clipper.GetBounds(board.Edge);
    private readonly List<string> _skipped = [];
    private readonly List<Term> _emptyZones = [];
    private int _fills;

    public static KiCadBoard Read(Source source, List<string> notes)
    {
        var file = TermReader.Read(source);
        if (!int.TryParse(file["version"]?.Word(), CultureInfo.InvariantCulture, out var version) || version < KiCad4)
            throw source.Error($"It is older than KiCad 4, or has no version. {TermReader.SaveAgain}");
        if (version > KiCad9)
            notes.Add("The file is newer than KiCad 9, and what is new in it is not read. Check the picture closely.");
        var footprints = file.Terms.FindAll(term => term.Name is "module" or "footprint");
        List<(Term Item, Frame Frame)> items =
        [
            .. file.Terms.Except(footprints).Select(item => (item, Frame.Page)),
            .. footprints.SelectMany(part => part.Terms.Select(item => (item, FrameOf(part)))),
        ];
        var board = new KiCadBoard(source, BoardEdge.Read(source, items, notes), StackUp.Read(file));
        var reader = new KiCadReader(board, file, version);
        foreach (var (item, frame) in items)
            reader.ReadItem(item, frame);
        footprints.ForEach(reader.ReadPart);
        reader.Finish(notes);
        return board;
    }

    private static Frame FrameOf(Term part) =>
        part["transform"] is null
            ? Frame.Page.At(part["at"])
            : throw part.Error("A footprint is placed in a way that is newer than KiCad 9. Save the board as KiCad 9.");

    private static string Field(Term part, string name)
    {
        bool IsIt(Term term) => term.Word().Equals(name, StringComparison.OrdinalIgnoreCase);
        var field = part.All("property").Concat(part.All("fp_text")).FirstOrDefault(IsIt);
        return UserText.Brief(field?.Word(1) ?? "").Trim();
    }

    private static bool IsHidden(Term text) =>
        text.Words.Contains("hide") || text["hide"]?.Word() == "yes" || text["effects"]?.Words.Contains("hide") == true;

    private void ReadItem(Term item, Frame frame)
    {
        // A 'generated' only groups tracks that the file lists anyway, and an 'image' is for tracing over.
        if (item.Name is "pad" or "generated" or "image" || item["keepout"] is not null || !_layers.IsOnCopper(item))
            return;
        if (item.Name == "via")
            ReadVia(item);
        else if (item.Name == "zone")
            ReadZone(item);
        else if (Drawing.Read(item, frame) is { } drawing)
            OuterLayers(item).ForEach(layer => Add(layer, drawing));
        else if (!IsHidden(item))
            _skipped.Add(item.Name is "gr_text" or "fp_text" or "property" ? "text" : UserText.Brief(item.Name));
    }

    private List<CopperLayer> OuterLayers(Term item) =>
        _layers.Inner(item) is { } inner
            ? throw item.Error(
                $"The inner layer {UserText.Brief(inner)} holds copper, and only two layers can be modelled. Leaving "
                    + "a plane out can hide radiation, so solve this board in another solver and give the loop's "
                    + "'impedance' and 'gain'."
            )
            : _layers.Outer(item);

    private void Add(CopperLayer layer, Drawing drawing)
    {
        if (drawing.Line.Count == 0 || IsOffBoard([drawing.Line]))
            return;
        var isTrack = !drawing.IsFilled && drawing.Width is >= NarrowestTrackMm and <= WidestTrackMm;
        if (isTrack && Shapes.LengthOf(drawing.Line) > Shapes.CurveWithinMm)
            board.Tracks.Add(new Track(layer, drawing.Width, drawing.Line));
        else
            board.Areas[layer].AddRange(drawing.Area());
    }

    private bool IsOffBoard(PathsD shape)
    {
        var own = Clipper.GetBounds(shape);
        var isBeside = own.right < _bounds.left || own.left > _bounds.right;
        var isOff = isBeside || own.bottom < _bounds.top || own.top > _bounds.bottom;
        if (isOff)
            _skipped.Add("items outside the outline");
        return isOff;
    }

    private void ReadZone(Term zone)
    {
        var fills = zone.All("filled_polygon").ToList();
        _fills += fills.Count;
        if (fills.Count == 0)
            _emptyZones.Add(zone);

        // KiCad 4 and 5 store a fill smaller than it is, and draw round it with a pen.
        var hasPen = version < FirstVersionWithoutZonePen && zone["filled_areas_thickness"]?.Word() != "no";
        var pen = hasPen ? zone["min_thickness"]?.Size() ?? 0 : 0;
        foreach (var fill in fills)
        {
            // A footprint's zone is in the board's coordinates, unlike its other shapes.
            var stored = Shapes.Join([Frame.Page.Place(Drawing.Corners(fill))]);
            var layers = OuterLayers(fill["layer"] is null ? zone : fill);
            if (stored.Count == 0 || IsOffBoard(stored))
                continue;
            var area = Shapes.Grow(stored, Math.Max(pen / 2, LeastGrowthMm));
            layers.ForEach(layer => board.Areas[layer].AddRange(area));
        }
    }

    private void ReadVia(Term via)
    {
        var centre = Frame.Page.Place(via.Need("at").Point());
        var layers = _layers.Outer(via);
        if (
            IsOffBoard([
                [centre],
            ])
        )
            return;
        foreach (var layer in layers)
        {
            var diameter = KeysOn(layer, via).Need("size").Size();
            board.Areas[layer].AddRange(Shapes.Join([Drawing.Circle(centre, diameter / 2)]));
        }

        // KiCad 4 leaves out a drill that is the net class's.
        var drill = via["drill"] ?? file["net_class"]?["via_drill"];
        if (layers.Count > 1)
            board.Barrels.Add(new Barrel(centre, drill?.Size() ?? via.Need("size").Size() / 2));
    }

    /// <summary>From KiCad 9, a pad or a via may have another shape on the bottom.</summary>
    private static Term KeysOn(CopperLayer layer, Term item)
    {
        var bottom = item["padstack"]?.All("layer").FirstOrDefault(one => one.Word() == "B.Cu");
        return layer == CopperLayer.Bottom && bottom?["size"] is not null ? bottom : item;
    }

    private void ReadPart(Term term)
    {
        var part = new Footprint(Field(term, "Reference"), Field(term, "Value"), term.Word())
        {
            Layer = _layers.Outer(term).FirstOrDefault(),
            IsMarkedUnfitted = term["attr"]?.Words.Contains("dnp") == true,
        };
        foreach (var pad in term.All("pad"))
            ReadPad(part, pad, FrameOf(term).At(pad.Need("at")));
        if (part.Pads.Count > 0)
            board.Parts.Add(part);
    }

    private void ReadPad(Footprint part, Term term, Frame hole)
    {
        var drill = DrillOf(term);
        var size = term.Need("size");
        if (term.Word(1) == "np_thru_hole" && Math.Min(size.Size(0), size.Size(1)) <= drill)
            return;
        var isPlated = term.Word(1) == "thru_hole";
        Frame Middle(Term keys) =>
            hole with
            {
                Origin = hole.Place((keys["offset"] ?? keys["drill"]?["offset"])?.Point() ?? default),
            };
        var net = term["net"]?.Words.LastOrDefault() ?? "";
        var pad = new Pad(part, UserText.Brief(term.Word()), net, Middle(term).Origin);
        foreach (var layer in isPlated ? _layers.Outer(term) : OuterLayers(term))
        {
            var keys = KeysOn(layer, term);
            var area = PadShapes.Of(keys, keys["shape"]?.Word() ?? term.Word(2), Middle(keys));
            if (area.Count == 0 || IsOffBoard(area))
                continue;
            pad.Copper[layer] = area;
            board.Areas[layer].AddRange(area);
        }
        if (pad.Copper.Count == 0)
            return;
        part.Pads.Add(pad);
        if (isPlated && drill > 0)
            board.Barrels.Add(new Barrel(hole.Origin, drill));
    }

    /// <summary>A slot counts as a round hole of its width.</summary>
    private static double DrillOf(Term pad)
    {
        var drill = pad["drill"];
        var numbers = drill?.Words.Index().Where(word => word.Item != "oval") ?? [];
        return numbers.Select(word => drill!.Size(word.Index)).DefaultIfEmpty().Min();
    }

    private void Finish(List<string> notes)
    {
        foreach (var zone in _emptyZones)
        {
            var net = UserText.Brief((zone["net_name"] ?? zone["net"])?.Word() ?? "");
            var name = net.Length > 0 ? $"A zone of the net {net}" : "A zone";
            if (_fills == 0 || zone["fill"]?.Word() != "yes")
                throw zone.Error(
                    $"{name} is not filled, and a missing pour can hide 19 dB of radiation. {Refill} "
                        + "Delete a zone that stays empty."
                );
            notes.Add($"{name} is marked as filled but holds no copper. If the picture lacks a pour: {Refill}");
        }
        if (_fills > 0)
            notes.Add("Zones are read as they were last filled. If the board has changed since, fill them again.");
        if (_skipped.Count > 0)
        {
            var kinds = _skipped.CountBy(kind => kind).Select(kind => Invariant($"{kind.Key} ({kind.Value})"));
            notes.Add($"This copper is left out: {string.Join(", ", kinds)}.");
        }
    }
}
