using Pincer.Tests.Symbolic;

namespace Pincer.Tests;

public class FormulaTests
{
    private static readonly Formula X = Formula.Variable("x"), Y = Formula.Variable("y");

    [Fact]
    public void A_compiled_formula_gives_its_value_gradient_and_Hessian()
    {
        CompiledFormula compiled = Formula.Parse("x^2*y + abs(y)").Compile("y", "unused", "x");
        Assert.Equal(20, compiled.Evaluate([2, 7, 3]));
        Assert.Equal([10, 0, 12], compiled.Gradient([2, 7, 3]));
        Assert.Equal(new double[,] { { 0, 0, 6 }, { 0, 0, 0 }, { 6, 0, 4 } }, compiled.Hessian([2, 7, 3]));
    }

    [Fact]
    public void The_Hessian_of_a_long_sum_inside_a_function_is_written_out()
    {
        const int Count = 200;
        Formula total = Formula.Sum(Enumerable.Range(0, Count).Select(index => (index + 1) * Formula.Variable("w", index)));
        Formula formula = total.Pow(2) + (total * Formula.Variable("w", 0));
        double[,] hessian = formula.Compile(formula.Variables).Hessian(new double[Count]);
        for (int row = 0; row < Count; row++)
        {
            for (int column = 0; column < Count; column++)
                Assert.Equal((2 * (row + 1) * (column + 1)) + (row == 0 ? column + 1 : 0) + (column == 0 ? row + 1 : 0),
                    hessian[row, column]);
        }
    }

    [Fact]
    public void Compiled_values_are_those_of_plain_arithmetic()
    {
        var random = new Random(7);
        for (int trial = 0; trial < 1000; trial++)
        {
            RandomFormula sample = RandomFormula.Next(random, 1 + (trial % 4));
            double[] point = RandomFormula.Point(random);
            (double expected, double actual) = (sample.Value(point), sample.Formula.Compile(RandomFormula.Names).Evaluate(point));
            bool agrees = double.IsNaN(expected)
                ? double.IsNaN(actual)
                : double.IsInfinity(expected) || Math.Abs(expected - actual) <= 1e-7 * (1 + Math.Abs(expected));
            Assert.True(agrees, $"{sample.Formula} is {actual}, not {expected}, at {string.Join(", ", point)}");
        }
    }

    [Fact]
    public void Where_a_formula_is_undefined_so_are_its_derivatives() =>
        Assert.Equal([double.NaN, double.NaN], (Formula.Log(X) + Y).Compile("x", "y").Gradient([-1, 0]));

    [Fact]
    public void Filling_spans_allocates_nothing()
    {
        CompiledFormula compiled = Formula.Parse("exp(x*y) + sin(x)").Compile("x", "y");
        double[] point = [0.5, 2], gradient = new double[2], hessian = new double[4];
        Assert.Equal(0, Enumerable.Range(0, 3).Min(_ => Allocated()));

        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int call = 0; call < 200; call++)
                _ = compiled.Evaluate(point) + compiled.Gradient(point, gradient) + compiled.Hessian(point, hessian);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Fact]
    public void Threads_may_share_a_compiled_formula()
    {
        CompiledFormula compiled = (X * X * Y).Compile("x", "y");
        Parallel.For(0, 20_000, index => Assert.Equal([6.0 * index, (double)index * index], compiled.Gradient([index, 3])));
    }

    [Fact]
    public void A_chain_of_a_hundred_thousand_additions_is_an_ordinary_formula()
    {
        const int Count = 100_000;
        Formula chain = 0;
        for (int index = 1; index <= Count; index++)
            chain += index * X.Pow(2);
        const double Total = Count * (Count + 1.0) / 2;
        Assert.Equal([2 * 3 * Total], chain.Compile("x").Gradient([3]));
        Assert.Equal(FormattableString.Invariant($"{2 * Total}*x"), chain.Differentiate("x").ToString());
        Assert.EndsWith(" + 99999*y^2 + 100000*y^2", chain.Substitute("x", Y).ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Substitution_replaces_all_at_once_and_keeps_the_grouping()
    {
        Assert.Equal("y - x", (X - Y).Substitute(new Dictionary<string, Formula> { ["x"] = Y, ["y"] = X }).ToString());
        Assert.Equal("(y + 1)^2", X.Pow(2).Substitute("x", Y + 1).ToString());
        Assert.Equal("(-3)^2", X.Pow(2).Substitute("x", -3).ToString());
    }

    [Fact]
    public void Variables_are_known_by_name_and_listed_in_order()
    {
        Formula formula = Formula.Variable("w", 10) + Y + Formula.Variable("w[ 2 ]") + Formula.Parse("y*w[10]");
        Assert.Equal(["w[2]", "w[10]", "y"], formula.Variables);
        Assert.Equal("w[\"AAPL\"]", Formula.Variable("w[AAPL]").ToString());
        Assert.Equal(["w[AAPL]"], Formula.Variable("w[\"AAPL\"]").Variables);
    }

    [Theory]
    [InlineData("")]
    [InlineData("pi")]
    [InlineData("e")]
    [InlineData("inf")]
    [InlineData("2x")]
    [InlineData("x y")]
    [InlineData("x + y")]
    [InlineData("x[]")]
    public void A_name_that_would_read_back_as_something_else_is_refused(string name) =>
        Assert.Throws<ArgumentException>(() => Formula.Variable(name));

    [Fact]
    public void Any_function_of_the_language_can_be_called_by_name()
    {
        Assert.Equal("atan2(y, x + 1)", Formula.Call("atan2", Y, X + 1).ToString());
        Assert.Equal("huber(x, 0.5)", Formula.Call("Huber", X, 0.5).ToString());
        Assert.Throws<FormulaException>(() => Formula.Call("huber", X, Y));
        Assert.Throws<FormulaException>(() => Formula.Call("sine", X));
        Assert.Throws<FormulaException>(() => Formula.Call("f", X));
    }

    [Fact]
    public void Mistakes_are_named()
    {
        Assert.Contains("'y'", Assert.Throws<ArgumentException>(() => (X + Y).Compile("x")).Message, StringComparison.Ordinal);
        Assert.Contains("twice", Assert.Throws<ArgumentException>(() => X.Compile("x", "x")).Message, StringComparison.Ordinal);
        Assert.Throws<ArgumentException>(() => X.Compile("x").Evaluate([1, 2]));
        Assert.Throws<ArgumentException>(() => X + double.NaN);
        Assert.Throws<ArgumentException>(() => Formula.Max());
        Assert.Equal(1, Assert.Throws<FormulaException>(() => Formula.Parse("x + * y")).Diagnostics[0].Line);
        Assert.All(
            new[] { null, "", "x <= 1", "x; y", "minimize x", "sin(" }, text => Assert.False(Formula.TryParse(text, out _)));
    }
}
