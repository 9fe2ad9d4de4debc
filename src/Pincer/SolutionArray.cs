using Pincer.Common;

namespace Pincer;

/// <summary>An array of variables, or an array <c>let</c>, at a solution's point.</summary>
public sealed class SolutionArray
{
    internal SolutionArray(string name, int rank, bool isVariable, IReadOnlyDictionary<string, double> elements) =>
        (Name, Rank, IsVariable, Elements) = (name, rank, isVariable, elements);

    /// <summary>Its name, without indices.</summary>
    public string Name { get; }

    /// <summary>How many indices an element has.</summary>
    public int Rank { get; }

    /// <summary>False for a <c>let</c>.</summary>
    public bool IsVariable { get; }

    /// <summary>The elements in order, by names such as <c>ship[Leeds,York]</c>.</summary>
    public IReadOnlyDictionary<string, double> Elements { get; }

    /// <summary>The labels or numbers in the name of one of <see cref="Elements"/>, one for each index.</summary>
    public IReadOnlyList<string> Indices(string element)
    {
        ArgumentNullException.ThrowIfNull(element);
        string indices = element[(element.IndexOf('[', StringComparison.Ordinal) + 1)..^1];
        return Rank == 1 ? [indices] : IndexText.Split(indices);
    }
}
