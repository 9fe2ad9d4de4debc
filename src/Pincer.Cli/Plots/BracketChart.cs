using OxyPlot;
using OxyPlot.Axes;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Plots;

/// <summary>
/// The bracket after each step, and the step's objective. Heights are distances from the last objective, on a scale that is
/// logarithmic on both sides of zero, since a step may narrow the bracket a thousandfold.
/// </summary>
internal static class BracketChart
{
    private const int MostDecades = 12;

    /// <summary>Null if there is no optimum to close on, or one step did it.</summary>
    public static Chart? Draw(Solution solution, bool hasLegend)
    {
        IReadOnlyList<PenaltyStep> steps = solution.Steps;
        if (steps.Count < 2 || !solution.Problem.HasObjective
            || solution.Status is SolutionStatus.Infeasible or SolutionStatus.Unbounded)
            return null;
        Extent[] brackets = Brackets(solution);
        double centre = double.IsFinite(solution.Objective) ? solution.Objective : 0;
        double[] values = [.. brackets.SelectMany(ends => new[] { ends.Low, ends.High }), .. steps.Select(one => one.Objective)];
        double[] distances = [.. values.Select(value => Math.Abs(value - centre)).Where(double.IsNormal).DefaultIfEmpty(1)];
        int top = (int)Math.Ceiling(Math.Log10(distances.Max()));
        double finest = double.IsNormal(solution.Upper - solution.Lower) ? solution.Upper - solution.Lower : distances.Min();
        int decades = (int)Math.Clamp(top - Math.Floor(Math.Log10(finest / 2)), 2, MostDecades);
        double edge = decades + 0.5;

        var chart = new Chart("The bracket, step by step", hasLegend);
        LinearAxis across = chart.Axis(AxisPosition.Bottom, "step", new Extent(0.5, Math.Max(brackets.Length, 1) + 0.5));
        (across.MinimumMajorStep, across.MinimumMinorStep, across.IntervalLength) = (1, 1, 40);
        LinearAxis up = chart.Axis(AxisPosition.Left, "objective minus its last value", new Extent(-edge, edge));
        (up.MinimumMajorStep, up.MinimumMinorStep, up.IntervalLength) = (1, 1, 30);
        up.MajorStep = decades > 8 ? 3 : decades > 4 ? 2 : 1;
        up.LabelFormatter = height => Math.Round(height) == 0 ? "0"
            : (height < 0 ? "-1e" : "+1e") + Numbers.Whole((long)Math.Round(Math.Abs(height)) + top - decades);

        List<DataPoint> lower = Stairs(bracket => bracket.Low), upper = Stairs(bracket => bracket.High);
        chart.Fill(lower.Concat(Enumerable.Reverse(upper)), Chart.Bracket);
        chart.Lines([lower, upper], "bracket", Chart.Faint, 1.5);
        chart.Steps(steps, index => new(index + 1, Height(steps[index].Objective)));
        return chart;

        double Height(double value) =>
            Math.CopySign(Math.Clamp(Math.Log10(Math.Abs(value - centre)) - (top - decades), 0, edge + 1), value - centre);

        List<DataPoint> Stairs(Func<Extent, double> end) =>
            [.. brackets.SelectMany((bracket, index) =>
                new DataPoint[] { new(index + 0.5, Height(end(bracket))), new(index + 1.5, Height(end(bracket))) })];
    }

    /// <summary>What was known after each step. A local bound holds near its own point only, so it is not carried on.</summary>
    private static Extent[] Brackets(Solution solution)
    {
        double sign = solution.Problem.IsMaximization ? -1 : 1, best = double.PositiveInfinity, bound = double.NegativeInfinity;
        var brackets = new Extent[solution.Steps.Count];
        for (int index = 0; index < brackets.Length; index++)
        {
            PenaltyStep step = solution.Steps[index];
            double own = double.IsFinite(step.Bound) ? sign * step.Bound : double.NegativeInfinity;
            best = step.IsFeasible ? Math.Min(best, sign * step.Objective) : best;
            bound = solution.Guarantee >= Guarantee.Convex ? Math.Max(bound, own) : own;
            brackets[index] = sign > 0 ? new Extent(bound, best) : new Extent(-best, -bound);
        }

        return solution.Status == SolutionStatus.Optimal
            ? [.. brackets.SkipLast(1), new Extent(solution.Lower, solution.Upper)]
            : brackets;
    }
}
