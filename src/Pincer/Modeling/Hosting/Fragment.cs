using Pincer.Expressions;

namespace Pincer.Modeling.Hosting;

/// <summary>What a name in a <see cref="Fragment"/> turns out to be: a variable, a lane of a formula, or else a number.</summary>
internal readonly record struct Referent(double Number, int Variable = -1, Lane? Formula = null);

/// <summary>
/// Formulas that a program built, in lanes already, over names whose meanings are still open. It is made once, and copied into
/// each model that has it.
/// </summary>
/// <param name="Graph">Its variables are positions in <paramref name="Names"/>.</param>
/// <param name="Names">Variables and parameters, in the order that they first appear.</param>
/// <param name="Families">The constraints.</param>
/// <param name="Objective">A node, or -1.</param>
internal sealed record Fragment(Graph Graph, IReadOnlyList<string> Names, IReadOnlyList<ConstraintFamily> Families, int Objective)
{
    /// <summary>The names that were made as parameters, with their defaults; NaN for none.</summary>
    public required IReadOnlyDictionary<string, double> Parameters { get; init; }

    /// <summary>Copies a graph into a builder, with other meanings for its variables. Returns each node's id there.</summary>
    public static int[] Graft(Graph graph, GraphBuilder builder, Func<int, Referent> referent)
    {
        var ids = new int[graph.Count];
        for (int id = 0; id < ids.Length; id++)
        {
            Node node = graph[id];
            int[] operands = Array.ConvertAll(node.Operands, operand => ids[operand]);
            ids[id] = node.Kind switch
            {
                NodeKind.Constant => builder.Add(node),
                NodeKind.Variable => Column(builder, Array.ConvertAll(node.Indices, index => referent(index))),
                NodeKind.Sum => builder.Sum(operands, node.Negated),
                _ => builder.Add(node with { Operands = operands }),
            };
        }

        return ids;
    }

    private static int Column(GraphBuilder builder, Referent[] lanes)
    {
        if (Array.TrueForAll(lanes, lane => lane.Variable >= 0))
            return builder.Variable(Array.ConvertAll(lanes, lane => lane.Variable));
        if (Array.TrueForAll(lanes, lane => lane is { Variable: < 0, Formula: null }))
            return builder.Constant(Array.ConvertAll(lanes, lane => lane.Number));
        return Vectorizer.Gather(builder, Array.ConvertAll(lanes, lane =>
            lane.Formula ?? new(lane.Variable >= 0 ? builder.Variable(lane.Variable) : builder.Constant(lane.Number), 0)));
    }
}
