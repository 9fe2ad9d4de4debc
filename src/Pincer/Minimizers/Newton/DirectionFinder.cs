using Pincer.Common;
using Pincer.LinearAlgebra;

namespace Pincer.Minimizers.Newton;

/// <summary>
/// Newton's direction for the primal-dual equations, with the slacks and the bounds' multipliers condensed away.
/// </summary>
internal sealed class DirectionFinder(PrimalDual state, KktSystem system)
{
    /// <summary>What each pair's slack times multiplier should become.</summary>
    private readonly double[] targets = Scratch.Rent<double>(state.Layout.PairCount);

    /// <summary>The stationarity with the gradient of the barrier damping.</summary>
    private readonly double[] damped = Scratch.Rent<double>(state.Layout.VariableCount);
    private readonly double[] rowDamping = Scratch.Rent<double>(state.Layout.InequalityCount);
    private double parameter;

    /// <summary>
    /// Aims every pair at the barrier parameter, less the second-order error of a predicted step if one is given.
    /// </summary>
    public void Aim(double barrier, Direction? predicted = null)
    {
        parameter = barrier;
        for (int pair = 0; pair < targets.Length; pair++)
            targets[pair] = predicted is null ? barrier : barrier - (predicted.Slacks[pair] * predicted.Multipliers[pair]);
    }

    /// <summary>Finds the direction that cancels the given residuals of the rows; false if the system gives none.</summary>
    public bool Find(ReadOnlySpan<double> residuals, Direction direction, bool guess = false)
    {
        if (parameter == 0)
            return Find(state.Stationarity, residuals, direction, guess);
        BarrierLayout.Bound[] bounds = state.Layout.Bounds;
        state.Stationarity.CopyTo(damped);
        for (int pair = 0; pair < bounds.Length; pair++)
            damped[bounds[pair].Variable] += bounds[pair].Side * parameter * state.BarrierDamping[pair];
        for (int row = 0; row < rowDamping.Length; row++)
            rowDamping[row] = -parameter * state.BarrierDamping[bounds.Length + row];
        state.Problem.AddRows(rowDamping, damped);
        return Find(damped, residuals, direction, guess);
    }

    /// <summary>The same for another gradient, with no barrier damping.</summary>
    public bool Find(ReadOnlySpan<double> stationarity, ReadOnlySpan<double> residuals, Direction direction, bool guess = false)
    {
        BarrierLayout.Bound[] bounds = state.Layout.Bounds;
        double[] slacks = state.Current.Slacks, multipliers = state.Multipliers;
        Span<double> variables = system.VariableSide, rows = system.RowSide;
        for (int variable = 0; variable < variables.Length; variable++)
            variables[variable] = -stationarity[variable];
        for (int pair = 0; pair < bounds.Length; pair++)
            variables[bounds[pair].Variable] += bounds[pair].Side * targets[pair] / slacks[pair];
        for (int row = 0, pair = bounds.Length; row < rows.Length; row++, pair++)
            rows[row] = pair < slacks.Length
                ? slacks[pair] - residuals[row] - (targets[pair] / multipliers[pair])
                : -residuals[row];
        if (!system.Solve(guess))
            return false;
        system.VariableStep.CopyTo(direction.Point);
        system.RowStep.CopyTo(direction.Multipliers.AsSpan(bounds.Length));
        CompletePairs(direction);
        return true;
    }

    private void CompletePairs(Direction direction)
    {
        BarrierLayout.Bound[] bounds = state.Layout.Bounds;
        double[] slacks = state.Current.Slacks, multipliers = state.Multipliers;
        double[] slackSteps = direction.Slacks, multiplierSteps = direction.Multipliers;
        for (int pair = 0; pair < bounds.Length; pair++)
        {
            slackSteps[pair] = bounds[pair].Side * direction.Point[bounds[pair].Variable];
            multiplierSteps[pair] = ((targets[pair] - (multipliers[pair] * slackSteps[pair])) / slacks[pair]) - multipliers[pair];
        }

        for (int pair = bounds.Length; pair < slacks.Length; pair++)
            slackSteps[pair] = ((targets[pair] - (slacks[pair] * multiplierSteps[pair])) / multipliers[pair]) - slacks[pair];
        direction.PrimalRoom = Vectors.Room(slacks, slackSteps);
        direction.DualRoom = Vectors.Room(multipliers.AsSpan(0, slacks.Length), multiplierSteps);
    }
}
