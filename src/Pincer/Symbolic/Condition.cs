using Pincer.Expressions;
using Pincer.Functions;

namespace Pincer.Symbolic;

/// <summary>How two terms make a constraint. The last two join the excesses of other constraints.</summary>
internal enum Comparison : byte { AtMost, AtLeast, Equal, Either, Both }

/// <summary>A constraint between two terms, with its label if it has one.</summary>
internal sealed record Condition(Term Left, Comparison Comparison, Term Right, string? Label = null)
{
    private const int LongestName = 200;

    /// <summary>What must be zero or, for an inequality, not positive.</summary>
    public Term Excess => Comparison switch
    {
        Comparison.Either => Term.Apply(Operation.Of(ChoiceFunctions.Either), Left, Right),
        Comparison.Both => Term.Apply(Operation.Of(ChoiceFunctions.Both), Left, Right),
        Comparison.AtLeast => Term.Subtract(Right, Left),
        _ => Term.Subtract(Left, Right),
    };

    /// <summary>Whether it only compares with infinity, as a missing bound in a table of bounds does.</summary>
    public bool IsVacuous => Comparison switch
    {
        Comparison.AtMost => Is(Left, double.NegativeInfinity) || Is(Right, double.PositiveInfinity),
        Comparison.AtLeast => Is(Left, double.PositiveInfinity) || Is(Right, double.NegativeInfinity),
        _ => false,
    };

    /// <summary>Its name in reports: the label, or else its text, cut short if long.</summary>
    public string Name => Label ?? (Print("t") is var text && text.Length > LongestName ? text[..LongestName] + "..." : text);

    /// <summary>The same constraint under any label is equal to this.</summary>
    public Condition Unlabelled => Label is null ? this : this with { Label = null };

    // What is not positive where it holds, also for an equality.
    private Term AsPart =>
        IsVacuous ? Term.Constant(0)
        : Comparison == Comparison.Equal ? Term.Apply(Operation.Of(ChoiceFunctions.Miss), Excess)
        : Excess;

    /// <summary>The constraint that a formula is zero or not positive, with its sides apart if it is a difference.</summary>
    public static Condition OfExcess(Term excess, bool isEquality)
    {
        if (!isEquality && excess.Operation.Unary == ChoiceFunctions.Miss)
            (excess, isEquality) = (excess.Operands[0], true);
        BinaryFunction? joint = isEquality ? null : excess.Operation.Binary;
        if (joint == ChoiceFunctions.Both)
            return new(excess.Operands[0], Comparison.Both, excess.Operands[1]);

        // "If T then A" is "T <= 0 or A".
        if (joint == ChoiceFunctions.Either || joint == ChoiceFunctions.When)
            return new(excess.Operands[0], Comparison.Either, excess.Operands[1]);
        (Term left, Term right) = excess is { Operands: [var first, var second], Negated: [false, true] }
            ? (first, second)
            : (excess, Term.Constant(0));
        return isEquality ? new(left, Comparison.Equal, right)
            : left.Operation.Kind == NodeKind.Constant ? new(right, Comparison.AtLeast, left)
            : new(left, Comparison.AtMost, right);
    }

    /// <summary>The rows of a model, from a term for each cell of its graph, labelled by their names.</summary>
    public static IEnumerable<Condition> RowsOf(Model model, Term[] cells) =>
        Enumerable.Range(0, model.RowCount)
            .Select(row => OfExcess(cells[model.RowCells[row]], model.IsEquality[row]) with { Label = model.RowName(row) });

    public Condition Join(Comparison joint, Condition other) => new(AsPart, joint, other.AsPart);

    /// <summary>As a model's text. Parts that need a <c>let</c> get names that begin with <paramref name="stem"/>.</summary>
    public string Print(string stem)
    {
        var layout = new ConditionLayout(this);
        (string definitions, string[] sides) = TextPrinter.Print([.. layout.Sides], stem);
        return definitions + ConditionLayout.Heading(Label) + layout.Fill(sides);
    }

    private static bool Is(Term side, double number) => side.Name is null && side.Value == number;
}
