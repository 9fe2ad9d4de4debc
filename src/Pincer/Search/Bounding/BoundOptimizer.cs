using Pincer.Intervals;
using Pincer.Simplex;
using Pincer.Verified.Regions;
using Pincer.Verified.Regions.Form;
using Pincer.Verified.Regions.Relaxations;

namespace Pincer.Search.Bounding;

/// <summary>
/// Tightening by optimization: minimizes and maximizes columns over the relaxation, with the objective at most the cutoff.
/// </summary>
internal sealed class BoundOptimizer(Workbench bench)
{
    /// <summary>
    /// An end that some solution comes this close to, as a share of the range, cannot move enough to pay for a solve.
    /// </summary>
    private const double ReachedShare = 0.02;

    private readonly LinearRelaxation relaxation = bench.Relaxation;
    private readonly Sides[] unreached = new Sides[bench.Ranges.Length];

    /// <summary>By column, its width at a mark of the region; NaN outside <see cref="ShrinkageSince"/>.</summary>
    private readonly double[] earlierWidths = Array.ConvertAll(bench.Ranges, _ => double.NaN);
    private RowWriter? writer;

    /// <summary>The arguments of nonconvex operations that the relaxation holds, variables first.</summary>
    public int[] Arguments { get; } =
    [
        .. bench.Plan.Estimators
            .Where(estimator => !estimator.IsConvex)
            .SelectMany(estimator => bench.Problem.Columns[estimator.Column].Arguments)
            .Where(column => bench.Problem.Columns[column].Kind is ColumnKind.Variable or ColumnKind.Sum)
            .Distinct()
            .Order(),
    ];

    /// <summary>Tightens these columns until the work is spent. False if no point is left.</summary>
    public bool Tighten(ReadOnlySpan<int> columns, long work)
    {
        long end = bench.Effort.Work + work;
        foreach (int column in columns)
            unreached[column] = bench.Region.IsInteger[column] && bench.Ranges[column] is { Lower: >= 0, Upper: <= 1 }
                ? Sides.None
                : Sides.Both;
        LinearRow? cutoffRow = AddCutoffRow();
        bool isKept = true;
        foreach (int column in columns)
        {
            foreach (Sides side in (ReadOnlySpan<Sides>)[Sides.Below, Sides.Above])
            {
                if (!isKept || !unreached[column].HasFlag(side) || bench.Ranges[column].IsPoint || bench.Effort.Work > end
                    || bench.Effort.IsInterrupted)
                    continue;
                isKept = Push([column], [side == Sides.Below ? 1 : -1], columns);
            }
        }

        RemoveCutoffRow(cutoffRow);
        return isKept;
    }

    /// <summary>
    /// A safe bound needs an end on each column whose reduced cost is zero. This finds one for all the columns that are open one
    /// way, by pushing their sum that way, and then tries each column that is still open. False if no point is left.
    /// </summary>
    public bool CloseOpenColumns(long work)
    {
        int[] halfOpen = OpenColumns(range => double.IsFinite(range.Lower) != double.IsFinite(range.Upper));
        if (halfOpen.Length > 0)
        {
            LinearRow? cutoffRow = AddCutoffRow();
            double[] costs = Array.ConvertAll(halfOpen, column => double.IsFinite(bench.Ranges[column].Lower) ? -1.0 : 1);
            bool isKept = Push(halfOpen, costs, []);
            RemoveCutoffRow(cutoffRow);
            if (!isKept)
                return false;
        }

        int[] open = OpenColumns(range => !range.IsFinite);
        return open.Length == 0 || Tighten(open, work);
    }

    /// <summary>The mean share of their widths that the <see cref="Arguments"/> have lost since a mark of the region.</summary>
    public double ShrinkageSince(int mark)
    {
        ReadOnlySpan<ColumnRange> changes = bench.Region.ChangesSince(mark);
        for (int change = changes.Length - 1; change >= 0; change--)
            earlierWidths[changes[change].Column] = changes[change].Range.Width;
        double total = 0;
        foreach (int column in Arguments)
        {
            if (earlierWidths[column] > 0 && bench.Ranges[column].IsFinite)
                total += 1 - (bench.Ranges[column].Width / earlierWidths[column]);
        }

        foreach ((int column, _) in changes)
            earlierWidths[column] = double.NaN;
        return total / Math.Max(Arguments.Length, 1);
    }

    private int[] OpenColumns(Func<Interval, bool> isOpen) =>
        [.. Enumerable.Range(0, bench.Ranges.Length)
            .Where(column => isOpen(bench.Ranges[column]) && bench.Plan.Needs(column) != Sides.None)];

    private LinearRow? AddCutoffRow()
    {
        LinearRow row = bench.Contractor.CutoffRow;
        if (!double.IsFinite(row.Upper) || row.Length < 2)
            return null;
        LinearRow copy = relaxation.Pool.Rent(row.Columns, row.Values);
        (copy.Upper, copy.Uncertainty) = (row.Upper, row.Uncertainty);
        relaxation.Add(copy);
        return copy;
    }

    private void RemoveCutoffRow(LinearRow? cutoffRow)
    {
        if (cutoffRow is not null)
            relaxation.Remove(cutoffRow);
    }

    /// <summary>Minimizes a sum of columns, imposes the bound that this proves, and notes the ends that others reach.</summary>
    private bool Push(ReadOnlySpan<int> columns, ReadOnlySpan<double> costs, ReadOnlySpan<int> others)
    {
        LinearRow direction = relaxation.Pool.Rent(columns, costs);
        relaxation.Refresh();
        relaxation.SetObjective(direction);
        bool isKept = Minimize(direction, others);
        relaxation.SetObjective(bench.Problem.Objective);
        relaxation.Pool.Return(direction);
        return isKept;
    }

    private bool Minimize(LinearRow direction, ReadOnlySpan<int> others)
    {
        LinearStatus status = relaxation.Solve();
        SafeBound safe = relaxation.SafeBound;
        if (status == LinearStatus.Infeasible)
        {
            relaxation.ComputeContradiction();
            return bench.Propagate("tightening by optimization", !(safe.Bound > 0));
        }

        if (status != LinearStatus.Optimal)
            return true;
        NoteReached(others);
        relaxation.ComputeBound();
        if (double.IsFinite(safe.Bound))
        {
            direction.Lower = Region.Representable(safe.Bound).Lower;
            return bench.Propagate("tightening by optimization", bench.Contractor.Impose(direction));
        }

        if (safe.WithOpenColumns(direction, bench.Ranges, writer ??= new(bench.Ranges.Length, relaxation.Pool)) is not { } row)
            return true;
        bool isKept = bench.Contractor.Impose(row);
        relaxation.Pool.Return(row);
        return bench.Propagate("tightening by optimization", isKept);
    }

    private void NoteReached(ReadOnlySpan<int> columns)
    {
        foreach (int column in columns)
        {
            (double value, Interval range) = (relaxation.Point[column], bench.Ranges[column]);
            double near = range.IsFinite ? ReachedShare * (range.Upper - range.Lower) : 0;
            if (value - range.Lower <= near)
                unreached[column] &= ~Sides.Below;
            if (range.Upper - value <= near)
                unreached[column] &= ~Sides.Above;
        }
    }
}
