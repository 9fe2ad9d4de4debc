using Pincer.Common;
using Pincer.LinearAlgebra;

namespace Pincer.Minimizers.Subgradient;

/// <summary>
/// One run of Shor's r-algorithm with an adaptive step: walk along the direction until the function rises, then dilate
/// the space. The values need not fall at every iteration, so the best point is kept aside.
/// </summary>
internal sealed class RAlgorithm(Landscape landscape, SpaceDilation dilation, Deadline deadline)
{
    // Shor's adaptive step: after so many strides along one line it grows, and after twice as many it doubles.
    private const int StridesToGrow = 3, MostStrides = 200, MostStridesAfterRetreat = 8;
    private const double Growth = 1.5, Shrinkage = 0.7, LongestStep = 1e20;

    // Shares of a value, and of the function's sensitivity to its variables, that are rounding.
    private const double ValueRounding = 1e-15, RiseRounding = 1e-13, PointRounding = 2e-8;

    // The trail holds no more than so many numbers.
    private const int MostTrailEntries = 4_000_000;

    private const int MostRetreats = 40;

    // Limits that grow with the dimension: on iterations, on those without a gain, and on the points and values kept.
    private const int BaseIterations = 2000, IterationsPerDimension = 200, BasePatience = 60, PatiencePerDimension = 6;
    private const int BaseTrail = 30, TrailPerDimension = 6, BaseRecent = 10;

    // A stride may rise by the accuracy over the first while it still falls, or else by so many times the descent expected.
    private const double RidgeParts = 100, SteepestRise = 10;

    private readonly double[] subgradient = new double[landscape.Dimension];
    private readonly int trailLength =
        Math.Min(BaseTrail + (TrailPerDimension * landscape.Dimension), MostTrailEntries / Math.Max(1, landscape.Point.Length));
    private readonly double[] recent = new double[BaseRecent + (landscape.Dimension / 2)];
    private double[] position = new double[landscape.Dimension], trial = new double[landscape.Dimension];
    private double value, step, accuracy;

    public double[] Best { get; } = new double[landscape.Point.Length];

    public double BestValue { get; private set; } = double.PositiveInfinity;

    /// <summary>The last points visited, which surround a minimizer.</summary>
    public Queue<double[]> Trail { get; } = new();

    public int Iterations { get; private set; }

    /// <summary>Starts at the given coordinates, or nearer their origin if the function is not defined there.</summary>
    public void Begin(double[] start, double firstStep)
    {
        start.CopyTo(position, 0);
        value = Evaluate(position);
        for (int attempt = 1; double.IsNaN(value) && attempt <= MostRetreats; attempt++)
        {
            Vectors.Scale(attempt < MostRetreats ? -0.5 : 0, position);
            value = Evaluate(position);
        }

        step = firstStep;
        Array.Fill(recent, value);
        dilation.Reset(subgradient);
    }

    /// <summary>Goes on until the values agree to the given multiple of the accuracy, or stop falling by as much.</summary>
    public Outcome Continue(double fineness)
    {
        double record = BestValue;
        int mostIterations = BaseIterations + (IterationsPerDimension * landscape.Dimension),
            patience = BasePatience + (PatiencePerDimension * landscape.Dimension);
        for (int idle = 0; Iterations < mostIterations && !double.IsNaN(value); idle++)
        {
            if (dilation.Descent == 0)
                return Outcome.Converged;
            if (Walk() is Outcome end)
                return end;
            dilation.Dilate(subgradient);
            Remember();
            if (step > LongestStep)
            {
                dilation.Enlarge(step);
                step = 1;
            }

            double wanted = fineness * (accuracy + (PointRounding * landscape.Sensitivity()));
            double enough = Math.Max(wanted, ValueRounding * Math.Abs(BestValue));
            if (BestValue < record - enough)
                (record, idle) = (BestValue, 0);
            if ((Iterations >= recent.Length && Highest() - BestValue <= enough) || idle > patience)
                return Outcome.Converged;
        }

        return Outcome.Stalled;
    }

    // Moves to just past the lowest point of the line, and leaves the subgradient there.
    private Outcome? Walk()
    {
        double stride = step, highest = Highest();
        for (int strides = 0, retreats = 0; ;)
        {
            if (deadline.HasPassed)
                return Outcome.OutOfTime;
            position.CopyTo(trial, 0);
            Vectors.AddMultiple(stride, dilation.Direction, trial);
            double reached = Evaluate(trial);
            bool falls = Vectors.Dot(subgradient, dilation.Direction) < 0;

            // Higher yet falling means that a ridge was crossed; far higher, that the subgradient says little of the floor.
            double ceiling = falls ? value + (accuracy / RidgeParts) : highest + (SteepestRise * stride * dilation.Descent);
            if (double.IsNaN(reached) || (reached > ceiling + (RiseRounding * Math.Abs(value)) && retreats < MostRetreats))
            {
                retreats++;
                if (retreats > MostRetreats)
                    return Outcome.Stalled;
                stride /= 2;
                step = Math.Max(stride, step / 2);
                continue;
            }

            (position, trial, value) = (trial, position, reached);
            if (reached == BestValue && landscape.HasRunAway())
                return Outcome.Diverged;
            strides++;
            if (!falls || strides > MostStrides || (retreats > 0 && strides > MostStridesAfterRetreat))
            {
                // The step may shrink only when the values climb: the dilations shorten the moves fast enough.
                step *= strides == 1 && retreats == 0 && reached > highest ? Shrinkage : 1;
                return null;
            }

            if (strides >= StridesToGrow && retreats == 0)
            {
                stride *= strides < 2 * StridesToGrow ? Growth : 2;
                step = stride;
            }
        }
    }

    private double Evaluate(double[] coordinates)
    {
        double reached = landscape.Evaluate(coordinates, subgradient);
        if (reached <= BestValue)
        {
            (BestValue, accuracy) = (reached, landscape.Accuracy());
            landscape.Point.CopyTo(Best, 0);
        }

        return reached;
    }

    private void Remember()
    {
        recent[Iterations++ % recent.Length] = value;
        double[] copy = Trail.Count < trailLength ? new double[Best.Length] : Trail.Dequeue();
        landscape.Point.CopyTo(copy, 0);
        Trail.Enqueue(copy);
        landscape.Report();
    }

    private double Highest()
    {
        double highest = value;
        foreach (double past in recent)
            highest = past > highest ? past : highest;
        return highest;
    }
}
