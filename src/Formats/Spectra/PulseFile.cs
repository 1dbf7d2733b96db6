namespace LoopBench.Formats;

/// <summary>A capture of a transmitter's keying: Flipper .sub, rtl_433 .ook, or a zero-span table.</summary>
/// <param name="FrequenciesHz">Where it says that it was taken.</param>
internal sealed record PulseFile(
    Source Source,
    PulseCapture Capture,
    IReadOnlyList<double> FrequenciesHz,
    IReadOnlyList<string> Notes
)
{
    /// <summary>A receiver hears this far from where it is tuned, as a share of the frequency: about 1 MHz.</summary>
    private const double HearsWithin = 0.003;

    private const int MostHighsNamed = 3;

    public PulseTrain Train => Capture.Train;

    public static PulseFile Read(SavedFile file, ReadOptions options)
    {
        var source = file.Source;
        options = file.Apply(options);
        var read = file.Kind switch
        {
            DataKind.Flipper => From(source, ReceiverCapture.OfFlipper(source)),
            DataKind.Rtl433 => From(source, ReceiverCapture.OfRtl433(source)),
            _ => ZeroSpanTable.Read(file.Tables, options),
        };
        read = read.PartIn(options);
        if (read.Train.Pulses.Count == 0)
            throw source.Error("It holds no pulses. Capture it again while the board transmits.");
        if (!read.Capture.FromReceiver)
            return read;
        if (!ReceivedPulses.HoldsAMessage(read.Train))
            throw source.Error(
                "It holds only the receiver's noise: no run of pulses has the few lengths of a message. "
                    + "Capture it again, close to the board, while that transmits."
            );
        return read with { Notes = [.. read.Notes, .. read.OfIdleHighs(options.PulsesFrom?.Seconds ?? 0)] };
    }

    public static bool IsZeroSpan(Table table) => ZeroSpanTable.TimeAxis(table) is not null;

    /// <summary>The same, if it may be of this board.</summary>
    public PulseFile Of(Board board)
    {
        foreach (var hertz in FrequenciesHz.Where(hertz => Math.Abs(hertz / board.Carrier.Hertz - 1) > HearsWithin))
            throw Source.Error(
                $"It was captured at {Engineering.Format(hertz, "Hz", 5)}, so it is not of this board's "
                    + $"{board.Carrier}. Capture it there."
            );
        return FrequenciesHz.Count > 0
            ? this
            : this with
            {
                Notes =
                [
                    .. Notes,
                    $"{Source.Name}: It does not state its frequency, and is taken to be of this board.",
                ],
            };
    }

    /// <summary>A receiver may write one long state as several lengths.</summary>
    private static PulseFile From(Source source, ReceiverCapture edges)
    {
        var pulses = new List<Pulse>();
        var nowUs = 0.0;
        var wasOn = false;
        foreach (var lengthUs in edges.Microseconds.Where(length => length != 0))
        {
            if (lengthUs > 0 && wasOn)
                pulses[^1] = pulses[^1] with { LengthS = pulses[^1].LengthS + lengthUs / 1e6 };
            else if (lengthUs > 0)
                pulses.Add(new Pulse(nowUs / 1e6, lengthUs / 1e6));
            wasOn = lengthUs > 0;
            nowUs += Math.Abs(lengthUs);
        }
        var capture = new PulseCapture(new PulseTrain(pulses, new(nowUs / 1e6), default), source.Name)
        {
            FromReceiver = true,
        };
        return new PulseFile(source, capture, edges.FrequenciesHz, []);
    }

    private PulseFile PartIn(ReadOptions options)
    {
        if (options is { PulsesFrom: null, PulsesTo: null })
            return this;
        var fromS = options.PulsesFrom?.Seconds ?? 0;
        var toS = Math.Min(options.PulsesTo?.Seconds ?? double.MaxValue, Train.Length.Seconds);
        if (toS <= fromS)
            throw Source.Error(
                $"It lasts {Train.Length}, and none of that lies from --pulses-from to --pulses-to. Correct them."
            );
        var pulses = Train.Within(fromS, toS - fromS).Select(pulse => pulse with { StartS = pulse.StartS - fromS });
        return this with
        {
            Capture = Capture with { Train = Train with { Pulses = [.. pulses], Length = new(toS - fromS) } },
            Notes =
            [
                $"{Source.Name}: Only its part from {new Duration(fromS)} to {new Duration(toS)} was used, "
                    + $"of {Train.Length}.",
            ],
        };
    }

    private IEnumerable<string> OfIdleHighs(double offsetS)
    {
        var highs = ReceivedPulses.IdleHighs(Train);
        if (highs.Count == 0)
            yield break;
        string Named(Pulse high) =>
            $"for {new Duration(high.LengthS)}, from {new Duration(offsetS + high.StartS)} to "
            + $"{new Duration(offsetS + high.End)}";
        var more = highs.Count > MostHighsNamed ? Invariant($", and {highs.Count - MostHighsNamed} more times") : "";
        yield return $"{Source.Name}: It stays high "
            + $"{string.Join("; ", highs.Take(MostHighsNamed).Select(Named))}{more}. An idle "
            + "receiver does that, but so does a wake-up burst, so a pass must allow for it. "
            + "If it is not the board's, choose the part to use with --pulses-from and --pulses-to.";
    }
}
