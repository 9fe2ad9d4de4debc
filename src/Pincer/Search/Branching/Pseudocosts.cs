using Pincer.Common;

namespace Pincer.Search.Branching;

/// <summary>
/// For each column and direction, the mean rise of the bound for each unit that a split has moved the solution.
/// </summary>
internal sealed class Pseudocosts(int columnCount)
{
    private readonly double[] totals = new double[2 * columnCount];
    private readonly int[] counts = new int[2 * columnCount];

    /// <summary>What has been recorded here since another took the news.</summary>
    private readonly GrowingArray<(int Place, double Rate)> news = new();
    private double total;
    private long count;

    /// <summary>The product rule, which favours a split that raises both its parts.</summary>
    public static double Score(double lowGain, double highGain, double smallestGain) =>
        Math.Max(lowGain, smallestGain) * Math.Max(highGain, smallestGain);

    /// <summary>The mean over all columns, which stands in for a column that has no record yet.</summary>
    public double Mean => count > 0 ? total / count : 1;

    public int Observations(int column) => Math.Min(counts[2 * column], counts[(2 * column) + 1]);

    public double Gain(Split split, bool isHigh)
    {
        int place = (2 * split.Column) + (isHigh ? 1 : 0);
        return split.Distance(isHigh) * (counts[place] > 0 ? totals[place] / counts[place] : Mean);
    }

    public void Record(Split split, bool isHigh, double gain)
    {
        double rate = Math.Max(gain, 0) / split.Distance(isHigh);
        if (!double.IsFinite(rate))
            return;
        int place = (2 * split.Column) + (isHigh ? 1 : 0);
        news.Add((place, rate));
        Add(place, rate);
    }

    /// <summary>Adds what another has recorded since the last time.</summary>
    public void TakeNews(Pseudocosts other)
    {
        foreach ((int place, double rate) in other.news.Span)
            Add(place, rate);
        other.news.Count = 0;
    }

    public void CopyFrom(Pseudocosts other)
    {
        other.totals.CopyTo(totals, 0);
        other.counts.CopyTo(counts, 0);
        (total, count) = (other.total, other.count);
    }

    private void Add(int place, double rate)
    {
        totals[place] += rate;
        counts[place]++;
        total += rate;
        count++;
    }
}
