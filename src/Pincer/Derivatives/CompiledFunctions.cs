using Pincer.Common;
using Pincer.Expressions;

namespace Pincer.Derivatives;

/// <summary>
/// Functions of the same variables, ready for their values, gradients and Hessians. It never changes; each thread
/// evaluates through a <see cref="FunctionEvaluator"/> of its own.
/// </summary>
internal sealed class CompiledFunctions
{
    private readonly Dictionary<ElementShape, Tape> tapes;

    /// <param name="graph">With every lane in use, as <see cref="GraphPruner"/> leaves it.</param>
    /// <param name="roots">Each lane of each of these nodes is a function, in order.</param>
    /// <param name="variableCount">How many variables there are.</param>
    /// <param name="earlier">Functions whose tapes may be reused.</param>
    /// <param name="deadline">Polled while compiling.</param>
    /// <exception cref="InsufficientMemoryException">The derivatives would take half of the memory.</exception>
    public CompiledFunctions(
        Graph graph, ReadOnlySpan<int> roots, int variableCount, CompiledFunctions? earlier = null, Deadline deadline = default)
    {
        var builder = new CircuitBuilder(graph, roots, variableCount, earlier?.tapes, deadline);
        (Circuit, tapes) = (builder.Circuit, builder.Catalog.Tapes);
        foreach (int root in roots)
            Count += graph[root].Length;
        Jacobian = new(Circuit, deadline);
        Hessian = new(Circuit, Jacobian.Pattern, deadline);
        Schedule = MakeSchedule(Circuit);
    }

    /// <summary>How many functions there are.</summary>
    public int Count { get; }

    public int VariableCount => Circuit.VariableCount;

    public Circuit Circuit { get; }

    public JacobianPlan Jacobian { get; }

    public HessianPlan Hessian { get; }

    /// <summary>A line for each level: its templates as complements, then its combinations, as gates.</summary>
    public SparsePattern Schedule { get; }

    /// <summary>A function's gate, which is its row of <see cref="JacobianPlan.Pattern"/>.</summary>
    public int GateOf(int function) => Circuit.GateCount - Count + function;

    public bool IsLinear(int function) => Circuit.LevelOf(VariableCount + GateOf(function)) == 0;

    private static SparsePattern MakeSchedule(Circuit circuit)
    {
        var starts = Scratch.Rent<int>(circuit.Templates.Count + circuit.GateCount + 1);
        var levels = Scratch.Rent<int>(starts.Length - 1);
        int count = 0, highest = 0;
        for (int template = 0; template < circuit.Templates.Count; template++)
        {
            highest = Math.Max(highest, levels[count++] = circuit.Templates[template].Level);
            starts[template + 1] = count;
        }

        for (int gate = 0; gate < circuit.GateCount; gate++)
        {
            if (circuit.IsCombination(gate))
                levels[count++] = circuit.LevelOf(circuit.VariableCount + gate);
            starts[circuit.Templates.Count + gate + 1] = count;
        }

        SparsePattern schedule = new SparsePattern(starts, levels).Transpose(highest + 1).Pattern;
        foreach (ref int item in schedule.Indices.AsSpan())
            item = item < circuit.Templates.Count ? ~item : item - circuit.Templates.Count;
        return schedule;
    }
}
