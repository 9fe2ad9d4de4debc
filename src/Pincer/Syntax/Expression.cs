using Pincer.Common;

namespace Pincer.Syntax;

/// <summary>A formula as it was typed. Chains are flat, so a tree is only as deep as its brackets.</summary>
internal abstract class Expression(TextSpan span)
{
    /// <summary>Its place in the text, with the round brackets that enclose it.</summary>
    public TextSpan Span { get; set; } = span;

    /// <summary>Whether it stands in round brackets of its own.</summary>
    public bool IsBracketed { get; set; }
}

internal sealed class NumberExpression(TextSpan span, double value) : Expression(span)
{
    public double Value { get; } = value;
}

/// <summary>A variable, a parameter, an index, or a built-in constant such as <c>pi</c>.</summary>
internal sealed class NameExpression(TextSpan span, string name) : Expression(span)
{
    public string Name { get; } = name;

    /// <summary>Whether it is a constraint's label that stands in quotes, and so may be any text.</summary>
    public bool IsQuoted { get; init; }
}

/// <summary>Text in quotes: a label, a file or a column.</summary>
internal sealed class TextExpression(TextSpan span, string text) : Expression(span)
{
    public string Text { get; } = text;
}

/// <summary>Terms added or subtracted from left to right. Negation is a sum of one.</summary>
internal sealed class SumExpression(TextSpan span, Expression[] terms, bool[]? negated) : Expression(span)
{
    public Expression[] Terms { get; } = terms;

    /// <summary>Which terms are subtracted; null when none is.</summary>
    public bool[]? Negated { get; } = negated;
}

/// <summary>How a factor is joined to what stands before it.</summary>
internal enum Joint : byte
{
    Times,
    Over,

    /// <summary>Side by side and touching: <c>2x</c>.</summary>
    Touching,

    /// <summary>Side by side across a space: <c>2 x</c>.</summary>
    Spaced,

    /// <summary><c>.*</c></summary>
    EachTimes,

    /// <summary><c>./</c></summary>
    EachOver,

    /// <summary><c>@</c></summary>
    MatrixTimes,
}

/// <summary>Factors multiplied or divided from left to right. The first joint is <see cref="Joint.Times"/>.</summary>
internal sealed class ProductExpression(TextSpan span, Expression[] factors, Joint[] joints) : Expression(span)
{
    public Expression[] Factors { get; } = factors;

    public Joint[] Joints { get; } = joints;
}

internal sealed class PowerExpression(TextSpan span, Expression @base, Expression exponent) : Expression(span)
{
    public Expression Base { get; } = @base;

    public Expression Exponent { get; } = exponent;

    /// <summary>Whether it was written <c>.^</c>.</summary>
    public bool IsElementwise { get; init; }
}

/// <summary><c>A'</c></summary>
internal sealed class TransposeExpression(TextSpan span, Expression operand) : Expression(span)
{
    public Expression Operand { get; } = operand;
}

/// <summary>The colon of <c>A[i, :]</c>.</summary>
internal sealed class WholeAxisExpression(TextSpan span) : Expression(span);

internal enum SetOperator : byte { Union, Inter, Diff }

/// <summary><c>A union B diff C</c>, from left to right, with one operator fewer than operands.</summary>
internal sealed class SetAlgebraExpression(TextSpan span, Expression[] operands, SetOperator[] operators) : Expression(span)
{
    public Expression[] Operands { get; } = operands;

    public SetOperator[] Operators { get; } = operators;
}

/// <summary><c>i in S</c> or <c>(i, j) in Arcs</c></summary>
internal sealed class MembershipExpression(TextSpan span, Expression[] parts, Expression set) : Expression(span)
{
    public Expression[] Parts { get; } = parts;

    public Expression Set { get; } = set;
}

/// <summary>
/// A name before round brackets, spelled as typed; bars and the root sign are calls of <c>abs</c> and <c>sqrt</c>.
/// </summary>
internal sealed class CallExpression(TextSpan span, NameExpression function, Expression[] arguments) : Expression(span)
{
    public NameExpression Function { get; } = function;

    public Expression[] Arguments { get; } = arguments;

    /// <summary>Whether no declared name hides it, as in <c>|x|</c> or <c>param cov = cov(R)</c>.</summary>
    public bool IsSymbolic { get; init; }

    public bool IsBars => IsSymbolic && Function.Name == "abs";
}

/// <summary><c>x[i, j]</c></summary>
internal sealed class ElementExpression(TextSpan span, NameExpression array, Expression[] indices) : Expression(span)
{
    public NameExpression Array { get; } = array;

    public Expression[] Indices { get; } = indices;
}

/// <summary><c>[1, 2, 3]</c></summary>
internal sealed class ListExpression(TextSpan span, Expression[] items) : Expression(span)
{
    public Expression[] Items { get; } = items;
}

/// <summary><c>{bread, milk}</c> or <c>{(a, b), (b, c)}</c></summary>
internal sealed class SetExpression(TextSpan span, TextExpression[] labels) : Expression(span)
{
    /// <summary>Of tuples: their labels end to end.</summary>
    public TextExpression[] Labels { get; } = labels;

    /// <summary>How many labels make one member.</summary>
    public int Rank { get; init; } = 1;
}

/// <summary><c>1..n</c></summary>
internal sealed class RangeExpression(TextSpan span, Expression first, Expression last) : Expression(span)
{
    public Expression First { get; } = first;

    public Expression Last { get; } = last;
}

/// <summary>One <c>for i in 1..n</c>, whose index a declaration may leave out, with the <c>if</c> that follows it.</summary>
internal sealed record Loop(NameExpression? Index, Expression Domain, Expression? Condition = null)
{
    /// <summary>Of <c>for (i, j) in Arcs</c>, which has no <see cref="Index"/>: what stands in the brackets.</summary>
    public Expression[]? Pattern { get; init; }
}

/// <summary><c>F for i in 1..n if i != k</c></summary>
internal sealed class GeneratorExpression(TextSpan span, Expression body, Loop[] loops) : Expression(span)
{
    public Expression Body { get; } = body;

    public Loop[] Loops { get; } = loops;
}

internal enum Relation : byte { LessOrEqual, GreaterOrEqual, Equal, Less, Greater, NotEqual }

/// <summary>A comparison sign and its place.</summary>
internal readonly record struct Sign(Relation Relation, TextSpan Span);

/// <summary><c>a &lt;= F &lt;= b</c>: one sign fewer than sides. <c>F in [a, b]</c> is read as this too.</summary>
internal sealed class ComparisonExpression(TextSpan span, Expression[] sides, Sign[] signs) : Expression(span)
{
    public Expression[] Sides { get; } = sides;

    public Sign[] Signs { get; } = signs;
}

/// <summary><c>if C then A else B</c>, where the branches are constraints.</summary>
internal sealed class ImplicationExpression(TextSpan span, Expression condition, Expression then, Expression? otherwise)
    : Expression(span)
{
    public Expression Condition { get; } = condition;

    public Expression Then { get; } = then;

    public Expression? Else { get; } = otherwise;
}

internal enum Connective : byte { And, Or, Not }

internal sealed class LogicExpression(TextSpan span, Connective connective, Expression[] operands) : Expression(span)
{
    public Connective Connective { get; } = connective;

    public Expression[] Operands { get; } = operands;
}
