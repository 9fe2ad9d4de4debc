using Pincer.LinearAlgebra;
using static Pincer.LinearAlgebra.Vectors;

namespace Pincer.Fitting;

/// <summary>The diagonal of <c>(JᵀJ)⁻¹</c> from a QR factorization of <c>J</c>, along any active constraints.</summary>
internal static class Covariance
{
    /// <summary>A column of length 1 takes part in a dependence when its coefficient there is above this.</summary>
    private const double Involved = 1e-6;

    /// <summary>
    /// Solves the constraints for some of their variables, and adds those variables' columns to the columns of the others, which
    /// is the chain rule. The columns of the variables solved for become null.
    /// </summary>
    /// <param name="columns">Of <c>J</c>; null for a variable that cannot move.</param>
    /// <param name="constraints">The gradient of each.</param>
    public static void Eliminate(double[]?[] columns, List<double[]> constraints)
    {
        int[] moving = Present(columns);
        double[] lengths = Array.ConvertAll(moving, variable => Norm(columns[variable]) is > 0 and var length ? length : 1);
        var factors = new QrFactorization(constraints.Count, moving.Length);
        for (int row = 0; row < constraints.Count; row++)
        {
            double[] scaled = [.. moving.Select((variable, place) => constraints[row][variable] / lengths[place])];
            double length = Norm(scaled);
            for (int place = 0; place < moving.Length; place++)
                factors.Column(place)[row] = double.IsNormal(length) ? scaled[place] / length : 0;
        }

        factors.Factor(moving.Length);
        for (int later = factors.Rank; later < moving.Length; later++)
        {
            double[] mix = Dependence(factors, later);
            int own = factors.Order[later];
            for (int pivot = 0; pivot < factors.Rank; pivot++)
            {
                int solved = factors.Order[pivot];
                AddMultiple(-mix[pivot] * lengths[own] / lengths[solved], columns[moving[solved]], columns[moving[own]]);
            }
        }

        foreach (int solved in factors.Order[..factors.Rank])
            columns[moving[solved]] = null;
    }

    /// <summary>
    /// For each column, the root of its entry of the diagonal: NaN if it is null or depends on others. Also the rank, and the
    /// length of the residuals' part that the columns could still undo.
    /// </summary>
    public static (double[] Spreads, int Rank, double Reducible) Of(double[]?[] columns, double[] residuals)
    {
        int[] present = Present(columns);
        double[] lengths = Array.ConvertAll(present, variable => Norm(columns[variable]));
        var factors = new QrFactorization(residuals.Length, present.Length);
        for (int place = 0; place < present.Length; place++)
            AddMultiple(lengths[place] > 0 ? 1 / lengths[place] : 0, columns[present[place]], factors.Column(place));
        factors.Factor(present.Length);

        // The diagonal holds the squared lengths of the rows of R⁻¹.
        double[] variances = new double[factors.Rank], spreads = new double[columns.Length];
        for (int column = 0; column < present.Length; column++)
        {
            double[] solved = column < factors.Rank ? InverseColumn(factors, column) : Dependence(factors, column);
            for (int row = 0; row < factors.Rank; row++)
            {
                if (column < factors.Rank)
                    variances[row] += solved[row] * solved[row];
                else if (Math.Abs(solved[row]) > Involved)
                    variances[row] = double.NaN;
            }
        }

        Array.Fill(spreads, double.NaN);
        for (int row = 0; row < factors.Rank; row++)
            spreads[present[factors.Order[row]]] = Math.Sqrt(variances[row]) / lengths[factors.Order[row]];
        double[] rotated = (double[])residuals.Clone();
        factors.ApplyTransposedQ(rotated);
        return (spreads, factors.Rank, Norm(rotated.AsSpan(0, factors.Rank)));
    }

    private static int[] Present(double[]?[] columns) =>
        [.. Enumerable.Range(0, columns.Length).Where(variable => columns[variable] is not null)];

    private static double[] InverseColumn(QrFactorization factors, int column)
    {
        var entries = new double[factors.Rank];
        entries[column] = 1;
        factors.SolveR(entries);
        return entries;
    }

    /// <summary>A column beyond the rank, as a combination of those within it.</summary>
    private static double[] Dependence(QrFactorization factors, int column)
    {
        var mix = new double[factors.Rank];
        for (int row = 0; row < mix.Length; row++)
            mix[row] = factors[row, column];
        factors.SolveR(mix);
        return mix;
    }
}
