using System.Numerics;
using Pincer.Common;

namespace Pincer.LinearAlgebra;

/// <summary>
/// The minimum degree order of a matrix so small that a set of its unknowns fits in one word. As <see cref="ZeroDiagonals"/>
/// arranges for larger ones, an unknown with a zero diagonal waits for a neighbour of its own.
/// </summary>
internal sealed class SmallOrdering
{
    public const int MostUnknowns = 64;

    public SmallOrdering(SymmetricPattern pattern, bool[]? zeroDiagonals)
    {
        int size = pattern.Size;
        Span<ulong> neighbours = stackalloc ulong[size];
        ulong zeros = 0;
        for (int column = 0; column < size; column++)
        {
            for (int entry = pattern.Starts[column] + 1; entry < pattern.Starts[column + 1]; entry++)
            {
                neighbours[column] |= Only(pattern.Rows[entry]);
                neighbours[pattern.Rows[entry]] |= Only(column);
            }
            zeros |= zeroDiagonals?[column] == true ? Only(column) : 0;
        }
        Order = Scratch.Rent<int>(size);
        Below = neighbours.ToArray();
        Eliminate(neighbours, zeros);
    }

    /// <summary>The unknown of each step.</summary>
    public int[] Order { get; }

    /// <summary>For each unknown, the set of rows below the diagonal in its column of the factor.</summary>
    public ulong[] Below { get; }

    public int EntryCount { get; private set; }

    /// <summary>The multiplications that one factorization takes.</summary>
    public int UpdateCount { get; private set; }

    /// <summary>The least member of a set that is not empty.</summary>
    public static int First(ulong set) => BitOperations.TrailingZeroCount(set);

    public static ulong WithoutFirst(ulong set) => set & (set - 1);

    private static ulong Only(int unknown) => 1UL << unknown;

    private void Eliminate(ReadOnlySpan<ulong> neighbours, ulong zeros)
    {
        ulong[] below = Below;

        // The unknowns to come, and the eliminated ones whose fill no zero diagonal has claimed.
        ulong left = below.Length == MostUnknowns ? ulong.MaxValue : Only(below.Length) - 1, unclaimed = 0;
        for (int step = 0; step < below.Length; step++)
        {
            ulong ready = left & ~zeros;
            for (ulong rest = left & zeros; rest != 0; rest = WithoutFirst(rest))
                ready |= (neighbours[First(rest)] & unclaimed) != 0 ? Only(First(rest)) : 0;
            int pivot = Order[step] = WithFewest(ready != 0 ? ready : left, below, left);
            left ^= Only(pivot);

            // Of several partners, the one with the fewest other chances is taken.
            if ((zeros & Only(pivot)) == 0)
                unclaimed |= Only(pivot);
            else if (ready != 0)
                unclaimed ^= Only(WithFewest(neighbours[pivot] & unclaimed, neighbours, left & zeros));
            ulong clique = below[pivot] &= left;
            for (ulong rest = clique; rest != 0; rest = WithoutFirst(rest))
                below[First(rest)] |= clique ^ Only(First(rest));
            int count = BitOperations.PopCount(clique);
            EntryCount += count;
            UpdateCount += count * (count + 1) / 2;
        }
    }

    /// <summary>The first of the candidates with the fewest neighbours among some unknowns.</summary>
    private static int WithFewest(ulong candidates, ReadOnlySpan<ulong> neighbours, ulong among)
    {
        int least = int.MaxValue;
        for (; candidates != 0; candidates = WithoutFirst(candidates))
        {
            int unknown = First(candidates);
            least = Math.Min(least, (BitOperations.PopCount(neighbours[unknown] & among) * MostUnknowns) + unknown);
        }
        return least % MostUnknowns;
    }
}
