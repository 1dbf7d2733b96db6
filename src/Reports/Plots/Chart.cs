using ScottPlot;
using SkiaSharp;

namespace LoopBench.Reports;

/// <summary>A picture, and the words that stand for it where it cannot be seen.</summary>
internal sealed record Picture(string Title, byte[] Png, int Width, int Height)
{
    /// <summary>It is a photograph, whose bytes are JPEG instead.</summary>
    public bool IsJpeg { get; init; }
}

/// <summary>
/// A plot in the house style. Lines differ in pattern as well as colour, and the palette is Okabe and Ito's.
/// </summary>
internal sealed class Chart
{
    public static readonly Color Measured = new("#0072B2");
    public static readonly Color Model = new("#E69F00");
    public static readonly Color Limit = new("#D55E00");
    public static readonly Color Other = new("#009E73");
    public static readonly Color Faint = new("#888888");

    private const string FontName = "LoopBench Inter";
    private const int MostPoints = 3000;

    private readonly string _title;

    /// <summary>Where a logarithmic horizontal axis starts; null on a linear one.</summary>
    private double? _logarithmicFrom;

    static Chart()
    {
        Fonts.FontResolvers.Insert(0, new OwnFont());
        Fonts.Default = FontName;
    }

    public Chart(string title, string x, string y)
    {
        _title = title;
        Plot.Title(title, 15);
        Plot.XLabel(x, 13);
        Plot.YLabel(y, 13);
        Plot.Grid.MajorLineColor = new("#ECECEC");
        Plot.Legend.FontSize = 12;
        Plot.Legend.ShadowColor = Colors.Transparent;
        Plot.Legend.OutlineColor = Colors.Transparent;
        foreach (var axis in new IAxis[] { Plot.Axes.Bottom, Plot.Axes.Left })
            axis.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic
            {
                LabelFormatter = value => value.ToString("0.######", CultureInfo.InvariantCulture),
            };
    }

    public Plot Plot { get; } = new();

    /// <summary>Makes the horizontal axis logarithmic. Call it before anything is drawn.</summary>
    public Chart Logarithmic(double from, double to)
    {
        int[] labelled = [1, 2, 3, 5];
        _logarithmicFrom = from;
        var ticks = new ScottPlot.TickGenerators.NumericManual();
        for (var decade = Math.Floor(Math.Log10(from)); decade <= Math.Log10(to); decade++)
        {
            for (var digit = 1; digit <= 9; digit++)
            {
                var x = digit * Math.Pow(10, decade);
                if (labelled.Contains(digit))
                    ticks.AddMajor(Math.Log10(x), Invariant($"{x:0.###}"));
                else
                    ticks.AddMinor(Math.Log10(x));
            }
        }
        Plot.Axes.Bottom.TickGenerator = ticks;
        return this;
    }

    /// <summary>Names points in rows above the data, each on a leader, so that close ones stay apart.</summary>
    public Chart Callouts(IReadOnlyList<(string Text, double X, double Y)> points)
    {
        const double RowShare = 0.075;
        const double TextShare = 0.3;
        var limits = Plot.Axes.GetLimits();
        var row = RowShare * limits.VerticalSpan;

        // The text runs leftwards and the rows rise to the right, so that no leader crosses a name.
        foreach (var (i, point) in points.OrderBy(point => point.X).Index())
        {
            var x = Along(point.X);
            var y = limits.Top + i * row;
            var leader = Plot.Add.Line(x, point.Y, x, y);
            leader.Color = Colors.Black;
            leader.LineWidth = 0.7f;
            var label = Plot.Add.Text(point.Text, x, y);
            var hasRoom = x - limits.Left > TextShare * limits.HorizontalSpan;
            label.LabelAlignment = hasRoom ? Alignment.MiddleRight : Alignment.MiddleLeft;
            label.OffsetX = hasRoom ? -3 : 3;
            label.LabelFontSize = 13;
            label.LabelFontColor = Colors.Black;
            label.LabelBackgroundColor = Colors.White;
        }
        return Between(limits.Bottom, limits.Top + points.Count * row);
    }

    public Chart WithoutAxes()
    {
        Plot.HideGrid();
        foreach (var axis in Plot.Axes.GetAxes())
        {
            axis.FrameLineStyle.Width = 0;
            axis.TickGenerator = new ScottPlot.TickGenerators.EmptyTickGenerator();
        }
        return this;
    }

    public Chart Line(
        string? label,
        IEnumerable<(double X, double Y)> points,
        Color color,
        LinePattern? pattern = null,
        float width = 1.6f
    )
    {
        var all = points.Where(point => double.IsFinite(point.X) && double.IsFinite(point.Y)).ToArray();

        // Thinning keeps each stretch's highest and lowest point, so that no peak is lost.
        if (all.Length > MostPoints)
            all =
            [
                .. all.Chunk(2 * all.Length / MostPoints)
                    .SelectMany(chunk =>
                        new[] { chunk.MinBy(point => point.Y), chunk.MaxBy(point => point.Y) }.OrderBy(point => point.X)
                    ),
            ];
        if (all.Length == 0)
            return this;
        var line = Plot.Add.ScatterLine(all.Select(point => new Coordinates(Along(point.X), point.Y)).ToArray(), color);
        (line.LegendText, line.LineWidth, line.LinePattern, line.MarkerSize) = (
            label ?? "",
            width,
            pattern ?? LinePattern.Solid,
            all.Length == 1 ? 6 : 0
        );
        return this;
    }

    public Chart Marks(
        string label,
        IEnumerable<(double X, double Y)> points,
        Color color,
        MarkerShape shape,
        float size = 8
    )
    {
        var all = points
            .Where(point => double.IsFinite(point.X) && double.IsFinite(point.Y))
            .Select(point => new Coordinates(Along(point.X), point.Y))
            .ToArray();
        if (all.Length == 0)
            return this;
        var marks = Plot.Add.ScatterPoints(all, color);
        (marks.LegendText, marks.MarkerShape, marks.MarkerSize, marks.MarkerLineWidth) = (label, shape, size, 1.5f);
        return this;
    }

    public Chart Band(string? label, double from, double to, Color color)
    {
        var band = Plot.Add.HorizontalSpan(Along(from), Along(to), color.WithAlpha(0.16));
        (band.LegendText, band.LineWidth, band.EnableAutoscale) = (label ?? "", 0, false);
        return this;
    }

    public Chart Upright(string label, double x, Color color)
    {
        Plot.Add.VerticalLine(Along(x), 1.2f, color, LinePattern.Dotted).LegendText = label;
        return this;
    }

    public Chart Level(string label, double y, Color color)
    {
        Plot.Add.HorizontalLine(y, 1.4f, color, LinePattern.Dashed).LegendText = label;
        return this;
    }

    public Chart Across(double from, double to)
    {
        Plot.Axes.AutoScale();
        if (to > from)
            Plot.Axes.SetLimitsX(Along(from), Along(to));
        return this;
    }

    public Chart Between(double low, double high)
    {
        if (high > low && double.IsFinite(high - low))
            Plot.Axes.SetLimitsY(low, high);
        return this;
    }

    public Picture Draw(int width = 1000, int height = 440)
    {
        const float Sharpness = 1.5f;
        using var plot = Plot;
        // An empty legend would take the whole picture.
        if (plot.Legend.GetItems().Length > 0)
            plot.ShowLegend(Edge.Bottom);
        plot.Font.Set(FontName);
        plot.ScaleFactor = Sharpness;
        using var surface = SKSurface.Create(new SKImageInfo((int)(width * Sharpness), (int)(height * Sharpness)));
        plot.Render(surface);

        // Flat colours compress as well unfiltered, in a third of the time.
        using var pixels = surface.PeekPixels();
        using var png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, 4))!;
        return new Picture(_title, png.ToArray(), width, height);
    }

    private double Along(double x) => _logarithmicFrom is { } from ? Math.Log10(Math.Max(x, from)) : x;

    private sealed class OwnFont : IFontResolver
    {
        private readonly SKTypeface _face = SKTypeface.FromStream(
            typeof(Chart).Assembly.GetManifestResourceStream("Inter.ttf")
        );

        public SKTypeface CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) =>
            _face;

        public SKTypeface CreateTypeface(string fontName, bool bold, bool italic) => _face;
    }
}
