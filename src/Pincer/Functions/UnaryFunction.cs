using Pincer.Intervals;

namespace Pincer.Functions;

/// <summary>All that is known of a function of one argument: a row of <see cref="UnaryFunctions"/>.</summary>
internal sealed class UnaryFunction
{
    /// <summary>How it is spelled, in lower case; the first is how it is printed.</summary>
    public required string[] Spellings { get; init; }

    public string Name => Spellings[0];

    /// <summary>
    /// NaN outside the domain, by a test of its own: musl gives <c>acosh</c> of a large negative number a value.
    /// </summary>
    public required Func<double, double> Value { get; init; }

    /// <summary>The first and second derivative, from the argument and the value. At a kink, a subgradient.</summary>
    public required Func<double, double, (double First, double Second)> Slopes { get; init; }

    /// <summary>The first derivative as a formula in <c>x</c>, for symbolic differentiation; null if it has none.</summary>
    public required string? Derivative { get; init; }

    /// <summary>The least interval that holds the domain.</summary>
    public Interval Domain { get; init; } = Interval.Entire;

    /// <summary>Encloses the values where it is defined; unbounded next to a pole.</summary>
    public required Func<Interval, Interval> Range { get; init; }

    /// <summary>
    /// Encloses both derivatives, from an argument within <see cref="Domain"/> and its range. Their signs are the function's
    /// monotonicity and curvature, so a kink inside counts as an infinite second derivative of its sign, and a pole inside
    /// makes both entire.
    /// </summary>
    public required Func<Interval, Interval, (Interval First, Interval Second)> SlopeRanges { get; init; }

    /// <summary>From a range of values and the arguments so far, holds every such argument that gives such a value.</summary>
    public Func<Interval, Interval, Interval>? Inverse { get; init; }

    /// <summary>Whether there are isolated points inside <see cref="Domain"/> where it is undefined.</summary>
    public bool HasPoles { get; init; }

    /// <summary>Whether it is a row of <see cref="ChoiceFunctions"/>, which no minimizer may see.</summary>
    public bool IsChoice { get; init; }

    /// <summary>The table of <c>interp</c>, if this is one.</summary>
    public Polyline? Polyline { get; init; }

    /// <summary>What is written before and after the argument, unless that is the name and brackets.</summary>
    public string[]? Notation { get; init; }

    /// <summary>Of a function with poles: none lies to the right of this.</summary>
    public double LastPole { get; init; } = double.PositiveInfinity;

    /// <summary>Whether it surely has a value all over an interval. Next to a pole its range is unbounded.</summary>
    public bool IsDefinedOn(Interval x) =>
        Domain.Contains(x) && HasValueAt(x.Lower) && HasValueAt(x.Upper)
        && (!HasPoles || x.Lower > LastPole || Range(x).IsFinite);

    // Only an end of the domain may be left out of it.
    private bool HasValueAt(double end) =>
        double.IsInfinity(end) || (end != Domain.Lower && end != Domain.Upper) || double.IsFinite(Value(end));
}
