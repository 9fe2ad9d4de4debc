using Pincer.Expressions;
using Pincer.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Verified.Regions;

/// <summary>
/// A point that counts as feasible, with what the formulas as written say of it. The objective is the minimized one.
/// </summary>
/// <param name="Point">Within the bounds, and whole where it must be.</param>
/// <param name="Objective">In ordinary doubles.</param>
/// <param name="Upper">The true objective does not exceed this.</param>
/// <param name="Violation">The worst miss of an inequality; 0 only when all are shown to hold.</param>
/// <param name="Residual">The worst miss of an equality; 0 only when all are shown to hold.</param>
internal sealed record FeasiblePoint(double[] Point, double Objective, double Upper, double Violation, double Residual)
{
    /// <summary>
    /// Whether every miss is small beside its row's own terms. If not, the point may be far from any that is feasible, as a large
    /// x is for <c>1/x == 0</c>, and no claim may rest on it until a local solve has confirmed it.
    /// </summary>
    public bool IsEvident { get; init; } = true;
}

/// <summary>Decides whether a point of a search is feasible, from the model's formulas as they were written.</summary>
/// <param name="model">The model.</param>
/// <param name="onlyRows">If set, the other rows and the objective do not count.</param>
internal sealed class PointCheck(Model model, bool[]? onlyRows = null)
{
    /// <summary>An equality whose terms all but vanish may be missed by this much outright.</summary>
    private const double NegligibleResidual = 1e-11;

    /// <summary>Sums within sums are taken apart into their terms to this depth.</summary>
    private const int TermDepth = 3;

    private readonly GraphEvaluator doubles = new(model.Graph);
    private readonly IntervalEvaluator intervals = new(model.Graph);
    private readonly bool[] hasContinuous = RowsWithContinuousVariables(model);

    /// <summary>The sum of the sizes of the terms on both sides of a row.</summary>
    public static double SizeOfTerms(Model model, double[] cells, int row)
    {
        (ConstraintFamily family, int lane) = model.Locate(row);
        return SizeOf(new(family.Node, lane), TermDepth);

        double SizeOf(Lane at, int depth)
        {
            Node node = model.Graph[at.Node];
            if (!(node.IsSum || node.Kind == NodeKind.Gather) || depth == 0)
                return Math.Abs(cells[model.Graph.Cell(at)]);
            double size = 0;
            for (int position = 0; position < node.ItemCount(at.Index); position++)
                size += SizeOf(node.Item(at.Index, position), node.Kind == NodeKind.Gather ? depth : depth - 1);
            return size;
        }
    }

    /// <summary>Null if the point is not feasible. The result holds a copy of it.</summary>
    /// <param name="point">By variable.</param>
    /// <param name="isSettled">
    /// Whether a local solve has judged the misses of rows with continuous variables small in their own scales. Inequalities that
    /// pinch a variable from both sides can seldom all hold in doubles, any more than an equality can.
    /// </param>
    public FeasiblePoint? Check(ReadOnlySpan<double> point, bool isSettled = false)
    {
        VariableTable variables = model.Variables;
        for (int variable = 0; variable < point.Length; variable++)
        {
            double value = point[variable];
            if (!(value >= variables.Lower[variable] && value <= variables.Upper[variable] && double.IsFinite(value))
                || (variables.IsInteger?[variable] == true && !double.IsInteger(value)))
                return null;
        }

        doubles.Evaluate(point);
        for (int row = 0; row < model.RowCount; row++)
        {
            if (!IsAllowed(row, Miss(row, doubles.Cells[model.RowCells[row]]), isSettled))
                return null;
        }

        return CheckWithIntervals(point, isSettled);
    }

    /// <summary>
    /// Whether the point provably misses a row, in exact arithmetic and by more than any allowance for decimals.
    /// </summary>
    public bool Refutes(ReadOnlySpan<double> point)
    {
        doubles.Evaluate(point);
        intervals.EvaluateAt(point);
        for (int row = 0; row < model.RowCount; row++)
        {
            Interval range = intervals.Cells[model.RowCells[row]];
            double leastMiss = model.IsEquality[row] ? range.Mignitude : range.Lower;
            if (leastMiss > 0 && onlyRows?[row] != false && !IsAllowed(row, leastMiss, isSettled: false))
                return true;
        }

        return false;
    }

    private static bool[] RowsWithContinuousVariables(Model model)
    {
        Graph graph = model.Graph;
        var isContinuous = new bool[graph.CellCount];
        for (int id = 0; id < graph.Count; id++)
        {
            Node node = graph[id];
            for (int lane = 0; lane < node.Length && !node.IsConstant; lane++)
            {
                ref bool found = ref isContinuous[graph.Cell(id, lane)];
                if (node.Kind == NodeKind.Variable)
                    found = model.Variables.IsInteger?[node.Indices[lane]] != true;
                for (int position = 0; node.Kind != NodeKind.Variable && !found && position < node.ItemCount(lane); position++)
                    found = isContinuous[graph.Cell(node.Item(lane, position))];
            }
        }

        return Array.ConvertAll(model.RowCells, cell => isContinuous[cell]);
    }

    /// <summary>Only intervals can show that nothing hides in the rounding.</summary>
    private FeasiblePoint? CheckWithIntervals(ReadOnlySpan<double> point, bool isSettled)
    {
        intervals.EvaluateAt(point);
        double violation = 0, residual = 0;
        bool isEvident = true;
        for (int row = 0; row < model.RowCount; row++)
        {
            Interval range = intervals.Cells[model.RowCells[row]];
            double worst = Math.Max(Miss(row, range.Lower), Miss(row, range.Upper));
            if (!IsAllowed(row, worst, isSettled))
                return null;
            double seen = Miss(row, doubles.Cells[model.RowCells[row]]), miss = seen > 0 ? seen : worst;
            isEvident = isEvident && (seen == 0 || IsSmallBesideTerms(row, seen));
            if (model.IsEquality[row])
                residual = Math.Max(residual, miss);
            else
                violation = Math.Max(violation, miss);
        }

        if (onlyRows is not null)
            return new(point.ToArray(), 0, 0, violation, residual);
        double objective = doubles[model.Objective], upper = intervals.Cells[model.Graph.Cell(model.Objective)].Upper;
        return double.IsFinite(objective) && upper >= objective
            ? new(point.ToArray(), objective, upper, violation, residual) { IsEvident = isEvident }
            : null;
    }

    private double Miss(int row, double value) =>
        onlyRows?[row] == false ? 0 : model.IsEquality[row] ? Math.Abs(value) : Math.Max(value, 0);

    private bool IsSmallBesideTerms(int row, double miss) =>
        miss <= FeasibilityCheck.LargestRelativeMiss * SizeOfTerms(model, doubles.Cells, row);

    private bool IsAllowed(int row, double miss, bool isSettled)
    {
        if (miss == 0 || !(miss <= FeasibilityCheck.LargestMiss))
            return miss == 0;
        bool isContinuous = model.Variables.IsInteger is null || hasContinuous[row];
        if (isContinuous && (isSettled || model.IsEquality[row]))
            return isSettled || miss <= NegligibleResidual || IsSmallBesideTerms(row, miss);
        return model.Variables.IsInteger is not null
            && miss <= IntegerRows.DecimalLooseness * SizeOfTerms(model, doubles.Cells, row);
    }
}
