using Pincer.Common;
using Pincer.Intervals;

namespace Pincer.Verified.Linear;

/// <summary>A sum of sparse vectors of intervals, which is cleared in the time that it took to fill.</summary>
internal sealed class IntervalSum(int size)
{
    private readonly Interval[] values = new Interval[size];
    private readonly bool[] isTouched = new bool[size];
    private readonly GrowingArray<int> touched = new();

    public ReadOnlySpan<int> Touched => touched.Span;

    public Interval this[int index] => values[index];

    public void Add(int index, Interval amount)
    {
        if (!isTouched[index])
            touched.Add(index);
        isTouched[index] = true;
        values[index] += amount;
    }

    public void Clear()
    {
        foreach (int index in Touched)
        {
            values[index] = 0;
            isTouched[index] = false;
        }
        touched.Count = 0;
    }
}
