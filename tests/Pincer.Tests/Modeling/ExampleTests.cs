using System.Globalization;
using System.Text.RegularExpressions;
using Pincer.Modeling;
using Pincer.Syntax;

namespace Pincer.Tests.Modeling;

/// <summary>Runs the models in <c>examples/</c> and in the language's reference.</summary>
public partial class ExampleTests
{
    // Closed forms; the best published value for the beam; SciPy's HiGHS, SLSQP and Brent for the next six; then HiGHS and
    // enumeration.
    private static readonly Dictionary<string, double> Optima = new()
    {
        ["disc"] = Math.Pow(Math.Sqrt(5) - 1, 2),
        ["workshop"] = 53,
        ["textbook"] = 6,
        ["can"] = 3 * Math.Cbrt(2 * Math.PI * 330 * 330),
        ["welded-beam"] = 1.724852,
        ["diet"] = 1.5885802880,
        ["portfolio"] = 0.0710795324,
        ["decay"] = 0.0424851378,
        ["depot"] = 2384.5972571,
        ["chain"] = -0.5956994698,
        ["dice"] = 1.6135810982,
        ["transport"] = 515,
        ["tariff"] = 1030,
        ["knapsack"] = 28,
        ["sites"] = 2180.9331373,
        ["roster"] = 23,
    };

    private static readonly string Reference = File.ReadAllText(Path.Combine(Texts.Repository, "docs/language.md"));

    public static TheoryData<string> Examples =>
        [.. new DirectoryInfo(Path.Combine(Texts.Repository, "examples")).GetFiles("*.opt").Select(file => file.Name[..^4])];

    public static TheoryData<string> ReferenceModels => [.. Fence("opt").Select(block => block.Groups["text"].Value)];

    public static TheoryData<string, string> ReferenceFaults
    {
        get
        {
            var faults = new TheoryData<string, string>();
            foreach (Match row in FaultRow().Matches(Reference))
                faults.Add(row.Groups["code"].Value, row.Groups["text"].Value.Replace("\\|", "|", StringComparison.Ordinal));
            return faults;
        }
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public void An_example_reaches_its_optimum_without_a_warning(string name)
    {
        Problem problem = Problem.Load(Path.Combine(Texts.Repository, "examples", name + ".opt"));
        Assert.Empty(problem.Warnings);
        Texts.AssertOptimum(Optima[name], problem);
    }

    [Theory]
    [MemberData(nameof(ReferenceModels))]
    public void A_model_in_the_reference_reaches_the_optimum_that_it_states(string text)
    {
        using var folder = new ScratchFolder();
        foreach (Match block in Fence("csv"))
            folder.Write(block.Groups["file"].Value, block.Groups["text"].Value);
        Problem problem = Problem.Load(folder.Write("model.opt", text));
        Assert.Empty(problem.Warnings);
        Texts.AssertOptimum(double.Parse(text.Split("# optimum:")[1], CultureInfo.InvariantCulture), problem);
    }

    [Theory]
    [MemberData(nameof(ReferenceFaults))]
    public void A_fault_in_the_reference_has_the_code_that_it_states(string code, string text)
    {
        Diagnostic found = code[1] == '5' ? Assert.Single(Texts.Bind(text).Warnings) : Texts.Errors(text)[0];
        Assert.Equal(code, found.Code);
    }

    [Fact]
    public void The_reference_lists_every_code_and_function()
    {
        Assert.All(
            Enum.GetValues<Fault>(), fault => Assert.Contains(DiagnosticList.Code(fault), Reference, StringComparison.Ordinal));
        Assert.All(Vocabulary.Functions, function => Assert.Matches($@"\b{function}\b", Reference));
    }

    private static IEnumerable<Match> Fence(string language) =>
        Block().Matches(Reference).Where(block => block.Groups["language"].Value == language);

    [GeneratedRegex(@"^```(?<language>\w+) ?(?<file>\S*)\n(?<text>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"^\| (?<code>P\d{3}) \| `(?<text>[^`]+)` \|", RegexOptions.Multiline)]
    private static partial Regex FaultRow();
}
