using Pincer.Local;
using Pincer.Verified;

namespace Pincer.Solving;

/// <summary>
/// Leaves rows out of a proved conflict, many at a time and then one by one, for as long as the rest still conflict.
/// </summary>
internal static class ConflictShrinker
{
    private const int MostSolves = 60;

    public static Finding Shrink(LocalSolver solver, Finding finding)
    {
        if (finding is not { Conflict: { } conflict, Answer.Point: var point })
            return finding;
        var verdicts = new Verdicts(solver.Workspace);
        try
        {
            int solves = 0;
            for (int chunk = conflict.Rows.Length / 2; chunk >= 1 && conflict.Rows.Length > 2; chunk /= 2)
            {
                for (int first = 0; first < conflict.Rows.Length && solves < MostSolves; solves++)
                {
                    int[] rest = [.. conflict.Rows.Where((_, rank) => rank < first || rank >= first + chunk)];
                    Conflict? smaller = verdicts.ProveConflictByMultipliers(solver.MinimizeViolation(point, rest));
                    if (smaller?.Rows.Length < conflict.Rows.Length)
                        conflict = smaller;
                    else
                        first += chunk;
                }
            }
        }
        catch (OperationCanceledException)
        {
            // The conflict so far is proved, if not the smallest.
        }

        return finding with { Conflict = conflict };
    }
}
