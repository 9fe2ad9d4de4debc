using Pincer.Common;
using Pincer.Verified;

namespace Pincer.Minimizers.Newton;

/// <summary>
/// Judges how far the current point may be from the minimum of <c>F</c>, and the lower bound that its multipliers give.
/// </summary>
internal sealed class GapCertificate(PrimalDual state, KktSystem system)
{
    private const int CalmSteps = 3;
    private const double Rounding = 1e-15;

    // A row may be off by these shares of its size, and never by more than so much in the user's units; where the miss is only
    // its rounding, by as much as an answer may.
    private const double InequalityResidual = 1e-12, EqualityResidual = 1e-10, LargestResidual = 1e-8, LeastRowSize = 1e-2;

    // Curvature may vouch for a gradient that is worth up to so many times the allowance without it.
    private const double MostVouched = 100;

    // Within this factor of a slope, the inertia correction is taken to be what holds it.
    private const double HeldSlopeFactor = 100;

    private readonly BarrierLayout layout = state.Layout;
    private readonly double[] reaches = Scratch.Rent<double>(state.Layout.VariableCount);

    // Of the unbroken run of iterations whose allowance was small: the last one, how many, and the largest allowance.
    private (int Last, int Count, double Largest) calm = (-2, 0, 0);
    private bool wantsToLeave;

    /// <summary>The multipliers that the last bound used.</summary>
    public double[] Multipliers { get; } = Scratch.Rent<double>(state.Layout.MultiplierCount);

    /// <summary>What the gradient that those multipliers leave may be worth.</summary>
    public double Allowance { get; private set; }

    /// <summary>How far the rows' residuals and the balance of <c>t</c> may move the objective.</summary>
    public double ResidualWorth()
    {
        ReadOnlySpan<double> multipliers = state.RowMultipliers;
        double worth = 0, overshoot = 0;
        for (int row = 0; row < multipliers.Length; row++)
            worth += Math.Abs(multipliers[row] * state.Current.Residuals[row]);

        // A row that stands above t raises g, and so costs what all rows together do, however small its own multiplier.
        for (int row = 0; layout.VariableCount == layout.Free.Length + 1 && row < layout.PenalizedCount; row++)
        {
            if (state.Current.Rows[row] > 0)
                overshoot = Math.Max(overshoot, state.Current.Rows[row] / state.Problem.ShiftFactors[row]);
        }

        worth += overshoot > 0 ? overshoot * state.MultiplierSum : 0;
        for (int excess = layout.Free.Length; excess < layout.VariableCount; excess++)
        {
            double level = Math.Abs(state.Current.Point[excess]), residual = Math.Abs(state.DualResiduals[excess]);
            double curvature = state.Problem.PenaltyCurvature(level), slope = Math.Abs(state.Problem.Gradient[excess]);
            worth += residual * (curvature > 0 ? (residual + slope) / curvature : Math.Max(level, state.Problem.Shift));
        }

        return worth;
    }

    /// <summary>
    /// Whether each row is on the side where its slack puts it, or off by no more than is small beside its own size.
    /// </summary>
    public bool RowsHold()
    {
        Iterate at = state.Current;
        for (int row = 0; row < at.Residuals.Length; row++)
        {
            double residual = Math.Abs(at.Residuals[row]);
            double room = row < layout.InequalityCount ? at.Slacks[layout.Bounds.Length + row] : 0;
            if (row < layout.PenalizedCount)
                room += state.Problem.ShiftFactors[row] * Math.Abs(state.Problem.Shift - at.Point[layout.ExcessOf(row)]);
            if (residual <= room / 2 || (row >= layout.PenalizedCount && row < layout.InequalityCount))
                continue;
            double size = state.Problem.RowSize(row, at.Point), plain = residual / state.Problem.RowScale(row);
            bool rounding = residual <= 2 * Rounding * size && plain <= FeasibilityCheck.LargestMiss;
            double share = row < layout.InequalityCount ? InequalityResidual : EqualityResidual;
            if (!rounding && (plain > LargestResidual || residual > share * Math.Max(size, LeastRowSize)))
                return false;
        }

        return true;
    }

    /// <summary>Charges each variable's remaining gradient for a move of its own size. It needs no factorization.</summary>
    public double AllowPlainly()
    {
        state.Multipliers.CopyTo(Multipliers);
        Allowance = PlainWorth();
        return Allowance;
    }

    /// <summary>
    /// Whether the remaining gradient is worth at most <paramref name="allowed"/>. Curvature alone may not vouch for that,
    /// since beside a pole it is huge and fades within a step: the gradient itself must be small too, or else have shown
    /// over several iterations that it is rounding and leads nowhere.
    /// </summary>
    public bool IsStationary(double allowed, int iteration)
    {
        Allowance = AllowByCurvature();
        if (!(Allowance <= allowed))
            return false;
        if (iteration > calm.Last + 1)
            calm = (iteration - 1, 0, 0);
        bool settled = calm.Count >= CalmSteps && Allowance <= calm.Largest;
        calm = (iteration, calm.Count + iteration - calm.Last, Math.Max(calm.Largest, Allowance));
        return settled || (!wantsToLeave && PlainWorth() <= MostVouched * allowed);
    }

    /// <summary>
    /// Cancels the remaining gradient by a Newton step on the system at this point. What curvature absorbs is charged at
    /// four times the predicted gain; what only the inertia correction or a multiplier of the wrong
    /// sign absorbs, for a move of full size.
    /// </summary>
    private double AllowByCurvature()
    {
        wantsToLeave = false;
        Span<double> side = system.VariableSide;
        for (int variable = 0; variable < side.Length; variable++)
            side[variable] = variable < layout.Free.Length ? -state.DualResiduals[variable] : 0;
        system.RowSide.Clear();
        state.Multipliers.CopyTo(Multipliers);
        if (!system.Solve())
            return double.PositiveInfinity;

        ReadOnlySpan<double> step = system.VariableStep;
        double decrement = 0, unexplained = 0;
        for (int variable = 0; variable < layout.Free.Length; variable++)
        {
            decrement += side[variable] * step[variable];
            double left = system.InertiaCorrection * Math.Abs(step[variable]), reach = SizeOf(variable);

            // A slope of the objective that only the inertia correction holds runs as far as its own
            // curvature lets it, whatever the unit.
            double slope = Math.Abs(state.Problem.Gradient[variable]), curvature = system.CurvatureOf(variable);
            if (slope > 0 && left > slope / HeldSlopeFactor && left < HeldSlopeFactor * slope && curvature >= 0)
                reach = Math.Max(reach, left / curvature);
            unexplained += left * reach;
        }

        for (int index = 0; index < Multipliers.Length; index++)
        {
            int row = index - layout.Bounds.Length;
            if (row >= 0)
                Multipliers[index] += system.RowStep[row];
            else
                Multipliers[index] *=
                    1 - (layout.Bounds[index].Side * step[layout.Bounds[index].Variable] / state.Current.Slacks[index]);
            if (index >= layout.PairCount || Multipliers[index] >= 0)
                continue;
            wantsToLeave |= Multipliers[index] < -state.Multipliers[index];
            unexplained -= Multipliers[index]
                * (row >= 0 ? state.Problem.RowSize(row, state.Current.Point) : SizeOf(layout.Bounds[index].Variable));
            Multipliers[index] = 0;
        }

        return (2 * Math.Abs(decrement)) + unexplained;
    }

    /// <summary>
    /// <c>L</c> at the point, without <c>s</c>, <c>t</c> or <c>C</c>, less the allowance and the objective's rounding.
    /// </summary>
    public double Bound()
    {
        Iterate at = state.Current;
        double terms = 0;
        for (int pair = 0; pair < layout.Bounds.Length; pair++)
            terms -= layout.Bounds[pair].Variable < layout.Free.Length ? Multipliers[pair] * at.Slacks[pair] : 0;
        ReadOnlySpan<double> values = state.Problem.Evaluator.Values;
        for (int row = 0; row < at.Rows.Length; row++)
            terms += Multipliers[layout.Bounds.Length + row] * state.Problem.RowScale(row) * values[1 + layout.Rows[row]];
        return at.Objective + terms - Allowance
            - (Rounding * state.Problem.Scaling.Objective * state.Problem.Evaluator.TermSize(0));
    }

    // A gradient that presses a variable against a bound is worth no more than the distance to it.
    private double PlainWorth()
    {
        for (int variable = 0; variable < layout.Free.Length; variable++)
            reaches[variable] = SizeOf(variable);
        for (int pair = 0; pair < layout.Bounds.Length; pair++)
        {
            (int variable, int side, _) = layout.Bounds[pair];
            if (side * state.Stationarity[variable] > 0)
                reaches[variable] = Math.Min(reaches[variable], state.Current.Slacks[pair]);
        }

        double worth = 0;
        for (int variable = 0; variable < layout.Free.Length; variable++)
            worth += Math.Abs(state.DualResiduals[variable]) * reaches[variable];
        return worth;
    }

    private double SizeOf(int variable) => Math.Max(Math.Abs(state.Current.Point[variable]), 1);
}
