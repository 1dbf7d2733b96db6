using SkiaSharp;

namespace LoopBench.Reports;

/// <summary>A size, weight and colour of the built-in font, in points.</summary>
internal sealed record TextStyle(float Size, bool Bold = false, string Ink = "#1B2430")
{
    public const string Navy = "#1F3550";
    public const string Purple = "#7A1FA2";

    public static readonly TextStyle Body = new(9);
    public static readonly TextStyle Cell = new(7.5f);
    public static readonly TextStyle Small = new(7.5f, Ink: "#566273");

    private static readonly SKTypeface Regular = Face("Inter.ttf");
    private static readonly SKTypeface SemiBold = Face("Inter-SemiBold.ttf");

    public float LineHeight => 1.35f * Size;

    /// <summary>Breaks between words, and inside a word that is wider than the line.</summary>
    public List<string> Wrap(string text, float width)
    {
        using var font = Font();
        var lines = new List<string>();
        var rest = UserText.Printable(text).Trim();
        while (rest.Length > 0)
        {
            var length = Math.Clamp(font.BreakText(rest, width), 1, rest.Length);
            if (length < rest.Length && rest.LastIndexOf(' ', length) is > 0 and var space)
                length = space;
            lines.Add(rest[..length]);
            rest = rest[length..].TrimStart();
        }
        return lines;
    }

    /// <summary>Draws lines down from the top of a box.</summary>
    public void Draw(SKCanvas canvas, IEnumerable<string> lines, SKRect box, SKTextAlign align = SKTextAlign.Left)
    {
        using var font = Font();
        using var paint = new SKPaint { Color = SKColor.Parse(Ink) };
        var x = align switch
        {
            SKTextAlign.Left => box.Left,
            SKTextAlign.Center => box.MidX,
            _ => box.Right,
        };
        foreach (var (i, line) in lines.Index())
            canvas.DrawText(line, x, box.Top + Size + i * LineHeight, align, font, paint);
    }

    private static SKTypeface Face(string name) =>
        SKTypeface.FromStream(typeof(TextStyle).Assembly.GetManifestResourceStream(name));

    private SKFont Font() =>
        new(Bold ? SemiBold : Regular, Size)
        {
            Hinting = SKFontHinting.None,
            LinearMetrics = true,
            Subpixel = true,
        };
}
