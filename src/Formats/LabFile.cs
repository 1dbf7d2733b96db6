using System.Text.Json.Nodes;

namespace LoopBench.Formats;

/// <summary>Reads and writes lab files.</summary>
internal static class LabFile
{
    public const string Name = "lab.yaml";

    public static LabProfile Read(Source source) => new Binder().Bind<LabProfile>(YamlFile.Read(source));

    public static JsonObject Schema() => new JsonSchema().Document(typeof(LabProfile), "LoopBench lab");

    /// <summary>Only what differs is changed, so a file keeps its comments.</summary>
    /// <param name="present">The file as it is. One that is missing or has a mistake is written afresh.</param>
    public static string Text(LabProfile lab, Source present)
    {
        var (text, before) = Present(present);
        var editor = new YamlEditor(text);
        foreach (var ((key, now), (_, then)) in Values(lab).Zip(Values(before)))
        {
            if (now == then)
                continue;
            if (now is null)
                editor.Remove(key);
            else
                editor.Set(key, now);
        }

        for (var index = before.Equipment.Count - 1; index >= lab.Equipment.Count; index--)
            editor.Remove(Invariant($"equipment.{index}"));
        foreach (var (index, item) in lab.Equipment.Index())
        {
            if (item != before.Equipment.ElementAtOrDefault(index))
                editor.Set(Invariant($"equipment.{index}"), Item(item));
        }
        return editor.Text;
    }

    private static (string Text, LabProfile Lab) Present(Source source)
    {
        try
        {
            return (TextFile.Read(source), Read(source));
        }
        catch (InputException)
        {
            return (Invariant($"version: {YamlFile.Version}\n"), new LabProfile());
        }
    }

    private static (string Key, string? Yaml)[] Values(LabProfile lab) =>
        [
            ("company", Stated(lab.Company)),
            (
                "address",
                lab.Address.Count > 0
                    ? $"[{string.Join(", ", lab.Address.Select(line => YamlEditor.Quote(line.Trim())))}]"
                    : null
            ),
            ("logo", Stated(lab.Logo)),
            ("report_number", Stated(lab.ReportNumber)),
            ("tester", Stated(lab.Tester)),
            ("approver", Stated(lab.Approver)),
            ("conditions", Stated(lab.Conditions)),
        ];

    private static string Item(LabEquipment item)
    {
        string[] entries =
        [
            .. Entry("name", item.Name),
            .. Entry("model", item.Model),
            .. Entry("serial", item.Serial),
            .. Entry("calibrated", Invariant($"{item.Calibrated:yyyy-MM-dd}")),
            .. Entry("due", Invariant($"{item.Due:yyyy-MM-dd}")),
            .. Entry("certificate", item.Certificate),
        ];
        return $"{{ {string.Join(", ", entries)} }}";
    }

    private static string[] Entry(string key, string text) => Stated(text) is { } yaml ? [$"{key}: {yaml}"] : [];

    private static string? Stated(string text) =>
        string.IsNullOrWhiteSpace(text) ? null : YamlEditor.Quote(text.Trim());
}
