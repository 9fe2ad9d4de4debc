namespace Pincer.Expressions;

/// <summary>The first and second partial derivatives of a function of a left and a right argument.</summary>
internal readonly record struct Partials(double Left, double Right, double LeftLeft, double LeftRight, double RightRight);

/// <summary>All that is known of a function of two arguments: a row of <see cref="BinaryFunctions"/>.</summary>
internal sealed class BinaryFunction
{
    public required string Name { get; init; }

    /// <summary>NaN outside the domain.</summary>
    public required Func<double, double, double> Value { get; init; }

    /// <summary>From both arguments and the value. Those by an argument that is constant are never read.</summary>
    public required Func<double, double, double, Partials> Slopes { get; init; }
}
