using System.Numerics;
using System.Text.RegularExpressions;

namespace LoopBench.Formats;

/// <summary>Reads the S-parameters of one or two ports from a CITI file.</summary>
internal sealed partial class CitiReader(Source source)
{
    private const int MostPoints = 2_000_000;

    private readonly List<double> _hertz = [];
    private readonly List<(string Name, string Format)> _arrays = [];
    private readonly List<List<Complex>> _blocks = [];
    private double _ohms = 50;
    private string _within = "";

    public static Network Read(Source source) => new CitiReader(source).ReadAll();

    private Network ReadAll()
    {
        foreach (
            var (index, line) in TextFile
                .Read(source)
                .ToUpperInvariant()
                .Split('\n', StringSplitOptions.TrimEntries)
                .Index()
        )
        {
            if (line is not ("" or ['#' or '!', ..]))
                ReadLine(line.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries), line, index + 1);
        }
        if (_hertz.Count == 0 || _blocks.Count != _arrays.Count || _blocks.Exists(block => block.Count != _hertz.Count))
            throw source.Error(
                "It lacks its frequencies, or a value for one of them. Save it again, or as Touchstone."
            );
        if (_hertz[0] < 0 || _hertz.Zip(_hertz.Skip(1)).Any(pair => pair.Second <= pair.First))
            throw source.Error("Its frequencies do not rise. Save one sweep in it.");
        var parameters = _arrays
            .Select((array, i) => (Name: Parameter().Match(array.Name), Values: _blocks[i]))
            .Where(one => one.Name.Success)
            .Select(one =>
                (Row: one.Name.Groups[1].Value[0] - '1', Column: one.Name.Groups[2].Value[0] - '1', one.Values)
            )
            .ToList();
        if (parameters.Count == 0)
            throw source.Error("It does not say that its data is S11 or S21. Save it as Touchstone.");
        var ports = 1 + parameters.Max(one => Math.Max(one.Row, one.Column));
        var matrices = new Complex[_hertz.Count * ports * ports];
        foreach (var (row, column, values) in parameters)
        {
            foreach (var (point, value) in values.Index())
                matrices[(point * ports + row) * ports + column] = value;
        }
        return new Network(source, [.. _hertz], matrices, [.. Enumerable.Repeat(_ohms, ports)], []);
    }

    private void ReadLine(string[] words, string line, int number)
    {
        double Number(int word) =>
            word < words.Length
            && double.TryParse(words[word], NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value)
                ? value
                : throw source.Error($"'{UserText.Brief(line)}' lacks a number. Save the file again.", number);
        switch (words.FirstOrDefault())
        {
            case "VAR_LIST_BEGIN":
                _within = words[0];
                break;
            case "BEGIN":
                _within = words[0];
                _blocks.Add([]);
                break;
            case "VAR_LIST_END" or "END":
                _within = "";
                break;
            case "VAR" when words is not [_, "FREQ", ..]:
                throw source.Error(
                    "It is swept over something other than frequency. Save one sweep of frequency.",
                    number
                );
            case "SEG" when Number(3) is >= 1 and <= MostPoints && _hertz.Count < MostPoints:
                _hertz.AddRange(Series.Linear(Number(1), Number(2), (int)Number(3)));
                break;
            case "DATA" when words.Length > 2:
                _arrays.Add((string.Concat(words[1..^1]), words[^1]));
                break;
            case not null when _within == "VAR_LIST_BEGIN":
                _hertz.Add(Number(0));
                break;
            case not null when _within == "BEGIN" && _blocks.Count <= _arrays.Count:
                Add(_arrays[_blocks.Count - 1], Number(0), Number(1), number);
                break;
        }
    }

    private void Add((string Name, string Format) array, double first, double second, int line)
    {
        var radians = second * Math.PI / 180;
        var value = array.Format switch
        {
            "RI" => new Complex(first, second),
            "MAGANGLE" => Complex.FromPolarCoordinates(first, radians),
            "DBANGLE" => Complex.FromPolarCoordinates(Db.ToVoltage(first), radians),
            _ => throw source.Error(
                $"Its format, '{UserText.Brief(array.Format)}', has no phase. Save it as RI.",
                line
            ),
        };
        if (array.Name.StartsWith("PORTZ", StringComparison.Ordinal) && value.Real > 0)
            _ohms = value.Real;
        _blocks[^1].Add(value);
    }

    /// <summary>The comma of "S[1,1]" has gone by now.</summary>
    [GeneratedRegex(@"^S\[?([12])([12])\]?$")]
    private static partial Regex Parameter();
}
