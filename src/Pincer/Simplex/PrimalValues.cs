using System.Numerics;
using System.Runtime.CompilerServices;
using Pincer.LinearAlgebra.Lu;

namespace Pincer.Simplex;

/// <summary>The point of a basis, and the bounds that it is held to, which an algorithm may shift for a while.</summary>
internal sealed class PrimalValues(ScaledProgram program, Basis basis)
{
    /// <summary>The tolerance holds in the caller's units too, unless that would shrink it by more than this.</summary>
    private const double LeastToleranceShare = 1e-2;

    private const double RoundingOfBound = 1e-14;

    private readonly IndexedVector rightSide = new();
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
        Arrays.Reserve(ref values, program.VariableCount);
        Arrays.Reserve(ref basic, program.RowCount);
        Arrays.Reserve(ref lowest, program.RowCount);
        Arrays.Reserve(ref highest, program.RowCount);
    }

    /// <summary>Finds the basic values from the nonbasic ones.</summary>
    public void Compute()
    {
        int rowCount = program.RowCount;
        rightSide.Reset(rowCount);
        ReadOnlySpan<BasisStatus> statuses = basis.Statuses.AsSpan(0, program.VariableCount);
        double[] point = values;
        for (int variable = 0; variable < statuses.Length; variable++)
        {
            if ((point[variable] != 0) & (statuses[variable] != BasisStatus.Basic))
                Work += program.AddColumn(variable, -point[variable], rightSide);
        }
        basis.Factors.Solve(rightSide);
        rightSide.Values.AsSpan(0, rowCount).CopyTo(basic);
        for (int position = 0; position < rowCount; position++)
            LoadBounds(position);
        Work += statuses.Length + rowCount;
    }

    /// <summary>To be called when the variable at a position, or a bound of it, has changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void LoadBounds(int position)
    {
        int variable = basis.Variables[position];
        double unit = program.Units[variable];
        double tolerance = Tolerance * double.MaxNative(double.MinNative(1 / unit, 1), LeastToleranceShare);
        (double from, double to) = (lower[variable], upper[variable]);
        lowest[position] = from - (tolerance + RoundingOfBound * Math.Abs(from));
        highest[position] = to + (tolerance + RoundingOfBound * Math.Abs(to));
    }

    /// <summary>Moves the basic values by <c>-step * direction</c>.</summary>
    public void Move(IndexedVector direction, double step)
    {
        double[] point = basic, entries = direction.Values;
        foreach (int position in direction.Nonzeros)
            point[position] -= step * entries[position];
        Work += direction.Count;
    }

    /// <summary>The position whose squared violation is largest for its weight, or -1 if all are within their bounds.</summary>
    public int MostInfeasible()
    {
        int count = program.RowCount, best = -1, position = 0;
        double bestMerit = 0;
        double[] weights = basis.Weights;
        for (; position + Vector<double>.Count <= count; position += Vector<double>.Count)
        {
            var value = new Vector<double>(basic, position);
            Vector<double> below = new Vector<double>(lowest, position) - value;
            Vector<double> violation = Vector.MaxNative(below, value - new Vector<double>(highest, position));
            if (!Vector.GreaterThanAny(violation * Vector.Abs(violation), bestMerit * new Vector<double>(weights, position)))
                continue;
            for (int lane = 0; lane < Vector<double>.Count; lane++)
                Consider(position + lane, ref best, ref bestMerit);
        }
        for (; position < count; position++)
            Consider(position, ref best, ref bestMerit);
        Work += count / 4;
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Consider(int position, ref int best, ref double bestMerit)
    {
        double violation = double.MaxNative(lowest[position] - basic[position], basic[position] - highest[position]);
        if (violation > 0 && violation * violation > bestMerit * basis.Weights[position])
        {
            best = position;
            bestMerit = violation * violation / basis.Weights[position];
        }
    }
}
