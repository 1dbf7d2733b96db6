namespace LoopBench.Cli;

internal sealed class InspectCommand : SynchronousCommand
{
    public InspectCommand()
        : base(
            "inspect",
            "Show what LoopBench reads from a Touchstone file, a trace, a correction table or a pulse capture.",
            "inspect scan.csv"
        )
    {
        Positional("FILE", "The file.");
        Value(
            "--as",
            "ROLE",
            "What it is, if it does not say: spectrum, s11, pulses, antenna-factor, cable-loss or gain."
        );
        FileOptions();
    }

    protected override int Run(Arguments args, Terminal terminal, CancellationToken cancellation)
    {
        var file = args.SavedFile("FILE")!;
        var options = args.ReadOptions();
        var facts = (args.Value<DataRole>("--as") ?? file.Role) switch
        {
            DataRole.S11 => OfSweep(file, options),
            DataRole.Pulses => Of(PulseFile.Read(file, options)),
            DataRole.AntennaFactor => OfCorrection(file, CorrectionKind.AntennaFactor, options),
            DataRole.CableLoss => OfCorrection(file, CorrectionKind.CableLoss, options),
            DataRole.Gain => OfCorrection(file, CorrectionKind.Gain, options),
            _ => Of(SpectrumFile.Read(file, options)),
        };
        foreach (var (name, value) in facts)
        {
            var text = value switch
            {
                null => "not stated",
                JsonArray ranges when name == "ranges" => ranges.Count > 1
                    ? string.Join("; ", ranges.Select(RangeText))
                    : "",
                JsonArray notes => string.Join(' ', notes.Select(note => note!.GetValue<string>())),
                _ when name.EndsWith("_hz", StringComparison.Ordinal) => Engineering.Hertz(value.GetValue<double>()),
                _ => value.AsValue().TryGetValue<double>(out var number)
                    ? Engineering.Format(number, 6)
                    : value.ToString(),
            };
            if (text.Length > 0)
                terminal.Say($"{name.Replace("_hz", "", StringComparison.Ordinal).Replace('_', ' '), -15}{text}");
        }
        terminal.Result(() => facts);
        return ExitCode.Done;
    }

    private static string RangeText(JsonNode? range) =>
        Engineering.Range((double)range!["first_hz"]!, (double)range["last_hz"]!)
        + (range["rbw_hz"] is { } rbw ? $" with an RBW of {Engineering.Hertz((double)rbw)}" : "");

    private static JsonObject Axis(string kind, double[] hertz) =>
        new()
        {
            ["kind"] = kind,
            ["points"] = hertz.Length,
            ["first_hz"] = hertz[0],
            ["last_hz"] = hertz[^1],
        };

    private static JsonObject OfSweep(SavedFile file, ReadOptions options)
    {
        if (
            !file.HasTables
            || file.Role != DataRole.S11
            || SweepFile.WithPhase(file.Tables[0], file.Apply(options)) is not null
        )
            return Of(
                SweepFile.Read(file, options),
                file.HasTables ? 1 : options.Port ?? 1,
                file.Kind == DataKind.Touchstone ? "touchstone" : "s11"
            );
        var (hertz, db) = SweepFile.Magnitudes(file.Tables[0], file.Apply(options));
        var lowest = Series.IndexOfMax(Array.ConvertAll(db, value => -value));
        var facts = Axis("s11", hertz);
        facts["min_s11_db"] = RunJson.Number(db[lowest]);
        facts["min_s11_hz"] = hertz[lowest];
        facts["notes"] = RunJson.Strings([
            "It is S11 without phase, so it cannot be evaluated. Save it as Touchstone.",
        ]);
        return facts;
    }

    private static JsonObject Of(Network network, int port, string kind)
    {
        var sweep = network.Reflection(port);
        var lowest = Series.IndexOfMax([.. sweep.Values.Select(value => -value.Magnitude)]);
        var facts = Axis(kind, sweep.FrequenciesHz);
        facts["ports"] = network.Ports;
        facts["reference_ohm"] = sweep.Reference.Ohms;
        // Touchstone always states a value, even if that is zero.
        var isMeasured = kind == "touchstone" || network.IsMeasured(port);
        facts["min_s11_db"] = isMeasured ? Db.OfVoltage(sweep.Values[lowest].Magnitude) : null;
        facts["min_s11_hz"] = isMeasured ? sweep.FrequenciesHz[lowest] : null;
        string[] unmeasured = isMeasured ? [] : [Invariant($"It holds no reflection at port {port}.")];
        facts["notes"] = RunJson.Strings([.. network.Notes, .. unmeasured]);
        return facts;
    }

    private static JsonObject Of(SpectrumFile file)
    {
        var trace = file.Trace;
        var facts = Axis("spectrum", trace.FrequenciesHz);
        facts["trace"] = file.Name;
        facts["unit"] = file.Unit;
        facts["rbw_hz"] = trace.Rbw?.Hertz;
        facts["vbw_hz"] = trace.Saved?.Vbw?.Hertz;
        facts["detector"] = trace.Detector?.Word();
        facts["trace_mode"] = trace.Saved?.Mode?.Word();
        facts["dwell_s"] = trace.Saved?.Dwell?.Seconds;
        facts["offset_db"] = trace.Saved?.Offset.Db ?? 0;
        facts["transducer"] = trace.Saved?.Transducer;
        facts["ranges"] = new JsonArray([
            .. file.Parts.Select(part => new JsonObject
            {
                ["first_hz"] = part.FirstHz,
                ["last_hz"] = part.LastHz,
                ["rbw_hz"] = part.Rbw?.Hertz,
            }),
        ]);
        facts["peak_level"] = trace.PeakLevel;
        facts["peak_hz"] = trace.FrequenciesHz[trace.PeakIndex];
        facts["notes"] = RunJson.Strings(
            file.Unit is not null ? file.Notes : file.Notes.Append("To evaluate it, give --level-unit.")
        );
        return facts;
    }

    private static JsonObject OfCorrection(SavedFile file, CorrectionKind kind, ReadOptions options)
    {
        var table = CorrectionFile.Read(file, kind, options);
        var facts = Axis("correction", table.FrequenciesHz);
        facts["role"] = kind.Word();
        facts["unit"] = kind == CorrectionKind.AntennaFactor ? "dB/m" : "dB";
        facts["lowest_db"] = table.ValuesDb.Min();
        facts["highest_db"] = table.ValuesDb.Max();
        facts["notes"] = RunJson.Strings(table.Source == file.Source.Name ? [] : [$"{table.Source}."]);
        return facts;
    }

    private static JsonObject Of(PulseFile file)
    {
        const double WindowS = DutyCycle.UsualWindowS;
        var train = file.Train;
        var duty = DutyCycle.WorstWindow(
            file.Capture.FromReceiver ? ReceivedPulses.Keying(train, WindowS) : train,
            WindowS
        );
        return new JsonObject
        {
            ["kind"] = "pulses",
            ["points"] = train.Pulses.Count,
            ["length_s"] = train.Length.Seconds,
            ["worst_duty"] = duty.Fraction,
            ["highest_duty"] = DutyCycle.WorstWindow(train, WindowS).Fraction,
            ["sum"] = duty.Sum,
            ["frequency_hz"] = file.FrequenciesHz.Count > 0 ? file.FrequenciesHz[0] : null,
            ["notes"] = RunJson.Strings(file.Notes),
        };
    }
}
