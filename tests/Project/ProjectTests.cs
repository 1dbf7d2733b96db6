using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace LoopBench.Tests;

/// <summary>The rules that the project keeps about itself.</summary>
public class ProjectTests
{
    // Reports and Station draw on the types that Records and Sequences hand them, so those count as allowed.
    [TestCase("Model", "")]
    [TestCase("Compliance", "Model")]
    [TestCase("Formats", "Model Compliance")]
    [TestCase("Instruments", "Model")]
    [TestCase("Simulator", "Model")]
    [TestCase("Records", "Model Compliance")]
    [TestCase("Sequences", "Model Compliance Formats Instruments Records")]
    [TestCase("Reports", "Records Model Compliance")]
    [TestCase("Station", "Sequences Reports Model Compliance Formats Instruments Records")]
    public void A_project_uses_only_those_that_the_design_allows(string project, string allowed)
    {
        var used = Assembly
            .Load($"LoopBench.{project}")
            .GetReferencedAssemblies()
            .Select(assembly => assembly.Name)
            .Where(name => name.StartsWith("LoopBench.", StringComparison.Ordinal));
        Assert.That(used.Select(name => name["LoopBench.".Length..]), Is.SubsetOf(allowed.Split(' ')));
    }

    [Test]
    public void The_model_and_the_verdicts_do_no_input_or_output([Values("Model", "Compliance")] string project)
    {
        using var assembly = new System.Reflection.PortableExecutable.PEReader(
            File.OpenRead(Assembly.Load($"LoopBench.{project}").Location)
        );
        var metadata = System.Reflection.Metadata.PEReaderExtensions.GetMetadataReader(assembly);
        var types = metadata
            .TypeReferences.Select(metadata.GetTypeReference)
            .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}")
            .ToList();
        Assert.That(types, Has.Member("System.Math").And.None.Match(@"^System\.(IO\.|Net\.|Console$)"));
    }

    [TestCaseSource(nameof(Commands))]
    public async Task Each_commands_help_has_an_example_that_parses(string command)
    {
        var help = await Programs.LoopBenchAsync([.. command.Split(' '), "--help"]);
        var example = Regex.Match(help.Out, @"Example:\s+loopbench (.+)").Groups[1].Value.Trim();
        Assert.That(example, Does.StartWith(command));
        Assert.That(App.Root().Parse(example).Errors, Is.Empty);
    }

    [Test]
    public void Each_package_that_ships_is_listed_with_a_licence_that_allows_MIT()
    {
        var assets = JsonNode.Parse(File.ReadAllText(Places.InRepository("src/Cli/obj/project.assets.json")));
        var listed = Regex.Matches(
            File.ReadAllText(Places.InRepository("THIRD-PARTY.md")),
            @"^\| `(.+?)` \| (MIT|Apache-2\.0|BSD-3-Clause|BSL-1\.0|PostgreSQL) \|",
            RegexOptions.Multiline
        );
        var packages = assets["libraries"]
            .AsObject()
            .Where(library =>
                (string)library.Value["type"] == "package"
                && !library.Key.Contains("Analyzer", StringComparison.Ordinal)
            )
            .ToList();
        Assert.That(packages, Has.Count.GreaterThan(20));
        Assert.Multiple(() =>
        {
            foreach (var (name, library) in packages.Select(package => (package.Key.Split('/')[0], package.Value)))
            {
                var row = listed.LastOrDefault(row => name.StartsWith(row.Groups[1].Value, StringComparison.Ordinal));
                var spec = assets["packageFolders"]
                    .AsObject()
                    .Select(folder =>
                        Path.Combine(folder.Key, (string)library["path"], $"{name.ToLowerInvariant()}.nuspec")
                    )
                    .First(File.Exists);
                var stated = XDocument
                    .Load(spec)
                    .Descendants()
                    .FirstOrDefault(node =>
                        node.Name.LocalName == "license" && (string)node.Attribute("type") == "expression"
                    )
                    ?.Value;
                Assert.That(row?.Groups[2].Value, stated is null ? Is.Not.Null : Is.EqualTo(stated), name);
            }
        });
    }

    [Test]
    public void Each_link_in_the_docs_leads_somewhere()
    {
        var pages = Directory.GetFiles(Places.InRepository("docs"), "*.md").Append(Places.InRepository("README.md"));
        var links = pages
            .SelectMany(page =>
                Regex
                    .Matches(File.ReadAllText(page), @"\]\((?!https?:)([^)#]+)")
                    .Select(link => Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value))
            )
            .ToList();
        Assert.That(links, Is.Not.Empty);
        Assert.That(links.Where(link => !Path.Exists(link)), Is.Empty);
    }

    private static IEnumerable<string> Commands() =>
        App.Root()
            .Subcommands.SelectMany(command =>
                command.Subcommands.Select(sub => $"{command.Name} {sub.Name}").Prepend(command.Name)
            );
}
