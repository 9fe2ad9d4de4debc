using Pincer.Common;

namespace Pincer.Derivatives;

/// <summary>Writes a sparse Hessian out in full over the variables, with each link replaced by its gradient.</summary>
internal static class DenseHessian
{
    /// <param name="evaluator">With its Jacobian assembled.</param>
    /// <param name="entries">From <see cref="FunctionEvaluator.Hessian"/>.</param>
    /// <param name="matrix">Receives both triangles, row after row.</param>
    public static void Fill(FunctionEvaluator evaluator, ReadOnlySpan<double> entries, Span<double> matrix)
    {
        SparsePattern pattern = evaluator.Functions.Hessian.Pattern;
        int count = evaluator.Functions.VariableCount;
        matrix.Clear();
        for (int column = 0; column < pattern.LineCount; column++)
        {
            for (int entry = pattern.Starts[column]; entry < pattern.Starts[column + 1]; entry++)
            {
                int row = pattern.Indices[entry];
                ReadOnlySpan<int> across = Gradient(evaluator, in row, out ReadOnlySpan<double> acrossSlopes);
                ReadOnlySpan<int> down = Gradient(evaluator, in column, out ReadOnlySpan<double> downSlopes);
                for (int left = 0; left < across.Length; left++)
                {
                    for (int right = 0; right < down.Length; right++)
                    {
                        double part = entries[entry] * (acrossSlopes[left] * downSlopes[right]);
                        matrix[(across[left] * count) + down[right]] += part;
                        if (row != column)
                            matrix[(down[right] * count) + across[left]] += part;
                    }
                }
            }
        }
    }

    private static ReadOnlySpan<int> Gradient(FunctionEvaluator evaluator, in int unknown, out ReadOnlySpan<double> slopes)
    {
        CompiledFunctions functions = evaluator.Functions;
        if (unknown < functions.VariableCount)
        {
            slopes = [1];
            return new(in unknown);
        }

        int gate = functions.Hessian.Links[unknown - functions.VariableCount];
        slopes = evaluator.Gradients.AsSpan(functions.Jacobian.Pattern.Starts[gate]);
        return functions.Jacobian.Pattern[gate];
    }
}
