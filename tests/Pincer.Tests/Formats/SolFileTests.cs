using System.Globalization;
using System.Text;
using Pincer.Formats;
using Pincer.Solving;
using Pincer.Tests.Modeling;

namespace Pincer.Tests.Formats;

public class SolFileTests
{
    // The duals and then the values: closed forms for the first four models, and Ipopt 3.14's for the rest.
    [Theory]
    [InlineData("disc", new[] { -0.70710678, -0.70710678, -0.70710678 })]
    [InlineData("diet", new[] { 13.0 / 24, 0, -1.0 / 6, 26.0 / 3, 2.0 / 3, 0 })]
    [InlineData("utility", new[] { 1, -0.5, 1.0 / 3, 2, 2, 3, 3 })]
    [InlineData("ranges-binary", new[] { 2.0, -2, 0, 0, 2, 4 })]
    [InlineData("hs71", new[] { 0.55229366, -0.16146856, 1, 4.74299964, 3.82114998, 1.37940829 })]
    [InlineData("defined", new[] { -1.64320155, 0.26664689, 0.15888598 })]
    [InlineData("wells", new[] { 0.96714894, -0.96714894 })]
    public void Duals_and_values_are_those_of_Ipopt(string name, double[] expected)
    {
        string[] lines = Lines(NlSamples.Load(name).Solve());
        Assert.Equal("objno 0 0", lines[^1]);
        IEnumerable<double> numbers = lines[11..^1].Select(line => double.Parse(line, CultureInfo.InvariantCulture));
        Assert.Equal(expected, numbers, (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void Every_smooth_function_leads_to_the_point_that_Ipopt_finds()
    {
        double[] expected =
        [
            0.47488860, 0.37081647, 0.48806874, 0.48498275, 0.48498275, 0.47023521, 0.48431494, 0.39470002,
            0.46939436, 0.47568865, 0.48865082, 0.47965562, 0.49513896, 0.47572564, 0.46275654, 1.62244132,
        ];
        Assert.Equal(expected, NlSamples.Load("functions").Solve().Variables.Values, (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Theory]
    [InlineData("infeasible", 200)]
    [InlineData("unbounded", 300)]
    public void A_status_has_its_code(string name, int code) =>
        Assert.Equal($"objno 0 {code}", Lines(NlSamples.Load(name).Solve())[^1]);

    [Fact]
    public void A_solve_that_was_cut_short_is_a_limit() =>
        Assert.Equal("objno 0 400", Lines(NlSamples.Load("entropy").Solve(null, new CancellationToken(canceled: true)))[^1]);

    [Theory]
    [InlineData("g3 1 1 0", "3 1 1 0 1 0 2 0")]
    [InlineData("g3 0 3 0 1e-9", "5 0 3 0 1 0 2 0 1E-09")]
    [InlineData("g", "3 1 1 0 1 0 2 0")]
    public void The_header_is_answered_even_without_a_point(string first, string expected)
    {
        string text = File.ReadAllText(NlSamples.PathOf("disc")).Replace("g3 1 1 0", first, StringComparison.Ordinal);
        using var writer = new StringWriter();
        SolFile.Write(writer, NlFile.Read(Encoding.UTF8.GetBytes(text), ModelLimits.Default, default), SolutionStatus.Stalled,
            "no\n\nluck", null, [double.NaN]);
        Assert.Equal($"no  luck\n\nOptions\n{expected.Replace(' ', '\n')}\nobjno 0 500\n", writer.ToString());
    }

    [Fact]
    public void Only_the_model_of_a_nl_file_has_a_sol_file() =>
        Assert.Throws<InvalidOperationException>(
            () => Lines(NlSamples.Load("disc").SubjectTo(Formula.Variable("x", 0) >= 0).Solve()));

    // Of 3x + y subject to x + y >= 3 and x >= 1, the slope by that bound is 2; its negative is maximized in the second case.
    [Theory]
    [InlineData("0", "3", "1", 2)]
    [InlineData("1", "-3", "-1", -2)]
    public void Bounds_have_duals_under_the_names_of_Ipopt(string sense, string first, string second, double dual)
    {
        using var folder = new ScratchFolder();
        folder.Write("a.nl", "g3 1 1 0\n2 1 1 0 0\n0 0\n0 0\n0 0 0\n0 0 0 1\n0 0 0 0 0\n2 2\n0 0\n0 0 0 0 0\nC0\nn0\n"
            + $"O0 {sense}\nn0\nr\n2 3\nb\n2 1\n2 0\nk1\n1\nJ0 2\n0 1\n1 1\nG0 2\n0 {first}\n1 {second}\n");

        string[] suffix = Text(Problem.Load(Path.Combine(folder.Path, "a.nl")).Solve()).TrimEnd().Split('\n')[^4..];

        Assert.Equal(["suffix 4 2 13 0 0", "ipopt_zL_out", "1 0"], [suffix[0], suffix[1], suffix[3]]);
        Assert.Equal(dual, double.Parse(suffix[2][2..], CultureInfo.InvariantCulture), 1e-5);
    }

    [Fact]
    public void A_stalled_point_has_the_code_of_a_limit()
    {
        using var writer = new StringWriter();

        SolFile.Write(writer, NlSamples.Load("disc").Nl!, SolutionStatus.Stalled, "", [0, 0], null);

        Assert.EndsWith("objno 0 450\n", writer.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_time_limit_with_a_feasible_point_says_so_in_the_words_of_JuMP()
    {
        Problem disc = NlSamples.Load("disc");
        var late = new SolveResult
        {
            Status = SolutionStatus.Limit,
            Message = () => "the time limit passed",
            Point = [0, 0],
            Violation = 0,
            Residual = 0,
        };

        string message = Lines(new Solution(disc, disc.Instance, late, default, default, default))[0];

        Assert.Contains("time limit, feasible solution", message, StringComparison.Ordinal);
    }

    private static string[] Lines(Solution solution) => Text(solution).Split("\nsuffix ")[0].TrimEnd().Split('\n');

    private static string Text(Solution solution)
    {
        using var writer = new StringWriter();
        solution.WriteSol(writer);
        return writer.ToString();
    }
}
