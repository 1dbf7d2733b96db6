using System.Text.RegularExpressions;

namespace LoopBench.Station;

/// <summary>The form of a lab's serials, which catches a double scan or the wrong barcode.</summary>
internal sealed class SerialPattern
{
    private readonly Regex _whole;

    public SerialPattern(string text)
    {
        const RegexOptions Options = RegexOptions.NonBacktracking | RegexOptions.CultureInvariant;
        Text = text;
        try
        {
            _ = new Regex(text, Options);
            _whole = new Regex($@"\A(?:{text})\z", Options);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"--serial-pattern: '{UserText.Brief(text)}' is no plain regular expression. Write it like B[0-9]{{4}}."
            );
        }
    }

    public string Text { get; }

    public void Check(string serial)
    {
        if (!_whole.IsMatch(serial))
            throw new InputException(
                $"'{UserText.Brief(serial)}' is not a serial of the form {Text}. Scan the board's label again."
            );
    }
}
