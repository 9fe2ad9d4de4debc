using Pincer.Derivatives;
using Pincer.Expressions;

namespace Pincer.Minimizers.Subgradient;

/// <summary>A row that must be zero, with its constant gradient.</summary>
internal sealed record LinearEquality(int Row, int[] Variables, double[] Coefficients)
{
    public static LinearEquality[] AllOf(PenaltyProblem problem, CompiledFunctions functions)
    {
        Model model = problem.Model;
        List<LinearEquality> found = [];
        for (int row = 0; row < model.RowCount; row++)
        {
            if (!model.IsEquality[row] || problem.Scaling.Rows[row] == 0 || !functions.IsLinear(1 + row))
                continue;
            int gate = functions.GateOf(1 + row), first = functions.Jacobian.Pattern.Starts[gate];
            int[] variables = [.. functions.Jacobian.Pattern[gate]];
            found.Add(new(row, variables, functions.Jacobian.LinearParts[first..(first + variables.Length)]));
        }

        return [.. found];
    }
}
