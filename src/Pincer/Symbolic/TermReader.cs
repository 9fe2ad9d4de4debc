using System.Globalization;
using Pincer.Expressions;
using Pincer.Modeling;

namespace Pincer.Symbolic;

/// <summary>Reads a term through the reader of models, so that a text means the same in both.</summary>
internal static class TermReader
{
    /// <exception cref="FormulaException">The text is not one scalar formula.</exception>
    public static Term Read(string text) => Read(ModelSource.BindFormula(text));

    public static Term Read(BoundFormula formula)
    {
        (Graph graph, int root, VariableTable variables, _) = formula;
        if (graph[root].Length != 1)
            throw new FormulaException([new("P706", "this is a whole array, not one formula") { Mend = "use sum or an index" }]);
        return Cells(graph, variables)[graph.Cell(root)];
    }

    /// <summary>A call as the reader would make it. Numbers are written in place, since some functions insist on them.</summary>
    public static Term Call(string function, Term[] arguments)
    {
        if (function.Length == 0 || !function.All(char.IsAsciiLetterOrDigit))
            throw new FormulaException([new("P706", $"'{function}' is not the name of a function")]);
        IEnumerable<string> places = arguments.Select((argument, position) =>
            argument.Operation.Kind == NodeKind.Constant
                ? TextPrinter.Print(argument)
                : FormattableString.Invariant($"a_{position}"));
        var call = new TermList([Read($"{function}({string.Join(", ", places)})")]);
        return call.Substitute(name => name.StartsWith("a_", StringComparison.Ordinal)
            ? arguments[int.Parse(name.AsSpan(2), CultureInfo.InvariantCulture)]
            : throw new FormulaException([new("P706", $"there is no function '{function}'")]));
    }

    /// <summary>A term for each cell of a graph.</summary>
    public static Term[] Cells(Graph graph, VariableTable variables)
    {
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
                    NodeKind.Aggregate when node.Host is { } host => Term.Apply(Operation.Of(host), items),
                    NodeKind.Aggregate => Term.Aggregate(node.Aggregation, items),
                    _ => Term.Apply(new(node.Kind, (object?)node.Unary ?? node.Binary), items),
                };
            }
        }

        return terms;
    }
}
