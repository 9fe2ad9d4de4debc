using Pincer.Common;
using Pincer.Intervals;
using Pincer.Local;
using Pincer.Penalty;
using Pincer.Verified.Regions;
using Pincer.Verified.Regions.Form;

namespace Pincer.Search.Points;

/// <summary>
/// Finds the continuous variables for given integers: by Algorithm 2 from a start, or by the simplex method where all is linear.
/// </summary>
internal sealed class LocalSearch
{
    private static readonly WorkBudget Brief = new(Iterations: 150, IsHasty: true);

    /// <summary>An iteration's work for each term and item of the formulas, and besides.</summary>
    private const long WorkOfTerm = 25, WorkOfIteration = 1500, IterationsOfSetup = 6;

    private readonly LocalSolver solver;
    private readonly ExtendedProblem problem;
    private readonly Incumbent incumbent;
    private readonly Deadline deadline;
    private readonly Region region;
    private readonly Contractor contractor;
    private readonly double[] lower, upper;
    private readonly HashSet<long> triedAssignments = [];
    private LinearCompletion? completion;

    /// <summary>Whether propagating the bounds as written has left any point; null until integers are first fixed.</summary>
    private bool? hasPoints;

    /// <param name="solver">The local solver.</param>
    /// <param name="problem">Made on the bounds as written.</param>
    /// <param name="incumbent">Is offered each point.</param>
    /// <param name="deadline">The search's.</param>
    public LocalSearch(LocalSolver solver, ExtendedProblem problem, Incumbent incumbent, Deadline deadline)
    {
        (this.solver, this.problem, this.incumbent, this.deadline) = (solver, problem, incumbent, deadline);
        region = new(problem);
        contractor = new(problem, region);
        (lower, upper) = (new double[problem.VariableCount], new double[problem.VariableCount]);
        HasContinuous =
            Enumerable.Range(0, lower.Length).Any(variable => !region.IsInteger[variable] && !region.Ranges[variable].IsPoint);
    }

    public bool HasContinuous { get; }

    /// <summary>The work of all its solves.</summary>
    public long Work { get; private set; }

    /// <summary>How many solves in a row have found nothing better.</summary>
    public int Failures { get; private set; }

    /// <summary>One for another thread, which offers its points to that thread's incumbent.</summary>
    public LocalSearch Twin(Incumbent other) => new(solver.Twin(), problem, other, deadline);

    /// <summary>Whether the integers of a point, which are whole, come up for the first time.</summary>
    public bool IsNewAssignment(ReadOnlySpan<double> point)
    {
        // The fraction fills the low bits, which are zero in a whole number. A collision only costs a solve.
        long hash = 0;
        foreach (int variable in problem.Integers)
            hash = (long.RotateLeft(hash, 23) + BitConverter.DoubleToInt64Bits(point[variable] + 0.1)) * 0x2545F4914F6CDD1D;
        return triedAssignments.Add(hash);
    }

    /// <summary>Solves with the integers fixed at a start's.</summary>
    /// <param name="start">Its integers are whole.</param>
    /// <param name="box">
    /// Confines the first solve, so that it cannot slide back to a known optimum; null for no more than the bounds.
    /// </param>
    /// <param name="effort">Is charged.</param>
    public void Solve(double[] start, Interval[]? box, Effort effort)
    {
        (long before, double level, int version) = (Work, incumbent.ClosingLevel, incumbent.Version);
        if ((problem.Nonlinear.Length > 0 || !CompleteLinear(start)) && (problem.Integers.Length == 0 || FixIntegers(start)))
        {
            Descend(start, box ?? problem.Ranges);
            if (box is not null && incumbent.Version != version)
                Descend(incumbent.Best!.Point, problem.Ranges);
        }

        Failures = incumbent.Value < level ? 0 : Failures + 1;
        effort.Charge(Work - before);
    }

    private bool CompleteLinear(double[] start)
    {
        completion ??= new(problem, deadline);
        long before = completion.Work;
        bool isSettled = completion.Complete(start, incumbent);
        Work += completion.Work - before + (WorkOfTerm * problem.Form.Size);
        return isSettled;
    }

    private void Descend(double[] start, Interval[] box)
    {
        for (int variable = 0; variable < lower.Length; variable++)
        {
            Interval range = Pinned(region.Ranges[variable].Intersect(problem.Ranges[variable])) ?? box[variable];
            (lower[variable], upper[variable]) = (range.Lower, range.Upper);
        }

        // From one start the two methods often reach different basins, so they take turns.
        Strategy strategy = solver.SuitsLeastSquares && Failures % 2 == 0 ? Strategy.LeastSquares : Strategy.Bold;
        LocalResult result = solver.Solve(lower, upper, new(start) { Strategy = strategy }, Brief);
        Work += (result.Iterations + IterationsOfSetup) * (WorkOfIteration + (WorkOfTerm * problem.Form.Size));
        int version = incumbent.Version;
        if (result.Answer is { } answer && answer.Objective < incumbent.Value)
            _ = incumbent.Offer(answer.Point, isSettled: answer.IsNearlyFeasible
                && (result.HasConverged || answer.Violation == 0));
        if (incumbent.Version != version)
            incumbent.Multipliers = result.AsStart()!.Multipliers;
    }

    /// <summary>
    /// Propagates the integers of a start, which is false if they leave no point. A variable that this pins is fixed for the
    /// solve, since an interior-point method suffers where there is no interior.
    /// </summary>
    private bool FixIntegers(double[] start)
    {
        long before = contractor.Work;
        region.UndoTo(0);
        bool isKept = hasPoints ??= PropagateBounds();
        foreach (int variable in problem.Integers)
            isKept = isKept && contractor.Restrict(variable, start[variable]);
        isKept = isKept && contractor.Propagate();
        Work += contractor.Work - before;
        return isKept;
    }

    private bool PropagateBounds()
    {
        contractor.WakeAll();
        bool isKept = contractor.Propagate();
        region.Commit();
        return isKept;
    }

    /// <summary>The one value that a range holds but for rounding, with the fewest digits; null if it is wider.</summary>
    private static double? Pinned(Interval range)
    {
        const double Rounding = 1e-12, SmallestSize = 1e-3;
        const int Decimals = 9;
        if (!(range.Upper - range.Lower <= Rounding * Math.Max(range.Mignitude, SmallestSize)))
            return null;
        double rounded = Math.Round(range.Middle, Decimals);
        return range.Contains(rounded) ? rounded : range.Middle;
    }
}
