using System.Text;
using Pincer.Common;
using Pincer.Syntax;

namespace Pincer;

/// <summary>What a statement is, as far as its own text tells.</summary>
public enum ModelStatementKind
{
    /// <summary>It cannot be read.</summary>
    Invalid,

    /// <summary><c>minimize</c> or <c>maximize</c>.</summary>
    Objective,

    /// <summary>A comparison. A model may yet take <c>name = F</c> as a definition.</summary>
    Constraint,

    /// <summary><c>var</c>, <c>param</c>, <c>set</c> or <c>let</c>.</summary>
    Declaration,

    /// <summary><c>start</c>.</summary>
    Start,

    /// <summary>A formula alone, which has no place in a model.</summary>
    Formula,
}

/// <summary>One statement of a model's text.</summary>
public sealed class ModelStatement
{
    private readonly OutlineItem item;

    internal ModelStatement(string text, OutlineItem item) =>
        (this.item, Text) = (item, text.Substring(item.Span.Start, item.Span.Length));

    /// <summary>What it is.</summary>
    public ModelStatementKind Kind => item.Kind switch
    {
        StatementKind.Invalid => ModelStatementKind.Invalid,
        StatementKind.Objective => ModelStatementKind.Objective,
        StatementKind.Constraint => ModelStatementKind.Constraint,
        StatementKind.Start => ModelStatementKind.Start,
        StatementKind.Formula => ModelStatementKind.Formula,
        _ => ModelStatementKind.Declaration,
    };

    /// <summary>Its text, which reads the same on a line of its own.</summary>
    public string Text { get; }

    /// <summary>Where that text begins in the whole, in UTF-16 units.</summary>
    public int Offset => item.Span.Start;

    /// <summary>The names that it declares or starts, or its label.</summary>
    public IReadOnlyList<string> Names => [.. item.Names];

    /// <summary>Of <c>name = F</c>: that name. Otherwise null.</summary>
    public string? Assigned => item.Assigned;

    /// <summary>Its text with each path of <c>csv()</c> replaced, as when a model moves to another folder.</summary>
    public string WithDataPaths(Func<string, string> move)
    {
        ArgumentNullException.ThrowIfNull(move);
        var text = new StringBuilder(Text);
        foreach (TextSpan quoted in item.CsvPaths.OrderByDescending(span => span.Start))
        {
            int start = quoted.Start - Offset;
            string path = move(Text.Substring(start + 1, quoted.Length - 2));
            char quote = path.Contains('"', StringComparison.Ordinal) ? '\'' : '"';
            text.Remove(start, quoted.Length).Insert(start, quote + path + quote);
        }

        return text.ToString();
    }
}
