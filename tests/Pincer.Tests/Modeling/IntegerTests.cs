using Pincer.Expressions;
using Pincer.Modeling;

namespace Pincer.Tests.Modeling;

public class IntegerTests
{
    [Theory]
    [InlineData("var x, y integer", "x y")]
    [InlineData("var x, y >= 0 integer", "x[0,∞] y[0,∞]")]
    [InlineData("var x integer in [0, 10] start 3; var y", "x[0,10]")]
    [InlineData("var x >= 0, integer; var y, integer, <= 3", "x[0,∞] y[-∞,3]")]
    [InlineData("var x >= 0 and integer; var y", "x[0,∞]")]
    [InlineData("var integer x, y", "x y")]
    [InlineData("var x BINARY, y", "x[0,1]")]
    [InlineData("var x in 2..5, y in {1, 0}", "x[2,5] y[0,1]")]
    [InlineData("var x; int y", "y")]
    [InlineData("int x, y", "x y")]
    [InlineData("int x, y >= 0", "x y")]
    [InlineData("integer x\nbinary y\n-x <= 3", "x y[0,1]")]
    [InlineData("binary: x, y", "x[0,1] y[0,1]")]
    [InlineData("x, y integer", "x y")]
    [InlineData("x: integer; y: binary", "x y[0,1]")]
    [InlineData("var x, y: integer >= 0", "x[0,∞] y[0,∞]")]
    [InlineData("x in {0, 1, ..., 10}; y ∈ {2, …, 4}", "x[0,10] y[2,4]")]
    [InlineData("x, y are nonnegative integers.", "x[0,∞] y[0,∞]")]
    [InlineData("x, y >= 0 and integer", "x y")]
    [InlineData("x, y >= 0, integer", "x y")]
    [InlineData("0 <= x, y <= 4 integer", "x y")]
    [InlineData("0 <= x <= 4, integer", "x")]
    [InlineData("x >= 0, y >= 0 integer", "y")]
    [InlineData("x, y ≥ 0, x, y ∈ ℤ", "x y")]
    [InlineData("x ∈ ℕ, y ∈ ℤ₊", "x[0,∞] y[0,∞]")]
    [InlineData("x in Z+; y in {0,1}", "x[0,∞] y[0,1]")]
    [InlineData("z[1] + z[3] <= 1; z ∈ {0, 1}^2", "z[1][0,1] z[3][0,1]")]
    [InlineData("z[i] >= 0 and integer for i in 1..2", "z[1] z[2]")]
    [InlineData("var x, y, z[1..3]; z[i] binary for i in 2..3", "z[2][0,1] z[3][0,1]")]
    [InlineData("set S = -1..1; x in S", "x[-1,1]")]
    [InlineData("var x, y, integer; integer >= 1", "")]
    [InlineData("var x, y, binary >= 1; x binary >= 16", "")]
    [InlineData("x <= 2 binary; param binary = 3", "")]
    [InlineData("x >= 0, int, y >= 0; int <= 4", "")]
    [InlineData("integer: x, y >= 0", "")]
    public void Every_spelling_marks_its_variables(string text, string expected)
    {
        BoundModel bound = Texts.Bind("min x + y\n" + text);
        Assert.Equal(expected, Integers(bound.Model.Variables));
        Assert.Equal(expected, Integers(Texts.Bind(string.Join('\n', bound.Readings())).Model.Variables));
    }

    [Theory]
    [InlineData("var d in {1, -0.5, 3/4, 1}")]
    [InlineData("param sizes = [1, 0.75, -0.5]; var d in sizes")]
    [InlineData("d in {-0.5, 0.75, 1, 2}; d in {-0.5, 0, 0.75, 1}")]
    public void A_catalogue_is_sorted_and_bounds_its_variable(string text)
    {
        VariableTable variables = Texts.Bind(text).Model.Variables;
        Assert.Equal([-0.5, 0.75, 1], variables.Catalogues![0]);
        Assert.Equal((-0.5, 1), (variables.Lower[0], variables.Upper[0]));
    }

    private static string Integers(VariableTable table) => string.Join(
        ' ',
        Enumerable.Range(0, table.Count).Where(index => table.IsInteger?[index] == true).Select(index =>
            table.Name(index) + FormattableString.Invariant($"[{table.Lower[index]},{table.Upper[index]}]")
                .Replace("Infinity", "∞", StringComparison.Ordinal).Replace("[-∞,∞]", "", StringComparison.Ordinal)));
}
