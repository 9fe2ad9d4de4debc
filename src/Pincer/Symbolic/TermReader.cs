using Pincer.Expressions;
using Pincer.Modeling;

namespace Pincer.Symbolic;

/// <summary>Reads a term through the reader of models, so that a text means the same in both.</summary>
internal static class TermReader
{
    /// <exception cref="FormulaException">The text is not one scalar formula.</exception>
    public static Term Read(string text, ModelLimits? limits = null)
    {
        (Graph graph, int root, VariableTable variables, _) = ModelSource.BindFormula(text, limits);
        var terms = new Term[graph.CellCount];
        for (int id = 0; id < graph.Count; id++)
        {
            Node node = graph[id];
            for (int lane = 0; lane < node.Length; lane++)
            {
                Term[] items = node.Operands.Length == 0 ? [] : new Term[node.ItemCount(lane)];
                for (int position = 0; position < items.Length; position++)
                    items[position] = terms[graph.Cell(node.Item(lane, position))];
                terms[graph.Cell(id, lane)] = node.Kind switch
                {
                    NodeKind.Constant => ConstantSpelling.Recover(node.ValueAt(lane)),
                    NodeKind.Variable => Term.Variable(variables.Name(node.Indices[lane])),
                    NodeKind.Gather => items[0],
                    NodeKind.Sum => Term.Sum(items, node.Negated),
                    NodeKind.Aggregate => Term.Aggregate(node.Aggregation, items),
                    _ => Term.Apply(new(node.Kind, (object?)node.Unary ?? node.Binary), items),
                };
            }
        }

        return graph[root].Length == 1
            ? terms[graph.Cell(root)]
            : throw new FormulaException([new("P706", "this is a whole array, not one formula") { Mend = "use sum() or an index" }]);
    }
}
