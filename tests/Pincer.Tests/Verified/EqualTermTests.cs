using Pincer.Intervals;
using Pincer.Modeling;
using Pincer.Verified.Forms;

namespace Pincer.Tests.Verified;

public class EqualTermTests
{
    [Theory]
    [InlineData("x[1]*x[2] + sum(x[i]*x[i+1] for i in 1..2) + 3*x[2]*x[1]", "Product", 2)]
    [InlineData("exp(x[1] + x[2]) + sum(exp(x[i+1] + x[i]) for i in 1..2)", "Unary", 2)]
    [InlineData("x[1]^2 + x[1]*x[1] + sum(x[i]^2 for i in 1..3)", "Power", 3)]
    [InlineData("x[2]/x[1] + sum(1/x[i] for i in 1..2)", "Power", 2)]
    [InlineData("sin(x[1]) + cos(x[1]) + sum(sin(x[i]) for i in 1..2)", "Unary", 3)]
    [InlineData("x[1]^x[2] + x[2]^x[1]", "Binary", 2)]
    [InlineData("exp(x[1] + 2*x[2]) + exp(x[2] + 2*x[1]) + exp(x[1] + 2*x[2] + 1)", "Unary", 3)]
    public void Equal_terms_are_one_and_others_stay_apart(string objective, string kind, int count) =>
        Assert.Equal(count, FormOf(objective) is var form ? form.Terms[..form.Count].Count(term => $"{term.Kind}" == kind) : 0);

    [Fact]
    public void A_term_cancels_itself_within_a_sum()
    {
        NormalForm form = FormOf("x[1]*x[2] - x[2]*x[1] + x[3]");
        Interval[] ranges = form.NewRanges();
        form.Enclose(ranges);
        Assert.Equal((1, 2), (ranges[form.Objective].Lower, ranges[form.Objective].Upper));
    }

    // Both weights lie between the same two doubles, but one is a third and the other is not.
    [Fact]
    public void Rounded_weights_are_not_taken_for_equal()
    {
        NormalForm form = FormOf("exp(x[1]/3) - exp(x[1]*3000000000000001/9000000000000002)");
        Assert.Equal(2, form.Terms[..form.Count].Count(term => term.Kind == TermKind.Unary));
    }

    private static NormalForm FormOf(string objective) =>
        NormalFormBuilder.Build(ModelSource.Parse($"var x[1..3] in [1, 2]; minimize {objective}").Bind().Model, default);
}
