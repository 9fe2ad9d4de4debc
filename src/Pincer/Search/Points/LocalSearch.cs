using Pincer.Common;
using Pincer.Intervals;
using Pincer.Local;
using Pincer.Penalty;
using Pincer.Verified.Regions.Form;

namespace Pincer.Search.Points;

/// <summary>Finds the continuous variables for given integers: by Algorithm 2 from a start, or by the simplex method where all is linear.</summary>
/// <param name="solver">The local solver.</param>
/// <param name="problem">Made on the bounds as written.</param>
/// <param name="incumbent">Is offered each point.</param>
/// <param name="deadline">The search's.</param>
internal sealed class LocalSearch(LocalSolver solver, ExtendedProblem problem, Incumbent incumbent, Deadline deadline)
{
    private static readonly WorkBudget Brief = new(150, IsHasty: true);

    /// <summary>An iteration's work for each term and item of the formulas, and besides.</summary>
    private const long WorkOfTerm = 25, WorkOfIteration = 1500, IterationsOfSetup = 6;

    private readonly double[] lower = new double[problem.VariableCount], upper = new double[problem.VariableCount];
    private readonly HashSet<long> triedAssignments = [];
    private LinearCompletion? completion;

    public bool HasContinuous { get; } =
        Enumerable.Range(0, problem.VariableCount).Any(variable => !problem.Columns[variable].IsInteger && !problem.Ranges[variable].IsPoint);

    /// <summary>The work of all its solves.</summary>
    public long Work { get; private set; }

    /// <summary>How many solves in a row have found nothing better.</summary>
    public int Failures { get; private set; }

    /// <summary>Whether the integers of a point, which are whole, come up for the first time.</summary>
    public bool IsNewAssignment(ReadOnlySpan<double> point)
    {
        long hash = 0;
        foreach (int variable in problem.Integers)
            hash = (long.RotateLeft(hash, 23) + BitConverter.DoubleToInt64Bits(point[variable] + 0.1)) * 0x2545F4914F6CDD1D;
        return triedAssignments.Add(hash);
    }

    /// <summary>Solves with the integers fixed at a start's, and returns whether that gave a better point.</summary>
    /// <param name="start">Its integers are whole.</param>
    /// <param name="box">Confines the first solve, so that it cannot slide back to a known optimum; null for no more than the bounds.</param>
    /// <param name="effort">Is charged.</param>
    public bool Solve(double[] start, Interval[]? box, Effort effort)
    {
        (long before, double level, int version) = (Work, incumbent.ClosingLevel, incumbent.Version);
        if (problem.Nonlinear.Length > 0 || !CompleteLinear(start))
        {
            Descend(start, box ?? problem.Ranges);
            if (box is not null && incumbent.Version != version)
                Descend(incumbent.Best!.Point, problem.Ranges);
        }

        Failures = incumbent.Value < level ? 0 : Failures + 1;
        effort.Charge(Work - before);
        return incumbent.Version != version;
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
            bool isInteger = problem.Columns[variable].IsInteger;
            (lower[variable], upper[variable]) = isInteger ? (start[variable], start[variable]) : (box[variable].Lower, box[variable].Upper);
        }

        LocalResult result = solver.Solve(lower, upper, new(start), Brief);
        Work += (result.Iterations + IterationsOfSetup) * (WorkOfIteration + (WorkOfTerm * problem.Form.Size));
        if (result.Answer is { } answer && answer.Objective < incumbent.Value)
            _ = incumbent.Offer(answer.Point, hasNoRoom: result.HasConverged);
    }
}
