using System.Numerics;
using System.Text;

namespace LoopBench.Formats;

/// <summary>S-parameters at ascending frequencies.</summary>
/// <param name="Matrices">Each frequency's matrix, row by row.</param>
internal sealed record Network(
    Source Source,
    double[] FrequenciesHz,
    Complex[] Matrices,
    double[] ReferenceOhms,
    IReadOnlyList<string> Notes
)
{
    public int Ports => ReferenceOhms.Length;

    public Complex S(int point, int row, int column) => Matrices[(point * Ports + row) * Ports + column];

    /// <param name="port">From 1.</param>
    public S11Sweep Reflection(int port) =>
        port >= 1 && port <= Ports
            ? new S11Sweep(
                FrequenciesHz,
                [.. FrequenciesHz.Select((_, i) => S(i, port - 1, port - 1))],
                new(ReferenceOhms[port - 1])
            )
            : throw Source.Error(Invariant($"It has no port {port}. Give --port from 1 to {Ports}."));

    /// <summary>The board's port: the one named, or the only one that holds a measurement.</summary>
    public S11Sweep BoardPort(int? port)
    {
        var measured = Enumerable.Range(1, Ports).Where(IsMeasured).ToList();
        if (measured.Count == 0)
            throw Source.Error("It holds no reflection. Save S11 in it.");
        if (port is null && measured.Count > 1)
            throw Source.Error(Invariant($"It has {Ports} ports. Say which the board was on with --port."));
        return port is null || IsMeasured(port.Value)
            ? Reflection(port ?? measured[0])
            : throw Source.Error(Invariant($"Port {port} was not measured. Give --port {measured[0]}."));
    }

    /// <summary>One-path VNAs fill the ports that they cannot measure with zeros, and CITI leaves them out.</summary>
    public bool IsMeasured(int port) => Ports == 1 || Reflection(port).Values.Any(value => value.Magnitude > 1e-9);

    /// <summary>A sweep as a Touchstone 1 file.</summary>
    public static string Write(S11Sweep sweep, string comment)
    {
        var text = new StringBuilder(
            Invariant($"! {string.Concat(UserText.Printable(comment).Where(char.IsAscii))}\n# Hz S RI R ")
                + Invariant($"{sweep.Reference.Ohms:R}\n")
        );
        for (var i = 0; i < sweep.Values.Length; i++)
            text.Append(
                CultureInfo.InvariantCulture,
                $"{sweep.FrequenciesHz[i]:R} {sweep.Values[i].Real:R} {sweep.Values[i].Imaginary:R}\n"
            );
        return text.ToString();
    }
}
