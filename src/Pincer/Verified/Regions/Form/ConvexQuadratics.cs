using Pincer.Intervals;
using Pincer.Verified.Forms;

namespace Pincer.Verified.Regions.Form;

/// <summary>
/// Rewrites a convex quadratic that has cross terms as a sum of squares, from its Cholesky factor. Tangents of each square close
/// on it far sooner than tangents of the whole, and its products need no branching.
/// </summary>
internal static class ConvexQuadratics
{
    private const int MostVariables = 400;

    /// <summary>The share of the diagonal that is left out of the factor, so that it dominates the factor's rounding.</summary>
    private const double DiagonalReserve = 1e-11;

    /// <summary>A pivot below this share of its diagonal entry is taken for zero.</summary>
    private const double SmallestPivot = 1e-9;

    /// <summary>A sum that nowhere on the box exceeds the given one, and all but equals it; null if none is found.</summary>
    public static LinearSum? Underestimate(LinearSum sum, ColumnTable table, Algebra algebra)
    {
        List<int> variables = CoupledColumns(sum, table);
        if (variables.Count is 0 or > MostVariables)
            return null;
        var matrix = new Interval[variables.Count, variables.Count];
        SumCollector result = new SumCollector().AddConstant(sum.Constant);
        foreach ((int column, Interval weight) in sum.Items)
        {
            (int row, int other) = Places(table[column], variables);
            if (row < 0 || other < 0)
                result.Add(column, weight);
            else
                matrix[row, other] = matrix[other, row] = row == other ? weight : weight / 2;
        }

        // A singular matrix has no reserve to give, and then the box must take up the rounding.
        foreach (double reserve in (ReadOnlySpan<double>)[DiagonalReserve, 0])
        {
            if (Factor(matrix, reserve) is not { } factor)
                continue;
            double loss = RemainderBound(matrix, factor, variables, table.Ranges);
            if (!double.IsFinite(loss))
                continue;
            AddSquares(factor, variables, algebra, result);
            return result.AddConstant(loss).ToSum();
        }

        return null;
    }

    /// <summary>The columns in cross terms, in order. Products of binaries are left, since their envelopes are exact.</summary>
    private static List<int> CoupledColumns(LinearSum sum, ColumnTable table)
    {
        var coupled = new SortedSet<int>();
        bool areAllBinary = true;
        foreach (Weighted item in sum.Items)
        {
            if (table[item.Term] is not { Kind: ColumnKind.Product, Arguments: [int left, int right] })
                continue;
            coupled.UnionWith([left, right]);
            areAllBinary &= table.IsBinary(left) || table.IsBinary(right);
        }

        return areAllBinary ? [] : [.. coupled];
    }

    private static (int Row, int Column) Places(Column column, List<int> variables) =>
        column.Kind == ColumnKind.Product || column.Curve is { Exponent: 2, IsShifted: false }
            ? (variables.BinarySearch(column.Arguments[0]), variables.BinarySearch(column.Arguments[^1]))
            : (-1, -1);

    /// <summary>LDLᵀ in ordinary doubles, with D on the diagonal; null if the matrix is plainly not semidefinite.</summary>
    private static double[,]? Factor(Interval[,] matrix, double reserve)
    {
        int size = matrix.GetLength(0);
        var factor = new double[size, size];
        for (int column = 0; column < size; column++)
        {
            double diagonal = matrix[column, column].Lower;
            for (int row = column; row < size; row++)
            {
                double entry = row == column ? diagonal * (1 - reserve) : matrix[row, column].Middle;
                for (int earlier = 0; earlier < column; earlier++)
                    entry -= factor[row, earlier] * factor[earlier, earlier] * factor[column, earlier];
                double negligible = SmallestPivot * Math.Sqrt(diagonal * matrix[row, row].Lower);
                if (row > column && factor[column, column] > 0)
                    factor[row, column] = entry / factor[column, column];
                else if (row == column && entry > negligible)
                    factor[row, column] = entry;
                else if (reserve > 0 || !(Math.Abs(entry) <= negligible))
                    return null;
            }
        }

        return factor;
    }

    /// <summary>A lower bound over the box on <c>xᵀ(Q - LDLᵀ)x</c>, from <c>2|x·y| &lt;= |s|·x² + y²/|s|</c>.</summary>
    private static double RemainderBound(Interval[,] matrix, double[,] factor, List<int> variables, ReadOnlySpan<Interval> ranges)
    {
        int size = variables.Count;
        var spare = new Interval[size];
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                Interval remainder = matrix[row, column];
                for (int earlier = 0; earlier <= column; earlier++)
                {
                    (double left, double right) = (Unit(factor, row, earlier), Unit(factor, column, earlier));
                    if (left != 0 && right != 0)
                        remainder -= (Interval)left * factor[earlier, earlier] * right;
                }

                if (row == column)
                {
                    spare[row] += remainder;
                }
                else if (!remainder.IsZero)
                {
                    double ratio = Math.Sqrt(matrix[row, row].Lower / matrix[column, column].Lower);
                    if (!double.IsNormal(ratio))
                        return double.NegativeInfinity;
                    spare[row] -= (Interval)remainder.Magnitude * ratio;
                    spare[column] -= (Interval)remainder.Magnitude / ratio;
                }
            }
        }

        Interval bound = 0;
        for (int row = 0; row < size; row++)
            bound += Math.Min(spare[row].Lower, 0) * ranges[variables[row]].Square();
        return bound.Lower;
    }

    private static double Unit(double[,] factor, int row, int column) => row == column ? 1 : factor[row, column];

    private static void AddSquares(double[,] factor, List<int> variables, Algebra algebra, SumCollector result)
    {
        for (int column = 0; column < variables.Count; column++)
        {
            if (factor[column, column] == 0)
                continue;
            var line = new SumCollector();
            for (int row = column; row < variables.Count; row++)
                line.Add(variables[row], Unit(factor, row, column));
            result.Add(algebra.Power(line.ToSum(), 2), factor[column, column]);
        }
    }
}
