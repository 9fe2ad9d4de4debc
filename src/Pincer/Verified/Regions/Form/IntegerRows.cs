using Pincer.Intervals;
using Pincer.Verified.Forms;

namespace Pincer.Verified.Regions.Form;

/// <summary>
/// A sum as <c>Step · (Whole + Rest)</c>, where Whole has whole weights without a common divisor, and no constant.
/// </summary>
internal sealed record WholeSum(LinearSum Whole, Interval Step, Interval Rest);

/// <summary>Rewrites a row <c>sum &lt;= 0</c> or <c>sum == 0</c> as a tighter one with the same integer solutions.</summary>
internal static class IntegerRows
{
    /// <summary>In a model with integers, a row that is missed by this share of its terms' sizes counts as met.</summary>
    public const double DecimalLooseness = 1e-14;

    /// <summary>Whole weights stay below this, so that their sums are exact.</summary>
    private const double LargestWholeWeight = 1e13;

    /// <summary>How near a scaled weight must be to a whole number, relative to its size, to be taken for it.</summary>
    private const double WholeTolerance = 1e-13;

    private const double LargestDenominator = 1e9;

    /// <summary>Widens each number that may be a rounded decimal. One with few binary digits is exactly what was typed.</summary>
    /// <param name="sum">The row.</param>
    /// <param name="constantSize">The sum of the sizes of the terms that make up the row's constant.</param>
    public static LinearSum Loosen(LinearSum sum, double constantSize)
    {
        var items = new Weighted[sum.Items.Length];
        for (int position = 0; position < items.Length; position++)
        {
            (int column, Interval weight) = sum.Items[position];
            items[position] = new(column, Widen(weight, weight.Magnitude));
        }

        return new(items,
            Widen(sum.Constant, Math.Max(sum.Constant.Magnitude, double.IsFinite(constantSize) ? constantSize : 0)));

        static Interval Widen(Interval number, double size) =>
            number.IsPoint && double.IsInteger(number.Lower * 1024) && number.Magnitude < LargestWholeWeight * 100
                ? number
                : number + (size * DecimalLooseness * Interval.Unit);
    }

    /// <summary>
    /// Divides a row of integers by its weights' common divisor, and rounds its constant. Null if it has no solution.
    /// </summary>
    public static LinearSum? Round(LinearSum sum, bool isEquality, ColumnTable table)
    {
        if (AsWhole(sum, table) is not (LinearSum whole, _, Interval rest))
            return sum;
        (double least, double most) = (Math.Ceiling(rest.Lower), Math.Floor(rest.Upper));
        if (!isEquality)
            return whole with { Constant = least };
        return least <= most ? whole with { Constant = new(least, most) } : null;
    }

    /// <summary>
    /// Coefficient strengthening. If an inequality holds whatever else happens once an integer is one step from its worst bound,
    /// the integer's weight need be no larger than the most by which the row can be missed.
    /// </summary>
    public static LinearSum Strengthen(LinearSum sum, ColumnTable table)
    {
        double excess = sum.Enclose(table.Ranges).Upper;
        if (!(excess > 0) || !double.IsFinite(excess))
            return sum;
        Weighted[] items = [.. sum.Items];
        Interval constant = sum.Constant, added = 0;
        for (int position = 0; position < items.Length; position++)
        {
            (int column, Interval weight) = items[position];
            if (!table[column].IsInteger || !(weight.Mignitude > excess * (1 + 1e-6)))
                continue;
            double worst = weight.Lower > 0 ? table.Ranges[column].Upper : table.Ranges[column].Lower;
            double smaller = Math.CopySign(excess, weight.Lower);
            if (!double.IsInteger(worst))
                continue;
            constant += weight * worst;
            added -= (Interval)smaller * worst;
            items[position] = new(column, smaller);
        }

        return new(items, constant + added);
    }

    /// <summary>Null unless every column is an integer, and the weights are all but whole multiples of one step.</summary>
    public static WholeSum? AsWhole(LinearSum sum, ColumnTable table)
    {
        const double WidestRest = 1e-3;
        if (sum.IsConstant || !Array.TrueForAll(sum.Items, item => table[item.Term].IsInteger))
            return null;
        double denominator = CommonDenominator(sum.Items), divisor = 0;
        foreach (Weighted item in sum.Items)
        {
            double scaled = Math.Abs(Math.Round(item.Weight.Middle * denominator));
            if (!(scaled is >= 1 and <= LargestWholeWeight))
                return null;
            divisor = GreatestCommonDivisor(divisor, scaled);
        }

        var items = new Weighted[sum.Items.Length];
        Interval rest = sum.Constant * denominator;
        for (int position = 0; position < items.Length; position++)
        {
            (int column, Interval weight) = sum.Items[position];
            double scaled = Math.Round(weight.Middle * denominator);
            items[position] = new(column, scaled / divisor);
            rest += ((weight * denominator) - scaled) * table.Ranges[column];
        }

        rest /= divisor;
        return rest.Upper - rest.Lower < WidestRest ? new(new(items, 0), (Interval)divisor / denominator, rest) : null;
    }

    /// <summary>
    /// A whole number that makes every weight all but whole, by continued fractions; NaN if none is small enough.
    /// </summary>
    private static double CommonDenominator(Weighted[] items)
    {
        double common = 1;
        foreach (Weighted item in items)
        {
            double value = Math.Abs(item.Weight.Middle * common), remainder = value, before = 0, denominator = 1;
            while (Math.Abs((value * denominator) - Math.Round(value * denominator)) > WholeTolerance * value * denominator)
            {
                remainder = 1 / (remainder - Math.Floor(remainder));
                (before, denominator) = (denominator, (Math.Floor(remainder) * denominator) + before);
                if (!(common * denominator <= LargestDenominator))
                    return double.NaN;
            }

            common *= denominator;
        }

        return common;
    }

    private static double GreatestCommonDivisor(double a, double b)
    {
        while (b != 0)
            (a, b) = (b, a % b);
        return a;
    }
}
