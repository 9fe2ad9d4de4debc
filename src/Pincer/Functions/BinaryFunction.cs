using Pincer.Intervals;

namespace Pincer.Functions;

/// <summary>The first and second partial derivatives of a function of a left and a right argument.</summary>
internal readonly record struct Partials(double Left, double Right, double LeftLeft, double LeftRight, double RightRight);

/// <summary>All that is known of a function of two arguments: a row of <see cref="BinaryFunctions"/>.</summary>
internal sealed class BinaryFunction
{
    public required string Name { get; init; }

    /// <summary>Whether it is a row of <see cref="ChoiceFunctions"/>, which no minimizer may see.</summary>
    public bool IsChoice { get; init; }

    /// <summary>What is written before, between and after the arguments, unless that is the name and brackets.</summary>
    public string[]? Notation { get; init; }

    /// <summary>NaN outside the domain.</summary>
    public required Func<double, double, double> Value { get; init; }

    /// <summary>From both arguments and the value. Those by an argument that is constant are never read.</summary>
    public required Func<double, double, double, Partials> Slopes { get; init; }

    /// <summary>Whether it is surely defined for all such arguments.</summary>
    public required Func<Interval, Interval, bool> IsDefinedOn { get; init; }

    /// <summary>Encloses the values where it is defined.</summary>
    public required Func<Interval, Interval, Interval> Range { get; init; }

    /// <summary>
    /// Encloses both derivatives by the left argument, on the terms of <see cref="UnaryFunction.SlopeRanges"/>.
    /// </summary>
    public required Func<Interval, Interval, (Interval First, Interval Second)> LeftSlopeRanges { get; init; }

    /// <summary>Encloses the derivatives that involve the right argument; entire where one may not exist.</summary>
    public required Func<Interval, Interval, (Interval First, Interval Mixed, Interval Second)> RightSlopeRanges { get; init; }
}
