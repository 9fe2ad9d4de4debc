using Pincer.Minimizers.Newton;

namespace Pincer.Tests.Minimizers.Newton;

public class NewtonPartsTests
{
    [Fact]
    public void The_line_search_takes_a_whole_step_on_a_quadratic()
    {
        var parts = new NewtonParts("var x start 5; minimize (x - 2)^2");
        Assert.Equal(0, parts.Step().Halvings);
        Assert.Equal(2, parts.Point[0], 1e-14);
    }

    // Newton's step from x is -x(1 + x²), which is -10: a half of it still rises, and a quarter lands at -0.5.
    [Fact]
    public void The_line_search_halves_a_step_that_overshoots()
    {
        var parts = new NewtonParts("var x start 2; minimize 2*sqrt(1 + x^2)");
        Assert.Equal(2, parts.Step().Halvings);
        Assert.Equal(-0.5, parts.Point[0], 1e-12);
    }

    // Newton's step from x is x - x², which is -12: two halvings bring it back into the domain.
    [Fact]
    public void The_line_search_steps_back_from_where_a_formula_is_undefined()
    {
        var parts = new NewtonParts("var x start 4; minimize 2*(x - log(x))");
        Assert.Equal(2, parts.Step().Halvings);
        Assert.Equal(1, parts.Point[0], 1e-12);
    }

    [Fact]
    public void The_line_search_stops_short_of_a_bound()
    {
        var parts = new NewtonParts("var x >= 1 start 2; minimize 50*x");
        parts.Step();
        Assert.InRange(parts.Point[0], Math.BitIncrement(1), 1.01);
    }

    // Nocedal and Wright's example 15.4: the whole step raises both the objective and the violation.
    [Fact]
    public void A_second_order_correction_saves_the_step_from_the_Maratos_effect()
    {
        var parts = new NewtonParts("var x start cos(0.1); var y start sin(0.1); minimize 2*(x^2 + y^2 - 1) - x; x^2 + y^2 == 1");
        Assert.Equal(0, parts.Step().Halvings);
        Assert.Equal(0, parts.Point[1], 1e-3);
    }

    [Theory]
    [InlineData("minimize x^2 + y^2 + x", 0)]
    [InlineData("minimize x^2 - 3*y^2 + x + y", 6)]
    [InlineData("minimize x*y + x", 1)]
    [InlineData("minimize 2*x^2 - y^2 + x; x == y", 0)]
    [InlineData("minimize x^2 - 2*y^2 + x; x == y", 1)]
    public void The_inertia_is_corrected_by_more_than_the_least_curvature_along_the_equalities(string text, double needed)
    {
        var parts = new NewtonParts(text);
        double[] step = parts.NewtonDirection().Point;
        Assert.InRange(parts.System.InertiaCorrection, needed, 100 * needed);
        Assert.True(step.Zip(parts.State.Problem.Gradient, (move, slope) => move * slope).Sum() < 0);
    }

    [Fact]
    public void Dependent_equalities_still_give_the_step()
    {
        double[] step = new NewtonParts("minimize x^2 + y^2; x + y == 2; 2*x + 2*y == 4").NewtonDirection().Point;
        Assert.All(step, move => Assert.Equal(1, move, 1e-6));
    }

    [Fact]
    public void Restoration_reaches_the_constraints_within_the_bounds()
    {
        var parts = new NewtonParts("var x >= 0.8 start 7; var y start -3; x^2 + y^2 == 1; x*y <= 0.1");
        Assert.Equal(Restored.Feasible, parts.Restore());
        (double x, double y) = (parts.Point[0], parts.Point[1]);
        Assert.Equal(1, (x * x) + (y * y), 1e-9);
        Assert.True(x >= 0.8 && x * y <= 0.1 + 1e-9);
    }

    [Fact]
    public void Restoration_ends_midway_between_constraints_that_conflict()
    {
        var parts = new NewtonParts("var x start 9; var y start 1; x + y == 1; x + y == 3");
        Assert.Equal(Restored.LeastViolation, parts.Restore());
        Assert.Equal(2, parts.Point[0] + parts.Point[1], 1e-6);
    }
}
