namespace LoopBench.Formats;

/// <summary>HFSS gives the reference of data that it has not renormalised only in comments, after each point.</summary>
internal sealed class PortImpedances(Source source)
{
    private const string Key = "Port Impedance";

    /// <summary>A reference may wander or be reactive by this share, and still be one resistance.</summary>
    private const double SameWithin = 0.005;

    private readonly List<double> _parts = [];
    private bool _saidNotRenormalised;
    private bool _isContinued;

    public void ReadComment(ReadOnlySpan<char> comment)
    {
        comment = comment.Trim(" \t!");
        _saidNotRenormalised |= comment.Contains("not renormali", StringComparison.OrdinalIgnoreCase);
        var isStart = comment.StartsWith(Key, StringComparison.OrdinalIgnoreCase);
        _isContinued = isStart || (_isContinued && comment is [>= '0' and <= '9' or '-', ..]);
        if (!_isContinued)
            return;
        foreach (
            var word in comment[(isStart ? Key.Length : 0)..]
                .ToString()
                .Split([' ', '\t', '!'], StringSplitOptions.RemoveEmptyEntries)
        )
            _parts.Add(
                double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                    ? value
                    : double.NaN
            );
    }

    /// <returns>Null if the option line's reference holds.</returns>
    public double[]? References(int ports, bool optionsGiveOne)
    {
        if (!_saidNotRenormalised && (optionsGiveOne || _parts.Count == 0))
            return null;
        var points = _parts.Chunk(2 * ports).ToList();
        bool IsAsFirst(double[] point) =>
            point.Length == 2 * ports
            && Enumerable
                .Range(0, ports)
                .All(port =>
                    double.Hypot(point[2 * port] - points[0][2 * port], point[2 * port + 1])
                    < SameWithin * points[0][2 * port]
                );
        return points.Count > 0 && points.TrueForAll(IsAsFirst)
            ? [.. points[0].Where((_, i) => i % 2 == 0)]
            : throw source.Error(
                "Its data is not renormalised, and its ports' impedance is not one resistance. Export it "
                    + "renormalised to 50 Ω."
            );
    }
}
