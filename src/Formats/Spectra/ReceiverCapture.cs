namespace LoopBench.Formats;

/// <summary>The edges that a Flipper or rtl_433 has stored, and where it was tuned.</summary>
/// <param name="Microseconds">Positive while the carrier is on, negative while it is off.</param>
internal sealed record ReceiverCapture(List<double> Microseconds, List<double> FrequenciesHz)
{
    private const int MostEdges = 4_000_000;

    // The CC1101's register MDMCFG2 holds the modulation in bits 6 to 4. It is 2-FSK after a reset.
    private const int ModemRegister = 0x12;
    private const int ModulationShift = 4;
    private const int ModulationMask = 0b111;
    private const int OnOffKeying = 0b011;

    private const string NotKeyed =
        "It is an FSK capture. Such a carrier stays on, so its pulses give no duty cycle. Capture with AM (OOK).";

    public static ReceiverCapture OfFlipper(Source source)
    {
        var capture = new ReceiverCapture([], []);
        var isCustomUnread = false;
        foreach (var (line, number) in Lines(source))
        {
            if (line.Split(':', 2, StringSplitOptions.TrimEntries) is not [var key, var value])
            {
                if (line.Length > 0 && !line.StartsWith('#'))
                    throw source.Error("This line is not 'Key: value'. Copy the file from the Flipper again.", number);
                continue;
            }
            bool Says(string word) => value.Contains(word, StringComparison.OrdinalIgnoreCase);
            switch (key.ToUpperInvariant())
            {
                case "FREQUENCY":
                    capture.FrequenciesHz.Add(Hertz(source, value, number));
                    break;
                case "PRESET" when Says("custom"):
                    isCustomUnread = true;
                    break;
                case "PRESET" when Says("FSK") || Says("MSK") || !(Says("OOK") || Says("AM")):
                case "CUSTOM_PRESET_DATA" when !IsOnOffKeyed(value):
                    throw source.Error(NotKeyed, number);
                case "CUSTOM_PRESET_DATA":
                    isCustomUnread = false;
                    break;
                case "PROTOCOL" when !value.Equals("RAW", StringComparison.OrdinalIgnoreCase):
                    throw source.Error("It holds a decoded key, not timings. Capture with Read RAW.", number);
                case "RAW_DATA":
                    capture.Add(source, Numbers(source, value, number));
                    break;
            }
        }
        return isCustomUnread
            ? throw source.Error("Its custom preset has no registers, so it may be FSK. Capture with AM650.")
            : capture;
    }

    /// <summary>
    /// The time between packages is not stored, so they are joined end to end, which can only raise the duty cycle.
    /// </summary>
    public static ReceiverCapture OfRtl433(Source source)
    {
        var capture = new ReceiverCapture([], []);
        var centresHz = new List<double>();
        var scale = 1.0;
        foreach (var (line, number) in Lines(source).Where(line => line.Text.Length > 0))
        {
            string? After(string key) =>
                line.StartsWith(key, StringComparison.OrdinalIgnoreCase) ? line[key.Length..] : null;
            if (After(";fsk") is not null)
                throw source.Error(NotKeyed, number);
            if (After(";timescale") is { } step)
                scale = Quantity.Parse<Duration>(step).Seconds * 1e6;
            if (After(";freq1") is { } heard)
                capture.FrequenciesHz.Add(Hertz(source, heard, number));
            if (After(";centerfreq") is { } tuned)
                centresHz.Add(Hertz(source, tuned, number));
            if (line.StartsWith(';'))
                continue;
            if (Numbers(source, line, number) is not [>= 0 and var on, >= 0 and var off] || scale <= 0)
                throw source.Error("A line of pulse data needs a pulse and a gap.", number);
            capture.Add(source, [on * scale, -off * scale]);
        }

        // A recording that was replayed from a file gives only offsets.
        const double LeastCarrierHz = 10e6;
        capture.FrequenciesHz.RemoveAll(hertz => hertz < LeastCarrierHz);
        return capture.FrequenciesHz.Count > 0
            ? capture
            : capture with
            {
                FrequenciesHz = centresHz.FindAll(hertz => hertz >= LeastCarrierHz),
            };
    }

    /// <summary>The preset lists registers and their values in turn, up to a register 0.</summary>
    private static bool IsOnOffKeyed(string preset)
    {
        static int Byte(string hex) =>
            int.TryParse(hex, NumberStyles.HexNumber, CultureInfo.InvariantCulture, out var value) ? value : 0;
        var modem = preset
            .Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
            .Select(Byte)
            .Chunk(2)
            .TakeWhile(pair => pair is [not 0, _])
            .LastOrDefault(pair => pair[0] == ModemRegister);
        return (modem?[1] >> ModulationShift & ModulationMask) == OnOffKeying;
    }

    private static double Hertz(Source source, string text, int line) =>
        double.TryParse(
            text.Replace("Hz", "", StringComparison.OrdinalIgnoreCase),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var hertz
        ) && double.IsFinite(hertz)
            ? hertz
            : throw source.Error($"'{UserText.Brief(text)}' is no frequency in hertz. Capture it again.", line);

    private static IEnumerable<(string Text, int Number)> Lines(Source source) =>
        TextFile.Read(source).Split('\n').Select((line, i) => (line.Trim(), i + 1));

    private static double[] Numbers(Source source, string text, int line) =>
        [
            .. text.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries)
                .Select(word =>
                    int.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value)
                        ? (double)value
                        : throw source.Error(
                            $"'{UserText.Brief(word)}' is not a whole number of microseconds. Capture it again.",
                            line
                        )
                ),
        ];

    private void Add(Source source, double[] lengths)
    {
        Microseconds.AddRange(lengths);
        if (Microseconds.Count > MostEdges)
            throw source.Error(
                Invariant($"It has over {MostEdges:N0} edges, which is the limit. Capture a shorter time.")
            );
    }
}
