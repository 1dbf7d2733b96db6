namespace LoopBench.Formats;

internal enum CorrectionKind
{
    AntennaFactor,
    CableLoss,
    Gain,
}

/// <summary>
/// Reads a correction from a table, a two-port file, or a plain value in dB. Where a file gives several, the one that
/// makes the field highest is taken at each frequency.
/// </summary>
internal static class CorrectionFile
{
    /// <summary>A measured cable can read this much "gain" from noise alone.</summary>
    private const double RippleDb = 0.25;

    /// <summary>AF = 20 log(f/MHz) - G - this, in 50 Ω.</summary>
    private const double FactorAtOneMegahertzDb = 29.77;

    /// <summary>No passive measuring antenna has more gain.</summary>
    private const double MostAntennaDbi = 20;

    /// <summary>A curve is filled in at this ratio of frequencies.</summary>
    private const double FilledEvery = 1.03;

    public static CorrectionTable Read(
        string valueOrPath,
        CorrectionKind kind,
        ReadOptions options,
        Source? relativeTo = null
    )
    {
        var file = SavedFile.Named(valueOrPath, relativeTo);
        if (File.Exists(file.Source.Path) || NumberColumn.Split(Quantity.Normalise(valueOrPath)) is null)
            return Read(file, kind, options);
        var value = (Decibels)Quantity.Parse(typeof(Decibels), valueOrPath, unitOptional: relativeTo is null);
        return Checked(new Source(valueOrPath), CorrectionTable.Constant(value), kind);
    }

    public static CorrectionTable Read(SavedFile file, CorrectionKind kind, ReadOptions options)
    {
        var source = file.Source;
        if (file.Kind is DataKind.Touchstone or DataKind.Citi)
            return Checked(source, FromTwoPort(SweepFile.Read(file, options), kind), kind);
        options = file.Apply(options);
        var tables = file.Tables;
        if (options.ChoosesTrace && tables.Count > 1)
            tables = [options.Choose(source, tables, NameOf, "tables")];
        var curves = tables.SelectMany(table => Curves(table, kind, options)).ToList();
        if (curves.Count == 0)
            throw source.Error(
                CorrectionColumns.WhyNone(tables[0], tables[0].Frequencies(options).Column, kind),
                tables[0].Lines[0]
            );
        if (options.IsTraceOfThisFile && file.Tables.Count == 1)
            curves = [options.Choose(source, curves, curve => curve.Name, "columns")];
        return curves.Count == 1 ? curves[0].Table : Worst(source, curves, kind);
    }

    /// <summary>The text just over a table's headings, such as "[Rx]".</summary>
    private static string NameOf(Table table) =>
        table.Settings.Own.TakeLast(3).LastOrDefault(row => row.Cells.Length == 1)?.Cells[0].Trim('[', ']', ':')
        ?? Invariant($"from line {table.Lines[0]}");

    private static IEnumerable<(string Name, CorrectionTable Table)> Curves(
        Table table,
        CorrectionKind kind,
        ReadOptions options
    )
    {
        var (axis, hertz) = table.Frequencies(options);
        foreach (var found in CorrectionColumns.Of(table, axis, kind, options.IsDbi))
        {
            var curve = Sorted(table, table.OwnFrequencies(found.Column, axis, options) ?? hertz, found);
            if (TableRole.IsKeysightCorrection(table))
                curve = AsKeysightAppliesIt(table, curve, kind);
            if (found.IsAntennaGain)
                curve = FromGain(curve);
            if (found.IsUnnamed)
                RequirePassive(table.Source, curve);
            var isNamed = found.Column.Heading.Length > 0 && table.Columns.Count > 2;
            yield return (isNamed ? found.Column.Heading : NameOf(table), Checked(table.Source, curve, kind));
        }
    }

    private static CorrectionTable Sorted(Table table, double[] hertz, CorrectionColumn found)
    {
        var source = table.Source;
        if (Array.FindIndex(found.Column.Values, double.IsNaN) is var missing and >= 0)
            throw source.Error("This row has no value. Fill it in or delete it.", table.Lines[missing]);
        var rows = hertz
            .Zip(found.Column.Values, table.Lines)
            .OrderBy(row => row.First)
            .DistinctBy(row => (row.First, row.Second))
            .ToList();
        if (
            rows.Zip(rows.Skip(1)).FirstOrDefault(pair => pair.First.First == pair.Second.First) is
            { Second.Third: > 0 } twice
        )
            throw source.Error(
                $"{Engineering.Hertz(twice.First.First)} has two different values. Keep one.",
                twice.Second.Third
            );
        return new CorrectionTable(
            found.Column.Unit == "dbs/m" ? $"{source.Name}, from dB(S/m)" : source.Name,
            [.. rows.Select(row => row.First)],
            [.. rows.Select(row => row.Second + found.AddedDb)]
        );
    }

    /// <summary>The analyzer adds each value to its reading, so a gain is negative.</summary>
    private static CorrectionTable AsKeysightAppliesIt(Table table, CorrectionTable curve, CorrectionKind kind)
    {
        if (kind == CorrectionKind.Gain && curve.ValuesDb.Max() > RippleDb)
            throw table.Source.Error(
                "It raises the reading, so it is a loss and no gain. Give it as the cable's loss."
            );
        if (kind == CorrectionKind.Gain)
            curve = curve with { ValuesDb = Array.ConvertAll(curve.ValuesDb, db => -db) };
        if (
            table.Settings.Text("frequency interpolation")?.StartsWith("log", StringComparison.OrdinalIgnoreCase)
            != true
        )
            return curve;
        var logHz = Array.ConvertAll(curve.FrequenciesHz, hertz => Math.Log(Math.Max(hertz, 1)));
        return Filled(curve, hertz => Series.Interpolate(logHz, curve.ValuesDb, Math.Log(Math.Max(hertz, 1)))!.Value);
    }

    /// <summary>That is not linear in frequency, so a sparse table is filled in.</summary>
    private static CorrectionTable FromGain(CorrectionTable gain) =>
        Filled(gain, hertz => Db.OfVoltage(hertz / 1e6) - gain.At(hertz)!.Value - FactorAtOneMegahertzDb) with
        {
            Source = $"{gain.Source}, from its gain",
        };

    private static CorrectionTable Filled(CorrectionTable table, Func<double, double> db)
    {
        var hertz = new SortedSet<double>(table.FrequenciesHz.Where(f => f > 0));
        for (var (f, last) = (hertz.Min, hertz.Max); f < last; f *= FilledEvery)
            hertz.Add(f);
        return table with { FrequenciesHz = [.. hertz], ValuesDb = [.. hertz.Select(db)] };
    }

    /// <summary>A table of gain or of loss that is taken for a factor would read far too low.</summary>
    private static void RequirePassive(Source source, CorrectionTable factor)
    {
        var dbi = factor
            .FrequenciesHz.Zip(factor.ValuesDb)
            .Max(row => Db.OfVoltage(row.First / 1e6) - row.Second - FactorAtOneMegahertzDb);
        if (dbi > MostAntennaDbi)
            throw source.Error(
                Invariant(
                    $"Its values are not clearly an antenna factor: as one, they would mean a gain of {dbi:0} dBi. "
                ) + "If they are its gain, name the file as FILE@dBi. An active antenna's need the heading 'AF (dB/m)'."
            );
    }

    private static CorrectionTable Worst(
        Source source,
        List<(string Name, CorrectionTable Table)> curves,
        CorrectionKind kind
    )
    {
        var tables = curves.ConvertAll(curve => curve.Table);
        double[] hertz = [.. tables.SelectMany(table => table.FrequenciesHz).Distinct().Order()];
        var ordered = tables.OrderBy(table => table.FrequenciesHz[0]).ToList();
        for (var i = 1; i < ordered.Count; i++)
        {
            const double WidestGap = 1.25;
            if (ordered[i].FrequenciesHz[0] > WidestGap * ordered[..i].Max(table => table.FrequenciesHz[^1]))
                throw source.Error(
                    "Its tables are of ranges far apart, and nothing is known between. Choose one as FILE@1."
                );
        }
        double At(double frequency)
        {
            var values = tables.Select(table => table.At(frequency)).OfType<double>();
            return kind == CorrectionKind.Gain ? values.Min() : values.Max();
        }
        var names = string.Join(" and ", curves.Select(curve => UserText.Brief(curve.Name, 24)).Distinct());
        var which = kind == CorrectionKind.Gain ? "lower" : "higher";
        return new CorrectionTable($"{tables[0].Source}, the {which} of {names}", hertz, Array.ConvertAll(hertz, At));
    }

    private static CorrectionTable FromTwoPort(Network network, CorrectionKind kind)
    {
        var source = network.Source;
        if (network.Ports != 2 || kind == CorrectionKind.AntennaFactor)
            throw source.Error(
                "Only a cable or a preamplifier can be given as Touchstone, and it must have two ports."
            );
        var s21 = network.FrequenciesHz.Select((_, i) => Db.OfVoltage(network.S(i, 1, 0).Magnitude)).ToArray();
        if (kind == CorrectionKind.CableLoss && s21.Max() > RippleDb)
            throw source.Error("Its S21 shows gain, so it is no cable. Give it as the preamplifier's gain.");
        return new CorrectionTable(
            source.Name,
            network.FrequenciesHz,
            kind == CorrectionKind.Gain ? s21 : [.. s21.Select(db => Math.Max(-db, 0))]
        );
    }

    private static CorrectionTable Checked(Source source, CorrectionTable table, CorrectionKind kind)
    {
        var (lowest, highest) = (table.ValuesDb.Min(), table.ValuesDb.Max());
        if (Math.Max(highest, -lowest) > 120)
            throw source.Error(
                Invariant($"A correction of {(highest > -lowest ? highest : lowest):G4} dB is not ")
                    + "plausible. Check the decimal mark and the order of the columns."
            );
        if (kind != CorrectionKind.CableLoss || lowest >= 0)
            return table;
        if (lowest < -RippleDb && highest > RippleDb)
            throw source.Error(
                "Its cable loss is positive in some rows and negative in others. "
                    + "Give it one sign, and any gain separately."
            );
        return new CorrectionTable(
            $"{table.Source}, negative values taken as loss",
            table.FrequenciesHz,
            [.. table.ValuesDb.Select(Math.Abs)]
        );
    }
}
