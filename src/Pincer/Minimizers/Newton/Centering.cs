using Pincer.Derivatives;
using Pincer.LinearAlgebra;

namespace Pincer.Minimizers.Newton;

/// <summary>Puts the interior-point method's point inside its bounds, with multipliers to match.</summary>
internal sealed class Centering(PrimalDual state, KktSystem system)
{
    // How far a cold start keeps from its bounds, and the least slack that it gives a row.
    private const double Push = 1e-2;

    // The same for a warm start, as shares of its barrier parameter; and the push below which none will do.
    private const double WarmPush = 0.1, WarmSlack = 1e-3, LeastPush = 1e-14;

    // An estimate of a multiplier is trusted up to this (Wächter and Biegler's λ_max), and a cold one is at least its reciprocal.
    private const double LargestEstimate = 1e3;

    // A slack beyond this is a far bound's.
    private const double FarSlack = 100;
    private const double LeastExcess = 1e-12;

    // What is left of a push that took the point out of a domain.
    private const double PushShrinkage = 1e-2;

    private readonly BarrierLayout layout = state.Layout;

    /// <summary>Starts from a point about which nothing is known; false if the formulas are undefined there.</summary>
    public bool StartCold(double[] start, bool isLinear = false)
    {
        if (!Place(start, Push))
            return false;
        Iterate at = state.Current;

        // Multipliers far above the slopes that they will balance would push the point far from its start.
        double slopes = 0;
        foreach (double slope in state.Problem.Gradient.AsSpan(0, layout.Free.Length))
            slopes += Math.Abs(slope);
        double typical = slopes > 0 ? Math.Clamp(slopes / layout.Free.Length, 1 / LargestEstimate, 1) : 1;
        for (int pair = 0; pair < at.Slacks.Length; pair++)
        {
            if (pair >= layout.Bounds.Length)
                at.Slacks[pair] = Math.Max(-at.Rows[pair - layout.Bounds.Length], Push);

            // A far bound is hardly active, and must not set the scale of the barrier.
            state.Multipliers[pair] = typical * Math.Min(1, FarSlack / at.Slacks[pair]);
        }

        if (isLinear && layout.PairCount > 0 && new LinearStart(state, system).TryMove() && !state.Refresh())
            return false;
        BalanceExcesses();
        if (!isLinear)
            EstimateEqualityMultipliers();
        return true;
    }

    /// <summary>Starts from an earlier answer to a similar problem, with its rows' multipliers in the user's units.</summary>
    public bool StartWarm(double[] start, double[] rowMultipliers, double barrier)
    {
        if (!Place(start, WarmPush * barrier))
            return false;
        Iterate at = state.Current;
        Span<double> rows = state.RowMultipliers;
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row] = rowMultipliers[layout.Rows[row]] * state.Problem.Scaling.Objective / state.Problem.RowScale(row);
            if (row < layout.InequalityCount)
            {
                at.Slacks[layout.Bounds.Length + row] = Math.Max(Math.Abs(at.Rows[row]), WarmSlack * barrier);
                rows[row] = Math.Max(rows[row], 0);
            }
        }

        state.Measure();
        for (int pair = 0; pair < layout.Bounds.Length; pair++)
        {
            double pressure = layout.Bounds[pair].Side * state.Stationarity[layout.Bounds[pair].Variable];
            state.Multipliers[pair] = Math.Clamp(pressure, 0, LargestEstimate * barrier / at.Slacks[pair]);
        }

        Loosen(barrier);
        BalanceExcesses();
        return true;
    }

    /// <summary>Raises each pair's product to the barrier parameter, so that the active set can change again.</summary>
    public void Loosen(double barrier)
    {
        Iterate at = state.Current;
        for (int pair = 0; pair < at.Slacks.Length; pair++)
        {
            if (pair >= layout.Bounds.Length)
                at.Slacks[pair] = Math.Max(at.Slacks[pair], Math.Min(barrier / state.Multipliers[pair], Math.Sqrt(barrier)));
            state.Multipliers[pair] = Math.Max(state.Multipliers[pair], barrier / at.Slacks[pair]);
        }

        at.Settle();
    }

    /// <summary>Resumes after a restoration, which leaves multipliers that know nothing of the objective.</summary>
    public void Resume(double barrier)
    {
        Iterate at = state.Current;
        for (int pair = 0; pair < at.Slacks.Length; pair++)
        {
            if (pair >= layout.Bounds.Length)
                at.Slacks[pair] = Math.Max(at.Slacks[pair], Math.Min(barrier, Push));
            state.Multipliers[pair] = Math.Min(barrier / at.Slacks[pair], LargestEstimate);
        }

        at.Settle();
        EstimateEqualityMultipliers();
    }

    private bool Place(double[] start, double push)
    {
        // Pushing away from the bounds may leave a formula's domain, so the push shrinks until it does not.
        for (; push > LeastPush; push *= PushShrinkage)
        {
            double[] point = state.Current.Point;
            for (int column = 0; column < point.Length; column++)
                point[column] = column < layout.Free.Length
                    ? start[layout.Free[column]] / state.Problem.Scaling.Units[layout.Free[column]]
                    : state.Problem.Shift;
            PushInside(push);
            if (state.Problem.Evaluate(state.Current, Order.Second) && state.Problem.Differentiate(state.Current))
                return true;
        }

        return false;
    }

    private void PushInside(double push)
    {
        BarrierLayout.Bound[] bounds = layout.Bounds;
        double[] point = state.Current.Point;
        for (int pair = 0; pair < bounds.Length; pair++)
        {
            (int variable, int side, double value) = bounds[pair];
            int other = pair + side;
            double width = other >= 0 && other < bounds.Length && bounds[other].Variable == variable
                ? Math.Abs(bounds[other].Value - value)
                : double.PositiveInfinity;
            double least = variable < layout.Free.Length ? push * Math.Min(Math.Max(1, Math.Abs(value)), width) : LeastExcess;
            if (side * (point[variable] - value) < least)
                point[variable] = value + (side * least);
            state.Current.Slacks[pair] = least;
        }

        for (int pair = 0; pair < bounds.Length; pair++)
            state.Current.Slacks[pair] = Math.Max(
                state.Current.Slacks[pair], bounds[pair].Side * (point[bounds[pair].Variable] - bounds[pair].Value));
    }

    // Sets each t where the penalty's slope matches the multipliers, as it will at the minimum.
    private void BalanceExcesses()
    {
        Iterate at = state.Current;
        int count = layout.VariableCount - layout.Free.Length;
        for (int rank = 0; rank < count; rank++)
        {
            double sum = count == 1 ? state.MultiplierSum : state.RowMultipliers[rank] * state.Problem.ShiftFactors[rank];
            double excess = Math.Clamp(state.Problem.ExcessFor(sum), LeastExcess, 1);
            at.Point[layout.Free.Length + rank] = excess;
            int pair = layout.Bounds.Length - count + rank;
            if (pair >= 0 && layout.Bounds[pair].Variable >= layout.Free.Length)
                at.Slacks[pair] = excess;
        }

        state.Problem.ReadValues(at);
        state.Problem.Differentiate(at);
        at.Settle();
    }

    // Without them the first Hessian would miss the equalities' curvature.
    private void EstimateEqualityMultipliers()
    {
        Span<double> equalities = state.Multipliers.AsSpan(layout.PairCount);
        equalities.Clear();
        if (!state.Problem.HasNonlinearEquality)
            return;
        state.Measure();
        system.LoadLeastSquares();
        for (int variable = 0; variable < layout.VariableCount; variable++)
            system.VariableSide[variable] = variable < layout.Free.Length ? -state.DualResiduals[variable] : 0;
        system.RowSide.Clear();
        if (!system.Factor() || !system.Solve(guess: true))
            return;
        if (Vectors.Largest(system.RowStep[layout.InequalityCount..]) <= LargestEstimate)
            system.RowStep[layout.InequalityCount..].CopyTo(equalities);
    }
}
