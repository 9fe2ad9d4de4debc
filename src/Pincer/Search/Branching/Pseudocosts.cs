namespace Pincer.Search.Branching;

/// <summary>
/// For each column and direction, the mean rise of the bound for each unit that a split has moved the solution.
/// </summary>
internal sealed class Pseudocosts(int columnCount)
{
    private readonly double[] totals = new double[2 * columnCount];
    private readonly int[] counts = new int[2 * columnCount];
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
        totals[place] += rate;
        counts[place]++;
        total += rate;
        count++;
    }
}
