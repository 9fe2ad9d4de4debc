using System.Runtime.InteropServices;
using Pincer.Common;

namespace Pincer.Expressions;

/// <summary>
/// Sorts scalars by shape. Two have the same shape when they differ only in their numbers, their variables, which shared
/// formulas they read, and the terms of their long sums; so they can be lanes of the same nodes.
/// </summary>
internal sealed class ScalarShapes
{
    private const int LongestShort = 16;

    private readonly ScalarGraph graph;
    private readonly int[] uses;
    private readonly int[] shapes;
    private readonly int[] levels;
    private readonly Dictionary<Operation, int> heads = [];
    private readonly Dictionary<(int Start, long Next), int> extensions = [];

    public ScalarShapes(ScalarGraph graph, ReadOnlySpan<int> roots, Deadline deadline)
    {
        this.graph = graph;
        uses = graph.FlattenSums(roots);
        shapes = new int[graph.Count];
        levels = new int[graph.Count];
        for (int id = 0; id < graph.Count; id++)
        {
            if (id % 4096 == 0)
                deadline.ThrowIfPassed();
            if (uses[id] > 0)
                Classify(id);
        }
    }

    /// <summary>Whether a scalar is computed once and read in several places.</summary>
    public bool IsShared(int id) => uses[id] > 1 && graph.Operands(id).Length > 0;

    /// <summary>Whether a scalar is a sum or an aggregate whose terms, rather than itself, are worth a lane each.</summary>
    public bool IsLong(int id) => graph.Operands(id).Length > LongestShort && graph.Operation(id).Host is null;

    /// <summary>The length of the longest chain of shared scalars below this one. Equal shapes have equal levels.</summary>
    public int Level(int id) => levels[id];

    /// <summary>The shape of a scalar's own operation and all below it.</summary>
    public int OfDefinition(int id) => shapes[id];

    /// <summary>The shape of a scalar where it is read, which also tells whether it is shared or subtracted.</summary>
    public int OfUse(int operand)
    {
        int id = ScalarGraph.Id(operand);
        return (4 * shapes[id]) + (IsShared(id) ? 2 : 0) + (operand < 0 ? 1 : 0);
    }

    private void Classify(int id)
    {
        Operation operation = graph.Operation(id);
        ReadOnlySpan<int> operands = graph.Operands(id);
        int shape = Intern(heads, operation);
        foreach (int operand in operands)
        {
            int source = ScalarGraph.Id(operand);
            levels[id] = Math.Max(levels[id], levels[source] + (IsShared(source) ? 1 : 0));
            if (!IsLong(id))
                shape = Intern(extensions, (shape, OfUse(operand)));
        }

        if (IsLong(id))
            shape = Intern(extensions, (shape, ~levels[id]));

        // An exponent decides both the curvature and the fastest way to evaluate, so it belongs to the shape.
        if (operation.Kind == NodeKind.Binary && graph.Operation(operands[1]).Kind == NodeKind.Constant)
            shape = Intern(extensions, (shape, BitConverter.DoubleToInt64Bits(graph.Value(operands[1]))));
        shapes[id] = shape;
    }

    private int Intern<TKey>(Dictionary<TKey, int> table, TKey key)
        where TKey : notnull
    {
        ref int shape = ref CollectionsMarshal.GetValueRefOrAddDefault(table, key, out bool known);
        if (!known)
            shape = heads.Count + extensions.Count;
        return shape;
    }
}
