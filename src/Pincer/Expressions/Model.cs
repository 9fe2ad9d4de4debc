using Pincer.Common;
using Pincer.Functions;

namespace Pincer.Expressions;

/// <summary>Constraints that share one formula, a lane each: <c>formula &lt;= 0</c> or <c>formula == 0</c>.</summary>
/// <param name="Node">
/// Left side minus right side as written; for <c>&gt;=</c>, right minus left. It has at least one lane.
/// </param>
/// <param name="IsEquality">Whether the formula must be zero.</param>
/// <param name="Name">Each lane's name in reports, made only when asked for.</param>
/// <param name="Span">Where the constraint stands in the text.</param>
internal sealed record ConstraintFamily(int Node, bool IsEquality, Func<int, string> Name, TextSpan Span = default)
{
    /// <summary>Of constraints that a program built: for each lane, the object by which it may ask for the row.</summary>
    public IReadOnlyList<object>? Handles { get; init; }
}

/// <summary>A scalar <c>let</c>, as a node of <see cref="Model.FullGraph"/>.</summary>
internal sealed record NamedFormula(string Name, int Node);

/// <summary>
/// An optimization problem in numbers: what readers produce, and all that analysis and minimizers see. It never
/// changes, so threads may share it. A row is one lane of one family, counted through the families in order.
/// </summary>
internal sealed record Model
{
    /// <param name="builder">Holds the formulas.</param>
    /// <param name="variables">What the graph's variable indices refer to.</param>
    /// <param name="objective">A node of one lane, as written.</param>
    /// <param name="maximize">Whether larger is better.</param>
    /// <param name="constraints">With nodes of <paramref name="builder"/>; those without lanes are dropped.</param>
    public Model(
        GraphBuilder builder, VariableTable variables, int objective, bool maximize, IEnumerable<ConstraintFamily> constraints)
        : this(Signed(builder, objective, maximize), builder.Build(), variables, maximize, constraints)
    {
    }

    private Model(int minimized, Graph graph, VariableTable variables, bool maximize, IEnumerable<ConstraintFamily> constraints)
    {
        ConstraintFamily[] families = [.. constraints.Where(family => graph[family.Node].Length > 0)];
        var roots = new int[families.Length + 1];
        roots[^1] = minimized;
        for (int index = 0; index < families.Length; index++)
            roots[index] = families[index].Node;
        FullGraph = graph;
        Graph = GraphPruner.Prune(FullGraph, roots);
        IsRead = Graph.FindRead(roots);
        Objective = roots[^1];
        Sign = maximize ? -1 : 1;
        Variables = variables;
        Constraints = families;
        FirstRows = new int[families.Length + 1];
        for (int index = 0; index < families.Length; index++)
        {
            families[index] = families[index] with { Node = roots[index] };
            FirstRows[index + 1] = FirstRows[index] + Graph[roots[index]].Length;
        }

        RowCells = new int[RowCount];
        IsEquality = new bool[RowCount];
        for (int index = 0; index < families.Length; index++)
        {
            for (int row = FirstRows[index]; row < FirstRows[index + 1]; row++)
                (RowCells[row], IsEquality[row]) = (Graph.Cell(roots[index], row - FirstRows[index]), families[index].IsEquality);
        }
    }

    /// <summary>The objective and the constraints. Every lane of every node is read by one of them.</summary>
    public Graph Graph { get; private init; }

    /// <summary>For each node of <see cref="Graph"/>, whether an evaluator must fill its cells.</summary>
    public bool[] IsRead { get; }

    /// <summary>Everything that was defined, used or not, under the builder's ids.</summary>
    public Graph FullGraph { get; private init; }

    /// <summary>The node to minimize: the user's objective times <see cref="Sign"/>.</summary>
    public int Objective { get; }

    /// <summary>1 when the user minimizes, -1 when the user maximizes.</summary>
    public int Sign { get; }

    public VariableTable Variables { get; init; }

    public ConstraintFamily[] Constraints { get; }

    /// <summary>Each family's first row, and then the number of rows.</summary>
    public int[] FirstRows { get; }

    public int RowCount => FirstRows[^1];

    /// <summary>Each row's cell in <see cref="Graph"/>.</summary>
    public int[] RowCells { get; }

    /// <summary>For each row, whether it is an equality.</summary>
    public bool[] IsEquality { get; }

    /// <summary>Whether it has catalogues, <c>or</c>, <c>if</c> or jumps, and so is solved through its lowering.</summary>
    public bool HasChoices => Graph.HasChoices || Variables.Catalogues is not null;

    public string? ObjectiveName { get; init; }

    public IReadOnlyList<NamedFormula> NamedFormulas { get; init; } = [];

    /// <summary>Null unless the objective was written as a fit.</summary>
    public FitFormulas? Fit { get; init; }

    /// <summary>The text that spans refer to; empty for a model that was not read from text.</summary>
    public string Text { get; init; } = "";

    /// <summary>The same objective and constraints in another graph, without the named formulas.</summary>
    /// <param name="graph">Holds them.</param>
    /// <param name="roots">The minimized objective, and then each family.</param>
    public Model WithGraph(Graph graph, ReadOnlySpan<int> roots)
    {
        var families = Constraints.Zip(roots[1..].ToArray(), (family, node) => family with { Node = node });
        return new(roots[0], graph, Variables, Sign < 0, families) { ObjectiveName = ObjectiveName, Text = Text };
    }

    /// <summary>Of a model without named formulas: the same with a graph that differs only in its constants' values.</summary>
    public Model WithNumbers(Graph graph, VariableTable variables) =>
        this with { Graph = graph, FullGraph = graph, Variables = variables };

    /// <summary>The same model with other functions in place of the host's.</summary>
    public Model WithHostFunctions(Func<HostFunction, HostFunction> replace) =>
        this with { Graph = Graph.Select(node => node.Host is null ? node : node with { Host = replace(node.Host) }) };

    /// <summary>The family of a row, and its lane there.</summary>
    public (ConstraintFamily Family, int Lane) Locate(int row)
    {
        int index = Array.BinarySearch(FirstRows, row);
        index = index >= 0 ? index : ~index - 1;
        return (Constraints[index], row - FirstRows[index]);
    }

    public string RowName(int row)
    {
        (ConstraintFamily family, int lane) = Locate(row);
        return family.Name(lane);
    }

    /// <summary>A node of <see cref="Graph"/> as the user typed it, on one line and cut short if long.</summary>
    public string Quote(int node)
    {
        const int Longest = 80;
        TextSpan span = Graph[node].Span;
        if (span.Length == 0 || span.End > Text.Length)
            return Graph[node].Description;
        string[] words = Text.Substring(span.Start, Math.Min(span.Length, Longest))
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return string.Join(' ', words) + (span.Length > Longest ? "..." : "");
    }

    private static int Signed(GraphBuilder builder, int objective, bool maximize)
    {
        builder.Span = builder[objective].Span;
        return maximize ? builder.Negate(objective) : objective;
    }
}
