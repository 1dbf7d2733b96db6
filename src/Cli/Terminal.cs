using System.Text.Encodings.Web;
using System.Text.Json;

namespace LoopBench.Cli;

/// <summary>
/// Where a command's words go. With <see cref="Json"/>, standard output gets the one object and all else goes to
/// standard error.
/// </summary>
internal sealed record Terminal(TextReader In, TextWriter Out, TextWriter Error, bool Colour = false)
{
    private int _rewritten;

    /// <summary>Set by a command that has something to put right before the process may end.</summary>
    public static bool MustTidyUp { get; set; }

    public bool Json { get; init; }

    /// <summary>Standard error is a screen, and not a file or a pipe.</summary>
    public bool RewritesLines { get; init; }

    public static Terminal OfConsole() =>
        new(
            new LazyInput(),
            Console.Out,
            Console.Error,
            !Console.IsOutputRedirected
                && Environment.GetEnvironmentVariable("NO_COLOR") is null
                && (!OperatingSystem.IsWindows() || Environment.GetEnvironmentVariable("WT_SESSION") is not null)
        )
        {
            RewritesLines = !Console.IsErrorRedirected,
        };

    public void Say(string text = "")
    {
        if (!Json)
            Out.WriteLine(text);
    }

    /// <summary>Progress and prompts, which are no part of the result.</summary>
    public void Tell(string text) => WriteError(text + Error.NewLine);

    /// <summary>Leaves the cursor at the start of the line, for the next to overwrite.</summary>
    public void Rewrite(string text)
    {
        WriteError($"{text.PadRight(_rewritten)}\r");
        _rewritten = text.Length;
    }

    private void WriteError(string text)
    {
        try
        {
            Error.Write(text);
        }
        catch (IOException)
        {
            // A terminal that has gone away must not keep a run from switching the board off.
        }
    }

    public void Fail(string message)
    {
        Tell(message);
        Result(() => new JsonObject { ["error"] = message });
    }

    public void Result(Func<JsonObject> build, bool indented = false)
    {
        if (Json)
            Out.WriteLine(Text(build(), indented));
    }

    public static string Text(JsonNode json, bool indented)
    {
        using var bytes = new MemoryStream();
        using (
            var writer = new Utf8JsonWriter(
                bytes,
                new JsonWriterOptions
                {
                    Indented = indented,
                    NewLine = "\n",
                    Encoder = indented ? JavaScriptEncoder.UnsafeRelaxedJsonEscaping : null,
                }
            )
        )
            json.WriteTo(writer);
        return System.Text.Encoding.UTF8.GetString(bytes.ToArray());
    }

    public string Painted(string words, Verdict? verdict) =>
        !Colour || verdict is null
            ? words
            : $"\e[1;{verdict switch { Verdict.Pass => "32", Verdict.Inconclusive => "33", _ => "31" }}m{words}\e[0m";

    /// <param name="headings">A heading that starts with "&gt;" aligns its column right.</param>
    public void Table(string[] headings, IEnumerable<string[]> rows)
    {
        if (Json)
            return;
        List<string[]> all = [Array.ConvertAll(headings, heading => heading.TrimStart('>')), .. rows];
        var widths = headings.Select((_, c) => all.Max(row => row[c].Length)).ToArray();
        all.Insert(1, [.. widths.Select(width => new string('-', width))]);
        Say(
            string.Join(
                '\n',
                all.Select(row =>
                    string.Join(
                            "  ",
                            row.Select(
                                (cell, c) =>
                                    headings[c].StartsWith('>') ? cell.PadLeft(widths[c]) : cell.PadRight(widths[c])
                            )
                        )
                        .TrimEnd()
                )
            )
        );
    }

    /// <summary>Opening the console's input is slow, and most commands never read it.</summary>
    private sealed class LazyInput : TextReader
    {
        public override string? ReadLine() => Console.ReadLine();
    }
}
