using Pincer.Derivatives;
using Pincer.Expressions;
using Pincer.Presolve.Lifting;

namespace Pincer.Fitting;

/// <summary>The bounds and constraints that an estimate rests on.</summary>
internal static class ActiveConstraints
{
    /// <summary>A slack below this share of its terms counts as none, since an answer may not have been polished.</summary>
    private const double Tight = 1e-7;

    public static bool IsOnBound(VariableTable variables, double[] point, int variable)
    {
        double room = Math.Min(point[variable] - variables.Lower[variable], variables.Upper[variable] - point[variable]);
        return room <= Tight * Math.Abs(point[variable]);
    }

    /// <summary>Each equality and each inequality without slack, with its gradient.</summary>
    public static List<(int Row, double[] Slopes)> Rows(Model model, double[] point)
    {
        List<(int Row, double[] Slopes)> active = [];
        if (model.RowCount == 0)
            return active;
        var functions = new CompiledFunctions(model.Graph, SmoothForm.RootsOf(model), point.Length);
        var evaluator = new FunctionEvaluator(functions);
        evaluator.Evaluate(point, Order.First);
        evaluator.AssembleJacobian();
        (int[] starts, int[] indices) = (functions.Jacobian.Pattern.Starts, functions.Jacobian.Pattern.Indices);
        for (int row = 0; row < model.RowCount; row++)
        {
            int gate = functions.GateOf(1 + row);
            var slopes = new double[point.Length];
            double terms = evaluator.TermSize(1 + row);
            for (int entry = starts[gate]; entry < starts[gate + 1]; entry++)
            {
                slopes[indices[entry]] = evaluator.Gradients[entry];
                terms += Math.Abs(evaluator.Gradients[entry] * point[indices[entry]]);
            }

            if (model.IsEquality[row] || -evaluator.Values[1 + row] <= Tight * terms)
                active.Add((row, slopes));
        }

        return active;
    }
}
