using System.Security.Cryptography;
using System.Text.RegularExpressions;
using SkiaSharp;

namespace LoopBench.Reports;

/// <summary>An image as it is stored, under a name that follows from its content.</summary>
internal sealed record StoredImage(string Name, byte[] Bytes)
{
    public bool IsJpeg => Name.EndsWith(".jpg", StringComparison.Ordinal);

    public Picture AsPicture(string title)
    {
        var size = SKBitmap.DecodeBounds(Bytes);
        return new Picture(title, Bytes, size.Width, size.Height) { IsJpeg = IsJpeg };
    }
}

/// <summary>
/// Takes in users' images. Each is decoded and drawn afresh, upright and at a size for print, so nothing else that
/// the file held, such as where it was taken, reaches a report.
/// </summary>
internal static partial class Images
{
    public const int MostBytes = 20 << 20;

    private const long MostPixels = 64_000_000;
    private const int PhotographPixels = 1600;
    private const int LogoPixels = 600;
    private const int JpegQuality = 85;
    private const int HashDigits = 12;

    public static StoredImage Photograph(Stream stream, string name) =>
        Named("photo", ".jpg", Redrawn(stream, name, PhotographPixels, SKEncodedImageFormat.Jpeg));

    public static StoredImage Logo(Stream stream, string name) =>
        Named("logo", ".png", Redrawn(stream, name, LogoPixels, SKEncodedImageFormat.Png));

    /// <summary>Only names that were given here are opened, so a record cannot lead out of its folder.</summary>
    public static StoredImage? Stored(string folder, string name)
    {
        if (!StoredName().IsMatch(name))
            return null;
        var file = new FileInfo(Path.Combine(folder, name));
        if (file is not { Exists: true, LinkTarget: null, Length: > 0 and <= MostBytes })
            return null;
        var bytes = File.ReadAllBytes(file.FullName);
        return name.Contains(Hash(bytes), StringComparison.Ordinal) ? new StoredImage(name, bytes) : null;
    }

    public static void Store(string folder, StoredImage image)
    {
        if (Stored(folder, image.Name) is null)
            SafeFile.Replace(Path.Combine(folder, image.Name), stream => stream.Write(image.Bytes));
    }

    private static StoredImage Named(string kind, string extension, byte[] bytes) =>
        new($"{kind}-{Hash(bytes)}{extension}", bytes);

    private static string Hash(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes))[..HashDigits];

    private static byte[] Redrawn(Stream stream, string name, int longestSide, SKEncodedImageFormat format)
    {
        using var image = Decoded(stream, name);
        var scale = Math.Min(1.0, (double)longestSide / Math.Max(image.Width, image.Height));
        var size = new SKImageInfo(
            Math.Max(1, (int)Math.Round(image.Width * scale)),
            Math.Max(1, (int)Math.Round(image.Height * scale))
        );
        using var surface = SKSurface.Create(size);
        surface.Canvas.Clear(SKColors.White);
        surface.Canvas.DrawImage(image, size.Rect, new SKSamplingOptions(SKFilterMode.Linear, SKMipmapMode.Linear));
        using var pixels = surface.PeekPixels();
        using var encoded = pixels.Encode(format, JpegQuality)!;
        return encoded.ToArray();
    }

    /// <summary>The image that is made from encoded data follows the camera's orientation tag.</summary>
    private static SKImage Decoded(Stream stream, string name)
    {
        InputException Refusal(string why) => new($"{UserText.Brief(name, 260)}: {why}");
        if (stream.Length > MostBytes)
            throw Refusal(Invariant($"It is over {MostBytes >> 20} MB. Save a smaller copy."));
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        using var data = SKData.CreateCopy(bytes);
        using var codec = SKCodec.Create(data);
        if (codec?.EncodedFormat is not (SKEncodedImageFormat.Png or SKEncodedImageFormat.Jpeg))
            throw Refusal("It is not a PNG or JPEG image. Save it as one of those.");
        if ((long)codec.Info.Width * codec.Info.Height > MostPixels)
            throw Refusal(Invariant($"It has over {MostPixels / 1_000_000} million pixels. Save a smaller copy."));
        using var trial = new SKBitmap(new SKImageInfo(codec.Info.Width, codec.Info.Height));
        if (codec.GetPixels(trial.Info, trial.GetPixels()) != SKCodecResult.Success)
            throw Refusal("The image is damaged or cut short. Copy it again.");
        return SKImage.FromEncodedData(data);
    }

    [GeneratedRegex(@"\A(photo-[0-9a-f]+\.jpg|logo-[0-9a-f]+\.png)\z")]
    private static partial Regex StoredName();
}
