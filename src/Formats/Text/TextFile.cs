using System.Text;
using System.Text.Unicode;

namespace LoopBench.Formats;

/// <summary>The one way that text comes in: checked for size, decoded, and with "\n" line ends.</summary>
internal static class TextFile
{
    public const int MostBytes = 256 << 20;
    public const int MostLines = 2_000_000;
    public const int LongestLine = 1 << 20;

    private const string Punctuation = "\u00A0‘’“”„–—…«»¡¿•·";
    private const string UsualSigns = "€£¥§©®™°±²³µ¼½¾×÷ªº´";

    public static string Read(Source source, int mostBytes = MostBytes)
    {
        using var stream = source.Open();
        if (stream.Length > mostBytes)
            throw source.Error(
                Invariant($"It is {stream.Length / 1048576.0:0.#} MB, and the limit is {mostBytes >> 20} ")
                    + "MB. Save fewer points, or check that it is the right file."
            );
        if (stream.Length > LongestLine)
            CheckLines(source, stream);
        var bytes = new byte[stream.Length];
        stream.Position = 0;
        var text = Decode(bytes.AsSpan(0, stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)));

        // Instruments pad fields with NUL, DOS ends files with Ctrl-Z, and joined files carry marks in the middle.
        if (text.AsSpan().ContainsAny("\0\u001A\uFEFF\u200B"))
            text = string.Concat(text.Split(['\0', '\u001A', '\uFEFF', '\u200B']));
        if (text.Contains('\r'))
            text = text.Contains('\n')
                ? text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n')
                : text.Replace('\r', '\n');
        text = text.Replace('\u00A0', ' ').Replace('\u202F', ' ').Replace('\u2212', '-');
        if (string.IsNullOrWhiteSpace(text))
            throw source.Error("It is empty. Save it again.");
        var start = text[..Math.Min(text.Length, 2000)];
        if (start.Count(c => c < ' ' && c is not ('\n' or '\t' or '\f')) > 2 + start.Length / 50)
            throw source.Error("It is not a text file. Export the data as CSV, xlsx or Touchstone.");
        return text;
    }

    /// <summary>The start of a file, enough to tell its kind.</summary>
    public static string Start(Source source)
    {
        using var stream = source.Open();
        var bytes = new byte[1 << 15];
        return Decode(bytes.AsSpan(0, stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)))
            .Replace('\r', '\n')
            .Replace('\u00A0', ' ');
    }

    /// <summary>
    /// Western text has an accent or a sign here and there. Cyrillic and Asian code pages have whole words of high
    /// bytes,
    /// or bytes that Western text has no use for.
    /// </summary>
    public static bool IsInAnotherCodePage(Source source)
    {
        using var stream = source.Open();
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        if (Utf8.IsValid(bytes) || bytes.AsSpan().Contains((byte)0))
            return false;
        var (strays, at) = (new List<int>(), 0);
        for (int used; at < bytes.Length; at += used)
        {
            if (Rune.DecodeFromUtf8(bytes.AsSpan(at), out _, out used) != System.Buffers.OperationStatus.Done)
                strays.AddRange(Enumerable.Range(at, used));
        }
        var western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes);
        bool IsLetter(int place) => western[place] >= 'À' && char.IsLetter(western[place]) && western[place] != 'ƒ';
        bool IsSign(int place) => !IsLetter(place) && !Punctuation.Contains(western[place]);
        return strays.Exists(place => IsSign(place) && !UsualSigns.Contains(western[place]))
            || strays
                .Zip(strays.Skip(1))
                .Any(pair =>
                    pair.Second - pair.First == 1
                    && IsSign(pair.First) != IsSign(pair.Second)
                    && (IsLetter(pair.First) || IsLetter(pair.Second))
                )
            || strays.Zip(strays.Skip(2)).Any(three => three.Second - three.First <= 3);
    }

    private static void CheckLines(Source source, Stream stream)
    {
        var buffer = new byte[1 << 16];
        long feeds = 0,
            returns = 0,
            unbroken = 0;
        for (int read; (read = stream.Read(buffer)) > 0; )
        {
            var (newFeeds, newReturns) = (
                buffer.AsSpan(0, read).Count((byte)'\n'),
                buffer.AsSpan(0, read).Count((byte)'\r')
            );
            (feeds, returns, unbroken) = (
                feeds + newFeeds,
                returns + newReturns,
                newFeeds + newReturns > 0 ? 0 : unbroken + read
            );
            if (Math.Max(feeds, returns) > MostLines)
                throw source.Error(
                    Invariant($"It has over {MostLines:N0} lines, which is the limit. Save fewer points.")
                );
            if (unbroken > LongestLine)
                throw source.Error(
                    "It has a line over 1 MB long, which is the limit. Check that it is the right file."
                );
        }
    }

    private static string Decode(ReadOnlySpan<byte> bytes)
    {
        Encoding[] marked = [Encoding.UTF32, Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];
        foreach (var encoding in marked)
        {
            if (bytes.StartsWith(encoding.Preamble))
                return encoding.GetString(bytes[encoding.Preamble.Length..]);
        }

        // UTF-16 without its mark shows as a zero in nearly every other byte.
        var (pairs, even, odd) = (Math.Min(bytes.Length / 2, 256), 0, 0);
        for (var i = 0; i < pairs; i++)
            (even, odd) = (even + (bytes[2 * i] == 0 ? 1 : 0), odd + (bytes[2 * i + 1] == 0 ? 1 : 0));
        if (Math.Abs(odd - even) > 0.8 * pairs)
            return (odd > even ? Encoding.Unicode : Encoding.BigEndianUnicode).GetString(bytes);
        return Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : DecodeMixed(bytes);
    }

    /// <summary>Whatever is not UTF-8 is Windows-1252. A file edited in two programs can hold both.</summary>
    private static string DecodeMixed(ReadOnlySpan<byte> bytes)
    {
        var (western, text, length) = (
            CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
            new char[bytes.Length],
            0
        );
        while (true)
        {
            Utf8.ToUtf16(bytes, text.AsSpan(length), out var read, out var written, replaceInvalidSequences: false);
            length += written;
            if (read == bytes.Length)
                return new string(text, 0, length);
            length += western.GetChars(bytes.Slice(read, 1), text.AsSpan(length));
            bytes = bytes[(read + 1)..];
        }
    }
}
