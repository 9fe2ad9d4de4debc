using Pincer.Common;
using Pincer.Local;
using Pincer.Minimizers;
using Pincer.Solving.Reporting;

namespace Pincer.Solving;

/// <summary>The one sequence that every solve follows.</summary>
internal sealed class SolveSequence(LocalModel compiled, SolverOptions options, Deadline deadline)
{
    private readonly int threads = options.Threads ?? Environment.ProcessorCount;
    private readonly ProgressReporter? progress = options.Progress is { } listener ? new(listener, compiled.Model.Sign) : null;

    public SolveResult Run(LocalStart start)
    {
        // Solve from the user's start, with retries.
        LocalSolver solver = NewSolver(threads);
        Finding own = LinearSolve.Try(solver, start) ?? new LeastSquaresFirst(solver).Solve(start, persists: true);

        // Solve from further starts, if they were asked for and can help.
        List<Finding> findings = options.Starts == 1
            ? [own]
            : MultiStart.Run(solver, own, start.Point, SolveAlone);
        Finding best = StartsReport.Best(findings);

        // Refine what will be reported.
        best = new Verdicts(solver.Workspace).WithNarrowConflict(best);
        best = ConflictShrinker.Shrink(solver, best);

        // Grade once.
        SolveResult result = Grader.Grade(solver, best);
        return options.Starts == 1 ? result : StartsReport.Add(result, compiled.Model, findings);
    }

    private Finding SolveAlone(double[] start) => new LeastSquaresFirst(NewSolver(1)).Solve(new(start), persists: false);

    private LocalSolver NewSolver(int threadCount) => new(compiled, options, deadline, threadCount) { Progress = progress };
}
