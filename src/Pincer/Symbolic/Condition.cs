namespace Pincer.Symbolic;

internal enum Comparison : byte { AtMost, AtLeast, Equal }

/// <summary>A constraint between two terms, with its label if it has one.</summary>
internal sealed record Condition(Term Left, Comparison Comparison, Term Right, string? Label = null)
{
    private const int LongestName = 200;

    /// <summary>What must be zero or, for an inequality, not positive.</summary>
    public Term Excess => Comparison == Comparison.AtLeast ? Term.Subtract(Right, Left) : Term.Subtract(Left, Right);

    /// <summary>Whether it only compares with infinity, as a missing bound in a table of bounds does.</summary>
    public bool IsVacuous => Comparison switch
    {
        Comparison.AtMost => double.IsNegativeInfinity(Left.Value) || double.IsPositiveInfinity(Right.Value),
        Comparison.AtLeast => double.IsPositiveInfinity(Left.Value) || double.IsNegativeInfinity(Right.Value),
        _ => false,
    };

    /// <summary>Its name in reports: the label, or else its text, cut short if long.</summary>
    public string Name => Label ?? (Print("t") is var text && text.Length > LongestName ? text[..LongestName] + "..." : text);

    /// <summary>As a model's text. Parts that need a <c>let</c> get names that begin with <paramref name="stem"/>.</summary>
    public string Print(string stem)
    {
        (string definitions, string[] sides) = TextPrinter.Print([Left, Right], stem);
        string sign = Comparison switch { Comparison.AtMost => "<=", Comparison.AtLeast => ">=", _ => "==" };
        return $"{definitions}{(Label is null ? "" : Label + ": ")}{sides[0]} {sign} {sides[1]}";
    }
}
