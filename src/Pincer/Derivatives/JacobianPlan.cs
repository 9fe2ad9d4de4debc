using Pincer.Common;

namespace Pincer.Derivatives;

/// <summary>
/// The sparse gradient of every combination by the variables, and where each term of the chain rule lands in it.
/// </summary>
internal sealed class JacobianPlan
{
    private readonly Circuit circuit;

    // The combinations that hold an element; the gradients of the others never change.
    private readonly GrowingArray<int> varying = new();
    private readonly GrowingArray<int> targets = new();

    public JacobianPlan(Circuit circuit, Deadline deadline)
    {
        this.circuit = circuit;
        int variableCount = circuit.VariableCount;
        var starts = new int[circuit.GateCount + 1];
        var columns = new GrowingArray<int>(circuit.Inputs.Count);
        var constants = new GrowingArray<double>(circuit.Inputs.Count);
        var places = new int[variableCount];
        for (int gate = 0; gate < circuit.GateCount; gate++)
        {
            if (circuit.IsCombination(gate))
                AddRow(gate, starts, columns, constants, places);
            starts[gate + 1] = columns.Count;
            if (gate % 256 == 255)
            {
                deadline.ThrowIfPassed();
                MemoryBudget.Require(targets.Count, "The Jacobian");
            }
        }

        Pattern = new(starts, columns.Storage);
        LinearParts = constants.Storage;
    }

    /// <summary>A row for each gate, ascending; an element's is empty.</summary>
    public SparsePattern Pattern { get; }

    /// <summary>For each entry, the coefficient with which the variable itself stands in the combination.</summary>
    public double[] LinearParts { get; }

    /// <summary>Brings <paramref name="gradients"/>, which began as <see cref="LinearParts"/>, up to date.</summary>
    public void Assemble(double[] partials, double[] gradients)
    {
        int[] inputStarts = circuit.InputStarts.Storage, inputs = circuit.Inputs.Storage;
        int[] starts = Pattern.Starts, places = targets.Storage;
        int variableCount = circuit.VariableCount, next = 0;
        foreach (int gate in varying.Span)
        {
            for (int entry = starts[gate]; entry < starts[gate + 1]; entry++)
                gradients[entry] = LinearParts[entry];
            for (int term = inputStarts[gate]; term < inputStarts[gate + 1]; term++)
            {
                int element = inputs[term] - variableCount;
                if (element < 0)
                    continue;
                double coefficient = partials[term];
                for (int entry = inputStarts[element], end = inputStarts[element + 1]; entry < end; entry++)
                {
                    double slope = coefficient * partials[entry];
                    int inner = inputs[entry] - variableCount;
                    if (inner < 0)
                    {
                        gradients[places[next++]] += slope;
                        continue;
                    }

                    int source = starts[inner], last = starts[inner + 1];
                    if (Runs.IsRun(places, next, next + last - source))
                    {
                        Runs.AddMultiple(slope, gradients.AsSpan(source, last - source), gradients.AsSpan(places[next]));
                        next += last - source;
                        continue;
                    }

                    for (; source < last; source++)
                        gradients[places[next++]] += slope * gradients[source];
                }
            }
        }
    }

    private void AddRow(int gate, int[] starts, GrowingArray<int> columns, GrowingArray<double> constants, int[] places)
    {
        int variableCount = circuit.VariableCount, first = columns.Count, firstTarget = targets.Count;
        foreach (int slot in circuit.InputsOf(gate))
        {
            if (slot < variableCount)
            {
                Note(slot);
                continue;
            }

            foreach (int input in circuit.InputsOf(slot - variableCount))
            {
                int inner = input - variableCount;
                if (inner < 0)
                {
                    targets.Add(input);
                    continue;
                }

                for (int entry = starts[inner]; entry < starts[inner + 1]; entry++)
                    targets.Add(columns[entry]);
            }
        }

        Span<int> added = targets.Span[firstTarget..];
        foreach (int variable in added)
            Note(variable);
        Span<int> row = columns.Span[first..];
        if (!IsAscending(row))
            row.Sort();
        for (int entry = first; entry < columns.Count; entry++)
        {
            places[columns[entry]] = entry + 1;
            constants.Add(0);
        }

        foreach (ref int target in added)
            target = places[target] - 1;
        for (int term = circuit.InputStarts[gate]; term < circuit.InputStarts[gate + 1]; term++)
        {
            if (circuit.Inputs[term] < variableCount)
                constants[places[circuit.Inputs[term]] - 1] = circuit.Coefficients[term];
        }

        if (added.Length > 0)
            varying.Add(gate);

        void Note(int variable)
        {
            if (places[variable] > first)
                return;
            columns.Add(variable);
            places[variable] = columns.Count;
        }
    }

    private static bool IsAscending(Span<int> row)
    {
        for (int entry = 1; entry < row.Length; entry++)
        {
            if (row[entry] < row[entry - 1])
                return false;
        }

        return true;
    }
}
