namespace Pincer;

// F# converts no operand of an operator, and has no `<=` that gives anything but a truth.
public sealed partial class Formula
{
    /// <summary>The sum of a number, which is not NaN, and a formula.</summary>
    public static Formula operator +(double left, Formula right) => Constant(left) + right;

    /// <summary>The sum of a formula and a number, which is not NaN.</summary>
    public static Formula operator +(Formula left, double right) => left + Constant(right);

    /// <summary>The difference of a number, which is not NaN, and a formula.</summary>
    public static Formula operator -(double left, Formula right) => Constant(left) - right;

    /// <summary>The difference of a formula and a number, which is not NaN.</summary>
    public static Formula operator -(Formula left, double right) => left - Constant(right);

    /// <summary>The product of a number, which is not NaN, and a formula.</summary>
    public static Formula operator *(double left, Formula right) => Constant(left) * right;

    /// <summary>The product of a formula and a number, which is not NaN.</summary>
    public static Formula operator *(Formula left, double right) => left * Constant(right);

    /// <summary>The quotient of a number, which is not NaN, and a formula.</summary>
    public static Formula operator /(double left, Formula right) => Constant(left) / right;

    /// <summary>The quotient of a formula and a number, which is not NaN.</summary>
    public static Formula operator /(Formula left, double right) => left / Constant(right);

    /// <summary>A formula to a power, as <see cref="Pow(Formula)"/> gives it; F# writes <c>x ** 2.0</c>.</summary>
    public static Formula Pow(Formula formula, double exponent) => Pow(formula, Constant(exponent));

    /// <inheritdoc cref="Pow(Formula, double)"/>
    public static Formula Pow(Formula formula, Formula exponent) => Apply(Expressions.Operation.Power, formula, exponent);

    /// <summary>The constraint that this formula is at most another, as <c>&lt;=</c> gives it in C#.</summary>
    public Constraint AtMost(Formula other) => this <= other;

    /// <summary>The constraint that this formula is at least another, as <c>&gt;=</c> gives it in C#.</summary>
    public Constraint AtLeast(Formula other) => this >= other;
}
