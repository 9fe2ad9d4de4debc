using Pincer.Common;

namespace Pincer.Local.Polishing;

/// <summary>Takes the last rounding errors off a solution of the optimality conditions.</summary>
internal static class Tidying
{
    /// <summary>A multiplier is idle when its part in each entry of the gradient is below this share.</summary>
    private const double Idle = 1e-13;

    /// <summary>The conditions are evaluated before and after.</summary>
    public static void Tidy(OptimalityConditions conditions)
    {
        bool areMultipliersNew = RoundMultipliers(conditions), isPointNew = PutOnPlainBounds(conditions);
        if (areMultipliersNew || isPointNew)
            conditions.Evaluate();
        RoundPoint(conditions);
    }

    /// <summary>An active row in one variable is a bound in all but name, so the variable goes right onto it.</summary>
    private static bool PutOnPlainBounds(OptimalityConditions conditions)
    {
        bool hasMoved = false;
        for (int row = 0; row < conditions.Rows.Length; row++)
        {
            if (!conditions.IsActive[row] || conditions.Rows[row] == 0 || conditions.VariablesOf(row) is not [var variable]
                || !conditions.IsFree[variable] || conditions.EdgeOf(row) is not { } edge)
                continue;
            conditions.Point[variable] = conditions.Clamp(variable, edge);
            hasMoved = true;
        }

        return hasMoved;
    }

    /// <summary>
    /// Moves the free variables to the shortest decimals at which every equation holds as well as before, each in its own
    /// scale. That also finishes the slow approach to a multiple root.
    /// </summary>
    private static void RoundPoint(OptimalityConditions conditions)
    {
        double[] point = conditions.Point, solved = Scratch.Copy(point), refused = solved;
        double[]? errors = null;
        double highest = conditions.Objective + (OptimalityConditions.Rounding * conditions.ObjectiveTerms);

        // A value that looks like zero may be a small one that is meant, so each level is also tried without zeros.
        for (int attempt = conditions.IsSmall ? 0 : 2 * ShortDecimals.Finest; attempt < 2 * ShortDecimals.Levels; attempt++)
        {
            double[] rounded = Round(conditions, solved, attempt / 2, zeros: attempt % 2 == 0);
            if (rounded.AsSpan().SequenceEqual(solved) || rounded.AsSpan().SequenceEqual(refused))
                continue;
            errors ??= Errors(conditions);
            rounded.CopyTo(point);
            if (conditions.Evaluate() && conditions.Objective <= highest && AreNoWorse(Errors(conditions), errors))
                return;
            refused = rounded;
        }

        solved.CopyTo(point);
        if (errors is not null)
            conditions.Evaluate();
    }

    /// <summary>Makes idle multipliers 0, and the others short decimals where they are; false if none changes.</summary>
    private static bool RoundMultipliers(OptimalityConditions conditions)
    {
        Span<double> multipliers = conditions.Multipliers;
        bool hasChanged = false;
        for (int row = 0; row < multipliers.Length; row++)
        {
            bool isIdle = (multipliers[row] <= 0 && !conditions.IsEquality(row)) || IsIdle(conditions, row);
            double rounded = isIdle ? 0 : ShortDecimals.Near(multipliers[row], ShortDecimals.Finest, 0);
            hasChanged |= rounded != multipliers[row];
            multipliers[row] = rounded;
        }

        return hasChanged;
    }

    /// <summary>The free variables at the short decimals beside them, and the rest as they are.</summary>
    public static double[] Round(OptimalityConditions conditions, double[] point, int level, bool zeros)
    {
        var rounded = Scratch.Rent<double>(point.Length);
        for (int variable = 0; variable < point.Length; variable++)
        {
            double size = zeros ? conditions.Sizes[variable] : 0;
            rounded[variable] = conditions.IsFree[variable]
                ? conditions.Clamp(variable, ShortDecimals.Near(point[variable], level, size))
                : point[variable];
        }

        return rounded;
    }

    private static bool IsIdle(OptimalityConditions conditions, int row)
    {
        ReadOnlySpan<int> variables = conditions.VariablesOf(row);
        ReadOnlySpan<double> slopes = conditions.SlopesOf(row);
        for (int entry = 0; entry < variables.Length; entry++)
        {
            double whole = conditions.ObjectiveSize / conditions.Sizes[variables[entry]];
            if (!(Math.Abs(conditions.Multipliers[row] * slopes[entry]) <= Idle * whole))
                return false;
        }

        return true;
    }

    /// <summary>What is left of each equation beyond rounding: the gradient's entries, then the rows.</summary>
    private static double[] Errors(OptimalityConditions conditions)
    {
        int count = conditions.Point.Length;
        var errors = Scratch.Rent<double>(count + conditions.Rows.Length);
        for (int variable = 0; variable < count; variable++)
        {
            if (conditions.IsFree[variable] && conditions.GradientError(variable) > OptimalityConditions.Rounding)
                errors[variable] = Math.Abs(conditions.Gradient[variable]);
        }

        for (int row = 0; row < conditions.Rows.Length; row++)
        {
            double miss = conditions.IsActive[row] ? Math.Abs(conditions.Rows[row]) : conditions.Rows[row];
            if (miss > OptimalityConditions.Rounding * conditions.RowTerms[row])
                errors[count + row] = miss;
        }

        return errors;
    }

    private static bool AreNoWorse(double[] errors, double[] before)
    {
        for (int equation = 0; equation < errors.Length; equation++)
        {
            if (errors[equation] > 2 * before[equation])
                return false;
        }

        return true;
    }
}
