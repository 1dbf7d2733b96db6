using System.Numerics;

namespace LoopBench.Compliance;

/// <summary>Compares S11 with the model, against the PA's load and after port extension.</summary>
internal static class MatchJudge
{
    /// <summary>The share of the carrier, either side, in which the resonance is looked for.</summary>
    public const double Reach = 0.25;

    private const int ModelPoints = 401;
    private const double VnaOhms = 50;

    /// <summary>
    /// An unpowered board reflects at most all. This allows for a calibration's ripple, and for a few bad points.
    /// </summary>
    private const double MostPassiveReflection = 1.1;
    private const double MostOfTheSweep = 0.9;

    /// <summary>Fewer points than this across the half-power bandwidth cannot show its edges.</summary>
    private const double LeastPointsInBandwidth = 3;

    /// <summary>
    /// The article's widest match loses 2.6 dB. Past this, a board is not matched, however poor its model is.
    /// </summary>
    public const double MostMatchedDb = 4.1;

    /// <summary>A mismatch within this of the model's is as good as it, to a VNA's own error.</summary>
    private const double AsWellWithinDb = 0.25;

    /// <summary>A network with no resonance that loses more than this reflects all but a VNA's own error.</summary>
    private const double MostMeaningfulMismatchDb = 10;

    public static IReadOnlyList<Result> Of(Evidence evidence)
    {
        if (!evidence.Scope.Has(Topic.Match))
            return [];
        var board = evidence.Board;
        var carrierHz = board.Carrier.Hertz;
        var loadOhms = board.Transmitter.Load.Ohms;
        var range = new Span(carrierHz * (1 - Reach), carrierHz * (1 + Reach));
        var designed = S11Sweep.Of(
            Circuit.Unpowered(board),
            Series.Linear(range.FromHz, range.ToHz, ModelPoints),
            new(VnaOhms)
        );
        var model = MatchFigures.Of(designed, loadOhms, carrierHz);

        // The network before a resistor is broad, and has no resonance that matters.
        if (board.EndsInResistor)
            model = model with { ResonanceHz = null, BandwidthHz = null };

        var measurement = evidence.All<S11Measurement>().LastOrDefault();
        var sweep = measurement?.AtBoard.Within(range.FromHz, range.ToHz, int.MaxValue);
        var measured = sweep is { Values.Length: > 0 }
            ? MatchFigures.Of(sweep, loadOhms, carrierHz)
            : new MatchFigures(null, null, null, null);
        var doubt = measurement is null
            ? Doubts.NothingRecorded
            : DoubtAbout(measurement, sweep!, model, board.Carrier);

        // Resonance and impedance are only means to a match, unless the board file sets a tolerance on them.
        var tolerances = board.Tolerances;
        var usual = new DesignTolerances();
        var mismatch = Mismatch(measured, model, tolerances, loadOhms);
        var extraMismatchDb = mismatch.Result.Value - mismatch.Result.Predicted;
        var isNoMatch = measured.MismatchDb > MostMatchedDb;
        var isAsGood = !isNoMatch && extraMismatchDb <= AsWellWithinDb;
        var isMatched = !isNoMatch && extraMismatchDb <= tolerances.Mismatch.Db;
        Figure[] figures =
        [
            Resonance(measured, model, tolerances) with
            {
                IsExcused = isMatched && tolerances.Resonance == usual.Resonance,
            },
            Bandwidth(measured, model, tolerances) with
            {
                IsExcused = isAsGood && tolerances.Bandwidth == usual.Bandwidth,
            },
            Impedance(measured, model, tolerances) with
            {
                IsExcused = isMatched && tolerances.Impedance == usual.Impedance,
            },
            mismatch,
        ];
        return
        [
            .. figures
                .Where(figure => figure.Result.Predicted is not null)
                .Select(figure => Decide(figure, board.Carrier, range, doubt)),
        ];
    }

    private static Result Decide(Figure figure, Frequency carrier, Span range, Doubt? doubt)
    {
        var result = figure.Result with { Area = Area.Design, Frequency = carrier };
        if (doubt is not null)
            return result.Inconclusive(doubt);
        if (result.Value - result.Predicted is not { } difference)
            return result.Inconclusive(Doubts.NotInSweep(result.Title, range));
        var error = figure.LowerIsBetter ? difference : Math.Abs(difference);
        var finding = figure.Describe(difference);
        if (error <= result.Tolerance)
            return result.Pass(finding);
        return figure.IsExcused
            ? result.Pass($"{finding} The board is matched all the same.")
            : result.Fail(finding, "See the diagnosis.");
    }

    private static Figure Resonance(MatchFigures measured, MatchFigures model, DesignTolerances tolerances)
    {
        var result = new Result("match.resonance", "Resonance", Topic.Match)
        {
            Value = measured.ResonanceHz,
            Unit = Units.Hertz,
            Predicted = model.ResonanceHz,
            Tolerance = tolerances.Resonance.Fraction * model.ResonanceHz,
        };
        return new Figure(result, by =>
            Invariant($"{Math.Abs(by / model.ResonanceHz!.Value):0.0 %} {(by < 0 ? "below" : "above")} the model.")
        );
    }

    private static Figure Bandwidth(MatchFigures measured, MatchFigures model, DesignTolerances tolerances)
    {
        var result = new Result("match.bandwidth", "Half-power bandwidth", Topic.Match)
        {
            Value = measured.BandwidthHz,
            Unit = Units.Hertz,
            Predicted = model.BandwidthHz,
            Tolerance = tolerances.Bandwidth.Fraction * model.BandwidthHz,
        };
        return new Figure(result, by =>
            Invariant(
                $"{Math.Abs(by / model.BandwidthHz!.Value):0 %} {(by < 0 ? "narrower" : "wider")} than the model."
            )
        );
    }

    private static Figure Impedance(MatchFigures measured, MatchFigures model, DesignTolerances tolerances)
    {
        var result = new Result("match.impedance", "Impedance at the carrier", Topic.Match)
        {
            Value = measured.Impedance?.Magnitude,
            Unit = Units.Ohms,
            Predicted = model.Impedance?.Magnitude,
            Tolerance = tolerances.Impedance.Fraction * model.Impedance?.Magnitude,
        };
        return new Figure(result, _ =>
            $"{Show(measured.Impedance!.Value)}; the model gives {Show(model.Impedance!.Value)}."
        );
    }

    private static Figure Mismatch(
        MatchFigures measured,
        MatchFigures model,
        DesignTolerances tolerances,
        double loadOhms
    )
    {
        var predicted = model is { ResonanceHz: null, MismatchDb: > MostMeaningfulMismatchDb }
            ? null
            : model.MismatchDb;
        var result = new Result("match.mismatch", "Mismatch loss at the carrier", Topic.Match)
        {
            Value = measured.MismatchDb,
            Unit = Units.Decibels,
            Predicted = predicted,
            Tolerance = tolerances.Mismatch.Db,
        };
        double S11Db(double ohms) => Db.OfVoltage(Reflection.Of(measured.Impedance!.Value, ohms).Magnitude);
        return new Figure(
            result,
            _ =>
                Invariant($"S11 is {S11Db(loadOhms):0.0} dB against the PA's {loadOhms:0} Ω, and ")
                + Invariant($"{S11Db(VnaOhms):0.0} dB against 50 Ω."),
            LowerIsBetter: true
        );
    }

    private static Doubt? DoubtAbout(S11Measurement measurement, S11Sweep sweep, MatchFigures model, Frequency carrier)
    {
        if (measurement.Calibration == VnaCalibration.None)
            return Doubts.VnaNotCalibrated;
        var highest =
            sweep.Values.Length == 0
                ? 0
                : Series.Quantile([.. sweep.Values.Select(value => value.Magnitude)], MostOfTheSweep);
        if (highest > MostPassiveReflection)
            return Doubts.ReflectsMoreThanSent(highest);
        if (Series.Locate(sweep.FrequenciesHz, carrier.Hertz) is not { } place || sweep.Values.Length < 2)
            return Doubts.SweepMissesCarrier(carrier);
        var point = Math.Max(place.Lower, 1);
        var stepHz = sweep.FrequenciesHz[point] - sweep.FrequenciesHz[point - 1];
        if (model.BandwidthHz is { } bandwidthHz && stepHz > bandwidthHz / LeastPointsInBandwidth)
            return Doubts.SweepTooCoarse(stepHz, bandwidthHz);
        return null;
    }

    private static string Show(Complex z) =>
        Invariant($"{z.Real:0.#} {(z.Imaginary < 0 ? '-' : '+')} j{Math.Abs(z.Imaginary):0.#} Ω");

    /// <param name="Describe">Puts the measured value's difference from the model into words.</param>
    private sealed record Figure(Result Result, Func<double, string> Describe, bool LowerIsBetter = false)
    {
        public bool IsExcused { get; init; }
    }
}
