using System.Runtime.InteropServices;

namespace LoopBench.Formats;

/// <summary>Reads Touchstone 1 and 2, and the departures from them that real instruments make.</summary>
internal sealed class TouchstoneReader(Source source)
{
    private const int NoiseRowNumbers = 5;

    private readonly TouchstoneHeader _header = new(source);
    private readonly List<double> _numbers = [];
    private readonly List<string> _notes = [];
    private int _perPoint;
    private int _paddedTo;
    private int _pointLine;

    public static Network Read(Source source) => new TouchstoneReader(source).ReadAll();

    private Network ReadAll()
    {
        var text = TextFile.Read(source).AsSpan();
        var number = 0;
        _numbers.Capacity = 3 * (text.Count('\n') + 1);
        foreach (var range in text.Split('\n'))
        {
            number++;
            var line = text[range];
            var comment = line.IndexOf('!');
            if (comment >= 0)
                _header.Comments.ReadComment(line[comment..]);
            line = (comment >= 0 ? line[..comment] : line).Trim();
            if (line.IsEmpty)
                continue;
            if (line[0] == '[')
                _header.ReadKeyword(line.ToString(), number);
            else if (_header.Skipping)
                continue;
            else if (line[0] == '#')
                _header.ReadOptions(line[1..].ToString(), number);
            else if (_header.IsVersion2 && _header.WantsReferences)
                _header.ReadReferences(line.ToString(), number);
            else
                ReadData(line, number);
        }
        if (_numbers.Count == 0)
            throw source.Error("It holds no data. Save it again after a sweep.");
        if (_numbers.Count % _perPoint != 0)
            throw WrongCount();
        if (_header.Frequencies is { } promised && promised != _numbers.Count / _perPoint)
            throw source.Error(
                Invariant($"Its header promises {promised} frequencies, but it holds ")
                    + Invariant($"{_numbers.Count / _perPoint}. Save it again.")
            );
        return TouchstoneMatrices.ToNetwork(source, _header, CollectionsMarshal.AsSpan(_numbers), _perPoint, _notes);
    }

    private void ReadData(ReadOnlySpan<char> line, int number)
    {
        if (!_header.HasOptions)
            throw source.Error(
                "Data comes before any option line, so its units are unknown. Add one such as '# Hz S RI R 50'.",
                number
            );
        var before = _numbers.Count;
        ReadNumbers(line, number);
        var count = _numbers.Count - before;
        if (_perPoint == 0)
            Begin(count, number);
        if (before % _perPoint == 0)
            _pointLine = number;

        if (_paddedTo > 0 && count == _paddedTo)
        {
            _numbers.RemoveRange(before + _perPoint, count - _perPoint);
        }
        else if (
            !_header.IsVersion2
            && _header.Ports == 2
            && count == NoiseRowNumbers
            && before > 0
            && before % _perPoint == 0
            && _numbers[before] <= _numbers[before - _perPoint]
        )
        {
            // In version 1, noise data begins where the frequency stops rising.
            _numbers.RemoveRange(before, count);
            _header.Skipping = true;
        }
        else if (_paddedTo > 0 || before % _perPoint + count > _perPoint)
        {
            throw WrongCount();
        }
    }

    private void Begin(int numbersOnFirstLine, int line)
    {
        var ports = _header.Ports ??= numbersOnFirstLine switch
        {
            3 => 1,
            9 => 2,
            _ => throw source.Error("Its number of ports is unknown. Give it an extension such as .s1p.", line),
        };
        if (ports is < 1 or > TouchstoneHeader.MostPorts || (_header.Parameter is 'H' or 'G' && ports != 2))
            throw source.Error(
                Invariant($"It has {ports} ports. The limit is {TouchstoneHeader.MostPorts}, and H and G ")
                    + "parameters need exactly 2.",
                line
            );
        _perPoint = 1 + (_header.Matrix == "FULL" ? 2 * ports * ports : ports * (ports + 1));

        // PicoVNA writes S21 after S11 in a one-port file.
        if (ports == 1 && numbersOnFirstLine is 5 or 9)
        {
            _paddedTo = numbersOnFirstLine;
            _notes.Add(
                Invariant(
                    $"{source.Name} has {_paddedTo} numbers a line where a one-port file has 3. The first 3 were read."
                )
            );
        }
    }

    private void ReadNumbers(ReadOnlySpan<char> line, int number)
    {
        // A comma is a decimal mark, unless the line has points too or the comma stands beside a blank.
        if (line.Contains(','))
            line = line.ToString()
                .Replace(
                    ',',
                    line.Contains('.') || line.Contains(", ", StringComparison.Ordinal) || !line.ContainsAny(" \t;")
                        ? ' '
                        : '.'
                );
        for (int length; line.Length > 0; line = line[length..])
        {
            length = 1;
            if (line[0] is ' ' or '\t' or ';')
                continue;
            length = DecimalText.Read(line, out var value);
            if (length == 0 || (length < line.Length && line[length] is not (' ' or '\t' or ';')))
            {
                length = line.IndexOfAny(' ', '\t', ';') is var end and >= 0 ? end : line.Length;
                value = Parse(line[..length], number);
            }
            _numbers.Add(value);
        }
    }

    private double Parse(ReadOnlySpan<char> word, int line) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value
        : word.Equals("-inf", StringComparison.OrdinalIgnoreCase) ? double.NegativeInfinity
        : NumberColumn.IsNoData(word.ToString()) ? double.NaN
        : throw source.Error(
            $"'{UserText.Brief(word.ToString())}' is not a number. Correct it, or save the file again.",
            line
        );

    private InputException WrongCount() =>
        source.Error(
            Invariant($"The point that starts here does not have {Math.Max(_perPoint, _paddedTo)} ")
                + Invariant($"numbers, as each point of this {_header.Ports}-port file must. ")
                + "Correct it, or save the file again.",
            _pointLine
        );
}
