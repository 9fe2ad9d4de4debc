using Pincer.Common;

namespace Pincer.Derivatives;

/// <summary>
/// The sparse Hessian of a weighted sum of the functions. The elements' second derivatives are first summed into a
/// core matrix over their inputs, and the inputs that are combinations are then expanded by their gradients. A long
/// combination whose expansion would fill the matrix stays a <em>link</em>: an unknown of its own after the variables.
/// </summary>
internal sealed class HessianPlan
{
    private const int ShortestLink = 32;

    private readonly Circuit circuit;

    // For each second derivative of each element: the element's gate, and where it falls in the core.
    private readonly int[] owners, positions;

    // The inputs through which an element's weight depends on the functions', from the last gate down.
    private readonly GrowingArray<Edge> edges = new();

    // Second derivatives by two inputs that turn out to be one slot, as in x[i]*x[j] with i == j: they count twice.
    private readonly GrowingArray<(int Gate, int Entry)> doubled = new(0);
    private readonly CoreExpansion? expansion;

    public HessianPlan(Circuit circuit, SparsePattern gradients, Deadline deadline)
    {
        this.circuit = circuit;
        int count = circuit.SecondStarts[circuit.GateCount], variableCount = circuit.VariableCount;
        int[] rows = Scratch.Rent<int>(count), columns = Scratch.Rent<int>(count);
        owners = Scratch.Rent<int>(count);
        int[] combinations = ListPairs(rows, columns);
        ListEdges();
        int linkCount = ChooseLinks(combinations, gradients);
        Links = combinations[..linkCount];

        int[] unknowns = combinations.Length == 0 ? [] : Scratch.Rent<int>(circuit.GateCount);
        for (int rank = 0; rank < combinations.Length; rank++)
            unknowns[combinations[rank]] = variableCount + rank;
        for (int entry = 0; entry < count; entry++)
        {
            int row = rows[entry] < variableCount ? rows[entry] : unknowns[rows[entry] - variableCount];
            int column = columns[entry] < variableCount ? columns[entry] : unknowns[columns[entry] - variableCount];
            (rows[entry], columns[entry]) = (Math.Max(row, column), Math.Min(row, column));
        }

        (SparsePattern core, positions) = SparsePattern.FromPairs(variableCount + combinations.Length, columns, rows);
        if (linkCount < combinations.Length)
            expansion = new(core, combinations[linkCount..], gradients, deadline);
        Pattern = expansion?.Pattern ?? core;
        ScratchSize = expansion is null ? 0 : core.EntryCount + expansion.ScratchSize;
    }

    /// <summary>The lower triangle by columns, over the variables and then the links.</summary>
    public SparsePattern Pattern { get; }

    /// <summary>The gate of each link.</summary>
    public int[] Links { get; }

    public int ScratchSize { get; }

    /// <summary>Carries the weights of the functions, which are the last gates', down to the elements.</summary>
    public void Weigh(double[] partials, Span<double> weights)
    {
        // A weight of zero silences an infinite derivative.
        foreach ((int gate, int entry, int input) in edges.Span)
            weights[input] += weights[gate] == 0 ? 0 : weights[gate] * partials[entry];
    }

    public void Assemble(
        ReadOnlySpan<double> weights, double[] seconds, double[] gradients, double[] scratch, Span<double> hessian)
    {
        Span<double> core = expansion is null ? hessian : scratch.AsSpan(expansion.ScratchSize);
        core.Clear();
        for (int entry = 0; entry < owners.Length; entry++)
        {
            double weight = weights[owners[entry]];
            if (weight != 0)
                core[positions[entry]] += weight * seconds[entry];
        }

        foreach ((int gate, int entry) in doubled.Span)
            core[positions[entry]] += weights[gate] * seconds[entry];
        expansion?.Expand(core, gradients, scratch.AsSpan(0, expansion.ScratchSize), hessian);
    }

    private void ListEdges()
    {
        for (int gate = circuit.GateCount - 1; gate >= 0; gate--)
        {
            for (int entry = circuit.InputStarts[gate]; entry < circuit.InputStarts[gate + 1]; entry++)
            {
                if (circuit.LevelOf(circuit.Inputs[entry]) > 0)
                    edges.Add(new(gate, entry, circuit.Inputs[entry] - circuit.VariableCount));
            }
        }
    }

    /// <summary>Fills in the two slots of each second derivative, and returns the combinations among them.</summary>
    private int[] ListPairs(int[] rows, int[] columns)
    {
        var combinations = new GrowingArray<int>();
        var listed = Scratch.Rent<bool>(circuit.GateCount);
        for (int gate = 0, entry = 0; gate < circuit.GateCount; gate++)
        {
            if (circuit.IsCombination(gate))
                continue;
            ReadOnlySpan<int> inputs = circuit.InputsOf(gate);
            foreach (SecondDerivative second in circuit.Templates[circuit.TemplateOf[gate]].Tape.Hessian)
            {
                if (second.Row != second.Column && inputs[second.Row] == inputs[second.Column])
                    doubled.Add((gate, entry));
                (owners[entry], rows[entry], columns[entry]) = (gate, inputs[second.Row], inputs[second.Column]);
                List(rows[entry]);
                List(columns[entry]);
                entry++;
            }
        }

        return combinations.ToArray();

        void List(int slot)
        {
            int gate = slot - circuit.VariableCount;
            if (gate < 0 || listed[gate])
                return;
            listed[gate] = true;
            combinations.Add(gate);
        }
    }

    /// <summary>Moves to the front the longest combinations, as many as make the estimated work least.</summary>
    private static int ChooseLinks(int[] combinations, SparsePattern gradients)
    {
        var keys = Scratch.Rent<int>(combinations.Length);
        double expanded = 0;
        int longest = 0;
        for (int rank = 0; rank < keys.Length; rank++)
        {
            int length = gradients[combinations[rank]].Length;
            (keys[rank], expanded, longest) = (-length, expanded + (0.5 * length * length), Math.Max(longest, length));
        }

        if (longest < ShortestLink)
            return 0;
        Array.Sort(keys, combinations);

        // Dense work is counted at an eighth, since it runs in vector registers.
        static double Factoring(double size) => size * size * size / 24;
        double least = expanded + Factoring(longest), linked = 0;
        int best = 0;
        for (int count = 1; count <= keys.Length && -keys[count - 1] >= ShortestLink; count++)
        {
            double length = -keys[count - 1];
            (expanded, linked) = (expanded - (0.5 * length * length), linked + length);
            double work = (linked * (count + 20)) + Factoring(2 * count) + expanded
                + Factoring(count < keys.Length ? -keys[count] : 0);
            if (work < least)
                (least, best) = (work, count);
        }

        return best;
    }

    private readonly record struct Edge(int Gate, int Entry, int Input);
}
