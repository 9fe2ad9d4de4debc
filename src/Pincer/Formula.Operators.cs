using Pincer.Expressions;
using Pincer.Functions;
using Pincer.Symbolic;

namespace Pincer;

public sealed partial class Formula
{
    /// <inheritdoc cref="Constant"/>
    public static implicit operator Formula(double value) => Constant(value);

    /// <summary>The sum. A chain of any length becomes one sum.</summary>
    public static Formula operator +(Formula left, Formula right) => Apply(Operation.Sum, left, right);

    /// <summary>The difference.</summary>
    public static Formula operator -(Formula left, Formula right) => new(Term.Subtract(TermOf(left), TermOf(right)));

    /// <summary>The negative.</summary>
    public static Formula operator -(Formula operand) => new(Term.Negate(TermOf(operand)));

    /// <summary>The product.</summary>
    public static Formula operator *(Formula left, Formula right) => Apply(Operation.Multiply, left, right);

    /// <summary>The quotient.</summary>
    public static Formula operator /(Formula left, Formula right) => Apply(Operation.Divide, left, right);

    /// <summary>The constraint that the left side is at most the right.</summary>
    public static Constraint operator <=(Formula left, Formula right) => new(new(TermOf(left), Comparison.AtMost, TermOf(right)));

    /// <summary>The constraint that the left side is at least the right.</summary>
    public static Constraint operator >=(Formula left, Formula right) =>
        new(new(TermOf(left), Comparison.AtLeast, TermOf(right)));

    /// <summary>The constraint that this formula equals another.</summary>
    public Constraint EqualTo(Formula other) => new(new(Term, Comparison.Equal, TermOf(other)));

    /// <summary>This formula to a power. A negative base needs a whole exponent.</summary>
    public Formula Pow(Formula exponent) => Apply(Operation.Power, this, exponent);

    /// <summary>The sum of any number of terms; 0 for none. The terms of a long sum may be added in any order.</summary>
    public static Formula Sum(params IEnumerable<Formula> terms) => Aggregate(Aggregation.Sum, terms);

    /// <summary>The largest of one or more formulas.</summary>
    /// <exception cref="ArgumentException">There is none.</exception>
    public static Formula Max(params IEnumerable<Formula> items) => Aggregate(Aggregation.Max, items);

    /// <summary>The smallest of one or more formulas.</summary>
    /// <exception cref="ArgumentException">There is none.</exception>
    public static Formula Min(params IEnumerable<Formula> items) => Aggregate(Aggregation.Min, items);

    /// <summary>The Euclidean norm; 0 for no formulas.</summary>
    public static Formula Norm(params IEnumerable<Formula> items) => Aggregate(Aggregation.Norm, items);

    /// <summary>The absolute value.</summary>
    public static Formula Abs(Formula argument) => Apply(Operation.Of(UnaryFunctions.Abs), argument);

    /// <summary>The square root; undefined below 0.</summary>
    public static Formula Sqrt(Formula argument) => Apply(Operation.Of(UnaryFunctions.Sqrt), argument);

    /// <summary><c>e</c> to the power of a formula.</summary>
    public static Formula Exp(Formula argument) => Apply(Operation.Of(UnaryFunctions.Exp), argument);

    /// <summary>The natural logarithm; undefined below 0.</summary>
    public static Formula Log(Formula argument) => Apply(Operation.Of(UnaryFunctions.Log), argument);

    /// <summary>The sine of an angle in radians.</summary>
    public static Formula Sin(Formula argument) => Apply(Operation.Of(UnaryFunctions.Sin), argument);

    /// <summary>The cosine of an angle in radians.</summary>
    public static Formula Cos(Formula argument) => Apply(Operation.Of(UnaryFunctions.Cos), argument);

    /// <summary>The tangent of an angle in radians.</summary>
    public static Formula Tan(Formula argument) => Apply(Operation.Of(UnaryFunctions.Tan), argument);

    /// <summary>Any function of the language, by its name: <c>Call("atan2", y, x)</c>, <c>Call("huber", r, 0.5)</c>.</summary>
    /// <exception cref="FormulaException">There is no such function, or it does not take these arguments.</exception>
    public static Formula Call(string function, params IEnumerable<Formula> arguments)
    {
        ArgumentNullException.ThrowIfNull(function);
        return new(TermReader.Call(function, Terms(arguments)));
    }

    /// <summary>
    /// A function that <see cref="ReadOptions.WithFunction(string, Func{double, double})"/> gave to <paramref name="host"/>, or
    /// else one of the language.
    /// </summary>
    /// <inheritdoc cref="Call(string, IEnumerable{Formula})" path="/exception"/>
    public static Formula Call(ReadOptions host, string function, params IEnumerable<Formula> arguments)
    {
        ArgumentNullException.ThrowIfNull(host);
        ArgumentNullException.ThrowIfNull(function);
        if (host.FunctionNamed(function) is not { } own)
            return Call(function, arguments);
        Term[] terms = Terms(arguments);
        return own.Complaint(terms.Length) is { } complaint
            ? throw new FormulaException([new("P203", complaint)])
            : new(Term.Apply(Operation.Of(own), terms));
    }

    private static Formula Apply(Operation operation, Formula operand) => new(Term.Apply(operation, TermOf(operand)));

    private static Formula Apply(Operation operation, Formula left, Formula right) =>
        new(Term.Apply(operation, TermOf(left), TermOf(right)));

    private static Formula Aggregate(Aggregation aggregation, IEnumerable<Formula> items) =>
        Terms(items) is var terms && terms is [] && aggregation is Aggregation.Max or Aggregation.Min
            ? throw new ArgumentException("At least one formula is needed.", nameof(items))
            : new(Term.Aggregate(aggregation, terms));

    private static Term[] Terms(IEnumerable<Formula> items) =>
        [.. (items ?? throw new ArgumentNullException(nameof(items))).Select(TermOf)];
}
