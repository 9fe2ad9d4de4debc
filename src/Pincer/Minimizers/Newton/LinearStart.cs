namespace Pincer.Minimizers.Newton;

/// <summary>
/// Mehrotra's start (1992) for a linear model: the shortest moves that meet the rows and balance the costs, and then equally far
/// inside all bounds. From a start much smaller than the answer the steps would be short for a hundred iterations.
/// </summary>
internal sealed class LinearStart(PrimalDual state, KktSystem system)
{
    /// <summary>The worst slack or multiplier ends up positive by half of what it lacked.</summary>
    private const double Overshoot = 1.5;

    /// <summary>A bound further off than this many times the rest has no say in the balance.</summary>
    private const double FarFactor = 1e3;

    /// <summary>A variable with two bounds keeps this share of their distance from each.</summary>
    private const double ShareOfWidth = 0.1;

    private const double LeastShift = 1e-2;
    private const double LeastSlack = 1e-12;

    private readonly BarrierLayout layout = state.Layout;
    private readonly BarrierLayout.Bound[] bounds = state.Layout.Bounds;

    /// <summary>
    /// Moves the state, whose derivatives must be fresh. False, with the state unmoved, if the system is singular.
    /// </summary>
    public bool TryMove()
    {
        system.LoadLeastSquares();
        if (!system.Factor() || EstimatePoint() is not { } point || EstimateMultipliers() is not { } multipliers)
            return false;
        double[] slacks = new double[layout.PairCount];
        for (int pair = 0; pair < slacks.Length; pair++)
        {
            slacks[pair] = pair < bounds.Length
                ? bounds[pair].Side * (point[bounds[pair].Variable] - bounds[pair].Value)
                : point[layout.VariableCount + pair - bounds.Length];
        }
        (double slackShift, double multiplierShift) = Shifts(slacks, multipliers);
        Iterate at = state.Current;
        point.AsSpan(0, layout.Free.Length).CopyTo(at.Point);
        for (int pair = 0; pair < bounds.Length; pair++)
        {
            (int variable, int side, double value) = bounds[pair];
            double least = Math.Min(slackShift, ShareOfWidth * Width(pair));
            if (variable < layout.Free.Length && side * (at.Point[variable] - value) < least)
                at.Point[variable] = value + side * least;
        }
        for (int pair = 0; pair < slacks.Length; pair++)
        {
            at.Slacks[pair] = pair < bounds.Length
                ? Math.Max(bounds[pair].Side * (at.Point[bounds[pair].Variable] - bounds[pair].Value), LeastSlack)
                : Math.Max(slacks[pair], 0) + slackShift;
            double nearness = Math.Min(1, FarFactor * slackShift / at.Slacks[pair]);
            multipliers[pair] = (Math.Max(multipliers[pair], 0) + multiplierShift) * nearness;
        }
        multipliers.CopyTo(state.Multipliers);
        return true;
    }

    /// <summary>The variables, and then the inequalities' slacks.</summary>
    private double[]? EstimatePoint()
    {
        Iterate at = state.Current;
        system.VariableSide.Clear();
        for (int row = 0; row < at.Rows.Length; row++)
            system.RowSide[row] = row < layout.InequalityCount ? -Math.Max(at.Rows[row], 0) : -at.Rows[row];
        if (!system.Solve(guess: true))
            return null;
        double[] point = new double[layout.VariableCount + layout.InequalityCount];
        for (int variable = 0; variable < layout.Free.Length; variable++)
            point[variable] = at.Point[variable] + system.VariableStep[variable];
        for (int variable = layout.Free.Length; variable < layout.VariableCount; variable++)
            point[variable] = at.Point[variable];
        for (int row = 0; row < layout.InequalityCount; row++)
            point[layout.VariableCount + row] = -at.Rows[row] - system.RowSide[row] - system.RowStep[row];
        return point;
    }

    private double[]? EstimateMultipliers()
    {
        for (int variable = 0; variable < layout.VariableCount; variable++)
            system.VariableSide[variable] = variable < layout.Free.Length ? -state.Problem.Gradient[variable] : 0;
        system.RowSide.Clear();
        if (!system.Solve(guess: true))
            return null;
        double[] multipliers = new double[layout.MultiplierCount];
        system.RowStep.CopyTo(multipliers.AsSpan(bounds.Length));
        for (int pair = 0; pair < bounds.Length; pair++)
        {
            double pressure = -bounds[pair].Side * system.VariableStep[bounds[pair].Variable];
            multipliers[pair] = double.IsFinite(Width(pair)) ? Math.Max(pressure, 0) : pressure;
        }
        return multipliers;
    }

    /// <summary>Enough to make all positive, and then as much again as evens out their products.</summary>
    private static (double Slack, double Multiplier) Shifts(double[] slacks, double[] multipliers)
    {
        double slackShift = LeastShift, multiplierShift = LeastShift;
        for (int pair = 0; pair < slacks.Length; pair++)
        {
            slackShift = Math.Max(slackShift, -Overshoot * slacks[pair]);
            multiplierShift = Math.Max(multiplierShift, -Overshoot * multipliers[pair]);
        }
        double products = 0, slackSum = 0, multiplierSum = 0;
        for (int pair = 0; pair < slacks.Length; pair++)
        {
            double slack = Math.Min(slacks[pair] + slackShift, FarFactor * Math.Max(slackShift, 1));
            double multiplier = multipliers[pair] + multiplierShift;
            products += slack * multiplier;
            slackSum += slack;
            multiplierSum += multiplier;
        }
        return (slackShift + products / (2 * multiplierSum), multiplierShift + products / (2 * slackSum));
    }

    private double Width(int pair)
    {
        int other = pair + bounds[pair].Side;
        return other >= 0 && other < bounds.Length && bounds[other].Variable == bounds[pair].Variable
            ? Math.Abs(bounds[other].Value - bounds[pair].Value)
            : double.PositiveInfinity;
    }
}
