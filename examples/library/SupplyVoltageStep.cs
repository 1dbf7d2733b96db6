using LoopBench.Model;
using LoopBench.Sequences;

namespace Example;

/// <summary>A step of your own. What it records is judged, stored and reported like any other result.</summary>
internal sealed record SupplyVoltageStep : Step
{
    public override string Title => "Supply voltage under load";

    public override async Task RunAsync(StepContext context, CancellationToken cancellation)
    {
        var (voltage, _) = await context.MeasureSupplyAsync(cancellation);
        context.Record<Voltage>("supply-voltage", voltage, lowest: new(2.9), highest: new(3.1));
    }
}
