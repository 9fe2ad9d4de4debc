namespace Pincer.Expressions;

/// <summary>All that is known of a function of one argument: a row of <see cref="UnaryFunctions"/>.</summary>
internal sealed class UnaryFunction
{
    /// <summary>How it is spelled, in lower case; the first is how it is printed.</summary>
    public required string[] Spellings { get; init; }

    public string Name => Spellings[0];

    /// <summary>NaN outside the domain.</summary>
    public required Func<double, double> Value { get; init; }

    /// <summary>The first and second derivative, from the argument and the value. At a kink, a subgradient.</summary>
    public required Func<double, double, (double First, double Second)> Slopes { get; init; }

    /// <summary>The first derivative as a formula in <c>x</c>, for symbolic differentiation.</summary>
    public required string Derivative { get; init; }
}
