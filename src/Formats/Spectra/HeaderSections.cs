using System.Text.RegularExpressions;

namespace LoopBench.Formats;

/// <summary>
/// Sorts an export's header into what holds for the whole file, for one trace, and for one range of a scan. A file
/// lists
/// its unused traces too, and their settings are not those of the data.
/// </summary>
internal sealed partial class HeaderSections
{
    private readonly List<Row> _general = [];
    private readonly List<List<Row>> _traces = [];
    private readonly List<List<Row>> _ranges = [];

    public HeaderSections(Settings settings)
    {
        Sort(settings.Own);
        var ownTraces = _traces.Count;
        var own = _traces.LastOrDefault();
        Sort(settings.Shared);

        // Tektronix names the trace on the row after "[Trace]", and describes it further up.
        var tektronix = settings.Own.SkipWhile(row => row.Cells is not ["[Trace]"]).Skip(1).FirstOrDefault();
        if (tektronix is not null)
        {
            own = _traces.Find(rows => rows.Take(MostNamingRows).Any(row => row.Cells.Contains(tektronix.Cells[0])));
            _general.AddRange(
                _traces
                    .SelectMany(rows => rows)
                    .Where(row => own is null || row.Cells[0].StartsWith("Video", StringComparison.Ordinal))
            );
        }
        Name = tektronix?.Cells[0] ?? (ownTraces > 0 ? NameIn(own![0]) : null);
        Unit = tektronix?.Cells.ElementAtOrDefault(2);

        // A later table may lean on the first one's rows for all but what makes it another trace.
        var inherited = _traces
            .Where(rows => rows != own)
            .SelectMany(rows => rows)
            .Where(row => !OfOneTrace().IsMatch(row.Cells[0]));
        OfTrace = new Settings(own ?? [], [.. _general, .. inherited]);
    }

    private const int MostNamingRows = 6;

    public string? Name { get; }

    public string? Unit { get; }

    /// <summary>The trace's own rows, and then the file's.</summary>
    public Settings OfTrace { get; }

    /// <summary>Each with the trace's settings behind its own.</summary>
    public IEnumerable<Settings> OfRanges => _ranges.Select(rows => new Settings(rows, OfTrace.Rows));

    private static string NameIn(Row row) => row.Cells is [_, var name, ..] ? name : row.Cells[0].TrimEnd(':');

    private void Sort(IReadOnlyList<Row> rows)
    {
        var section = _general;
        foreach (var (index, row) in rows.Index())
        {
            var first = row.Cells[0];

            // Siglent's name comes before a trace's settings, and Keysight's after them.
            var isSiglent = first == "Trace Name" && rows.ElementAtOrDefault(index + 1)?.Cells[0] == "Trace Type";
            if (isSiglent || first == "[Trace Parameters]" || (row.Cells.Length == 1 && TraceStart().IsMatch(first)))
                _traces.Add(section = []);
            else if (row.Cells.Length == 1 && RangeStart().IsMatch(first))
                _ranges.Add(section = []);
            else if (first.StartsWith('['))
                section = _general;
            section.Add(row);
        }
    }

    [GeneratedRegex(@"^trace ?\d+:?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TraceStart();

    [GeneratedRegex(@"^(scan|range) ?\d+:$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex RangeStart();

    [GeneratedRegex("^(trace|detect|function|values)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OfOneTrace();
}
