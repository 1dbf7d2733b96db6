namespace LoopBench.Formats;

/// <summary>A Touchstone file's option line and version 2 keywords.</summary>
internal sealed class TouchstoneHeader(Source source)
{
    public const int MostPorts = 32;

    private const double UsualOhms = 50;

    private double? _ohms;
    private List<double>? _references;

    public bool HasOptions { get; private set; }
    public bool IsVersion2 { get; private set; }
    public int? Ports { get; set; } = DataFile.PortsInName(source);
    public double HertzPerUnit { get; private set; } = 1e9;
    public char Parameter { get; private set; } = 'S';
    public string Format { get; private set; } = "MA";
    public string Matrix { get; private set; } = "FULL";
    public bool ColumnFirst { get; private set; } = true;
    public int? Frequencies { get; private set; }

    /// <summary>True inside a part of the file that holds no network data.</summary>
    public bool Skipping { get; set; }

    /// <summary>The arguments of [Reference] may run on over later lines.</summary>
    public bool WantsReferences => _references is not null && _references.Count < Ports;

    public PortImpedances Comments { get; } = new(source);

    public double[] References =>
        Comments.References(Ports!.Value, optionsGiveOne: _ohms is not null || _references is not null) is { } own ? own
        : _references is null ? [.. Enumerable.Repeat(_ohms ?? UsualOhms, Ports!.Value)]
        : _references.Count == Ports ? [.. _references]
        : throw source.Error("[Reference] needs one value for each port.");

    public void ReadOptions(string text, int line)
    {
        // The specification has every option line after the first ignored.
        if (HasOptions)
            return;
        HasOptions = true;
        var words = new Queue<string>(Words(text));
        while (words.TryDequeue(out var word))
        {
            if (UnitWords.HertzPer(word.ToLowerInvariant()) is { } hertz)
                HertzPerUnit = hertz;
            else if (word is "S" or "Y" or "Z" or "H" or "G")
                Parameter = word[0];
            else if (word is "RI" or "MA" or "DB")
                Format = word;
            else if (word[0] == 'R')
                _ohms = Ohms(
                    word.Length > 1 ? word[1..]
                        : words.TryDequeue(out var next) ? next
                        : "",
                    line
                );
            else if (double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
                (_references ??= [_ohms ?? UsualOhms]).Add(Ohms(word, line));
            else
                throw source.Error(
                    $"'{UserText.Brief(word)}' is no Touchstone option. The line should read like '# MHz S RI R 50'.",
                    line
                );
        }
    }

    public void ReadKeyword(string text, int line)
    {
        var parts = text[1..].Split(']', 2);
        var (keyword, argument) = (
            string.Join(' ', Words(parts[0])),
            parts.Length > 1 ? parts[1].Trim().ToUpperInvariant() : ""
        );
        switch (keyword)
        {
            case "VERSION":
                IsVersion2 = !argument.StartsWith('1');
                break;
            case "NUMBER OF PORTS":
                Ports = Count(argument, line);
                break;
            case "NUMBER OF FREQUENCIES":
                Frequencies = Count(argument, line);
                break;
            case "TWO-PORT DATA ORDER" when argument is "12_21" or "21_12":
                ColumnFirst = argument == "21_12";
                break;
            case "MATRIX FORMAT" when argument is "FULL" or "LOWER" or "UPPER":
                Matrix = argument;
                break;
            case "REFERENCE":
                _references = [];
                ReadReferences(argument, line);
                break;
            case "NETWORK DATA" or "END INFORMATION":
                Skipping = false;
                break;
            case "NOISE DATA" or "END" or "BEGIN INFORMATION":
                Skipping = true;
                break;
            case "NUMBER OF NOISE FREQUENCIES":
                break;
            case "MIXED-MODE ORDER":
                throw source.Error("It holds mixed-mode parameters. Export single-ended ones.", line);
            case var _ when Skipping:
                break;
            default:
                throw source.Error(
                    $"'{UserText.Brief(text)}' is no Touchstone keyword with a valid argument. "
                        + "Correct it, or save the file again.",
                    line
                );
        }
    }

    public void ReadReferences(string text, int line) =>
        _references!.AddRange(Words(text).Select(word => Ohms(word, line)));

    private static string[] Words(string text) =>
        text.ToUpperInvariant().Split([' ', '\t', ';'], StringSplitOptions.RemoveEmptyEntries);

    private double Ohms(string word, int line) =>
        double.TryParse(word.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var ohms)
        && ohms is > 0 and < 1e9
            ? ohms
            : throw source.Error($"'{UserText.Brief(word)}' is no reference resistance. Write it like 'R 50'.", line);

    private int Count(string word, int line) =>
        int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
            ? count
            : throw source.Error($"'{UserText.Brief(word)}' is no count.", line);
}
