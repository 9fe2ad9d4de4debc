using Pincer.Derivatives;
using Pincer.Expressions;

namespace Pincer.Facade;

/// <summary>The duals of the variables' bounds, which are what the constraints leave of the objective's gradient.</summary>
internal static class BoundDuals
{
    // The barrier keeps an answer this near to a bound that holds it, relative to the bound's size.
    private const double ActiveDistance = 1e-4;

    /// <summary>
    /// For each variable, the slope of the optimum by each bound, in the model's own sense; 0 where it is slack.
    /// </summary>
    /// <param name="model">What was solved.</param>
    /// <param name="point">The answer.</param>
    /// <param name="multipliers">By row, as gains.</param>
    public static (double[] Lower, double[] Upper) Of(Model model, double[] point, double[] multipliers)
    {
        int[] roots = [.. model.Constraints.Select(family => family.Node), model.Objective];
        var evaluator = new FunctionEvaluator(new CompiledFunctions(model.Graph, roots, point.Length));
        evaluator.Evaluate(point, Order.First);
        ReadOnlySpan<double> gradient = evaluator.Gradient([.. multipliers, 1]);
        (double[] lower, double[] upper) = (new double[point.Length], new double[point.Length]);
        for (int variable = 0; variable < point.Length; variable++)
        {
            double slope = gradient[variable];
            double bound = slope > 0 ? model.Variables.Lower[variable] : model.Variables.Upper[variable];
            bool isActive = double.IsFinite(bound + slope)
                && Math.Abs(point[variable] - bound) <= ActiveDistance * Math.Max(1, Math.Abs(bound));
            (slope > 0 ? lower : upper)[variable] = isActive ? model.Sign * slope : 0;
        }

        return (lower, upper);
    }
}
