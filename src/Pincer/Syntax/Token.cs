using Pincer.Common;

namespace Pincer.Syntax;

internal enum TokenKind : byte
{
    End, Unknown, UnclosedComment, UnclosedText,
    Number, Name, Text,
    Open, OpenSquare, OpenCurly, Close, CloseSquare, CloseCurly, Bar, Root, Transpose,
    Semicolon, Dot, SubjectTo, Minimize, Maximize,

    // From here on, a line that ends in the token goes on.
    Comma, Colon, Not, If, Plus, Minus,

    // From here on, a line that begins with the token cannot stand alone.
    Times, Over, Caret, EachTimes, EachOver, EachCaret, MatrixTimes, Range, Arrow, Tilde, For, And, Or,

    // From here on, comparisons.
    In, Assign, Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual,
}

/// <summary>What separates a token from the one before it.</summary>
internal enum Gap : byte { None, Space, Wide, Line }

/// <param name="Kind">What it is.</param>
/// <param name="Gap">What stands before it.</param>
/// <param name="Span">Its place in the text.</param>
/// <param name="Index">Of a name or a number: its position among the text's words or numbers.</param>
internal readonly record struct Token(TokenKind Kind, Gap Gap, TextSpan Span, int Index)
{
    public bool Opens => Kind is TokenKind.Open or TokenKind.OpenSquare or TokenKind.OpenCurly;

    public bool Closes => Kind is TokenKind.Close or TokenKind.CloseSquare or TokenKind.CloseCurly;

    public bool IsComparison => Kind >= TokenKind.In;

    /// <summary>Whether something must follow it.</summary>
    public bool LeavesLineOpen => Kind >= TokenKind.Comma;

    /// <summary>Whether something must precede it.</summary>
    public bool IsInfix => Kind >= TokenKind.Times;
}
