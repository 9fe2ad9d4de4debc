using Pincer.Expressions;
using Pincer.Verified;
using Pincer.Verified.Forms;
using static Pincer.Tests.Verified.Models;

namespace Pincer.Tests.Verified;

public class ConvexityTests
{
    private const string Free = "var x, y, z; ", Positive = "var x, y, z >= 0; ";

    public static TheoryData<string, string> ConvexFormulas => new()
    {
        { Free, "exp(x - y) + max(x, y^2, abs(z)) + norm(x, y - 1) + logsumexp(x, y) + huber(x, 2)" },
        { Free, "(x^2 + y^2)^2 + pos(x - y)^3 - min(x, 1 - y^2)" },
        { Free, "x^2 - x*y + y^2" },
        { Free, "x^2 + 6*x*y + 9*y^2" },
        { Free, "3*x^2 + 6*x*y + 3*y^2 + 6*x*z + 6*y*z + 3*z^2" },
        { Free, "(0.1*x - y)^2 - (0.1*x - y)*(0.3*y - z) + (0.3*y - z)^2" },
        { Free, "0.1*x*x + (x - y)*(x - y) + z*z*z*z" },
        { Free, "exp(x^2 - x*y + y^2) + max(x*(x + y) + y^2, z)" },
        { Free, "sqrt(1 + 3*(x^2 + (y - z)^2)) + (x^2 + y^2)^0.5" },
        { Free, "sqrt(x^2 + x*y + y^2 - 2*x + 5)" },
        { Free, "(x^2 - x*y + y^2)^2" },
        { Free, "(x^4 + y^4)^0.25" },
        { Free, "log(exp(x) + 2*exp(y^2) + 1)" },
        { Free, "0.9^x*0.8^y + exp(x)*exp(z) + log(cosh(x))" },
        { Free, "-log(1 - x^2 - y^2) - sqrt(z) - sqrt(2 - x^2 + x*y - y^2)" },
        { Free, "x*log(x) + (1 - y)*log(1 - y) + (x - z)*log(x - z)" },
        { Free, "x^1.5 + y*log(y/90)" },
        { "var x; var y >= 0; ", "x^2/y + (x - 1)^4/y^2 + (x^2 + 1)/(y + 2)" },
        { Positive, "1/(x*y^2) + 61/z^3 + x^3 + x^-0.5*y^-1" },
        { Positive, "-x^0.2*y^0.5*z^0.1 - sqrt(x*y) - log(x*y*z) - (sqrt(x) + sqrt(y))^2" },
        { Positive, "x*(log(x/(x + y)) - 6) + y*(log(y) - log(x + y))" },
        { Positive, "-1.5*z/(1 + z) + (x + 3)/(x + 1)" },
        { Positive, "x*exp(x) + y^2 - y*z + z^2 + z^3" },
        { "var x in [0, 3]; var y in [1, 2]; ", "-sin(x) + y^4 - 1.9*y^3 + x*log(1 + x)" },
        { "var x, y in [-1, 1]; ", "x^2 + y^2 + sin(x*y)/2" },
        { "var x in [2, 2]; var y; ", "x*y^2 + y^x" },
        { "var x <= -1; ", "-1/x + 1/x^2 - x^3" },
    };

    [Theory]
    [MemberData(nameof(ConvexFormulas))]
    public void Convex_formulas_are_shown_convex_at_any_scale(string variables, string formula)
    {
        foreach (string scale in new[] { "1", "1e-9", "1e9" })
        {
            ModelAnalysis analysis = Analyze($"{variables}minimize {scale}*({formula})");
            Assert.True(analysis.IsConvex, analysis.WhyNotConvex());
            Assert.True(Analyze($"{variables}maximize -({formula})/{scale}").IsConvex);
        }
    }

    [Theory]
    [InlineData("minimize -x^3; x <= 1")]
    [InlineData("minimize (x - 0.5)^2; x^2 == 1")]
    [InlineData("minimize x^2 - 2*abs(x) + x")]
    [InlineData("minimize x; (x^2 - 1)^2 - 0.1*x <= 0.09")]
    [InlineData("var x, y in [-1e6, 1e6]; minimize x^2 + y^2 - 2.000000001*x*y")]
    [InlineData("minimize x^2 + y^2 - 2.0000000000000004*x*y")]
    [InlineData("minimize x^2 + 6*x*y + 8.999999999999998*y^2")]
    [InlineData("minimize (x - y)^2 - 1e-20*x*y")]
    [InlineData("minimize x^2 + 1e-200*x*y")]
    [InlineData("var x in [-3, 3]; minimize 1/x^2 + (x - 1)^2")]
    [InlineData("var x in [-3, 3]; minimize x^-2")]
    [InlineData("var x in [-3, 3]; minimize -log(x^2)")]
    [InlineData("var x in [-3, 3]; minimize -log(abs(x))")]
    [InlineData("minimize (x^2 - 1)^1.5 + x")]
    [InlineData("minimize x + 0*sqrt(x^2 - 1)")]
    [InlineData("minimize (x^2 - 2)^2 + x")]
    [InlineData("minimize abs(x^2 - 1)")]
    [InlineData("minimize norm(x^2 - 1, y)")]
    [InlineData("minimize sqrt(x^2 - 1)")]
    [InlineData("minimize sqrt(x^2 + y^2 - 1e-12)")]
    [InlineData("minimize sqrt(x^2 + 3*x*y + y^2 + 1)")]
    [InlineData("minimize sqrt(x^2 + x + 0.2)")]
    [InlineData("minimize sqrt(abs(x))")]
    [InlineData("minimize log(1 + x^2)")]
    [InlineData("minimize log(exp(x) - 1)")]
    [InlineData("minimize log(exp(x) + exp(-y^2))")]
    [InlineData("minimize x^2/y")]
    [InlineData("minimize x^2*y^2")]
    [InlineData("minimize -sqrt(x*y)")]
    [InlineData("minimize -log(x*y)")]
    [InlineData("var x, y >= 0; minimize x^2/y^1.0001")]
    [InlineData("var x, y >= 0; minimize -x^0.5*y^0.5001")]
    [InlineData("var x, y >= 0; minimize x + sqrt(-x*y)")]
    [InlineData("var x, y >= 0; minimize x*log(x/y^1.01)")]
    [InlineData("var x, y >= 0; minimize x*log(x*y)")]
    [InlineData("var x, y >= 0; minimize exp(x)*y^2")]
    [InlineData("var x <= 0; minimize x*log(-x)")]
    [InlineData("minimize x*log(x^2)")]
    [InlineData("minimize -x/(1 + x)")]
    [InlineData("var x in [0, 3.2]; minimize -sin(x)")]
    [InlineData("var x in [1, 5]; minimize tan(x)^2")]
    [InlineData("var x in [-1, 1]; minimize cbrt(x)^2")]
    [InlineData("var x in [-1, 1]; minimize atan2(x, -1) + 100*x^2")]
    [InlineData("var x in [-1, 1]; minimize x^2 - 1e-9*exp(-1e12*(x - 0.3)^2)")]
    [InlineData("var x in [-1, 1]; minimize 100*x^2 + min(x, 0)")]
    [InlineData("minimize (exp(x) - 1)^2")]
    [InlineData("minimize (x^4 + y^4)^0.24")]
    public void Impostors_are_not(string text)
    {
        ModelAnalysis analysis = Analyze(text);
        Assert.False(analysis.IsConvex);
        Assert.Contains("because of", analysis.WhyNotConvex(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("2*x[i]^2", true)]
    [InlineData("1.99*x[i]^2", false)]
    public void A_long_sparse_quadratic_is_settled(string diagonal, bool convex)
    {
        // The second difference of a chain: semidefinite only just, and not diagonally dominant once it is squared.
        Assert.Equal(convex,
            Analyze($"var x[0..1001]; minimize sum({diagonal} for i in 0..1001) - sum(2*x[i]*x[i+1] for i in 0..1000)").IsConvex);
        Assert.Equal(convex, Analyze(
            $"var x[0..301]; minimize sum(3*{diagonal} for i in 0..301) - sum(8*x[i]*x[i+1] for i in 0..300)"
            + " + sum(2*x[i]*x[i+2] for i in 0..299)").IsConvex);
    }

    [Fact]
    public void Convexity_that_holds_only_on_the_feasible_set_covers_only_its_box()
    {
        ModelAnalysis analysis = Analyze("var x; minimize (x^2 - 1)^2 - 0.3*x; 0.6 <= x <= 3");
        Assert.True(analysis.Covers([1]));
        Assert.False(analysis.Covers([-1]));
    }

    [Fact]
    public void A_constraint_may_keep_a_sum_to_one_side_of_its_pole()
    {
        ModelAnalysis analysis = Analyze("var x[1..2]; minimize 1/(4 - sum(x)) + (x[1] - 9)^2 + x[2]^2; sum(x) <= 4");
        Assert.True(analysis.Covers([1, 2]));
        Assert.False(analysis.Covers([9, 0]));

        // A tangent beyond the pole is no minorant, which leaves the plain range.
        Assert.Equal(0, analysis.ProveLowerBound(Dual([9, 0], 0), double.PositiveInfinity, 19));
    }

    [Fact]
    public void Many_formulas_that_share_one_long_sum_stay_small()
    {
        Model model =
            Read("var x[1..3000]; let s = sum(x[i]^2 for i in 1..3000); minimize sum(sqrt(s + x[i]^2) for i in 1..3000)");
        Assert.InRange(NormalFormBuilder.Build(model, default).Size, 0, 300_000);
    }

    [Theory]
    [InlineData("minimize x^2 + exp(sin(y))", "the objective is not shown to be convex, because of sin(y)")]
    [InlineData("maximize x + y^2", "the objective is not shown to be concave, because of y^2")]
    [InlineData("minimize x; area: x*y + exp(x) <= 1", "constraint area is not shown to be convex, because of x*y")]
    [InlineData("minimize x; ring: x + y^2 == 1", "constraint ring is an equality that is not linear, because of y^2")]
    [InlineData("minimize x - log(x^2 - 1)", "the objective is not shown to be defined on a convex set, because of log(x^2 - 1)")]
    public void The_reason_quotes_the_part_to_blame(string text, string reason) =>
        Assert.Equal(reason, Analyze(text).WhyNotConvex());

    [Fact]
    public void Each_formula_has_its_shape()
    {
        ModelAnalysis analysis = Analyze("maximize log(x); a: x + y == 1; b: y^2 <= x; c: y^2 >= x; d: x*y <= 1");
        Assert.Equal(new(Shape.Concave, true, -1), analysis.ObjectiveShape());
        Assert.Equal([Shape.Affine, Shape.Convex, Shape.Concave, Shape.Unknown],
            Enumerable.Range(0, 4).Select(family => analysis.FamilyShape(family).Shape));
        Assert.Equal([true, true, false, false], Enumerable.Range(0, 4).Select(family => analysis.FamilyShape(family).Fits));
    }
}
