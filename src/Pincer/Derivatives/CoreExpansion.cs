using Pincer.Common;
using Pincer.LinearAlgebra;

namespace Pincer.Derivatives;

/// <summary>
/// Computes <c>GᵀMG</c> column by column, where <c>M</c> is symmetric over the kept unknowns and then some combinations,
/// and <c>G</c> is the identity on the former and holds the gradients of the latter. It keeps no map of the products,
/// which may be many times the result.
/// </summary>
internal sealed class CoreExpansion
{
    private readonly int keptCount;
    private readonly int[] combinations;
    private readonly SparsePattern gradients;

    // Both triangles of M, with each entry's place in the stored one.
    private readonly SparsePattern neighbours;
    private readonly int[] coreEntries;

    // For each variable, the combinations whose gradient holds it, and where.
    private readonly SparsePattern readers;
    private readonly int[] gradientEntries;
    private readonly DenseExpansion? dense;

    public CoreExpansion(SparsePattern core, int[] combinations, SparsePattern gradients, Deadline deadline)
    {
        (this.combinations, this.gradients, keptCount) = (combinations, gradients, core.LineCount - combinations.Length);
        (neighbours, coreEntries) = BothTriangles(core);
        var starts = new int[combinations.Length + 1];
        var variables = new GrowingArray<int>();
        for (int rank = 0; rank < combinations.Length; rank++)
        {
            foreach (int variable in gradients[combinations[rank]])
                variables.Add(variable);
            starts[rank + 1] = variables.Count;
        }

        (readers, gradientEntries) = new SparsePattern(starts, variables.Storage).Transpose(keptCount);
        for (int entry = 0; entry < gradientEntries.Length; entry++)
            gradientEntries[entry] += gradients.Starts[combinations[readers.Indices[entry]]] - starts[readers.Indices[entry]];
        Pattern = FindPattern(deadline);
        if (DenseExpansion.Pays(keptCount, combinations.Length, variables.Count))
            dense = new(neighbours, coreEntries, combinations, gradients);
    }

    public SparsePattern Pattern { get; }

    public int ScratchSize => dense?.ScratchSize ?? keptCount;

    /// <summary><paramref name="column"/> is scratch space, which starts as zeros and is for this method alone.</summary>
    public void Expand(ReadOnlySpan<double> core, double[] slopes, Span<double> column, Span<double> hessian)
    {
        if (dense is not null)
        {
            dense.Expand(core, slopes, column, Pattern, hessian);
            return;
        }

        for (int line = 0; line < keptCount; line++)
        {
            AddNeighbours(line, 1, line, core, slopes, column);
            for (int entry = readers.Starts[line]; entry < readers.Starts[line + 1]; entry++)
                AddNeighbours(keptCount + readers.Indices[entry], slopes[gradientEntries[entry]], line, core, slopes, column);
            for (int entry = Pattern.Starts[line]; entry < Pattern.Starts[line + 1]; entry++)
            {
                hessian[entry] = column[Pattern.Indices[entry]];
                column[Pattern.Indices[entry]] = 0;
            }
        }
    }

    private static (SparsePattern, int[]) BothTriangles(SparsePattern core)
    {
        (SparsePattern upper, int[] sources) = core.Transpose(core.LineCount);
        var starts = new int[core.LineCount + 1];
        int[] indices = new int[2 * core.EntryCount], entries = new int[2 * core.EntryCount];
        for (int line = 0, count = 0; line < core.LineCount; line++)
        {
            for (int entry = upper.Starts[line]; entry < upper.Starts[line + 1] && upper.Indices[entry] < line; entry++)
                (indices[count], entries[count++]) = (upper.Indices[entry], sources[entry]);
            for (int entry = core.Starts[line]; entry < core.Starts[line + 1]; entry++)
                (indices[count], entries[count++]) = (core.Indices[entry], entry);
            starts[line + 1] = count;
        }

        return (new(starts, indices), entries);
    }

    // Adds one row of MG, times a slope, to the part of a column from the diagonal down.
    private void AddNeighbours(
        int unknown, double slope, int line, ReadOnlySpan<double> core, double[] slopes, Span<double> column)
    {
        int[] variables = gradients.Indices;
        for (int entry = neighbours.Starts[unknown], last = neighbours.Starts[unknown + 1]; entry < last; entry++)
        {
            int other = neighbours.Indices[entry];
            double factor = slope * core[coreEntries[entry]];
            if (other < keptCount)
            {
                if (other >= line)
                    column[other] += factor;
                continue;
            }

            int gate = combinations[other - keptCount], first = gradients.Starts[gate], end = gradients.Starts[gate + 1];
            if (Runs.IsRun(variables, first, end))
            {
                first += Math.Max(line - variables[first], 0);
                if (first < end)
                    Vectors.AddMultiple(factor, slopes.AsSpan(first, end - first), column[variables[first]..]);
                continue;
            }

            for (int source = end - 1; source >= first && variables[source] >= line; source--)
                column[variables[source]] += factor * slopes[source];
        }
    }

    private SparsePattern FindPattern(Deadline deadline)
    {
        var starts = new int[keptCount + 1];
        var rows = new GrowingArray<int>();
        var seen = new int[keptCount + combinations.Length];
        for (int line = 0; line < keptCount; line++)
        {
            NoteNeighbours(line, line);
            foreach (int reader in readers[line])
            {
                if (rows.Count - starts[line] < keptCount - line)
                    NoteNeighbours(keptCount + reader, line);
            }

            rows.Span[starts[line]..].Sort();
            starts[line + 1] = rows.Count;
            if (line % 64 == 63)
            {
                deadline.ThrowIfPassed();
                MemoryBudget.Require(rows.Count, "The Hessian");
            }
        }

        return new(starts, rows.Storage);

        void NoteNeighbours(int unknown, int line)
        {
            foreach (int other in neighbours[unknown])
            {
                if (!Note(other, line) || other < keptCount)
                    continue;
                foreach (int variable in gradients[combinations[other - keptCount]])
                    Note(variable, line);
            }
        }

        bool Note(int unknown, int line)
        {
            if (unknown < line || seen[unknown] == line + 1)
                return false;
            seen[unknown] = line + 1;
            if (unknown < keptCount)
                rows.Add(unknown);
            return true;
        }
    }
}
