using SkiaSharp;

namespace LoopBench.Reports;

/// <summary>
/// Flows content down A4 pages, in points. Drawing waits until all is placed, when the number of pages is known.
/// </summary>
internal sealed class Pages
{
    public const float PaperWidth = 595;
    public const float PaperHeight = 842;
    public const float Left = 48;
    public const float Width = PaperWidth - 2 * Left;
    public const float Top = 72;
    public const float Bottom = PaperHeight - 62;
    public const float Gap = 7;
    public const string RuleColour = "#C4CAD3";

    /// <summary>A heading needs this much under it, or it starts the next page.</summary>
    private const float RoomUnderHeading = 110;

    private readonly List<List<Action<SKCanvas>>> _pages =
    [
        [],
    ];
    private readonly List<(string Title, int Page)> _contents = [];
    private float _y = Top;

    public int Count => _pages.Count;

    public IReadOnlyList<(string Title, int Page)> Contents => _contents;

    public static void Fill(SKCanvas canvas, SKRect box, string colour)
    {
        using var paint = new SKPaint { Color = SKColor.Parse(colour) };
        canvas.DrawRect(box, paint);
    }

    public static void Rule(SKCanvas canvas, float left, float right, float y, string colour = RuleColour) =>
        Fill(canvas, new SKRect(left, y - 0.25f, right, y + 0.25f), colour);

    /// <summary>Draws a picture as large as fits a box, against its top.</summary>
    public static void Fit(SKCanvas canvas, Picture picture, SKRect box, bool centred = true)
    {
        var scale = Math.Min(box.Width / picture.Width, box.Height / picture.Height);
        var width = scale * picture.Width;
        var left = centred ? box.MidX - width / 2 : box.Left;
        using var image = SKImage.FromEncodedData(picture.Png);
        canvas.DrawImage(image, SKRect.Create(left, box.Top, width, scale * picture.Height));
    }

    public void DrawPage(int index, SKCanvas canvas) => _pages[index].ForEach(draw => draw(canvas));

    public bool HasRoom(float height) => _y + height <= Bottom;

    public void NewPage()
    {
        if (_pages[^1].Count > 0)
            _pages.Add([]);
        _y = Top;
    }

    public void Space(float height) => _y += height;

    /// <summary>Leaves only this much of the page, if it has more.</summary>
    public void SkipToLast(float height) => _y = Math.Max(_y, Bottom - height - 1);

    /// <summary>Takes a strip of the full width, which no page break cuts.</summary>
    public void Block(float height, Action<SKCanvas, SKRect> draw)
    {
        if (!HasRoom(height))
            NewPage();
        var box = SKRect.Create(Left, _y, Width, height);
        _pages[^1].Add(canvas => draw(canvas, box));
        _y += height;
    }

    /// <summary>Starts a numbered section, which the contents list.</summary>
    public void Section(string title, float room = RoomUnderHeading)
    {
        var style = new TextStyle(13, Bold: true, TextStyle.Navy);
        var numbered = Invariant($"{_contents.Count + 1}  {title}");
        Space(_y > Top ? 2 * Gap : 0);
        if (!HasRoom(room))
            NewPage();
        _contents.Add((numbered, Count));
        Block(style.LineHeight + 3, (canvas, box) =>
        {
            style.Draw(canvas, [numbered], box);
            Rule(canvas, box.Left, box.Right, box.Bottom, TextStyle.Navy);
        });
        Space(Gap);
    }

    public void Subheading(string title)
    {
        if (!HasRoom(RoomUnderHeading * 0.75f))
            NewPage();
        Space(Gap / 2);
        Text(title, new TextStyle(10, Bold: true, TextStyle.Navy));
    }

    public void Text(string text, TextStyle? style = null, SKTextAlign align = SKTextAlign.Left)
    {
        style ??= TextStyle.Body;
        foreach (var line in style.Wrap(text, Width))
            Block(style.LineHeight, (canvas, box) => style.Draw(canvas, [line], box, align));
        Space(Gap / 2);
    }

    /// <summary>Places pictures side by side, with a caption that stays on their page.</summary>
    public void Pictures(IReadOnlyList<Picture> pictures, string caption = "", float tallest = 300)
    {
        if (pictures.Count == 0)
            return;
        var each = Width / pictures.Count;
        var height = Math.Min(tallest, pictures.Max(picture => each * picture.Height / picture.Width));
        var lines = TextStyle.Body.Wrap(caption, Width);
        Block(height + lines.Count * TextStyle.Body.LineHeight + Gap, (canvas, box) =>
        {
            foreach (var (i, picture) in pictures.Index())
                Fit(canvas, picture, SKRect.Create(box.Left + i * each, box.Top, each, height));
            TextStyle.Body.Draw(canvas, lines, box with { Top = box.Top + height + 3 }, SKTextAlign.Center);
        });
        Space(Gap);
    }
}
