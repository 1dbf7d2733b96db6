using System.Text.RegularExpressions;

namespace LoopBench.Formats;

/// <summary>Reads a list of the capacitors and inductors to hand, in any layout: every value such as 3.3 pF, 3p3 or 27nH counts.</summary>
internal static partial class StockFile
{
    private const int MostValues = 2000;

    public static Stock Read(Source source)
    {
        var (farads, henries) = (new SortedSet<double>(), new SortedSet<double>());
        foreach (var (line, i) in TextFile.Read(source, YamlFile.MostBytes).Split('\n').Select((line, i) => (Quantity.Normalise(line.Split('#')[0]), i)))
        {
            // In "12,3.3 pF" the comma parts two cells, and in "3,3 pF" it does not; "10,33 pF" could be either.
            foreach (var text in Value().Matches(line).Select(match => match.Value))
            {
                if (text.Contains(',') && line.Trim('"', ' ') != text && !line.Contains(';') && !line.Contains('"'))
                    throw source.Error($"The comma in '{text}' could be a decimal mark or a separator. Use decimal points and put the value first.", i + 1);
                try
                {
                    _ = text.Contains('p', StringComparison.OrdinalIgnoreCase) || text[^1] is 'f' or 'F' ? farads.Add(Quantity.Parse<Capacitance>(text).Farads) : henries.Add(Quantity.Parse<Inductance>(text).Henries);
                }
                catch (InputException e)
                {
                    throw source.Error(e.Message, i + 1);
                }
            }
        }
        return farads.Count + henries.Count is > 0 and <= MostValues
            ? new Stock([.. farads.Where(value => value > 0)], [.. henries.Where(value => value > 0)])
            : throw source.Error(Invariant($"It needs from 1 to {MostValues} values with their units, such as 3.3 pF or 27 nH."));
    }

    [GeneratedRegex(@"(?<![\w.])(?:[0-9]+[pn][0-9]+[fh]?|[0-9]*[.,]?[0-9]+ ?(?:p|n|[pnu][fh]))(?![\w.])(?<![0-9],[0-9]+[.][0-9]+)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Value();
}
