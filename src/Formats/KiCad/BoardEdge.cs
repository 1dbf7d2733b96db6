using Clipper2Lib;

namespace LoopBench.Formats.KiCad;

/// <summary>Finds the board's outline among the lines on Edge.Cuts.</summary>
internal static class BoardEdge
{
    private const double LongestSideMm = 150;
    private const double EndsMeetWithinMm = 0.05;
    private const double LeastAreaMm2 = 0.01;
    private const int MostLines = 5000;

    public static PathD Read(Source source, IEnumerable<(Term Item, Frame Frame)> items, List<string> notes)
    {
        var onEdge = items.Where(one => LayerNames.IsEdge(one.Item));
        var lines = onEdge.Select(one => Drawing.Read(one.Item, one.Frame)?.Line).OfType<PathD>().ToList();
        lines.RemoveAll(line => Shapes.LengthOf(line) == 0);
        if (lines.Count == 0)
            throw source.Error("It has no outline. Draw the board's edge on Edge.Cuts in KiCad.");
        if (lines.Count > MostLines)
            throw source.Error(Invariant($"Edge.Cuts has over {MostLines} lines. Simplify it in a copy of the board."));
        var chains = Chains([.. lines.DistinctBy(Ends)]).OrderByDescending(Span).ToList();
        var edge = chains[0];
        if (!IsClosed(edge) || Math.Abs(Clipper.Area(edge)) < LeastAreaMm2)
            throw source.Error($"Its outline is open at {Frame.Shown(edge[^1])}. Close it on Edge.Cuts in KiCad.");
        CheckSize(source, Clipper.GetBounds(edge));
        var others = chains.Skip(1).ToLookup(chain => Shapes.Holds([edge], chain[0]));
        if (others[true].Any())
            notes.Add(Invariant($"Cut-outs and slots ({others[true].Count()}) are modelled as solid board."));
        if (others[false].Any())
            notes.Add("Edge.Cuts has lines outside the largest outline. They are left out.");
        return edge;
    }

    private static void CheckSize(Source source, RectD bounds)
    {
        if (Math.Round(Math.Max(bounds.Width, bounds.Height), Shapes.Places) > LongestSideMm)
            throw source.Error(
                Invariant($"The board is {bounds.Width:0.#} × {bounds.Height:0.#} mm, and one over {LongestSideMm} mm ")
                    + "a side cannot be solved. Import one board and not a panel, or a copy that is cut down to the "
                    + "loop and the copper round it."
            );
    }

    /// <summary>The same for a line that is drawn twice, whichever way.</summary>
    private static (double, double, double) Ends(PathD line) =>
        (
            Math.Round(line.Average(point => point.x), Shapes.Places),
            Math.Round(line.Average(point => point.y), Shapes.Places),
            Math.Round(Shapes.LengthOf(line), Shapes.Places)
        );

    private static double Span(PathD chain) => Clipper.GetBounds(chain).Width + Clipper.GetBounds(chain).Height;

    private static bool IsClosed(PathD chain) => chain[0].DistanceTo(chain[^1]) <= EndsMeetWithinMm;

    private static IEnumerable<PathD> Chains(List<PathD> lines)
    {
        while (lines.Count > 0)
        {
            var chain = lines[0];
            lines.RemoveAt(0);
            Extend(chain, lines);
            chain.Reverse();
            Extend(chain, lines);
            yield return chain;
        }
    }

    private static void Extend(PathD chain, List<PathD> lines)
    {
        double Gap(PathD line) => Math.Min(chain[^1].DistanceTo(line[0]), chain[^1].DistanceTo(line[^1]));
        while (lines.MinBy(Gap) is { } next && Gap(next) <= EndsMeetWithinMm)
        {
            if (chain[0].DistanceTo(chain[^1]) <= Gap(next))
                return;
            lines.Remove(next);
            if (chain[^1].DistanceTo(next[^1]) < chain[^1].DistanceTo(next[0]))
                next.Reverse();
            chain.AddRange(next.Skip(1));
        }
    }
}
