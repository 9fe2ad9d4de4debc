namespace Pincer.Tests.Modeling;

public class LikelihoodTests
{
    // The optima are SciPy's, from log_expit and log_ndtr.
    [Theory]
    [InlineData("1/(1 + exp(-z))", -2.683915163508707)]
    [InlineData("exp(z)/(exp(z) + 1)", -2.683915163508707)]
    [InlineData("sigmoid(z)", -2.683915163508707)]
    [InlineData("normcdf(z)", -2.6571210621454586)]
    public void A_probability_may_round_to_0_or_1(string link, double optimum) => Texts.AssertOptimum(optimum, Problem.Parse($"""
        param y = [0, 0, 0, 1, 0, 1, 1]
        param x = [-5000, -2, -1, -0.5, 0.5, 1, 100]
        let P(z) = {link}
        let p[i in 1..7] = P(a + b*x[i])
        max sum(y[i]*log(p[i]) + log(1 - p[i])*(1 - y[i]) for i in 1..7)
        """));

    [Fact]
    public void A_weight_of_zero_keeps_the_domain()
    {
        Assert.Equal(0, Texts.Values(Texts.Bind("min 0*log(x)").Model, 0.0)[0]);
        Assert.Equal(double.NaN, Texts.Values(Texts.Bind("min 0*log(x)").Model, -1e-9)[0]);
    }

    [Theory]
    [InlineData("min gamma(x + 1); gamma >= 0", 3)]
    [InlineData("min gamma(x + 4)", 24)]
    [InlineData("min 2 gamma x + gamma y", 7)]
    [InlineData("min arcsec(2x) + arccsc(2x) + arccot(x)", 3 * Math.PI / 4)]
    public void A_later_function_is_a_name_where_the_text_uses_it_as_one(string text, double value) =>
        Assert.Equal(value, Texts.Values(Texts.Bind(text).Model)[0], 1e-15);
}
