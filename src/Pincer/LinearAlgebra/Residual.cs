using Pincer.Common;

namespace Pincer.LinearAlgebra;

/// <summary>The residual b - Ax of a solution, and its backward error row by row: |b - Ax| over |A||x| + |b|.</summary>
internal sealed unsafe class Residual(SymmetricPattern pattern)
{
    // The share of the solution's norm below which a component is taken for rounding noise from the others.
    private const double NoiseShare = 1e-5;

    // Keeps 0 / 0 out of a row that is all zeros.
    private const double Least = 1e-290;

    private readonly double[] magnitudes = Scratch.Rent<double>(pattern.Size);

    public double[] Values { get; } = Scratch.Rent<double>(pattern.Size);

    /// <summary>Fills <see cref="Values"/> and returns the backward error, which is infinite if anything is not finite.</summary>
    public double Compute(double[] matrix, ReadOnlySpan<double> rightSide, ReadOnlySpan<double> solution)
    {
        Values.AsSpan().Clear();
        magnitudes.AsSpan().Clear();
        fixed (int* starts = pattern.Starts, rows = pattern.Rows)
        fixed (double* values = matrix, b = rightSide, x = solution, residuals = Values, sums = magnitudes)
            return Compute(pattern.Size, starts, rows, values, b, x, residuals, sums);
    }

    /// <summary>
    /// The backward error, forgiving rows whose terms should all be zero, as in "x = 0": any noise in x is an error of 1 there.
    /// After Arioli, Demmel and Duff, such a row is measured against norms. It takes the smaller of the scaled and the unscaled
    /// measure, so that neither a huge diagonal nor a huge component hides an error.
    /// </summary>
    public double Forgiving(ReadOnlySpan<double> solution, Equilibration equilibration)
    {
        double[] scales = equilibration.Scales, rowNorms = equilibration.RowNorms, residuals = Values;
        double norm = 0, scaledNorm = 0, error = 0;
        for (int row = 0; row < scales.Length; row++)
        {
            norm = Lanes.Larger(norm, Math.Abs(solution[row]));
            scaledNorm = Lanes.Larger(scaledNorm, Math.Abs(solution[row]) / scales[row]);
        }
        for (int row = 0; row < scales.Length; row++)
        {
            double floor = -NoiseShare * Lanes.Larger(-norm * rowNorms[row], -scaledNorm / scales[row]);
            error = Lanes.Larger(error, Math.Abs(residuals[row]) / (magnitudes[row] + floor));
        }
        return error;
    }

    private static double Compute(
        int size, int* starts, int* rows, double* values, double* b, double* x, double* residuals, double* magnitudes)
    {
        double error = 0, total = 0;
        for (nint column = 0, entry = 0; column < size; column++)
        {
            double own = x[column], term = values[entry++] * own;
            double residual = b[column] - term, magnitude = Math.Abs(b[column]) + Math.Abs(term) + Least;
            for (nint end = starts[column + 1]; entry < end; entry++)
            {
                nint row = rows[entry];
                double along = values[entry] * x[row], across = values[entry] * own;
                residual -= along;
                magnitude += Math.Abs(along);
                residuals[row] -= across;
                magnitudes[row] += Math.Abs(across);
            }
            residuals[column] = residual += residuals[column];
            magnitudes[column] = magnitude += magnitudes[column];
            error = Lanes.Larger(error, Math.Abs(residual) / magnitude);
            total += magnitude;
        }
        return double.IsFinite(total) ? error : double.PositiveInfinity;
    }
}
