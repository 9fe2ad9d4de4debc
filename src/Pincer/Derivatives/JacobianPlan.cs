using Pincer.Common;
using Pincer.LinearAlgebra;

namespace Pincer.Derivatives;

/// <summary>
/// The sparse gradient of every combination by the variables, and where each term of the chain rule lands in it.
/// </summary>
internal sealed class JacobianPlan
{
    private readonly Circuit circuit;

    // The combinations that hold an element; the gradients of the others never change.
    private readonly GrowingArray<VaryingRow> varying = new();

    // The chain rule's terms through an element: those that end at a variable, and those that go on through a combination.
    private readonly GrowingArray<Path> direct = new(), nested = new();

    // For each entry of each nested path's combination, where it lands.
    private readonly GrowingArray<int> targets = new();

    public JacobianPlan(Circuit circuit, Deadline deadline)
    {
        this.circuit = circuit;
        int variableCount = circuit.VariableCount;
        var starts = Scratch.Rent<int>(circuit.GateCount + 1);
        var columns = new GrowingArray<int>(circuit.Inputs.Count);
        var constants = new GrowingArray<double>(circuit.Inputs.Count);
        var places = Scratch.Rent<int>(variableCount);
        for (int gate = 0; gate < circuit.GateCount; gate++)
        {
            if (circuit.IsCombination(gate))
                AddRow(gate, starts, columns, constants, places);
            starts[gate + 1] = columns.Count;
            if (gate % 256 == 255)
            {
                deadline.ThrowIfPassed();
                MemoryBudget.Require((long)targets.Count + direct.Count, "The Jacobian");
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
        int[] starts = Pattern.Starts, places = targets.Storage;
        int next = 0, directDone = 0, nestedDone = 0;
        foreach ((int gate, int directEnd, int nestedEnd) in varying.Span)
        {
            for (int entry = starts[gate]; entry < starts[gate + 1]; entry++)
                gradients[entry] = LinearParts[entry];
            foreach ((int outer, int inner, int target) in direct.Storage.AsSpan(directDone, directEnd - directDone))
                gradients[target] += partials[outer] * partials[inner];
            foreach ((int outer, int inner, int combination) in nested.Storage.AsSpan(nestedDone, nestedEnd - nestedDone))
            {
                double slope = partials[outer] * partials[inner];
                int source = starts[combination], last = starts[combination + 1];
                if (Runs.IsRun(places, next, next + last - source))
                {
                    Vectors.AddMultiple(slope, gradients.AsSpan(source, last - source), gradients.AsSpan(places[next]));
                    next += last - source;
                    continue;
                }

                for (; source < last; source++)
                    gradients[places[next++]] += slope * gradients[source];
            }

            (directDone, nestedDone) = (directEnd, nestedEnd);
        }
    }

    private void AddRow(int gate, int[] starts, GrowingArray<int> columns, GrowingArray<double> constants, int[] places)
    {
        int variableCount = circuit.VariableCount, first = columns.Count, firstTarget = targets.Count, firstDirect = direct.Count;
        for (int term = circuit.InputStarts[gate]; term < circuit.InputStarts[gate + 1]; term++)
        {
            int element = circuit.Inputs[term] - variableCount;
            if (element < 0)
                Note(circuit.Inputs[term]);
            else
                AddPaths(term, element, starts, columns);
        }

        // Until the row is sorted, variables stand in for their places.
        Span<int> added = targets.Span[firstTarget..];
        Span<Path> paths = direct.Span[firstDirect..];
        foreach (Path path in paths)
            Note(path.End);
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

        foreach (ref Path path in paths)
            path = path with { End = places[path.End] - 1 };
        foreach (ref int target in added)
            target = places[target] - 1;
        for (int term = circuit.InputStarts[gate]; term < circuit.InputStarts[gate + 1]; term++)
        {
            if (circuit.Inputs[term] < variableCount)
                constants[places[circuit.Inputs[term]] - 1] = circuit.Coefficients[term];
        }

        if (circuit.LevelOf(variableCount + gate) > 0)
            varying.Add(new(gate, direct.Count, nested.Count));

        void Note(int variable)
        {
            if (places[variable] > first)
                return;
            columns.Add(variable);
            places[variable] = columns.Count;
        }
    }

    private void AddPaths(int term, int element, int[] starts, GrowingArray<int> columns)
    {
        for (int entry = circuit.InputStarts[element]; entry < circuit.InputStarts[element + 1]; entry++)
        {
            int combination = circuit.Inputs[entry] - circuit.VariableCount;
            if (combination < 0)
            {
                direct.Add(new(term, entry, circuit.Inputs[entry]));
                continue;
            }

            nested.Add(new(term, entry, combination));
            for (int source = starts[combination]; source < starts[combination + 1]; source++)
                targets.Add(columns[source]);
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

    /// <summary>A combination, and where its paths of each kind end.</summary>
    private readonly record struct VaryingRow(int Gate, int DirectEnd, int NestedEnd);

    /// <summary>
    /// The partials of a combination by an element and of that by an input; then the entry or the gate reached.
    /// </summary>
    private readonly record struct Path(int Outer, int Inner, int End);
}
