namespace Pincer.Expressions;

/// <summary>
/// A model some of whose numbers follow from parameters. New values give a new model at the cost of those numbers alone, which
/// are computed as they would have been folded.
/// </summary>
internal sealed class ParametricModel
{
    /// <summary>In the model that this is made from, parameter <c>k</c> is the variable with this index plus <c>k</c>.</summary>
    public const int FirstParameter = 1 << 30;

    private readonly Model skeleton;

    // The parts without a true variable, whose variables are the parameters; and where the skeleton reads them.
    private readonly Graph numbers;
    private readonly Slot[] slots;

    private ParametricModel(Model skeleton, Graph numbers, Slot[] slots) =>
        (this.skeleton, this.numbers, this.slots) = (skeleton, numbers, slots);

    /// <summary>Null for a model with choices or calls of the host, or with parameters and variables in one column.</summary>
    public static ParametricModel? Of(Model open)
    {
        Graph written = open.Graph;
        if (open.FullGraph.HasChoices || written.HasHostCalls
            || Enumerable.Range(0, written.Count).Any(id => IsMixed(written[id])))
            return null;
        (List<Node> nodes, List<bool> isNumber, int[] ids) = SetNumbersApart(written);
        int[] roots = [ids[open.Objective], .. open.Constraints.Select(family => ids[family.Node])];
        int[] read =
        [
            .. nodes.Where((_, id) => !isNumber[id]).SelectMany(node => node.Operands).Concat(roots).Distinct()
                .Where(id => isNumber[id] && !nodes[id].IsConstant),
        ];

        // Until it is filled in, each such part is a constant that stands for no other.
        Node[] blanked = [.. nodes];
        foreach (int id in read)
            blanked[id] = new() { Kind = NodeKind.Constant, Length = nodes[id].Length, Values = [0], Span = nodes[id].Span };
        int[] places = [.. roots, .. read], sources = [.. read];
        Graph graph = GraphPruner.Prune(new(blanked), places);
        Graph numbers = GraphPruner.Prune(new Graph([.. nodes]), sources).Select(node => node.Kind == NodeKind.Variable
            ? node with { Indices = Array.ConvertAll(node.Indices, index => index - FirstParameter) }
            : node);

        // A weight of 0 before a logarithm has a meaning of its own, and a divisor of 0 is an error.
        bool hasLogarithms = nodes.Exists(node => node.Unary?.Name.StartsWith("log", StringComparison.Ordinal) == true);
        HashSet<int> divisors = [.. nodes.Where(node => node.Kind == NodeKind.Divide).Select(node => node.Right)];
        IEnumerable<Slot> slots = read.Select(
            (id, slot) => new Slot(places[roots.Length + slot], sources[slot], !hasLogarithms && !divisors.Contains(id)));
        Model skeleton = open.WithGraph(graph, places.AsSpan(0, roots.Length));

        // The slots hold only if no lanes were pruned, which would have merged the blanks with other constants.
        bool isIntact = slots.Zip(read).All(pair => ReferenceEquals(graph[pair.First.Place], blanked[pair.Second]));
        return isIntact && skeleton.Graph == graph ? new(skeleton, numbers, [.. slots]) : null;
    }

    /// <summary>The model with a value for each parameter; null if they give a number that needs a closer look.</summary>
    public Model? Fill(ReadOnlySpan<double> parameters, VariableTable variables)
    {
        var evaluator = new GraphEvaluator(numbers);
        evaluator.Evaluate(parameters);
        Node[] nodes = skeleton.Graph.CopyNodes();
        foreach ((int place, int source, bool mayBeZero) in slots)
        {
            ReadOnlySpan<double> values = numbers.Lanes(evaluator.Cells, source);
            foreach (double value in values)
            {
                if (!double.IsFinite(value) || (value == 0 && !mayBeZero))
                    return null;
            }

            nodes[place] = nodes[place] with { Values = values.ContainsAnyExcept(values[0]) ? values.ToArray() : [values[0]] };
        }

        return skeleton.WithNumbers(skeleton.Graph.WithNumbers(nodes), variables);
    }

    private static bool IsMixed(Node node) =>
        node.Kind == NodeKind.Variable && node.Indices.Min() < FirstParameter && node.Indices.Max() >= FirstParameter;

    /// <summary>The nodes, which of them hold no true variable, and each old node's new id.</summary>
    private static (List<Node> Nodes, List<bool> IsNumber, int[] Ids) SetNumbersApart(Graph graph)
    {
        (List<Node> nodes, List<bool> isNumber, int[] ids) = ([], [], new int[graph.Count]);
        for (int id = 0; id < graph.Count; id++)
        {
            Node node = graph[id] with { Operands = Array.ConvertAll(graph[id].Operands, operand => ids[operand]) };

            // In p + q + x the first two terms are one number.
            int leading = node.Operands.TakeWhile(operand => isNumber[operand]).Count();
            if (node.Kind == NodeKind.Sum && leading > 1 && leading < node.Operands.Length)
            {
                int head = Add(node with { Operands = node.Operands[..leading], Negated = node.Negated?[..leading] });
                bool[]? negated = node.Negated is null ? null : [false, .. node.Negated.AsSpan(leading)];
                negated = negated.AsSpan().Contains(true) ? negated : null;
                node = node with { Operands = [head, .. node.Operands.AsSpan(leading)], Negated = negated };
            }

            ids[id] = Add(node.Sources is null ? node : PickNumbers(node));
        }

        return (nodes, isNumber, ids);

        // A gather of numbers and formulas gets just the numbers that it reads, so that every lane stays in use.
        Node PickNumbers(Node gather)
        {
            (int[] operands, int[] lanes) = ([.. gather.Operands], [.. gather.Indices]);
            foreach (List<int> readers in Vectorizer.Group(lanes.Length, lane => gather.Sources![lane]))
            {
                ref int operand = ref operands[gather.Sources![readers[0]]];
                if (!isNumber[operand])
                    continue;
                int[] picked = [.. readers.Select(lane => gather.Indices[lane])];
                operand = Add(gather with { Length = picked.Length, Operands = [operand], Indices = picked, Sources = null });
                for (int place = 0; place < picked.Length; place++)
                    lanes[readers[place]] = place;
            }

            return gather with { Operands = operands, Indices = lanes };
        }

        int Add(Node node)
        {
            nodes.Add(node);
            isNumber.Add(node.Kind == NodeKind.Variable
                ? node.Indices[0] >= FirstParameter
                : Array.TrueForAll(node.Operands, operand => isNumber[operand]));
            return nodes.Count - 1;
        }
    }

    /// <param name="Place">A constant of the skeleton.</param>
    /// <param name="Source">The node that computes it.</param>
    /// <param name="MayBeZero">Whether 0 is a number like any other there.</param>
    private readonly record struct Slot(int Place, int Source, bool MayBeZero);
}
