namespace LoopBench.Sequences;

/// <summary>Writes a run's traces beside its record, in forms that other tools open.</summary>
internal static class RawFiles
{
    /// <summary>Heads each simulated trace, so that evaluating it later is marked as simulated too.</summary>
    public const string SimulatedMark = "! SIMULATED by LoopBench";

    public static void Write(string runFolder, RunRecord record)
    {
        var folder = Directory.CreateDirectory(Path.Combine(runFolder, "raw")).FullName;
        foreach (var (index, file) in record.Measurements.SelectMany(FilesOf).Index())
        {
            var name = Invariant($"{index + 1:000}-{UserText.Slug(file.Name)}.{file.Extension}");
            var text = record.Simulated ? $"{SimulatedMark}\n{file.Text}" : file.Text;
            File.WriteAllText(Path.Combine(folder, name), text);
        }
    }

    private static IEnumerable<RawFile> FilesOf(Measurement measurement) =>
        measurement switch
        {
            S11Measurement s11 =>
            [
                new("s11", "s1p", Network.Write(s11.Sweep, $"Before a port extension of {s11.PortExtension}")),
            ],
            CarrierSearch { Trace: { } trace } => [Csv("carrier", trace)],
            Reading reading =>
            [
                Csv($"{NameOf(reading)}-{reading.Conditions.Position}", reading.Trace, reading.Conditions),
            ],
            Scan { Ambient: { } ambient } scan =>
            [
                Csv(NameOf(scan), scan.Trace, scan.Conditions),
                Csv("ambient", ambient),
            ],
            Scan scan => [Csv(NameOf(scan), scan.Trace, scan.Conditions)],
            BandwidthCapture bandwidth => [Csv("bandwidth", bandwidth.Trace)],
            DutyCapture duty => FilesOf(duty),
            TimingCapture timing => [Csv($"timing-{timing.Activation.Word()}", timing.Envelope)],
            _ => [],
        };

    private static IEnumerable<RawFile> FilesOf(DutyCapture duty) =>
        [
            .. duty.Details.Prepend(duty.Overview).Select(envelope => Csv("duty-cycle", envelope)),
            .. duty.Presses.Select(press => Csv($"fresh-press-{press.Envelope.Detector.Word()}", press.Envelope)),
        ];

    private static string NameOf(Reading reading) =>
        reading.Harmonic is { } harmonic ? HarmonicsJudge.IdOf(harmonic) : "spur";

    private static string NameOf(Scan scan) => $"scan-{scan.Conditions.Position ?? scan.Conditions.File}";

    private static RawFile Csv(string name, Spectrum trace, Conditions? conditions = null) =>
        new(name, "csv", SpectrumFile.Write(trace, conditions?.Antenna));

    private static RawFile Csv(string name, Envelope envelope)
    {
        var rows = envelope.LevelsDbm.Select(
            (level, i) => Invariant($"{i * envelope.Step.Seconds:0.#########},{level:R}\n")
        );
        return new RawFile(name, "csv", "Time (s),Level (dBm)\n" + string.Concat(rows));
    }

    private sealed record RawFile(string Name, string Extension, string Text);
}
