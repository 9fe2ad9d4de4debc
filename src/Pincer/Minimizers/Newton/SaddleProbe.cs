namespace Pincer.Minimizers.Newton;

/// <summary>
/// Looks for a way down from a stationary point where the Hessian does not vouch for a minimum: along its direction of
/// least curvature if it needed damping, or further along a last step that was still long, as on the shelf of <c>x³</c>.
/// </summary>
internal static class SaddleProbe
{
    private const int Refinements = 8;
    private const double Reach = 0.1;

    /// <summary>Returns a move in the model's variables, of about a tenth of their size; null if the point is a strict minimum.</summary>
    public static double[]? FindEscape(PenaltyProblem problem, PrimalDual state, KktSystem system, ReadOnlySpan<double> lastStep)
    {
        double[]? away = AwayFromWeakPairs(state);
        ReadOnlySpan<double> direction = away ?? lastStep;
        if (system.Damping > 0)
        {
            if (!FindLeastCurvature(state, system))
                return null;
            direction = system.VariableStep;
        }

        int[] free = state.Layout.Free;
        double length = 0;
        for (int column = 0; column < free.Length && free[column] < problem.Lower.Length; column++)
            length = Math.Max(length, Math.Abs(direction[column]) / Math.Max(Math.Abs(state.Current.Point[column]), 1));
        if (length == 0 || (system.Damping == 0 && away is null && (length < 1e-5 || !IsFlatAlong(state, system, direction))))
            return null;
        var escape = new double[problem.Lower.Length];
        for (int column = 0; column < free.Length && free[column] < escape.Length; column++)
            escape[free[column]] = Reach / length * direction[column] * problem.Scaling.Units[free[column]];
        return escape;
    }

    // A bound or a row that is near but hardly pressed lends the barrier's curvature to a direction that may have none.
    private static double[]? AwayFromWeakPairs(PrimalDual state)
    {
        BarrierLayout layout = state.Layout;
        double[]? away = null, rows = null;
        for (int pair = 0; pair < layout.PairCount; pair++)
        {
            double gap = state.Current.Gaps[pair], multiplier = state.Multipliers[pair];
            if (gap > 0.05 || multiplier > 1e-2 || multiplier < Tune.Weak * gap || multiplier > 1e2 * gap)
                continue;
            away ??= new double[layout.VariableCount];
            if (pair < layout.Bounds.Length)
                away[layout.Bounds[pair].Variable] += layout.Bounds[pair].Side;
            else
                (rows ??= new double[layout.Rows.Length])[pair - layout.Bounds.Length] = -1 / Math.Max(state.Problem.RowSize(pair - layout.Bounds.Length, state.Current.Point), 1e-3);
        }

        state.Problem.AddRows(rows, away);
        return away;
    }

    // Newton's next step is a fair share of the last one only where the curvature fades.
    private static bool IsFlatAlong(PrimalDual state, KktSystem system, ReadOnlySpan<double> direction)
    {
        double along = 0, square = 0;
        for (int column = 0; column < state.Layout.Free.Length; column++)
            (along, square) = (along + (system.VariableStep[column] * direction[column]), square + (direction[column] * direction[column]));
        return along > 0.2 * square;
    }

    // Inverse iteration on the damped system, from a fixed vector with no symmetry.
    private static bool FindLeastCurvature(PrimalDual state, KktSystem system)
    {
        Span<double> side = system.VariableSide;
        system.RowSide.Clear();
        for (int column = 0; column < side.Length; column++)
            side[column] = 0.3 + ((column + 1) * 0.6180339887498949 % 1);
        for (int count = 0; count < Refinements; count++)
        {
            side[state.Layout.Free.Length..].Clear();
            if (!system.Solve(guess: true))
                return false;
            double largest = PrimalDual.Largest(system.VariableStep);
            for (int column = 0; column < side.Length && largest > 0; column++)
                side[column] = system.VariableStep[column] / largest;
        }

        return true;
    }
}
