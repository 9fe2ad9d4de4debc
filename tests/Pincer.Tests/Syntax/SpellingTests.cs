using System.Globalization;
using Pincer.Modeling;
using Pincer.Tests.Modeling;

namespace Pincer.Tests.Syntax;

/// <summary>Each text gives the same model as the plain spelling beside it.</summary>
public class SpellingTests
{
    [Theory]
    [InlineData("MINIMISE: EXP(x) SUBJECT TO x >= 1", "minimize exp(x); x >= 1")]
    [InlineData("Max: x\nS.T.: x =< 1", "maximize x; x <= 1")]
    [InlineData("min x s. t. x => 1", "minimize x; x >= 1")]
    [InlineData("min x st x >= 1 and y = 2", "minimize x; x >= 1; y == 2")]
    [InlineData("min x\nst -x <= 1", "minimize x; -x <= 1")]
    [InlineData("min x such that x >= 1, y <= 2,", "minimize x; x >= 1; y <= 2")]
    [InlineData("min x where x >= y.", "minimize x; x >= y")]
    [InlineData("min (x - 1)^2, x >= 2", "minimize (x - 1)^2; x >= 2")]
    [InlineData("max(3x + 2y)\nmax(x, y) <= 1", "maximize 3*x + 2*y; 1 >= max(x, y)")]
    [InlineData("min f(x, y) = x + y\nf(x, y) >= 1", "minimize x + y; x + y >= 1")]
    [InlineData("max z = 3x + 2y; z <= 4", "maximize 3*x + 2*y; 3*x + 2*y <= 4")]
    [InlineData("min cost: 2x; cost >= 1", "minimize 2*x; 2*x >= 1")]
    [InlineData("min sum: x; 1. + sum(x, y) >= 2", "minimize x; 1 + (x + y) >= 2")]
    [InlineData("var s[1..2,1..3] in [0,5]; min s[1,2]+max(1,2)", "var s[1..2, 1..3] in [0, 5]; min s[1, 2] + 2")]
    [InlineData("min x₂π + πθ", "minimize x2*pi + πθ")]
    [InlineData("min t: t; t >= 1", "minimize t; t >= 1")]
    [InlineData("var z, x; max z = 3x", "var z, x; maximize z; z == 3*x")]
    [InlineData("f(x) = x1^2\n + x2^2 -> min\ng1(x) = x1 + x2 - 4 >= 0", "minimize x1^2 + x2^2; x1 + x2 - 4 >= 0")]
    [InlineData("x >= 0\n-x + y → MAX", "x >= 0; maximize -x + y")]
    [InlineData("min x + y; x, y >= 0", "minimize x + y; x >= 0; y >= 0")]
    [InlineData("min x + y; 0 <= x, y", "minimize x + y; x >= 0; y >= 0")]
    [InlineData("min x; x <= y, z <= 1", "minimize x; x <= y; z <= 1")]
    [InlineData("min x; x in [0; 1], y in [2, +oo), z ∈ [-∞, 3]", "minimize x; x >= 0; x <= 1; y >= 2; z <= 3")]
    [InlineData("min x; (x >= 1) and (x <= 2)", "minimize x; x >= 1; x <= 2")]
    [InlineData("min x\n-x + y <= 3\n- y\ny\n>= 0", "minimize x; -x + y <= 3 - y; y >= 0")]
    [InlineData("min x\n- y subject to x\n- y <= 3", "minimize x - y; x - y <= 3")]
    [InlineData("min x +\n y *\n (2\n + z)", "minimize x + y*(2 + z)")]
    [InlineData("min x # a\r// b\r/* c\r */ x >= 1", "minimize x; x >= 1")]
    [InlineData("min 1. + .5x + 1E-3y + 2e3 * -x + +y", "minimize 1 + 0.5*x + 0.001*y + 2000*(-x) + y")]
    [InlineData("min 3x^2 y + 2(x + 1)(x - 1) + 2|x| + x**3", "minimize 3*x^2*y + 2*(x + 1)*(x - 1) + 2*abs(x) + x^3")]
    [InlineData("min x(y + 1)^2 + x", "minimize x*((y + 1)^2) + x")]
    [InlineData("min th(x + 1); var th, x", "var th, x; minimize th*(x + 1)")]
    [InlineData("min 2 Th R^2; Th >= 1", "minimize 2*Th*R^2; Th >= 1")]
    [InlineData("min ||x| - 1| + |x||y| + |x - |y||", "minimize abs(abs(x) - 1) + abs(x)*abs(y) + abs(x - abs(y))")]
    [InlineData("min e^x + e^-y", "minimize exp(x) + exp(-y)")]
    [InlineData("min log(2, x) + log(10, x) + log(3, x) + lg(x)", "minimize log2(x) + log10(x) + ln(x)/ln(3) + log10(x)")]
    [InlineData("min tg(x) + ctg(x) + cotan(x) + cosec(x)", "minimize tan(x) + cot(x) + cot(x) + csc(x)")]
    [InlineData("min sh(x) + ch(x) + th(x) + arctg(x) + ArcSin(x)", "minimize sinh(x) + cosh(x) + tanh(x) + atan(x) + asin(x)")]
    [InlineData("min x₁² − 2·x₂³ – x₁ × x₂ ÷ 3 ⋅ 4", "minimize x1^2 - 2*x2^3 - x1*x2/3*4")]
    [InlineData("min 2πr⁻¹ + √r + √(r + 1) + ½r + 1e−3", "minimize 2*pi*r^-1 + sqrt(r) + sqrt(r + 1) + 0.5*r + 0.001")]
    [InlineData("min 𝑥 + 𝐲 + ℎ + 𝛼 + 𝟐𝜋 + proﬁt", "minimize x + y + h + α + 2*pi + profit")]
    [InlineData("min\u00A0x\u200B subject\u00A0to x\u2009⩾ 1, x ⩽ 2", "minimize x; x >= 1; x <= 2")]
    [InlineData("set S = {a, “b c”}; var x[S]; min x[‘a’] + x[«b c»]", "set S = {a, \"b c\"}; var x[S]; min x[a] + x[\"b c\"]")]
    [InlineData("var x >= 0, y <= 1 start 2, z\nstart z = 3", "var x >= 0; var y <= 1 start 2; var z start 3")]
    [InlineData("var x\n >= 0, <= 1\n start 1", "var x in [0, 1] start 1")]
    [InlineData("var start, set\nmin start + 2 set\nset + start <= 4", "var start, set; min start + 2*set; 4 >= set + start")]
    [InlineData("min x + a; var x >= a; param a = 2", "var x >= 2; minimize x + 2")]
    [InlineData("var h; tau = P/h; P = 6; min h; tau <= 2", "var h; minimize h; 6/h <= 2")]
    public void A_spelling_gives_the_plain_model(string typed, string plain)
    {
        BoundModel model = Texts.Bind(typed);
        Texts.AssertSame(Texts.Bind(plain).Model, model.Model);
        Assert.Empty(model.Warnings);
    }

    [Theory]
    [InlineData("min 1/2x", "minimize (1/2)*x", "(1/2)*x")]
    [InlineData("min 1/x(y + 1) + x", "minimize (1/x)*(y + 1) + x", "(1/x)*(y + 1)")]
    [InlineData("min 2^x^2", "minimize 2^(x^2)", "2^(x^2)")]
    [InlineData("min √2x", "minimize sqrt(2)*x", "(√2)*x")]
    [InlineData("min x; x < 2", "minimize x; x <= 2", "<=")]
    [InlineData("var x > 0", "var x >= 0", ">=")]
    [InlineData("min x; 0 <= x, y <= 1", "minimize x; x >= 0; y >= 0; x <= 1; y <= 1", "0 <= y <= 1")]
    [InlineData("min x; u >= x, y >= -u; param u = 2", "minimize x; x <= 2; y <= 2; x >= -2; y >= -2", "u >= y >= -u")]
    [InlineData("min x + y + xy", "var x, y, xy; minimize x + y + xy", "x*y")]
    [InlineData("min x1x2 + x1 + x2", "var x1x2, x1, x2; minimize x1x2 + x1 + x2", "x1*x2")]
    [InlineData("min x + x2", "var x, x2; minimize x + x2", "x^2")]
    [InlineData("min x + X", "var x, X; minimize x + X", "`x`")]
    [InlineData("min x1 + x_1", "var x1, x_1; minimize x1 + x_1", "`x1`")]
    [InlineData("min Pi", "var Pi; minimize Pi", "`pi`")]
    [InlineData("min x + sinx", "var x, sinx; minimize x + sinx", "sin(x)")]
    [InlineData("min x + e", "minimize x + exp(1)", "Euler")]
    [InlineData("min x + y; x >= 0 y >= 0", "minimize x + y; x >= 0*y; 0*y >= 0", "chain")]
    [InlineData("min x; x <= 30 m/s", "var x, m, s; minimize x; x <= 30*m/s", "variable")]
    [InlineData("var height; hieght = 4", "var height", "hieght")]
    public void A_doubtful_spelling_is_read_with_a_warning_that_shows_how(string typed, string plain, string reading)
    {
        BoundModel model = Texts.Bind(typed);
        Texts.AssertSame(Texts.Bind(plain).Model, model.Model);
        Assert.Contains(reading, Assert.Single(model.Warnings).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("ru-RU")]
    [InlineData("tr-TR")]
    public void The_locale_changes_nothing(string locale)
    {
        const string Model = "VAR x[i IN -1..1] >= 1.5e-1\nMINIMIZE SIN(x[-1])\nc: x[i] <= 2.25 FOR i IN -1..0";
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new(locale);
            BoundModel model = Texts.Bind(Model);
            Assert.Equal([Math.Sin(1), -1.25, -0.25], Texts.Values(model.Model));
            Assert.Equal(["c[-1]", "c[0]"], Texts.RowNames(model.Model));
            Assert.Contains("1.5", Texts.Errors("var x[1..2]; min x[3/2]")[0].Message, StringComparison.Ordinal);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
