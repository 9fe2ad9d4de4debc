using Pincer.Common;

namespace Pincer.Syntax;

/// <summary>Words that are keywords only where a name could not stand.</summary>
internal enum Keyword : byte { None, Var, Param, Set, Let, Start, Default, Min, Max, St, Integer, Then, Else }

/// <summary>What a text declares a name to be, which decides whether <c>name(...)</c> is a call or a product.</summary>
internal enum Role : byte { Undeclared, Function, Quantity, Constant }

/// <summary>One spelling, and how a text uses it.</summary>
internal sealed class Word(string text, TextSpan first)
{
    public string Text { get; } = text;

    public TextSpan First { get; } = first;

    public Keyword Keyword { get; init; }

    public Role Role { get; set; }

    /// <summary>Whether the role was given from outside the text, whose own declaration would hide it.</summary>
    public bool HasOuterRole { get; set; }

    public int Count { get; set; }

    /// <summary>How often it stands before a round bracket.</summary>
    public int CallCount { get; set; }

    /// <summary>How often it stands as a unit would: <c>&lt;= 240 mm</c>.</summary>
    public int UnitCount { get; set; }

    /// <summary>Whether it ends a factor anywhere, as the name of a function never does.</summary>
    public bool StandsAlone { get; set; }

    /// <summary>Whether it stands before a square bracket anywhere.</summary>
    public bool IsSubscripted { get; set; }

    /// <summary>Whether it has been read as a name so far, though it may be a keyword.</summary>
    public bool IsName { get; set; }

    /// <summary>Whether any reading of the text has taken it as a name.</summary>
    public bool IsEverName { get; set; }

    /// <summary>Whether a reading so far has rested on its never being a name.</summary>
    public bool WasPresumedKeyword { get; set; }

    /// <summary>Whether a statement such as <c>L = 5</c> has given it a constant value.</summary>
    public bool IsAssignedConstant { get; set; }

    /// <summary>Whether a reading so far has rested on its being undeclared.</summary>
    public bool WasPresumedUndeclared { get; set; }
}
