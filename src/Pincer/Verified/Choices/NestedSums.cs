using Pincer.Expressions;

namespace Pincer.Verified.Choices;

/// <summary>
/// Finds running totals that are written out, such as <c>sum(u[s] for s in 1..t)</c> for every <c>t</c>, and restates each as the
/// one before it plus its new terms. The result is the same model in real arithmetic.
/// </summary>
internal sealed class NestedSums(Graph graph)
{
    // Sums are restated when they have this many terms in all, and all but one in so many are repeats.
    private const int FewestTerms = 20_000, TermsPerNewTerm = 20;

    // Terms are compared down to this many operations.
    private const int DeepestTerm = 12;

    /// <summary>The model itself if it has no such sums.</summary>
    public static Model AsChains(Model model)
    {
        Graph graph = model.Graph;
        var finder = new NestedSums(graph);
        Dictionary<int, Plan>? plans = null;
        for (int id = 0; id < graph.Count; id++)
        {
            if (graph[id] is { Aggregation: Aggregation.Sum, Offsets: [.., >= FewestTerms], Length: >= Chains.FewestLinks } node
                && (finder.Find(node, fromStart: true) ?? finder.Find(node, fromStart: false)) is Plan plan)
                (plans ??= [])[id] = plan;
        }

        return plans is null ? model : Rebuild(model, plans);
    }

    private static Model Rebuild(Model model, Dictionary<int, Plan> plans)
    {
        var builder = new GraphBuilder();
        var ids = new int[model.Graph.Count];
        for (int id = 0; id < ids.Length; id++)
        {
            Node node = model.Graph[id];
            builder.Span = node.Span;
            ids[id] = plans.TryGetValue(id, out Plan? plan)
                ? WriteChain(builder, ids[node.Left], plan)
                : builder.Add(node with { Operands = Array.ConvertAll(node.Operands, operand => ids[operand]) });
        }

        int objective = model.Sign < 0 ? builder.Negate(ids[model.Objective]) : ids[model.Objective];
        IEnumerable<ConstraintFamily> families = model.Constraints.Select(family => family with { Node = ids[family.Node] });
        return new(builder, model.Variables, objective, model.Sign < 0, families) { Text = model.Text };
    }

    private static int WriteChain(GraphBuilder builder, int terms, Plan plan)
    {
        int added = builder.Aggregate(Aggregation.Sum, builder.Gather(terms, [.. plan.NewTerms]), [.. plan.Offsets]);
        var totals = new int[plan.Lanes.Count];
        for (int step = 0; step < totals.Length; step++)
        {
            (int lane, int earlier) = plan.Lanes[step];
            int own = builder.Gather(added, [step]);
            totals[lane] = earlier < 0 ? own : builder.Add(totals[earlier], own);
        }

        return builder.Gather(totals, [.. Enumerable.Range(0, totals.Length)], new int[totals.Length]);
    }

    // A sum extends the latest one that has the same first term; or, going backwards, the same last term.
    private Plan? Find(Node sums, bool fromStart)
    {
        var plan = new Plan([], [], [0]);
        Dictionary<int, int> latest = [];
        for (int step = 0; step < sums.Length; step++)
        {
            int lane = fromStart ? step : sums.Length - 1 - step, count = sums.ItemCount(lane);
            int key = count == 0 ? 0 : Hash(new(sums.Left, Term(lane, 0)), DeepestTerm);
            int earlier = latest.TryGetValue(key, out int found) && Extends(lane, found) ? found : -1;
            for (int position = earlier < 0 ? 0 : sums.ItemCount(earlier); position < count; position++)
                plan.NewTerms.Add(Term(lane, position));
            if (plan.NewTerms.Count > sums.Offsets![^1] / TermsPerNewTerm)
                return null;
            latest[key] = lane;
            plan.Lanes.Add((lane, earlier));
            plan.Offsets.Add(plan.NewTerms.Count);
        }

        return plan;

        int Term(int lane, int position) => fromStart ? sums.Offsets![lane] + position : sums.Offsets![lane + 1] - 1 - position;

        bool Extends(int lane, int earlier)
        {
            bool isSame = sums.ItemCount(earlier) <= sums.ItemCount(lane);
            for (int position = 0; isSame && position < sums.ItemCount(earlier); position++)
                isSame = AreSame(new(sums.Left, Term(lane, position)), new(sums.Left, Term(earlier, position)), DeepestTerm);
            return isSame;
        }
    }

    private bool AreSame(Lane one, Lane other, int depth)
    {
        Node node = graph[one.Node];
        if (one == other || one.Node != other.Node || depth == 0 || node.Offsets is not null)
            return one == other;
        if (node.Operands.Length == 0)
            return Leaf(node, one.Index) == Leaf(node, other.Index);
        for (int position = 0; position < node.ItemCount(one.Index); position++)
        {
            if (!AreSame(node.Item(one.Index, position), node.Item(other.Index, position), depth - 1))
                return false;
        }

        return true;
    }

    private int Hash(Lane lane, int depth)
    {
        Node node = graph[lane.Node];
        if (node.Operands.Length == 0 || depth == 0 || node.Offsets is not null)
            return node.Operands.Length == 0 ? Leaf(node, lane.Index).GetHashCode() : lane.Index;
        int hash = 0;
        for (int position = 0; position < node.ItemCount(lane.Index); position++)
            hash = (hash * 486_187_739) + Hash(node.Item(lane.Index, position), depth - 1);
        return hash;
    }

    private static double Leaf(Node node, int lane) => node.IsConstant ? node.ValueAt(lane) : node.Indices[lane];

    /// <param name="Lanes">The sums in the order in which they are made, each with the one that it extends, or -1.</param>
    /// <param name="NewTerms">The terms that they add, end to end.</param>
    /// <param name="Offsets">Where each one's new terms begin, and then the end.</param>
    private sealed record Plan(List<(int Lane, int Earlier)> Lanes, List<int> NewTerms, List<int> Offsets);
}
