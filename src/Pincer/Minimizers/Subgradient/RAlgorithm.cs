using Pincer.Common;

namespace Pincer.Minimizers.Subgradient;

/// <summary>
/// One run of Shor's r-algorithm with an adaptive step: walk along the direction until the function rises, then dilate
/// the space. The values need not fall at every iteration, so the best point is kept aside.
/// </summary>
internal sealed class RAlgorithm(Landscape landscape, SpaceDilation dilation, Deadline deadline)
{
    private const int MostRetreats = 40;

    private readonly double[] subgradient = new double[landscape.Dimension];
    private readonly int trailLength = Math.Min(30 + (3 * landscape.Dimension), 4_000_000 / Math.Max(1, landscape.Point.Length));
    private readonly double[] recent = new double[10 + (landscape.Dimension / 2)];
    private double[] position = new double[landscape.Dimension], trial = new double[landscape.Dimension];
    private double value, step;

    public double[] Best { get; } = new double[landscape.Point.Length];

    public double BestValue { get; private set; } = double.PositiveInfinity;

    /// <summary>The last points visited, which surround a minimizer.</summary>
    public Queue<double[]> Trail { get; } = new();

    public int Iterations { get; private set; }

    /// <param name="start">Coordinates, which are drawn toward the origin until the function is defined.</param>
    /// <param name="firstStep">The length of the first step.</param>
    /// <param name="fineness">Stops when the values agree to this multiple of the accuracy.</param>
    /// <param name="mostIterations">When to give up.</param>
    public Outcome Run(double[] start, double firstStep, double fineness, int mostIterations)
    {
        if (!Begin(start))
            return Outcome.Stalled;
        step = firstStep;
        double record = value;
        for (int idle = 0; Iterations < mostIterations; idle++)
        {
            if (dilation.Descent == 0 || step > 1e100)
                return Outcome.Converged;
            if (Walk() is Outcome end)
                return end;
            dilation.Dilate(subgradient);
            Remember();
            double enough = Math.Max(fineness * landscape.Accuracy(), 1e-15 * Math.Abs(BestValue));
            if (BestValue < record - enough)
                (record, idle) = (BestValue, 0);
            if ((Iterations >= recent.Length && Highest() - BestValue <= enough) || idle > 60 + (6 * landscape.Dimension))
                return Outcome.Converged;
        }

        return Outcome.Stalled;
    }

    private bool Begin(double[] start)
    {
        start.CopyTo(position, 0);
        for (int attempt = 0; double.IsNaN(value = Evaluate(position)); attempt++)
        {
            if (attempt == MostRetreats)
                return false;
            Vectors.Scale(attempt < MostRetreats - 1 ? -0.5 : 0, position);
        }

        Array.Fill(recent, value);
        dilation.Reset(subgradient);
        return true;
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
            double ceiling = falls ? value + (landscape.Accuracy() / 100) : highest + (10 * stride * dilation.Descent);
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
                step *= strides == 1 && retreats == 0 ? 0.95 : 1;
                return null;
            }

            if (strides >= 3 && retreats == 0)
                step = stride *= strides < 6 ? 1.2 : 2;
        }
    }

    private double Evaluate(double[] coordinates)
    {
        double reached = landscape.Evaluate(coordinates, subgradient);
        if (reached <= BestValue)
        {
            BestValue = reached;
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
