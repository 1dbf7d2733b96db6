namespace LoopBench.Station;

internal sealed class BenchForm(LabFolder lab) : FileForm(lab)
{
    private const string Antenna = $@"site\.antennas\.{FormField.Index}";
    private const int PlotWidth = 640;
    private const int PlotHeight = 250;

    /// <summary>It names no instrument and no table, so that nothing simulated is left in it unseen.</summary>
    private const string Start = """
        # The instruments, and the path from the board to the analyzer. 'loopbench schema bench' lists every key.
        version: 1
        name: my-bench
        vna: none
        analyzer: none
        supply: none

        site:
          kind: room # or free-space, for a fully anechoic chamber; or test-site, for a metal floor and a mast
          decision: guarded # a pass must clear the uncertainty too
          distance: 3 m

        """;

    public override string Kind => "bench";

    protected override string Template
    {
        get
        {
            var starter = TextFile.Read(new Source("starter/bench.yaml", BuiltIn: true));
            var budget = YamlSpanReader.Read(starter)["site"]!.Value["uncertainty"]!;
            return $"{Start}  {starter[budget.Start..budget.Value.End]}\n".ReplaceLineEndings("\n");
        }
    }

    protected override IReadOnlyList<FormField> Fields { get; } =
    [
        new(@"name|site\.(kind|distance|preamp_limit)"),
        new("vna|analyzer|supply", FieldKind.Address, Inner: "resource"),
        new(@"supply\.channel", FieldKind.Literal),
        new(@"(vna|analyzer|supply)\.driver"),
        new($@"(site|{Antenna})\.(cable_loss|gain)|{Antenna}\.factor", FieldKind.MayBePath),
        new($@"{Antenna}\.(name|distance)"),
        new(Antenna, FieldKind.Item),
        new($@"site\.uncertainty\.{FormField.Index}\.(name|value|distribution)"),
    ];

    public override Preview Describe(Source file, string name)
    {
        var bench = Bench.Load(file.Path);
        var site = bench.Site;
        var pictures = new Dictionary<string, Func<Picture>>();
        void Plot(string title, string unit, List<(string, CorrectionTable)> tables)
        {
            if (tables.Count > 0)
                pictures[title] = () => SetUpCharts.Tables(title, unit, tables).Draw(PlotWidth, PlotHeight);
        }
        Plot("Antenna factors", "dB/m", [.. site.Antennas.Select(antenna => (antenna.Name, antenna.Factor))]);
        Plot("Cable loss and preamplifier gain", "dB", [.. PathTables(site).DistinctBy(one => one.Label)]);
        return new Preview([.. Notes(bench)], pictures)
        {
            Objection =
                bench.IsSimulated && !bench.IsWhollySimulated
                    ? "This bench has a 'sim' instrument beside a real one. Give its address, or leave it empty."
                    : null,
        };
    }

    protected override MapNode Read(Source file) => Extending.Read(file, "benches");

    private static IEnumerable<(string Label, CorrectionTable Table)> PathTables(Site site)
    {
        var losses = site.Antennas.Select(antenna => antenna.CableLoss).Prepend(site.CableLoss);
        var gains = site.Antennas.Select(antenna => antenna.Gain).Prepend(site.Gain);
        foreach (var loss in losses.OfType<CorrectionTable>())
            yield return ($"Loss: {loss.Source}", loss);
        foreach (var gain in gains.OfType<CorrectionTable>())
            yield return ($"Gain: {gain.Source}", gain);
    }

    private static IEnumerable<string> Notes(Bench bench)
    {
        var site = bench.Site;
        var borrowed = site.Tables.FirstOrDefault(one => one.Source.StartsWith("simulated-", StringComparison.Ordinal));
        if (borrowed is not null && !bench.IsWhollySimulated)
            yield return $"{borrowed.Source} describes the simulator. On real instruments a run with it never passes.";
        if (site.Antennas.Count == 0 && site.Mode != Coupling.Conducted)
            yield return "With no antenna table, this bench cannot measure field strength. You can still save it.";
        if (site.Antennas.Any(antenna => (antenna.CableLoss ?? site.CableLoss) is null))
            yield return "An antenna has no cable loss. If it has a cable, every level will read too low.";
        foreach (var antenna in site.Antennas)
        {
            var hertz = antenna.Factor.FrequenciesHz;
            var range = hertz is [0, _] ? "every frequency" : Engineering.Range(hertz[0], hertz[^1]);
            yield return $"{antenna.Name} covers {range}, at {antenna.Distance ?? site.Distance}.";
        }
        if (site.ExpandedUncertaintyDb is { } db)
            yield return Invariant($"The uncertainty is ±{db:0.0} dB (k = 2).")
                + (site.Decision == Decision.Guarded ? " A pass must clear its limit by that much." : "");
    }
}
