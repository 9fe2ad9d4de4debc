using System.Numerics;
using Pincer.Common;

namespace Pincer.Derivatives;

/// <summary>
/// <see cref="CoreExpansion"/> for many combinations of few variables, as in fitting a curve: <c>G</c> and <c>MG</c> are
/// written out in full, and their product runs in vector registers.
/// </summary>
internal sealed unsafe class DenseExpansion(
    SparsePattern neighbours, int[] coreEntries, int[] combinations, SparsePattern gradients)
{
    private const int RowsAtOnce = 4;

    private readonly int keptCount = neighbours.LineCount - combinations.Length;

    // Rows are padded with zeros to whole vectors, and their number to whole groups.
    private int Width => (keptCount + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

    private int Height => (combinations.Length + RowsAtOnce - 1) / RowsAtOnce * RowsAtOnce;

    public int ScratchSize => Width * (Height + RowsAtOnce + keptCount);

    /// <summary>Whether the gradients are full enough, and many enough.</summary>
    public static bool Pays(int keptCount, int combinationCount, int entryCount) =>
        combinationCount >= 8 && 3.0 * entryCount >= (double)keptCount * combinationCount
            && keptCount <= 3.0 * entryCount / keptCount;

    public void Expand(
        ReadOnlySpan<double> core, double[] slopes, Span<double> scratch, SparsePattern pattern, Span<double> hessian)
    {
        int width = Width, height = Height;
        scratch[(width * height)..].Clear();
        fixed (double* rows = scratch)
        {
            double* products = rows + (width * height), result = products + (width * RowsAtOnce);
            for (int rank = 0; rank < combinations.Length; rank++)
            {
                int[] columns = gradients.Indices;
                int entry = gradients.Starts[combinations[rank]], end = gradients.Starts[combinations[rank] + 1];
                if (Runs.IsRun(columns, entry, end))
                {
                    slopes.AsSpan(entry, end - entry).CopyTo(scratch[((rank * width) + columns[entry])..]);
                    continue;
                }

                for (; entry < end; entry++)
                    rows[(rank * width) + columns[entry]] = slopes[entry];
            }

            for (int line = 0; line < keptCount; line++)
                MultiplyRow(line, core, rows, result + (line * width));
            for (int first = 0; first < height; first += RowsAtOnce)
            {
                new Span<double>(products, width * RowsAtOnce).Clear();
                for (int rank = first; rank < Math.Min(first + RowsAtOnce, combinations.Length); rank++)
                    MultiplyRow(keptCount + rank, core, rows, products + ((rank - first) * width));
                AddProducts(rows + (first * width), products, result);
            }

            for (int line = 0; line < keptCount; line++)
            {
                for (int entry = pattern.Starts[line]; entry < pattern.Starts[line + 1]; entry++)
                    hessian[entry] = result[(line * width) + pattern.Indices[entry]];
            }
        }
    }

    // Adds one row of MG to a target.
    private void MultiplyRow(int unknown, ReadOnlySpan<double> core, double* rows, double* target)
    {
        int width = Width;
        for (int entry = neighbours.Starts[unknown], end = neighbours.Starts[unknown + 1]; entry < end; entry++)
        {
            int other = neighbours.Indices[entry];
            double factor = core[coreEntries[entry]];
            if (other < keptCount)
            {
                target[other] += factor;
                continue;
            }

            double* row = rows + ((other - keptCount) * width);
            for (int column = 0; column < width; column += Vector<double>.Count)
                (Vector.Load(target + column) + (factor * Vector.Load(row + column))).Store(target + column);
        }
    }

    // Adds four rows of G, transposed, times four of MG, from the diagonal on.
    private void AddProducts(double* rows, double* products, double* result)
    {
        int width = Width;
        for (int line = 0; line < keptCount; line++, result += width)
        {
            Vector<double> first = new(rows[line]), second = new(rows[width + line]);
            Vector<double> third = new(rows[(2 * width) + line]), fourth = new(rows[(3 * width) + line]);
            for (int column = line & -Vector<double>.Count; column < width; column += Vector<double>.Count)
            {
                double* from = products + column;
                Vector<double> early = (first * Vector.Load(from)) + (second * Vector.Load(from + width));
                Vector<double> late = (third * Vector.Load(from + (2 * width))) + (fourth * Vector.Load(from + (3 * width)));
                (Vector.Load(result + column) + (early + late)).Store(result + column);
            }
        }
    }
}
