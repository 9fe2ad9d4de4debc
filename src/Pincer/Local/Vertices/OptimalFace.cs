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
    /// Whether the vertex is the only optimum. A reduced cost of zero does not settle that, since a degenerate basic variable may
    /// block the move; so the variables with one are pushed off their bounds, as far as they will go. The solver must be at the
    /// basis, and is left with other bounds and costs.
    /// </summary>
    public static bool IsSinglePoint(LoadedProgram loaded, OptimalBasis basis)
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
        return tied.Count == 0 || !(CanMove(1) || CanMove(-1));

        // Free variables are pushed one way and then the other, with weights that no direction is likely to balance.
        bool CanMove(int wayOfFree)
        {
            var random = new RandomNumbers(0);
            double[] costs = new double[loaded.VariableCount];
            foreach (int variable in tied)
            {
                int way = basis.Statuses[variable] switch { BasisStatus.AtLower => 1, BasisStatus.AtUpper => -1, _ => wayOfFree };
                costs[variable] = -way * (1 + random.Next()) / solver.UnitOf(variable);
            }
            loaded.SetCosts(costs);
            if (solver.SolveFromFeasibleBasis() != LinearStatus.Optimal)
                return true;
            for (int column = 0; column < loaded.ColumnCount; column++)
            {
                if (Math.Abs(solver.Values[column] - basis.Values[column]) > SamePoint * size * solver.UnitOf(column))
                    return true;
            }
            return false;
        }
    }
}
