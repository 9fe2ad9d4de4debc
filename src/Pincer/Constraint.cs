using Pincer.Symbolic;

namespace Pincer;

/// <summary>
/// A comparison of two formulas, made by <c>&lt;=</c>, <c>&gt;=</c> or <see cref="Formula.EqualTo"/>, or a choice
/// between such, for <see cref="Problem.SubjectTo(IEnumerable{Constraint})"/>. It never changes.
/// </summary>
public sealed class Constraint
{
    internal Constraint(Condition condition) => Condition = condition;

    /// <summary>
    /// What <see cref="Solution.Constraints"/> and <see cref="Solution.Conflict"/> call it: its label, or else its text.
    /// </summary>
    public string Name => Condition.Name;

    internal Condition Condition { get; }

    /// <summary>The same as <see cref="Or"/>.</summary>
    public static Constraint operator |(Constraint left, Constraint right) => Join(left, Comparison.Either, right);

    /// <summary>The same as <see cref="And"/>.</summary>
    public static Constraint operator &(Constraint left, Constraint right) => Join(left, Comparison.Both, right);

    /// <summary>
    /// The constraint that at least one of the two holds, without their labels. It makes a problem one for the search, which
    /// bounds on its variables make much faster.
    /// </summary>
    public Constraint Or(Constraint other) => this | other;

    /// <summary>
    /// The constraint that both hold, without their labels, as one alternative of an <see cref="Or"/>. Constraints that must
    /// always hold are solved faster when they are added one by one.
    /// </summary>
    public Constraint And(Constraint other) => this & other;

    /// <summary>The same constraint with a label, which may be any text.</summary>
    /// <exception cref="ArgumentException">The label is blank.</exception>
    public Constraint Named(string label)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(label);
        return new(Condition with { Label = label });
    }

    /// <summary>The constraint as a statement of the language.</summary>
    public override string ToString() => Condition.Print("t");

    private static Constraint Join(Constraint left, Comparison joint, Constraint right)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        return new(left.Condition.Join(joint, right.Condition));
    }
}
