using Pincer.Functions;

namespace Pincer.Tests.Symbolic;

public class DifferentiatorTests
{
    public static TheoryData<string> EveryFunction =>
    [
        .. UnaryFunctions.All.Where(function => function.Derivative is not null)
            .Select(function => function.Name + (function.Name == "acosh" ? "(3*x*y + 1)" : "(x*y)")),
        "atan2(x, y)", "atan2(y, x^2)", "huber(x, 2)", "huber(-9x, 2)", "x^y", "y^x", "x^x", "norm(x, y, x*y)",
        "logsumexp(x, y, 2x)", "max(x^2, y, 3x)", "min(x^2, y, 3x)", "pos(x*y)", "prod(x + i for i in 1..40)",
        "max(sin(i*x) for i in 1..30)", "min(sin(i*x) for i in 1..30)", "max(i*x for i in 1..30)", "min(i*x for i in 1..30)",
        "max(x, x)", "max(x, x, x)", "max(2x, x + x, y)",
    ];

    [Theory]
    [InlineData("x^2*y + abs(y)", "2*x*y")]
    [InlineData("y + 3", "0")]
    [InlineData("x^3 - 3x^2 + 2x - 7", "3*x^2 - 6*x + 2")]
    [InlineData("x*x*x + x*x", "3*x^2 + 2*x")]
    [InlineData("(x - 2)^2", "2*(x - 2)")]
    [InlineData("100(y - x^2)^2 + (1 - x)^2", "-400*x*(y - x^2) - 2*(1 - x)")]
    [InlineData("x^2/3 + 0.1x^3", "2*x/3 + 0.3*x^2")]
    [InlineData("x^1.1", "1.1*x^0.1")]
    [InlineData("x^(1/3)", "1/(3*x^(2/3))")]
    [InlineData("y/x", "-y/x^2")]
    [InlineData("x*log(x)", "log(x) + 1")]
    [InlineData("sqrt(x^2 + y^2)", "x/sqrt(x^2 + y^2)")]
    [InlineData("sin(x)^2 + cos(x)^2", "0")]
    [InlineData("exp(-x^2/2)", "-x*exp(-x^2/2)")]
    [InlineData("sin(2pi*x)", "2*pi*cos(2*pi*x)")]
    [InlineData("2(x^2 + sin(x)) + x^2", "6*x + 2*cos(x)")]
    [InlineData("2^x", "2^x*log(2)")]
    [InlineData("e^x", "exp(x)")]
    [InlineData("x^n", "n*x^(n - 1)")]
    [InlineData("(1e200*x)*(1e200*y)", "1e200*(1e200*y)")]
    [InlineData("abs(x)", "x/abs(x)")]
    [InlineData("max(x, 0)", "max(x, 0)/x")]
    public void Derivatives_are_tidy(string text, string expected) =>
        Assert.Equal(expected, Formula.Parse(text).Differentiate("x").ToString());

    [Theory]
    [MemberData(nameof(EveryFunction))]
    public void Every_rule_agrees_with_finite_differences_after_printing(string text)
    {
        Formula formula = Formula.Parse(text);
        CompiledFormula value = formula.Compile("x", "y");
        CompiledFormula slope = Formula.Parse(formula.Differentiate("x").ToString()).Compile("x", "y");
        double expected = (value.Evaluate([0.6 + 1e-6, 0.7]) - value.Evaluate([0.6 - 1e-6, 0.7])) / 2e-6;
        Assert.True(double.IsFinite(expected));
        Assert.Equal(expected, slope.Evaluate([0.6, 0.7]), 1e-7 * (1 + Math.Abs(expected)));
    }

    [Fact]
    public void Random_derivatives_agree_with_finite_differences()
    {
        var random = new Random(6);
        int compared = 0;
        for (int trial = 0; trial < 2000; trial++)
        {
            RandomFormula sample = RandomFormula.Next(random, 1 + (trial % 5));
            double[] point = RandomFormula.Point(random);
            double Moved(double step) => sample.Value([point[0] + step, point[1], point[2]]);
            double coarse = (Moved(1e-5) - Moved(0)) / 1e-5, fine = (Moved(1e-6) - Moved(-1e-6)) / 2e-6;
            double slope = sample.Formula.Differentiate("x").Compile(RandomFormula.Names).Evaluate(point);

            // Differences are no oracle near a pole or a kink, and a part such as abs(x - x) is on its kink everywhere.
            if (!(Math.Abs(coarse - fine) < 1e-3 * (1 + Math.Abs(fine)) && Math.Abs(Moved(0)) < 1e3) || double.IsNaN(slope))
                continue;
            compared++;
            Assert.True(Math.Abs(slope - fine) < 1e-5 * (1 + Math.Abs(fine)),
                $"{sample.Formula}: {slope}, not {fine}, at {string.Join(", ", point)}");
        }

        Assert.InRange(compared, 1500, 2000);
    }

    [Theory]
    [InlineData("abs(x)")]
    [InlineData("max(x, -x)")]
    [InlineData("norm(x, 2x)")]
    public void On_a_kink_the_formula_is_undefined_and_the_compiled_gradient_is_a_subgradient(string text)
    {
        Formula formula = Formula.Parse(text);
        Assert.Equal(double.NaN, formula.Differentiate("x").Compile("x").Evaluate([0]));
        Assert.InRange(formula.Compile("x").Gradient([0])[0], -1, 1);
    }

    [Theory]
    [InlineData("sqrt(x^2)", -3, -1)]
    [InlineData("(x^2)^0.5", -3, -1)]
    [InlineData("(4*x^2)^1.5", -1, -24)]
    [InlineData("(-x)^0.5", -4, -0.25)]
    [InlineData("x^2 + x", 0, 1)]
    [InlineData("max(1e-3*x, -exp(100x))", 1, 1e-3)]
    public void Tidying_keeps_signs_and_sizes(string text, double x, double expected) =>
        Assert.Equal(expected, Formula.Parse(text).Differentiate("x").Compile("x").Evaluate([x]), 1e-14 * Math.Abs(expected));

    [Fact]
    public void Shared_parts_are_differentiated_once()
    {
        (Formula formula, double value, double slope) = (Formula.Variable("x"), 0.3, 1);
        for (int level = 0; level < 300; level++)
            (formula, value, slope) =
                (formula - (formula * Formula.Sin(formula) / 50), value - (value * Math.Sin(value) / 50), slope * Step(value));
        Assert.Equal(slope, formula.Differentiate("x").Compile("x").Evaluate([0.3]), 1e-12);

        static double Step(double value) => 1 - ((Math.Sin(value) + (value * Math.Cos(value))) / 50);
    }
}
