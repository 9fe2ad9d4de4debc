using Pincer.Modeling;
using Pincer.Presolve;
using Pincer.Presolve.Lifting;
using Pincer.Tests.Minimizers.Newton;

namespace Pincer.Tests.Presolve;

public class PresolveTests
{
    [Theory]
    [InlineData("minimize abs(x)", 1, 2, false)]
    [InlineData("minimize max(x, y, 1)", 1, 3, false)]
    [InlineData("minimize max(abs(x), abs(y))", 1, 4, false)]
    [InlineData("maximize min(x, y)", 1, 2, false)]
    [InlineData("minimize x; norm(x, y) <= 1", 1, 1, false)]
    [InlineData("minimize abs(x)^2", 0, 0, false)]
    [InlineData("minimize sqrt(1 + x^2)", 0, 0, false)]
    [InlineData("maximize abs(x)", 0, 0, true)]
    [InlineData("minimize y; y == abs(x)", 0, 0, true)]
    [InlineData("minimize abs(x) - abs(y)", 1, 2, true)]
    public void A_kink_is_lifted_only_where_the_model_pushes_it_the_right_way(string text, int variables, int rows, bool keeps)
    {
        Pincer.Expressions.Model model = ModelSource.Parse(text).Bind().Model;
        var form = new SmoothForm(model, null, default);
        Assert.Equal(
            (variables, rows, keeps),
            (form.Functions.VariableCount - model.Variables.Count, form.Functions.Count - 1 - model.RowCount, form.KeepsKinks));
    }

    [Fact]
    public void A_model_of_ordinary_size_is_not_scaled()
    {
        Scaling scaling = ScalingOf("minimize 3*x + y; 2*x + 50*y >= 4");
        Assert.Equal([1.0, 1, 1, 1], [scaling.Objective, .. scaling.Rows, .. scaling.Units]);
    }

    [Theory]
    [InlineData(1e-12, 1e9)]
    [InlineData(3e7, 1e-5)]
    public void Functions_are_brought_to_ordinary_size_by_powers_of_two(double objective, double row)
    {
        Scaling scaling =
            ScalingOf(FormattableString.Invariant($"var x, y start 1; minimize {objective}*(x + y); {row}*x*y >= {row}"));
        Assert.InRange(objective * scaling.Objective, 0.5, 100);
        Assert.InRange(row * scaling.Rows[0], 0.5, 100);
        Assert.True(double.IsPow2(scaling.Objective) && double.IsPow2(scaling.Rows[0]));
    }

    [Fact]
    public void A_variable_of_tiny_size_gets_a_unit() =>
        Assert.InRange(ScalingOf("var x start 1e-9; var y start 1; minimize (1e9*x - 2)^2 + y^2").Units[0], 1e-10, 1e-8);

    [Fact]
    public void A_derivative_that_is_tiny_only_near_the_start_gives_no_huge_unit() =>
        Assert.Equal([1.0, 1], ScalingOf("var x >= 0; var y; minimize x^9 + (y - 1)^2").Units);

    private static Scaling ScalingOf(string text) => new NewtonParts(text).Problem.Scaling;
}
