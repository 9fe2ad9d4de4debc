using Pincer.Common;
using Pincer.Derivatives;
using Pincer.Expressions;

namespace Pincer.Presolve;

/// <summary>
/// Looks in the second derivatives at one feasible point for plain evidence that a model is not convex. That costs less than an
/// iteration, and the proof that it spares costs several.
/// </summary>
internal sealed class CurvatureProbe
{
    // Curvature counts when it is this share of all the first and second derivatives, and so is far more than their rounding.
    private const double Plain = 1e-5;

    private readonly FunctionEvaluator evaluator;
    private readonly SparsePattern pattern;
    private readonly double[] weights, hessian;

    // Each variable's size; 0 for one that is fixed.
    private readonly double[] sizes;

    private CurvatureProbe(FunctionEvaluator evaluator, PresolvedBox box, double[] point)
    {
        (this.evaluator, pattern) = (evaluator, evaluator.Functions.Hessian.Pattern);
        (weights, hessian) = (Scratch.Rent<double>(evaluator.Functions.Count), Scratch.Rent<double>(pattern.EntryCount));
        sizes = Scratch.Rent<double>(point.Length);
        for (int variable = 0; variable < sizes.Length; variable++)
            sizes[variable] = box.IsFixed(variable) ? 0 : Math.Max(Math.Abs(point[variable]), 1);
        evaluator.Evaluate(point, Order.Second);
        evaluator.AssembleJacobian();
    }

    /// <summary>Whether an equality curves at a feasible point, or else the Lagrangian curves downward.</summary>
    public static bool RefutesConvexity(Workspace workspace, PresolvedBox box, DualPoint dual)
    {
        // Kinks and links keep part of the curvature out of the matrix.
        HessianPlan plan = workspace.Form.Functions.Hessian;
        if (workspace.Form.IsLifted || workspace.Form.KeepsKinks || plan.Links.Length > 0 || plan.Pattern.EntryCount == 0)
            return false;
        var probe = new CurvatureProbe(workspace.Evaluator, box, dual.Point);
        return probe.HasCurvedEquality(workspace.Model) || probe.CurvesDownward(dual.Multipliers);
    }

    private bool HasCurvedEquality(Model model)
    {
        bool isAnyNonlinear = false;
        for (int row = 0; row < model.RowCount; row++)
        {
            bool isNonlinear = model.IsEquality[row] && !evaluator.Functions.IsLinear(1 + row);
            weights[1 + row] = isNonlinear ? 1 : 0;
            isAnyNonlinear |= isNonlinear;
        }

        if (!isAnyNonlinear)
            return false;
        double curvature = FindHessian();
        return curvature > Plain * (curvature + Slopes());
    }

    /// <summary>Whether the Hessian has a negative diagonal entry or minor of order two.</summary>
    private bool CurvesDownward(double[] multipliers)
    {
        weights[0] = 1;
        for (int row = 0; row < multipliers.Length; row++)
            weights[1 + row] = Math.Max(multipliers[row], 0);
        double margin = Plain * (FindHessian() + Slopes());
        for (int column = 0; column < sizes.Length; column++)
        {
            double own = Diagonal(column) + margin;
            for (int entry = pattern.Starts[column]; entry < pattern.Starts[column + 1]; entry++)
            {
                int row = pattern.Indices[entry];
                if (row == column ? own < 0 : hessian[entry] * hessian[entry] > own * (Diagonal(row) + margin))
                    return true;
            }
        }

        return false;
    }

    private double Diagonal(int variable) =>
        pattern[variable] is [var first, ..] && first == variable ? hessian[pattern.Starts[variable]] : 0;

    /// <summary>Of the weighted functions, by moves of the variables' sizes. Returns the sum of its entries' sizes.</summary>
    private double FindHessian()
    {
        evaluator.Hessian(weights, hessian);
        double total = 0;
        for (int column = 0; column < sizes.Length; column++)
        {
            for (int entry = pattern.Starts[column]; entry < pattern.Starts[column + 1]; entry++)
            {
                hessian[entry] *= sizes[column] * sizes[pattern.Indices[entry]];
                total += Math.Abs(hessian[entry]);
            }
        }

        return total;
    }

    /// <summary>The same sum for their first derivatives.</summary>
    private double Slopes()
    {
        SparsePattern jacobian = evaluator.Functions.Jacobian.Pattern;
        double total = 0;
        for (int function = 0; function < weights.Length; function++)
        {
            int gate = evaluator.Functions.GateOf(function);
            for (int entry = jacobian.Starts[gate]; entry < jacobian.Starts[gate + 1]; entry++)
                total += Math.Abs(weights[function] * evaluator.Gradients[entry]) * sizes[jacobian.Indices[entry]];
        }

        return total;
    }
}
