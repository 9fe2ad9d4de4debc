using Pincer.Expressions;
using Pincer.Symbolic;

namespace Pincer.Facade.Building;

/// <summary>What one call has added to a problem, linked to what earlier calls did.</summary>
internal sealed class Addition(Addition? earlier)
{
    public Addition? Earlier { get; } = earlier;

    /// <summary>How many came before it.</summary>
    public int Number { get; } = earlier is null ? 0 : earlier.Number + 1;

    public Condition[] Conditions { get; init; } = [];

    /// <summary>Constraints for the end of the problem's own text.</summary>
    public string? Text { get; init; }

    /// <summary>The words of <see cref="Text"/>.</summary>
    public string[] Words { get; init; } = [];

    /// <summary>Of conditions that were read from a text of their own: what it said of its variables' values.</summary>
    public VariableTable? Described { get; init; }

    public IReadOnlyList<Diagnostic> Warnings { get; init; } = [];

    /// <summary>The conditions as text. Parts that need a <c>let</c> get names that no other addition's have.</summary>
    public string PrintConditions() =>
        string.Join(";\n", Conditions.Select((condition, index) => condition.Print($"part{Number}_{index}_")));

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
