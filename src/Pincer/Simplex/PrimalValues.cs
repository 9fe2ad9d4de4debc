using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Pincer.LinearAlgebra;
using Pincer.LinearAlgebra.Lu;

namespace Pincer.Simplex;

/// <summary>The point of a basis, and the bounds that it is held to, which an algorithm may shift for a while.</summary>
internal sealed class PrimalValues(ScaledProgram program, Basis basis)
{
    /// <summary>The tolerance holds in the caller's units too, unless that would shrink it by more than this.</summary>
    private const double LeastToleranceShare = 1e-2;

    public const double RoundingOfBound = 1e-14;

    private readonly IndexedVector rightSide = new();
    private int[] moved = [];
    private double[] amounts = [];
    private double[] values = [];
    private double[] lower = [];
    private double[] upper = [];
    private double[] basic = [];
    private double[] lowest = [];
    private double[] highest = [];

    public double Tolerance { get; set; }

    /// <summary>By variable; right for the nonbasic ones only.</summary>
    public double[] Nonbasic => values;

    /// <summary>By position.</summary>
    public double[] Basic => basic;

    public double[] Lower => lower;

    public double[] Upper => upper;

    /// <summary>By position, the lower bound less its tolerance.</summary>
    public double[] Lowest => lowest;

    /// <summary>By position, the upper bound plus its tolerance.</summary>
    public double[] Highest => highest;

    public long Work { get; private set; }

    /// <summary>Takes the program's bounds, which undoes all shifts.</summary>
    public void ResetBounds()
    {
        Arrays.Copy(program.Lower, ref lower, program.VariableCount);
        Arrays.Copy(program.Upper, ref upper, program.VariableCount);
        Arrays.Reserve(ref values, PanelMatrix.Padded(program.VariableCount));
        Arrays.Reserve(ref basic, PanelMatrix.Padded(program.RowCount));
        Arrays.Reserve(ref lowest, PanelMatrix.Padded(program.RowCount));
        Arrays.Reserve(ref highest, PanelMatrix.Padded(program.RowCount));
    }

    /// <summary>
    /// Finds the basic values from the nonbasic ones. The other entries of <see cref="Nonbasic"/> must be zero.
    /// </summary>
    public void Compute()
    {
        int rowCount = program.RowCount, count = 0;
        Arrays.Reserve(ref moved, program.ColumnCount + 1);
        Arrays.Reserve(ref amounts, program.ColumnCount + 1);
        ReadOnlySpan<double> point = values.AsSpan(0, PanelMatrix.Padded(program.VariableCount));
        for (int first = 0; first < point.Length; first += 4)
        {
            uint isZero = Vector256.Equals(Vector256.Create(point[first..]), default).ExtractMostSignificantBits();
            for (uint set = isZero ^ 0b1111; set != 0; set &= set - 1)
            {
                int variable = first + BitOperations.TrailingZeroCount(set);
                (moved[count], amounts[count]) = (variable, -point[variable]);
                count++;
            }
        }
        basis.Inverse.CombineColumns(moved.AsSpan(0, count), amounts, rightSide);
        rightSide.Values.AsSpan(0, PanelMatrix.Padded(rowCount)).CopyTo(basic);
        LoadAllBounds();
        for (int position = rowCount; position < PanelMatrix.Padded(rowCount); position++)
            (lowest[position], highest[position]) = (double.NegativeInfinity, double.PositiveInfinity);
        Work += (point.Length / 8) + count + (rowCount / 2);
    }

    /// <summary>To be called when the variable at a position, or a bound of it, has changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void LoadBounds(int position)
    {
        int variable = basis.Variables[position];
        (lowest[position], highest[position]) = Widened(lower[variable], upper[variable], program.Units[variable], Tolerance);
    }

    /// <summary>Moves the basic values by <c>-step * direction</c>.</summary>
    public void Move(IndexedVector direction, double step)
    {
        double[] point = basic, entries = direction.Values;
        if (direction.IsDenseIn(program.RowCount))
        {
            Vectors.AddMultiple(-step, entries.AsSpan(0, PanelMatrix.Padded(program.RowCount)), point);
            Work += program.RowCount / 8;
            return;
        }
        foreach (int position in direction.Nonzeros)
            point[position] -= step * entries[position];
        Work += direction.Count / 2;
    }

    /// <summary>The position whose squared violation is largest for its weight, or -1 if all are within their bounds.</summary>
    public unsafe int MostInfeasible()
    {
        int count = program.RowCount;
        var largest = new LargestLane();
        fixed (double* values = basic, lows = lowest, highs = highest, weights = basis.Weights)
        {
            for (int first = 0; first < count; first += 4)
            {
                Vector256<double> value = Vector256.Load(values + first);
                Vector256<double> violation =
                    Vector256.MaxNative(Vector256.Load(lows + first) - value, value - Vector256.Load(highs + first));
                largest.Take(violation * Vector256.Abs(violation) / Vector256.Load(weights + first));
            }
        }
        Work += count / 8;
        return largest.Index();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Lowest, double Highest) Widened(double from, double to, double unit, double tolerance)
    {
        tolerance *= double.MaxNative(double.MinNative(Scaling.Inverse(unit), 1), LeastToleranceShare);
        return (from - (tolerance + (RoundingOfBound * Math.Abs(from))), to + (tolerance + (RoundingOfBound * Math.Abs(to))));
    }

    private unsafe void LoadAllBounds()
    {
        ReadOnlySpan<int> variables = basis.Variables.AsSpan(0, program.RowCount);
        double tolerance = Tolerance;
        fixed (double* from = lower, to = upper, units = program.Units, lows = lowest, highs = highest)
        {
            for (int position = 0; position < variables.Length; position++)
            {
                int variable = variables[position];
                (lows[position], highs[position]) = Widened(from[variable], to[variable], units[variable], tolerance);
            }
        }
    }
}
