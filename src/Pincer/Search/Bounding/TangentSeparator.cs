using Pincer.Intervals;
using Pincer.Verified.Regions.Form;
using Pincer.Verified.Regions.Relaxations;

namespace Pincer.Search.Bounding;

/// <summary>
/// Measures how far a relaxation's solution is from the nonlinear formulas, and cuts it off where an estimator can.
/// </summary>
internal sealed class TangentSeparator(ExtendedProblem problem, RelaxationPlan plan, Interval[] ranges,
    LinearRelaxation relaxation)
{
    /// <summary>A miss below this, beside the size of the value or 1, is the simplex method's own tolerance.</summary>
    private const double SmallestMiss = 2e-9;

    /// <summary>A cut is worth a row only if it takes away this share of the miss.</summary>
    private const double SmallestCutShare = 0.1;

    private const int WorkOfCut = 150, WorkOfMiss = 10, WorkOfValue = 5;

    private readonly RowWriter writer = new(problem.Columns.Length, relaxation.Pool);
    private readonly double[] exact = new double[problem.Columns.Length];
    private readonly bool hasWholeEstimators = Array.Exists(plan.Estimators, estimator => estimator.IsWhole);
    private readonly List<LinearRow> found = [];

    /// <summary>By estimator, how far its column was on the wrong side of its formula at the last point measured.</summary>
    public double[] Misses { get; } = new double[plan.Estimators.Length];

    public long Work { get; private set; }

    /// <summary>Fills <see cref="Misses"/>, and returns whether there is any.</summary>
    public bool Measure(ReadOnlySpan<double> point)
    {
        if (hasWholeEstimators)
            Complete(point);
        bool isMissed = false;
        for (int index = 0; index < Misses.Length; index++)
        {
            Estimator estimator = plan.Estimators[index];
            double value = estimator.IsWhole ? exact[estimator.Column] : problem.Columns[estimator.Column].Evaluate(point);
            double own = point[estimator.Column];
            double miss = double.IsFinite(value) ? estimator.Sign * (value - own) : 1 + Math.Abs(own);
            Interval range = ranges[estimator.Column];
            Misses[index] = miss > SmallestMiss * Math.Max(Math.Abs(own), Math.Min(1, range.Magnitude)) ? miss : 0;
            isMissed |= Misses[index] > 0;
        }

        Work += WorkOfMiss * Misses.Length;
        return isMissed;
    }

    /// <summary>Adds cuts for the misses of the relaxation's solution, and returns how many.</summary>
    public int Separate()
    {
        ReadOnlySpan<double> point = relaxation.Point;
        if (!Measure(point))
            return 0;
        found.Clear();
        for (int index = 0; index < Misses.Length; index++)
        {
            if (Misses[index] == 0 || plan.Estimators[index].Cut(point, ranges, writer) is not { } cut)
                continue;
            Work += WorkOfCut;
            double depth = cut.Violation(point), size = Math.Abs(point[plan.Estimators[index].Column]);
            if (depth > SmallestCutShare * Math.Min(Misses[index], 1 + size))
                found.Add(cut);
            else
                relaxation.Pool.Return(cut);
        }

        foreach (LinearRow cut in found)
            relaxation.Add(cut);
        return found.Count;
    }

    /// <summary>Adds the tangents of the convex parts at a point of the variables, such as a local optimum.</summary>
    public void Support(ReadOnlySpan<double> variables)
    {
        Complete(variables);
        foreach (Estimator estimator in plan.Estimators)
        {
            if (estimator.IsConvex && double.IsFinite(exact[estimator.Column]) && estimator.Cut(exact, ranges, writer) is { } cut)
                relaxation.Add(cut);
        }

        Work += WorkOfCut * Misses.Length;
    }

    private void Complete(ReadOnlySpan<double> point)
    {
        for (int variable = 0; variable < problem.VariableCount; variable++)
            exact[variable] = Math.Clamp(point[variable], ranges[variable].Lower, ranges[variable].Upper);
        problem.Evaluate(exact);
        Work += WorkOfValue * exact.Length;
    }
}
