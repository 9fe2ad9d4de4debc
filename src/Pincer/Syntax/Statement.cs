using Pincer.Common;

namespace Pincer.Syntax;

internal abstract record Statement
{
    public TextSpan Span { get; set; }
}

/// <summary><c>minimize name: F</c>, <c>max z = F</c> or <c>f(x, y) = F -> min</c>.</summary>
internal sealed record ObjectiveStatement(bool Maximize, Heading? Heading, Expression Formula) : Statement
{
    /// <summary>Of <c>fit y ~ F</c>, whose formula is the curve <c>F</c>: the rest of it.</summary>
    public FitClause? Fit { get; init; }
}

/// <summary>The data of a fit, their known standard deviations, and the loops over its observations.</summary>
internal sealed record FitClause(Expression Data, Expression? Sigma, Loop[] Loops);

/// <summary>The name that a statement gives its formula.</summary>
/// <param name="Name">The name.</param>
/// <param name="IsEquation">Whether <c>=</c> follows it, rather than a colon.</param>
/// <param name="Arguments">The names in its brackets, if it has any.</param>
internal sealed record Heading(NameExpression Name, bool IsEquation, NameExpression[]? Arguments = null);

/// <summary>A chain of comparisons. A side holds several formulas in <c>x, y &gt;= 0</c>.</summary>
internal sealed record ConstraintStatement(NameExpression? Label, Expression[][] Sides, Sign[] Signs, Loop[] Loops) : Statement
{
    /// <summary>Of a plain <c>name = F</c>: that name.</summary>
    public NameExpression? Assigned { get; init; }

    /// <summary>What its variables may be. In <c>int x, y</c> that is all it says: it has one side and no sign.</summary>
    public ValueSet[] ValueSets { get; init; } = [];
}

/// <summary>Constraints joined by <c>or</c>, or under an <c>if</c>.</summary>
internal sealed record ChoiceStatement(NameExpression? Label, Expression Choice, Loop[] Loops) : Statement;

internal enum ValueSetKind : byte { Integer, Natural, Binary, Listed }

/// <summary>The values that a variable may take: <c>integer</c>, <c>∈ ℕ</c>, <c>binary</c> or <c>in {2, 3, 5}</c>.</summary>
/// <param name="Kind">Which of those it is.</param>
/// <param name="Span">Its place in the text.</param>
/// <param name="Members">Of listed values: a list, a range, or the name of an array or a set.</param>
internal sealed record ValueSet(ValueSetKind Kind, TextSpan Span, Expression? Members = null);

internal sealed record DeclarationStatement(StatementKind Kind, Definition[] Definitions) : Statement;

/// <summary>One name of a <c>var</c>, <c>param</c>, <c>set</c> or <c>let</c> statement.</summary>
internal sealed record Definition(StatementKind Kind, NameExpression Name)
{
    /// <summary>Whether the host declares it, so that it has no place in the text and takes the shape of its value.</summary>
    public bool IsHosts { get; init; }

    /// <summary>What an array is declared over.</summary>
    public Loop[] Indices { get; init; } = [];

    /// <summary>How many indices it is declared with, those left blank in <c>A[,]</c> included.</summary>
    public int Rank { get; init; }

    /// <summary>Of a function: the names of its arguments.</summary>
    public NameExpression[]? Arguments { get; init; }

    public Expression? Value { get; init; }

    /// <summary>The value, if it is read from a file.</summary>
    public CallExpression? Csv =>
        Value is CallExpression call && Spellings.FunctionNamed(call.Function.Name)?.Kind == Builtin.Csv ? call : null;

    /// <summary>What fills the empty cells of a CSV file, or the gaps in the host's values.</summary>
    public Expression? Default { get; init; }

    public Expression? Lower { get; init; }

    public Expression? Upper { get; init; }

    public Expression? Start { get; init; }

    public ValueSet[] ValueSets { get; init; } = [];
}

internal sealed record StartStatement(StartValue[] Values) : Statement;

/// <summary><c>x = 1</c> or <c>x[i] = i for i in 1..n</c></summary>
internal sealed record StartValue(NameExpression Variable, ElementExpression? Element, Expression Value, Loop[] Loops);

/// <summary>A formula with no comparison: a fault in a model, and a question in the REPL.</summary>
internal sealed record FormulaStatement(Expression Formula) : Statement;

/// <summary>What could not be read, with the names that it may have declared, so that their uses raise no more errors.</summary>
internal sealed record InvalidStatement(StatementKind Meant, string[] Names) : Statement;
