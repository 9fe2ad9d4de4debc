namespace Pincer.Local.Polishing;

/// <summary>Takes the last rounding errors off a solution of the optimality conditions.</summary>
internal static class Tidying
{
    /// <summary>A multiplier is idle when its part in each entry of the gradient is below this share.</summary>
    private const double Idle = 1e-13;

    /// <summary>
    /// Moves the free variables to the shortest decimals at which every equation holds as well as before, each in its own
    /// scale. That also finishes the slow approach to a multiple root. The conditions are evaluated before and after.
    /// </summary>
    public static void RoundPoint(OptimalityConditions conditions)
    {
        double[] point = conditions.Point, solved = (double[])point.Clone(), refused = solved;
        double[]? errors = null;
        double highest = conditions.Objective + (OptimalityConditions.Rounding * conditions.ObjectiveTerms);

        // A value that looks like zero may be a small one that is meant, so each level is also tried without zeros.
        for (int attempt = 0; attempt < 2 * ShortDecimals.Levels; attempt++)
        {
            double[] rounded = Round(conditions, solved, attempt / 2, zeros: attempt % 2 == 0);
            if (rounded.AsSpan().SequenceEqual(solved) || rounded.AsSpan().SequenceEqual(refused))
                continue;
            errors ??= Errors(conditions);
            rounded.CopyTo(point, 0);
            if (conditions.Evaluate() && conditions.Objective <= highest && AreNoWorse(Errors(conditions), errors))
                return;
            refused = rounded;
        }

        solved.CopyTo(point, 0);
        if (errors is not null)
            conditions.Evaluate();
    }

    /// <summary>Makes idle multipliers 0, and the others short decimals where they are.</summary>
    public static void RoundMultipliers(OptimalityConditions conditions)
    {
        Span<double> multipliers = conditions.Multipliers;
        for (int row = 0; row < multipliers.Length; row++)
        {
            bool isIdle = (multipliers[row] <= 0 && !conditions.IsEquality(row)) || IsIdle(conditions, row);
            multipliers[row] = isIdle ? 0 : ShortDecimals.Near(multipliers[row], ShortDecimals.Finest, 0);
        }
    }

    /// <summary>The free variables at the short decimals beside them, and the rest as they are.</summary>
    public static double[] Round(OptimalityConditions conditions, double[] point, int level, bool zeros)
    {
        var rounded = new double[point.Length];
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
        var errors = new double[count + conditions.Rows.Length];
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
