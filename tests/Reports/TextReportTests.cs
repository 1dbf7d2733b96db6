using System.Xml.Linq;

namespace LoopBench.Tests;

public class TextReportTests
{
    [Test]
    public async Task Csv_JUnit_and_HTML_lie_beside_the_workbook_and_keep_text_as_text()
    {
        const string Serial = "=cmd|\"x\",<script>&";
        using var scratch = new Scratch();
        var lab = new Lab
        {
            Serial = Serial,
            Board = BoardFile.Load("keyfob-315-no-filter"),
            Sequence = Lab.Production,
            Simulation = new()
            {
                AnalyzerLimit = new(2e9),
                Board = new() { ExtraPower = new(-0.4) },
            },
        };
        var (run, _) = await lab.RunInAsync(scratch.Folder);
        var workbook = Report.Write(run);

        var suite = XDocument.Load(Path.ChangeExtension(workbook, ".xml")).Root.Element("testsuite");
        Assert.That((string)suite.Attribute("name"), Does.StartWith("SIMULATED").And.EndWith(Serial));
        Assert.That(
            ((int)suite.Attribute("errors"), suite.Descendants("error").Count(), suite.Elements("testcase").Count()),
            Is.EqualTo((8, 8, run.Results.Count)),
            "Harmonics 7 to 10 are inconclusive, which must not look green."
        );

        var html = await File.ReadAllTextAsync(Path.ChangeExtension(workbook, ".html"));
        Assert.That(html, Does.Contain("&lt;script&gt;&amp;").And.Contain("data:image/png"));

        // Its only scripts are the figures and the viewer, and it loads nothing.
        Assert.That(html.Split("<script"), Has.Length.EqualTo(1 + 2));
        var markup = System.Text.RegularExpressions.Regex.Replace(html, "(?s)(<script[^>]*>).*?</script>", "$1");
        Assert.That(markup, Does.Not.Contain("http").And.Not.Match("<script[^>]* src"));

        const string Script =
            "import csv, sys; rows = list(csv.DictReader(open(sys.argv[1], encoding='utf-8-sig', "
            + "newline=''))); print(len(rows), rows[0]['serial'], float(rows[0]['value']) > 3e8)";
        Assert.That(
            await Programs.PythonAsync("csv", Script, Path.ChangeExtension(workbook, ".csv")),
            Is.EqualTo(Invariant($"{run.Results.Count} '{Serial} True"))
        );
    }
}
