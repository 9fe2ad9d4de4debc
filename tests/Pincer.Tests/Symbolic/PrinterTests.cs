using System.Globalization;
using Pincer.Expressions;
using Pincer.Symbolic;

namespace Pincer.Tests.Symbolic;

public class PrinterTests
{
    private static readonly Formula X = Formula.Variable("x"), Y = Formula.Variable("y");

    [Theory]
    [InlineData("2x + 3(y - 1)", "2*x + 3*(y - 1)")]
    [InlineData("x - (y - z) + (a + b)", "x - (y - z) + (a + b)")]
    [InlineData("x/(y*z)*(a/b)", "x/(y*z)*(a/b)")]
    [InlineData("-x^2 + (-x)^2 + (-2)^x", "-x^2 + (-x)^2 + (-2)^x")]
    [InlineData("(x^y)^z + x^(y^z) + x^-1", "(x^y)^z + x^(y^z) + x^(-1)")]
    [InlineData("x + -2*y - -3", "x - 2*y - (-3)")]
    [InlineData("x^(1/3) + sin(2pi*x) + sqrt(2)*y + log(10)", "x^(1/3) + sin(2*pi*x) + sqrt(2)*y + log(10)")]
    [InlineData("1E-30*x + 1e22*y + 0.1", "1e-30*x + 1e22*y + 0.1")]
    [InlineData("|x| + ln(y) + max(x, y, 0)", "abs(x) + log(y) + max(x, y, 0)")]
    [InlineData("sum(i*x[i] for i in 2..3)", "2*x[2] + 3*x[3]")]
    public void A_formula_prints_as_it_would_be_typed(string text, string expected) =>
        Assert.Equal(expected, Formula.Parse(text).ToString());

    [Theory]
    [InlineData("x^2*y + abs(y)", @"x^{2} y + \left|y\right|")]
    [InlineData("(x + 1)/(2*y) - sqrt(x)", @"\frac{x + 1}{2 y} - \sqrt{x}")]
    [InlineData("x*2*3^y", @"x \cdot 2 \cdot 3^{y}")]
    [InlineData("(x/y)^2 + -1/x", @"\left(\frac{x}{y}\right)^{2} - \frac{1}{x}")]
    [InlineData("exp(-x)^2 + (1e-30)^x", @"\left(e^{-x}\right)^{2} + \left(1 \cdot 10^{-30}\right)^{x}")]
    [InlineData("alpha*x1 + θ*u[0,2] + cost_max", @"\alpha x_{1} + \theta u_{0,2} + \mathrm{cost}_{\mathrm{max}}")]
    [InlineData("sin(pi*x) + erf(log(x))", @"\sin\left(\pi x\right) + \operatorname{erf}\left(\ln\left(x\right)\right)")]
    public void A_formula_prints_as_LaTeX(string text, string expected) => Assert.Equal(expected, Formula.Parse(text).ToLatex());

    [Fact]
    public void What_is_printed_reads_back_with_the_same_values_bit_for_bit()
    {
        var random = new Random(4);
        for (int trial = 0; trial < 3000; trial++)
        {
            RandomFormula sample = RandomFormula.Next(random, 1 + (trial % 6));
            string text = sample.Formula.ToString();
            double[] point = RandomFormula.Point(random);
            (double expected, double actual) = (sample.Value(point), AsWritten(Formula.Parse(text), point));
            Assert.True(expected.Equals(actual), $"{text} is {actual}, not {expected}, at {string.Join(", ", point)}");
        }
    }

    [Fact]
    public void Any_number_reads_back_as_itself_in_any_locale()
    {
        var random = new Random(5);
        var german = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (german.NumberFormat.NumberDecimalSeparator, german.NumberFormat.NegativeSign) = (",", "~");
        CultureInfo.CurrentCulture = german;
        for (int trial = 0; trial < 2000; trial++)
        {
            double number = trial % 2 == 0
                ? Math.ScaleB(random.NextDouble() - 0.5, random.Next(-1060, 1020))
                : random.Next(-99, 99) * (trial % 4 == 1 ? 1 : Math.PI) / random.Next(1, 99);
            Assert.Equal(number, AsWritten(Formula.Parse(Formula.Parse((X * number).ToString()).ToString()), [1, 0, 0]));
        }
    }

    [Fact]
    public void Every_power_of_two_reads_back_as_itself() => Assert.All(Enumerable.Range(-1074, 2098), exponent =>
        Assert.Equal(Math.ScaleB(1, exponent),
            double.Parse(Formula.Constant(Math.ScaleB(1, exponent)).ToString(), CultureInfo.InvariantCulture)));

    [Fact]
    public void Shared_parts_are_named_rather_than_written_out_again_and_again()
    {
        (Formula formula, double expected) = (X + Formula.Variable("t1"), 0.5);
        for (int level = 0; level < 200; level++)
            (formula, expected) = (Formula.Sin(formula) + (formula / 2), Math.Sin(expected) + (expected / 2));
        Assert.InRange(formula.ToString().Length, 1000, 10_000);
        Assert.InRange(formula.ToLatex().Length, 1000, 30_000);
        Assert.Equal(expected, AsWritten(Formula.Parse(formula.ToString()).Substitute("t1", 0), [0.5, 0, 0]));
    }

    [Fact]
    public void A_formula_of_any_depth_reads_back()
    {
        (Formula formula, double expected) = (X, 0.5);
        for (int level = 0; level < 20_000; level++)
            (formula, expected) = (Y - Formula.Cos(formula), 0.25 - Math.Cos(expected));
        Assert.Equal(expected, AsWritten(Formula.Parse(formula.ToString()), [0.5, 0.25, 0]));
    }

    private static double AsWritten(Formula formula, double[] point)
    {
        (Graph graph, int node) = new TermList([formula.Term], RandomFormula.Names).ToGraph();
        var evaluator = new GraphEvaluator(graph);
        evaluator.Evaluate(point);
        return evaluator[node];
    }
}
