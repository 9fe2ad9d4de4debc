using Pincer.Intervals;
using Pincer.Verified.Regions.Form;
using Pincer.Verified.Regions.Relaxations;

namespace Pincer.Search.Branching;

/// <summary>
/// Chooses a split that narrows the estimators which the relaxation's solution gains most from. Each miss is weighed by its
/// column's price and against its size, and is passed down to the variables as far as they make the operation's range wide.
/// </summary>
internal sealed class SpatialBranching
{
    /// <summary>
    /// A range narrower than this beside its ends is not split, nor one that lies wholly beyond the furthest end.
    /// </summary>
    private const double NarrowestShare = 1e-13, NarrowestWidth = 1e-30, FurthestEnd = 1e100;

    /// <summary>A split lies at least this share of the range from each end.</summary>
    private const double EndShare = 0.2;

    /// <summary>How far a split is pulled from the relaxation's solution towards the middle.</summary>
    private const double MiddlePull = 0.5;

    /// <summary>A range whose ends differ by more than this factor is split by orders of magnitude.</summary>
    private const double WideRatio = 1e5;

    /// <summary>
    /// A miss with no price may be all that keeps the bound down once the priced ones are gone. So apart from its price, missing
    /// every column by its own size counts as this many times the region's gap.
    /// </summary>
    private const double WorthOfWholeMiss = 40;

    /// <summary>Without a point, the gap is taken for this share of the bound's size.</summary>
    private const double GuessedGap = 0.1;

    /// <summary>Cuts can close a convex miss, so it counts only when little else is missed.</summary>
    private const double ConvexWeight = 1e-3;

    /// <summary>An open range is first split at this size, and then at ever larger ones.</summary>
    private const double FirstSize = 10;

    /// <summary>A wide range whose solution is within this share of zero is split near there, and not near the middle.</summary>
    private const double NearZeroShare = 0.01;

    /// <summary>How much more an open range counts than a closed one: of an operation, and of a factor.</summary>
    private const double OpenOperationWeight = 100, OpenFactorWeight = 1e3;

    /// <summary>A break within this share of a range's end has been split at already.</summary>
    private const double BreakMargin = 1e-6;

    private readonly Workbench bench;
    private readonly ExtendedProblem problem;
    private readonly Interval[] ranges;
    private readonly double[] scores, prices, firstWidths;
    private readonly bool[] isSplittable;

    public SpatialBranching(Workbench bench)
    {
        (this.bench, problem, ranges) = (bench, bench.Problem, bench.Ranges);
        (scores, prices) = (new double[ranges.Length], new double[ranges.Length]);
        firstWidths = Array.ConvertAll(ranges, range => range.Width);
        isSplittable = SplittableColumns(problem);
    }

    public static bool CanSplit(Interval range) => range.Mignitude < FurthestEnd
        && (!range.IsFinite || range.Width > Math.Max(NarrowestWidth, NarrowestShare * range.Magnitude));

    /// <summary>Where to split a range, given the relaxation's value for it. An open range is split at growing sizes.</summary>
    public static double PointOfSplit(Interval range, double value)
    {
        double near = Math.Max(range.Mignitude, range.ChangesSign || range.Mignitude == 0 ? 1 : 0);
        if (range.Magnitude > WideRatio * Math.Max(near, 1))
        {
            if (range.ChangesSign && Math.Min(-range.Lower, range.Upper) > FirstSize)
                return 0;
            double start = Math.Max(near, 1);
            double size = Math.Min(FirstSize * start * Math.Sqrt(start), Math.Sqrt(start) * Math.Sqrt(range.Magnitude));
            return range.Upper > -range.Lower ? size : -size;
        }

        bool isWide = range.Mignitude > 0 && range.Magnitude > WideRatio * range.Mignitude;
        if (isWide && Math.Abs(value) < NearZeroShare * range.Magnitude)
        {
            double geometricMean = Math.Sqrt(range.Magnitude * range.Mignitude);
            return Math.CopySign(Math.Max(geometricMean, 2 * NearZeroShare * range.Magnitude), range.Lower);
        }

        double margin = EndShare * range.Width, pulled = value + (MiddlePull * (range.Middle - value));
        return double.IsFinite(pulled) ? Math.Clamp(pulled, range.Lower + margin, range.Upper - margin) : range.Middle;
    }

    /// <summary>Null if the solution misses no formula that a split could help with.</summary>
    public Split? Choose(ReadOnlySpan<double> point)
    {
        if (!bench.Tangents.Measure(point))
            return null;
        ReadPrices();
        Array.Clear(scores);
        Estimator[] estimators = bench.Plan.Estimators;
        double value = bench.Relaxation.Value, gap = bench.Incumbent.ClosingLevel - value;
        double worth = WorthOfWholeMiss * (double.IsFinite(gap) && gap > 0 ? gap : GuessedGap * (1 + Math.Abs(value)));
        for (int index = 0; index < estimators.Length; index++)
        {
            int column = estimators[index].Column;
            double miss = Math.Min(bench.Tangents.Misses[index], FurthestEnd);
            if (miss == 0)
                continue;
            double size = Math.Max(miss, SizeOf(column, point[column]));
            double score = miss * (prices[column] + (worth / (size * estimators.Length)));
            scores[column] += estimators[index].IsConvex ? ConvexWeight * score : score;
        }

        return Best(point);
    }

    /// <summary>Where the relaxation tells nothing: the split for which every nonlinear operation counts alike.</summary>
    public Split? ChooseBlindly(ReadOnlySpan<double> point)
    {
        Array.Clear(scores);
        foreach (int column in problem.Nonlinear)
            scores[column] = ranges[column].IsFinite ? 1 : OpenOperationWeight;
        return Best(point);
    }

    /// <summary>A column that has shrunk to zero keeps some of its first size, or noise on it would look large.</summary>
    private double SizeOf(int column, double value)
    {
        const double LeastShare = 0.01;
        double least = LeastShare * Math.Min(problem.Ranges[column].Magnitude, 1);
        return Math.Max(ranges[column].IsFinite ? ranges[column].Magnitude : Math.Abs(value), least > 0 ? least : 1);
    }

    /// <summary>The variables, and the sums of variables too where those are fewer than the variables in them.</summary>
    private static bool[] SplittableColumns(ExtendedProblem problem)
    {
        int count = problem.VariableCount;
        int[] sums = [.. Enumerable.Range(count, problem.Columns.Length - count).Where(column =>
            problem.Columns[column] is { Kind: ColumnKind.Sum, Arguments: [_, .., int last] } && last < count)];
        int inner = sums.SelectMany(sum => problem.Columns[sum].Arguments).Distinct()
            .Count(variable => problem.ReadersOf[variable].IsEmpty);
        var isSplittable = new bool[problem.Columns.Length];
        Array.Fill(isSplittable, true, 0, count);
        foreach (int sum in sums.Length <= inner ? sums : [])
            isSplittable[sum] = true;
        return isSplittable;
    }

    /// <summary>A column's price is what the estimators' rows and the cuts, with their multipliers, pay to hold it.</summary>
    private void ReadPrices()
    {
        ReadOnlySpan<LinearRow> rows = bench.Relaxation.Rows;
        ReadOnlySpan<double> multipliers = bench.Relaxation.Simplex.Duals, reducedCosts = bench.Relaxation.Simplex.ReducedCosts;
        for (int column = 0; column < prices.Length; column++)
            prices[column] = Math.Abs(reducedCosts[column]);
        for (int row = bench.Relaxation.ProblemRowCount; row < Math.Min(rows.Length, multipliers.Length); row++)
            prices[rows[row].Columns[0]] += Math.Abs(multipliers[row] * rows[row].Values[0]);
    }

    private Split? Best(ReadOnlySpan<double> point)
    {
        (int best, double bestScore) = (-1, 0);
        for (int column = scores.Length - 1; column >= 0; column--)
        {
            if (!(scores[column] > 0))
                continue;
            if (isSplittable[column] && CanSplit(ranges[column]))
                (best, bestScore) = scores[column] > bestScore ? (column, scores[column]) : (best, bestScore);
            else if (AtBreak(column) is { } atBreak)
                return atBreak;
            else
                PassDown(column);
        }

        if (best < 0)
            return null;
        double at = PointOfSplit(ranges[best], point[best]);
        if (!bench.Region.IsInteger[best])
            return SplitAt(best, at, point[best]);
        Split whole = Split.AtWholeNumber(best, at, ranges[best]);
        return whole with { PrefersHigh = point[best] > whole.LowEnd + 0.5 };
    }

    private static Split SplitAt(int column, double at, double value) => new(column, at, at) { PrefersHigh = value > at };

    /// <summary>A pole, or a kink that bends the wrong way, is split where it is, whichever column its argument is.</summary>
    private Split? AtBreak(int column)
    {
        if (problem.Columns[column].Curve is not { } curve
            || !(curve.Exponent < 0 || curve.Unary == Functions.UnaryFunctions.Abs))
            return null;
        int argument = problem.Columns[column].Arguments[0];
        Interval range = ranges[argument];
        double at = 0 - (curve.Offset.Middle / curve.Scale.Middle);
        double margin = range.IsFinite && at != 0 ? BreakMargin * range.Width : 0;
        bool isInside = range.Lower + margin < at && at < range.Upper - margin;
        if (!isInside || !(curve.Exponent < 0 || bench.Plan.Needs(column).HasFlag(Sides.Above)) || !CanSplit(range))
            return null;
        return bench.Region.IsInteger[argument] ? Split.AtWholeNumber(argument, at, range) : SplitAt(argument, at, at);
    }

    private void PassDown(int column)
    {
        Column operation = problem.Columns[column];
        double total = 0;
        for (int position = 0; position < operation.Arguments.Length; position++)
            total += Share(operation, position);
        for (int position = 0; position < operation.Arguments.Length && total > 0; position++)
            scores[operation.Arguments[position]] += scores[column] * (Share(operation, position) / total);
    }

    private double Share(Column operation, int position)
    {
        const double OpenWidth = 1e20, SmallestSizeShare = 1e-3, WidestBesideSize = 10;
        int argument = operation.Arguments[position];
        Interval range = ranges[argument];
        if (!CanSplit(range))
            return 0;
        if (operation.Kind is ColumnKind.Sum or ColumnKind.Max)
        {
            double weight = operation.Kind == ColumnKind.Sum ? operation.Weights[position].Magnitude : 1;
            return weight * Math.Min(range.Width, OpenWidth);
        }

        // The factors of a product have no common unit, so each is measured against its own first width or its size.
        if (!range.IsFinite)
            return OpenFactorWeight / (1 + Math.Log(1 + range.Mignitude));
        double first = firstWidths[argument];
        double size = Math.Max(range.Magnitude, Math.Min(SmallestSizeShare * first, 1));
        return range.Width / Math.Min(first, WidestBesideSize * size);
    }
}
