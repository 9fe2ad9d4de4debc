using Pincer.Cli.Repl;

namespace Pincer.Cli.Tests.Reports;

public class ArrayTableTests
{
    private const string Sets = "set S = {a, b}; set T = {p, q, r}; param c[S, T] = [[1, 2, 3], [4, 5.5, -6]]; ";

    [Theory]
    [InlineData(Sets + "var x[S, T]; min sum((x[s,t] - c[s,t])^2 for s in S for t in T)", "x p q r|a 1 2 3|b 4 5.5 -6")]
    [InlineData("var u[0..3], v[0..2]; let w[k in 0..3] = 2u[k]; min sum((u[k] - k)^2 for k in 0..3) + sum(v[k]^2 for k in 0..2)",
        "u v w|0 0 0 0|1 1 0 2|2 2 0 4|3 3 6")]
    [InlineData("var x[1..50]; min sum((x[i] - if(i == 7, 3, 0))^2 for i in 1..50)", "x|7 3|the other 49 of x are 0")]
    [InlineData("var x[1..2, 1..1, 1..1]; min (x[1,1,1] - 1)^2 + (x[2,1,1] - 2)^2", "x|1 1 1 1|2 1 1 2")]
    [InlineData("min (y - 4)^2 + (x10 - 3)^2 + (x2 - 2)^2 + (x1 - 1)^2", "x1 1|x2 2|x10 3|y 4")]
    [InlineData("var y, x; min (x - 1)^2 + (y - 123456789)^2", "y 123456789|x 1")]
    public void The_answer_is_laid_out_by_its_indices(string model, string rows) =>
        Assert.Equal(rows.Split('|'), Tool.Run("solve", "-e", model).Lines.Skip(1).Select(Squeezed));

    [Fact]
    public void A_long_series_shows_its_course() =>
        Assert.Equal(
            ["x", .. Enumerable.Range(0, 11)
                .Select(step => $"{10 * step} {10 * step}"), "... 90 more in between; x from 0 to 100"],
            Tool.Run("solve", "-e", "var x[0..100]; min sum((x[k] - k)^2 for k in 0..100)").Lines[1..^1].Select(Squeezed));

    [Fact]
    public void A_large_grid_is_sampled()
    {
        Tool run = Tool.Run("solve", "-e", "var u[0..50, 0..1]; min sum((u[i,j] - i - j - 1)^2 for i in 0..50 for j in 0..1)");

        Assert.Equal(["u 0 1", "0 1 2", "5 6 7"], run.Lines[1..4].Select(Squeezed));
        Assert.Contains("a sample of 51 by 2; u from 1 to 52", run.Output);
    }

    [Fact]
    public void Array_formulas_reach_the_json_and_the_sheet()
    {
        using var folder = new ScratchFolder();

        Tool run = Tool.Run("solve", "-e", "let r[i in 1..2] = x - 3i; min (x - 1)^2", "--json", "--output", folder["a.csv"]);

        Assert.Equal(-5, run.Json.GetProperty("arrays").GetProperty("r[2]").GetDouble(), 1e-6);
        Assert.Matches(@"\nr\[1\],-(2|1\.9999\d+|2\.0000\d+),formula,1,", File.ReadAllText(folder["a.csv"]));
    }

    [Fact]
    public void Scalar_formulas_follow_the_variables_of_a_sweep() =>
        Assert.Equal(
            ["p,status,guarantee,objective,x,twice", "3,optimal,proved,0,3,6"],
            Tool.Run("sweep", "-e", "param p; let twice = 2x; min (x - p)^2", "--over", "p=3").Lines);

    [Fact]
    public void One_value_prints_the_same_way_everywhere()
    {
        string[] replies = Tool.Type("param p = 1; min (x - p/3)^2", "x", "solve", "sweep p=1");

        Assert.All(replies, reply => Assert.Matches(@"\b0\.3333333\b", reply));
    }

    [Theory]
    [InlineData("help")]
    [InlineData("help solve")]
    [InlineData("x")]
    [InlineData("x[2,2] <= 0")]
    [InlineData("solve")]
    [InlineData("a_constraint_with_a_very_long_name")]
    [InlineData("sweep p=1,2")]
    public void Tables_fit_forty_columns(string line)
    {
        var screen = new StringWriter { NewLine = "\n" };
        var session = new Session(
            new Terminal(() => Stream.Null, screen, screen) { IsInteractive = true, Patience = Tool.Patience, FixedWidth = 40 });
        var interpreter = new Interpreter(session);
        interpreter.Enter("param p = 1; var x[1..2, 1..6]; min sum((x[i,j] - i*j/7)^2 for i in 1..2 for j in 1..6)");
        interpreter.Enter("a_constraint_with_a_very_long_name: x[1,1] <= p/9");
        screen.GetStringBuilder().Clear();

        interpreter.Enter(line);

        Assert.DoesNotContain("error", screen.ToString());
        Assert.InRange(screen.ToString().Split('\n').Max(row => row.Length), 20, 40);
        Assert.True(line != "x" || screen.ToString().Contains("1.714286", StringComparison.Ordinal));
    }

    [Fact]
    public void Every_function_has_help() => Assert.All(ModelText.Functions, name => Assert.NotNull(FunctionHelp.Of(name)));

    private static string Squeezed(string line) => string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries));
}
