using Clipper2Lib;

namespace LoopBench.Model;

/// <summary>One dot of a <see cref="CopperImage"/>.</summary>
internal readonly record struct Pixel(CopperLayer Layer, int X, int Y)
{
    public Pixel Moved(int x, int y) => new(Layer, X + x, Y + y);
}

/// <summary>
/// Both layers as dots that are finer than any track or clearance, each numbered by the conductor that it is part of.
/// </summary>
internal sealed class CopperImage
{
    private const double FinestMm = 0.025;
    private const int MostAlongASide = 3000;
    private const int Border = 2;
    private const ushort Unnumbered = ushort.MaxValue;

    private static readonly (int X, int Y)[] Steps = [(1, 0), (0, 1), (-1, 0), (0, -1)];

    private readonly PointD _corner;
    private readonly ushort[] _conductors;
    private readonly HashSet<(int X, int Y)> _vias;

    public CopperImage(Layout layout)
    {
        var bounds = Outlines.BoundsOf(layout);
        PixelMm = Math.Max(FinestMm, Math.Max(bounds.Width, bounds.Height) / MostAlongASide);
        _corner = new PointD(bounds.left - Border * PixelMm, bounds.top - Border * PixelMm);
        Width = (int)(bounds.Width / PixelMm) + 2 * Border + 1;
        Height = (int)(bounds.Height / PixelMm) + 2 * Border + 1;
        _conductors = new ushort[Layers.Length * Width * Height];
        _vias = [.. (layout.Vias ?? []).Select(via => At(CopperLayer.Top, via.Centre.Mm())).Select(at => (at.X, at.Y))];
        foreach (var layer in Layers)
            Fill(layer, Outlines.WithCell(layout, layer));
        Number();
    }

    public static CopperLayer[] Layers { get; } = [CopperLayer.Top, CopperLayer.Bottom];

    public double PixelMm { get; }

    public int Width { get; }

    public int Height { get; }

    public int Count => _conductors.Length;

    public Pixel At(CopperLayer layer, PointD mm) =>
        new(layer, (int)Math.Floor((mm.x - _corner.x) / PixelMm), (int)Math.Floor((mm.y - _corner.y) / PixelMm));

    public PointD Mm(Pixel pixel) => new(_corner.x + (pixel.X + 0.5) * PixelMm, _corner.y + (pixel.Y + 0.5) * PixelMm);

    public int IndexOf(Pixel pixel) => ((int)pixel.Layer * Height + pixel.Y) * Width + pixel.X;

    public Pixel PixelAt(int index) => new(Layers[index / (Width * Height)], index % Width, index / Width % Height);

    /// <returns>0 where there is no copper.</returns>
    public int Conductor(Pixel pixel) =>
        (uint)pixel.X < Width && (uint)pixel.Y < Height ? _conductors[IndexOf(pixel)] : 0;

    public bool IsCopper(Pixel pixel) => Conductor(pixel) != 0;

    /// <summary>The copper nearest a pixel, within a box; null if the box has none.</summary>
    public Pixel? Nearest(Pixel to, Pixel least, Pixel most)
    {
        if (IsCopper(to))
            return to;
        Pixel? nearest = null;
        var leastSquare = int.MaxValue;
        for (var y = Math.Max(least.Y, 0); y <= Math.Min(most.Y, Height - 1); y++)
        {
            for (var x = Math.Max(least.X, 0); x <= Math.Min(most.X, Width - 1); x++)
            {
                var square = (x - to.X) * (x - to.X) + (y - to.Y) * (y - to.Y);
                if (square >= leastSquare || !IsCopper(new Pixel(to.Layer, x, y)))
                    continue;
                nearest = new Pixel(to.Layer, x, y);
                leastSquare = square;
            }
        }
        return nearest;
    }

    /// <summary>Spreads through the copper from a pixel, nearest first, and through each via.</summary>
    /// <param name="enter">Given where from and where to; false if that is not to be entered, or has been.</param>
    public void Spread(Pixel start, Func<Pixel, Pixel, bool> enter)
    {
        var front = new Queue<Pixel>();
        void Try(Pixel from, Pixel to)
        {
            if (IsCopper(to) && enter(from, to))
                front.Enqueue(to);
        }
        Try(start, start);
        while (front.TryDequeue(out var pixel))
        {
            foreach (var (x, y) in Steps)
                Try(pixel, pixel.Moved(x, y));
            if (_vias.Contains((pixel.X, pixel.Y)))
                Try(pixel, pixel with { Layer = pixel.Layer.Other() });
        }
    }

    /// <summary>A row is copper between the first outline that it crosses and the second, and so on.</summary>
    private void Fill(CopperLayer layer, PathsD outlines)
    {
        var crossings = new List<double>?[Height];
        int FirstAtOrAfter(double mm, double cornerMm) => (int)Math.Ceiling((mm - cornerMm) / PixelMm - 0.5);
        foreach (var (from, to) in outlines.SelectMany(Outlines.Sides))
        {
            var end = FirstAtOrAfter(Math.Max(from.y, to.y), _corner.y);
            for (var y = FirstAtOrAfter(Math.Min(from.y, to.y), _corner.y); y < end; y++)
            {
                var along = (Mm(new Pixel(layer, 0, y)).y - from.y) / (to.y - from.y);
                (crossings[y] ??= []).Add(double.Lerp(from.x, to.x, along));
            }
        }
        for (var y = 0; y < Height; y++)
        {
            foreach (var pair in (crossings[y] ?? []).Order().Chunk(2))
            {
                var first = FirstAtOrAfter(pair[0], _corner.x);
                var count = FirstAtOrAfter(pair[1], _corner.x) - first;
                Array.Fill(_conductors, Unnumbered, IndexOf(new Pixel(layer, first, y)), count);
            }
        }
    }

    private void Number()
    {
        ushort conductor = 0;
        bool Enter(Pixel from, Pixel to)
        {
            var isNew = _conductors[IndexOf(to)] == Unnumbered;
            if (isNew)
                _conductors[IndexOf(to)] = conductor;
            return isNew;
        }
        for (var index = 0; index < Count; index++)
        {
            if (_conductors[index] != Unnumbered)
                continue;
            if (++conductor == Unnumbered)
                throw new InputException("The layout has too many separate pieces of copper. Remove the smallest.");
            Spread(PixelAt(index), Enter);
        }
    }
}
