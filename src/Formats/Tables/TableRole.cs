namespace LoopBench.Formats;

/// <summary>Tells what a table is of, from its own headings and settings.</summary>
internal static class TableRole
{
    /// <returns>Null if nothing shows it.</returns>
    public static DataRole? Of(Table table)
    {
        var columns = table.Columns;
        if (PulseFile.IsZeroSpan(table) && !columns.Any(column => UnitWords.HertzPer(column.Unit) is not null))
            return DataRole.Pulses;
        if (IsKeysightCorrection(table))
            return KeysightAntennaUnit(table) is null ? DataRole.CableLoss : DataRole.AntennaFactor;
        var unit = OwnUnit(table);
        if (IsFactor(unit) || columns.Any(IsFactor))
            return DataRole.AntennaFactor;
        if (columns.Any(column => UnitWords.Level(column.Unit) is not null))
            return DataRole.Spectrum;
        if (unit is "dbi" or "dbd" || columns.Any(IsAntennaGain))
            return DataRole.AntennaFactor;
        if (IsReflection(table))
            return DataRole.S11;
        if (table.Source.Extension == ".cbl" || columns.Any(column => column.Mentions("loss", "atten")))
            return DataRole.CableLoss;
        if (IsTransmission(table))
            return columns.Skip(1).Any(column => column.Values.Min() > 0) ? DataRole.Gain : DataRole.CableLoss;
        return unit == "db" || columns.Any(column => column.Unit is null or "db" && column.Mentions("gain"))
            ? DataRole.Gain
            : null;
    }

    /// <summary>The unit of a table that states one for all its values, as a .dat file does.</summary>
    public static string? OwnUnit(Table table) =>
        table.Settings.Text("funit") is not null ? table.Settings.Unit("unit") : table.Settings.Unit("data unit");

    public static bool IsFactor(string? unit) => unit is "db/m" or "db1/m" or "dbs/m";

    /// <summary>A cable's loss may be in dB/m too.</summary>
    public static bool IsFactor(Column column) =>
        IsFactor(column.Unit)
            ? !column.Mentions("loss", "atten")
            : UnitWords.Level(column.Unit) is null && column.HasWord("af", "acf", "afe", "afv", "afh", "factor")
                || (column.Unit == "v" && column.HasWord("af", "acf", "factor"));

    public static bool IsAntennaGain(Column column) => column.Unit is "dbi" or "dbd";

    public static bool IsKeysightCorrection(Table table) =>
        table.Settings.Rows.Any(row => row.Cells[0].Equals("Amplitude Correction", StringComparison.OrdinalIgnoreCase))
        && table.Settings.Text("frequency unit") is not null;

    public static string? KeysightAntennaUnit(Table table) =>
        table.Settings.Text("antenna unit") is { } unit && !unit.Equals("None", StringComparison.OrdinalIgnoreCase)
            ? UnitWords.In(unit) ?? unit
            : null;

    public static bool IsReflection(Table table) =>
        !IsOf(table, "S21", "S12")
        && (IsOf(table, "S11", "S22") || table.Columns.Any(column => column.Mentions("return loss", "swr")));

    /// <summary>An ENA does not name what it measured, but only a cable's trace is of use without its phase.</summary>
    public static bool IsTransmission(Table table) =>
        IsOf(table, "S21", "S12")
        || (!IsReflection(table) && table.Columns.Any(column => column.Mentions("formatted data")));

    private static bool IsOf(Table table, params string[] parameters) =>
        parameters.Contains(
            table.Settings.Text("meas type", "measurement", "parameter"),
            StringComparer.OrdinalIgnoreCase
        ) || table.Columns.Any(column => column.HasWord(parameters));
}
