using Pincer.Common;
using Pincer.Derivatives;

namespace Pincer.Local.Polishing;

/// <summary>
/// From a point near an optimum, solves the optimality conditions to working precision by Newton's method. A bound or a row
/// that gets in the way becomes active, and one whose multiplier has the wrong sign is let go.
/// </summary>
/// <param name="conditions">Hold the point, the multipliers and the active set, and receive the solution.</param>
/// <param name="mostFactorizations">The budget of each solve.</param>
/// <param name="deadline">Polled at each factorization.</param>
internal sealed class ActiveSetNewton(OptimalityConditions conditions, int mostFactorizations, Deadline deadline)
{
    /// <summary>How many steps a small model and a large one may take on one active set.</summary>
    private const int SmallSteps = 100, LargeSteps = 8;

    /// <summary>The equations count as solved when their sized error is below this.</summary>
    private const double Solved = 1e-12;

    /// <summary>Old factors serve while each step is shorter than this share of the last.</summary>
    private const double Fast = 0.02;

    /// <summary>Steps with new factors that are longer than this share of the last lead nowhere, or are rounding.</summary>
    private const double Stagnant = 0.9;

    /// <summary>A step up to this length is taken whole, and all that it crosses becomes active at once.</summary>
    private const double Short = 0.05;

    /// <summary>A step above this length moves the Jacobian too far for old factors, and is more than rounding.</summary>
    private const double Noticeable = 1e-3;

    /// <summary>A multiplier is negative when it is below this share of the objective's size, and a slack of its row's.</summary>
    private const double Negative = -1e-11;

    /// <summary>Without a multiplier to tell, a slack below this share of its row's size is taken for zero.</summary>
    private const double Tight = 1e-9, TightWithoutMultipliers = 1e-6;

    private int factorizationsLeft;
    private bool needsMultipliers;
    private ActiveSystem? system;

    private enum Ending { Solved, ActiveSetChanged, Failed }

    /// <summary>If the steps stayed long without leading anywhere: the last of them.</summary>
    public double[]? Drift { get; private set; }

    /// <summary>Whether the present active set has been factored.</summary>
    public bool HasFactors { get; private set; }

    /// <summary>The factors for the present active set, made now if need be; null if there are none to be had.</summary>
    public ActiveSystem? Factors() => HasFactors || (conditions.Evaluate(Order.Second) && Factor()) ? system : null;

    /// <summary>
    /// Takes as active each row and bound whose slack is smaller than its multiplier, both in the model's own scale. An
    /// interior point has their product near zero, so few are in doubt. False if the point cannot be evaluated.
    /// </summary>
    /// <param name="lacksMultipliers">Whether some multipliers are unknown, and left at zero.</param>
    public bool GuessActiveSet(bool lacksMultipliers)
    {
        needsMultipliers = lacksMultipliers;
        double tight = lacksMultipliers ? TightWithoutMultipliers : Tight;
        conditions.Evaluate();
        for (int row = 0; row < conditions.Rows.Length; row++)
        {
            double slack = -conditions.Rows[row];
            conditions.IsActive[row] |= slack <= conditions.RowSizes[row] * Math.Max(RowPressure(row), tight);
            if (!conditions.IsActive[row])
                conditions.Multipliers[row] = 0;
        }

        double[] inside = Scratch.Copy(conditions.Point);
        for (int variable = 0; variable < inside.Length; variable++)
        {
            (double lower, double upper) = (conditions.Lower[variable], conditions.Upper[variable]);
            double bound = inside[variable] - lower <= upper - inside[variable] ? lower : upper;
            double pressure = lacksMultipliers ? 0 : BoundPressure(variable, bound);
            if (Math.Abs(inside[variable] - bound) <= conditions.Sizes[variable] * (pressure > tight ? pressure : tight))
                Hold(variable, bound);
        }

        if (conditions.Evaluate(Order.Second))
            return true;

        // A formula such as log(x) keeps its variable off the bound, however near.
        for (int variable = 0; variable < inside.Length; variable++)
        {
            if (!double.IsFinite(conditions.Gradient[variable]) && conditions.Point[variable] != inside[variable])
                (conditions.Point[variable], conditions.IsFree[variable]) = (inside[variable], true);
        }

        return conditions.Evaluate(Order.Second);
    }

    /// <summary>Needs an evaluation of the second order. On success the conditions are left evaluated at the solution.</summary>
    public bool Solve()
    {
        factorizationsLeft = mostFactorizations;
        for (int round = 0; round < mostFactorizations; round++)
        {
            HasFactors = false;
            Ending ending = SolveActiveSet();
            if (ending == Ending.Failed)
                return false;
            if (ending == Ending.Solved && !CorrectActiveSet())
                return true;
            if (!conditions.Evaluate(Order.Second))
                return false;
        }

        return false;
    }

    private Ending SolveActiveSet()
    {
        bool wantsFactors = true;
        double lastLength = double.PositiveInfinity, lastFreshLength = lastLength, lastError = lastLength;
        for (int steps = 0; steps < (conditions.IsSmall ? SmallSteps : LargeSteps); steps++)
        {
            // An equation whose terms all tend to zero never gets small beside them.
            double error = conditions.OwnError();
            bool hasSettled = conditions.IsSmall
                ? lastLength <= OptimalityConditions.Rounding && error > lastError / 2
                : conditions.SizedError() <= OptimalityConditions.Rounding;
            if (error <= OptimalityConditions.Rounding || hasSettled)
                break;
            bool isFresh = wantsFactors && factorizationsLeft > 0;
            if ((isFresh && !Factor()) || !HasFactors || !system!.Solve(conditions.Gradient, conditions.Rows))
                return Ending.Failed;
            double length = needsMultipliers ? double.PositiveInfinity : conditions.LengthOf(system.Move);
            bool isStagnant = length > Stagnant * (isFresh ? lastFreshLength : lastLength);
            if (isStagnant && (wantsFactors || conditions.SizedError() <= OptimalityConditions.Rounding))
            {
                Drift = length > Noticeable ? system.Move.ToArray() : null;
                break;
            }

            if (!isStagnant && !TakeStep(system, length))
                return Ending.ActiveSetChanged;
            wantsFactors = length > Math.Min(Fast * lastLength, Noticeable);
            (lastLength, lastFreshLength, lastError) = (length, isFresh ? length : lastFreshLength, error);
            if (!conditions.Evaluate(wantsFactors ? Order.Second : Order.First))
                return Ending.Failed;

            // A large model cannot afford to solve for an active set that one step has shown to be wrong.
            if (!conditions.IsSmall && length <= Short && CorrectActiveSet())
                return Ending.ActiveSetChanged;
        }

        return Drift is null && conditions.SizedError() <= Solved ? Ending.Solved : Ending.Failed;
    }

    private bool Factor()
    {
        factorizationsLeft--;
        deadline.ThrowIfPassed();
        system ??= new(conditions, deadline);
        HasFactors = system.Factor();
        return HasFactors;
    }

    /// <summary>False if the step met a bound or a row, which is then active.</summary>
    private bool TakeStep(ActiveSystem solved, double length)
    {
        // The Hessian depends on the multipliers, so without them the first step only estimates those.
        double share = needsMultipliers ? 0 : length <= Short ? 1 : Math.Min(Room(conditions, solved.Move), 1 / length);
        share = Math.Min(share, 1);
        for (int row = 0; row < conditions.Rows.Length && !conditions.HasNoObjective; row++)
            conditions.Multipliers[row] += solved.MultiplierChanges[row];
        needsMultipliers = false;
        bool isClear = true;
        for (int row = 0; share < 1 && row < conditions.Rows.Length; row++)
        {
            if (conditions.IsActive[row]
                || conditions.Rows[row] + (share * conditions.ChangeOf(row, solved.Move)) < Negative * conditions.RowSizes[row])
                continue;
            conditions.IsActive[row] = true;
            isClear = false;
        }

        for (int variable = 0; variable < solved.Move.Length; variable++)
        {
            double move = share * solved.Move[variable];
            double bound = (move < 0 ? conditions.Lower : conditions.Upper)[variable];
            bool crosses = Math.Abs(move) > Solved * conditions.Sizes[variable]
                && Math.Abs(move) * (1 - Negative) >= Math.Abs(bound - conditions.Point[variable]);
            conditions.Point[variable] = conditions.Clamp(variable, conditions.Point[variable] + move);
            if (crosses)
                Hold(variable, bound);
            isClear &= !crosses;
        }

        return isClear;
    }

    /// <summary>The multiple of a move at which it meets a bound or, to first order, a row that is not active.</summary>
    public static double Room(OptimalityConditions conditions, ReadOnlySpan<double> move)
    {
        double room = double.PositiveInfinity;
        for (int variable = 0; variable < move.Length; variable++)
        {
            double bound = (move[variable] < 0 ? conditions.Lower : conditions.Upper)[variable];
            if (move[variable] != 0)
                room = Math.Min(room, (bound - conditions.Point[variable]) / move[variable]);
        }

        for (int row = 0; row < conditions.Rows.Length; row++)
        {
            if (!conditions.IsActive[row] && conditions.ChangeOf(row, move) is var rise and > 0)
                room = Math.Min(room, Math.Max(-conditions.Rows[row], 0) / rise);
        }

        return room;
    }

    private void Hold(int variable, double bound)
    {
        conditions.Point[variable] = bound;
        conditions.IsFree[variable] = false;
    }

    private double RowPressure(int row) => conditions.Multipliers[row] * conditions.RowSizes[row] / conditions.ObjectiveSize;

    private double BoundPressure(int variable, double bound) =>
        (bound == conditions.Lower[variable] ? 1 : -1) * conditions.Gradient[variable] * conditions.Sizes[variable]
        / conditions.ObjectiveSize;

    private bool CorrectActiveSet()
    {
        bool isAnyViolated = ActivateViolatedRows(), isAnyReleased = ReleaseWrongSigns();
        return isAnyViolated || isAnyReleased;
    }

    private bool ActivateViolatedRows()
    {
        bool found = false;
        for (int row = 0; row < conditions.Rows.Length; row++)
        {
            // Each row that rounding alone violates would cost a large model a factorization.
            double excess = conditions.Rows[row] - (conditions.IsSmall ? 0 : Solved * conditions.RowSizes[row]);
            if (conditions.IsActive[row] || excess <= 0)
                continue;
            conditions.IsActive[row] = true;
            found = true;
        }

        return found;
    }

    private bool ReleaseWrongSigns()
    {
        bool found = false;
        for (int row = 0; row < conditions.Rows.Length; row++)
        {
            if (conditions.IsEquality(row) || !(RowPressure(row) < Negative))
                continue;
            (conditions.IsActive[row], conditions.Multipliers[row]) = (false, 0);
            found = true;
        }

        for (int variable = 0; variable < conditions.Point.Length; variable++)
        {
            bool isOnBound = !conditions.IsFree[variable] && conditions.Lower[variable] < conditions.Upper[variable];
            if (!isOnBound || !(BoundPressure(variable, conditions.Point[variable]) < Negative)
                || conditions.GradientError(variable) <= Solved)
                continue;
            conditions.IsFree[variable] = true;
            found = true;
        }

        return found;
    }
}
