using Pincer.Intervals;

namespace Pincer.Functions;

/// <summary>
/// The functions that jump or choose. They give a model its meaning as written, and are lowered to integer variables before
/// it is solved. A truth is 1 or 0. An excess is the formula of a constraint, which holds where that is not positive.
/// </summary>
internal static class ChoiceFunctions
{
    public static readonly UnaryFunction Floor = Staircase("floor", Math.Floor);

    public static readonly UnaryFunction Ceiling = Staircase("ceil", Math.Ceiling);

    public static readonly UnaryFunction Round = Staircase("round", x => Math.Round(x, MidpointRounding.AwayFromZero));

    public static readonly UnaryFunction Sign = Staircase("sign", x => x > 0 ? 1 : x < 0 ? -1 : x);

    /// <summary>The opposite of a truth.</summary>
    public static readonly UnaryFunction Not = Unary("not", x => 1 - x, x => 1 - x, "0", ["(not ", ")"]);

    /// <summary>The excess of an equality, from the difference of its sides.</summary>
    public static readonly UnaryFunction Miss = Unary("abs", Math.Abs, x => x.Abs(), "x/abs(x)");

    public static readonly BinaryFunction AtMost =
        Comparison("<=", (a, b) => a <= b, (a, b) => a.Upper <= b.Lower ? 1 : a.Lower > b.Upper ? 0 : Truths);

    public static readonly BinaryFunction Less = Comparison("<", (a, b) => a < b, (a, b) => 1 - AtMost.Range(b, a));

    public static readonly BinaryFunction Equal =
        Comparison("==", (a, b) => a == b, (a, b) => AtMost.Range(a, b) * AtMost.Range(b, a));

    /// <summary>The right operand where the left one, a truth, holds; else 0, whether or not the right one is defined.</summary>
    public static readonly BinaryFunction When = Binary(
        "if", (truth, value) => truth == 0 ? 0 : truth * value, Gate, ["if(", ", ", ", 0)"]);

    /// <summary>Of two truths. The right one need not be defined where the left one settles it.</summary>
    public static readonly BinaryFunction And = Binary("and", When.Value, Gate, ["(", " and ", ")"]);

    /// <inheritdoc cref="And"/>
    public static readonly BinaryFunction Or = Binary(
        "or", (a, b) => 1 - When.Value(1 - a, 1 - b), (a, b) => 1 - Gate(1 - a, 1 - b), ["(", " or ", ")"]);

    /// <summary>The lesser of two excesses, of which one may be undefined.</summary>
    public static readonly BinaryFunction Either = Binary("min", double.MinNumber, (a, b) => a.Hull(b));

    /// <summary>The greater of two excesses.</summary>
    public static readonly BinaryFunction Both = Binary("max", Math.Max, Interval.Max);

    private static Interval Truths => new(0, 1);

    private static (Interval, Interval) Unknown => (Interval.Entire, Interval.Entire);

    /// <summary><c>interp</c> through one table.</summary>
    public static UnaryFunction Through(Polyline table) => new()
    {
        Spellings = ["interp"],
        IsChoice = true,
        Polyline = table,
        Notation = ["interp(", $", {table})"],
        Value = table.Value,
        Slopes = (x, _) => (table.Slope(table.SegmentOf(x)).Middle, 0),
        Derivative = table.Derivative(),
        Domain = table.Domain,
        Range = x => x.Intersect(table.Domain).IsEmpty ? Interval.Empty : table.Range,
        SlopeRanges = (_, _) => Unknown,
    };

    private static Interval Gate(Interval truth, Interval value) =>
        truth.IsEmpty || truth.IsZero ? truth : truth.Lower > 0 ? value : value.Hull(0);

    private static UnaryFunction Staircase(string name, Func<double, double> value) =>
        Unary(name, value, x => new(value(x.Lower), value(x.Upper)), "0");

    private static UnaryFunction Unary(
        string name, Func<double, double> value, Func<Interval, Interval> range, string derivative,
        string[]? notation = null) => new()
        {
            Spellings = [name],
            IsChoice = true,
            Notation = notation,
            Value = value,
            Slopes = (_, _) => (0, 0),
            Derivative = derivative,
            Range = range,
            SlopeRanges = (_, _) => Unknown,
        };

    private static BinaryFunction Comparison(
        string sign, Func<double, double, bool> holds, Func<Interval, Interval, Interval> range) =>
        Binary(
            sign,
            (a, b) => double.IsNaN(a) || double.IsNaN(b) ? double.NaN : holds(a, b) ? 1 : 0,
            (a, b) => a.IsEmpty || b.IsEmpty ? Interval.Empty : range(a, b),
            ["(", $" {sign} ", ")"]);

    private static BinaryFunction Binary(
        string name, Func<double, double, double> value, Func<Interval, Interval, Interval> range,
        string[]? notation = null) => new()
        {
            Name = name,
            IsChoice = true,
            Notation = notation,
            Value = value,
            Slopes = (_, _, _) => default,
            IsDefinedOn = (_, _) => true,
            Range = range,
            LeftSlopeRanges = (_, _) => Unknown,
            RightSlopeRanges = (_, _) => (Interval.Entire, Interval.Entire, Interval.Entire),
        };
}
