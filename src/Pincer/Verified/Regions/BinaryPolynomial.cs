using System.Numerics;
using System.Runtime.InteropServices;
using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Verified.Regions;

/// <summary>
/// Bounds a weighted sum of products of binaries by its value at every point of a region. A table of coefficients by subset
/// becomes the table of values by adding each half onto the other, once for each binary, at about a nanosecond a point.
/// </summary>
internal sealed class BinaryPolynomial
{
    /// <summary>A set of free binaries is the bits of one integer.</summary>
    public const int MostBinaries = 30;

    /// <summary>The table covers this many binaries and stays in the first cache; the others are counted through.</summary>
    private const int TableBinaries = 12;

    /// <summary>The set of a product that a fixed factor makes zero.</summary>
    private const int Vanishes = -1;

    private readonly ExtendedProblem problem;

    /// <summary>The binaries that are factors, and then their products.</summary>
    private readonly int[] monomials;
    private readonly int factorCount;

    /// <summary>By column, the free binaries whose product it is.</summary>
    private readonly int[] sets;
    private readonly GrowingArray<(int Set, double Weight)> terms = new();
    private double[]? table;
    private int leastAt;

    public BinaryPolynomial(ExtendedProblem problem)
    {
        this.problem = problem;
        IsMonomial = new bool[problem.Columns.Length];
        foreach (int column in problem.Nonlinear)
        {
            if (problem.Columns[column] is { Kind: ColumnKind.Product, Arguments: [int left, int right] }
                && MayBeFactor(left) && MayBeFactor(right))
                IsMonomial[column] = IsMonomial[left] = IsMonomial[right] = true;
        }

        monomials = [.. Enumerable.Range(0, IsMonomial.Length).Where(column => IsMonomial[column])];
        factorCount = monomials.Count(column => column < problem.VariableCount);
        sets = new int[IsMonomial.Length];

        bool MayBeFactor(int column) => column < problem.VariableCount ? problem.IsBinary(column) : IsMonomial[column];
    }

    /// <summary>By column, whether it is a product of binaries or a factor of one.</summary>
    public bool[] IsMonomial { get; }

    public int MonomialCount => monomials.Length;

    public int FreeBinaries(Interval[] ranges)
    {
        int count = 0;
        foreach (int variable in monomials.AsSpan(0, factorCount))
            count += ranges[variable].IsPoint ? 0 : 1;
        return count;
    }

    /// <summary>Bounds the monomials, weighed by their reduced costs, over a region with few enough free binaries.</summary>
    public double LowerBound(SafeBound costs, Interval[] ranges)
    {
        int free = AssignSets(ranges);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(free, MostBinaries);
        double size = 0;
        terms.Count = 0;
        foreach (int column in monomials)
        {
            // A monomial is never negative, so the lower end of its weight is the worst.
            double weight = costs.ReducedCost(column).Lower;
            if (sets[column] == Vanishes || weight == 0)
                continue;
            terms.Add((sets[column], weight));
            size += Math.Abs(weight);
        }

        // Each value is a sum of some of the weights, in some order.
        double error = 2 * (terms.Count + 1) * LinearRow.Roundoff * size;
        return double.IsFinite(size) ? Rounding.AddDown(Least(free), -error) : double.NegativeInfinity;
    }

    /// <summary>Sets the binaries that were free to the point of the last bound.</summary>
    public void WriteLeastPoint(Span<double> point)
    {
        foreach (int variable in monomials.AsSpan(0, factorCount))
        {
            if (sets[variable] > 0)
                point[variable] = (leastAt & sets[variable]) != 0 ? 1 : 0;
        }
    }

    /// <summary>Makes each entry the sum of those whose sets lie within its own.</summary>
    private static void SumOverSubsets(Span<double> values)
    {
        for (int bit = 1; bit < values.Length; bit *= 2)
        {
            if (bit < Vector<double>.Count)
            {
                for (int set = bit; set < values.Length; set = (set + 1) | bit)
                    values[set] += values[set - bit];
                continue;
            }

            Span<Vector<double>> lanes = MemoryMarshal.Cast<double, Vector<double>>(values);
            for (int step = bit / Vector<double>.Count, set = step; set < lanes.Length; set = (set + 1) | step)
                lanes[set] += lanes[set - step];
        }
    }

    private static bool HasValueBelow(ReadOnlySpan<double> values, double level)
    {
        Vector<long> isBelow = Vector<long>.Zero;
        foreach (Vector<double> lanes in MemoryMarshal.Cast<double, Vector<double>>(values))
            isBelow |= Vector.LessThan(lanes, new Vector<double>(level));
        return isBelow != Vector<long>.Zero || values.Length < Vector<double>.Count;
    }

    private int AssignSets(Interval[] ranges)
    {
        int free = 0;
        foreach (int column in monomials)
        {
            if (column >= problem.VariableCount)
                sets[column] = sets[problem.Columns[column].Arguments[0]] | sets[problem.Columns[column].Arguments[1]];
            else if (ranges[column].IsPoint)
                sets[column] = ranges[column].Lower == 0 ? Vanishes : 0;
            else
                sets[column] = 1 << free++;
        }

        return free;
    }

    private double Least(int free)
    {
        table ??= new double[1 << TableBinaries];
        Span<double> values = table.AsSpan(0, 1 << Math.Min(free, TableBinaries));
        (double least, int inner) = (double.PositiveInfinity, values.Length - 1);
        for (int outer = 0; outer < 1 << free; outer += values.Length)
        {
            values.Clear();
            foreach ((int set, double weight) in terms.Span)
            {
                if ((set & ~(outer | inner)) == 0)
                    values[set & inner] += weight;
            }

            SumOverSubsets(values);
            for (int set = HasValueBelow(values, least) ? 0 : values.Length; set < values.Length; set++)
            {
                if (values[set] < least)
                    (least, leastAt) = (values[set], outer | set);
            }
        }

        return least;
    }
}
