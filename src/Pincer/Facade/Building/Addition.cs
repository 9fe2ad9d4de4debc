using Pincer.Expressions;
using Pincer.Symbolic;

namespace Pincer.Facade.Building;

/// <summary>What one call has added to a problem, linked to what earlier calls did.</summary>
internal sealed class Addition(Addition? earlier)
{
    public Addition? Earlier { get; } = earlier;

    public Condition[] Conditions { get; init; } = [];

    /// <summary>Constraints for the end of the problem's own text.</summary>
    public string? Text { get; init; }

    /// <summary>The words of <see cref="Text"/>.</summary>
    public string[] Words { get; init; } = [];

    /// <summary>Of conditions that were read from a text of their own: what it said of its variables' values.</summary>
    public VariableTable? Described { get; init; }

    public IReadOnlyList<Diagnostic> Warnings { get; init; } = [];

    /// <summary>The additions after one and up to another, oldest first.</summary>
    public static List<Addition> Between(Addition? after, Addition? last)
    {
        List<Addition> additions = [];
        for (Addition? addition = last; addition != after; addition = addition!.Earlier)
            additions.Add(addition!);
        additions.Reverse();
        return additions;
    }
}
