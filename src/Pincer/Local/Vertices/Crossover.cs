using Pincer.Intervals;
using Pincer.Simplex;

namespace Pincer.Local.Vertices;

/// <summary>Goes from a nearly optimal point and its multipliers to an optimal basis. A poor start only costs pivots.</summary>
internal static class Crossover
{
    /// <summary>A distance below this share of the mean value is rounding.</summary>
    private const double RoundingShare = 1e-13;

    /// <param name="loaded">With its own bounds and costs, which it has afterwards too.</param>
    /// <param name="point">A value for each column.</param>
    /// <param name="multipliers">For each row; positive when it presses on the lower side.</param>
    public static LinearStatus Run(LoadedProgram loaded, ReadOnlySpan<double> point, ReadOnlySpan<double> multipliers)
    {
        BasisStatus[] statuses = GuessStatuses(loaded, point, multipliers);

        // First a vertex of the optimal face, where the variables that are pressed on a bound stay there.
        for (int variable = 0; variable < statuses.Length; variable++)
        {
            Interval bounds = loaded.BoundsOf(variable);
            if (statuses[variable] == BasisStatus.AtLower)
                loaded.SetBounds(variable, bounds.Lower, bounds.Lower);
            else if (statuses[variable] == BasisStatus.AtUpper)
                loaded.SetBounds(variable, bounds.Upper, bounds.Upper);
        }
        SimplexSolver solver = loaded.Solver;
        solver.SetBasis(statuses);
        solver.Solve();

        // Then, from that vertex, a basis whose reduced costs show it optimal.
        var found = new BasisStatus[statuses.Length];
        solver.GetBasis(found);
        for (int variable = 0; variable < statuses.Length; variable++)
        {
            if (found[variable] != BasisStatus.Basic && statuses[variable] != BasisStatus.Basic)
                found[variable] = statuses[variable];
        }
        loaded.ResetBounds();
        solver.SetBasis(found);
        return solver.SolveFromFeasibleBasis();
    }

    /// <summary>The same from a point too rough to show the optimal face, which only suggests a first basis.</summary>
    public static LinearStatus RunFromAfar(LoadedProgram loaded, ReadOnlySpan<double> point, ReadOnlySpan<double> multipliers)
    {
        loaded.Solver.SetBasis(GuessStatuses(loaded, point, multipliers));
        return loaded.Solver.Solve();
    }

    /// <summary>
    /// A model's multipliers press on its rows' upper sides when positive, and a linear program's on the lower ones.
    /// </summary>
    public static double[] OtherSign(ReadOnlySpan<double> multipliers)
    {
        double[] negated = new double[multipliers.Length];
        for (int row = 0; row < negated.Length; row++)
            negated[row] = double.IsFinite(multipliers[row]) ? 0 - multipliers[row] : 0;
        return negated;
    }

    /// <summary>
    /// Near an optimum, a variable's distance from its bound or its reduced cost is tiny. The tinier one is zero.
    /// </summary>
    private static BasisStatus[] GuessStatuses(LoadedProgram loaded, ReadOnlySpan<double> point, ReadOnlySpan<double> multipliers)
    {
        double[] values = loaded.WithRowSums(point), reducedCosts = loaded.ReducedCosts(loaded.Program.Costs, multipliers);
        SimplexSolver solver = loaded.Solver;
        double valueSum = 0, costSum = 0;
        for (int variable = 0; variable < values.Length; variable++)
        {
            valueSum += Math.Abs(values[variable]) / solver.UnitOf(variable);
            costSum += Math.Abs(reducedCosts[variable]) * solver.UnitOf(variable);
        }
        double distancePerCost = costSum > 0 ? valueSum / costSum : 0;
        double noise = RoundingShare * valueSum / values.Length;
        var statuses = new BasisStatus[values.Length];
        for (int variable = 0; variable < values.Length; variable++)
        {
            Interval bounds = loaded.BoundsOf(variable);
            double below = values[variable] - bounds.Lower, above = bounds.Upper - values[variable];
            double unit = solver.UnitOf(variable), pressure = distancePerCost * Math.Abs(reducedCosts[variable]) * unit;
            bool isPressed = bounds.IsPoint || Math.Min(below, above) / unit <= pressure + noise;
            statuses[variable] = !isPressed ? BasisStatus.Basic : below <= above ? BasisStatus.AtLower : BasisStatus.AtUpper;
        }
        return statuses;
    }
}
