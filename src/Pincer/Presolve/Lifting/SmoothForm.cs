using Pincer.Common;
using Pincer.Derivatives;
using Pincer.Expressions;

namespace Pincer.Presolve.Lifting;

/// <summary>A kink whose lanes became variables.</summary>
/// <param name="Node">The kink, in the model's graph.</param>
/// <param name="Lanes">The lanes that were lifted.</param>
/// <param name="FirstVariable">The variable of the first of them; the others follow.</param>
internal sealed record LiftedKink(int Node, int[] Lanes, int FirstVariable);

/// <summary>Rows that hold a lifted kink's variables above its pieces, or below them.</summary>
/// <param name="Kink">Whose rows they are.</param>
/// <param name="FirstRow">The first of them; the others follow.</param>
/// <param name="Items">For each row, the item of a <c>max</c> or <c>min</c> that it stands for; else the kink's lane.</param>
/// <param name="Abs">The <c>abs</c> that each row is one side of, or -1.</param>
/// <param name="AbsLanes">For each row, its lane of that <c>abs</c>.</param>
/// <param name="Side">Which side, as ±1.</param>
internal sealed record LiftedRows(LiftedKink Kink, int FirstRow, int[] Items, int Abs, int[] AbsLanes, int Side);

/// <summary>
/// A model whose kinks, where the model pushes them the right way, are variables held by smooth inequalities. Function 0
/// is the objective and function <c>1 + r</c> is row <c>r</c>; new variables and rows follow the model's own.
/// </summary>
internal sealed class SmoothForm
{
    // A lifted variable with a bound starts off it: at this multiple of its kink's value, or at this where that is zero.
    private const double StartFactor = 1.1, StartAtZero = 0.1;

    private static readonly Dictionary<int, double[]> NoWeights = [];

    private readonly Model model;
    private readonly List<LiftedKink> kinks = [];
    private readonly List<LiftedRows> rows = [];
    private readonly int[] kept;

    public SmoothForm(Model model, CompiledFunctions? earlier, Deadline deadline)
    {
        this.model = model;
        KinkLifter? lifter = KinkLifter.For(model);
        kept = lifter?.Kept.ToArray() ?? [];
        if (lifter is not { HasRewritten: true })
        {
            Functions = new(model.Graph, RootsOf(model), model.Variables.Count, earlier, deadline);
            return;
        }

        (kinks, rows, LiftedLower) = (lifter.Kinks, lifter.Rows, lifter.Lower.ToArray());
        EdgeRows = lifter.EdgeRows.ToArray();
        int[] roots = lifter.Roots.ToArray();
        Graph graph = GraphPruner.Prune(lifter.Builder.Build(), roots);
        Functions = new(graph, roots, model.Variables.Count + LiftedLower.Length, earlier, deadline);
    }

    public CompiledFunctions Functions { get; }

    /// <summary>The lower bound of each new variable.</summary>
    public double[] LiftedLower { get; } = [];

    /// <summary>The new rows that stand for slanted edges of the domain.</summary>
    public int[] EdgeRows { get; } = [];

    /// <summary>Whether there are rows beyond the model's own.</summary>
    public bool IsLifted => Functions.Count > 1 + model.RowCount;

    /// <summary>Whether the objective and all rows are linear as they were written.</summary>
    public bool IsLinear
    {
        get
        {
            for (int function = 0; function < Functions.Count; function++)
            {
                if (!Functions.IsLinear(function))
                    return false;
            }
            return !IsLifted;
        }
    }

    /// <summary>Whether some kink could not be lifted, so that Newton's method sees only its pieces.</summary>
    public bool KeepsKinks => kept.Length > 0;

    /// <summary>Whether the values are those at a kink that was not lifted, where a zero subgradient may hide a ridge.</summary>
    public bool IsOnKink(GraphEvaluator written)
    {
        const double Tie = 1e-7;
        foreach (int id in kept)
        {
            Node node = model.Graph[id];
            for (int lane = 0; lane < node.Length; lane++)
            {
                double value = written[id, lane], near = Tie * (1 + Math.Abs(value));
                int ties = 0;
                for (int position = 0; KinkLifter.IsExtremum(node) && position < node.ItemCount(lane); position++)
                    ties += Math.Abs(written.Cells[model.Graph.Cell(node.Item(lane, position))] - value) <= near ? 1 : 0;
                if (KinkLifter.IsExtremum(node) ? ties > 1 : value <= near)
                    return true;
            }
        }

        return false;
    }

    /// <summary>The objective and then the families: the functions of a model as it stands.</summary>
    public static int[] RootsOf(Model model)
    {
        var roots = new int[model.Constraints.Length + 1];
        roots[0] = model.Objective;
        for (int family = 1; family < roots.Length; family++)
            roots[family] = model.Constraints[family - 1].Node;
        return roots;
    }

    /// <summary>A point with each new variable just beyond its kink's value, which <paramref name="written"/> holds.</summary>
    public double[] Extend(ReadOnlySpan<double> point, GraphEvaluator written)
    {
        var extended = new double[Functions.VariableCount];
        point.CopyTo(extended);
        foreach (LiftedKink kink in kinks)
        {
            for (int rank = 0; rank < kink.Lanes.Length; rank++)
            {
                int variable = kink.FirstVariable + rank;
                double value = written[kink.Node, kink.Lanes[rank]];
                bool bounded = LiftedLower[variable - model.Variables.Count] == 0;
                extended[variable] = !bounded ? value : value > 0 ? StartFactor * value : StartAtZero;
            }
        }

        return extended;
    }

    /// <summary>Sets each new variable of a point to its kink's value, which <paramref name="written"/> holds.</summary>
    public void PutOnKinks(double[] extended, GraphEvaluator written)
    {
        foreach (LiftedKink kink in kinks)
        {
            for (int rank = 0; rank < kink.Lanes.Length; rank++)
                extended[kink.FirstVariable + rank] = written[kink.Node, kink.Lanes[rank]];
        }
    }

    /// <summary>The minorants that the new rows' multipliers stand for; see <see cref="DualPoint.KinkWeights"/>.</summary>
    public IReadOnlyDictionary<int, double[]> KinkWeights(
        double[] point, ReadOnlySpan<double> multipliers, ReadOnlySpan<double> values, ReadOnlySpan<double> gradient)
    {
        if (!IsLifted)
            return NoWeights;
        Dictionary<int, double[]> weights = [], absTotals = [];
        foreach (LiftedRows block in rows)
        {
            Node node = model.Graph[block.Kink.Node];
            ReadOnlySpan<double> shares = multipliers.Slice(block.FirstRow, block.Items.Length);
            if (block.Abs >= 0)
            {
                int length = model.Graph[block.Abs].Length;
                AddTo(weights, block.Abs, length, block.AbsLanes, block.Side, shares);
                AddTo(absTotals, block.Abs, length, block.AbsLanes, 1, shares);
            }

            if (KinkLifter.IsExtremum(node))
                AddTo(weights, block.Kink.Node, node.ItemStart(node.Length), block.Items, 1, shares);
            else if (block.Abs < 0)
                weights[block.Kink.Node] = Radii(block, point, shares, values[(1 + block.FirstRow)..], gradient);
        }

        foreach ((int id, double[] weight) in weights)
            Normalize(model.Graph[id], weight, absTotals.GetValueOrDefault(id));
        return weights;
    }

    private static void AddTo(
        Dictionary<int, double[]> table, int node, int length, int[] places, int sign, ReadOnlySpan<double> shares)
    {
        if (!table.TryGetValue(node, out double[]? sums))
            table[node] = sums = new double[length];
        for (int row = 0; row < places.Length; row++)
            sums[places[row]] += sign * shares[row];
    }

    private static void Normalize(Node node, double[] weights, double[]? absTotals)
    {
        for (int lane = 0; lane < node.Length; lane++)
        {
            if (absTotals is not null && absTotals[lane] > 0)
                weights[lane] /= absTotals[lane];
            if (!KinkLifter.IsExtremum(node))
                continue;
            Span<double> items = weights.AsSpan(node.ItemStart(lane), node.ItemCount(lane));
            double total = Arithmetic.Aggregate(Aggregation.Sum, items);
            foreach (ref double item in items)
                item = total > 0 ? item / total : 1.0 / items.Length;
        }
    }

    // The row Q/z - z adds λ∇Q/z to the gradient, where the norm with weight W and radius r adds W∇Q/2r.
    private double[] Radii(
        LiftedRows block, double[] point, ReadOnlySpan<double> shares, ReadOnlySpan<double> values, ReadOnlySpan<double> gradient)
    {
        var radii = new double[model.Graph[block.Kink.Node].Length];
        for (int row = 0; row < shares.Length; row++)
        {
            int variable = block.Kink.FirstVariable + row;
            double height = point[variable], weight = gradient[variable] + (shares[row] * (2 + (values[row] / height)));
            radii[block.Items[row]] = shares[row] > 0 ? weight * height / (2 * shares[row]) : height;
        }

        return radii;
    }
}
