using System.Text.RegularExpressions;

namespace LoopBench.Formats.KiCad;

/// <summary>One part of a proposed ladder.</summary>
/// <param name="Value">As a board file takes it; null if it cannot be read.</param>
/// <param name="Marked">What the KiCad file has.</param>
internal sealed record ProposedPart(string Name, bool InSeries, string? Value, string Marked)
{
    public string Place => InSeries ? "series" : "shunt";

    public override string ToString() => $"{Place} {Name} {Value ?? $"(marked '{Marked}')"}";
}

/// <summary>The matching network that a board's parts suggest, from the PA to the loop.</summary>
/// <param name="IsWhole">Every part has its place and its value, so they can be written.</param>
internal sealed partial record MatchProposal(List<ProposedPart> Parts, PartPackage? Package, bool IsWhole)
{
    private const int LongestName = 12;

    /// <summary>Null if no parts are written.</summary>
    public Topology? Topology =>
        string.Join(' ', Parts.Select(part => $"{part.Place}:{part.Name}")) switch
        {
            _ when !IsWhole => null,
            "shunt:L1 shunt:C2 series:C1" => Model.Topology.SplitC,
            "shunt:L1 shunt:C3 series:L2 shunt:C2 series:C1" => Model.Topology.SplitCPi,
            _ => Model.Topology.Ladder,
        };

    public static MatchProposal Of(Drive drive, List<string> notes)
    {
        var all = drive.Ladder();
        var shorts = all.FindAll(step => step.InSeries && step.Parts.Exists(PartFacts.IsShort));
        foreach (var part in shorts.Select(step => step.Parts.First(PartFacts.IsShort)))
            notes.Add($"{part} ({part.Value}) has next to no reactance, and is left out of the ladder.");
        var steps = all.Except(shorts).ToList();
        var parts = steps.ConvertAll(Propose);
        var doubts = Doubts(drive, parts).ToList();
        if (doubts.Count > 0)
            notes.Add(
                $"No matching parts are written: {string.Join("; ", doubts)}. 'loopbench design' will choose them, "
                    + "or fill in 'match' yourself."
            );
        return new MatchProposal(parts, PackageOf(steps, notes), doubts.Count == 0);
    }

    /// <summary>The lines of a board file. A ladder that is not whole is a comment.</summary>
    public IEnumerable<string> Lines()
    {
        var hasKeys = IsWhole || Package is not null;
        if (hasKeys || Parts.Count > 0)
            yield return hasKeys ? "match:" : "# match:";
        if (Package is { } package)
            yield return $"  package: '{package.Code()}'";
        foreach (var line in PartLines())
            yield return IsWhole ? line : $"# {line}";
    }

    private IEnumerable<string> PartLines()
    {
        static string Rung(ProposedPart part) =>
            $"    - {{ name: {part.Name}, {part.Place}: {part.Value ?? "?"} }}"
            + (part.Value is null ? $" # marked '{part.Marked}'" : "");
        if (Topology is null or Model.Topology.Ladder)
            return Parts.Count == 0 ? [] : Parts.Select(Rung).Prepend("  ladder:");
        var named = Parts.Select(part => $"  {part.Name.ToLowerInvariant()}: {part.Value}");
        return named.Order(StringComparer.Ordinal).Prepend($"  topology: {Topology.Word()}");
    }

    /// <summary>Capacitors in parallel add up to one part.</summary>
    private static ProposedPart Propose(Step step)
    {
        var kind = step.Parts[0].Kind();
        var values = step.Parts.ConvertAll(PartFacts.Nominal);
        var canAdd = step.Parts.Count == 1 || step.Parts.TrueForAll(part => part.Kind() == PartKind.Capacitor);
        var total = values.Sum() ?? 0;
        var isClear = canAdd && !values.Contains(null) && IsInRange(kind, total);
        var name = NotInAName().Replace(string.Join('_', step.Parts), "_");
        var marked = step.Parts.Select(part => part.IsMarkedUnfitted ? $"{part.Value}, do not populate" : part.Value);
        return new ProposedPart(
            name[..Math.Min(name.Length, LongestName)],
            step.InSeries,
            isClear ? PartFacts.Text(kind, total) : null,
            string.Join(" and ", marked)
        );
    }

    /// <summary>What a board file takes.</summary>
    private static bool IsInRange(PartKind kind, double value) =>
        kind switch
        {
            PartKind.Capacitor => value is >= 0.05e-12 and <= 10e-9,
            PartKind.Inductor => value is >= 0.3e-9 and <= 10e-6,
            _ => value is > 0 and <= 1e6,
        };

    private static IEnumerable<string> Doubts(Drive drive, List<ProposedPart> parts)
    {
        if (drive.Pa is null)
            yield return "no PA was found on the feed (name its pad with --pa, as in --pa U1.7)";
        else if (!drive.IsSound)
            yield return $"{drive.Pa} does not drive the loop across this gap alone";
        else if (parts.Count == 0)
            yield return $"there are none between {drive.Pa} and the loop";
        foreach (var part in parts.Where(part => part.Value is null))
            yield return $"{part.Name} is marked '{part.Marked}', which is no value to use";
        if (drive.Strays() is [_, ..] strays)
            yield return $"a ladder has no place for {string.Join(", ", strays)}";
        var names = parts.Select(part => part.Name).Distinct(StringComparer.OrdinalIgnoreCase);
        if (parts.Count > Model.Match.MostParts || names.Count() < parts.Count)
            yield return Invariant($"a ladder has up to {Model.Match.MostParts} parts, each with its own name");
    }

    private static PartPackage? PackageOf(List<Step> steps, List<string> notes)
    {
        var sizes = steps.SelectMany(step => step.Parts).Select(PartFacts.Package).ToList();
        var known = sizes.OfType<PartPackage>().CountBy(size => size).ToList();
        if (known.Count == 0)
        {
            if (sizes.Count > 0)
                notes.Add("The parts' footprints name neither 0402 nor 0603. Without 'package' the parts are ideal.");
            return null;
        }
        var usual = known.MaxBy(size => size.Value).Key;
        if (sizes.Exists(size => size != usual))
            notes.Add($"The parts are not all of one size, and are all taken as {usual.Code()}.");
        return usual;
    }

    [GeneratedRegex("[^A-Za-z0-9_]")]
    private static partial Regex NotInAName();
}
