using static Pincer.LinearAlgebra.Vectors;

namespace Pincer.Local.LeastSquares;

/// <summary>
/// Newton's step for a sum of squares. In the coordinates where <c>JᵀJ</c> is the identity, the Hessian is
/// <c>I + R⁻ᵀ S R⁻¹</c>, so the condition number is not squared here either. Near a minimum with large residuals it
/// converges fast where Gauss-Newton crawls, and it tells a minimum from a saddle.
/// </summary>
internal sealed class NewtonStep(Residuals residuals, LinearModel model)
{
    /// <summary>A pivot below this, where Gauss-Newton's would be 1, is no evidence of upward curvature.</summary>
    private const double LeastPivot = 1e-6;

    private readonly int count = residuals.Gradient.Length;
    private readonly double[] side = new double[residuals.Gradient.Length];
    private double[] basis = [], cholesky = [];

    /// <summary>Finds the move where the model has full rank; false unless the Hessian is positive definite.</summary>
    public bool Find(ReadOnlySpan<double> point, bool isLinear, Span<double> move)
    {
        if (!isLinear && !FactorHessian(point))
            return false;
        for (int row = 0; row < model.Size; row++)
            side[row] = -model.Reducible[row];
        if (!isLinear)
            Substitute();
        model.MoveFor(side, move);
        return true;
    }

    private Span<double> Direction(int index) => basis.AsSpan(index * count, count);

    private Span<double> Row(int row) => cholesky.AsSpan(row * count, row + 1);

    private bool FactorHessian(ReadOnlySpan<double> point)
    {
        if (basis.Length == 0)
            (basis, cholesky) = (new double[count * count], new double[count * count]);
        residuals.FindCurvature(point);
        for (int row = 0; row < model.Size; row++)
        {
            side.AsSpan().Clear();
            side[row] = 1;
            model.MoveFor(side, Direction(row));
            ReadOnlySpan<double> product = residuals.CurvatureTimes(Direction(row));
            Span<double> entries = Row(row);
            for (int column = 0; column < row; column++)
                entries[column] = (Along(column, product) - Dot(entries[..column], Row(column))) / Row(column)[column];
            double pivot = 1 + Along(row, product) - Dot(entries[..row], entries);
            if (!(pivot > LeastPivot && double.IsFinite(pivot)))
                return false;
            entries[row] = Math.Sqrt(pivot);
        }

        return true;
    }

    // A variable that stays put may have infinite curvature.
    private double Along(int index, ReadOnlySpan<double> product)
    {
        double total = 0;
        ReadOnlySpan<double> direction = Direction(index);
        for (int variable = 0; variable < count; variable++)
            total += direction[variable] == 0 ? 0 : direction[variable] * product[variable];
        return total;
    }

    private void Substitute()
    {
        for (int row = 0; row < model.Size; row++)
            side[row] = (side[row] - Dot(Row(row)[..row], side)) / Row(row)[row];
        for (int row = model.Size - 1; row >= 0; row--)
        {
            side[row] /= Row(row)[row];
            AddMultiple(-side[row], Row(row)[..row], side);
        }
    }
}
