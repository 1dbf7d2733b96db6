using Clipper2Lib;

namespace LoopBench.Formats.KiCad;

/// <summary>One bracketed list of a KiCad file: its name, its words, and the lists inside it.</summary>
internal sealed class Term(Source source, int line, string name)
{
    /// <summary>KiCad's own lengths end near 2 m, and its angles at 360°.</summary>
    private const double LargestNumber = 5000;

    public string Name => name;

    public List<string> Words { get; } = [];

    public List<Term> Terms { get; } = [];

    public Term? this[string inner] => Terms.Find(term => term.Name == inner);

    public IEnumerable<Term> All(string inner) => Terms.Where(term => term.Name == inner);

    public Term Need(string inner) => this[inner] ?? throw Damaged($"has no '{inner}'");

    public string Word(int index = 0) => Words.ElementAtOrDefault(index) ?? "";

    public double Number(int index = 0)
    {
        var isNumber = double.TryParse(Word(index), NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return isNumber && Math.Abs(number) <= LargestNumber
            ? number
            : throw Damaged($"has '{UserText.Brief(Word(index))}' where a length or an angle should be");
    }

    public double Size(int index = 0) => Number(index) >= 0 ? Number(index) : throw Damaged("is negative");

    /// <summary>As KiCad has it, with y down.</summary>
    public PointD Point() => new(Number(0), Number(1));

    public InputException Error(string message) => source.Error(message, line);

    public InputException Damaged(string fault) => Error($"'{UserText.Brief(name)}' {fault}. {TermReader.SaveAgain}");
}
