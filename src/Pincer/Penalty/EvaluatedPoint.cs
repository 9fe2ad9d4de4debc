using Pincer.Expressions;
using Pincer.Intervals;
using Pincer.Penalty.Preparation;
using Pincer.Presolve;

namespace Pincer.Penalty;

/// <summary>What the formulas, as the user wrote them, say of one point. The objective is the minimized one.</summary>
internal sealed class EvaluatedPoint
{
    /// <summary>The most that an answer may miss a constraint by, whatever the size of its terms.</summary>
    private const double LargestMiss = 1e-6;
    private const double LargestRelativeMiss = 1e-9;

    /// <param name="workspace">Evaluates the formulas.</param>
    /// <param name="scaling">Tells the size of a row whose terms vanish.</param>
    /// <param name="point">Within the box.</param>
    /// <param name="isSketch">Whether the tapes' values will do, for a point that is only passed through.</param>
    public EvaluatedPoint(Workspace workspace, Scaling scaling, double[] point, bool isSketch = false)
    {
        Model model = workspace.Model;
        (Point, Rows, IsSketch) = (point, new double[model.RowCount], isSketch && !workspace.Form.IsLifted);
        double[] cells = IsSketch ? [] : workspace.Written.Cells;
        if (IsSketch)
            workspace.Evaluator.Evaluate(point, Derivatives.Order.Value);
        else
            workspace.Written.Evaluate(point);
        ReadOnlySpan<double> taped = workspace.Evaluator.Values;
        Ceiling = Objective = IsSketch ? taped[0] : workspace.Written[model.Objective];
        IsNearlyFeasible = EqualitiesHold = double.IsFinite(Objective);
        for (int row = 0; row < Rows.Length; row++)
        {
            double value = Rows[row] = IsSketch ? taped[1 + row] : cells[model.RowCells[row]];
            double miss = double.IsNaN(value) ? double.PositiveInfinity : Math.Abs(value);
            if (model.IsEquality[row])
                Residual = Math.Max(Residual, miss);
            else if (value <= 0)
                continue;
            else
                Violation = Math.Max(Violation, miss);
            double scale = scaling.Rows[row] > 0 ? scaling.Rows[row] : 1;
            if (!IsNearlyFeasible && !(model.IsEquality[row] && EqualitiesHold))
                continue;
            bool small = miss <= LargestMiss
                && (miss * scale <= LargestRelativeMiss || IsSketch || miss <= LargestRelativeMiss * TermsOf(model, cells, row));
            (IsNearlyFeasible, EqualitiesHold) = (IsNearlyFeasible && small, EqualitiesHold && (small || !model.IsEquality[row]));
        }

        if (Violation > 0 || IsSketch)
            return;

        // Only intervals can show that nothing hides in the rounding.
        workspace.Intervals.EvaluateAt(point);
        Interval[] ranges = workspace.Intervals.Cells;
        for (int row = 0; row < Rows.Length; row++)
        {
            Interval range = ranges[model.RowCells[row]];
            if (model.IsEquality[row] && Rows[row] == 0 && range is not { Lower: 0, Upper: 0 })
                Residual = Math.Max(Residual, Doubt(Math.Max(-range.Lower, range.Upper)));
            else if (!model.IsEquality[row] && !(range.Upper <= 0))
                Violation = Math.Max(Violation, Doubt(range.Upper));
        }

        double ceiling = ranges[model.Graph.Cell(model.Objective)].Upper;
        Ceiling = ceiling >= Objective ? ceiling : double.PositiveInfinity;
        IsNearlyFeasible &= Math.Max(Violation, Residual) <= LargestMiss;

        static double Doubt(double excess) => excess > 0 ? excess : double.Epsilon;
    }

    public double[] Point { get; }

    /// <summary>Whether this came from the tapes, which rearrange sums; no claim may rest on it.</summary>
    public bool IsSketch { get; }

    public double Objective { get; }

    /// <summary>At a point inside, a number that the true objective does not exceed; +∞ if none was shown.</summary>
    public double Ceiling { get; }

    public double[] Rows { get; }

    /// <summary>The worst violation of an inequality; 0 only when all are shown to hold.</summary>
    public double Violation { get; }

    /// <summary>The worst residual of an equality; 0 only when all are shown to hold exactly.</summary>
    public double Residual { get; }

    /// <summary>Whether every miss is small, outright and beside its constraint's own terms.</summary>
    public bool IsNearlyFeasible { get; }

    public bool EqualitiesHold { get; }

    /// <summary>Whether the point is in <c>D</c>.</summary>
    public bool IsInside => Violation == 0 && EqualitiesHold;

    /// <summary>Whether every constraint is shown to hold outright, the equalities too.</summary>
    public bool IsExact => Violation == 0 && Residual == 0;

    /// <summary>Whether the point is in <c>D</c>, and owes nothing to a larger residual than another's.</summary>
    public bool IsAsFeasibleAs(EvaluatedPoint other) => IsInside && Residual <= other.Residual;

    /// <summary>Feasible points by their objective, and before all others, which go by their worst miss.</summary>
    public bool IsBetterThan(EvaluatedPoint? other) =>
        other is null || (IsNearlyFeasible != other.IsNearlyFeasible ? IsNearlyFeasible
            : IsNearlyFeasible ? Objective < other.Objective
            : Math.Max(Violation, Residual) < Math.Max(other.Violation, other.Residual));

    /// <summary>The sum of the sizes of the terms on both sides of a row.</summary>
    public static double TermsOf(Model model, double[] cells, int row)
    {
        (ConstraintFamily family, int lane) = model.Locate(row);
        Node difference = model.Graph[family.Node];
        double size = 0;
        foreach (int operand in difference.Kind == NodeKind.Sum ? difference.Operands : [])
        {
            Node side = model.Graph[operand];
            size += Math.Abs(cells[model.Graph.Cell(operand, lane)]);
            bool isSum = side.Kind == NodeKind.Sum || side is { Kind: NodeKind.Aggregate, Aggregation: Aggregation.Sum };
            for (int position = 0; isSum && position < side.ItemCount(lane); position++)
                size += Math.Abs(cells[model.Graph.Cell(side.Item(lane, position))]);
        }

        return size;
    }
}
