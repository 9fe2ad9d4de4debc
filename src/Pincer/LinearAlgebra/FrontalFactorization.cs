using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Pincer.Common;

namespace Pincer.LinearAlgebra;

/// <summary>
/// Multifrontal LDLᵀ of the equilibrated matrix, after Duff and Reid (1983). Each front is built where its columns of L will
/// stay, and its remainder waits on a stack for the parent. Rows that find no safe pivot go along and lead the parent's rows.
/// </summary>
internal sealed unsafe class FrontalFactorization
{
    private readonly SymmetricPattern pattern;
    private readonly AssemblyTree tree;
    private readonly Deadline deadline;
    private readonly PanelFactor factor;
    private readonly double[] scales;
    private readonly RowState[] states;
    private readonly Remainder[] remainders;
    private double[] stack = [];
    private double[] work = [];
    private int[] places = [];
    private int waiting;
    private double workLeft;

    public FrontalFactorization(SymmetricPattern pattern, AssemblyTree tree, double[] scales, Deadline deadline)
    {
        (this.pattern, this.tree, this.scales, this.deadline) = (pattern, tree, scales, deadline);
        factor = new PanelFactor(tree, scales);
        states = new RowState[pattern.Size];
        remainders = new Remainder[tree.Count];
    }

    /// <summary>Whether the last attempt was given up because delayed pivots had swollen the fronts.</summary>
    public bool IsOverBudget => workLeft < 0;

    /// <summary>Null if over budget, or if large multipliers were allowed and then cost a pivot its digits.</summary>
    public Inertia? Factor(double[] values, PivotThreshold threshold)
    {
        Front front = default;
        front.GoodGrowth = threshold == PivotThreshold.Utmost ? 4 : 100;
        front.WorstGrowth = threshold switch
        {
            PivotThreshold.Forced => 1e100,
            PivotThreshold.Lax => 1e8,
            PivotThreshold.Moderate => 1e4,
            _ => front.GoodGrowth,
        };
        int[] starts = pattern.Starts;
        for (int unknown = 0; unknown < states.Length; unknown++)
        {
            double scale = scales[unknown];
            states[unknown] = new RowState { Scale = scale, Bulk = Math.Abs(values[starts[unknown]]) * scale * scale };
        }
        factor.Clear();
        waiting = 0;
        workLeft = 2e9 + 50 * tree.Work;
        for (int index = 0; index < tree.Count; index++)
        {
            if (index % 64 == 63)
                deadline.ThrowIfPassed();
            Process(index, values, ref front);
            if (IsOverBudget || (front.HasGrown && front.HasDoubt && threshold != PivotThreshold.Forced))
                return null;
        }
        return new Inertia(pattern.Size - front.Negative - front.Zero, front.Negative, front.Zero);
    }

    public void Solve(ReadOnlySpan<double> rightSide, Span<double> solution) => factor.Solve(rightSide, solution);

    private void Process(int index, double[] values, ref Front front)
    {
        ReadOnlySpan<Remainder> children = remainders.AsSpan(waiting -= tree.ChildCounts[index], tree.ChildCounts[index]);
        int delayed = 0;
        foreach (ref readonly Remainder child in children)
            delayed += child.Delayed;
        front.Candidates = delayed + tree.PivotStarts[index + 1] - tree.PivotStarts[index];
        front.Height = front.Candidates + tree.BorderStarts[index + 1] - tree.BorderStarts[index];
        if (delayed > 0 && (workLeft -= Front.Work(front.Height, front.Candidates)) < 0)
            return;
        int stride = Front.StrideOf(front.Height);
        factor.Reserve(front.Height);
        MemoryBudget.Reserve(ref work, (Math.Min(front.Candidates, Front.BlockSize) + 4L) * stride + 16);
        MemoryBudget.Reserve(ref places, stride);
        fixed (double* cells = &factor.NextCell, inverses = &factor.NextInverse, scratch = work)
        fixed (int* unknowns = &factor.NextUnknown)
        {
            front.Cells = cells;
            front.Stride = stride;
            front.Inverses = inverses;
            front.Unknowns = unknowns;
            front.Bulks = (double*)(((nint)scratch + 63) & ~63);
            front.Drifts = front.Bulks + stride;
            front.Block = front.Drifts + stride;
            ListRows(index, children, ref front);
            AddEntries(index, values, delayed, ref front);
            int place = 0;
            foreach (ref readonly Remainder child in children)
            {
                AddRemainder(child, place, delayed, ref front);
                place += child.Delayed;
            }
            int eliminated = front.Eliminate(deadline);
            if (eliminated < front.Height)
                PassOn(index, eliminated, ref front);
            factor.Keep(front.Height, eliminated);
        }
    }

    // The block is idle until the elimination, so it lends its first column to the rows' scales.
    private void ListRows(int index, ReadOnlySpan<Remainder> children, ref Front front)
    {
        int* unknowns = front.Unknowns, next = unknowns;
        foreach (ref readonly Remainder child in children)
        {
            for (int row = 0; row < child.Delayed; row++)
                *next++ = factor.Unknown(child.FirstUnknown + row);
        }
        foreach (int unknown in tree.Order.AsSpan(tree.PivotStarts[index]..tree.PivotStarts[index + 1]))
            *next++ = unknown;
        foreach (int unknown in tree.Borders.AsSpan(tree.BorderStarts[index]..tree.BorderStarts[index + 1]))
            *next++ = unknown;
        double* rowBulks = front.Bulks, rowDrifts = front.Drifts, rowScales = front.Block;
        Vector256<double>.Zero.Store(rowBulks + ((front.Height - 1) & ~3));
        Vector256<double>.Zero.Store(rowDrifts + ((front.Height - 1) & ~3));
        for (nint row = 0, height = front.Height; row < height; row++)
        {
            ref RowState state = ref states[unknowns[row]];
            (rowBulks[row], rowDrifts[row], rowScales[row]) = (state.Bulk, state.Drift, state.Scale);
        }
    }

    private void AddEntries(int index, double[] values, int delayed, ref Front front)
    {
        nint stride = front.Stride;
        NativeMemory.Clear(front.Cells, (nuint)(stride * front.Height * sizeof(double)));
        double* own = front.Cells + delayed * (stride + 1), rowScales = front.Block + delayed;
        foreach (ref readonly FrontEntry entry in tree.EntriesOf(index))
            own[entry.Column * stride + entry.Row] = values[entry.Source] * rowScales[entry.Row] * rowScales[entry.Column];
    }

    private void AddRemainder(in Remainder child, int firstPlace, int delayed, ref Front front)
    {
        fixed (int* rows = places, planned = &tree.ParentRows[tree.BorderStarts[child.Front]])
        fixed (double* start = &stack[child.Start])
        {
            nint height = child.Height, stride = front.Stride;
            for (int row = 0; row < child.Delayed; row++)
                rows[row] = firstPlace + row;
            for (nint row = child.Delayed; row < height; row++)
                rows[row] = planned[row - child.Delayed] + delayed;
            double* source = start, cells = front.Cells;
            for (nint column = 0; column < height; column++, source += height - column)
            {
                double* target = cells + rows[column] * stride;
                for (nint row = column; row < height; row++)
                    target[rows[row]] += source[row];
            }
        }
    }

    // Packs the lower triangle. Each column is copied in whole vectors, and the next overwrites the excess.
    private void PassOn(int index, int eliminated, ref Front front)
    {
        int height = front.Height - eliminated;
        long start = waiting == 0 ? 0 : remainders[waiting - 1].End;
        var remainder = new Remainder(index, start, height, front.Candidates - eliminated, factor.UnknownCount + eliminated);
        remainders[waiting++] = remainder;
        MemoryBudget.Reserve(ref stack, remainder.End + 4);
        fixed (double* first = &stack[start])
        {
            double* target = first, source = front.Cells + eliminated * (front.Stride + 1);
            for (nint length = height; length > 0; target += length--, source += front.Stride + 1)
            {
                for (nint row = 0; row < length; row += 4)
                    Vector256.Load(source + row).Store(target + row);
            }
        }
        for (int row = eliminated; row < front.Height; row++)
        {
            ref RowState state = ref states[front.Unknowns[row]];
            (state.Bulk, state.Drift) = (front.Bulks[row], front.Drifts[row]);
        }
    }

    private struct RowState
    {
        public double Scale, Bulk, Drift;
    }

    private readonly record struct Remainder(int Front, long Start, int Height, int Delayed, int FirstUnknown)
    {
        public long End => Start + (long)Height * (Height + 1) / 2;
    }
}
