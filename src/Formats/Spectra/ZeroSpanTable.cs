namespace LoopBench.Formats;

/// <summary>Reads an analyzer's level against time as pulses.</summary>
internal static class ZeroSpanTable
{
    private const double LeastDepthDb = 20;

    public static (Column Axis, double Scale)? TimeAxis(Table table) =>
        table.Columns.FirstOrDefault(column => UnitWords.SecondsPer(column.Unit) is not null) is { } axis
            ? (axis, UnitWords.SecondsPer(axis.Unit)!.Value)
        : UnitWords.SecondsPer(table.Settings.Unit("x axis units", "x axis unit", "x-unit", "xunits")) is { } scale
            ? (table.Columns[0], scale)
        : null;

    public static PulseFile Read(List<Table> tables, ReadOptions options)
    {
        var source = tables[0].Source;
        var traces = tables.SelectMany(Traces).ToList();
        if (traces.Count == 0)
            throw source.Error(
                "It is no pulse capture. "
                    + "Give a Flipper .sub, an rtl_433 .ook, or a table headed 'Time (ms),Level (dBm)'."
            );
        var (table, seconds, column, header) = options.Choose(
            source,
            traces,
            one => one.Header.Name ?? one.Levels.Heading,
            "traces"
        );
        if (header.Detector is Detector.Minimum or Detector.QuasiPeak || header.IsAveragedOverSweeps)
            throw source.Error(
                "Its detector or its trace mode blurs the pulses. Capture one sweep with the peak detector."
            );
        var levels = Decibels(source, column, column.Unit ?? header.LevelUnit ?? UnitWords.In(options.LevelUnit ?? ""));
        if (Array.FindIndex(levels, level => !(Math.Abs(level) < 300)) is var bad and >= 0)
            throw source.Error("This row has no level. Capture it again.", table.Lines[bad]);
        Array.Sort(seconds, levels);
        var step = (seconds[^1] - seconds[0]) / (seconds.Length - 1);
        if (
            !(step is > 0 and < 10)
            || seconds.Where((t, i) => !(Math.Abs(t - seconds[0] - i * step) <= 0.6 * step)).Any()
        )
            throw source.Error(
                "Its times are not evenly spaced. Export the whole zero-span trace, with enough digits."
            );
        var envelope = new Envelope(new(step), levels, Detector.Peak);
        var on = PulseTrain.OnLevel(envelope, null);

        // Noise alone has a top too, and what falls 10 dB under it would pass for gaps.
        var off = levels.Where(level => level <= on - PulseTrain.ThresholdDb).ToArray();
        if (off.Length > 0 && Series.Quantile(off, 0.5) > on - LeastDepthDb)
            throw source.Error(
                "Its pulses stand less than 20 dB above its gaps, too little for a duty cycle. "
                    + "Capture it closer to the board."
            );
        var capture = new PulseCapture(PulseTrain.From(envelope, on), source.Name, BoardDuty.OffVoltage(envelope, on));
        var tunedHz = table.Settings.Hertz(
            "center frequency",
            "center freq",
            "centre frequency",
            "start frequency",
            "start freq",
            "frequency"
        );
        return new PulseFile(source, capture, tunedHz > 0 ? [tunedHz.Value] : [], []);
    }

    private static IEnumerable<(Table Table, double[] Seconds, Column Levels, TraceHeader Header)> Traces(Table table)
    {
        if (TimeAxis(table) is not var (axis, scale))
            return [];
        var sections = new HeaderSections(table.Settings);
        var values = table.Columns.Where(column => column != axis).ToList();
        return values
            .Select(
                (column, place) =>
                    (
                        table,
                        Array.ConvertAll(axis.Values, time => time * scale),
                        Levels: column,
                        Header: new TraceHeader(sections, column, place, values.Count)
                    )
            )
            .Where(one => one.Levels.Values.Max() > -300 && one.Header is { IsBlank: false, IsLowerOfAutoPeak: false });
    }

    private static double[] Decibels(Source source, Column column, string? unit)
    {
        if (unit is ['d', 'b', ..])
            return [.. column.Values];
        return UnitWords.Level(unit) is { } linear
            ? [.. column.Values.Select(linear.Convert)]
            : throw source.Error(
                "It does not say that its levels are in dB. Give --level-unit, or head the column 'Level (dBm)'."
            );
    }
}
