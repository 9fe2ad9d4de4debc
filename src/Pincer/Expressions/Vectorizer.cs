using Pincer.Common;

namespace Pincer.Expressions;

/// <summary>
/// Finds the sums and families in formulas that were written out: scalars of one shape become the lanes of a few nodes,
/// as if they had been typed with a <c>for</c>. The terms of a long sum are added shape by shape.
/// </summary>
internal sealed class Vectorizer
{
    // Fewer shared formulas than this gain nothing from lanes, and reading them back would cost a gather each.
    private const int FewestSharedLanes = 8;

    private readonly ScalarGraph graph;
    private readonly GraphBuilder builder;
    private readonly Deadline deadline;
    private readonly ScalarShapes shapes;
    private readonly Lane[] sharedPlaces;
    private readonly Stack<Column> pending = new();

    /// <summary>Prepares to emit <paramref name="roots"/>, and emits the formulas that they share.</summary>
    public Vectorizer(ScalarGraph graph, ReadOnlySpan<int> roots, GraphBuilder builder, Deadline deadline)
    {
        (this.graph, this.builder, this.deadline) = (graph, builder, deadline);
        shapes = new ScalarShapes(graph, roots, deadline);
        sharedPlaces = new Lane[graph.Count];
        var shared = new List<int>();
        for (int id = 0; id < graph.Count; id++)
        {
            if (shapes.IsShared(id))
                shared.Add(id);
        }

        List<List<int>> groups = Group(shared.Count, position => shapes.OfDefinition(shared[position]));
        groups.Sort(
            (left, right) => (shapes.Level(shared[left[0]]), left[0]).CompareTo((shapes.Level(shared[right[0]]), right[0])));
        foreach (List<int> group in groups)
        {
            int lanes = group.Count < FewestSharedLanes ? 1 : group.Count;
            foreach (int[] ids in group.ConvertAll(position => shared[position]).Chunk(lanes))
            {
                int node = Define(ids);
                for (int lane = 0; lane < ids.Length; lane++)
                    sharedPlaces[ids[lane]] = new(node, lane);
            }
        }
    }

    /// <summary>The numbers below <paramref name="count"/>, grouped by key in the order that the keys first appear.</summary>
    public static List<List<int>> Group(int count, Func<int, long> key)
    {
        var groups = new List<List<int>>();
        var byKey = new Dictionary<long, List<int>>();
        for (int position = 0; position < count; position++)
        {
            long value = key(position);
            if (!byKey.TryGetValue(value, out List<int>? group))
                groups.Add(byKey[value] = group = []);
            group.Add(position);
        }

        return groups;
    }

    /// <summary>Roots that have the same shape may be emitted together.</summary>
    public int Shape(int root) => shapes.OfUse(root);

    /// <summary>The node that has a lane for each of some roots of one shape.</summary>
    public int Emit(params int[] roots) => shapes.IsShared(roots[0]) ? ReadShared(roots) : Define(roots);

    private int Define(int[] ids)
    {
        pending.Push(Open(ids));
        while (true)
        {
            Column column = pending.Peek();
            if (column.Done < column.Parts.Length)
            {
                int[] part = column.Parts[column.Done];
                if (shapes.IsShared(part[0]))
                    column.Nodes[column.Done++] = ReadShared(part);
                else
                    pending.Push(Open(part));
                continue;
            }

            deadline.ThrowIfPassed();
            int node = column.Terms is null ? Close(column) : CloseLong(column, column.Terms);
            pending.Pop();
            if (!pending.TryPeek(out Column? parent))
                return node;
            parent.Nodes[parent.Done++] = node;
        }
    }

    private Column Open(int[] ids)
    {
        if (shapes.IsLong(ids[0]))
            return OpenLong(ids);
        var parts = new int[graph.Operands(ids[0]).Length][];
        for (int position = 0; position < parts.Length; position++)
        {
            parts[position] = new int[ids.Length];
            for (int lane = 0; lane < ids.Length; lane++)
                parts[position][lane] = ScalarGraph.Id(graph.Operands(ids[lane])[position]);
        }

        return new(ids, parts, null);
    }

    private Column OpenLong(int[] ids)
    {
        var items = new List<int>();
        var offsets = new int[ids.Length + 1];
        for (int lane = 0; lane < ids.Length; lane++)
        {
            items.AddRange(graph.Operands(ids[lane]));
            offsets[lane + 1] = items.Count;
        }

        List<List<int>> groups = Group(items.Count, position => shapes.OfUse(items[position]));
        int[][] parts = [.. groups.ConvertAll(group => group.ConvertAll(position => ScalarGraph.Id(items[position])).ToArray())];
        return new(ids, parts, new(offsets, groups, [.. groups.ConvertAll(group => items[group[0]] < 0)]));
    }

    private int Close(Column column)
    {
        (Operation operation, int[] nodes) = (graph.Operation(column.Ids[0]), column.Nodes);
        return operation.Kind switch
        {
            NodeKind.Constant => builder.Constant(Array.ConvertAll(column.Ids, graph.Value)),
            NodeKind.Variable => builder.Variable(Array.ConvertAll(column.Ids, graph.VariableIndex)),
            NodeKind.Sum => builder.Sum(nodes, Array.ConvertAll(graph.Operands(column.Ids[0]).ToArray(), operand => operand < 0)),
            NodeKind.Multiply => builder.Multiply(nodes[0], nodes[1]),
            NodeKind.Divide => builder.Divide(nodes[0], nodes[1]),
            NodeKind.Unary => builder.Apply(operation.Unary!, nodes[0]),
            NodeKind.Binary => builder.Apply(operation.Binary!, nodes[0], nodes[1]),
            _ when operation.Host is { } host => builder.Call(host, nodes),
            _ => builder.Aggregate(operation.Aggregation, nodes),
        };
    }

    private int CloseLong(Column column, Terms terms)
    {
        (Operation operation, int[] nodes, int lanes) = (graph.Operation(column.Ids[0]), column.Nodes, column.Ids.Length);

        // A sum for each shape has a lane for each of ours, which is wasteful when most of those would be empty.
        if (operation.Kind == NodeKind.Sum && (long)nodes.Length * lanes <= terms.Offsets[^1])
        {
            for (int part = 0; part < nodes.Length; part++)
            {
                List<int> group = terms.Groups[part];
                if (lanes > 1 || group.Count > 1)
                    nodes[part] = builder.Aggregate(Aggregation.Sum, nodes[part], OffsetsWithin(group, terms.Offsets));
            }

            return builder.Sum(nodes, terms.Negated);
        }

        var places = new Lane[terms.Offsets[^1]];
        for (int part = 0; part < nodes.Length; part++)
        {
            int node = terms.Negated[part] ? builder.Negate(nodes[part]) : nodes[part];
            for (int lane = 0; lane < terms.Groups[part].Count; lane++)
                places[terms.Groups[part][lane]] = new(node, lane);
        }

        return builder.Aggregate(
            operation.Kind == NodeKind.Sum ? Aggregation.Sum : operation.Aggregation, Gather(builder, places), terms.Offsets);
    }

    private static int[] OffsetsWithin(List<int> positions, int[] offsets)
    {
        var within = new int[offsets.Length];
        for (int lane = 1, count = 0; lane < offsets.Length; lane++)
        {
            while (count < positions.Count && positions[count] < offsets[lane])
                count++;
            within[lane] = count;
        }

        return within;
    }

    private int ReadShared(int[] ids) => Gather(builder, Array.ConvertAll(ids, id => sharedPlaces[id]));

    /// <summary>The node whose lanes are the given ones, of any nodes.</summary>
    public static int Gather(GraphBuilder builder, Lane[] places)
    {
        int[] lanes = Array.ConvertAll(places, place => place.Index);
        if (Array.TrueForAll(places, place => place.Node == places[0].Node))
            return builder.Gather(places[0].Node, lanes);
        List<List<int>> groups = Group(places.Length, lane => places[lane].Node);
        var sources = new int[places.Length];
        for (int source = 0; source < groups.Count; source++)
        {
            foreach (int lane in groups[source])
                sources[lane] = source;
        }

        return builder.Gather([.. groups.ConvertAll(group => places[group[0]].Node)], sources, lanes);
    }

    /// <summary>The terms of a column of long sums, listed lane after lane.</summary>
    /// <param name="Offsets">Where each lane's terms begin, and then the end.</param>
    /// <param name="Groups">For each shape, the positions of its terms.</param>
    /// <param name="Negated">For each shape, whether it is subtracted.</param>
    private sealed record Terms(int[] Offsets, List<List<int>> Groups, bool[] Negated);

    /// <summary>Scalars of one shape on their way to being a node, and the columns that they read.</summary>
    private sealed record Column(int[] Ids, int[][] Parts, Terms? Terms)
    {
        public int[] Nodes { get; } = new int[Parts.Length];

        public int Done { get; set; }
    }
}
