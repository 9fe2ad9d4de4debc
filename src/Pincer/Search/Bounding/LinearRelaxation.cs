using System.Runtime.InteropServices;
using Pincer.Common;
using Pincer.Intervals;
using Pincer.Simplex;
using Pincer.Verified.Regions;
using Pincer.Verified.Regions.Form;
using Pincer.Verified.Regions.Relaxations;

namespace Pincer.Search.Bounding;

/// <summary>
/// The linear program of the current region, kept in a simplex solver: the problem's rows, the estimators' rows, the cuts that
/// hold everywhere, and then the cuts of this region.
/// </summary>
internal sealed class LinearRelaxation
{
    /// <summary>A bound further out than this is left out of the program, where it would cost digits.</summary>
    private const double FurthestBound = 1e13;

    /// <summary>The simplex method's tolerance. What it lets through looks like the miss of a nonlinear formula.</summary>
    private const double LinearTolerance = 1e-8, NonlinearTolerance = 1e-9;

    /// <summary>A solve with more pivots than these is going round in rounding errors, and a split serves better.</summary>
    private const int FewestPivots = 300, PivotsOfRow = 8;

    private readonly ExtendedProblem problem;
    private readonly Interval[] ranges;
    private readonly Estimator[] estimators;
    private readonly int firstEstimatorRow, firstCutRow;
    private readonly List<LinearRow> rows = [];

    /// <summary>By row, for how many purges in a row it has been slack.</summary>
    private readonly List<int> ages = [];

    /// <summary>The bounds that the solver has.</summary>
    private readonly Interval[] bounds;
    private readonly GrowingArray<bool> isRemoved = new();
    private LinearRow? objective;
    private long ownWork;

    public LinearRelaxation(ExtendedProblem problem, RelaxationPlan plan, Region region, Deadline deadline)
    {
        (this.problem, ranges, estimators) = (problem, region.Ranges, plan.Estimators);
        Simplex = new(ranges.Length, deadline)
        {
            FeasibilityTolerance = problem.Nonlinear.Length > 0 ? NonlinearTolerance : LinearTolerance,
        };
        SafeBound = new(ranges.Length);
        bounds = Array.ConvertAll(ranges, _ => Interval.Empty);
        foreach (LinearRow row in plan.Rows)
            Add(row);
        firstEstimatorRow = rows.Count;
        foreach (Estimator estimator in estimators)
        {
            _ = estimator.Refresh(ranges);
            foreach (LinearRow row in estimator.Rows)
                Add(row);
        }

        LastingRowCount = firstCutRow = rows.Count;
        SetObjective(problem.Objective);
    }

    /// <summary>For reading its solution and its tableau. Only this class changes its rows.</summary>
    public SimplexSolver Simplex { get; }

    /// <summary>As of the last call of <see cref="ComputeBound"/> or <see cref="ComputeContradiction"/>.</summary>
    public SafeBound SafeBound { get; }

    /// <summary>A rented row that is added goes back here when it is removed, so no one else may keep it.</summary>
    public RowPool Pool { get; } = new();

    public ReadOnlySpan<LinearRow> Rows => CollectionsMarshal.AsSpan(rows);

    /// <summary>The rows from here on are cuts that hold only in the current region.</summary>
    public int LastingRowCount { get; private set; }

    /// <summary>The cuts that hold on the first region.</summary>
    public ReadOnlySpan<LinearRow> LastingCuts => Rows[firstCutRow..LastingRowCount];

    /// <summary>The problem's own rows come first, and are this many.</summary>
    public int ProblemRowCount => firstEstimatorRow;

    /// <summary>The last solution, by column.</summary>
    public ReadOnlySpan<double> Point => Simplex.Values;

    /// <summary>The last value of the problem's objective, in floating point.</summary>
    public double Value => Simplex.Objective + problem.ObjectiveOffset;

    public long Work => Simplex.Work + SafeBound.Work + ownWork;

    /// <summary>Makes the program minimize another row's activity.</summary>
    public void SetObjective(LinearRow row)
    {
        foreach (int column in objective?.Columns ?? [])
            Simplex.SetCost(column, 0);
        for (int entry = 0; entry < row.Length; entry++)
            Simplex.SetCost(row.Columns[entry], row.Values[entry]);
        objective = row;
    }

    public void Add(LinearRow row)
    {
        _ = Simplex.AddRow(row.Columns, row.Values, row.Lower, row.Upper);
        rows.Add(row);
        ages.Add(0);
    }

    /// <summary>Gives the solver the region's ranges, and the estimators' rows for them.</summary>
    public void Refresh()
    {
        RefreshBounds();
        int row = firstEstimatorRow;
        foreach (Estimator estimator in estimators)
        {
            if (estimator.Refresh(ranges))
            {
                for (int slot = row; slot < row + estimator.Rows.Length; slot++)
                    Rewrite(slot);
            }

            row += estimator.Rows.Length;
        }
    }

    /// <summary>Gives the solver the region's ranges alone. The rows stay valid as long as those have only narrowed.</summary>
    public void RefreshBounds()
    {
        ownWork += ranges.Length;
        for (int column = 0; column < ranges.Length; column++)
        {
            Interval range = ranges[column];
            if (range.Lower == bounds[column].Lower && range.Upper == bounds[column].Upper)
                continue;
            bounds[column] = range;
            Simplex.SetBounds(
                column,
                range.Lower < -FurthestBound ? double.NegativeInfinity : Math.Min(range.Lower, FurthestBound * FurthestBound),
                range.Upper > FurthestBound ? double.PositiveInfinity : Math.Max(range.Upper, -FurthestBound * FurthestBound));
        }
    }

    /// <param name="cutoff">The solve may stop once the problem's objective is above this.</param>
    /// <param name="iterationLimit">Or after this many pivots.</param>
    public LinearStatus Solve(double cutoff = double.PositiveInfinity, int iterationLimit = int.MaxValue)
    {
        // The safe bound falls a little short of the solver's value, and must still pass the cutoff.
        const double Overshoot = 1e-9;
        double level = cutoff - problem.ObjectiveOffset;
        iterationLimit = Math.Min(iterationLimit, FewestPivots + (PivotsOfRow * rows.Count));
        return Simplex.Solve(level + (Overshoot * (Math.Abs(level) + Math.Abs(cutoff))), iterationLimit);
    }

    /// <summary>
    /// An unbounded program has no point to cut off or to branch at. This finds one, with its open columns fenced in.
    /// </summary>
    public LinearStatus SolveFenced()
    {
        const double VariableReach = 1e3, OtherReach = 1e10, ReachOfSize = 10;
        for (int column = 0; column < ranges.Length; column++)
        {
            Interval range = ranges[column];
            if (range.Magnitude <= FurthestBound)
                continue;
            double center = Math.Clamp(Math.Clamp(0, range.Lower, range.Upper), -FurthestBound, FurthestBound);
            double reach = (column < problem.VariableCount ? VariableReach : OtherReach) + (ReachOfSize * Math.Abs(center));
            Simplex.SetBounds(
                column, range.Lower < center ? Math.Max(range.Lower, center - reach) : center,
                range.Upper > center ? Math.Min(range.Upper, center + reach) : center);
            bounds[column] = Interval.Empty;
        }

        return Solve();
    }

    /// <summary>Bounds the current objective from the last multipliers.</summary>
    public void ComputeBound() => SafeBound.Compute(objective, Rows, Simplex.Duals, ranges);

    /// <summary>After an infeasible solve: a positive bound then shows that the region holds no point.</summary>
    public void ComputeContradiction() => SafeBound.Compute(null, Rows, Simplex.InfeasibilityRay, ranges);

    /// <summary>Removes the region's cuts that have been slack at more than this many calls in a row.</summary>
    public void PurgeCuts(int patience)
    {
        isRemoved.Count = 0;
        isRemoved.Add(false, rows.Count);
        for (int row = LastingRowCount; row < rows.Count; row++)
        {
            ages[row] = Simplex.RowStatus(row) == BasisStatus.Basic ? ages[row] + 1 : 0;
            isRemoved[row] = ages[row] > patience;
        }

        RemoveMarked();
    }

    /// <summary>Removes one cut, whatever its state.</summary>
    public void Remove(LinearRow cut)
    {
        isRemoved.Count = 0;
        foreach (LinearRow row in rows)
            isRemoved.Add(row == cut);
        RemoveMarked();
    }

    /// <summary>Keeps the cuts so far for every region to come. They must hold on the first region.</summary>
    public void KeepCuts() => LastingRowCount = rows.Count;

    /// <summary>Writes the region's cuts and the basis into a warm start, and returns it.</summary>
    public WarmStart Save(WarmStart start)
    {
        start.Write(Rows[LastingRowCount..], ranges.Length + rows.Count);
        Simplex.GetBasis(start.Basis);
        return start;
    }

    /// <summary>Takes the cuts and the basis of a warm start in place of the current ones.</summary>
    public void Load(WarmStart start)
    {
        LoadCuts(start);
        Simplex.SetBasis(start.Basis);
    }

    /// <summary>Takes the cuts of a warm start, and keeps of the current basis what it can.</summary>
    public void LoadCuts(WarmStart start)
    {
        WarmStart.CutReader cuts = start.ReadCuts();
        int kept = LastingRowCount;
        while (kept < rows.Count && cuts.TrySkip(rows[kept]))
            kept++;
        isRemoved.Count = 0;
        isRemoved.Add(false, kept);
        isRemoved.Add(true, rows.Count - kept);
        RemoveMarked();
        while (cuts.HasMore)
            Add(cuts.Read(Pool));
    }

    private void Rewrite(int row)
    {
        const int WorkOfEstimator = 60;
        ownWork += WorkOfEstimator;
        Simplex.SetRowValues(row, rows[row].Values);
        Simplex.SetRowBounds(row, rows[row].Lower, rows[row].Upper);
    }

    private void RemoveMarked()
    {
        if (!isRemoved.Span.Contains(true))
            return;
        Simplex.RemoveRows(isRemoved.Span);
        int kept = LastingRowCount;
        for (int row = kept; row < rows.Count; row++)
        {
            if (isRemoved[row])
            {
                Pool.Return(rows[row]);
                continue;
            }

            (rows[kept], ages[kept]) = (rows[row], ages[row]);
            kept++;
        }

        rows.RemoveRange(kept, rows.Count - kept);
        ages.RemoveRange(kept, ages.Count - kept);
    }
}
