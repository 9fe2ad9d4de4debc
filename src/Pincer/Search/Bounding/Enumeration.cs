using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Regions;
using Pincer.Verified.Regions.Form;

namespace Pincer.Search.Bounding;

/// <summary>
/// A Lagrangian bound that treats products of binaries exactly: the model's rows keep their multipliers, and what those leave of
/// the products is tried at every point. The envelopes of such products are weak, and make a large and slow relaxation.
/// </summary>
internal sealed class Enumeration(Workbench bench)
{
    /// <summary>So many points cost one unit of work.</summary>
    private const long PointsOfWork = 4;

    /// <summary>One enumeration may take this much work for each monomial, about that of some tens of nodes.</summary>
    private const long WorkOfMonomial = 20_000;

    /// <summary>And no more than this, since nothing interrupts it.</summary>
    private const long MostWork = 10_000_000;

    private readonly BinaryPolynomial polynomial = new(bench.Problem);
    private readonly GrowingArray<double> multipliers = new();
    private readonly Backoff turns = new();
    private SafeBound? safe;

    /// <summary>With the relaxation just solved, bounds the objective without its constant. Null if not worth trying.</summary>
    public double? TryBound()
    {
        if (polynomial.MonomialCount == 0)
            return null;
        int free = polynomial.FreeBinaries(bench.Ranges);
        long work = (1L << Math.Min(free, BinaryPolynomial.MostBinaries)) / PointsOfWork;
        if (free == 0 || work > Math.Min(WorkOfMonomial * polynomial.MonomialCount, MostWork) || !turns.IsDue())
            return null;
        ReadOnlySpan<LinearRow> rows = bench.Relaxation.Rows;
        multipliers.Count = 0;
        for (int row = 0; row < rows.Length; row++)
        {
            bool isImplied = row >= bench.Relaxation.ProblemRowCount && HasOnlyMonomials(rows[row]);
            multipliers.Add(isImplied ? 0 : bench.Relaxation.Simplex.Duals[row]);
        }

        safe ??= new(bench.Ranges.Length);
        long before = safe.Work;
        safe.Compute(bench.Problem.Objective, rows, multipliers.Span, bench.Ranges);
        bench.Effort.Charge(work + safe.Work - before);
        return Rounding.AddDown(safe.Without(polynomial.IsMonomial, bench.Ranges), polynomial.LowerBound(safe, bench.Ranges));
    }

    /// <summary>Moves the binaries of a solution to where the last bound is reached.</summary>
    public void MoveToLeast(Span<double> solution) => polynomial.WriteLeastPoint(solution);

    /// <summary>Learns whether the last bound has closed its region.</summary>
    public void Judge(bool hasPaid) => turns.Record(hasPaid);

    private bool HasOnlyMonomials(LinearRow row)
    {
        foreach (int column in row.Columns)
        {
            if (!polynomial.IsMonomial[column])
                return false;
        }

        return true;
    }
}
