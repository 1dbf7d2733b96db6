namespace LoopBench.Compliance;

/// <summary>Turns analyzer readings into field strength at 3 m.</summary>
internal sealed class FieldConverter(Site site, Board board)
{
    // The small-loop formulas err on the unsafe side, so an estimate never uses them.
    private readonly Lazy<Circuit> _circuit = new(() => new Circuit(board).Physical);

    /// <summary>Null where a table does not reach; <see cref="WhyNot"/> says which.</summary>
    public Corrections? At(double hertz, LevelUnit unit, string? antennaName)
    {
        var antenna = Find(antennaName, hertz);
        var distanceDb =
            site.Mode == Coupling.Radiated ? Corrections.ToThreeMetres(antenna?.Distance ?? site.Distance, hertz) : 0;
        if (unit == LevelUnit.DbuvPerMetre)
            return new Corrections(0, 0, 0, 0, distanceDb);
        if (
            FactorDb(antenna, hertz) is not { } factorDb
            || CableDb(antenna, hertz) is not { } cableDb
            || GainDb(antenna, hertz) is not { } gainDb
        )
            return null;
        var unitDb = unit == LevelUnit.Dbm ? Db.MicrovoltsOverMilliwatt : 0;
        return new Corrections(unitDb, factorDb, cableDb, gainDb, distanceDb);
    }

    /// <summary>The same for a trace, less what its instrument has already done.</summary>
    public InstrumentCorrection? For(Spectrum trace, double hertz, string? antennaName)
    {
        if (At(hertz, trace.Unit, antennaName) is not { } given)
            return null;
        if (trace.Saved is null or { Offset.Db: 0, Transducer: null })
            return new InstrumentCorrection(given, 0);
        var cable = Find(antennaName, hertz)?.CableLoss ?? site.CableLoss;
        var isCableFlat = cable is null || Array.TrueForAll(cable.ValuesDb, db => db == cable.ValuesDb[0]);
        return InstrumentCorrection.Of(trace.Saved, given, isCableFlat);
    }

    /// <summary>A trace as field strength, with NaN where a table does not reach.</summary>
    public double[] Field(Spectrum trace, string? antennaName) =>
        [.. Enumerable.Range(0, trace.Levels.Length).Select(point => FieldAt(trace, point, antennaName))];

    public double FieldAt(Spectrum trace, int point, string? antennaName)
    {
        var corrections = For(trace, trace.FrequenciesHz[point], antennaName)?.ToMake;
        return trace.Levels[point] + (corrections?.Total ?? double.NaN);
    }

    public Doubt WhyNot(double hertz, string? antennaName)
    {
        if (site.Mode != Coupling.Conducted && site.Antennas.Count == 0)
            return Doubts.NoAntennaFactor;
        var antenna = Find(antennaName, hertz);
        if (FactorDb(antenna, hertz) is null)
            return Doubts.OutsideTable("antenna factor", hertz);
        return Doubts.OutsideTable(CableDb(antenna, hertz) is null ? "cable loss" : "preamplifier gain", hertz);
    }

    private Antenna? Find(string? name, double hertz) =>
        name is null ? site.AntennaAt(hertz) : site.Antennas.FirstOrDefault(antenna => antenna.Name == name);

    private double? FactorDb(Antenna? antenna, double hertz) =>
        site.Mode == Coupling.Conducted ? ModelFactorDb(hertz) : antenna?.Factor.At(hertz);

    private double? CableDb(Antenna? antenna, double hertz) =>
        (antenna?.CableLoss ?? site.CableLoss) is { } loss ? loss.At(hertz) : 0;

    private double? GainDb(Antenna? antenna, double hertz) =>
        (antenna?.Gain ?? site.Gain) is { } gain ? gain.At(hertz) : 0;

    /// <summary>The field that the board's network and loop would make of what the PA puts into the analyzer.</summary>
    private double ModelFactorDb(double hertz)
    {
        var conductedDb = _circuit.Value.ConductedDb(hertz, Deviation.None);
        return _circuit.Value.FieldDbuv(hertz, -conductedDb) - Db.MicrovoltsOverMilliwatt;
    }
}
