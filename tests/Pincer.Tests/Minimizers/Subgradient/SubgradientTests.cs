using Pincer.Common;
using Pincer.Expressions;
using Pincer.Minimizers;
using Pincer.Minimizers.Subgradient;
using Pincer.Modeling;

namespace Pincer.Tests.Minimizers.Subgradient;

/// <summary>Single minimizations of penalty functions whose minimizers and multipliers have closed forms.</summary>
public class SubgradientTests
{
    private const string Disc = "minimize x + y\ndisc: x^2 + y^2 <= 1";

    [Theory]
    [InlineData("minimize max(x^4 + y^2, (2 - x)^2 + (2 - y)^2, 2*exp(y - x))", 2)]
    [InlineData("var x start 1\nvar y start 1\nminimize max(5*x + y, -5*x + y, x^2 + y^2 + 4*y)", -3)]
    [InlineData("var x start -1.2\nvar y start 1\nminimize 8*abs(x^2 - y) + (1 - x)^2", 0)]
    [InlineData("var x start -1.2\nvar y start 1\nminimize 100*(x^2 - y)^2 + (1 - x)^2", 0)]
    [InlineData("var x[1..12] start 1\nminimize sum(abs(sum(x[j]/(i + j - 1) for j in 1..12)) for i in 1..12)", 0)]
    [InlineData("var x[i in 1..20] start i\nminimize 20*max(x) - sum(x)", 0)]
    [InlineData("minimize 2*norm(x, y) + norm(x - 3, y - 4)", 5)]
    [InlineData("minimize 1e8*abs(x - y) + 1e-3*abs(x + y - 40)", 0)]
    [InlineData("var x in [-1, 1]\nvar y in [1, 2]\nminimize abs(x)*y + (y - 3)^2", 1)]
    [InlineData("var x start 3\nvar y\nminimize 2*y - x\nvee: y == abs(x - 1)", -1)]
    [InlineData("minimize x + y\ncircle: x^2 + y^2 == 2", -2)]
    [InlineData("minimize x^2 + 9*y^2\narea: x*y == 2", 12)]
    [InlineData("var x >= 0 start 1\nvar y\nminimize 3*sqrt(x) + (y - 2)^2", 0)]
    [InlineData("var x start 50\nminimize x - log(x - 40)", 41)]
    [InlineData("minimize abs(x - 1)/4 + abs(y - 2*abs(x) + 1) + abs(z - 2*abs(y) + 1) + abs(w - 2*abs(z) + 1)", 0)]
    [InlineData("var x[1..40] start -0.5\nminimize sum(max(0, x[i]^2 + x[i+1]^2 - 2) - x[i] - x[i+1] for i in 1..39)", -78)]
    [InlineData("minimize x^4 - 2*x^2 + y^2", -1)]
    [InlineData("var x in [-1, 1]\nvar y in [-1, 1]\nminimize -x^2 - abs(y)", -2)]
    [InlineData("var x[1..3] in [0, 2]\nminimize 500*x[1] - 2*x[2] + x[3]\nonce: sum(x) == 3\ntwice: 2*sum(x) == 6", -3)]
    public void The_bound_closes_on_the_minimum(string text, double least)
    {
        Model model = Read(text);
        Minimum minimum = Minimizer(model).Minimize(At(1, 0));
        var values = new GraphEvaluator(model.Graph);
        values.Evaluate(minimum.Dual.Point);
        double tolerance = 1e-7 * Math.Max(1, Math.Abs(least));
        Assert.Equal(Outcome.Converged, minimum.Outcome);
        Assert.Equal(least, values[model.Objective], tolerance / 2);
        Assert.InRange(minimum.Bound, least - (tolerance / 2), least + (tolerance / 100));
        Assert.All(model.RowCells, cell => Assert.Equal(0, values.Cells[cell], 1e-9));
        Assert.All(minimum.Dual.Point, (value, index) =>
            Assert.InRange(value, model.Variables.Lower[index], model.Variables.Upper[index]));
    }

    [Theory]
    [InlineData(142.132016, -1.412438053)]
    [InlineData(50, -1.415672125)]
    public void The_worked_example_has_its_minimizers(double coefficient, double objective)
    {
        Minimum minimum = Minimizer(Read(Disc)).Minimize(At(coefficient, 0.005));
        Assert.Equal(objective, minimum.Dual.Point.Sum(), 1e-7);

        // Stationarity is 1 + 2λx = 0, and the dual function is -λ - 1 / 2λ.
        double multiplier = -1 / objective;
        Assert.Equal(multiplier, minimum.MultiplierSum, 1e-6);
        Assert.Equal(-multiplier - (0.5 / multiplier), minimum.Bound, 1e-7);
    }

    [Theory]
    [InlineData(PenaltyForm.Max, 1, -1, -1)]
    [InlineData(PenaltyForm.Max, 2, -0.625, -0.625)]
    [InlineData(PenaltyForm.Max, 3, -0.5, -0.5)]
    [InlineData(PenaltyForm.Sum, 2, -0.875, -0.75)]
    [InlineData(PenaltyForm.Sum, 1.5, (1.0 / 36) - 1, (1.0 / 9) - 1)]
    public void Each_form_and_power_has_its_own_minimizer(PenaltyForm form, double power, double x, double y)
    {
        Model model = Read("minimize -x - 2*y\nfirst: x <= 0\nsecond: y <= 0");
        Minimum minimum = Minimizer(model, form, power).Minimize(At(4, 1));
        Assert.Equal(x, minimum.Dual.Point[0], 1e-6);
        Assert.Equal(y, minimum.Dual.Point[1], 1e-6);
        Assert.Equal(1, minimum.Dual.Multipliers[0], 1e-7);
        Assert.Equal(2, minimum.Dual.Multipliers[1], 1e-7);
        Assert.InRange(minimum.Bound, -1e-7, 1e-12);
    }

    [Fact]
    public void Equalities_get_their_multipliers_and_a_fixed_variable_stays()
    {
        Model model =
            Read("var w in [0.3, 0.3]\nvar x\nvar y\nvar z\nminimize x + y + z^2 + w\ncircle: x^2 + y^2 == 2\nline: z + w == 1");
        Minimum minimum = Minimizer(model).Minimize(At(1, 0));
        Assert.Equal(0.3, minimum.Dual.Point[0]);
        Assert.Equal(0.5, minimum.Dual.Multipliers[0], 1e-6);
        Assert.Equal(-1.4, minimum.Dual.Multipliers[1], 1e-6);
        Assert.Equal(-0.4, minimum.Gradient[0], 1e-6);
    }

    [Fact]
    public void Kink_weights_make_the_gradient_vanish()
    {
        // The first two items are active: 3w - (1 - w) = 0 for the max, and 2 w u - 1/4 = 0 for the abs inside it.
        Model model = Read("minimize max(3*x + 2*abs(y), -x, x - 1) - y/4");
        IReadOnlyDictionary<int, double[]> weights = Minimizer(model).Minimize(At(1, 0)).Dual.KinkWeights;
        Assert.Equal([0.25, 0.75, 0], weights.Single(kink => kink.Value.Length == 3).Value,
            (left, right) => Math.Abs(left - right) < 1e-8);
        Assert.Equal(0.5, weights.Single(kink => kink.Value.Length == 1).Value[0], 1e-8);
    }

    [Theory]
    [InlineData("var x >= 2 start 3\nminimize -log(x)")]
    [InlineData("minimize x^3")]
    [InlineData("minimize abs(x - y) - 1e-4*x")]
    [InlineData("minimize (x - y)^2 + x + z\nbalance: x + y + z == 3")]
    public void A_function_without_a_minimum_gets_no_bound_near_its_value(string text)
    {
        Model model = Read(text);
        Minimum minimum = Minimizer(model).Minimize(At(1, 0));
        var values = new GraphEvaluator(model.Graph);
        values.Evaluate(minimum.Dual.Point);
        Assert.NotEqual(Outcome.Converged, minimum.Outcome);
        Assert.True(values[model.Objective] - minimum.Bound > 1e-6 * Math.Abs(values[model.Objective]));
    }

    [Theory]
    [InlineData("minimize x + y\nupward: y == x^2 + 1\nsideways: x == y^2")]
    [InlineData("minimize x^2 + y^2\none: x + y == 1\ntwo: x + y == 2")]
    [InlineData("var x in [0, 1]\nvar y in [0, 1]\nminimize x\nfar: x + y == 3")]
    public void Equalities_that_cannot_hold_are_infeasible(string text) =>
        Assert.Equal(Outcome.Infeasible, Minimizer(Read(text)).Minimize(At(1, 0)).Outcome);

    [Fact]
    public void The_least_violation_of_two_discs_is_midway_between_them()
    {
        Minimum minimum = Minimizer(Read("minimize y\nleft: x^2 + y^2 <= 1\nright: (x - 4)^2 + y^2 <= 1")).MinimizeViolation(0);
        Assert.Equal(Outcome.Infeasible, minimum.Outcome);
        Assert.Equal([0, 2], minimum.Dual.Point.Order(), (left, right) => Math.Abs(left - right) < 1e-4);
        Assert.Equal(1, minimum.Dual.Multipliers[0] / minimum.Dual.Multipliers[1], 1e-4);
        Assert.NotEqual(
            Outcome.Infeasible, Minimizer(Read("minimize y\nfar: (x - 4)^2 + y^2 <= 1")).MinimizeViolation(0).Outcome);
    }

    [Fact]
    public void A_deadline_that_has_passed_is_an_outcome()
    {
        Minimum minimum = Minimizer(Read(Disc), deadline: new(null, new(canceled: true))).Minimize(At(1, 0));
        Assert.Equal((Outcome.OutOfTime, double.NegativeInfinity), (minimum.Outcome, minimum.Bound));
    }

    private static Subproblem At(double coefficient, double shift) => new(coefficient, shift, new(Asked: null));

    private static Model Read(string text) => ModelSource.Parse(text).Bind().Model;

    private static SubgradientMinimizer Minimizer(
        Model model, PenaltyForm form = PenaltyForm.Max, double power = 2, Deadline deadline = default)
    {
        VariableTable variables = model.Variables;
        var problem = new PenaltyProblem
        {
            Model = model,
            Lower = variables.Lower,
            Upper = variables.Upper,
            Start = [.. variables.Start.Select((start, at) =>
                Math.Clamp(double.IsNaN(start) ? 0 : start, variables.Lower[at], variables.Upper[at]))],
            Scaling = new(1, [.. Enumerable.Repeat(1.0, model.RowCount)], [.. Enumerable.Repeat(1.0, variables.Count)]),
            PenaltyScales = [.. model.IsEquality.Select(isEquality => isEquality ? 0.0 : 1)],
            Form = form,
            Power = power,
            Deadline = deadline,
        };
        return new(problem,
            new(model.Graph, [model.Objective, .. model.Constraints.Select(family => family.Node)], variables.Count));
    }
}
