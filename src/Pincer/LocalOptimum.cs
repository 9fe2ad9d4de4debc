namespace Pincer;

/// <summary>One of the distinct optima that several starts reached.</summary>
public sealed class LocalOptimum
{
    internal LocalOptimum(double objective, int starts, IReadOnlyDictionary<string, double> variables) =>
        (Objective, Starts, Variables) = (objective, starts, variables);

    /// <summary>The objective there.</summary>
    public double Objective { get; }

    /// <summary>How many starts led to it.</summary>
    public int Starts { get; }

    /// <summary>Where it is.</summary>
    public IReadOnlyDictionary<string, double> Variables { get; }
}
