using System.Runtime.InteropServices;
using Pincer.Common;
using Pincer.Expressions;

namespace Pincer.Symbolic;

/// <summary>
/// Terms laid out with operands first, each shared part once and chains of <c>+</c> as single sums. Every pass over a
/// formula is a loop over this, so neither depth nor sharing costs more than the formula's size in memory.
/// </summary>
internal sealed class TermList
{
    private readonly Dictionary<Term, int> ids = [];
    private readonly Dictionary<string, int> variables = new(StringComparer.Ordinal);
    private readonly List<string> names = [];

    /// <param name="roots">The formulas.</param>
    /// <param name="firstNames">Distinct variables that take the first indices, whether or not they appear.</param>
    /// <param name="deadline">Polled now and then.</param>
    public TermList(Term[] roots, ReadOnlySpan<string> firstNames = default, Deadline deadline = default)
    {
        foreach (string name in firstNames)
            Variable(name);
        Roots = Array.ConvertAll(roots, root => Add(root, deadline));
        Uses = Graph.FlattenSums(Roots);
        VariableNames.Sort(CollectionsMarshal.AsSpan(names)[firstNames.Length..]);
        for (int index = firstNames.Length; index < names.Count; index++)
            Graph.SetVariableIndex(variables[names[index]], index);
    }

    public ScalarGraph Graph { get; } = new();

    public int[] Roots { get; }

    /// <summary>How often each scalar is read; 0 for one that is not.</summary>
    public int[] Uses { get; }

    /// <summary>The variables by index, in the order of <see cref="VariableNames.Sort"/>.</summary>
    public IReadOnlyList<string> Names => names;

    /// <summary>Those of <see cref="Names"/> that are parameters, with their defaults; NaN for none.</summary>
    public Dictionary<string, double> Parameters { get; } = new(StringComparer.Ordinal);

    public string Name(int id) => names[Graph.VariableIndex(id)];

    /// <summary>A variable or a parameter as a term.</summary>
    public Term Leaf(int id) =>
        Parameters.TryGetValue(Name(id), out double value) ? Term.Parameter(Name(id), value) : Term.Variable(Name(id));

    /// <summary>
    /// Works out something for each scalar in use from the same for its operands, and returns the first root's.
    /// </summary>
    public T Fold<T>(Func<int, T[], T> combine)
    {
        var results = new T[Graph.Count];
        for (int id = 0; id < Graph.Count; id++)
        {
            if (Uses[id] == 0)
                continue;
            ReadOnlySpan<int> operands = Graph.Operands(id);
            T[] inputs = operands.IsEmpty ? [] : new T[operands.Length];
            for (int position = 0; position < inputs.Length; position++)
                inputs[position] = results[ScalarGraph.Id(operands[position])];
            results[id] = combine(id, inputs);
        }

        return results[Roots[0]];
    }

    /// <summary>The first root with some variables replaced, all at once.</summary>
    public Term Substitute(Func<string, Term?> replacement) => Fold<Term>((id, operands) => Graph.Operation(id).Kind switch
    {
        NodeKind.Constant => Term.Constant(Graph.Value(id)),
        NodeKind.Variable => replacement(Name(id)) ?? Leaf(id),
        NodeKind.Sum => Term.Sum(operands, Array.ConvertAll(Graph.Operands(id).ToArray(), operand => operand < 0)),
        _ => Term.Apply(Graph.Operation(id), operands),
    });

    /// <summary>The first root as a graph that holds nothing else.</summary>
    public (Graph Graph, int Node) ToGraph()
    {
        var builder = new GraphBuilder();
        int[] nodes = [new Vectorizer(Graph, Roots, builder, default).Emit(Roots[0])];
        return (GraphPruner.Prune(builder.Build(), nodes), nodes[0]);
    }

    private int Add(Term root, Deadline deadline)
    {
        // A list, since a Stack of tuples is not precompiled and would cost each cold start a millisecond.
        List<(Term Term, int Done)> pending = [(root, 0)];
        var results = new List<int>();
        while (pending.Count > 0)
        {
            (Term term, int done) = pending[^1];
            pending.RemoveAt(pending.Count - 1);
            if (term.Operands.Length == 0)
            {
                results.Add(term.Name is null ? Graph.Constant(term.Value) : Variable(term));
            }
            else if (done == 0 && ids.TryGetValue(term, out int known))
            {
                results.Add(known);
            }
            else if (done < term.Operands.Length)
            {
                pending.Add((term, done + 1));
                pending.Add((term.Operands[done], 0));
            }
            else
            {
                int id = ids[term] = Close(term, CollectionsMarshal.AsSpan(results)[^done..]);
                results.RemoveRange(results.Count - done, done);
                results.Add(id);
                if (ids.Count % 4096 == 0)
                    deadline.ThrowIfPassed();
            }
        }

        return results[0];
    }

    private int Close(Term term, Span<int> operands)
    {
        for (int position = 0; term.Negated is not null && position < operands.Length; position++)
            operands[position] = term.Negated[position] ? ~operands[position] : operands[position];
        return Graph.Apply(term.Operation, operands);
    }

    // A name is a parameter everywhere if it is one anywhere, and has the first default that is given.
    private int Variable(Term leaf)
    {
        int id = Variable(leaf.Name!);
        if (leaf.IsParameter && double.IsNaN(Parameters.GetValueOrDefault(leaf.Name!, double.NaN)))
        {
            Parameters[leaf.Name!] = leaf.Value;
            Graph.MakeParameter(id);
        }

        return id;
    }

    private int Variable(string name)
    {
        if (!variables.TryGetValue(name, out int id))
        {
            variables[name] = id = Graph.Variable(names.Count);
            names.Add(name);
        }

        return id;
    }
}
