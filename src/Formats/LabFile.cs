using System.Text.Json.Nodes;

namespace LoopBench.Formats;

/// <summary>Reads and writes lab files.</summary>
internal static class LabFile
{
    public const string Name = "lab.yaml";

    public static LabProfile Read(Source source) => new Binder().Bind<LabProfile>(YamlFile.Read(source));

    public static JsonObject Schema() => new JsonSchema().Document(typeof(LabProfile), "LoopBench lab");

    public static string Text(LabProfile lab)
    {
        List<string> lines = [Invariant($"version: {YamlFile.Version}"), .. Entry("company", lab.Company)];
        if (lab.Address.Count > 0)
            lines.AddRange(["address:", .. lab.Address.Select(line => $"  - {Quoted(line)}")]);
        lines.AddRange(Entry("logo", lab.Logo));
        lines.AddRange(Entry("report_number", lab.ReportNumber));
        lines.AddRange(Entry("tester", lab.Tester));
        lines.AddRange(Entry("approver", lab.Approver));
        lines.AddRange(Entry("conditions", lab.Conditions));
        if (lab.Equipment.Count > 0)
            lines.AddRange(["equipment:", .. lab.Equipment.SelectMany(Item)]);
        return string.Join('\n', lines) + "\n";
    }

    private static IEnumerable<string> Item(LabEquipment item)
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
        return entries.Select((entry, i) => (i == 0 ? "  - " : "    ") + entry);
    }

    private static string[] Entry(string key, string text) =>
        string.IsNullOrWhiteSpace(text) ? [] : [$"{key}: {Quoted(text)}"];

    /// <summary>Between single quotes nothing has a meaning in YAML but the quote itself.</summary>
    private static string Quoted(string text) =>
        $"'{UserText.Printable(text.ReplaceLineEndings(" ")).Trim().Replace("'", "''", StringComparison.Ordinal)}'";
}
