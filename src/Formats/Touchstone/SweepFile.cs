using System.Numerics;

namespace LoopBench.Formats;

/// <summary>Reads a VNA's sweep from Touchstone, CITI or a table.</summary>
internal static class SweepFile
{
    private const double UsualOhms = 50;

    /// <summary>A poor calibration can read a little over 1. Far over, the column is in some other unit.</summary>
    private const double MostMagnitude = 2;
    private const string Remedy = "Save it as Touchstone (.s1p), or as real and imaginary parts.";

    public static Network Read(SavedFile file, ReadOptions options) =>
        file.Kind switch
        {
            DataKind.Citi => CitiReader.Read(file.Source),
            DataKind.Table when TableOf(file) is { } table => WithPhase(table, file.Apply(options))
                ?? throw NoPhase(table),
            _ => TouchstoneReader.Read(file.Source),
        };

    /// <summary>Null for a table that has no phase, or does not say what its columns are.</summary>
    public static Network? WithPhase(Table table, ReadOptions options)
    {
        var (axis, hertz) = table.Frequencies(options);
        var columns = Reflections(table, axis, options);
        var ohms = table.Settings.Numbers(_ => 1, "z0", "system impedance", "system z0", "reference impedance")
            is [> 0 and var stated, ..]
            ? stated
            : UsualOhms;
        if (columns is not [var first, var second, ..] || Reading(table, first, second, ohms) is not { } read)
            return null;
        var points = hertz
            .Select((frequency, i) => (Hertz: frequency, Value: read(first.Values[i], second.Values[i])))
            .OrderBy(point => point.Hertz)
            .DistinctBy(point => point.Hertz)
            .ToList();
        if (points.Exists(point => !Complex.IsFinite(point.Value)))
            throw table.Source.Error("A row has no value. Sweep again.");
        return new Network(
            table.Source,
            [.. points.Select(point => point.Hertz)],
            [.. points.Select(point => point.Value)],
            [ohms],
            []
        );
    }

    /// <summary>S11 in dB, from a table that has no phase.</summary>
    public static (double[] Hertz, double[] Db) Magnitudes(Table table, ReadOptions options)
    {
        var (axis, hertz) = table.Frequencies(options);
        var column = Reflections(table, axis, options).FirstOrDefault() ?? throw NoPhase(table);
        var words = $"{column.Heading} {table.Settings.Text("format")}";
        bool Says(string word) => words.Contains(word, StringComparison.OrdinalIgnoreCase);
        if (Says("swr"))
            return (hertz, Array.ConvertAll(column.Values, swr => Db.OfVoltage((swr - 1) / (swr + 1))));
        if (Says("return loss"))
            return (hertz, Array.ConvertAll(column.Values, db => -Math.Abs(db)));
        return Says("log") || (column.Unit ?? TableRole.OwnUnit(table)) == "db"
            ? (hertz, column.Values)
            : throw NoPhase(table);
    }

    /// <summary>A file that is no table of a VNA's gets Touchstone's own errors.</summary>
    private static Table? TableOf(SavedFile file)
    {
        try
        {
            var table = file.Tables[0];
            return TableRole.Of(table) is not null || table.Columns.Any(column => column.Heading.Length > 0)
                ? table
                : null;
        }
        catch (InputException) when (file.Source.Extension is not (".csv" or ".xlsx"))
        {
            return null;
        }
    }

    private static InputException NoPhase(Table table) =>
        table.Source.Error(
            TableRole.IsReflection(table)
                ? "It is S11 without phase, or in a form that it does not state, and a match cannot be "
                    + $"found from that. {Remedy}"
                : $"It does not say that it is S11. {Remedy}"
        );

    /// <summary>Those of the port that is wanted, where the headings name several parameters.</summary>
    private static List<Column> Reflections(Table table, Column axis, ReadOptions options)
    {
        if (
            TableRole.Of(table) is not (DataRole.S11 or null)
            && !table.Columns.Any(column => column.HasWord("S11", "S22"))
        )
            return [];
        var values = table.Columns.Where(column => column != axis && UnitWords.HertzPer(column.Unit) is null).ToList();
        string[] ports = ["S11", "S22"];
        var named = ports.Where(port => values.Exists(column => column.HasWord(port))).ToList();
        if (named.Count > 1 && options.Port is not (1 or 2))
            throw table.Source.Error("It has 2 ports. Say which the board was on with --port.");
        if (named.Count == 0)
            return values;
        var wanted = named.Count == 1 ? named[0] : ports[options.Port!.Value - 1];
        return values.FindAll(column => column.HasWord(wanted) || (named.Count == 1 && !column.HasWord("S21", "S12")));
    }

    private static Func<double, double, Complex>? Reading(Table table, Column first, Column second, double ohms)
    {
        // Siglent says "Format,Smith,R+jX" or "Format,Polar,Lin/Phase".
        var format = string.Concat(table.Settings.Values("format")).Replace(" ", "").ToLowerInvariant();
        var perAngle = second.HasWord("rad", "radians") ? 1 : Math.PI / 180;
        var isImpedance =
            first.HasWord("z", "ohm", "ohms", "resistance")
            || (first.HasWord("r", "rs") && second.HasWord("x", "xs", "jx"));
        var hasAngle =
            second.HasWord("deg", "degrees", "ang", "angle", "phase", "rad", "radians") || format.Contains("phase");
        if (format.Contains("r+jx") || (isImpedance && !hasAngle))
            return (resistance, reactance) => Reflection.Of(new Complex(resistance, reactance), ohms);
        if (isImpedance)
            return null;
        if (format.Contains("g+jb"))
            return (conductance, susceptance) => Reflection.Of(1 / new Complex(conductance, susceptance), ohms);
        if (format.Contains("real/imag") || (first.HasWord("re", "real") && second.HasWord("im", "imag", "imaginary")))
            return (real, imaginary) => new Complex(real, imaginary);
        return hasAngle && !first.Mentions("swr") ? Polar(first, format, perAngle) : null;
    }

    private static Func<double, double, Complex>? Polar(Column first, string format, double perAngle)
    {
        if (first.Unit == "db" || first.Mentions("log") || format.Contains("log"))
        {
            var sign = first.Mentions("return loss") && first.Values.Average() > 0 ? -1 : 1;
            return (db, angle) => Complex.FromPolarCoordinates(Db.ToVoltage(sign * db), angle * perAngle);
        }
        var isLinear = (first.Mentions("mag", "lin") || format.Contains("lin")) && first.Values.Min() >= 0;
        // A VNA shows a linear magnitude in units, U, or in thousandths of them.
        var perUnit = first.HasWord("mU") ? 1e-3 : 1;
        return isLinear && first.Values.Max() * perUnit <= MostMagnitude
            ? (magnitude, angle) => Complex.FromPolarCoordinates(magnitude * perUnit, angle * perAngle)
            : null;
    }
}
