using Pincer.Common;
using Pincer.Expressions;
using Pincer.Functions;
using Pincer.Verified;

namespace Pincer.Presolve.Lifting;

/// <summary>
/// Rewrites a model's graph with a new variable <c>z</c> for each kink that the model pushes the right way:
/// <c>max</c> and <c>abs</c> get <c>piece &lt;= z</c>, <c>min</c> the reverse, and the root of a sum of squares <c>Q</c> gets
/// <c>Q/z &lt;= z</c>, whose barrier is the cone's own and so stays smooth at the tip. A slanted edge of a domain becomes a
/// row too, which like those is kept by the barrier and never shifted.
/// </summary>
internal sealed class KinkLifter
{
    private readonly Model model;
    private readonly Graph graph;
    private readonly Influence influence;
    private readonly int[] ids;
    private readonly GrowingArray<int> newRoots = new();
    private int rowCount;

    private KinkLifter(Model model)
    {
        (this.model, graph, rowCount) = (model, model.Graph, model.RowCount);
        influence = Influence.Of(model, model.Variables.Lower, model.Variables.Upper);
        ids = new int[graph.Count];
        Use[] uses = FindUses();
        bool IsSharp(int id) => IsKink(graph, id) && uses[id].HasFlag(Use.Sharp);

        // Most roots are out of their kink's reach, and then the graph need not be copied.
        bool rewrites = false;
        for (int id = 0; id < graph.Count && !rewrites; id++)
            rewrites = (IsSharp(id) && LanesToLift(id).Length > 0) || LanesToFence(id).Length > 0;
        for (int id = 0; id < graph.Count; id++)
        {
            Node node = graph[id];
            if (rewrites)
                ids[id] = Builder.Add(node with { Operands = Array.ConvertAll(node.Operands, operand => ids[operand]) });
            if (IsSharp(id))
                Lift(id, keepPositive: uses[id].HasFlag(Use.Nonlinear));
            if (LanesToFence(id) is { Length: > 0 } fenced)
            {
                newRoots.Add(Builder.Negate(Builder.Gather(ids[node.Left], fenced)));
                foreach (int _ in fenced)
                    EdgeRows.Add(rowCount++);
            }
        }

        foreach (int root in SmoothForm.RootsOf(model))
            Roots.Add(ids[root]);
        foreach (int root in newRoots.Span)
            Roots.Add(root);
    }

    [Flags]
    private enum Use : byte
    {
        /// <summary>Something sees the kink: not a power that smooths it, nor a <c>max</c> that takes its pieces over.</summary>
        Sharp = 1,

        /// <summary>A function reads it that may be undefined, or not monotone, below zero.</summary>
        Nonlinear = 2,
    }

    public bool HasRewritten => newRoots.Count > 0;

    public GraphBuilder Builder { get; } = new();

    public GrowingArray<int> Roots { get; } = new();

    public GrowingArray<double> Lower { get; } = new();

    /// <summary>The kinks with a lane that was not lifted.</summary>
    public GrowingArray<int> Kept { get; } = new();

    /// <summary>The rows that stand for slanted edges.</summary>
    public GrowingArray<int> EdgeRows { get; } = new(0);

    public List<LiftedKink> Kinks { get; } = [];

    public List<LiftedRows> Rows { get; } = [];

    /// <summary>Null for a model without kinks or slanted edges.</summary>
    public static KinkLifter? For(Model model)
    {
        for (int id = 0; id < model.Graph.Count; id++)
        {
            Node node = model.Graph[id];
            if (IsKink(model.Graph, id) || (node.Length > 0 && DomainEdges.IsSlanted(model.Graph, node, 0)))
                return new(model);
        }

        return null;
    }

    public static bool IsExtremum(Node node) =>
        node is { Kind: NodeKind.Aggregate, Aggregation: Aggregation.Max or Aggregation.Min };

    private static bool IsKink(Graph graph, int id) =>
        IsExtremum(graph[id]) || graph[id] is { Kind: NodeKind.Aggregate, Aggregation: Aggregation.Norm }
        || graph[id].Unary == UnaryFunctions.Abs
        || (graph[id].Unary == UnaryFunctions.Sqrt && SumOfSquares.Is(graph, graph[id].Left));

    private Use[] FindUses()
    {
        var uses = new Use[graph.Count];
        foreach (int root in SmoothForm.RootsOf(model))
            uses[root] = Use.Sharp;
        for (int id = graph.Count - 1; id >= 0; id--)
        {
            Node node = graph[id];
            bool takesPieces = node is { Kind: NodeKind.Aggregate, Aggregation: Aggregation.Max }
                && uses[id].HasFlag(Use.Sharp) && LanesToLift(id).Length == node.Length;
            foreach (int operand in node.Operands)
            {
                bool hidden = (takesPieces && graph[operand].Unary == UnaryFunctions.Abs)
                    || (node.Binary == BinaryFunctions.Power && graph[node.Right].Values is [>= 2]
                        && TurnsAtZero(graph[operand]));
                bool nonlinear = node.Kind is NodeKind.Unary or NodeKind.Binary or NodeKind.Aggregate && !IsExtremum(node);
                uses[operand] |= (hidden ? 0 : Use.Sharp)
                    | (nonlinear && !IsSum(node) ? Use.Nonlinear : uses[id] & Use.Nonlinear);
            }
        }

        return uses;

        static bool IsSum(Node node) => node is { Kind: NodeKind.Aggregate, Aggregation: Aggregation.Sum };
    }

    // Whether the node is zero at its kink, so that its square is smooth.
    private bool TurnsAtZero(Node node) =>
        !IsExtremum(node) || (node.Operands.Length == 2 && (graph[node.Left].Values is [0] || graph[node.Right].Values is [0]));

    private bool IsReachable(int id, int lane) => IsExtremum(graph[id]) || !(influence.Ranges[graph.Cell(id, lane)].Lower > 0);

    private bool IsOutOfReach(int id)
    {
        for (int lane = 0; lane < graph[id].Length; lane++)
        {
            if (IsReachable(id, lane))
                return false;
        }

        return true;
    }

    private int[] LanesToLift(int id)
    {
        Node node = graph[id];
        Push wanted = node is { Kind: NodeKind.Aggregate, Aggregation: Aggregation.Min } ? Push.Up : Push.Down;
        var lanes = new GrowingArray<int>(node.Length);
        for (int lane = 0; lane < node.Length; lane++)
        {
            if (IsReachable(id, lane) && influence.Pushes[graph.Cell(id, lane)] == wanted)
                lanes.Add(lane);
        }

        return lanes.ToArray();
    }

    private int[] LanesToFence(int id)
    {
        Node node = graph[id];
        if (!DomainEdges.MayHaveEdge(node))
            return [];
        var lanes = new GrowingArray<int>(0);
        for (int lane = 0; lane < node.Length; lane++)
        {
            if (influence.Ranges[graph.Cell(node.Left, lane)].Lower < 0 && DomainEdges.IsSlanted(graph, node, lane))
                lanes.Add(lane);
        }

        return lanes.ToArray();
    }

    private void Lift(int id, bool keepPositive)
    {
        Node node = graph[id];
        var kink = new LiftedKink(id, LanesToLift(id), model.Variables.Count + Lower.Count);
        if (kink.Lanes.Length < node.Length && !IsOutOfReach(id))
            Kept.Add(id);
        if (kink.Lanes.Length == 0)
            return;
        Kinks.Add(kink);
        bool isRoot = !IsExtremum(node) && node.Unary != UnaryFunctions.Abs;
        int[] variables = new int[kink.Lanes.Length], sources = new int[node.Length], lanes = new int[node.Length];
        for (int lane = 0; lane < lanes.Length; lane++)
            lanes[lane] = lane;
        for (int rank = 0; rank < variables.Length; rank++)
        {
            int lane = kink.Lanes[rank];
            (variables[rank], sources[lane], lanes[lane]) = (kink.FirstVariable + rank, 1, rank);
            Lower.Add(
                isRoot || (keepPositive && influence.Ranges[graph.Cell(id, lane)].Lower >= 0) ? 0 : double.NegativeInfinity);
        }

        int heights = Builder.Variable(variables);
        if (isRoot)
            AddRows(
                kink, kink.Lanes, Builder.Subtract(Builder.Divide(Builder.Gather(Radicand(node), kink.Lanes), heights), heights));
        else if (node.Unary == UnaryFunctions.Abs)
            AddSides(kink, kink.Lanes, id, kink.Lanes, heights);
        else
            AddPieces(kink, node);
        ids[id] = variables.Length == node.Length ? heights : Builder.Gather([ids[id], heights], sources, lanes);
    }

    private int Radicand(Node node) =>
        node.Kind == NodeKind.Unary ? ids[node.Left]
        : node.Offsets is null ? Builder.Sum(Array.ConvertAll(node.Operands, operand => Builder.Square(ids[operand])))
        : Builder.Aggregate(Aggregation.Sum, Builder.Square(ids[node.Left]), node.Offsets);

    private void AddPieces(LiftedKink kink, Node node)
    {
        for (int position = 0; position < node.Operands.Length; position++)
        {
            GrowingArray<int> items = new(), lanes = new(), variables = new();
            for (int rank = 0; rank < kink.Lanes.Length; rank++)
            {
                int lane = kink.Lanes[rank], end = node.Offsets is null ? position + 1 : node.ItemCount(lane);
                for (int item = position; item < end; item++)
                {
                    items.Add(node.ItemStart(lane) + item);
                    lanes.Add(node.Item(lane, item).Index);
                    variables.Add(kink.FirstVariable + rank);
                }
            }

            int operand = node.Operands[position], heights = Builder.Variable(variables.ToArray());
            if (node.Aggregation == Aggregation.Min)
                AddRows(kink, items.ToArray(), Builder.Subtract(heights, Builder.Gather(ids[operand], lanes.ToArray())));
            else if (graph[operand].Unary == UnaryFunctions.Abs)
                AddSides(kink, items.ToArray(), operand, lanes.ToArray(), heights);
            else
                AddRows(kink, items.ToArray(), Builder.Subtract(Builder.Gather(ids[operand], lanes.ToArray()), heights));
        }
    }

    private void AddSides(LiftedKink kink, int[] items, int abs, int[] absLanes, int heights)
    {
        int inside = Builder.Gather(ids[graph[abs].Left], absLanes);
        AddRows(kink, items, Builder.Subtract(inside, heights), abs, absLanes, 1);
        AddRows(kink, items, Builder.Sum([inside, heights], [true, true]), abs, absLanes, -1);
    }

    private void AddRows(LiftedKink kink, int[] items, int formula, int abs = -1, int[]? absLanes = null, int side = 0)
    {
        Rows.Add(new(kink, rowCount, items, abs, absLanes ?? [], side));
        newRoots.Add(formula);
        rowCount += items.Length;
    }
}
