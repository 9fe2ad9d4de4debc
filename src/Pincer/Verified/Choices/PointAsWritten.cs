using Pincer.Expressions;

namespace Pincer.Verified.Choices;

/// <summary>The way back from a lowering: one of its points, judged on the model's formulas as written.</summary>
internal sealed class PointAsWritten
{
    // As in any model with integers, a row missed by this share of the sizes of its terms counts as met.
    private const double DecimalAllowance = 1e-14;

    /// <param name="model">The model as written.</param>
    /// <param name="lowering">Its lowering.</param>
    /// <param name="point">A point of the lowering.</param>
    /// <param name="violation">How far that point is outside the lowering's inequalities.</param>
    /// <param name="residual">How far it is from the lowering's equalities.</param>
    public PointAsWritten(Model model, Lowering lowering, double[] point, double violation, double residual)
    {
        Point = point[..model.Variables.Count];
        foreach ((int variable, double[] values) in model.Variables.Catalogues ?? new Dictionary<int, double[]>())
            Point[variable] = values.MinBy(value => Math.Abs(value - point[variable]));
        var evaluator = new GraphEvaluator(model.Graph);
        evaluator.Evaluate(Point);
        double[] sizes = Sizes(model.Graph, evaluator.Cells);
        (Objective, ObjectiveSize) = (model.Sign * evaluator[model.Objective], sizes[model.Graph.Cell(model.Objective)]);
        Slacks = Array.ConvertAll(model.RowCells, cell => 0 - evaluator.Cells[cell]);
        bool[] holdsEquality = FindEqualities(model, lowering);
        (Violation, Residual, IsFeasible) = (violation, 0, double.IsFinite(Objective));
        for (int row = 0; row < Slacks.Length; row++)
        {
            double miss = model.IsEquality[row] ? Math.Abs(Slacks[row]) : Math.Max(-Slacks[row], 0);
            double allowed = (DecimalAllowance * sizes[model.RowCells[row]]) + violation + (holdsEquality[row] ? residual : 0);
            IsFeasible &= miss <= allowed;
            if (model.IsEquality[row] || (holdsEquality[row] && miss <= allowed))
                Residual = Math.Max(Residual, miss);
            else
                Violation = Math.Max(Violation, miss);
        }

        for (int variable = 0; variable < Point.Length; variable++)
        {
            double outside = Math.Max(
                model.Variables.Lower[variable] - Point[variable], Point[variable] - model.Variables.Upper[variable]);
            (Violation, IsFeasible) = (Math.Max(Violation, outside), IsFeasible && outside <= violation);
        }
    }

    public double[] Point { get; }

    /// <summary>In the user's sense.</summary>
    public double Objective { get; }

    /// <summary>The sum of the sizes of the objective's terms.</summary>
    public double ObjectiveSize { get; }

    public double[] Slacks { get; }

    public double Violation { get; }

    public double Residual { get; }

    /// <summary>Whether the formulas as written hold as well as those of the lowering do.</summary>
    public bool IsFeasible { get; }

    // The rows that are equalities, or have one among their alternatives.
    private static bool[] FindEqualities(Model model, Lowering lowering)
    {
        var holdsEquality = new bool[model.RowCount];
        for (int row = 0; row < lowering.OriginalRows.Length; row++)
        {
            if (lowering.OriginalRows[row] is >= 0 and int original)
                holdsEquality[original] |= lowering.Model.IsEquality[row];
        }

        return holdsEquality;
    }

    // What each cell would come to if none of its terms cancelled. A cell without a value has no size.
    private static double[] Sizes(Graph graph, double[] values)
    {
        var sizes = new double[values.Length];
        for (int id = 0; id < graph.Count; id++)
        {
            Node node = graph[id];
            bool addsUp = node.Kind is NodeKind.Gather or NodeKind.Sum or NodeKind.Aggregate || node.IsChoice;
            for (int lane = 0, cell = graph.Cell(id); lane < node.Length; lane++, cell++)
            {
                double size = node.Kind == NodeKind.Multiply
                    ? sizes[graph.Cell(node.Left, lane)] * sizes[graph.Cell(node.Right, lane)]
                    : 0;
                for (int position = 0; addsUp && position < node.ItemCount(lane); position++)
                    size += sizes[graph.Cell(node.Item(lane, position))];
                size = Math.Max(size + (node.Unary?.Polyline?.Range.Magnitude ?? 0), Math.Abs(values[cell]));
                sizes[cell] = double.IsFinite(size) ? size : 0;
            }
        }

        return sizes;
    }
}
