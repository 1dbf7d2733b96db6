using System.Numerics;

namespace LoopBench.Model;

/// <summary>One step of a ladder at one frequency.</summary>
/// <param name="Slot">Null for the copper between a loop's tap and ground.</param>
/// <param name="PadSiemens">To ground, on its side that is nearer the load.</param>
internal sealed record Arm(Slot? Slot, bool InSeries, Branch Branch, double PadSiemens);

/// <summary>The network at one frequency.</summary>
/// <param name="Loop">Less any part of it that lies between a tap and ground.</param>
/// <param name="LoopSiemens">Across the loop.</param>
/// <param name="Pa">Null at a harmonic, and where the PA's power is fixed.</param>
internal sealed record Ladder(
    double Hertz,
    double SourceOhms,
    double StraySiemens,
    LoopPoint Loop,
    double LoopSiemens,
    Arm[] FromLoad,
    SwitchingPa? Pa
)
{
    public Branch this[Slot slot] => FromLoad.First(arm => arm.Slot == slot).Branch;

    /// <summary>
    /// Drives one ampere round the loop and works back to the source. With lossless parts this is the article's
    /// equation 4.
    /// </summary>
    public Response Solve(in Deviation deviation)
    {
        var voltage = new Complex(
            Loop.Resistance + deviation.LoopOhms,
            Loop.Reactance + Math.Tau * Hertz * deviation.LoopHenries
        );
        var current = 1 + voltage * new Complex(0, LoopSiemens);
        foreach (var arm in FromLoad)
        {
            var impedance = arm.Branch.Impedance(arm.Slot is { } slot ? deviation[slot] : 1);
            current += voltage * new Complex(0, arm.PadSiemens);
            if (arm.InSeries)
                voltage += current * impedance;
            else
                current += voltage / impedance;
        }
        current += voltage * new Complex(0, StraySiemens);
        var transfer = 4 * SourceOhms * Loop.Radiation / (voltage + SourceOhms * current).Power();
        return new Response(voltage / current, transfer, Pa);
    }
}

/// <summary>What the PA sees, and the share of its available power that is radiated.</summary>
internal readonly record struct Response(Complex Impedance, double Transfer, SwitchingPa? Pa)
{
    public double TransferDb => Db.OfPower(Transfer);

    /// <summary>The transfer, with what this load does to a switching PA's power.</summary>
    public double Radiated => Transfer * (Pa?.Drive(Impedance) ?? 1);

    public double RadiatedDb => Db.OfPower(Radiated);
}
