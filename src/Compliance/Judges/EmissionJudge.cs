namespace LoopBench.Compliance;

/// <summary>
/// Holds one observation against each limit that applies to it (47 CFR 15.231(b), 15.205, 15.209 and 15.35). It fails
/// only if the least that it can be is over the limit, and passes only if the most is under it.
/// </summary>
internal static class EmissionJudge
{
    /// <summary>A test house's own noise keeps any reading above this, however little the board emits.</summary>
    private const double LeastReadingDbuv = 0;

    /// <summary>This far from its centre a filter is only 0.2 dB down, so a peak is placed no more closely.</summary>
    private const double FlatTopRbws = 0.125;

    /// <param name="emission">The id, title, topic and frequency that the results share.</param>
    public static List<Result> Of(Evidence evidence, Result emission, Observation observation)
    {
        var hertz = emission.Frequency!.Value.Hertz;
        var antenna = observation.Conditions.Antenna;
        if (evidence.Converter.For(observation.Trace, hertz, antenna)?.ToMake is not { } corrections)
            return Unmeasured(evidence, emission, evidence.Converter.WhyNot(hertz, antenna));

        var limitHz = LimitFrequency(evidence.Line, hertz, observation);
        var limit = evidence.Line.At(limitHz);
        var site = SiteOf(evidence, observation, hertz, corrections);

        var turning = Turning.Of(evidence, observation).Gain;
        var raisedDb = turning.RiseDb + Turning.OverOwnPositionDb(evidence, observation);
        var results = new List<Result>();
        foreach (var (detector, limitDbuv) in limit.ByDetector())
        {
            var calculation = Calculate(evidence, observation, detector, corrections, limit.Restricted);
            calculation = calculation with { Reading = calculation.Reading + raisedDb, Site = site, Turned = turning };
            var dbuv = calculation.Reading + corrections.Total + calculation.DutyDb + calculation.Site.KnownDb;
            var result = Row(evidence, emission, limit, detector, limitDbuv) with
            {
                Value = dbuv,
                Margin = new(limitDbuv - dbuv),
                Predicted = emission.Predicted + calculation.DutyDb + calculation.Site.OverFreeSpaceDb,
                Calculation = calculation,
            };
            results.Add(Decide(evidence, result, observation, limitHz));
        }
        return results.Count > 0 ? results : Unmeasured(evidence, emission, Doubts.NoLimit(evidence.Limits, hertz));
    }

    /// <summary>The rows that an emission would have had, each saying why it has no value.</summary>
    public static List<Result> Unmeasured(Evidence evidence, Result emission, Doubt why)
    {
        var limit = evidence.Line.At(emission.Frequency!.Value.Hertz);
        var rows = limit.ByDetector().Select(one => Row(evidence, emission, limit, one.Detector, one.Dbuv));
        return [.. rows.DefaultIfEmpty(emission with { Rule = limit.Rule }).Select(row => row.Inconclusive(why))];
    }

    /// <summary>
    /// Of several readings of one emission, the one with the worst verdict and then the least margin.
    /// </summary>
    public static List<Result> Worst(IEnumerable<List<Result>> readings) =>
        readings.MaxBy(results => Severity(results, unmeasuredMarginDb: double.MaxValue))!;

    /// <summary>Sorts an emission's results: the worse the verdict and the smaller the margin, the higher.</summary>
    public static (Verdict Verdict, double ExcessDb) Severity(List<Result> results, double unmeasuredMarginDb) =>
        (results.Max(result => result.Verdict), -results.Min(result => result.Margin?.Db ?? unmeasuredMarginDb));

    /// <summary>
    /// Noise and ambients are not corrected. The clearance that they need stands for the site's difference.
    /// </summary>
    private static SiteDifference SiteOf(
        Evidence evidence,
        Observation observation,
        double hertz,
        Corrections corrections
    )
    {
        var site = SiteDifference.Of(evidence, observation.Source, hertz, corrections);
        var mostDb = Math.Clamp(site.KnownDb + site.AboveDb, 0, NoiseFloor.ClearanceDb);
        return observation.Seen ? site : SiteDifference.None with { AboveDb = mostDb };
    }

    private static double LimitFrequency(LimitLine line, double nominalHz, Observation observation)
    {
        if (observation.Source == EmissionSource.Fundamental)
            return line.CarrierHz;

        // A harmonic's frequency is known from the carrier better than any wide trace shows it.
        var trace = observation.Trace;
        var seenElsewhere =
            observation.Seen && Math.Abs(observation.Hertz - nominalHz) > trace.ResolutionNear(nominalHz);
        if (observation.Source == EmissionSource.Harmonic && !seenElsewhere)
            return nominalHz;
        var halfStepHz = trace.StepNear(trace.Nearest(observation.Hertz)) / 2;
        var flatTopHz = observation.Seen ? FlatTopRbws * (trace.Rbw?.Hertz ?? 0) : 0;
        return line.StrictestNear(observation.Hertz, Math.Max(halfStepHz, flatTopHz));
    }

    private static FieldCalculation Calculate(
        Evidence evidence,
        Observation observation,
        LimitDetector detector,
        Corrections corrections,
        bool restricted
    )
    {
        var trace = observation.Trace;

        var credited =
            detector == LimitDetector.Average
            && evidence.Limits.Averaging is not null
            && EmissionDoubts.ReadsPeak(trace);
        var dutyDb = credited ? Db.OfVoltage(observation.Duty.Value) : 0;
        var reading =
            detector == LimitDetector.QuasiPeak ? observation.QuasiPeak?.High ?? observation.Level : observation.Level;
        return new FieldCalculation(
            observation.Source,
            detector,
            reading,
            trace.Unit,
            corrections,
            dutyDb,
            trace.Rbw,
            restricted,
            observation.Seen,
            observation.Conditions.Label,
            observation.OverNoiseDb
        )
        {
            ShownToBeTheBoards = EmissionBounds.IsShownToBeTheBoards(evidence, observation),
            AmongAmbients = observation is { Source: EmissionSource.Unknown, Origin: Origin.Ambient or Origin.Gone },
        };
    }

    private static Result Row(Evidence evidence, Result emission, Limit limit, LimitDetector detector, double limitDbuv)
    {
        var capsAnAverage = detector == LimitDetector.Peak && limit.Average is not null;
        return new Result($"{emission.Id}.{detector.Word()}", $"{emission.Title}, {detector.Word()}", emission.Topic)
        {
            Frequency = emission.Frequency,
            Unit = Units.Field,
            Limit = limitDbuv,
            Predicted = emission.Predicted,
            Rule = capsAnAverage ? $"{limit.Rule}, {evidence.Limits.Averaging!.Rule}" : limit.Rule,
        };
    }

    private static Result Decide(Evidence evidence, Result result, Observation observation, double limitHz)
    {
        var marginDb = result.Margin!.Value.Db;
        var calculation = result.Calculation!;
        var remarks = Remarks(evidence.Site, observation, calculation);
        Doubt[] doubts = [.. observation.Doubts, .. EmissionDoubts.OfDistance(calculation, limitHz)];
        var bounds = EmissionBounds.Of(evidence, observation, calculation, overLimit: marginDb < 0).ToList();
        if (observation.Seen)
            bounds.AddRange([EmissionBounds.OfSite(calculation.Site), .. EmissionBounds.Of(calculation.Turned)]);
        result = WithRange(result, bounds, doubts, observation.Seen);

        var band = evidence.Line.RestrictedBandWithin(limitHz, limitHz);
        var where = band is null ? "" : $" in the restricted band {band.Span}";
        var there = calculation.Site.KnownDb == 0 ? "" : ", at a test house";
        var excess = Invariant($"{-marginDb:0.0} dB over the {calculation.Detector.Word()} limit{where}{there}.");
        if (result.Low > result.Limit)
            return result.Fail(
                Sentences.Join(excess, remarks),
                Remedies.For(evidence.Limits, result, observation, dutyKnown: evidence.Duty is not null)
            );
        if (doubts.Length > 0)
            return result.Inconclusive(Doubt.Join(doubts, remarks));
        if (!observation.Seen && marginDb < NoiseFloor.ClearanceDb)
            return result.Inconclusive(Doubt.Join([Doubts.OnlyBackground(observation.Background, marginDb)], remarks));
        if (marginDb < 0)
            return result.Inconclusive(bounds.MaxBy(bound => bound.BelowDb)!.Why.After(excess, remarks));
        if (result.High > result.Limit)
        {
            var possible =
                Invariant($"It could be up to {result.High - result.Limit:0.0} dB over the ")
                + Invariant($"{calculation.Detector.Word()} limit{where}.");
            return result.Inconclusive(bounds.MaxBy(bound => bound.AboveDb)!.Why.After(possible, remarks));
        }
        var clearDb = result.Limit!.Value - result.High!.Value;
        if (observation.Seen && clearDb < evidence.Site.GuardedByDb)
            return result.Inconclusive(Doubts.WithinUncertainty(clearDb, evidence.Site.GuardedByDb).After("", remarks));
        return Pass(evidence, result, observation, remarks);
    }

    /// <summary>
    /// A doubt leaves no upper bound. Only a signal that is seen, and cannot read high, has a lower one.
    /// </summary>
    private static Result WithRange(Result result, List<Bound> bounds, Doubt[] doubts, bool seen)
    {
        var dbuv = result.Value!.Value;
        var leastDbuv = Math.Min(LeastReadingDbuv, Math.Min(dbuv, result.Limit!.Value));
        var unbounded = !seen || doubts.Any(doubt => doubt.MayReadHigh);
        var aboveDb = bounds.Sum(bound => bound.AboveDb);
        if (!seen)
            aboveDb = Math.Max(aboveDb, result.Calculation!.Site.AboveDb);
        return result with
        {
            Low = unbounded ? leastDbuv : Math.Max(dbuv - bounds.Sum(bound => bound.BelowDb), leastDbuv),
            High = doubts.Length > 0 ? null : dbuv + aboveDb,
        };
    }

    private static Result Pass(Evidence evidence, Result result, Observation observation, string remarks)
    {
        var marginDb = result.Margin!.Value.Db - (observation.Seen ? result.Calculation!.Site.AboveDb : 0);
        var guardDb = evidence.Site.MarginalWithinDb;
        var marginal = marginDb < guardDb;
        var reason = Sentences.Join(
            observation.Seen ? null : $"Nothing above {observation.Background.Name}.",
            marginal ? Invariant($"Marginal: inside the {guardDb:0.0} dB guard band.") : null,
            remarks
        );
        return result.Pass(reason) with { Marginal = marginal };
    }

    private static string Remarks(Site site, Observation observation, FieldCalculation calculation)
    {
        const double WorthSayingDb = 0.5;
        var hasQuasiPeak = observation.QuasiPeak is { Read: true } || observation.Trace.Detector == Detector.QuasiPeak;
        var peakStoodIn = calculation.Detector == LimitDetector.QuasiPeak && !hasQuasiPeak && observation.Seen;
        return Sentences.Join(
            observation.Distortion,
            calculation.Turned.RiseDb >= WorthSayingDb
                ? Invariant($"Turning the board raised it by {calculation.Turned.RiseDb:0.0} dB.")
                : null,
            peakStoodIn ? "Peak stood in for the quasi-peak detector." : null,
            site.Mode == Coupling.Radiated ? null : $"Estimate from a {site.Mode.Word()} reading."
        );
    }
}
