using Pincer.Common;
using Pincer.Simplex;

namespace Pincer.Local.Vertices;

/// <summary>The set of a linear program's optima.</summary>
internal static class OptimalFace
{
    /// <summary>A scaled reduced cost below this share of the largest cost is a tie.</summary>
    private const double Tie = 1e-12;

    /// <summary>A point that differs by less than this share of its size is the same.</summary>
    private const double SamePoint = 1e-9;

    /// <summary>
    /// The columns in which one other optimum differs from the vertex; none if there is no other, and null if the solver fails.
    /// A reduced cost of zero does not settle that, since a degenerate basic variable may block the move; so the variables with
    /// one are pushed off their bounds, as far as they will go. The solver must be at the basis, and is left with other bounds
    /// and costs.
    /// </summary>
    public static int[]? MovingColumns(LoadedProgram loaded, OptimalBasis basis)
    {
        SimplexSolver solver = loaded.Solver;
        double largestCost = 0, size = 0;
        for (int column = 0; column < loaded.ColumnCount; column++)
        {
            largestCost = Math.Max(largestCost, loaded.Program.Costs[column].Magnitude * solver.UnitOf(column));
            size = Math.Max(size, Math.Abs(basis.Values[column]) / solver.UnitOf(column));
        }
        var tied = new List<int>();
        for (int variable = 0; variable < loaded.VariableCount; variable++)
        {
            if (basis.Statuses[variable] == BasisStatus.Basic || loaded.BoundsOf(variable).IsPoint)
                continue;
            if (Math.Abs(basis.ReducedCosts[variable]) * solver.UnitOf(variable) <= Tie * largestCost)
                tied.Add(variable);
            else
                loaded.SetBounds(variable, basis.Values[variable], basis.Values[variable]);
        }
        if (tied.Count == 0)
            return [];
        int[]? moving = Push(1);
        return moving is [] ? Push(-1) : moving;

        // Free variables are pushed one way and then the other, with weights that no direction is likely to balance.
        int[]? Push(int wayOfFree)
        {
            var random = new RandomNumbers(0);
            double[] costs = new double[loaded.VariableCount];
            foreach (int variable in tied)
            {
                int way = basis.Statuses[variable] switch { BasisStatus.AtLower => 1, BasisStatus.AtUpper => -1, _ => wayOfFree };
                costs[variable] = -way * (1 + random.Next()) / solver.UnitOf(variable);
            }
            loaded.SetCosts(costs);
            LinearStatus status = solver.SolveFromFeasibleBasis();
            if (status is not (LinearStatus.Optimal or LinearStatus.Unbounded))
                return null;
            return [.. Enumerable.Range(0, loaded.ColumnCount).Where(column =>
                Math.Abs(solver.Values[column] - basis.Values[column]) > SamePoint * size * solver.UnitOf(column)
                || (status == LinearStatus.Unbounded && solver.UnboundedRay[column] != 0))];
        }
    }
}
