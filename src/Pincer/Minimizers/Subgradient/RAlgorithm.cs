using Pincer.Common;
using Pincer.LinearAlgebra;

namespace Pincer.Minimizers.Subgradient;

/// <summary>
/// One run of Shor's r-algorithm with an adaptive step: walk along the direction until the function rises, then dilate
/// the space. The values need not fall at every iteration, so the best point is kept aside.
/// </summary>
internal sealed class RAlgorithm(Landscape landscape, SpaceDilation dilation, Deadline deadline)
{
    private const int MostRetreats = 40;

    private readonly double[] subgradient = new double[landscape.Dimension];
    private readonly int trailLength = Math.Min(30 + (6 * landscape.Dimension), 4_000_000 / Math.Max(1, landscape.Point.Length));
    private readonly double[] recent = new double[10 + (landscape.Dimension / 2)];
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
        for (int attempt = 1; double.IsNaN(value = Evaluate(position)) && attempt <= MostRetreats; attempt++)
            Vectors.Scale(attempt < MostRetreats ? -0.5 : 0, position);
        step = firstStep;
        Array.Fill(recent, value);
        dilation.Reset(subgradient);
    }

    /// <summary>Goes on until the values agree to the given multiple of the accuracy, or stop falling by as much.</summary>
    public Outcome Continue(double fineness)
    {
        double record = BestValue;
        for (int idle = 0; Iterations < 2000 + (200 * landscape.Dimension) && !double.IsNaN(value); idle++)
        {
            if (dilation.Descent == 0)
                return Outcome.Converged;
            if (Walk() is Outcome end)
                return end;
            dilation.Dilate(subgradient);
            Remember();
            if (step > 1e20)
            {
                dilation.Enlarge(step);
                step = 1;
            }

            double enough = Math.Max(fineness * (accuracy + (2e-8 * landscape.Sensitivity())), 1e-15 * Math.Abs(BestValue));
            if (BestValue < record - enough)
                (record, idle) = (BestValue, 0);
            if ((Iterations >= recent.Length && Highest() - BestValue <= enough) || idle > 60 + (6 * landscape.Dimension))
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
            double ceiling = falls ? value + (accuracy / 100) : highest + (10 * stride * dilation.Descent);
            if (double.IsNaN(reached) || (reached > ceiling + (1e-13 * Math.Abs(value)) && retreats < MostRetreats))
            {
                if (++retreats > MostRetreats)
                    return Outcome.Stalled;
                stride /= 2;
                step = Math.Max(stride, step / 2);
                continue;
            }

            (position, trial, value) = (trial, position, reached);
            if (reached == BestValue && landscape.HasRunAway())
                return Outcome.Diverged;
            strides++;
            if (!falls || strides > 200 || (retreats > 0 && strides > 8))
            {
                // The step may shrink only when the values climb: the dilations shorten the moves fast enough.
                step *= strides == 1 && retreats == 0 && reached > highest ? 0.7 : 1;
                return null;
            }

            if (strides >= 3 && retreats == 0)
                step = stride *= strides < 6 ? 1.5 : 2;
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
