using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Regions.Form;
using Pincer.Verified.Regions.Relaxations;

namespace Pincer.Search.Bounding;

/// <summary>Finds the products of a row and a column that a relaxation's solution misses most.</summary>
internal sealed class RowProductSeparator(ExtendedProblem problem, RelaxationPlan plan, Interval[] ranges)
{
    /// <summary>A miss counts from this share of the misses of the products that it comes from.</summary>
    private const double SmallestShare = 0.02;

    /// <summary>And from this share of the size of its terms, below which it is the simplex method's own tolerance.</summary>
    private const double SmallestMiss = 1e-7;

    private const int WorkOfEntry = 3, WorkOfWrittenEntry = 40;

    private readonly RowProduct[] candidates = RowProductCandidates.Find(problem, plan);
    private readonly GrowingArray<double> ranks = new();
    private readonly GrowingArray<(int Candidate, int Direction)> missed = new();

    public bool Applies => candidates.Length > 0;

    public long Work { get; private set; }

    /// <summary>Appends at most this many cuts for a point.</summary>
    public void Separate(ReadOnlySpan<double> point, int most, RowWriter writer, List<LinearRow> cuts)
    {
        ranks.Count = missed.Count = 0;
        for (int index = 0; index < candidates.Length; index++)
        {
            (int direction, double share) = Measure(candidates[index], point);
            if (!(share > SmallestShare))
                continue;
            ranks.Add(-share);
            missed.Add((index, direction));
        }

        ranks.Span.Sort(missed.Span);
        foreach ((int index, int direction) in missed.Span[..Math.Min(most, missed.Count)])
        {
            Work += WorkOfWrittenEntry * candidates[index].Row.Length;
            if (candidates[index].Cut(direction, point, ranges, writer) is { } cut)
                cuts.Add(cut);
        }
    }

    /// <summary>
    /// With every product exact the cut holds. So it is missed by what the known products gain from their errors, less what the
    /// planes of the others give away, less the row's slack times the factor's distance from its end.
    /// </summary>
    private (int Direction, double Share) Measure(RowProduct candidate, ReadOnlySpan<double> point)
    {
        (LinearRow row, double factor, Interval range) = (candidate.Row, point[candidate.Factor], ranges[candidate.Factor]);
        double activity = 0, error = 0, errorSize = 0, size = 0;
        Work += WorkOfEntry * row.Length;
        for (int entry = 0; entry < row.Length; entry++)
        {
            double term = row.Values[entry] * point[row.Columns[entry]];
            activity += term;
            size += Math.Abs(term * factor);
            int product = candidate.Products[entry];
            if (product == RowProduct.Unknown)
                continue;
            double own = (row.Values[entry] * (product >= 0 ? point[product] : 1)) - (term * factor);
            error += own;
            errorSize += Math.Abs(own);
        }

        int direction = candidate.Sign * error > 0 ? 1 : -1;
        double miss = Math.Abs(error);
        if (!candidate.IsTwoSided && (candidate.Sign > 0 ? row.Upper - activity : activity - row.Lower) is double slack)
            miss -= Math.Max(slack, 0) * (direction > 0 ? factor - range.Lower : range.Upper - factor);
        double smallest = SmallestMiss * (1 + size);
        for (int entry = 0; entry < row.Length && miss > smallest; entry++)
        {
            if (candidate.Products[entry] != RowProduct.Unknown)
                continue;
            double value = point[row.Columns[entry]];
            (double a, double b) = candidate.PointOfPlane(row.Columns[entry], error * row.Values[entry] < 0, point, ranges);
            miss -= Math.Abs(row.Values[entry] * (value - a) * (factor - b));
            Work += WorkOfEntry;
        }

        return (direction, miss > smallest ? miss / errorSize : 0);
    }
}
