using System.Numerics;

namespace LoopBench.Tests;

public class PaTests
{
    private static readonly SwitchingPa Pa = SwitchingPa.Of(Lab.Fob.Transmitter);

    /// <summary>Only the load of the peak went into the model, so its height is a check.</summary>
    [Test]
    public void It_gives_Maxims_13_dBm_into_50_to_60_ohms_and_less_into_more()
    {
        double Dbm(double ohms) => Pa.Into(ohms, new Voltage(2.7)).Dbm;
        var bestOhms = Enumerable.Range(10, 990).MaxBy(ohms => Dbm(ohms));
        Assert.That(bestOhms, Is.InRange(50, 60));
        Assert.That(Dbm(bestOhms), Is.EqualTo(13).Within(0.3));
    }

    [TestCase(125, 0, 3.0)]
    [TestCase(500, 0, 2.1)]
    [TestCase(125, 0.006, 3.6)]
    [Category(Seeded.Study)]
    public async Task Its_power_and_current_agree_with_a_switch_in_ngspice(double ohms, double siemens, double volts)
    {
        using var scratch = new Scratch();

        // A tank of 1 Ω reactances keeps the pin's voltage a sine wave. Time is scaled to a carrier of 1 rad/s.
        var netlist =
            Invariant(
                $"* pa\nV1 supply 0 {volts}\nL1 supply pin 1\nC1 supply pin {1 + siemens}\nR1 supply pin {ohms}\n"
            )
            + """
                B1 pin 0 i = v(pin) / 22 / (1 + exp(-400 * (cos(time) - 0.70710678)))
                .control
                tran 0.004 5654.8668 5026.5482 0.004
                let swing = (v(pin) - v(supply))^2
                let drawn = v(pin) / 22 / (1 + exp(-400 * (cos(time) - 0.70710678)))
                meas tran square avg swing
                meas tran amperes avg drawn
                quit 0
                .endc
                .end
                """;
        var printed = await Programs.RunAsync(
            Programs.Need("ngspice"),
            "-b",
            scratch.Write("pa.cir", netlist.Replace("0.004", "0.01", StringComparison.Ordinal))
        );
        double Measured(string name) =>
            double.Parse(
                printed
                    .Out.Split('\n')
                    .Single(line => line.StartsWith(name, StringComparison.Ordinal))
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)[2],
                CultureInfo.InvariantCulture
            );
        var load = 1 / new Complex(1 / ohms, siemens);
        Assert.That(
            Pa.Into(load, new Voltage(volts)).Dbm,
            Is.EqualTo(Db.OfPower(1e3 * Measured("square") / ohms)).Within(0.1)
        );
        var current =
            Pa.CurrentInto(load, Pa.Into(125, new Voltage(volts))).Amperes - Lab.Fob.Transmitter.IdleCurrent.Amperes;
        Assert.That(current, Is.EqualTo(Measured("amperes")).Within(2).Percent);
    }

    [Test]
    public void A_board_of_real_parts_follows_its_supply_and_one_that_does_not_say_stays_as_it_was()
    {
        double RiseDb(PartPackage? package)
        {
            var board = Lab.Fob with { Power = null, Match = Lab.Fob.Match with { Package = package } };
            double Dbuv(double volts) =>
                Prediction.For(board with { Supply = new(volts) }, board.Carrier).Field.Value.DbuvPerMetre;
            return Dbuv(3.6) - Dbuv(2.1);
        }
        Assert.That(RiseDb(PartPackage.Inch0402), Is.EqualTo(20 * Math.Log10(3.6 / 2.1)).Within(1e-9));
        Assert.That(RiseDb(null), Is.Zero);
    }

    [Test]
    public async Task A_higher_load_trades_power_for_current()
    {
        using var scratch = new Scratch();
        async Task<Circuit> DesignedAsync(string load)
        {
            var printed = await Programs.LoopBenchAsync(
                "design",
                "--board",
                BoardFile.Usual,
                "--load",
                load,
                "--margin",
                "0dB",
                "--out",
                scratch.Folder,
                "--json"
            );
            return new Circuit(BoardFile.Load((string)printed.Json["board"]) with { Power = null });
        }
        var (matched, light) = (await DesignedAsync("125ohm"), await DesignedAsync("400ohm"));
        Assert.That(Reflection.Of(light.Solve(315e6).Impedance, 400).Magnitude, Is.LessThan(0.25));
        Assert.That(
            light.SupplyCurrent(Deviation.None).Value.Amperes,
            Is.LessThan(0.7 * matched.SupplyCurrent(Deviation.None).Value.Amperes)
        );
        Assert.That(light.HarmonicFieldDbuv(1), Is.LessThan(matched.HarmonicFieldDbuv(1) - 1.5));
    }
}
