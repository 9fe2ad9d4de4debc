using Pincer.Common;

namespace Pincer.LinearAlgebra;

/// <summary>LDLᵀ without pivoting, one short column at a time. It gives up at the first pivot that it cannot trust.</summary>
internal sealed unsafe class ColumnFactorization(ColumnPlan plan)
{
    // Once factored: the multipliers, and then the inverses of the pivots.
    private readonly double[] cells = Scratch.Rent<double>(plan.Rows.Length + plan.Order.Length);
    private readonly Rounding[] roundings = Scratch.Rent<Rounding>(plan.Order.Length);

    public Inertia? Factor(double[] matrix)
    {
        int size = plan.Order.Length;
        cells.AsSpan().Clear();
        fixed (double* values = matrix, lower = cells)
        fixed (int* entryCells = plan.EntryCells, order = plan.Order, starts = plan.Starts, rows = plan.Rows)
        fixed (int* updates = plan.UpdateCells)
        fixed (Rounding* errors = roundings)
        {
            double* diagonal = lower + plan.Rows.Length;
            for (nint entry = 0, end = plan.EntryCells.Length; entry < end; entry++)
                lower[entryCells[entry]] = values[entry];
            for (nint unknown = 0; unknown < size; unknown++)
                errors[unknown] = new Rounding { Bulk = Math.Abs(diagonal[unknown]) };
            int negative = Eliminate(size, order, starts, rows, updates, lower, diagonal, errors);
            return negative < 0 ? null : new Inertia(size - negative, negative, 0);
        }
    }

    public void Solve(ReadOnlySpan<double> rightSide, Span<double> solution)
    {
        rightSide.CopyTo(solution);
        fixed (double* x = solution, lower = cells)
        fixed (int* order = plan.Order, starts = plan.Starts, rows = plan.Rows)
            Substitute(plan.Order.Length, order, starts, rows, lower, lower + plan.Rows.Length, x);
    }

    // Returns the number of negative pivots, or -1. Whatever is not finite ends up in a pivot and fails its test.
    private static int Eliminate(
        int size, int* order, int* starts, int* rows, int* updates, double* lower, double* diagonal, Rounding* errors)
    {
        RoundingProbe probe = default;
        int negative = 0;
        for (nint column = 0, cell = 0; column < size; column++)
        {
            nint unknown = order[column];
            double pivot = diagonal[unknown], bulk = errors[unknown].Bulk, drift = errors[unknown].Drift;
            if (!(Math.Abs(pivot) > RoundingProbe.Doubtful * RoundingProbe.Noise(bulk, drift) + 1e-290))
                return -1;
            negative += pivot < 0 ? 1 : 0;
            double inverse = diagonal[unknown] = 1 / pivot;
            drift = probe.Disturb(bulk, drift);
            for (nint end = starts[column + 1]; cell < end; cell++)
            {
                nint row = rows[cell];
                double multiplier = lower[cell] * inverse, square = multiplier * lower[cell];
                lower[cell] = multiplier;
                diagonal[row] -= square;
                errors[row].Bulk += Math.Abs(square);
                errors[row].Drift -= multiplier * drift;
                for (nint other = cell + 1; other < end; other++)
                    lower[*updates++] -= multiplier * lower[other];
            }
        }
        return negative;
    }

    private static void Substitute(int size, int* order, int* starts, int* rows, double* lower, double* inverses, double* x)
    {
        nint cell = 0;
        for (nint column = 0; column < size; column++)
        {
            double known = x[order[column]];
            for (nint end = starts[column + 1]; cell < end; cell++)
                x[rows[cell]] -= lower[cell] * known;
        }
        cell--;
        for (nint column = size - 1; column >= 0; column--)
        {
            nint unknown = order[column];
            double sum = x[unknown] * inverses[unknown];
            for (nint first = starts[column]; cell >= first; cell--)
                sum -= lower[cell] * x[rows[cell]];
            x[unknown] = sum;
        }
    }

    private struct Rounding
    {
        public double Bulk, Drift;
    }
}
