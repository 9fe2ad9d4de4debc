using Pincer.Symbolic;

namespace Pincer;

/// <summary>
/// A comparison of two formulas, made by <c>&lt;=</c>, <c>&gt;=</c> or <see cref="Formula.EqualTo"/>, for
/// <see cref="Problem.SubjectTo(IEnumerable{Constraint})"/>. It never changes.
/// </summary>
public sealed class Constraint
{
    internal Constraint(Condition condition) => Condition = condition;

    /// <summary>
    /// What <see cref="Solution.Constraints"/> and <see cref="Solution.Conflict"/> call it: its label, or else its text.
    /// </summary>
    public string Name => Condition.Name;

    internal Condition Condition { get; }

    /// <summary>
    /// The same constraint with a label. In a problem that was read from text, it must be a name of the language.
    /// </summary>
    /// <exception cref="ArgumentException">The label is blank.</exception>
    public Constraint Named(string label)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(label);
        return new(Condition with { Label = label });
    }

    /// <summary>The constraint as a statement of the language.</summary>
    public override string ToString() => Condition.Print("t");
}
