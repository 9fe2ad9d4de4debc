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
    private const int Reliability = 4;

    /// <summary>Trials stop when this many in a row have not found a better split.</summary>
    private const int Lookahead = 6;

    private const int TrialPivots = 60;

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
        double value = relaxation.Value, smallest = 1e-6 * Math.Max(Pseudocosts.Mean, 1e-9);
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
            largest = Math.Max(largest, Math.Min(bench.Ranges[reader].Magnitude, 1e12));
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
            split = split with
            {
                Distances = (value - split.LowEnd, split.HighStart - value),
                PrefersHigh =
                value - split.LowEnd > 0.3
            };
            candidates.Add(split);
            ranks.Add(-Pseudocosts.Score(Pseudocosts.Gain(split, false), Pseudocosts.Gain(split, true), smallestGain));
        }

        ranks.Span.Sort(candidates.Span);
        return candidates.Count > 0;
    }

    /// <summary>
    /// How much one part raises the relaxation's value; infinite if it is proved to hold no point below the cutoff.
    /// </summary>
    private double Try(Split split, bool isHigh, double value)
    {
        (int mark, long before) = (bench.Region.Mark, bench.Effort.Work);
        double gain = double.PositiveInfinity;
        if (bench.Contractor.Restrict(split.Column, split.Part(isHigh)) && bench.Contractor.Propagate())
        {
            relaxation.RefreshBounds();
            LinearStatus status = relaxation.Solve(bench.Contractor.Cutoff, TrialPivots);
            bool mayBeHopeless = status is LinearStatus.Infeasible or LinearStatus.Cutoff;
            gain = status is LinearStatus.Failed or LinearStatus.Unbounded or LinearStatus.Infeasible
                ? 0
                : relaxation.Value - value;
            if (status is LinearStatus.Optimal or LinearStatus.Limit or LinearStatus.Cutoff)
                Pseudocosts.Record(split, isHigh, gain);
            if (mayBeHopeless
                && bounder.Raise(RegionBound.Unknown, status).Proved > Math.Min(bench.Contractor.Cutoff, double.MaxValue))
                gain = double.PositiveInfinity;
        }

        bench.Region.UndoTo(mark);
        relaxation.RefreshBounds();
        relaxation.Simplex.RestoreState();
        trialWork += bench.Effort.Work - before;
        return gain;
    }
}
