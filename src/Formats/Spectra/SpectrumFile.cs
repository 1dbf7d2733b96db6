namespace LoopBench.Formats;

/// <summary>One trace from an analyzer's export or a plain table.</summary>
/// <param name="Trace">The whole of it, with the settings of its first range.</param>
/// <param name="Parts">Each range that has settings of its own.</param>
/// <param name="Unit">As it is shown. Null if nothing gives it, so that the trace can be shown but not judged.</param>
internal sealed record SpectrumFile(
    Source Source,
    string Name,
    Spectrum Trace,
    IReadOnlyList<Spectrum> Parts,
    string? Unit,
    IReadOnlyList<string> Notes
)
{
    /// <summary>Instruments mark an unused trace or point with a level far outside any real one.</summary>
    private const double BlankBelow = -300;
    private const double NoDataAbove = 9e37;

    private const double AnalyzerOhms = 50;

    /// <summary>The one that the file names, if any.</summary>
    public string? Antenna { get; init; }

    /// <summary>From the board to the antenna, if the file says.</summary>
    public Length? Distance { get; init; }

    /// <summary>The file holds others too.</summary>
    public bool WasChosen { get; init; }

    public IReadOnlyList<Spectrum> ForJudging() =>
        Unit is not null
            ? Parts
            : throw Source.Error(
                "It does not say what unit its levels are in. "
                    + "Give --level-unit (dBm, dBuV or dBuV/m), or head the column 'Level (dBm)'."
            );

    public static SpectrumFile Read(SavedFile file, ReadOptions options)
    {
        var source = file.Source;
        var remedy = file.Role switch
        {
            DataRole.Spectrum => null,
            DataRole.Pulses => "a zero-span trace or a pulse capture, not a spectrum. Give it with --pulses.",
            DataRole.S11 => "S11 from a VNA, not an analyzer trace. Give it with --s11.",
            var role =>
                $"a table of {role.Word().Replace('-', ' ')}, not an analyzer trace. Give it with --{role.Word()}.",
        };
        if (remedy is not null)
            throw source.Error($"It is {remedy}");
        options = file.Apply(options);
        var traces = file.Tables.SelectMany(Traces).ToList();
        if (traces.Count == 0)
            throw source.Error("Every trace in it is blank. Save it again with the trace shown.");
        IEnumerable<Candidate> Traces(Table table) => Candidates(table, options);
        return Read(options.Choose(source, traces, trace => trace.Name, "traces"), options) with
        {
            WasChosen = traces.Count > 1,
        };
    }

    /// <summary>
    /// With every setting that could put it in doubt, so that it is judged the same when it is read again.
    /// </summary>
    public static string Write(Spectrum trace, string? antenna = null)
    {
        static string? Quoted(string? text) =>
            text is null ? null : $"\"{UserText.Printable(text).Replace("\"", "\"\"")}\"";
        var saved = trace.Saved;
        (string Key, object? Value)[] settings =
        [
            ("RBW", trace.Rbw?.Hertz),
            ("VBW", saved?.Vbw?.Hertz),
            ("Detector", trace.Detector?.Word()),
            ("Trace Mode", saved?.Mode?.Word()),
            ("Dwell", saved?.Dwell?.Seconds),
            ("Sweep Count", saved?.Sweeps),
            ("Level Offset", saved?.Offset.Db is not (null or 0) ? saved.Offset.Db : null),
            ("Transducer", Quoted(saved?.Transducer)),
            (TraceHeader.UntrustedKey, Quoted(saved?.Untrusted)),
            ("Antenna", Quoted(antenna)),
        ];
        static string Line((string Key, object? Value) setting) =>
            Invariant($"{setting.Key},{setting.Value}{(setting.Key is "RBW" or "VBW" ? ",Hz" : "")}\n");
        return string.Concat([
            .. settings.Where(setting => setting.Value is not null).Select(Line),
            $"Frequency (Hz),Level ({Quantity.Normalise(trace.UnitSymbol)})\n",
            .. trace.Levels.Select((level, i) => Invariant($"{trace.FrequenciesHz[i]:R},{level:R}\n")),
        ]);
    }

    private static List<Candidate> Candidates(Table table, ReadOptions options)
    {
        var sections = new HeaderSections(table.Settings);
        var (axis, hertz) = table.Frequencies(options);
        var promised = sections.OfTrace.Hertz("values", "numberpoints", "number of points", "num points");
        if (promised > 0 && promised != hertz.Length)
            throw table.Source.Error(
                Invariant($"Its header promises {promised} points, but it holds {hertz.Length}. Save it again."),
                table.Lines[^1]
            );
        var values = table
            .Columns.Where(column => column != axis && UnitWords.HertzPer(column.Unit) is null && !Table.IsAxis(column))
            .ToList();
        Candidate Of(Column column, int place) =>
            new(
                table,
                table.OwnFrequencies(column, axis, options) ?? hertz,
                column,
                new TraceHeader(sections, column, place, values.Count)
            );
        var candidates = values
            .Select(Of)
            .Where(one => !one.Column.Mentions("limit", "margin") && !IsRowNumber(one.Column) && !IsEmpty(one.Column))
            .Where(one => one.Header is { IsBlank: false, IsLowerOfAutoPeak: false })
            .ToList();
        if (candidates.Exists(one => UnitWords.Level(one.Column.Unit) is not null))
            candidates.RemoveAll(one => UnitWords.Level(one.Column.Unit) is null);
        return candidates;
    }

    private static bool IsLevel(double value) => value is > BlankBelow and < NoDataAbove;

    private static bool IsEmpty(Column column) =>
        !column.Values.Any(IsLevel)
        || (column.Values.Length > 1 && Array.TrueForAll(column.Values, value => value == 0));

    private static bool IsRowNumber(Column column) =>
        column.Unit is null
        && column.Values.Length > 2
        && column.Values[0] is 0 or 1
        && column.Values.Select((value, i) => value - i).Distinct().Count() == 1;

    private static SpectrumFile Read(Candidate candidate, ReadOptions options)
    {
        var (table, hertz, column, header) = candidate;
        var ranges = header.Ranges(hertz);
        var stated = column.Unit is null or "db" ? header.LevelUnit ?? column.Unit : column.Unit;

        // No option can calibrate what is not.
        var isRelative = stated == "db" && ranges[0].Saved.Untrusted is not null;
        var word = stated is null or "db" ? UnitWords.In(options.LevelUnit ?? "") : stated;
        var unit = isRelative ? null : UnitWords.Level(word);
        if (unit is null && word is not null && !isRelative)
            throw table.Source.Error(
                $"Its levels are in '{word}', which is no power or field strength. "
                    + "Export the trace in dBm, dBuV or dBuV/m.",
                table.Lines[0]
            );
        RequireAnalyzerLevels(candidate);

        var points = Points(candidate, unit?.Convert);
        var whole = new Spectrum(
            [.. points.Select(point => point.Hertz)],
            [.. points.Select(point => point.Level)],
            unit?.Unit ?? LevelUnit.Dbm
        )
        {
            Detector = header.Detector,
        };
        var parts = TraceParts.Of(whole, ranges);
        var missing = hertz.Length - column.Values.Count(IsLevel);
        List<string> notes = [.. parts.SelectMany(TraceParts.Notes).Distinct()];
        if (missing > 0)
            notes.Insert(0, Invariant($"{missing} points hold no data, and count as not measured."));
        var shown = unit is null ? null : Quantity.Normalise(whole.UnitSymbol);
        whole = whole with { Rbw = parts[0].Rbw, Saved = parts[0].Saved };
        return new SpectrumFile(
            table.Source,
            candidate.Name,
            whole,
            parts,
            isRelative ? "dB" : shown,
            notes.ConvertAll(note => $"{table.Source.Name}: {note}")
        )
        {
            Antenna = header.Antenna,
            Distance = header.Distance,
        };
    }

    private static void RequireAnalyzerLevels(Candidate candidate)
    {
        var (table, _, column, header) = candidate;
        if (header.InputOhms is { } ohms && ohms != AnalyzerOhms)
            throw table.Source.Error(
                Invariant($"It was taken with a {ohms} Ω input. Antenna factors are for 50 Ω, so measure with that.")
            );
        if (column.HasWord("eirp", "erp"))
            throw table.Source.Error(
                "Its levels are radiated power. Export the field strength in dBuV/m, or the analyzer's own reading."
            );
    }

    private static List<(double Hertz, double Level, int Line)> Points(
        Candidate candidate,
        Func<double, double>? convert
    )
    {
        var (table, hertz, column, _) = candidate;
        var points = Enumerable
            .Range(0, hertz.Length)
            .Where(i => IsLevel(column.Values[i]))
            .Select(i =>
                (Hertz: hertz[i], Level: convert?.Invoke(column.Values[i]) ?? column.Values[i], Line: table.Lines[i])
            )
            .ToList();
        if (points.Find(point => !(Math.Abs(point.Level) <= 300)) is { Line: > 0 } absurd)
            throw table.Source.Error(
                Invariant($"A level of {absurd.Level:G6} is not plausible. ")
                    + "Check the unit, the decimal mark and the order of the columns.",
                absurd.Line
            );

        // Where sweeps overlap, the higher reading counts.
        points.Sort((a, b) => a.Hertz != b.Hertz ? a.Hertz.CompareTo(b.Hertz) : b.Level.CompareTo(a.Level));
        return [.. points.Where((point, i) => i == 0 || point.Hertz != points[i - 1].Hertz)];
    }

    private sealed record Candidate(Table Table, double[] Hertz, Column Column, TraceHeader Header)
    {
        /// <summary>Its heading, unless its header names it and the heading only says what it holds.</summary>
        public string Name =>
            Header.Name
            ?? (
                Column.Heading.Length > 0
                    ? Column.Heading
                    : Invariant($"column {Table.Columns.ToList().IndexOf(Column) + 1} from line {Table.Lines[0]}")
            );
    }
}
