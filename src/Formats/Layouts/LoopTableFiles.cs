namespace LoopBench.Formats;

/// <summary>Reads a loop that another solver or a laboratory has described: its S11, and a table of its gain.</summary>
internal static class LoopTableFiles
{
    private const int MostPoints = 4000;

    /// <summary>A sweep is fitted from this share of the carrier up.</summary>
    private const double LowestPerCarrier = 0.75;

    /// <summary>A VNA can read a nearly lossless loop as having less than no resistance.</summary>
    private const double LeastOhms = 0.01;

    private const double LeastRealOhms = 0.1;

    // The widest steps across a harmonic, as shares of the carrier.
    private const double WidestImpedanceStep = 0.2;
    private const double WidestGainStep = 0.35;

    private const double LeastGainDbi = -80;
    private const double MostGainDbi = 12;

    public static Loop Read(Source boardFile, Board board)
    {
        var carrierHz = board.Carrier.Hertz;
        var impedanceFile = boardFile.Beside(board.Loop.Impedance!);
        var gainFile = boardFile.Beside(board.Loop.Gain!);
        var sweep = TouchstoneReader.Read(impedanceFile).BoardPort(null);
        if (sweep.Values.Length > MostPoints)
            throw impedanceFile.Error(Invariant($"A loop's file may have up to {MostPoints} points. Sweep fewer."));
        RequireRange(impedanceFile, sweep.FrequenciesHz, LowestPerCarrier * carrierHz, carrierHz);
        var (gainHz, gainDbi) = Gains(gainFile);
        RequireRange(gainFile, gainHz, carrierHz, carrierHz);
        RequirePoints(impedanceFile, sweep.FrequenciesHz, carrierHz, WidestImpedanceStep);
        RequirePoints(gainFile, gainHz, carrierHz, WidestGainStep);
        foreach (var hertz in HarmonicsHz(carrierHz).Where(hertz => ImpedanceAt(sweep, hertz).Real < LeastRealOhms))
            throw impedanceFile.Error(
                Invariant($"At {Engineering.Hertz(hertz)} it gives the loop ")
                    + Invariant($"{ImpedanceAt(sweep, hertz).Real:0.00} Ω, which is ")
                    + "less than its copper has. Solve it with its loss, or calibrate and sweep again."
            );

        // The gain's own frequencies are rows too, so that it is exact there.
        var logHz = Array.ConvertAll(gainHz, hertz => Math.Log(hertz));
        double[] axis =
        [
            .. sweep
                .FrequenciesHz.Where(hertz => hertz > 0)
                .Union(gainHz.Where(hertz => sweep.At(hertz) is not null))
                .Order(),
        ];
        LoopPoint Row(double hertz)
        {
            var impedance = ImpedanceAt(sweep, hertz);
            var dbi = Series.Interpolate(logHz, gainDbi, Math.Clamp(Math.Log(hertz), logHz[0], logHz[^1]))!.Value;
            var ohms = Math.Max(impedance.Real, LeastOhms);

            // Only the product of efficiency and directivity is known, and only that counts.
            var directivityDbi = Math.Max(dbi, SmallLoop.DirectivityDbi);
            var radiation = ohms * Db.ToPower(dbi - directivityDbi);
            return new LoopPoint(radiation, ohms - radiation, impedance.Imaginary, directivityDbi);
        }
        var rows = Array.ConvertAll(axis, Row);
        var solved = new SolvedLoop
        {
            Origin = $"{impedanceFile.Name} and {gainFile.Name}",
            CarrierHz = carrierHz,
            Caveats = ["A gain table has no pattern, so a test house's floor is taken to add the most that it can."],
            FrequenciesHz = axis,
            RadiationOhm = Array.ConvertAll(rows, row => row.Radiation),
            LossOhm = Array.ConvertAll(rows, row => row.Loss),
            ReactanceOhm = Array.ConvertAll(rows, row => row.Reactance),
            DirectivityDbi = Array.ConvertAll(rows, row => row.DirectivityDbi),
        };
        return board.Loop with { Impedance = impedanceFile.Reference, Gain = gainFile.Reference, Solved = solved };
    }

    /// <summary>
    /// A loop's reflection runs round the rim of the chart, so a chord would give it a loss that it lacks.
    /// </summary>
    private static System.Numerics.Complex ImpedanceAt(S11Sweep sweep, double hertz)
    {
        var (lower, upper, along) = Series.Locate(sweep.FrequenciesHz, hertz)!.Value;
        var from = sweep.Values[lower];
        var to = sweep.Values[upper];
        var radians = from.Phase + along * Math.IEEERemainder(to.Phase - from.Phase, Math.Tau);
        var magnitude = double.Lerp(from.Magnitude, to.Magnitude, along);
        return Reflection.Impedance(
            System.Numerics.Complex.FromPolarCoordinates(magnitude, radians),
            sweep.Reference.Ohms
        );
    }

    private static IEnumerable<double> HarmonicsHz(double carrierHz) =>
        Enumerable.Range(1, Board.HighestHarmonic).Select(harmonic => harmonic * carrierHz);

    private static void RequirePoints(Source source, double[] axis, double carrierHz, double widestStep)
    {
        const double AtWithin = 0.005;
        foreach (var hertz in HarmonicsHz(carrierHz))
        {
            var (lower, upper, _) = Series.Locate(axis, hertz)!.Value;
            var isAtOne = Math.Min(hertz - axis[lower], axis[upper] - hertz) <= AtWithin * hertz;
            if (!isAtOne && axis[upper] - axis[lower] > widestStep * carrierHz)
                throw source.Error(
                    $"It has no point near {Engineering.Hertz(hertz)}. Give one at the carrier and at each harmonic."
                );
        }
    }

    private static void RequireRange(Source source, double[] axis, double lowestHz, double carrierHz)
    {
        var highestHz = Board.HighestHarmonic * carrierHz;
        if (Series.Locate(axis, lowestHz) is null || Series.Locate(axis, highestHz) is null)
            throw source.Error(
                $"It must reach from {Engineering.Range(lowestHz, highestHz)}, and is never extrapolated. Widen it."
            );
    }

    private static (double[] Hertz, double[] Dbi) Gains(Source source)
    {
        const string Form = "Give one table, of frequency and 'Gain (dBi)'.";
        if (TableReader.Read(source) is not [var table])
            throw source.Error($"It holds more than one table. {Form}");
        var (axis, hertz) = table.Frequencies(new ReadOptions());
        if (table.Columns.Where(column => column != axis && column.Unit == "dbi").ToList() is not [var gain])
            throw source.Error($"It needs just one column in dBi. {Form}", table.Lines[0]);
        if (gain.Mentions("realized", "realised", "directivity"))
            throw source.Error(
                $"'{UserText.Brief(gain.Heading)}' is not the gain. Give that: with the loop's loss, and "
                    + "without its mismatch."
            );
        var rows = hertz.Zip(gain.Values, table.Lines).OrderBy(row => row.First).ToList();
        foreach (var (index, (frequency, dbi, line)) in rows.Index())
        {
            if (!(dbi >= LeastGainDbi && dbi <= MostGainDbi && frequency > 0))
                throw source.Error(
                    Invariant($"A gain must lie from {LeastGainDbi} to {MostGainDbi} dBi, at a ")
                        + "frequency above 0. Correct this row.",
                    line
                );
            if (index > 0 && rows[index - 1].First == frequency)
                throw source.Error($"{Engineering.Hertz(frequency)} is given twice. Keep its highest gain.", line);
        }
        return ([.. rows.Select(row => row.First)], [.. rows.Select(row => row.Second)]);
    }
}
