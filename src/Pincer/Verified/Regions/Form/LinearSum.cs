using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Forms;

namespace Pincer.Verified.Regions.Form;

/// <summary>A constant plus weighted columns, in the order of the columns and with none twice.</summary>
internal sealed record LinearSum(Weighted[] Items, Interval Constant)
{
    public bool IsConstant => Items.Length == 0;

    /// <summary>Whether it is a multiple of one column.</summary>
    public bool IsMultiple => Items.Length == 1 && Constant.IsZero;

    public static LinearSum Of(Interval constant) => new([], constant);

    public static LinearSum OfColumn(int column) => new([new(column, 1)], 0);

    public LinearSum Times(Interval factor)
    {
        if (factor.IsZero)
            return Of(0);
        var items = new Weighted[Items.Length];
        for (int position = 0; position < items.Length; position++)
            items[position] = new(Items[position].Term, Interval.Weigh(factor, Items[position].Weight));
        return new(items, Interval.Weigh(factor, Constant));
    }

    public Interval Enclose(ReadOnlySpan<Interval> ranges)
    {
        Interval total = Constant;
        foreach ((int column, Interval weight) in Items)
            total += Interval.Weigh(weight, ranges[column]);
        return total;
    }

    public bool SharesColumnWith(LinearSum other)
    {
        for (int mine = 0, theirs = 0; mine < Items.Length && theirs < other.Items.Length;)
        {
            if (Items[mine].Term == other.Items[theirs].Term)
                return true;
            if (Items[mine].Term < other.Items[theirs].Term)
                mine++;
            else
                theirs++;
        }

        return false;
    }
}

/// <summary>Adds up multiples of columns and of sums.</summary>
internal sealed class SumCollector
{
    private readonly GrowingArray<Weighted> items = new(8);
    private Interval constant;

    public SumCollector Add(int column, Interval weight)
    {
        items.Add(new(column, weight));
        return this;
    }

    public SumCollector AddConstant(Interval value)
    {
        constant += value;
        return this;
    }

    public SumCollector Add(LinearSum sum, Interval weight)
    {
        foreach (Weighted item in sum.Items)
            items.Add(new(item.Term, Interval.Weigh(weight, item.Weight)));
        return AddConstant(Interval.Weigh(weight, sum.Constant));
    }

    public LinearSum ToSum()
    {
        // Equal columns keep their order of arrival, so that their weights add up the same way on every runtime.
        var keys = new long[items.Count];
        for (int position = 0; position < keys.Length; position++)
            keys[position] = ((long)items[position].Term << 32) + position;
        Array.Sort(keys);
        var merged = new GrowingArray<Weighted>(keys.Length);
        for (int next = 0; next < keys.Length;)
        {
            (int column, Interval weight) = items[(int)keys[next++]];
            for (; next < keys.Length && keys[next] >> 32 == column; next++)
                weight += items[(int)keys[next]].Weight;
            if (!weight.IsZero)
                merged.Add(new(column, weight));
        }

        return new(merged.ToArray(), constant);
    }
}
