using System.Text;
using Pincer.Common;

namespace Pincer.Symbolic;

/// <summary>A constraint as the formulas on its sides, and the signs, words and brackets that stand round them.</summary>
internal sealed class ConditionLayout
{
    // Null stands for the next side.
    private readonly List<string?> pieces = [];

    public ConditionLayout(Condition condition)
    {
        // Without its brackets, "A and B" would be two constraints.
        Stack<(Condition? Part, Comparison Outer, string? Piece)> pending = new([(condition, Comparison.Either, null)]);
        while (pending.TryPop(out (Condition? Part, Comparison Outer, string? Piece) next))
        {
            if (next.Part is not var (left, comparison, right, _))
            {
                pieces.Add(next.Piece);
            }
            else if (comparison is Comparison.Either or Comparison.Both)
            {
                pieces.Add(comparison == next.Outer ? "" : "(");
                pending.Push((null, default, comparison == next.Outer ? "" : ")"));
                pending.Push((Condition.OfExcess(right, isEquality: false), comparison, null));
                pending.Push((null, default, comparison == Comparison.Either ? " or " : " and "));
                pending.Push((Condition.OfExcess(left, isEquality: false), comparison, null));
            }
            else
            {
                string sign = comparison switch { Comparison.AtMost => " <= ", Comparison.AtLeast => " >= ", _ => " == " };
                pieces.AddRange(null, sign, null);
                Sides.AddRange(left, right);
            }
        }
    }

    public List<Term> Sides { get; } = [];

    /// <summary>What stands before a constraint with this label.</summary>
    public static string Heading(string? label) =>
        label is null ? "" : $"{(VariableNames.IsName(label) ? label : IndexText.Quote(VariableNames.OnOneLine(label)))}: ";

    /// <summary>The constraint without its label, from the text of each of <see cref="Sides"/>.</summary>
    public string Fill(ReadOnlySpan<string> sides)
    {
        var text = new StringBuilder();
        int side = 0;
        foreach (string? piece in pieces)
            text.Append(piece ?? sides[side++]);
        return text.ToString();
    }
}
