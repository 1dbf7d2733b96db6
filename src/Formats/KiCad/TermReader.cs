using System.Text;

namespace LoopBench.Formats.KiCad;

/// <summary>Parses a KiCad board's brackets, within fixed limits of size and depth.</summary>
internal sealed class TermReader(Source source, string text)
{
    public const string SaveAgain = "Open the board in KiCad and save it again.";

    private const int MostMegabytes = 32;
    private const int Deepest = 40;

    private int _at;
    private int _line = 1;

    public static Term Read(Source source)
    {
        CheckKind(source);
        var reader = new TermReader(source, TextFile.Read(source, MostMegabytes << 20));
        reader.SkipSpace();
        var board = reader.ReadTerm(depth: 1);

        // One bracket too many ends the board early, and would hide the copper after it.
        return reader.SkipSpace() ? throw reader.Error("There is more after the board's last bracket.") : board;
    }

    private static void CheckKind(Source source)
    {
        var start = TextFile.Start(source).TrimStart().TrimStart('\uFEFF');
        if (!start.StartsWith('(') || !start[1..].TrimStart().StartsWith("kicad_pcb", StringComparison.Ordinal))
            throw source.Error("It is not a KiCad board. Name the .kicad_pcb file that KiCad's PCB editor saves.");
        using var stream = source.Open();
        if (stream.Length > MostMegabytes << 20)
            throw source.Error(
                Invariant($"It is over {MostMegabytes} MB, which is the limit. ")
                    + "Save a copy without its embedded files and pictures."
            );
    }

    private Term ReadTerm(int depth)
    {
        if (depth > Deepest)
            throw Error(Invariant($"Its brackets nest over {Deepest} deep."));
        _at++;
        var term = new Term(source, _line, SkipSpace() ? ReadWord() : "");
        while (SkipSpace())
        {
            if (text[_at] == ')')
            {
                _at++;
                return term;
            }
            if (text[_at] == '(')
                term.Terms.Add(ReadTerm(depth + 1));
            else
                term.Words.Add(ReadWord());
        }
        throw Error("It is cut short: a bracket is never closed.");
    }

    private string ReadWord()
    {
        if (text[_at] == '"')
            return ReadQuoted();
        var start = _at;
        while (_at < text.Length && text[_at] is not ('(' or ')') && !char.IsWhiteSpace(text[_at]))
            _at++;
        return text[start.._at];
    }

    private string ReadQuoted()
    {
        var word = new StringBuilder();
        for (_at++; _at < text.Length && text[_at] != '\n'; _at++)
        {
            if (text[_at] == '"')
            {
                _at++;
                return word.ToString();
            }
            if (text[_at] == '\\' && _at + 1 < text.Length)
                _at++;
            word.Append(text[_at]);
        }
        throw Error("A quotation mark is never closed.");
    }

    /// <summary>False at the end of the file.</summary>
    private bool SkipSpace()
    {
        for (; _at < text.Length && char.IsWhiteSpace(text[_at]); _at++)
        {
            if (text[_at] == '\n')
                _line++;
        }
        return _at < text.Length;
    }

    private InputException Error(string fault) => source.Error($"{fault} {SaveAgain}", _line);
}
