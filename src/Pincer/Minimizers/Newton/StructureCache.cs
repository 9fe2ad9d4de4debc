using Pincer.Common;
using Pincer.LinearAlgebra;

namespace Pincer.Minimizers.Newton;

/// <summary>
/// Remembers the latest orderings, for solves whose systems have the same pattern: narrowed bounds leave it as it was, and each
/// set of fixed variables has one of its own. Safe to share between threads.
/// </summary>
internal sealed class StructureCache
{
    // So many orderings are kept, as long as their patterns hold no more than so many entries together.
    private const int MostOrderings = 32, MostEntries = 200_000;

    private volatile Entry[] recent = [];

    public SymmetricStructure For(SparsePattern pattern, bool[] zeroDiagonals, Deadline deadline)
    {
        Entry[] known = recent;
        foreach (Entry entry in known)
        {
            if (entry.Pattern.SameAs(pattern) && entry.ZeroDiagonals.AsSpan().SequenceEqual(zeroDiagonals))
                return entry.Structure;
        }

        // The entry outlives this solve.
        using Scratch.Lease lasting = Scratch.Suspend();
        (pattern, zeroDiagonals) = (new(pattern.Starts[..], pattern.Indices[..pattern.EntryCount]), zeroDiagonals[..]);
        var structure = SymmetricStructure.Analyze(pattern.LineCount, pattern.Starts, pattern.Indices, deadline, zeroDiagonals);
        List<Entry> kept = [new(pattern, zeroDiagonals, structure)];
        long entries = pattern.EntryCount;
        foreach (Entry entry in known)
        {
            entries += entry.Pattern.EntryCount;
            if (kept.Count < MostOrderings && entries <= MostEntries)
                kept.Add(entry);
        }

        recent = [.. kept];
        return structure;
    }

    private sealed record Entry(SparsePattern Pattern, bool[] ZeroDiagonals, SymmetricStructure Structure);
}
