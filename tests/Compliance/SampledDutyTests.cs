namespace LoopBench.Tests;

public class SampledDutyTests
{
    /// <summary>The figures are those of a tinySA on a board whose duty cycle is 10 %.</summary>
    [Test]
    public void One_capture_that_stands_out_raises_the_upper_bound_but_not_the_lower()
    {
        double[] levels = [.. Enumerable.Range(0, 450).Select(point => point % 10 == 0 ? 0.0 : -60)];
        var seen = SampledDuty.Of(new Envelope(new(0.6e-3), levels, Detector.Sample), onDbm: 0, windowS: 0.1);
        SampledDuty Reading(double duty) =>
            new(seen.Cycle with { Fraction = duty }, Deviation: 0.0174, seen.Train, seen.Envelope);
        var range = SampledDuty.Combine([.. Enumerable.Repeat(Reading(0.11), 49), Reading(0.211)]).Range;
        Assert.That(range.Low, Is.LessThan(0.1));
        Assert.That(range.High, Is.GreaterThan(0.211));
    }
}
