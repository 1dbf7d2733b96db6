namespace LoopBench.Formats;

/// <summary>The column of a table that holds a correction, and how to make it decibels of that kind.</summary>
internal sealed record CorrectionColumn(Column Column, double AddedDb = 0, bool IsAntennaGain = false)
{
    /// <summary>Nothing but the option says what it is.</summary>
    public bool IsUnnamed { get; init; }
}

/// <summary>Finds the columns of a certificate or a cable's table that are the correction wanted.</summary>
internal static class CorrectionColumns
{
    /// <summary>A magnetic factor in dB(S/m) gives the electric one by the 377 Ω of free space.</summary>
    private const double MagneticToElectricDb = 51.53;
    private const double DipoleDbi = 2.15;

    /// <summary>In a .dat file the value is followed by its lower and upper bounds.</summary>
    private const int DatColumns = 3;

    /// <param name="isDbi">The user says that plain decibels are an antenna's gain.</param>
    /// <returns>Empty if it has none. <see cref="WhyNone"/> then says why.</returns>
    public static List<CorrectionColumn> Of(Table table, Column axis, CorrectionKind kind, bool isDbi)
    {
        var values = Values(table, axis);
        if (isDbi)
            values = values.ConvertAll(column => column.Unit is null or "db" ? column with { Unit = "dbi" } : column);
        return kind == CorrectionKind.AntennaFactor ? OfAntenna(table, values) : OfPath(table, values, kind);
    }

    public static string WhyNone(Table table, Column axis, CorrectionKind kind)
    {
        var what = kind.Word().Replace('-', ' ');
        if (TableRole.IsReflection(table) && kind != CorrectionKind.AntennaFactor)
            return $"It is S11, not a {what}. Give S21 through it.";
        var values = Values(table, axis);
        if (values.Count == 0)
            return $"None of its columns is in decibels. Give the {what} in dB.";
        var named = string.Join(
            "', '",
            values.Select(column => UserText.Brief(column.Heading.Length > 0 ? column.Heading : column.Unit ?? ""))
        );
        if (kind == CorrectionKind.AntennaFactor)
            return $"Its values ('{named}') are not clearly an antenna factor in dB/m or dB(S/m), or a gain "
                + "in dBi. If they are that gain, name the file as FILE@dBi.";
        return values.Exists(column =>
            column.Unit?.StartsWith("db/", StringComparison.Ordinal) == true && !TableRole.IsFactor(column)
        )
            ? $"Its values are '{named}', a loss for each length. Give the {what} of your own cable, in dB."
            : $"Its values are '{named}', not a {what} in dB. Check that it is the right file.";
    }

    /// <summary>Each with the unit that it has from its table, if it has none of its own.</summary>
    private static List<Column> Values(Table table, Column axis)
    {
        var unit = TableRole.IsKeysightCorrection(table)
            ? TableRole.KeysightAntennaUnit(table) switch
            {
                "dbuv/m" => "db/m",
                "dbua/m" => "dbs/m",
                var other => other,
            }
            : TableRole.OwnUnit(table) ?? table.Settings.Unit("unit", "y-unit", "y axis unit", "y axis units");
        var values = table
            .Columns.Where(column => column != axis && UnitWords.HertzPer(column.Unit) is null)
            .Where(column => !Table.IsAxis(column) && !IsNotDecibels(column))
            .Where(column =>
                !column.Mentions("uncert", "swr", "phase", "limit", "deviation") && !column.HasWord("mu", "deg", "ang")
            )
            .Select(column => column with { Unit = column.Unit ?? unit })
            .ToList();
        if (values.Count == DatColumns && table.Settings.Text("funit") is not null)
            return values[..1];

        // An ENA fills the column that a format does not need with zeros.
        var filled = values.FindAll(column => column.Values.Any(value => value != 0));
        return filled.Count > 0 ? filled : values;
    }

    private static bool IsNotDecibels(Column column) =>
        column.Unit is null
        && (
            column.HasWord("lin", "linear", "num", "numeric", "ratio", "np", "neper", "nepers")
            || (column.HasWord("mag", "magnitude") && !column.Mentions("log") && column.Values.Min() > 0)
        );

    /// <summary>A heading may stand over two columns, and leave the second only its polarisation.</summary>
    private static bool IsBarePolarisation(Column column) =>
        column.Unit is null && column.HasWord("horizontal", "vertical") && !column.Mentions("gain", "balance");

    private static List<CorrectionColumn> OfAntenna(Table table, List<Column> values)
    {
        // A lone "V" is then the polarisation.
        var factors = values.FindAll(column =>
            TableRole.IsFactor(column) && (TableRole.IsFactor(column.Unit) || column.Unit is null or "db" or "v")
        );
        if (factors.Count > 0 && factors.TrueForAll(column => column.Unit != "dbs/m"))
            factors.AddRange(values.Except(factors).Where(IsBarePolarisation));
        if (factors.Count > 0)
            return factors.ConvertAll(column => new CorrectionColumn(
                column,
                column.Unit == "dbs/m" ? MagneticToElectricDb : 0
            ));
        var gains = values.FindAll(TableRole.IsAntennaGain);

        if (gains.Count > 0)
            return gains.ConvertAll(column => new CorrectionColumn(
                column,
                column.Unit == "dbd" ? DipoleDbi : 0,
                IsAntennaGain: true
            ));
        var isOfElse =
            TableRole.IsReflection(table)
            || TableRole.IsTransmission(table)
            || values.Exists(column =>
                column.Mentions("loss", "atten", "gain")
                || !(column.Unit is null or "db" || column.Heading.Equals("V", StringComparison.OrdinalIgnoreCase))
            );
        return isOfElse ? [] : values.ConvertAll(column => new CorrectionColumn(column) { IsUnnamed = true });
    }

    private static List<CorrectionColumn> OfPath(Table table, List<Column> values, CorrectionKind kind)
    {
        if (TableRole.IsReflection(table) && !values.Exists(column => column.Mentions("insertion", "atten", "gain")))
            return [];
        var decibels = values.FindAll(column =>
            column.Unit is null or "db"
            && !TableRole.IsFactor(column)
            && !column.Mentions("return", "noise")
            && !column.HasWord("S11", "S22", "nf")
        );
        if (decibels.Exists(column => column.HasWord("re", "im", "real", "imag") && column.Unit is null))
            decibels.RemoveAll(column => column.Unit is null);
        if (table.Settings.Text("format") is { } format && !format.Contains("log", StringComparison.OrdinalIgnoreCase))
            return [];
        if (decibels.Count > 1 && decibels.TrueForAll(column => column.Mentions("formatted data")))
            return [];
        string[] words = kind == CorrectionKind.Gain ? ["gain", "S21"] : ["loss", "atten", "S21"];
        var named = decibels.FindAll(column => column.Mentions(words));
        if (
            named.Count == 0
            && kind == CorrectionKind.Gain
            && decibels.Exists(column => column.Mentions("loss", "atten"))
        )
            return [];
        return (named.Count > 0 ? named : decibels).ConvertAll(column => new CorrectionColumn(column));
    }
}
