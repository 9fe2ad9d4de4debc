using Pincer.Common;
using Pincer.Expressions;
using Pincer.Intervals;

namespace Pincer.Verified;

/// <summary>Judges points on a model's formulas as they were written. An instance serves one thread.</summary>
internal sealed class FeasibilityCheck(Model model)
{
    /// <summary>The most that an answer may miss a constraint by, whatever the size of its terms.</summary>
    public const double LargestMiss = 1e-6;

    /// <summary>A miss of this share of a row's terms may be due to the rounding of its data alone.</summary>
    public const double RowRounding = 1e-14;

    /// <summary>An equality can seldom hold in doubles, and may be missed by this share of its terms.</summary>
    public const double LargestRelativeMiss = 1e-9;

    // Where each evaluator was last run. A point is often judged, and then looked at more closely.
    private readonly LastPoint written = new(model.Variables.Count), enclosed = new(model.Variables.Count);

    private GraphEvaluator Written { get; } = new(model.Graph, model.IsRead);

    private IntervalEvaluator Enclosed => field ??= new(model.Graph, model.IsRead);

    /// <summary>The formulas' values in ordinary doubles. They hold until the next call of any member.</summary>
    public GraphEvaluator ValuesAt(double[] point)
    {
        if (written.MoveTo(point))
            Written.Evaluate(point);
        return Written;
    }

    /// <param name="point">Within the bounds. It is kept, and must not change.</param>
    /// <param name="rowScales">Factors that bring each row to ordinary size, for rows whose terms vanish; null for 1.</param>
    public EvaluatedPoint Evaluate(double[] point, double[]? rowScales = null)
    {
        double[] cells = ValuesAt(point).Cells, rows = Scratch.Rent<double>(model.RowCount);
        for (int row = 0; row < rows.Length; row++)
            rows[row] = cells[model.RowCells[row]];
        EvaluatedPoint rounded = Measure(new(point, Written[model.Objective], rows), rowScales);
        return rounded.Violation == 0 || rounded.IsNearlyFeasible ? Confirm(rounded) : rounded;
    }

    /// <summary>The same from the tapes' values, the objective's first, for a point that is only passed through.</summary>
    public EvaluatedPoint Sketch(double[] point, ReadOnlySpan<double> values) =>
        Measure(new(point, values[0], Scratch.Copy(values.Slice(1, model.RowCount))) { IsSketch = true }, null);

    /// <summary>
    /// For each row, the sum of the sizes of the terms on its two sides, to which its rounding is proportional.
    /// </summary>
    public double[] TermSizes(double[] point)
    {
        ValuesAt(point);
        var sizes = Scratch.Rent<double>(model.RowCount);
        for (int row = 0; row < sizes.Length; row++)
            sizes[row] = TermSize(row);
        return sizes;
    }

    /// <summary>Encloses each row over the part of a box where it is defined.</summary>
    public Interval[] RowRanges(double[] lower, double[] upper)
    {
        enclosed.Forget();
        for (int id = 0; id < model.Graph.Count; id++)
            Enclosed.Evaluate(id, lower, upper);
        return EnclosedRows();
    }

    /// <summary>Encloses each row at a point, as <see cref="Evaluate"/> does.</summary>
    public Interval[] RowRangesAt(double[] point)
    {
        EncloseAt(point);
        return EnclosedRows();
    }

    private void EncloseAt(double[] point)
    {
        if (enclosed.MoveTo(point))
            Enclosed.EvaluateAt(point);
    }

    private bool EncloseThroughOverflow(double[] point)
    {
        enclosed.Forget();
        return Enclosed.EvaluateThroughOverflow(point);
    }

    private Interval[] EnclosedRows()
    {
        var ranges = Scratch.Rent<Interval>(model.RowCount);
        for (int row = 0; row < ranges.Length; row++)
            ranges[row] = Enclosed.Cells[model.RowCells[row]];
        return ranges;
    }

    private static double Doubt(double excess) => excess > 0 ? excess : double.Epsilon;

    private EvaluatedPoint Measure(EvaluatedPoint at, double[]? rowScales)
    {
        double violation = 0, residual = 0;
        bool equalitiesHold = double.IsFinite(at.Objective), inequalitiesHold = true;
        for (int row = 0; row < at.Rows.Length; row++)
        {
            double miss = double.IsNaN(at.Rows[row]) ? double.PositiveInfinity : Math.Abs(at.Rows[row]);
            if (model.IsEquality[row])
            {
                residual = Math.Max(residual, miss);
                equalitiesHold = equalitiesHold && IsSmall(miss, row);
            }
            else if (!(at.Rows[row] <= 0))
            {
                violation = Math.Max(violation, miss);
                inequalitiesHold = inequalitiesHold && IsSmall(miss, row);
            }
        }

        return at with
        {
            Violation = violation,
            Residual = residual,
            EqualitiesHold = equalitiesHold,
            IsNearlyFeasible = equalitiesHold && inequalitiesHold,
        };

        bool IsSmall(double miss, int row)
        {
            double scale = rowScales?[row] > 0 ? rowScales[row] : 1;
            return miss <= LargestMiss
                && (at.IsSketch || miss * scale <= LargestRelativeMiss || miss <= LargestRelativeMiss * TermSize(row));
        }
    }

    // Only intervals can show that nothing hides in the rounding.
    private EvaluatedPoint Confirm(EvaluatedPoint at)
    {
        EncloseAt(at.Point);
        Interval[] ranges = Enclosed.Cells;
        double violation = at.Violation, residual = at.Residual;
        bool isDefined = !ranges[model.Graph.Cell(model.Objective)].IsEmpty;
        for (int row = 0; row < at.Rows.Length; row++)
        {
            Interval range = ranges[model.RowCells[row]];
            isDefined &= !range.IsEmpty;
            if (model.IsEquality[row] && at.Rows[row] == 0 && !range.IsZero)
                residual = Math.Max(residual, Doubt(range.Magnitude));
            else if (!model.IsEquality[row] && at.Rows[row] <= 0 && !(range.Upper <= 0))
                violation = Math.Max(violation, Doubt(range.Upper));
        }

        // Doubles give 1/(1/x) a value at 0, and sqrt(1 - 10*x) one at 0.1, which is just over a tenth.
        if (!isDefined && !EncloseThroughOverflow(at.Point))
            return at with { Violation = Doubt(violation), Residual = residual, IsNearlyFeasible = false, IsUndefined = true };
        Interval objective = ranges[model.Graph.Cell(model.Objective)];
        return at with
        {
            Violation = violation,
            Residual = residual,
            ObjectiveLower = objective.Lower <= at.Objective ? objective.Lower : double.NegativeInfinity,
            ObjectiveUpper = objective.Upper >= at.Objective ? objective.Upper : double.PositiveInfinity,
            IsNearlyFeasible = at.IsNearlyFeasible && Math.Max(violation, residual) <= LargestMiss,
        };
    }

    private double TermSize(int row)
    {
        double[] cells = Written.Cells;
        (ConstraintFamily family, int lane) = model.Locate(row);
        Node difference = model.Graph[family.Node];
        double size = 0;
        foreach (int operand in difference.Kind == NodeKind.Sum ? difference.Operands : [])
        {
            Node side = model.Graph[operand];
            size += Math.Abs(cells[model.Graph.Cell(operand, lane)]);
            for (int position = 0; side.IsSum && position < side.ItemCount(lane); position++)
                size += Math.Abs(cells[model.Graph.Cell(side.Item(lane, position))]);
        }

        return size;
    }
}
