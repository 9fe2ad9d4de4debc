namespace Pincer.Expressions;

/// <summary>
/// Keeps only the nodes and lanes that some root reads. An unused element of a <c>let</c> array must not narrow the
/// model's domain, and later passes need not ask what is in use.
/// </summary>
internal static class GraphPruner
{
    /// <summary>Returns the pruned graph, and replaces each of <paramref name="roots"/> by its id there.</summary>
    public static Graph Prune(Graph graph, Span<int> roots)
    {
        (bool[] used, bool partly) = MarkUsed(graph, roots);
        var ids = new int[graph.Count];
        Graph pruned = partly ? KeepLanes(graph, used, ids) : KeepNodes(graph, used, ids);
        foreach (ref int root in roots)
            root = ids[root];

        // Picking lanes of constants and variables leaves the wider columns behind, unread.
        return partly ? Prune(pruned, roots) : pruned;
    }

    private static (bool[] Used, bool Partly) MarkUsed(Graph graph, Span<int> roots)
    {
        var used = new bool[graph.CellCount];
        bool partly = false;
        foreach (int root in roots)
            graph.Lanes(used, root).Fill(true);
        for (int id = graph.Count - 1; id >= 0; id--)
        {
            Node node = graph[id];
            Span<bool> lanes = graph.Lanes(used, id);
            if (!lanes.Contains(true))
                continue;
            bool whole = !lanes.Contains(false);
            if (whole && node.Kind != NodeKind.Gather)
            {
                foreach (int operand in node.Operands)
                    graph.Lanes(used, operand).Fill(true);
                continue;
            }

            for (int lane = 0; lane < lanes.Length; lane++)
            {
                for (int position = 0; lanes[lane] && position < node.ItemCount(lane); position++)
                    used[graph.Cell(node.Item(lane, position))] = true;
            }

            partly |= !whole || Array.Exists(node.Operands, operand => !graph.Lanes(used, operand).Contains(true));
        }

        return (used, partly);
    }

    private static Graph KeepNodes(Graph graph, bool[] used, int[] ids)
    {
        var kept = new List<Node>(graph.Count);
        for (int id = 0; id < graph.Count; id++)
        {
            Node node = graph[id];
            if (node.Length == 0 || !used[graph.Cell(id)])
                continue;
            ids[id] = kept.Count;
            bool unchanged = kept.Count == id || node.Operands.Length == 0;
            kept.Add(unchanged ? node : node with { Operands = Renumber(node.Operands, ids) });
        }

        return kept.Count == graph.Count ? graph : new Graph([.. kept]);
    }

    private static int[] Renumber(int[] operands, int[] ids)
    {
        var renumbered = new int[operands.Length];
        for (int position = 0; position < operands.Length; position++)
            renumbered[position] = ids[operands[position]];
        return renumbered;
    }

    private static Graph KeepLanes(Graph graph, bool[] used, int[] ids)
    {
        var builder = new GraphBuilder();
        var newLanes = new int[graph.CellCount];
        for (int id = 0; id < graph.Count; id++)
        {
            Node node = graph[id];
            int[] lanes = [.. Enumerable.Range(0, node.Length).Where(lane => used[graph.Cell(id, lane)])];
            if (lanes.Length == 0)
                continue;
            for (int lane = 0; lane < lanes.Length; lane++)
                newLanes[graph.Cell(id, lanes[lane])] = lane;
            builder.Span = node.Span;
            ids[id] = node.Kind switch
            {
                NodeKind.Constant => builder.Constant(Array.ConvertAll(lanes, node.ValueAt)),
                NodeKind.Variable => builder.Variable(Array.ConvertAll(lanes, lane => node.Indices[lane])),
                NodeKind.Gather => KeepGather(Array.ConvertAll(lanes, lane => node.Item(lane, 0))),
                _ when node.Offsets is not null => KeepRuns(node, lanes),
                _ => builder.Add(node with
                {
                    Length = lanes.Length,
                    Operands = Array.ConvertAll(node.Operands, operand => Pick(operand, lanes)),
                }),
            };
        }

        return builder.Build();

        int Pick(int operand, int[] lanes) => lanes.Length == 0
            ? builder.Constant([])
            : builder.Gather(ids[operand], Array.ConvertAll(lanes, lane => newLanes[graph.Cell(operand, lane)]));

        int KeepGather(Lane[] items)
        {
            int[] operands = [.. items.Select(item => item.Node).Distinct().Order()];
            return operands.Length == 1
                ? Pick(operands[0], Array.ConvertAll(items, item => item.Index))
                : builder.Gather(
                    Renumber(operands, ids),
                    Array.ConvertAll(items, item => Array.BinarySearch(operands, item.Node)),
                    Array.ConvertAll(items, item => newLanes[graph.Cell(item)]));
        }

        int KeepRuns(Node node, int[] lanes)
        {
            var offsets = new int[lanes.Length + 1];
            for (int lane = 0; lane < lanes.Length; lane++)
                offsets[lane + 1] = offsets[lane] + node.ItemCount(lanes[lane]);
            int[] items = [.. lanes.SelectMany(lane => Enumerable.Range(node.ItemStart(lane), node.ItemCount(lane)))];
            return builder.Aggregate(node.Aggregation, Pick(node.Left, items), offsets);
        }
    }
}
