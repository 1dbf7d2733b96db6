namespace LoopBench.Cli;

internal sealed class PredictCommand : SynchronousCommand
{
    public PredictCommand()
        : base(
            "predict",
            "Show what theory expects of a board: "
                + "impedance, transfer, field strength, and its margins at a test house.",
            "predict --board table2-315 --at 315MHz --at 630MHz"
        )
    {
        BoardOption();
        Values("--at", "FREQUENCY", "Where to predict. Default: the carrier and harmonics 2 to 10.");
        GoalOptions();
        Value(
            "--out",
            "DIR",
            "Write the board's plots and netlist, and the article's figures 3 and 5, into this folder."
        );
    }

    protected override int Run(Arguments args, Terminal terminal, CancellationToken cancellation)
    {
        var board = args.Board();
        var circuit = new Circuit(board);

        // A solved loop is known no higher.
        var highest = board.Loop.Solved?.FrequenciesHz[^1] is { } lastHz
            ? Engineering.Format(lastHz, "Hz", 9)
            : "30 GHz";
        var points = Frequencies(args, board.Carrier, "1 MHz", highest)
            .Select(frequency => Prediction.For(circuit, frequency))
            .ToList();

        var limits = args.DesignLimits(board);
        var goal = limits.GoalFor(circuit);
        var forecasts = points.ConvertAll(point => Forecast.Of(point, goal));
        var notes = limits.Caveats(goal, Deviation.None).ToList();
        if (DriveAdvice.For(limits, goal, Deviation.None) is { } advice)
            notes.Insert(0, advice);

        terminal.Say($"{board.Name}: {board.Match}; {board.Antenna}");
        ShowTable(terminal, circuit, points, forecasts);
        var current = circuit.SupplyCurrent(Deviation.None);
        if (current is not null)
            terminal.Say($"The chip draws about {DesignOutput.Milliamperes(current)} while its carrier is on.");
        notes.ForEach(note => terminal.Say(note));
        var plots = args.Text("--out") is { } folder ? Draw(folder, terminal, board) : null;
        var netlist = args.Text("--out") is { } place ? WriteNetlist(place, terminal, board) : null;
        terminal.Result(() =>
            new JsonObject
            {
                ["plots"] = plots ?? [],
                ["netlist"] = netlist,
                ["power_dbm"] = board.AvailablePower.Dbm,
                ["supply_current_a"] = current?.Amperes,
                ["board"] = board.Name,
                ["model"] = board.Loop.Model.Word(),
                ["points"] = new JsonArray([
                    .. points.Zip(forecasts, (point, forecast) => Json(circuit, point, forecast)),
                ]),
                ["margin_db"] = RunJson.Number(goal.Margin(Deviation.None).Db),
                ["notes"] = RunJson.Strings(notes),
            }
        );
        return ExitCode.Done;
    }

    private static string WriteNetlist(string folder, Terminal terminal, Board board)
    {
        var wanted = Path.GetFullPath(Path.Combine(folder, $"{UserText.Slug(board.Name)}.cir"));
        var path = SafeFile.CreateNew(wanted, SpiceNetlist.Write(board));
        terminal.Say($"Netlist: {path}");
        return path;
    }

    private static PredictedRange? RangeOf(Circuit circuit, Prediction point) =>
        point.Harmonic is { } harmonic ? circuit.FieldRanges[harmonic - 1] : null;

    private static void ShowTable(
        Terminal terminal,
        Circuit circuit,
        List<Prediction> points,
        List<Forecast?> forecasts
    )
    {
        var board = circuit.Board;
        terminal.Table(
            [
                ">n",
                ">MHz",
                ">R (Ω)",
                ">X (Ω)",
                ">S11, 50 Ω",
                $">S11, {board.Transmitter.Load}",
                ">Transfer",
                ">Peak field at 3 m",
                ">Its range",
                ">At a test house",
                ">Margin",
            ],
            points.Zip(forecasts, (point, forecast) =>
                new[]
                {
                    Invariant($"{point.Harmonic}"),
                    Invariant($"{point.Frequency.Hertz / 1e6:0.00}"),
                    Invariant($"{point.Impedance.Real:0.000}"),
                    Invariant($"{point.Impedance.Imaginary:0.0}"),
                    Invariant($"{S11Db(point, new(50)):0.00} dB"),
                    Invariant($"{S11Db(point, board.Transmitter.Load):0.00} dB"),
                    Invariant($"{point.Transfer.Db:0.00} dB"),
                    point.Field?.ToString() ?? "",
                    RangeOf(circuit, point) is { } range ? Invariant($"{range.LowDbuv:0} to {range.HighDbuv:0}") : "",
                    forecast?.Field.ToString() ?? "",
                    forecast?.MarginDb is { } margin ? Invariant($"{margin:+0.0;-0.0;0.0} dB") : "",
                }
            )
        );
    }

    private static JsonObject Json(Circuit circuit, Prediction point, Forecast? forecast) =>
        new()
        {
            ["frequency_hz"] = point.Frequency.Hertz,
            ["harmonic"] = point.Harmonic,
            ["z_re_ohm"] = RunJson.Number(point.Impedance.Real),
            ["z_im_ohm"] = RunJson.Number(point.Impedance.Imaginary),
            ["s11_db"] = RunJson.Number(S11Db(point, new(50))),
            ["s11_load_db"] = RunJson.Number(S11Db(point, circuit.Board.Transmitter.Load)),
            ["transfer_db"] = RunJson.Number(point.Transfer.Db),
            ["loop_r_ohm"] = RunJson.Number(point.LoopImpedance.Real),
            ["loop_x_ohm"] = RunJson.Number(point.LoopImpedance.Imaginary),
            ["radiation_ohm"] = RunJson.Number(circuit.LoopAt(point.Frequency.Hertz).Radiation),
            ["directivity_dbi"] = RunJson.Number(point.Directivity.Db),
            ["field_dbuv_m"] = RunJson.Number(point.Field?.DbuvPerMetre),
            ["field_low_dbuv_m"] = RunJson.Number(RangeOf(circuit, point)?.LowDbuv),
            ["field_high_dbuv_m"] = RunJson.Number(RangeOf(circuit, point)?.HighDbuv),
            ["site_db"] = RunJson.Number(forecast?.SiteDb),
            ["unmodelled_db"] = RunJson.Number(forecast?.UnmodelledDb),
            ["test_house_dbuv_m"] = RunJson.Number(forecast?.Field.DbuvPerMetre),
            ["margin_db"] = RunJson.Number(forecast?.MarginDb),
        };

    private static double S11Db(Prediction point, Resistance reference) => Db.OfVoltage(point.S11(reference).Magnitude);

    private static JsonArray Draw(string folder, Terminal terminal, Board board)
    {
        var band = board.Carrier.Hertz < 375e6 ? 315 : 433;
        (string, Circuit) Table(int number, string name) =>
            (Invariant($"Table {number}, {name}"), new Circuit(BoardFile.Load(Invariant($"table{number}-{band}"))));

        // The article's baseline: one capacitor that, with the stray, tunes out the ideal loop.
        var ideal = Table(1, "").Item2;
        var farads = 1 / (Math.Pow(Math.Tau * ideal.CarrierHz, 2) * ideal.LoopHenries);
        var shunt = (
            "Shunt capacitor",
            new Circuit(
                ideal.Board with
                {
                    Transmitter = ideal.Board.Transmitter with { Stray = default },
                    Match = new Match
                    {
                        Topology = Topology.ShuntC,
                        C1 = new() { Value = new(farads) },
                    },
                }
            )
        );
        return DesignOutput.Draw(folder, terminal, () =>
            [
                ("transfer", MatchCharts.Transfer("", board)),
                ("smith", MatchCharts.Smith("", board, null)),
                ("s11", MatchCharts.ReturnLoss("", board, null)),
                ("schematic", Schematic.Of("", board)),
                .. PatternCharts.AtCarrier(board),
                (
                    "article-figure-3",
                    MatchCharts.Transfers(
                        "Split-capacitor matches (the article's figure 3)",
                        200e6,
                        1e9,
                        [Table(1, "ideal"), Table(2, "practical"), Table(3, "wide"), shunt]
                    )
                ),
                (
                    "article-figure-5",
                    MatchCharts.Transfers(
                        "With a low-pass filter (the article's figure 5)",
                        200e6,
                        1e9,
                        [Table(4, "low-pass"), Table(5, "wide low-pass"), shunt]
                    )
                ),
            ]
        );
    }

    public static Frequency[] Frequencies(Arguments args, Frequency carrier, string lowest, string highest) =>
        args.Values<Frequency>("--at", lowest, highest) is { Length: > 0 } given
            ? given
            : [.. Enumerable.Range(1, Board.HighestHarmonic).Select(n => new Frequency(n * carrier.Hertz))];

    /// <summary>What a test house reads of a harmonic. The margin is null where there is no limit.</summary>
    private sealed record Forecast(double SiteDb, double UnmodelledDb, FieldStrength Field, double? MarginDb)
    {
        public static Forecast? Of(Prediction point, Goal goal)
        {
            if (point is not { Harmonic: { } harmonic, Field: { } field })
                return null;
            var siteDb = goal.Ceilings.SiteDb[harmonic - 1];
            var marginDb = goal.MarginDb(Deviation.None, harmonic);
            var unmodelledDb = goal.Ceilings.UnmodelledDb[harmonic - 1];
            var read = new FieldStrength(field.DbuvPerMetre + siteDb + unmodelledDb);
            return new Forecast(siteDb, unmodelledDb, read, double.IsFinite(marginDb) ? marginDb : null);
        }
    }
}
