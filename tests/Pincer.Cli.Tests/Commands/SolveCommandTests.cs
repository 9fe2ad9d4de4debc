using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Pincer.Cli.Tests.Commands;

public class SolveCommandTests
{
    // The nearest point of the unit disc to (2, 1) is at the distance √5 - 1.
    private static readonly double DiscMinimum = 6 - 2 * Math.Sqrt(5);

    [Fact]
    public void The_report_gives_the_optimum_and_lists_the_point()
    {
        Tool run = Tool.Run("solve", "-e", Tool.Disc);

        Assert.Equal((0, ""), (run.Code, run.Error));
        Assert.Equal("optimal, proved: the minimum is 1.527864", run.Lines[0]);
        Assert.Matches(
            @"\n  x +0\.89442\d+\n  y +0\.44721\d+\n\n  constraint +slack +multiplier\n  disc +0 +1\.23606\d\n$", run.Output);
    }

    [Fact]
    public void A_bracket_whose_ends_print_differently_is_rounded_outward()
    {
        Tool run = Tool.Run("solve", "-e", Tool.Disc, "--shift", "0.1", "--tolerance", "1e-3");

        Assert.StartsWith("optimal, proved: the minimum lies in [", run.Output);
        double[] ends =
            [.. run.Lines[0].Split('[', ']')[1].Split(',').Select(end => double.Parse(end, CultureInfo.InvariantCulture))];
        Assert.InRange(DiscMinimum, ends[0], ends[1]);
    }

    [Fact]
    public void Json_has_every_field_whatever_the_status()
    {
        string[] promised =
            [.. ("file schemaVersion status guarantee message objective lower upper variables values violation residual "
            + "constraints conflict algorithm minimizer shift coefficientBound steps seconds warnings errors").Split(' ')];

        Tool run = Tool.Run("solve", "--json", "-e", Tool.Disc, "-e", "minimize (", "-e", "x >= 1; x <= 0", "missing.opt");

        JsonElement[] lines = [.. run.Lines.Select(line => JsonDocument.Parse(line).RootElement)];
        Assert.Equal(
            ["optimal", "invalid", "infeasible", "invalid"], lines.Select(line => line.GetProperty("status").GetString()));
        Assert.All(lines, line => Assert.Empty(promised.Except(line.EnumerateObject().Select(field => field.Name))));
        Assert.Equal(DiscMinimum, lines[0].GetProperty("objective").GetDouble(), 1e-6);
        Assert.Equal(JsonValueKind.Null, lines[1].GetProperty("objective").ValueKind);
        Assert.Equal(2, run.Code);
    }

    [Theory]
    [InlineData("minimize x; x >= 1", 0, "optimal")]
    [InlineData("minimize x; x^2 <= 1; far: x >= 2", 1, "infeasible, proved: x^2 <= 1 conflicts with far")]
    [InlineData("maximize x - y^2; x >= 0", 1, "as x grows")]
    [InlineData("minimize sin(x) + x^2/10", 0, "optimal, proved: the minimum lies in [-0.79458")]
    [InlineData("minimize exp(x) - x^3 + x^2*atan(y) + y^2", 0, "\nonly local: ")]
    [InlineData("maximize 1 - x^2", 0, "the maximum is 1")]
    [InlineData("x + y >= 1", 0, "there is no objective")]
    public void Each_status_has_its_words_and_its_exit_code(string model, int code, string words)
    {
        Tool run = Tool.Run("solve", "-e", model);

        Assert.Contains(words, run.Output);
        Assert.Equal(code, run.Code);
    }

    [Theory]
    [InlineData(true, new string[0])]
    [InlineData(true, new[] { "--threads", "1" })]
    [InlineData(false, new[] { "--scope", "local" })]
    [InlineData(false, new[] { "--minimizer", "newton" })]
    public void A_file_is_searched_unless_a_flag_asks_for_the_local_method(bool isSearched, string[] flags)
    {
        // The start lies in the basin of 0. The least value is at the root of tan(x) = -x near 17.336.
        using var folder = new ScratchFolder();
        Tool run = Tool.Run(["solve", folder.Write("wave.opt", "var x in [0, 20] start 0.5\nminimize x*sin(x)"), .. flags]);

        Assert.Equal(isSearched, run.Output.Contains("17.33638", StringComparison.Ordinal));
    }

    [Fact]
    public void A_point_with_a_residual_claims_no_bracket()
    {
        // No double squares to 2.
        Tool run = Tool.Run("solve", "-e", "minimize x + y^2; x^2 == 2; start x = -1");

        Assert.DoesNotMatch("minimum (is|lies in)", run.Output);
        Assert.Matches("no feasible point beats -1.41421", run.Output);
        Assert.Contains("residual", run.Output);
    }

    [Theory]
    [InlineData("--tolerance 0,001", "write 0.001")]
    [InlineData("--tolerance NaN", "finite number")]
    [InlineData("--tolerance -1", "must be a positive number")]
    [InlineData("--tolerence 1", "did you mean --tolerance?")]
    [InlineData("--tolerance", "needs a value")]
    [InlineData("--starts 1.5", "whole number")]
    [InlineData("--seed 1 --seed 2", "more than once")]
    [InlineData("--algorithm 3", "1 or 2")]
    [InlineData("--penalty sum", "Algorithm 2 cannot use the sum penalty")]
    [InlineData("--algorithm 1 --power 1", "power above 1")]
    [InlineData("--shift 0", "positive shift")]
    [InlineData("--coefficients 10,1", "must increase")]
    [InlineData("--coefficients 1,10 --algorithm 2", "is for Algorithm 1")]
    [InlineData("--set r", "NAME=VALUE")]
    [InlineData("--set A=[[1,2],[3]]", "different lengths")]
    [InlineData("--set nothing=1", "nothing")]
    [InlineData("--output model.opt", "FILE.csv")]
    [InlineData("--output no/such/folder.csv", "does not exist")]
    public void Bad_usage_is_refused_with_its_cause(string flags, string cause)
    {
        Tool run = Tool.Run(["solve", "-e", Tool.Disc, .. flags.Split(' ')]);

        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.Contains(cause, run.Error);
    }

    [Theory]
    [InlineData]
    [InlineData("--json")]
    public void A_solve_without_the_flag_parser_is_the_same_as_one_with_it(params string[] flags)
    {
        using var folder = new ScratchFolder();
        string[] plain = ["solve", folder.Write("a.opt", Tool.Disc), .. flags, folder.Write("b.opt", "min x 2"), folder["c.opt"]];

        Assert.Equal(Untimed(Tool.Run([.. plain, "--seed", "0"])), Untimed(Tool.Run(plain)));

        static Tool Untimed(Tool run) => run with { Output = Regex.Replace(run.Output, "\"seconds\":{.*?}", "") };
    }

    [Fact]
    public void An_at_sign_is_part_of_a_file_name()
    {
        using var folder = new ScratchFolder();
        string list = folder.Write("list", folder.Write("model.opt", Tool.Disc));

        Assert.Equal(2, Tool.Run("solve", "@" + list).Code);
    }

    [Fact]
    public void Set_replaces_numbers_lists_and_tables_and_fixes_variables()
    {
        const string Model = "param p = 0; param c[]; param A[,]; minimize (x - p)^2 + y + c[2] + A[2,1]";

        Tool run = Tool.Pipe(
            Model, "solve", "-", "--json", "--set", "p=-3", "--set", "c=[1, 20]", "--set", "A=[[1,2],[300,4]]", "--set", "y=0.5");

        Assert.Equal(320.5, run.Json.GetProperty("objective").GetDouble(), 1e-4);
        Assert.Equal(-3, run.Json.GetProperty("variables").GetProperty("x").GetDouble(), 1e-2);
    }

    [Fact]
    public void A_list_of_coefficients_without_a_shift_is_the_classical_method()
    {
        // x + C*max(1 - x, 0)^2 is least at x = 1 - 1/(2C).
        Tool run = Tool.Run("solve", "-e", "minimize x; x >= 1", "--coefficients", "1,10,100", "--shift", "0", "--trace");

        Assert.StartsWith(
            "Algorithm 1, shift s = 0\nx(C) minimizes F(C, x) = f(x) + C*max(g(x) + s, 0)^2\n", run.Output);
        double[][] rows = [.. run.Lines.Where(line => line.Contains("   outside   ", StringComparison.Ordinal))
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..3]
                .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())];
        Assert.Equal([1, 10, 100], rows.Select(row => row[0]));
        Assert.All(rows, row => Assert.Equal(1 - 1 / (2 * row[0]), row[1], 1e-5));
        Assert.Equal(1, run.Code);
    }

    [Fact]
    public void The_time_limit_reaches_reading()
    {
        Tool run = Tool.Run(
            "solve", "--json", "--time-limit", "0", "-e", "var x[1..200000]; minimize sum((x[i] - i)^2 for i in 1..200000)");

        Assert.Equal((1, "limit"), (run.Code, run.Json.GetProperty("status").GetString()));
    }

    [Fact]
    public void A_long_report_is_cut_to_what_stands_out()
    {
        Tool run = Tool.Run("solve", "-e", """
            var w[1..500] >= 0
            minimize sum(abs(i - 321)*w[i] for i in 1..500) + 1
            1 <= sum(w) <= 1.5
            cap: w[i] <= 2 for i in 1..500
            """);

        Assert.InRange(run.Lines.Length, 5, 30);
        Assert.Matches(@"\n +321 +\S+\n", run.Output);
        Assert.Contains("the other 499 of w are 0", run.Output);
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("ru-RU")]
    [InlineData("tr-TR")]
    public void Output_is_the_same_in_every_locale(string locale)
    {
        string[] arguments = ["solve", "-e", "MINIMIZE -1234.5x + 1/2y^2; x <= 0.5", "--tolerance", "0.001", "--trace"];
        CultureInfo usual = CultureInfo.CurrentCulture;
        Tool expected = Tool.Run(arguments);
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo(locale);
            Assert.Equal(expected, Tool.Run(arguments));
            Assert.Equal(0, expected.Code);
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }
}
