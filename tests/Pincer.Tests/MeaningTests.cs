using System.Text.RegularExpressions;
using Pincer.Functions;
using Pincer.Syntax;
using Pincer.Tests.Modeling;

namespace Pincer.Tests;

/// <summary>Names, suggestions and codes each stand for one thing.</summary>
public partial class MeaningTests
{
    [Fact]
    public void Labels_with_commas_make_distinct_names_that_find_their_variables()
    {
        Problem problem = Problem.Parse("""min (f["a,b", "c"] - 1)^2 + (f["a", "b,c"] - 2)^2""");

        Assert.Equal(["""f["a,b",c]""", """f[a,"b,c"]"""], problem.Variables);
        Assert.Equal(2, problem.Solve()[problem.Variables[1]], 1e-6);
        Assert.Equal(9, problem.WithParameter(problem.Variables[1], 5).Solve().Objective, 1e-6);
        Assert.Equal(problem.Variables[0], Formula.Variable(problem.Variables[0]).Variables[0]);
    }

    [Fact]
    public void A_label_with_a_comma_is_also_found_without_its_quotes()
    {
        const string Bare = "ship[Portland, OR,Leeds]";
        Problem problem = Problem.Parse("""var ship[{"Portland, OR"}, {Leeds}]; min sum((ship - 3)^2)""");
        Solution solution = problem.WithStart(Bare, 1).Solve();

        Assert.Equal(3, solution[Bare], 1e-6);
        Assert.Equal(3, solution.Variables[Bare], 1e-6);
    }

    [Fact]
    public void Long_constraints_that_begin_alike_have_distinct_names()
    {
        string sum = string.Join(" + ", Enumerable.Range(1, 40).Select(index => $"x{index}"));

        Assert.Equal(2, Texts.RowNames(Texts.Bind($"{sum} + y <= 1; {sum} - y <= 1").Model).Distinct().Count());
    }

    [Theory]
    [InlineData("min sqroot(x)", "sqrt")]
    [InlineData("min epx(x)", "exp")]
    [InlineData("var height; min hieght", "height")]
    [InlineData("min norminv(x)", null)]
    [InlineData("min normcap(x)", null)]
    [InlineData("min sinc(x)", null)]
    [InlineData("min log3(x)", null)]
    [InlineData("var cost1; min cost2", null)]
    public void A_suggestion_is_never_another_thing(string model, string? meant)
    {
        string mend = Texts.Errors(model)[0].Mend!;

        Assert.Equal(meant, mend.StartsWith("did you mean", StringComparison.Ordinal) ? mend.Split('`')[1] : null);
    }

    [Fact]
    public void Every_function_is_undefined_outside_its_domain()
    {
        double[] points = [-1e300, -1e9, -2, -1e-300, 0.5, 1.0000001, 1e9];

        foreach (UnaryFunction function in UnaryFunctions.All)
        {
            IEnumerable<double> outside = points.Where(point => point < function.Domain.Lower || point > function.Domain.Upper);
            Assert.All(outside, point => Assert.True(double.IsNaN(function.Value(point)), $"{function.Name}({point})"));
        }
    }

    [Fact]
    public void Reading_heeds_a_token_that_is_cancelled_already() =>
        Assert.ThrowsAny<OperationCanceledException>(() => Problem.Parse("min x^2", null, new CancellationToken(canceled: true)));

    [Fact]
    public void Every_code_is_in_the_manual()
    {
        IEnumerable<string> written =
            Directory.GetFiles(Path.Combine(Texts.Repository, "src"), "*.cs", SearchOption.AllDirectories)
            .SelectMany(file => Code().Matches(File.ReadAllText(file))).Select(code => code.Value);
        IEnumerable<string> documented = Directory.GetFiles(Path.Combine(Texts.Repository, "docs"), "*.md")
            .SelectMany(file => Code().Matches(File.ReadAllText(file))).Select(code => code.Value);

        Assert.Empty(written.Concat(Enum.GetValues<Fault>().Select(DiagnosticList.Code)).Except(documented));
    }

    [GeneratedRegex(@"\bP\d{3}\b")]
    private static partial Regex Code();
}
