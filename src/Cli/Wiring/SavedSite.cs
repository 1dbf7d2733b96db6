namespace LoopBench.Cli;

/// <summary>
/// The site on which saved traces were taken: a bench file's, with any option in place of its own key.
/// </summary>
internal static class SavedSite
{
    public static Site Of(Arguments args, Bench? bench, ReadOptions options)
    {
        CorrectionTable? Table(string? text, CorrectionKind kind) =>
            text is null ? null : CorrectionFile.Read(text, kind, options);
        Antenna Given(string path) =>
            new()
            {
                Name = UserText.Brief(Path.GetFileName(path)),
                Factor = Table(path, CorrectionKind.AntennaFactor)!,
            };

        var site = bench?.Site ?? new Site();
        var given = args.All("--antenna-factor").Distinct().Select(Given).ToList();
        var cable = Table(args.Text("--cable-loss"), CorrectionKind.CableLoss);
        var gain = Table(args.Text("--gain"), CorrectionKind.Gain);
        var distance = args.Value<Length>("--distance", "0.1 m", "30 m");
        if (given.DistinctBy(antenna => antenna.Name).Count() < given.Count)
            throw new InputException("Two antenna tables have the same name. Rename one.");

        // An option stands for every antenna, so it takes the place of their own keys too.
        Antenna Overridden(Antenna antenna) =>
            antenna with
            {
                CableLoss = cable is null ? antenna.CableLoss : null,
                Gain = gain is null ? antenna.Gain : null,
                Distance = distance is null ? antenna.Distance : null,
            };
        return site with
        {
            Mode = args.Value<Coupling>("--mode") ?? site.Mode,
            Kind = args.Value<SiteKind>("--site") ?? site.Kind,
            Antennas = given.Count > 0 ? given : [.. site.Antennas.Select(Overridden)],
            CableLoss = cable ?? site.CableLoss,
            Gain = gain ?? site.Gain,
            Distance = distance ?? site.Distance,
        };
    }
}
