using System.Text;
using Pincer.Expressions;
using Pincer.Formats;

namespace Pincer.Tests.Formats;

public class NlFileTests
{
    private static readonly double[] Point = [0.75, -2];

    [Theory]
    [InlineData("o1 v0 v1", 2.75)]
    [InlineData("o3 v1 s4", -0.5)]
    [InlineData("o16 o2 v0 l8", -6)]
    [InlineData("o5 v1 n3", -8)]
    [InlineData("o76 v1 n3", -8)]
    [InlineData("o77 v1", 4)]
    [InlineData("o78 n2 v1", 0.25)]
    [InlineData("o6 v0 v1", 2.75)]
    [InlineData("o6 v1 v0", 0)]
    [InlineData("o11 3 v0 n1 v1", -2)]
    [InlineData("o12 3 v0 n.5 v1", 0.75)]
    [InlineData("o12 1 v1", -2)]
    [InlineData("o15 v1", 2)]
    [InlineData("o48 o16 v1 n0", Math.PI / 2)]
    [InlineData("o54 3 v0 v1 n1e+01", 8.75)]
    [InlineData("o54 0", 0)]
    [InlineData("o64 3 n-3 n-1 n1 n0.5 n5 v0", 1.75)]
    [InlineData("o64 3 n-3 n-1 n1 n0.5 n5 v1", 2)]
    [InlineData("o64 2 n2 n0.25 n4 v0", 2.5)]
    [InlineData("o79 n0", 0.5)]
    [InlineData("o80 v1 n3", -8)]
    [InlineData("o80 o2 v1 n2 n0.5", -2)]
    public void Operators_have_their_values(string formula, double expected) =>
        Assert.Equal(expected, new Problem(Read(Objective(formula)).Model).Evaluate(Point).Objective);

    [Theory]
    [InlineData("o58 v0 n0", "'trunc'")]
    [InlineData("o4 v0 n2", "'mod'")]
    [InlineData("o99 v0", "o99")]
    [InlineData("v2", "no variable 2")]
    [InlineData("nNaN", "expected a number")]
    [InlineData("n1,5", "expected a number")]
    [InlineData("o54 2000000000 v0", "cannot hold")]
    [InlineData("o12 0", "needs an operand")]
    public void A_formula_that_cannot_be_read_is_refused_by_name(string formula, string cause) =>
        Assert.Contains(cause, Refusal(Objective(formula)).Message, StringComparison.Ordinal);

    [Fact]
    public void Suffixes_are_passed_over_however_they_are_written() =>
        Assert.Equal(
            2, Read(Objective("v0").Replace("O0 0", "S0 1 my hint\n0 1.0\nO0 0", StringComparison.Ordinal))
                .Model.Variables.Count);

    [Fact]
    public void A_huge_bound_is_none()
    {
        VariableTable variables =
            Read(Objective("v0").Replace("b\n3", "b\n0 -1e20 1e20", StringComparison.Ordinal)).Model.Variables;

        Assert.Equal((double.NegativeInfinity, double.PositiveInfinity), (variables.Lower[0], variables.Upper[0]));
    }

    [Theory]
    [InlineData("O0 0", "F0 1 -1 gamma\nO0 0", "'gamma'")]
    [InlineData("O0 0", "S0 2 sos\n0 1\n1 1\nO0 0", "SOS")]
    [InlineData("O0 0", "L0\nn1\nO0 0", "logical")]
    [InlineData("\n1 1\t", "\n5 1 2\t", "complementarity")]
    [InlineData(" 0 0 0 0 0 \t# discrete", " 0 3 0 0 0 # discrete", "more integer variables than variables")]
    [InlineData("O0 0", "C0\nn0\nO0 0", "twice")]
    [InlineData("g3", "minimize", "not a .nl file")]
    [InlineData(" 2 1 1 0 0", " 2000000000 1 1 0 0", "ends before")]
    public void What_cannot_be_solved_is_refused_by_name(string part, string replacement, string cause)
    {
        string text = File.ReadAllText(NlSamples.PathOf("disc"));
        int place = text.IndexOf(part, StringComparison.Ordinal);
        Assert.Contains(
            cause, Refusal(text[..place] + replacement + text[(place + part.Length)..]).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("0 0 0 1 0", false, true)]
    [InlineData("0 0 0 2 0", true, true)]
    public void Integers_come_last_in_their_group(string counts, bool first, bool second)
    {
        string text = File.ReadAllText(NlSamples.PathOf("disc"))
            .Replace(" 0 0 0 0 0 \t# discrete", $" {counts} # discrete", StringComparison.Ordinal);
        NlFile file = NlFile.Read(System.Text.Encoding.UTF8.GetBytes(text), ModelLimits.Default, default);
        Assert.Equal([first, second], file.Model.Variables.IsInteger!);
    }

    [Theory]
    [InlineData("o0 o13 v0 o14 v1", 1 + 3)]
    [InlineData("o35 o22 v0 n1 o43 o16 v0 v1", 2.5)]
    [InlineData("o35 o21 o28 v1 v0 o34 o24 v0 n1 n7 n9", 7)]
    [InlineData("o35 o20 o29 v0 v1 o30 v0 n1.5 n7 n9", 9)]
    public void Choices_and_jumps_are_read(string formula, double value)
    {
        Model model = NlFile.Read(System.Text.Encoding.UTF8.GetBytes(Objective(formula)), ModelLimits.Default, default).Model;
        Assert.Equal(value, Modeling.Texts.Values(model, 1.5, 2.5)[0]);
    }

    [Fact]
    public void An_error_has_its_line_and_column()
    {
        Diagnostic error = Refusal(Objective("o0 v0 o55 v1"));
        Assert.Equal(("P703", 14, 2, 2), (error.Code, error.Line, error.Column, error.Length));
    }

    [Fact]
    public void Hints_blank_lines_and_carriage_returns_are_passed_over()
    {
        string text = Objective("o1 v0 v1").Replace("O0 0", "S4 1 scaling_factor\n0 0.5\n\nd0\nO0 0", StringComparison.Ordinal);
        Assert.Equal(2.75, new Problem(Read(text.ReplaceLineEndings("\r\n")).Model).Evaluate(Point).Objective);
    }

    [Fact]
    public void Defined_variables_add_their_linear_parts()
    {
        const double X = 0.75, Y = -2;
        double bowl = ((X - 1) * (X - 1)) + Math.Exp(Y) + (2 * X);
        (double objective, double[] slacks) = NlSamples.Load("defined").Evaluate([X, Y]);
        Assert.Equal(Math.Exp(bowl / 4) + Y + bowl + (Y * Y) + 7, objective, 1e-14);
        Assert.Equal(1.5 - (bowl - (3 * Y) - X), Assert.Single(slacks), 1e-14);
    }

    [Theory]
    [InlineData("defined")]
    [InlineData("functions")]
    [InlineData("ranges")]
    public void A_binary_file_is_the_model_of_its_text(string name)
    {
        (Problem text, Problem binary) = (NlSamples.Load(name), NlSamples.Load(name + "-binary"));
        double[] point =
            [.. text.Variables.Select((variable, index) => (text.Bounds(variable).Lower > 1 ? 1.5 : 0.3) + (index / 40.0))];
        Assert.True(double.IsFinite(text.Evaluate(point).Objective));
        Assert.Equal(text.Evaluate(point).Objective, binary.Evaluate(point).Objective);
        Assert.Equal(text.Evaluate(point).Slacks, binary.Evaluate(point).Slacks);
        Assert.Equal(text.Model.Variables.Upper, binary.Model.Variables.Upper);
        Assert.Equal(text.Model.Variables.Start, binary.Model.Variables.Start);
    }

    [Fact]
    public void Names_come_from_the_files_beside_it_or_else_from_positions()
    {
        Problem ranges = NlSamples.Load("ranges");
        Assert.Equal(["x[bread]", "x[milk]", "x[beans]"], NlSamples.Load("diet").Variables);
        Assert.Equal(
            ["low (lower)", "slack (lower)", "low (upper)", "slack (upper)", "high (lower)", "high (upper)"], RowNames(ranges));
        Assert.Equal(["x[0]", "x[1]"], NlSamples.Load("disc").Variables);
        Assert.Equal(["c[0]"], RowNames(NlSamples.Load("disc")));

        static IEnumerable<string> RowNames(Problem problem) =>
            Enumerable.Range(0, problem.Model.RowCount).Select(problem.Model.RowName);
    }

    [Theory]
    [InlineData("hs71")]
    [InlineData("defined-binary")]
    public void A_file_cut_short_anywhere_is_refused(string name)
    {
        byte[] bytes = File.ReadAllBytes(NlSamples.PathOf(name));
        for (int length = 0; length < bytes.Length; length++)
            Assert.Throws<FormulaException>(() => NlFile.Read(bytes[..length], ModelLimits.Default, default));
    }

    [Theory]
    [InlineData("defined")]
    [InlineData("ranges-binary")]
    public void A_damaged_file_gives_a_model_or_diagnostics(string name)
    {
        byte[] whole = File.ReadAllBytes(NlSamples.PathOf(name));
        var random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 2000; trial++)
        {
            byte[] bytes = [.. whole];
            bytes[random.Next(bytes.Length)] = trial % 2 == 0 ? (byte)random.Next(256) : "0123459-\nvoVJ"u8[random.Next(13)];
            Exception? fault = Record.Exception(() => NlFile.Read(bytes, ModelLimits.Default, default));
            Assert.True(fault is null or FormulaException, fault?.ToString());
            refused += fault is null ? 0 : 1;
        }

        Assert.InRange(refused, 200, 1900);
    }

    [Fact]
    public void Depth_costs_no_stack_and_a_chain_of_sums_becomes_lanes()
    {
        const int Depth = 100_000;
        Model nested = Read(Objective(string.Concat(Enumerable.Repeat("o16 ", Depth + 1)) + "v0")).Model;
        Model chain = Read(Objective(
            string.Concat(Enumerable.Repeat("o0 ", Depth)) + string.Join(' ', Enumerable.Repeat("o77 v1", Depth + 1)))).Model;
        Assert.Equal(-0.75, new Problem(nested).Evaluate(Point).Objective);
        Assert.Equal(4 * (Depth + 1), new Problem(chain).Evaluate(Point).Objective);
        Assert.InRange(chain.Graph.Count, 1, 5);
    }

    [Fact]
    public void Limits_and_cancellation_reach_the_reader()
    {
        string path = NlSamples.PathOf("entropy");
        ModelLimits[] low =
            [new() { Variables = 29 }, new() { Constraints = 1 }, new() { Nodes = 50 }, new() { TextLength = 99 }];
        foreach (ReadOptions options in low.Select(limits => new ReadOptions { Limits = limits }))
            Assert.Equal("P704", Assert.Throws<FormulaException>(() => Problem.Load(path, options)).Diagnostics[0].Code);
        Assert.Throws<OperationCanceledException>(() => Problem.Load(path, null, new CancellationToken(canceled: true)));
        Assert.Equal("P701", Assert.Throws<FormulaException>(() => NlSamples.Load("absent")).Diagnostics[0].Code);
    }

    private static string Objective(string formula) =>
        "g3 1 1 0\n 2 0 1 0 0\n 0 1\n 0 0\n 0 2 0\n 0 0 0 1\n 0 0 0 0 0\n 0 0\n 0 0\n 0 0 0 0 0\n"
        + $"O0 0\n{formula.Replace(' ', '\n')}\nb\n3\n3\n";

    private static NlFile Read(string text) => NlFile.Read(Encoding.UTF8.GetBytes(text), ModelLimits.Default, default);

    private static Diagnostic Refusal(string text) =>
        Assert.Single(Assert.Throws<FormulaException>(() => Read(text)).Diagnostics);
}
