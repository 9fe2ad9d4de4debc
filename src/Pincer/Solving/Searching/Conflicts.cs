using Pincer.Common;
using Pincer.Expressions;
using Pincer.Local;
using Pincer.Search;

namespace Pincer.Solving.Searching;

/// <summary>
/// Names few rows that cannot all hold, in a model that a search has found infeasible: a deletion filter that leaves out blocks
/// of rows, and then single ones, wherever a short search proves that the rest still conflict.
/// </summary>
internal static class Conflicts
{
    private const int MostTrials = 120;
    private const long WorkOfTrial = 1_500_000;

    public static int[] Find(Model model, LocalSolver solver, Deadline deadline)
    {
        List<int> kept = [.. Enumerable.Range(0, model.RowCount)];
        int trials = 0;
        for (int block = (kept.Count + 1) / 2; block >= 1; block = block == 1 ? 0 : (block + 1) / 2)
        {
            for (int first = 0; first < kept.Count && trials < MostTrials && !deadline.HasPassed; trials++)
            {
                List<int> rest = [.. kept.Take(first), .. kept.Skip(first + block)];
                if (StillConflict(rest))
                    kept = rest;
                else
                    first += block;
            }
        }

        return [.. kept];

        bool StillConflict(List<int> rows)
        {
            var onlyRows = new bool[model.RowCount];
            foreach (int row in rows)
                onlyRows[row] = true;
            var settings =
                new SearchSettings { OnlyRows = onlyRows, WorkLimit = WorkOfTrial, NeedsProof = true, Deadline = deadline };
            return GlobalSearch.Run(model, solver, settings, null) is { Ending: SearchEnding.Closed, Best: null };
        }
    }
}
