using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Regions.Form;
using Pincer.Verified.Regions.Relaxations;

namespace Pincer.Verified.Regions;

/// <summary>The statement that a binary column is 1, or that it is 0. As a number it is 1 where it is true.</summary>
/// <param name="Index">Twice the column, plus 1 for the statement that it is 0.</param>
internal readonly record struct Literal(int Index)
{
    public int Column => Index / 2;

    public bool IsNegated => Index % 2 == 1;

    public static Literal Of(int column, bool isNegated) => new((2 * column) + (isNegated ? 1 : 0));

    public double At(ReadOnlySpan<double> point) => IsNegated ? 1 - point[Column] : point[Column];
}

/// <summary>
/// What propagation concludes from each literal, found when it is first asked for, and the cuts that follow. They hold as long as
/// the region only narrows. Points are hints: any gives a true cut.
/// </summary>
internal sealed class Implications(Region region, Contractor contractor)
{
    private static readonly Consequences Unknown = new([], []);

    private readonly Interval[] ranges = region.Ranges;
    private readonly Consequences?[] known = new Consequences?[2 * region.Ranges.Length];
    private readonly GrowingArray<Literal> excluded = new(), members = new(), candidates = new();
    private readonly GrowingArray<ColumnRange> narrowed = new();
    private readonly bool[] isMarked = new bool[2 * region.Ranges.Length];
    private readonly RowWriter writer = new(region.Ranges.Length);

    /// <summary>No further literal is propagated once the contractor's work is past this.</summary>
    public long LastWork { get; set; }

    /// <summary>Apart from the contractor's.</summary>
    public long Work { get; private set; }

    public bool IsBinary(int column) => region.IsInteger[column] && ranges[column] is { Lower: 0, Upper: 1 };

    /// <summary>
    /// Gathers literals of which no two can be true, from a first one and then the truest at a point, and returns the cut that
    /// their sum is at most 1. Null unless the point passes that by the margin.
    /// </summary>
    public LinearRow? CliqueCut(Literal first, ReadOnlySpan<double> point, double margin)
    {
        members.Count = candidates.Count = 0;
        members.Add(first);
        foreach (Literal other in ConsequencesOf(first).Excluded)
            candidates.Add(other);
        double sum = first.At(point);
        while (candidates.Count > 0)
        {
            Literal next = Truest(point);
            if (next.At(point) <= margin && sum <= 1 + margin)
                break;
            members.Add(next);
            sum += next.At(point);
            KeepCandidatesExcludedBy(next);
        }

        if (sum <= 1 + margin)
            return null;
        writer.AddConstant(1);
        foreach (Literal member in members.Span)
            Write(member, -1);
        return writer.Finish(ranges);
    }

    /// <summary>
    /// Where a literal moves the end of another column's range, that end may move in proportion to it. Adds those cuts which a
    /// point passes by this share of the move.
    /// </summary>
    public void AddBoundCuts(Literal literal, ReadOnlySpan<double> point, double margin, List<LinearRow> cuts)
    {
        foreach ((int column, Interval implied) in ConsequencesOf(literal).Narrowed)
        {
            Work += 2;
            foreach (int sign in (ReadOnlySpan<int>)[1, -1])
            {
                double end = sign > 0 ? ranges[column].Upper : -ranges[column].Lower;
                double move = Rounding.AddDown(end, sign > 0 ? -implied.Upper : implied.Lower);
                if (!(move > 0 && double.IsFinite(end) && (sign * point[column]) - end > (margin - literal.At(point)) * move))
                    continue;
                writer.AddConstant(end);
                writer.Add(column, -sign);
                Write(literal, -move);
                if (writer.Finish(ranges) is { } cut)
                    cuts.Add(cut);
            }
        }
    }

    private void Write(Literal literal, double factor)
    {
        writer.Add(literal.Column, literal.IsNegated ? -factor : factor);
        writer.AddConstant(literal.IsNegated ? factor : 0);
    }

    private Literal Truest(ReadOnlySpan<double> point)
    {
        Literal truest = candidates[0];
        foreach (Literal candidate in candidates.Span)
            truest = candidate.At(point) > truest.At(point) ? candidate : truest;
        return truest;
    }

    private void KeepCandidatesExcludedBy(Literal literal)
    {
        Literal[] others = ConsequencesOf(literal).Excluded;
        foreach (Literal other in others)
            isMarked[other.Index] = true;
        int kept = 0;
        foreach (Literal candidate in candidates.Span)
        {
            if (isMarked[candidate.Index])
                candidates[kept++] = candidate;
        }

        foreach (Literal other in others)
            isMarked[other.Index] = false;
        Work += (others.Length / 2) + candidates.Count;
        candidates.Count = kept;
    }

    private Consequences ConsequencesOf(Literal literal)
    {
        if (known[literal.Index] is null && IsBinary(literal.Column) && contractor.Work <= LastWork)
            known[literal.Index] = Propagate(literal);
        return known[literal.Index] ?? Unknown;
    }

    /// <summary>Whatever follows on the way to a contradiction follows too, since no point has that literal.</summary>
    private Consequences Propagate(Literal literal)
    {
        int mark = region.Mark;
        _ = contractor.Restrict(literal.Column, literal.IsNegated ? 0 : 1) && contractor.Propagate();
        excluded.Count = narrowed.Count = 0;
        foreach ((int column, Interval before) in region.ChangesSince(mark))
        {
            if (column == literal.Column || isMarked[column])
                continue;
            isMarked[column] = true;
            if (region.IsInteger[column] && before is { Lower: 0, Upper: 1 })
                excluded.Add(Literal.Of(column, isNegated: ranges[column].Lower == 1));
            else
                narrowed.Add(new(column, ranges[column]));
        }

        foreach ((int column, _) in region.ChangesSince(mark))
            isMarked[column] = false;
        region.UndoTo(mark);
        return new(excluded.ToArray(), narrowed.ToArray());
    }

    /// <param name="Excluded">Literals that are then false, each of another column.</param>
    /// <param name="Narrowed">The ranges of the columns that are not binary.</param>
    private sealed record Consequences(Literal[] Excluded, ColumnRange[] Narrowed);
}
