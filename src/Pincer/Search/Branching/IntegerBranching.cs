using Pincer.Common;
using Pincer.Intervals;
using Pincer.Search.Bounding;
using Pincer.Simplex;

namespace Pincer.Search.Branching;

/// <summary>
/// Reliability branching (Achterberg, Koch and Martin, 2005): ranks the fractional integers by their pseudocosts, and tries those
/// with too short a record by strong branching.
/// </summary>
internal sealed class IntegerBranching(Workbench bench, RegionBounder bounder)
{
    /// <summary>Only picks candidates. A value within it is not taken for whole anywhere that a claim rests on.</summary>
    private const double WholeTolerance = 1e-6;

    /// <summary>A column with this many observations each way is not tried.</summary>
    private const int Reliability = 2;

    /// <summary>Trials stop when this many in a row have not found a better split.</summary>
    private const int Lookahead = 6;

    private const int TrialPivots = 40;

    /// <summary>A part counts as gaining this share of the mean at least, so that the other part still ranks the split.</summary>
    private const double SmallestShareOfGain = 1e-6, SmallestMean = 1e-9;

    /// <summary>An operation's range stands for an argument's coefficient, up to this size.</summary>
    private const double LargestRange = 1e12;

    /// <summary>Trials may take this share of all work, after a first allowance.</summary>
    private const double TrialShare = 0.35;
    private const long FirstAllowance = 20_000_000;

    private readonly LinearRelaxation relaxation = bench.Relaxation;
    private readonly GrowingArray<Split> candidates = new();
    private readonly GrowingArray<double> ranks = new();
    private long trialWork;

    public Pseudocosts Pseudocosts { get; } = new(bench.Ranges.Length);

    public static bool IsFractional(double value) => Math.Abs(value - Math.Round(value)) > WholeTolerance;

    /// <summary>The best split at the relaxation's solution; null if no integer is fractional there.</summary>
    /// <param name="hopeless">Set if one part of the split holds no point below the cutoff: true for the high part.</param>
    public Split? Choose(out bool? hopeless)
    {
        hopeless = null;
        double value = relaxation.Value, smallest = SmallestShareOfGain * Math.Max(Pseudocosts.Mean, SmallestMean);
        if (!Rank(smallest))
            return null;
        (Split best, double bestScore) = (candidates[0], -1);
        bool isSaved = false;
        for (int index = 0, fruitless = 0; index < candidates.Count && fruitless < Lookahead && hopeless is null; index++)
        {
            (Split split, double score) = (candidates[index], -ranks[index]);
            if (Pseudocosts.Observations(split.Column) < Reliability && candidates.Count > 1 && MayTry())
            {
                if (!isSaved)
                    relaxation.Simplex.SaveState();
                isSaved = true;
                double low = Try(split, isHigh: false, value), high = double.IsFinite(low) ? Try(split, isHigh: true, value) : 0;
                hopeless = !double.IsFinite(low) ? false : !double.IsFinite(high) ? true : null;
                score = Pseudocosts.Score(low, high, smallest);
            }

            (best, bestScore, fruitless) = score > bestScore ? (split, score, 0) : (best, bestScore, fruitless + 1);
        }

        return best;
    }

    /// <summary>
    /// For a solution that is whole to the tolerance but does not close its region, the integer whose tiny fraction weighs most
    /// in a row; null if all are whole exactly.
    /// </summary>
    public Split? ChooseLeak(ReadOnlySpan<double> point)
    {
        const double SmallestLeak = 1e-9;
        (int worst, double largest) = (-1, SmallestLeak);
        foreach (int variable in bench.Problem.Integers)
        {
            double leak = Math.Abs(point[variable] - Math.Round(point[variable])) * LargestCoefficient(variable);
            if (leak > largest && !bench.Ranges[variable].IsPoint)
                (worst, largest) = (variable, leak);
        }

        return worst < 0 ? null : Split.AtWholeNumber(worst, point[worst], bench.Ranges[worst]);
    }

    /// <summary>Where nothing else tells, the free integer with the largest coefficient; null if all are fixed.</summary>
    public Split? ChooseAny(ReadOnlySpan<double> point)
    {
        (int chosen, double largest) = (-1, -1);
        foreach (int variable in bench.Problem.Integers)
        {
            if (LargestCoefficient(variable) > largest && SpatialBranching.CanSplit(bench.Ranges[variable]))
                (chosen, largest) = (variable, LargestCoefficient(variable));
        }

        if (chosen < 0)
            return null;
        Interval range = bench.Ranges[chosen];
        return Split.AtWholeNumber(chosen, SpatialBranching.PointOfSplit(range, point[chosen]), range);
    }

    private double LargestCoefficient(int variable)
    {
        double largest = 0;
        for (int entry = bench.Problem.RowsOf.Starts[variable]; entry < bench.Problem.RowsOf.Starts[variable + 1]; entry++)
            largest = Math.Max(largest, Math.Abs(bench.Problem.ValuesOf[entry]));
        foreach (int reader in bench.Problem.ReadersOf[variable])
            largest = Math.Max(largest, Math.Min(bench.Ranges[reader].Magnitude, LargestRange));
        return largest;
    }

    private bool MayTry() => trialWork < FirstAllowance + (TrialShare * bench.Effort.Work) && !bench.Effort.IsInterrupted;

    private bool Rank(double smallestGain)
    {
        candidates.Count = ranks.Count = 0;
        foreach (int variable in bench.Problem.Integers)
        {
            (double value, Interval range) = (relaxation.Point[variable], bench.Ranges[variable]);
            if (!IsFractional(value) || !range.Contains(value))
                continue;
            Split split = Split.AtWholeNumber(variable, value, range);
            split = split with { Distances = (value - split.LowEnd, split.HighStart - value) };
            (double low, double high) = (Pseudocosts.Gain(split, isHigh: false), Pseudocosts.Gain(split, isHigh: true));
            candidates.Add(split with { PrefersHigh = high < low });
            ranks.Add(-Pseudocosts.Score(low, high, smallestGain));
        }

        ranks.Span.Sort(candidates.Span);
        return candidates.Count > 0;
    }

    /// <summary>
    /// How much one part raises the relaxation's value; infinite if it is proved to hold no point below the cutoff.
    /// </summary>
    private double Try(Split split, bool isHigh, double value)
    {
        (int mark, long before, double cutoff) = (bench.Region.Mark, bench.Effort.Work, bench.Contractor.Cutoff);
        LinearStatus? status = null;
        if (bench.Contractor.Restrict(split.Column, split.Part(isHigh)) && bench.Contractor.Propagate())
        {
            relaxation.RefreshBounds();
            status = relaxation.Solve(cutoff, TrialPivots);
        }

        bool hasValue = status is LinearStatus.Optimal or LinearStatus.Limit or LinearStatus.Cutoff;
        bool isHopeless = status is null || (status is LinearStatus.Infeasible or LinearStatus.Cutoff
            && bounder.Raise(RegionBound.Unknown, status.Value).Proved > Math.Min(cutoff, double.MaxValue));
        double gain = hasValue ? relaxation.Value - value : isHopeless ? cutoff - value : 0;
        if (hasValue || isHopeless)
            Pseudocosts.Record(split, isHigh, gain);
        bench.Region.UndoTo(mark);
        relaxation.RefreshBounds();
        relaxation.Simplex.RestoreState();
        trialWork += bench.Effort.Work - before;
        return isHopeless ? double.PositiveInfinity : gain;
    }
}
