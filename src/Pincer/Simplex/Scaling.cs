using Pincer.LinearAlgebra.Lu;

namespace Pincer.Simplex;

/// <summary>
/// Chooses units that bring a program's numbers near 1. They are powers of two, so that scaling rounds nothing.
/// </summary>
internal static class Scaling
{
    private const int GeometricPasses = 4;
    private const double LargestColumnUnit = 1 << 24;

    /// <summary>A matrix whose rows each span less than this keeps the units of its columns.</summary>
    private const double HarmlessSpread = 16;

    /// <summary>An entry this far below the largest of its line is likely noise, and has no say.</summary>
    private const double WidestSpread = 1e12;

    /// <summary>A row's largest entry is 1, unless that would put its smallest below this.</summary>
    private const double SmallestRowEntry = 1e-4;

    private const double LargestRowEntry = 1e3;
    private const double LargestCost = 1e4;

    /// <summary>
    /// Sets the columns' units by geometric means of the largest and smallest entries, of rows and columns in turn.
    /// </summary>
    public static void FindColumnUnits(SparseLines rows, SparseLines columns, Span<double> units)
    {
        units.Fill(1);
        double[] rowFactors = new double[rows.Count];
        for (int pass = 0; pass < GeometricPasses; pass++)
        {
            double spread = 1;
            for (int row = 0; row < rows.Count; row++)
            {
                (double smallest, double largest) = Extremes(rows.Indices(row), rows.Values(row), units);
                rowFactors[row] = 1 / (Math.Sqrt(smallest) * Math.Sqrt(largest));
                spread = Math.Max(spread, largest / smallest);
            }
            if (spread < HarmlessSpread)
                break;
            for (int column = 0; column < units.Length; column++)
            {
                (double smallest, double largest) = Extremes(columns.Indices(column), columns.Values(column), rowFactors);
                double unit = 1 / (Math.Sqrt(smallest) * Math.Sqrt(largest));
                units[column] = NearestPowerOfTwo(Math.Clamp(unit, 1 / LargestColumnUnit, LargestColumnUnit));
            }
        }
    }

    /// <summary>One over a unit, by its bits, which is quicker than a division.</summary>
    public static double Inverse(double unit) =>
        BitConverter.Int64BitsToDouble((2 * BitConverter.DoubleToInt64Bits(1)) - BitConverter.DoubleToInt64Bits(unit));

    public static double RowUnit(ReadOnlySpan<int> columns, ReadOnlySpan<double> values, ReadOnlySpan<double> columnUnits)
    {
        (double smallest, double largest) = Extremes(columns, values, columnUnits);
        return NearestPowerOfTwo(double.ClampNative(smallest / SmallestRowEntry, largest / LargestRowEntry, largest));
    }

    public static double CostUnit(ReadOnlySpan<double> costs, ReadOnlySpan<double> columnUnits)
    {
        double largest = 0;
        long exponents = 0;
        int count = 0;
        for (int column = 0; column < costs.Length; column++)
        {
            double size = Math.Abs(costs[column] * columnUnits[column]);
            if (!double.IsNormal(size))
                continue;
            largest = Math.Max(largest, size);
            exponents += Math.ILogB(size);
            count++;
        }
        return count == 0 ? 1 : NearestPowerOfTwo(Math.Max(Math.ScaleB(1, (int)(exponents / count)), largest / LargestCost));
    }

    /// <summary>About the geometric mean of the bounds that are finite and not zero.</summary>
    public static double TypicalSize(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        long exponents = 0;
        int count = 0;
        for (int variable = 0; variable < lower.Length; variable++)
        {
            double bound = double.IsNormal(upper[variable]) ? upper[variable] : lower[variable];
            if (!double.IsNormal(bound))
                continue;
            exponents += Math.ILogB(bound);
            count++;
        }
        return count == 0 ? 1 : Math.ScaleB(1, (int)(exponents / count));
    }

    private static (double Smallest, double Largest) Extremes(
        ReadOnlySpan<int> indices, ReadOnlySpan<double> values, ReadOnlySpan<double> factors)
    {
        double smallest = double.PositiveInfinity, largest = 0;
        for (int k = 0; k < indices.Length; k++)
        {
            double size = Math.Abs(values[k] * factors[indices[k]]);
            if (size > 0)
            {
                smallest = double.MinNative(smallest, size);
                largest = double.MaxNative(largest, size);
            }
        }
        return largest is > 1e-290 and < 1e290 ? (double.MaxNative(smallest, largest / WidestSpread), largest) : (1, 1);
    }

    private static double NearestPowerOfTwo(double value)
    {
        const long ExponentBits = 0x7FF0000000000000;
        const double RootOfTwo = 1.4142135623730951;
        return BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value * RootOfTwo) & ExponentBits);
    }
}
