using Pincer.Common;
using Pincer.LinearAlgebra;

namespace Pincer.Minimizers.Newton;

/// <summary>
/// Remembers the last ordering, for the next solve of a model with the same shape. Safe to share between threads.
/// </summary>
internal sealed class StructureCache
{
    private volatile Entry? last;

    public SymmetricStructure For(SparsePattern pattern, bool[] zeroDiagonals, Deadline deadline)
    {
        if (last is { } entry && entry.Pattern.SameAs(pattern)
            && entry.ZeroDiagonals.AsSpan().SequenceEqual(zeroDiagonals))
        {
            return entry.Structure;
        }

        var structure = SymmetricStructure.Analyze(pattern.LineCount, pattern.Starts, pattern.Indices, deadline, zeroDiagonals);
        last = new(pattern, zeroDiagonals, structure);
        return structure;
    }

    private sealed record Entry(SparsePattern Pattern, bool[] ZeroDiagonals, SymmetricStructure Structure);
}
