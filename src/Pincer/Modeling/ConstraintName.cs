using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>What names the rows of one comparison of a statement, when a report asks.</summary>
internal sealed record ConstraintName(string Text, ConstraintStatement Statement, int Sign, Expression Left, Expression Right)
{
    public const int LongestSide = 120;

    /// <summary>Of a family: the value of each index in each lane.</summary>
    public Value[] Indices { get; init; } = [];

    /// <summary>Of a comparison of whole arrays: their shape.</summary>
    public Shape? Shape { get; set; }

    public bool LeftIsArray { get; set; }

    public bool RightIsArray { get; set; }

    /// <summary>The lanes that became rows, unless all did.</summary>
    public int[]? Lanes { get; set; }

    // Two long constraints may differ only in the part that their names leave out.
    private string PlaceIfCutShort => field ??=
        Math.Max(Quote(Left).Length, Quote(Right).Length) > LongestSide
            ? $" (line {Wording.Number(Text.AsSpan(0, Left.Span.Start).Count('\n') + 1)}, "
                + $"column {Wording.Number(Left.Span.Start - Text.AsSpan(0, Left.Span.Start).LastIndexOf('\n'))})"
            : "";

    public string Of(int row)
    {
        int element = Lanes?[row] ?? row;
        int lane = Shape is null ? element : Shape.IsPerLane ? (int)Shape.PositionOf(element, 0) : 0;
        string[] indices = Array.ConvertAll(
            Indices, index => index.Labels?.Name((long)index[lane]) ?? Wording.Number(index[lane]));
        string subscripts = Shape?.OwnSubscripts(element) ?? "";
        if (Statement.Label is not null)
        {
            string member = indices.Length == 0 ? "" : $"[{string.Join(',', indices)}]";
            subscripts = member.Length > 0 && subscripts.Length > 0 ? $"{member[..^1]},{subscripts[1..]}" : member + subscripts;
            return Statement.Label.Name + subscripts + (Statement.Signs.Length == 0 ? "" : Part());
        }

        string text = Statement.Signs.Length == 0 ? Quote(Left)
            : TakesSubscripts(Left, LeftIsArray) && TakesSubscripts(Right, RightIsArray)
                ? Quote(Left) + (LeftIsArray ? subscripts : "") + Between() + Quote(Right) + (RightIsArray ? subscripts : "")
            : $"{Quote(Left)}{Between()}{Quote(Right)} at {subscripts}";
        text += PlaceIfCutShort;
        return indices.Length == 0 ? text : $"{text} for {Assignments(indices)}";

        static bool TakesSubscripts(Expression side, bool isArray) => !isArray || side is NameExpression or ListExpression;
    }

    private string Assignments(string[] indices) =>
        string.Join(", ", Loops.IndexNames(Statement.Loops).Zip(indices, (name, index) => $"{name} = {index}"));

    private string Quote(Expression side) =>
        Wording.Excerpt(Text, side.Span, LongestSide) is var text && text is [.., not '.', '.'] ? text[..^1] : text;

    // The sign as it was typed, unless it was a bracket of an interval.
    private string Between()
    {
        Sign sign = Statement.Signs[Sign];
        if (Text[sign.Span.Start] is '[' or ']' or '(' or ')')
            return " <= ";
        string space = sign.Span.Start == Statement.Sides[Sign][^1].Span.End ? "" : " ";
        return space + Wording.Excerpt(Text, sign.Span) + space;
    }

    // Which comparison of a named statement this is, when it has several.
    private string Part()
    {
        string subject = Statement.Sides[Sign].Length > 1 ? "." + Quote(Left)
            : Statement.Sides[Sign + 1].Length > 1 ? "." + Quote(Right) : "";
        return subject + Statement.Signs switch
        {
            [_] => "",
            [{ Relation: not Relation.Equal and var relation }, { Relation: not Relation.Equal }] =>
                (Sign == 0) == (relation is Relation.Less or Relation.LessOrEqual) ? ".lower" : ".upper",
            _ => "." + Wording.Number(Sign + 1),
        };
    }
}
