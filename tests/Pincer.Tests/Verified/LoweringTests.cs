using Pincer.Expressions;
using Pincer.Tests.Modeling;
using Pincer.Verified.Choices;

namespace Pincer.Tests.Verified;

/// <summary>A lowering has a point over just the feasible points of its model, with the same objective.</summary>
public class LoweringTests
{
    [Theory]
    [InlineData("min x + y; x <= -1 or y >= 2")]
    [InlineData("min x; x <= -1 or (y >= 1 and x >= y) or x + y == 0.5")]
    [InlineData("min x; x <= 0 or log(x) >= y")]
    [InlineData("min x; if x > 0 then sqrt(x) <= y else if y == 1 then x <= -1 else y <= 0")]
    [InlineData("min if(x >= 1, 8x, 10x) + if(x < y, 1, 0)")]
    [InlineData("min if(x > 0, log(x), if(x != 0, 1/x, y))")]
    [InlineData("let f = sqrt(x - y); min if(x >= 1 and y <= 0, f, 0) + if(not (x < 2 or y > 2), 2f, 1)")]
    [InlineData("min if(x > 0 and log(x) > y, 1, 0) + if(y <= 0 or 1/y > x, 2, 0)")]
    [InlineData("min floor(x) + 2ceil(y)")]
    [InlineData("min round(x) + 3sign(y)")]
    [InlineData("min mod(n, 3) + round(n/2) + (n > 0); int n; n in [-2, 2]")]
    [InlineData("min x; int n; n != floor(x); n in [-2, 2]")]
    [InlineData("min x; binary a; if a then x >= 1; a or y <= 0")]
    [InlineData("min x; x in {-1, 0.5} or y in [1, 2]")]
    [InlineData("min x; d in {-1.5, 0.5, 2}; x <= d")]
    [InlineData("min x; i == 1 or x + i <= y or y <= -i for i in 1..2")]
    public void Integers_can_be_chosen_just_where_the_model_holds(string text)
    {
        Model model = Texts.Bind(text + "; x, y in [-3, 3]").Model;
        var random = new Random(1);
        for (int trial = 0; trial < 40; trial++)
        {
            double[] point = new double[model.Variables.Count];
            for (int index = 0; index < point.Length; index++)
            {
                point[index] = model.Variables.IsInteger?[index] == true ? random.Next(-2, 3) : random.Next(-5, 6) / 2.0;
                point[index] = Math.Clamp(point[index], model.Variables.Lower[index], model.Variables.Upper[index]);
            }

            bool isListed = model.Variables.Catalogues?.All(pair => pair.Value.Contains(point[pair.Key])) ?? true;
            double[] expected = isListed && ObjectiveIfFeasible(model, point) is double objective ? [objective] : [];
            Assert.Equal(expected, Objectives(Lowering.Separated(model, point, 1e-9, default).Model, point).Distinct());
            Assert.Subset(Objectives(Lowering.Closed(model, default).Model, point).ToHashSet(), expected.ToHashSet());
        }
    }

    [Theory]
    [InlineData("max 4q - interp(q, [0, 10, 20, 40], [0, 20, 50, 170])", 30)]
    [InlineData("max interp(q, [0, 10, 20, 40], [0, 50, 70, 80]) - q", 50)]
    [InlineData("max q; 2interp(q, [1, 10, 20], [0, 10, 40]) <= 50", 15)]
    [InlineData("min q + 0interp(q, [1, 10, 20], [0, 10, 40])", 1)]
    public void A_table_that_bends_the_right_way_needs_no_search(string text, double optimum)
    {
        Assert.Null(Lowering.Closed(Texts.Bind(text).Model, default).Model.Variables.IsInteger);
        Texts.AssertOptimum(optimum, Problem.Parse(text));
    }

    [Theory]
    [InlineData("min x; x <= 0 or x >= 1 and y >= 0", "P115")]
    [InlineData("min x; if y > 0 then x >= 1, x <= 2", "P115")]
    [InlineData("min x; x != y", "P113")]
    [InlineData("min x; x or y >= 1", "P112")]
    [InlineData("min interp(x, [0, 2, 1], [1, 2, 3])", "P203")]
    [InlineData("min x + interp(5, [0, 2], [1, 2])", "P211")]
    public void What_has_no_clear_meaning_is_refused(string text, string code) => Assert.Equal(code, Texts.Errors(text)[0].Code);

    [Fact]
    public void Conditions_on_indices_leave_ordinary_constraints()
    {
        Model model = Texts.Bind(
            "var x[1..3]\nx[i] <= 9 for i in 1..1\nif i == 1 then x[i] == 0 else x[i] == x[i-1] for i in 1..3").Model;
        Assert.False(model.HasChoices);
        Assert.Equal([0, -8, 1, 1, 1], Texts.Values(model));
    }

    private static double? ObjectiveIfFeasible(Model model, double[] point)
    {
        double[] values = Texts.Values(model, point);
        bool holds = Enumerable.Range(0, model.RowCount)
            .All(row => model.IsEquality[row] ? values[row + 1] == 0 : values[row + 1] <= 0);
        return holds && double.IsFinite(values[0]) ? values[0] + 0.0 : null;
    }

    // Over every choice of the hidden integers.
    private static IEnumerable<double> Objectives(Model lowered, double[] point)
    {
        if (point.Length == lowered.Variables.Count)
            return ObjectiveIfFeasible(lowered, point) is double objective ? [objective] : [];
        int first = (int)Math.Max(lowered.Variables.Lower[point.Length], -3);
        int last = (int)Math.Min(lowered.Variables.Upper[point.Length], 3);
        return Enumerable.Range(first, last - first + 1).SelectMany(value => Objectives(lowered, [.. point, value]));
    }
}
