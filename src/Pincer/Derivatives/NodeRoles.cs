using Pincer.Common;
using Pincer.Expressions;

namespace Pincer.Derivatives;

/// <summary>Decides where a graph is cut into linear combinations and small nonlinear elements.</summary>
internal sealed class NodeRoles
{
    // Differentiating a shape costs the square of its size, and a long sum is better kept as a sparse row.
    private const int LargestShape = 40;
    private const int LargestRepeated = 10;
    private const int LongestInlineSum = 4;

    private readonly Graph graph;
    private readonly Role[] roles;

    public NodeRoles(Graph graph, ReadOnlySpan<int> roots)
    {
        this.graph = graph;
        roles = Scratch.Rent<Role>(graph.Count);
        MarkShared();
        MarkCuts();
        foreach (int root in roots)
            roles[root] |= Role.Term;
        for (int id = graph.Count - 1; id >= 0; id--)
            PassDown(id);
    }

    [Flags]
    private enum Role : byte
    {
        Read = 1,
        Shared = 2,
        Linear = 4,
        Cut = 8,

        /// <summary>It is cut, or something beneath it is.</summary>
        Heavy = 16,

        /// <summary>It stands in a linear combination.</summary>
        Term = 32,

        /// <summary>It stands inside an element's shape.</summary>
        Inline = 64,
        Slot = 128,
    }

    /// <summary>Whether the node is linear in its operands.</summary>
    public bool IsLinear(int id) => Has(id, Role.Linear);

    /// <summary>Whether an element reads the node as an input, rather than computing it.</summary>
    public bool IsInput(int id) => Has(id, Role.Cut) || graph[id].Kind == NodeKind.Variable;

    /// <summary>Whether each lane of the node is an element.</summary>
    public bool IsElement(int id) => Has(id, Role.Term) && !IsLinear(id);

    /// <summary>Whether each lane of the node needs a slot that holds its value.</summary>
    public bool NeedsSlot(int id) => Has(id, Role.Slot);

    private bool Has(int id, Role role) => (roles[id] & role) != 0;

    private void MarkShared()
    {
        for (int id = 0; id < graph.Count; id++)
        {
            foreach (int operand in graph[id].Operands)
                roles[operand] |= Has(operand, Role.Read) || graph[id].Kind == NodeKind.Gather ? Role.Shared : Role.Read;
        }
    }

    private void MarkCuts()
    {
        var sizes = Scratch.Rent<int>(graph.Count);
        for (int id = 0; id < graph.Count; id++)
        {
            Node node = graph[id];
            int size = 1;
            foreach (int operand in node.Operands)
            {
                size += sizes[operand];
                roles[id] |= roles[operand] & Role.Heavy;
            }

            bool cut = node.Kind is NodeKind.Gather or NodeKind.Aggregate || node.Operands.Length > LongestInlineSum
                || size > (Has(id, Role.Shared) ? LargestRepeated : LargestShape);
            roles[id] |= (cut ? Role.Cut | Role.Heavy : 0) | (graph.IsLinearStep(node) ? Role.Linear : 0);
            sizes[id] = cut ? 1 : size;
        }
    }

    private void PassDown(int id)
    {
        Node node = graph[id];
        Role given = 0;
        if (node.Kind == NodeKind.Gather)
        {
            given = roles[id] & (Role.Term | Role.Slot);
        }
        else
        {
            // A large shared combination is merged once and then copied, or nested ones would take exponential time.
            if (Has(id, Role.Term) && IsLinear(id) && Has(id, Role.Shared) && Has(id, Role.Heavy))
                roles[id] |= Role.Slot;
            if (NeedsSlot(id))
                roles[id] |= Role.Term;
            if (Has(id, Role.Term))
                given = IsLinear(id) ? Role.Term : node.Kind == NodeKind.Aggregate ? Role.Slot : Role.Inline;
        }

        given |= roles[id] & Role.Inline;
        foreach (int operand in node.Operands)
            roles[operand] |= (given & Role.Inline) != 0 && IsInput(operand) ? (given & ~Role.Inline) | Role.Slot : given;
    }
}
