using System.Numerics;

namespace LoopBench.Tests;

public class TouchstoneTests
{
    private static Network Read(string text, string name = "a.s1p")
    {
        using var scratch = new Scratch();
        return TouchstoneReader.Read(scratch.Source(name, text));
    }

    [TestCase("# MHz S RI R 50\n300 0 0.5\n315 -0.1 0\n")]
    [TestCase("! é µ\r\n  #\tHZ  s  ri  r 50.0 \r\n3e8\t0\t.5 ! first\r\n\r\n315000000 -1E-1\r\n  0\r\n")]
    [TestCase("#R 50 MA KHZ S\n315000 0.1 180\n300000 0.5 90\n")]
    [TestCase("# GHz S DB\n0,3 -6,0206 90\n0,315 -20 -180\n")]
    [TestCase("# MHz S RI R 50\n300, 0, 0.5\n315, -0.1, 0\n")]
    [TestCase("# MHz Y RI R 50\n300 0.6 -0.8\n315 1.22222 0\n")]
    [TestCase(
        "[Version] 2.0\n# MHz Y RI R 75\n[NUMBER OF PORTS] 1\n[Reference]\n50\n[Begin "
            + "Information]\n[Maker] x\n1 2\n[End Information]\n[Number of Frequencies] 2\n[Network "
            + "Data]\n300 0.012 -0.016\n315 0.0244444 0\n[End]\nanything\n"
    )]
    public void One_sweep_reads_alike_in_every_form(string text)
    {
        var sweep = Read(text).Reflection(1);
        Assert.That(sweep.FrequenciesHz, Is.EqualTo([300e6, 315e6]));
        Assert.That(sweep.Values.Zip([new Complex(0, 0.5), -0.1], (a, b) => (a - b).Magnitude), Is.All.LessThan(1e-5));
        Assert.That(sweep.Reference.Ohms, Is.EqualTo(50));
    }

    // A 50 Ω resistor in series, then 50 Ω to ground: S11 = 0.2, S21 = S12 = 0.4, S22 = -0.2.
    [TestCase("Z", "100 0 50 0 50 0 50 0")]
    [TestCase("Y", "0.02 0 -0.02 0 -0.02 0 0.04 0")]
    [TestCase("H", "50 0 1 0 -1 0 0.02 0")]
    [TestCase("G", "0.01 0 -0.5 0 0.5 0 25 0")]
    public void Every_kind_of_parameter_gives_the_circuits_S(string kind, string values) =>
        Assert.That(
            Read(
                $"[Version] 2.0\n# MHz {kind} RI R 50\n[Number of Ports] 2\n[Two-Port Data Order] "
                    + $"12_21\n[Network Data]\n1 {values}\n",
                "a.ts"
            )
                .Matrices.Select(s => s.Real),
            Is.EqualTo([0.2, 0.4, 0.4, -0.2]).Within(1e-12)
        );

    [Test]
    public void The_port_must_be_named_unless_only_one_was_measured()
    {
        Assert.That(
            Read("# MHz S RI\n1 0.5 0 0.1 0 0 0 0 0\n", "a.s2p").BoardPort(null).Values[0].Real,
            Is.EqualTo(0.5)
        );
        var both = Read("# MHz S RI\n1 0.5 0 0.1 0 0 0 0.3 0\n", "a.s2p");
        Assert.That(Assert.Throws<InputException>(() => both.BoardPort(null)).Message, Does.Contain("--port"));
        Assert.That(both.BoardPort(2).Values[0].Real, Is.EqualTo(0.3));
    }

    [Test]
    public async Task A_port_that_was_not_measured_is_no_perfect_match()
    {
        var onePath = Read("# MHz S RI\n1 0.5 0 0.1 0 0 0 0 0\n", "a.s2p");
        Assert.That(Assert.Throws<InputException>(() => onePath.BoardPort(2)).Message, Does.Contain("Give --port 1"));

        using var scratch = new Scratch();
        var citi = await File.ReadAllTextAsync(Places.InRepository("tests/Reference/files/citi-s11.cti"));
        var through = scratch.Write("through.cti", citi.Replace("S[1,1]", "S[2,1]", StringComparison.Ordinal));
        var facts = (await Programs.LoopBenchAsync("inspect", through, "--json")).Json;
        Assert.That(facts["min_s11_db"], Is.Null);
        Assert.That((string)facts["notes"][0], Does.Contain("no reflection"));
    }

    [TestCase("300 0 0.5\n", "option line")]
    [TestCase("# MHz S RI\n300 0 0.5\n315 0.1\n", "line 3")]
    [TestCase("# MHz S RI\n300 0\n315 0.1 0\n", "line 2")]
    [TestCase("# MHz S XY\n", "no Touchstone option")]
    [TestCase("# MHz S MA\n300 -12 40\n", "negative magnitude")]
    [TestCase("[Version] 2.0\n# MHz S RI\n[Number of Ports] 1\n[Number of Frequencies] 2\n300 0 0\n", "promises 2")]
    [TestCase("[Version] 2.0\n# MHz S RI\n[Number of Ports] 999999\n300 0 0\n", "The limit is 32")]
    public void What_is_wrong_is_named(string text, string message) =>
        Assert.That(Assert.Throws<InputException>(() => Read(text)).Message, Does.Contain(message));
}
