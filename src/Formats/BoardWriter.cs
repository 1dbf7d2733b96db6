using System.Text;

namespace LoopBench.Formats;

/// <summary>Writes a board file that reads back as the same board. Keys at their defaults are left out.</summary>
internal static class BoardWriter
{
    private const int AllDigits = 10;

    /// <param name="digits">Of each number.</param>
    /// <param name="remarkOn">A comment for a piece of a layout's copper.</param>
    public static string Write(
        Board board,
        string comment,
        int digits = AllDigits,
        Func<Copper, string?>? remarkOn = null
    )
    {
        var text = new StringBuilder($"# {UserText.Printable(comment)}\nversion: 1\n");
        // A layout is long, so its loop comes last.
        var keys = Keys(board).Where(one => !Loop.Absent.Equals(one.Value));
        foreach (var (key, value) in keys.OrderBy(one => one.Value is Loop { Layout: not null }))
        {
            if (value is not (Loop or Match or Transmitter))
            {
                // The carrier is never rounded.
                text.Append(
                    CultureInfo.InvariantCulture,
                    $"{key}: {Text(value, value is Frequency ? AllDigits : digits)}\n"
                );
                continue;
            }
            text.Append(CultureInfo.InvariantCulture, $"{key}:\n");
            foreach (var (inner, setting) in Keys(value).Where(one => one.Value is not Layout))
            {
                var rungs = (setting as IReadOnlyList<Rung>)?.Select(rung => $"\n    - {Text(rung, digits)}");
                text.Append(
                    CultureInfo.InvariantCulture,
                    $"  {inner}:{(rungs is null ? " " + Text(setting, digits) : string.Concat(rungs))}\n"
                );
            }
        }
        if (board.Loop.Layout is { } layout)
            text.Append("  layout:\n").Append(LayoutWriter.Write(layout, remarkOn));
        return text.ToString();
    }

    private static IEnumerable<(string Key, object Value)> Keys(object settings)
    {
        var defaults = Activator.CreateInstance(settings.GetType(), nonPublic: true);
        return FileKey
            .Of(settings.GetType())
            .Where(key =>
                key.Property.GetValue(settings) is { } value
                && (key.Required || !value.Equals(key.Property.GetValue(defaults)))
            )
            .Select(key => (key.Name, key.Property.GetValue(settings)!));
    }

    private static string Text(object value, int digits) =>
        value switch
        {
            string text => $"'{text.Replace("'", "''", StringComparison.Ordinal)}'",
            bool flag => flag ? "true" : "false",
            PartPackage package => Text(package.Code(), digits),
            Enum word => word.Word(),
            double number => Engineering.Format(number, digits),
            Ratio ratio => $"{Engineering.Format(100 * ratio.Fraction, digits)} %",
            Length length => $"{Engineering.Format(1e3 * length.Metres, digits)} mm",
            Power or Decibels or Resistance or Voltage =>
                $"{Engineering.Format(((IQuantity)value).Magnitude, digits)} {Dimension.Of(value.GetType())!.Symbol}",
            IQuantity quantity => Engineering.Format(quantity.Magnitude, Dimension.Of(value.GetType())!.Symbol, digits),
            IReadOnlyList<Decibels> list => $"[{string.Join(", ", list.Select(item => Text(item, digits)))}]",
            _ => InOneLine(value, digits),
        };

    private static string InOneLine(object settings, int digits)
    {
        var file = (settings as Part)?.Measured?.File ?? (settings as Termination)?.Measured?.File;
        var keys = Keys(settings)
            .OrderBy(one => one.Key != "value")
            .Select(one => (one.Key, Text: Text(one.Key == "value" ? file ?? one.Value : one.Value, digits)))
            .ToList();
        return keys is [("value", var lone)]
            ? lone
            : $"{{ {string.Join(", ", keys.Select(one => $"{one.Key}: {one.Text}"))} }}";
    }
}
