using System.Text;
using System.Text.Json.Nodes;

namespace Pincer.Tests.Modeling;

/// <summary>Problems as people type and save them, each with its optimum or the line at which it is refused.</summary>
public class TypedCaseTests
{
    internal static readonly Dictionary<string, JsonNode> Cases = JsonNode
        .Parse(File.ReadAllText(Path.Combine(Texts.Repository, "tests/Pincer.Tests/Modeling/TypedCases.json")))!
        .AsArray().ToDictionary(item => (string)item!["name"]!, item => item!);

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_typed_problem_is_read_as_it_was_meant(string name)
    {
        JsonNode item = Cases[name];
        using var folder = new ScratchFolder();
        Encoding? encoding = (string?)item["encoding"] switch
        {
            "cp1251" => ScratchFolder.EncodingOf(1251),
            "utf-16" => Encoding.Unicode,
            _ => null,
        };
        foreach ((string file, JsonNode? text) in item["files"]?.AsObject() ?? [])
            folder.Write(file, (string)text!, encoding);
        string path = folder.Write("model.opt", (string)item["text"]!, encoding);

        if (item["refused"] is JsonValue refused)
        {
            Diagnostic first = Texts.Errors(() => Problem.Load(path))[0];
            Assert.True(!refused.TryGetValue(out int line) || line == first.Line, first.ToString());
            return;
        }

        Problem problem = Problem.Load(path);
        Texts.AssertOptimum((double)item["objective"]!, problem);
        Assert.True(item["warns"] is null || problem.Warnings.Count > 0);
    }
}
