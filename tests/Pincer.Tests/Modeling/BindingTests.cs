using Pincer.Expressions;
using Pincer.Modeling;

namespace Pincer.Tests.Modeling;

/// <summary>Unless a test gives a point, the variables are 1, 2, 3 and so on.</summary>
public class BindingTests
{
    [Theory]
    [InlineData("-x[2]^2 + 2^-1", -3.5)]
    [InlineData("sum(x) + prod(x) + max(x) - min(x)", 37)]
    [InlineData("norm(x[3], x[4]) + hypot(x[3], 4) + norm1(-x[1], 2) + norminf(x[1], -7)", 20)]
    [InlineData("norm1(1 - x[i] for i in 1..4) + norminf(x) + norm([x[3], x[4]])", 15)]
    [InlineData("sqr(x[3]) + pos(x[1] - 2) + pos(x[4]) + pow(x[2], 3) + huber(x[4], 2) + huber(x[1], 2)", 27.5)]
    [InlineData("dot(c, x) + len(c) + rows(A) + 10*cols(A) + len(S)", 339)]
    [InlineData("sum(A[i,j]*x[j] for i in 1..2 for j in 1..3)", 46)]
    [InlineData("sum(x[i]*x[j] for i in 1..4, j in i+1..4)", 35)]
    [InlineData("sum(sum(x[j] for j in 1..i-1) for i in 1..4)", 10)]
    [InlineData("sum(max(x[j]*i for j in 1..4 if j != i) for i in 1..4)", 36)]
    [InlineData("sum(x[i] for i in 1..0) + prod(x[i] for i in 1..4 if i > 9)", 1)]
    [InlineData("sum(if(i == 1, 7, x[i-1]) for i in 1..4)", 13)]
    [InlineData("sum(x[i] for i in 1..4 if i > 1 and c[i-1] >= 20)", 7)]
    [InlineData("sum(x[i] for i in 1..4 if i == 1 or not c[i-1] < 30)", 5)]
    [InlineData("sum(x[i] for i in 1..4 if 1 < i <= 3)", 5)]
    [InlineData("sum(x[mod(i - 2, 4) + 1]*i for i in 1..2)", 6)]
    [InlineData("round(2.5) + round(-2.5) + floor(-1.5) + ceil(1.2) + mod(-1, 5) + mod(5.5, 2) + sign(-3)", 4.5)]
    [InlineData("sum(w[p]*w[q] for p in S for q in S if p < q)", 31)]
    [InlineData("sum(w[p] for p in {red, blue} if p != \"red\") + w[\"green\"]", 8)]
    [InlineData("sum((t - 2020)*x[t - 2020] for t in {2021, 2023})", 10)]
    [InlineData("sum(r[i] for i in 1..2) + f(r[4], x[1]) + total(x) + total(c)", 125)]
    [InlineData("sum(f(x[i], i) for i in 1..4)", 60)]
    [InlineData("sum((x[i] - sum(x[j] for j in 1..4)/4)^2 for i in 1..4)", 5)]
    [InlineData("sum(sum(x[k]*i for k in 1..i) for i in 1..3 for j in 1..2 if i != 2)", 38)]
    public void A_formula_has_its_value(string formula, double expected)
    {
        const string Declarations = """
            var x[1..4]
            param c = [10, 20, 30, 40], A = [[1, 2, 3], [4, 5, 6]]
            set S = {red, green, blue}
            param w[S] = [2, 3, 5]
            let r[i in 1..4] = x[i] + 1
            let f(a, b) = 2*a*b
            let total(v) = sum(v)
            """;
        Assert.Equal(expected, Texts.Values(Texts.Bind($"{Declarations}\nminimize {formula}").Model)[0], 1e-12);
    }

    [Fact]
    public void Arithmetic_is_done_in_the_order_written()
    {
        Model model = Texts.Bind("var x, y; min x - (y + 1); 0.1 + 0.2 + x >= 0.3; x + 0.1 + 0.2 <= y; y/3*3 == x").Model;
        (double x, double y) = (0.7, 1e16);
        Assert.Equal([x - (y + 1), 0.3 - (0.1 + 0.2 + x), x + 0.1 + 0.2 - y, (y / 3 * 3) - x], Texts.Values(model, x, y));
    }

    [Fact]
    public void A_sum_is_a_few_nodes_however_many_terms_it_has()
    {
        Graph graph =
            Texts.Bind("var x[1..5000]; min sum((x[i] - sum(x[j] for j in 1..5000)/5000)^2 for i in 1..5000)").Model.Graph;
        Assert.InRange(graph.Count, 1, 12);
        Assert.InRange(graph.CellCount, 1, 10 * 5000);
    }

    [Fact]
    public void Each_node_quotes_its_own_text()
    {
        Model model = Texts.Bind("min 3 + √(x·y) / 2").Model;
        HashSet<string> expected = ["3", "x", "y", "(x·y)", "√(x·y)", "2", "√(x·y) / 2", "3 + √(x·y) / 2"];
        Assert.Equal(expected, [.. Enumerable.Range(0, model.Graph.Count).Select(model.Quote)]);
    }

    [Fact]
    public void Variables_have_their_names_bounds_and_starts()
    {
        VariableTable table = Texts.Bind("""
            param lo = [1, 2]
            set S = {b, a}
            var u[i in 0..1, j in 1..2 if i + j != 2] in [lo[j], inf] start i/4
            var w[S] <= [5, 6]
            start w = 3, w["a"] = 4
            """).Model.Variables;
        Assert.Equal(["u[0,1]", "u[1,2]", "w[b]", "w[a]"], Enumerable.Range(0, 4).Select(table.Name));
        Assert.Equal([1, 2, double.NegativeInfinity, double.NegativeInfinity], table.Lower);
        Assert.Equal([double.PositiveInfinity, double.PositiveInfinity, 5, 6], table.Upper);
        Assert.Equal([0, 0.25, 3, 4], table.Start);
    }

    [Fact]
    public void An_undeclared_array_has_the_elements_that_the_text_names()
    {
        Model model = Texts.Bind("min sum(x) + y; x[7] >= x[-1] + u[2, \"a\"]; x[i] <= 0 for i in 0..1").Model;
        Assert.Equal(["x[-1]", "x[0]", "x[1]", "x[7]", "y", "u[2,a]"], Texts.VariableNames(model));
        Assert.Equal([15, 3, 2, 3], Texts.Values(model));
    }

    [Theory]
    [InlineData("x[1]  +  y <= 1", "x[1] + y <= 1")]
    [InlineData("c: x[i] <= j for i in 1..2 for j in i..2", "c[1,1]|c[1,2]|c[2,2]")]
    [InlineData("x[i] <= 1 for i in 2..2", "x[i] <= 1 for i = 2")]
    [InlineData("c: 0 <= x <= u", "c[1].lower|c[2].lower|c[2].upper")]
    [InlineData("x <= u", "x[2] <= u[2]")]
    [InlineData("y in [0, 1]", "0 <= y|y <= 1")]
    [InlineData("c: x[1], y >= 0", "c.x[1]|c.y")]
    public void Rows_are_named_by_label_or_text_and_an_infinite_bound_makes_none(string constraint, string names) =>
        Assert.Equal(names.Split('|'), Texts.RowNames(Texts.Bind($"var x[1..2], y; param u = [inf, 3]; {constraint}").Model));

    [Fact]
    public void Arrays_over_the_same_labels_are_paired_by_label()
    {
        Model model =
            Texts.Bind("set S = {a, b}; set T = {b, a}; param c[T] = [10, 20]; var x[S] <= c; min dot(x, c); x <= c").Model;
        Assert.Equal([20, 10], model.Variables.Upper);
        Assert.Equal([40, -19, -8], Texts.Values(model));
    }

    [Fact]
    public void A_missing_number_is_no_fault_while_nothing_reads_it() =>
        Assert.Equal([3], Texts.Values(Texts.Bind("param d = [2, NaN]; let r[i in 1..2] = x + d[i]; min r[1]").Model));

    [Fact]
    public void A_formula_is_read_in_the_scope_of_a_model()
    {
        BoundModel model =
            Texts.Bind("var x[1..2], th; param k = 3; let r[i in 1..2] = k*x[i]; let f(a) = a + r[2]; min z = sum(r)");
        Assert.Equal([24], ValuesOf(model.BindFormula("z + f(th) + th(1 + 1)")));
        Assert.Equal([3, 6], ValuesOf(model.BindFormula("r")));
        Assert.Equal("r[2]", model.BindFormula("r").ElementName!(1));
        Assert.Equal("P201", Texts.Errors(() => model.BindFormula("unknown"))[0].Code);
    }

    [Fact]
    public void Readings_show_what_was_decided() =>
        Assert.Equal(
            ["var x", "let t = 1/2*x", "minimize tan(t)*2^(x^2)", "t == 3", "x <= 1"],
            Texts.Bind("var x; t = 1/2x; min TG(t)*2^x^2; t = 3, x < 1").Readings());

    [Fact]
    public void A_formula_alone_makes_variables_and_may_begin_with_definitions()
    {
        BoundFormula formula = ModelSource.BindFormula("let t = x[3] + w[\"A\"]; t*t");
        Assert.Equal(["x[3]", "w[A]"], Enumerable.Range(0, 2).Select(formula.Variables.Name));
        Assert.Equal([9], ValuesOf(formula));
    }

    private static double[] ValuesOf(BoundFormula formula)
    {
        var evaluator = new GraphEvaluator(formula.Graph);
        evaluator.Evaluate([1, 2, 3]);
        return formula.Graph.Lanes(evaluator.Cells, formula.Node).ToArray();
    }
}
