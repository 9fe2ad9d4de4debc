using Pincer.Local;
using Pincer.Penalty;

namespace Pincer.Solving;

/// <summary>
/// A sum of squares on a box goes to Levenberg-Marquardt first. That settles it only at a strict minimum; a saddle, a valley or
/// a plateau is left to the usual attempts.
/// </summary>
internal sealed class LeastSquaresFirst(LocalSolver solver)
{
    private readonly Attempts attempts = new(solver);

    /// <param name="start">Its strategy is set here.</param>
    /// <param name="persists">False where other starts will be tried anyway.</param>
    public Finding Solve(LocalStart start, bool persists)
    {
        if (!solver.SuitsLeastSquares)
            return attempts.Solve(start, persists);
        LocalResult fitted = Fit(start.Point);
        if (fitted.HasConverged || fitted.Status == SolutionStatus.Limit)
            return attempts.Conclude(fitted);

        // Newton's method gets off saddles, and may end where least squares can finish.
        Finding usual = attempts.Solve(start, persists);
        if (usual is not { Status: SolutionStatus.Optimal or SolutionStatus.Stalled, Answer: { } answer })
            return usual;
        LocalResult refitted = Fit(answer.Point);
        LocalResult lower = fitted.Answer?.Objective < refitted.Answer?.Objective - usual.Tolerance ? fitted : refitted;
        if (lower.HasConverged && lower.Answer!.Objective <= answer.Objective + usual.Tolerance)
            return attempts.Conclude(lower);

        // Or least squares found a lower valley, whose floor is then to be confirmed.
        if (!(lower.Answer?.Objective < answer.Objective - usual.Tolerance))
            return usual;
        Finding confirmed = attempts.Solve(new(lower.Answer.Point), persists: false);
        return confirmed.IsBetterThan(usual) ? confirmed : usual;
    }

    private LocalResult Fit(double[] start) =>
        solver.Solve(new(start) { Strategy = Strategy.LeastSquares }, WorkBudget.Unlimited);
}
