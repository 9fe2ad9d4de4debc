using Pincer.LinearAlgebra.Lu;

namespace Pincer.Simplex;

/// <summary>
/// One step of iterative refinement with residuals in twice the precision. A value that doubles can hold then usually comes out
/// exactly.
/// </summary>
internal static class Refinement
{
    /// <summary>A distance below this share of the largest value of its kind is what decimal data leave of a zero.</summary>
    private const double Noise = 2e-15;

    public static void RefineValues(Vertex vertex)
    {
        ScaledProgram program = vertex.Program;
        double[] point = vertex.Primal.Nonbasic, basic = vertex.Primal.Basic, residuals = new double[program.RowCount];
        int[] variables = vertex.Basis.Variables;
        double largest = 0;
        for (int position = 0; position < residuals.Length; position++)
            point[variables[position]] = basic[position];
        for (int row = 0; row < residuals.Length; row++)
            residuals[row] = Remainder(point[program.ColumnCount + row], program.Rows, row, point);
        Solve(vertex.Basis.Inverse, residuals, isTransposed: false);
        for (int position = 0; position < residuals.Length; position++)
        {
            basic[position] += residuals[position];
            if (variables[position] < program.ColumnCount)
                largest = Math.Max(largest, Math.Abs(basic[position]));
        }
        for (int position = 0; position < residuals.Length; position++)
        {
            int variable = variables[position];
            foreach (double mark in (ReadOnlySpan<double>)[0, program.Lower[variable], program.Upper[variable]])
            {
                if (Math.Abs(basic[position] - mark) <= Noise * largest)
                    basic[position] = mark;
            }
        }
    }

    public static void RefineDuals(Vertex vertex)
    {
        ScaledProgram program = vertex.Program;
        double[] reduced = vertex.Dual.Reduced, residuals = new double[program.RowCount];
        Span<double> multipliers = reduced.AsSpan(program.ColumnCount, program.RowCount);
        for (int position = 0; position < residuals.Length; position++)
        {
            int variable = vertex.Basis.Variables[position];
            if (variable < program.ColumnCount)
                residuals[position] = Remainder(program.Costs[variable], program.Columns, variable, multipliers);
        }
        Solve(vertex.Basis.Inverse, residuals, isTransposed: true);
        double largest = 0;
        foreach (double multiplier in multipliers)
            largest = Math.Max(largest, Math.Abs(multiplier));
        for (int variable = program.VariableCount - 1; variable >= 0; variable--)
        {
            double cost = variable >= program.ColumnCount
                ? reduced[variable] + residuals[variable - program.ColumnCount]
                : Remainder(program.Costs[variable], program.Columns, variable, multipliers);
            bool isZero = vertex.Basis.Statuses[variable] == BasisStatus.Basic || Math.Abs(cost) <= Noise * largest;
            reduced[variable] = isZero ? 0 : cost;
        }
    }

    /// <summary>
    /// A number less the product of a line and a vector, with each rounding error carried along (Ogita, Rump and Oishi).
    /// </summary>
    private static double Remainder(double start, SparseLines lines, int line, ReadOnlySpan<double> vector)
    {
        ReadOnlySpan<int> indices = lines.Indices(line);
        ReadOnlySpan<double> entries = lines.Values(line);
        double sum = start, errors = 0;
        for (int k = 0; k < indices.Length; k++)
        {
            double product = -entries[k] * vector[indices[k]], next = sum + product, taken = next - sum;
            errors += Math.FusedMultiplyAdd(-entries[k], vector[indices[k]], -product);
            errors += sum - (next - taken) + (product - taken);
            sum = next;
        }
        return sum + errors;
    }

    /// <summary>Solves in place, magnified, since the factors drop what is small.</summary>
    private static void Solve(BasisInverse factors, double[] residuals, bool isTransposed)
    {
        double largest = 0;
        foreach (double residual in residuals)
            largest = Math.Max(largest, Math.Abs(residual));
        if (largest == 0)
            return;
        var vector = new IndexedVector();
        vector.Reset(residuals.Length);
        for (int index = 0; index < residuals.Length; index++)
        {
            if (residuals[index] != 0)
                vector.Add(index, residuals[index] / largest);
        }
        if (isTransposed)
            factors.SolveTransposed(vector);
        else
            factors.Solve(vector);
        for (int index = 0; index < residuals.Length; index++)
            residuals[index] = vector.Values[index] * largest;
    }
}
