using System.Runtime.CompilerServices;
using Pincer.Common;
using Pincer.Functions;

namespace Pincer.Expressions;

internal enum NodeKind : byte
{
    /// <summary>A column of numbers.</summary>
    Constant,

    /// <summary>A column of variables, by index.</summary>
    Variable,

    /// <summary>Each lane copies one lane of one operand: a <c>let</c> array, an outer loop's value, an <c>if</c>.</summary>
    Gather,

    /// <summary>Operands added or subtracted from left to right. Negation is a sum of one.</summary>
    Sum,
    Multiply,
    Divide,
    Unary,
    Binary,

    /// <summary>Each lane combines its items: one lane of every operand, or a run of lanes of the only operand.</summary>
    Aggregate,
}

internal enum Aggregation : byte { Sum, Product, Max, Min, Norm, LogSumExp, Host }

/// <summary>One lane of one node.</summary>
internal readonly record struct Lane(int Node, int Index);

/// <summary>
/// One operation of a formula, applied to <see cref="Length"/> lanes at once: the body of a sum or a family is a few
/// nodes with a lane for each term. Operands have smaller ids, and the same length unless lanes are gathered or run
/// together. Nodes and their arrays never change.
/// </summary>
internal sealed record Node
{
    public NodeKind Kind { get; init; }

    public Aggregation Aggregation { get; init; }

    public int Length { get; init; }

    public int[] Operands { get; init; } = [];

    /// <summary>Of a constant: a number for each lane, or one for all.</summary>
    public double[] Values { get; init; } = [];

    /// <summary>Of a variable: each lane's variable. Of a gather: each lane's lane in its operand.</summary>
    public int[] Indices { get; init; } = [];

    /// <summary>Of a gather with several operands: each lane's operand, by position.</summary>
    public int[]? Sources { get; init; }

    /// <summary>Of an aggregate over runs: where each lane's run begins in the operand, and then the end.</summary>
    public int[]? Offsets { get; init; }

    /// <summary>Of a sum: which operands are subtracted; null when none is.</summary>
    public bool[]? Negated { get; init; }

    public UnaryFunction? Unary { get; init; }

    public BinaryFunction? Binary { get; init; }

    /// <summary>Of <see cref="Aggregation.Host"/>: the function, which has an operand for each argument.</summary>
    public HostFunction? Host { get; init; }

    /// <summary>Where the formula first stands in the text.</summary>
    public TextSpan Span { get; init; }

    public bool IsConstant => Kind == NodeKind.Constant;

    /// <summary>Whether this is a constant with one number for all lanes.</summary>
    public bool IsUniform => Values.Length == 1;

    /// <summary>Whether each lane reads just the same lane of each operand.</summary>
    public bool IsLanewise => Kind != NodeKind.Gather && Offsets is null;

    /// <summary>Whether each lane adds up its items, some perhaps negated.</summary>
    public bool IsSum => Kind == NodeKind.Sum || (Kind == NodeKind.Aggregate && Aggregation == Aggregation.Sum);

    /// <summary>Whether it jumps or chooses, so that it must be lowered before a solve.</summary>
    public bool IsChoice => Unary?.IsChoice ?? Binary?.IsChoice ?? false;

    /// <summary>What a message calls it when there is no text to quote.</summary>
    public string Description => Kind switch
    {
        NodeKind.Multiply => "a product",
        NodeKind.Divide => "a quotient",
        NodeKind.Sum => "a sum",
        NodeKind.Aggregate => Host?.Name ?? $"a {Aggregation}".ToLowerInvariant(),
        _ => Binary == BinaryFunctions.Power ? "a power" : Unary?.Name ?? Binary?.Name ?? "a formula",
    };

    public int Left => Operands[0];

    public int Right => Operands[1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ValueAt(int lane) => Values[Values.Length == 1 ? 0 : lane];

    public bool IsNegated(int position) => Negated is not null && Negated[position];

    /// <summary>How many lanes of operands this lane reads, for a node of any kind.</summary>
    public int ItemCount(int lane) =>
        Kind == NodeKind.Gather ? 1 : Offsets is null ? Operands.Length : Offsets[lane + 1] - Offsets[lane];

    /// <summary>Where a lane's items begin when all of an aggregate's items are listed lane by lane.</summary>
    public int ItemStart(int lane) => Offsets is null ? lane * Operands.Length : Offsets[lane];

    /// <summary>One of the lanes that this lane reads, for a node of any kind.</summary>
    public Lane Item(int lane, int position) =>
        Kind == NodeKind.Gather ? new(Operands[Sources is null ? 0 : Sources[lane]], Indices[lane])
        : Offsets is null ? new(Operands[position], lane)
        : new(Operands[0], Offsets[lane] + position);
}
