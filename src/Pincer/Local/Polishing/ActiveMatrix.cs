using Pincer.Common;
using Pincer.Derivatives;
using Pincer.LinearAlgebra;

namespace Pincer.Local.Polishing;

/// <summary>
/// The lower triangle of <c>[H Jᵀ; J 0]</c> over some of the unknowns of an <see cref="ActiveSystem"/>, ordered for factoring.
/// </summary>
internal sealed class ActiveMatrix
{
    // What an entry holds if it is neither one of the Hessian's nor, after those, a slope.
    private const int Zero = -1, MinusOne = -2;

    private readonly CompiledFunctions functions;
    private readonly int[] places, starts, rows, sources;

    /// <param name="functions">Give the pattern.</param>
    /// <param name="isKept">For each unknown, whether the matrix has a row and a column for it. All links and ties do.</param>
    /// <param name="deadline">Polled while ordering and factoring.</param>
    public ActiveMatrix(CompiledFunctions functions, ReadOnlySpan<bool> isKept, Deadline deadline)
    {
        this.functions = functions;
        int size = isKept.Count(true);
        (places, Unknowns) = (Scratch.Rent<int>(isKept.Length), Scratch.Rent<int>(size));
        var zeroDiagonals = Scratch.Rent<bool>(size);
        for (int unknown = 0, place = 0; unknown < places.Length; unknown++)
        {
            places[unknown] = isKept[unknown] ? place : -1;
            if (!isKept[unknown])
                continue;
            (Unknowns[place], zeroDiagonals[place]) = (unknown, unknown >= FirstTie);
            RowCount += unknown >= FirstTie ? 1 : 0;
            place++;
        }

        // Every source lists a column's entries in ascending order, so one pass counts and a second one places.
        (starts, rows, sources) = (Scratch.Rent<int>(size + 1), [], []);
        ListEntries(starts.AsSpan(1));
        for (int column = 0; column < size; column++)
            starts[column + 1] += starts[column];
        rows = Scratch.Rent<int>(starts[size]);
        sources = Scratch.Rent<int>(starts[size]);
        Values = Scratch.Rent<double>(starts[size]);
        int[] next = Scratch.Copy(starts.AsSpan(0, size));
        ListEntries(next);
        Solver = SymmetricStructure.Analyze(size, starts, rows, deadline, zeroDiagonals).CreateSolver(deadline);
    }

    /// <summary>The unknown of each column, ascending.</summary>
    public int[] Unknowns { get; }

    /// <summary>How many of them are ties or rows, whose pivots are negative at a minimum.</summary>
    public int RowCount { get; }

    public double[] Values { get; }

    public SymmetricSolver Solver { get; }

    private int FirstTie => functions.Hessian.Pattern.LineCount;

    public ref double Diagonal(int column) => ref Values[starts[column]];

    public bool HasAll(ReadOnlySpan<bool> isWanted)
    {
        for (int unknown = 0; unknown < places.Length; unknown++)
        {
            if (isWanted[unknown] && places[unknown] < 0)
                return false;
        }

        return true;
    }

    /// <summary>Copies in the derivatives. The row and the column of an unknown that is not live are zero.</summary>
    public void Fill(bool[] isLive, double[] hessian, double[] slopes)
    {
        for (int column = 0; column < Unknowns.Length; column++)
        {
            for (int entry = starts[column]; entry < starts[column + 1]; entry++)
            {
                int source = isLive[Unknowns[column]] && isLive[Unknowns[rows[entry]]] ? sources[entry] : Zero;
                Values[entry] = source >= hessian.Length ? slopes[source - hessian.Length]
                    : source >= 0 ? hessian[source]
                    : source == MinusOne ? -1
                    : 0;
            }
        }
    }

    /// <param name="next">For each column, where its next entry goes.</param>
    private void ListEntries(Span<int> next)
    {
        SparsePattern hessian = functions.Hessian.Pattern, slopes = functions.Jacobian.Pattern;
        int[] links = functions.Hessian.Links;
        for (int place = 0; place < Unknowns.Length; place++)
        {
            int unknown = Unknowns[place];
            if (unknown < FirstTie)
            {
                int first = hessian.Starts[unknown], end = hessian.Starts[unknown + 1];
                if (first == end || hessian.Indices[first] != unknown)
                    Add(next, place, place, Zero);
                for (int entry = first; entry < end; entry++)
                    Add(next, places[hessian.Indices[entry]], place, entry);
                continue;
            }

            Add(next, place, place, Zero);
            int link = unknown - FirstTie, gate = link < links.Length ? links[link] : functions.GateOf(1 + link - links.Length);
            for (int entry = slopes.Starts[gate]; entry < slopes.Starts[gate + 1]; entry++)
                Add(next, place, places[slopes.Indices[entry]], hessian.EntryCount + entry);
            if (link < links.Length)
                Add(next, place, places[functions.VariableCount + link], MinusOne);
        }
    }

    private void Add(Span<int> next, int row, int column, int source)
    {
        if (row < 0 || column < 0)
            return;
        int entry = next[column]++;
        if (rows.Length > 0)
            (rows[entry], sources[entry]) = (row, source);
    }
}
