using Pincer.Common;
using Pincer.Expressions;
using Pincer.Functions;

namespace Pincer.Symbolic;

/// <summary>
/// The reader turns every part without a variable into its double. This finds a short spelling again, such as <c>2/3</c>,
/// <c>2*pi</c> or <c>log(10)</c>, and takes it only if it evaluates to exactly that double.
/// </summary>
internal static class ConstantSpelling
{
    private const int Largest = 1000;

    /// <summary>The name that the language has for a number, if any.</summary>
    public static string? NameOf(double value) => value switch
    {
        Math.PI => "pi",
        Math.E => "e",
        double.PositiveInfinity => "inf",
        _ => null,
    };

    /// <summary>The shortest digits that read back as the same double.</summary>
    public static string Digits(double value) =>
        ExactDigits.Of(value).Replace("E+", "e", StringComparison.Ordinal)
            .Replace("E-0", "e-", StringComparison.Ordinal).Replace('E', 'e');

    /// <summary>Whether a number has at most 12 digits, and a size that <see cref="decimal"/> holds with room to spare.</summary>
    public static bool IsShortDecimal(double value) =>
        Math.Abs(value) is 0 or (> 1e-9 and < 1e12) && (decimal)value is var digits && (double)digits == value
        && Math.Abs(digits) * (decimal)Math.Pow(10, digits.Scale) < 1e12m;

    public static Term Recover(double value)
    {
        if (double.IsNaN(value))
            return Term.Apply(Operation.Divide, Term.Constant(0), Term.Constant(0));
        if (Math.Abs(value) is < 1.0 / Largest or > Largest || IsShortDecimal(value) || Spell(Math.Abs(value)) is not { } spelled)
            return Term.Constant(value);
        return value < 0 ? Term.Negate(spelled) : spelled;
    }

    private static Term? Spell(double value) =>
        Fraction(value, 1) ?? Fraction(value, Math.PI)
        ?? Inverted(value, UnaryFunctions.Sqrt, Math.Round(value * value))
        ?? Inverted(value, UnaryFunctions.Sqrt, Math.PI)
        ?? Inverted(value, UnaryFunctions.Log, Math.Round(Math.Exp(value)));

    private static Term? Inverted(double value, UnaryFunction function, double argument) =>
        argument <= Largest && function.Value(argument) == value
            ? Term.Apply(Operation.Of(function), Term.Constant(argument))
            : null;

    // Tries the convergents of the continued fraction of value/unit.
    private static Term? Fraction(double value, double unit)
    {
        (double top, double bottom, double lastTop, double lastBottom) = (1, 0, 0, 1);
        for (double rest = value / unit; bottom <= Largest && top <= Largest; rest = 1 / (rest - Math.Floor(rest)))
        {
            if (top * unit / bottom == value)
            {
                Term multiple = unit == 1 || top == 1
                    ? Term.Constant(top * unit)
                    : Term.Apply(Operation.Multiply, Term.Constant(top), Term.Constant(unit));
                return bottom == 1 ? multiple : Term.Apply(Operation.Divide, multiple, Term.Constant(bottom));
            }

            double whole = Math.Floor(rest);
            (top, bottom, lastTop, lastBottom) = ((whole * top) + lastTop, (whole * bottom) + lastBottom, top, bottom);
        }

        return null;
    }
}
