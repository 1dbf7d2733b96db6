using CsCheck;

namespace LoopBench.Tests;

public class YamlEditorTests
{
    private const string Awkward = """
        # head 🙂
        Name: "a # b" # one
        empty: # two
        match: { c1: 2,9 pF, c2: { value: 33 pF, esr: 0.2 ohm } } # three
        note: |
          first
          second
        site: # four - with a dash
          list:
          - name: x # five
            factor: y
          # six - between
          - { name: z, # seven
              factor: w }
          flow: [a, b]
          kind: room
        last: 1
        """;

    [TestCase("a: 1 # c\n", "a", "2", "a: 2 # c\n")]
    [TestCase("a: # c\n  b: 1 # d\n  e: 2\nf: 3\n", "a", "none", "a: none # c\n# d\nf: 3\n")]
    [TestCase("a:\n  b: 1 # c\nd: 2", "a.e.0.f", "x", "a:\n  b: 1 # c\n  e:\n    - { f: x }\nd: 2")]
    [TestCase("a: { b: 3,3 pF }\r\n", "a.c", "x", "a: { b: 3,3 pF, c: x }\r\n")]
    [TestCase("a: 1\r\nb: 2\r\nc: 3\r\n", "b", null, "a: 1\r\nc: 3\r\n")]
    public void An_edit_changes_only_its_own_place(string text, string path, string yaml, string expected)
    {
        var editor = new YamlEditor(text);
        Apply(editor, path, yaml);
        Assert.That(editor.Text, Is.EqualTo(expected));
    }

    [Test]
    public void A_value_that_an_anchor_shares_is_left_alone([Values("a.b", "c.b", "a")] string path) =>
        Assert.That(
            () => new YamlEditor("a: &x { b: 1 }\nc: *x\n").Set(path, "2"),
            Throws.TypeOf<InputException>().With.Message.Contain("anchor")
        );

    [Test]
    public void Any_edits_keep_every_comment_and_every_other_value()
    {
        using var scratch = new Scratch();
        string[] texts =
        [
            Awkward,
            Awkward.ReplaceLineEndings("\r\n"),
            File.ReadAllText(Places.InRepository("examples/starter/bench.yaml")),
            File.ReadAllText(Places.InRepository("examples/starter/board.yaml")),
        ];
        var word = Gen.Char["ab1 :#'\",[]{}&*!|>-%@\\µ."].Array[1, 8].Select(letters => new string(letters));
        var edit = Gen.Select(Gen.Int[0, 999], Gen.Int[0, 2], word);
        Seeded.Check(Gen.Select(Gen.Int[0, texts.Length - 1].Select(i => texts[i]), edit.Array[1, 5]), 100, one =>
        {
            var editor = new YamlEditor(one.Item1);
            foreach (var (place, action, text) in one.Item2)
                EditAndCheck(scratch, editor, place, action, text);
            Assert.That(Comments(editor.Text), Is.EqualTo(Comments(one.Item1)), editor.Text);
        });
    }

    private static void EditAndCheck(Scratch scratch, YamlEditor editor, int place, int action, string text)
    {
        const int Removing = 1;
        const int Adding = 2;
        var before = editor.Text;
        var model = Model(YamlFile.Read(scratch.Source("file.yaml", before)));
        var nodes = Below(model).ToList();
        var node = nodes[place % nodes.Count];
        var path = PathOf(node);
        if (action == Removing && nodes.Count(other => other.Parent == model) > 1)
        {
            _ = node.Parent is JsonArray list
                ? list.Remove(node)
                : node.Parent.AsObject().Remove(node.GetPropertyName());
            editor.Remove(path);
        }
        else
        {
            if (action == Adding && node is JsonArray list)
                list.Add(node = text);
            else if (action == Adding && node is JsonObject map)
                map["added"] = node = text;
            else
                node.ReplaceWith(node = text);
            editor.Set(PathOf(node), YamlEditor.Quote(text));
        }
        var story = $"{path} in\n{before}\ngave\n{editor.Text}";
        JsonNode after = null;
        Assert.DoesNotThrow(() => after = Model(YamlFile.Read(scratch.Source("file.yaml", editor.Text))), story);
        Assert.That(after.ToJsonString(), Is.EqualTo(model.ToJsonString()), story);
    }

    private static void Apply(YamlEditor editor, string path, string yaml)
    {
        if (yaml is null)
            editor.Remove(path);
        else
            editor.Set(path, yaml);
    }

    private static string PathOf(JsonNode node) => node.GetPath()[2..].Replace('[', '.').Replace("]", "");

    private static IEnumerable<JsonNode> Below(JsonNode node)
    {
        var children = node is JsonObject map ? map.Select(pair => pair.Value) : node as JsonArray ?? [];
        return children.SelectMany(child => Below(child).Prepend(child));
    }

    private static JsonNode Model(Node node) =>
        node switch
        {
            MapNode map => new JsonObject(map.Entries.Select(one => KeyValuePair.Create(one.Name, Model(one.Value)))),
            ListNode list => new JsonArray([.. list.Items.Select(Model)]),
            _ => ((TextNode)node).Text,
        };

    private static List<string> Comments(string text) =>
        [.. YamlSpanReader.CommentStarts(text).Select(at => text[at..].Split('\r', '\n')[0])];
}
