using Pincer.Common;
using Pincer.Expressions;
using Pincer.Functions;
using Pincer.Intervals;

namespace Pincer.Verified.Forms;

internal enum TermKind : byte
{
    Variable,

    /// <summary>A constant plus weighted items; without items, just a constant.</summary>
    Linear,
    Product,

    /// <summary>The item to a constant power.</summary>
    Power,

    /// <summary>A function of one argument.</summary>
    Unary,

    /// <summary>A function of two arguments, of which the right one is constant.</summary>
    Partial,
    Binary,
    Max,

    /// <summary>The square root of a constant plus weighted squares of the items.</summary>
    Norm,
    LogSumExp,
}

/// <summary>
/// A model's formulas as a flat list of scalar terms, equal to them as real functions. The variables come first and every
/// term comes after its items. Signs and constant factors are folded into weights, which are intervals because folding rounds.
/// Equal terms are one, as far as <see cref="TermTable"/> may merge them.
/// </summary>
internal sealed class NormalForm(Model model)
{
    public Model Model { get; } = model;

    public int VariableCount { get; } = model.Variables.Count;

    public int Count { get; set; }

    public int Objective { get; set; }

    /// <summary>Each row's term.</summary>
    public int[] Rows { get; } = Scratch.Rent<int>(model.RowCount);

    public Term[] Terms { get; set; } = [];

    /// <summary>The items of all terms, end to end.</summary>
    public int[] Items { get; set; } = [];

    /// <summary>Beside <see cref="Items"/>, for linear terms and norms.</summary>
    public Interval[] Weights { get; set; } = [];

    public int ItemCount { get; set; }

    public bool HasNorms { get; set; }

    /// <summary>About how much work one pass takes.</summary>
    public long Size => (long)Count + ItemCount;

    public ref readonly Term this[int term] => ref Terms[term];

    public int Left(int term) => Items[Terms[term].Start];

    public int Right(int term) => Items[Terms[term].Start + 1];

    public bool IsConstant(int term) => Terms[term].Kind == TermKind.Linear && Terms[term].ItemCount == 0;

    public bool IsSquare(int term) => Terms[term].Kind == TermKind.Power && Terms[term].Constant.Lower == 2;

    public bool Is(int term, UnaryFunction function) => Terms[term].Kind == TermKind.Unary && Unary(term) == function;

    /// <summary>The function of a unary term. One that stands for <c>c^x</c> is the exponential.</summary>
    public UnaryFunction Unary(int term) => Model.Graph[Terms[term].Origin.Node].Unary ?? UnaryFunctions.Exp;

    /// <summary>The function of a term of two arguments. One that stands for a call of the host is opaque.</summary>
    public BinaryFunction Binary(int term) => Terms[term].Kind == TermKind.Power
        ? BinaryFunctions.Power
        : Model.Graph[Terms[term].Origin.Node].Binary ?? HostFunction.Opaque;

    /// <summary>A range for each term, with the variables' set to their bounds.</summary>
    public Interval[] NewRanges()
    {
        var ranges = Scratch.Rent<Interval>(Count);
        for (int variable = 0; variable < VariableCount; variable++)
            ranges[variable] = new(Model.Variables.Lower[variable], Model.Variables.Upper[variable]);
        return ranges;
    }

    /// <summary>Encloses every term, from the ranges of the variables.</summary>
    public void Enclose(Interval[] ranges)
    {
        for (int term = VariableCount; term < Count; term++)
            ranges[term] = Enclose(term, ranges);
    }

    /// <summary>Encloses a term wherever it is defined and its items lie in their ranges.</summary>
    public Interval Enclose(int term, Interval[] ranges)
    {
        ref readonly Term at = ref Terms[term];
        int[] items = Items;
        Interval total = at.Constant;
        switch (at.Kind)
        {
            case TermKind.Linear:
                bool isLong = at.ItemCount >= LongSums.Shortest && ItemCount > LongSums.SmallestModel;
                if (isLong && LongSums.TryEnclose(Weights.AsSpan(at.Start..at.End), items.AsSpan(at.Start), ranges, out var sum))
                    return total + sum;
                for (int item = at.Start; item < at.End; item++)
                    total += Interval.Weigh(Weights[item], ranges[items[item]]);
                return total;
            case TermKind.Product:
                return ranges[items[at.Start]] * ranges[items[at.Start + 1]];
            case TermKind.Power:
                return at.Constant.Lower == 2
                    ? ranges[items[at.Start]].Square()
                    : Enclosures.Power(ranges[items[at.Start]], at.Constant);
            case TermKind.Unary:
                return ranges[items[at.Start]].IsEmpty ? Interval.Empty : Unary(term).Range(ranges[items[at.Start]]);
            case TermKind.Partial:
                return Binary(term).Range(ranges[items[at.Start]], at.Constant);
            case TermKind.Binary:
                return Binary(term).Range(ranges[items[at.Start]], ranges[items[at.Start + 1]]);
            case TermKind.Norm:
                for (int item = at.Start; item < at.End; item++)
                    total += Interval.Weigh(Weights[item], ranges[items[item]].Square());
                return total.Sqrt();
            case TermKind.Max:
                total = ranges[items[at.Start]];
                for (int item = at.Start + 1; item < at.End; item++)
                    total = Interval.Max(total, ranges[items[item]]);
                return total;
            case TermKind.LogSumExp:
                var arguments = Scratch.Rent<Interval>(at.ItemCount);
                for (int item = at.Start; item < at.End; item++)
                    arguments[item - at.Start] = ranges[items[item]];
                return Enclosures.LogSumExp(arguments);
            default:
                return ranges[term];
        }
    }

    /// <summary>Both derivatives of a curve by its item, from ranges that include the curve's own.</summary>
    public (Interval First, Interval Second) Slopes(int term, Interval[] ranges)
    {
        Interval argument = ranges[Left(term)];
        if (Terms[term].Kind != TermKind.Unary)
            return IsSquare(term) ? (argument + argument, 2) : Binary(term).LeftSlopeRanges(argument, Terms[term].Constant);
        UnaryFunction function = Unary(term);
        return function.SlopeRanges(argument.Intersect(function.Domain), ranges[term]);
    }

    /// <summary>Whether a term surely has a value for all values of its items.</summary>
    public bool IsDefinedOn(int term, Interval[] ranges) => Terms[term].Kind switch
    {
        TermKind.Power or TermKind.Partial =>
            IsSquare(term) || Binary(term).IsDefinedOn(ranges[Left(term)], Terms[term].Constant),
        TermKind.Binary => Binary(term).IsDefinedOn(ranges[Left(term)], ranges[Right(term)]),
        TermKind.Unary => Unary(term).IsDefinedOn(ranges[Left(term)]),
        _ => true,
    };

    /// <summary>The least interval that holds the domain of a curve.</summary>
    public Interval Domain(int term) => Terms[term].Kind switch
    {
        TermKind.Unary => Unary(term).Domain,
        TermKind.Power when !double.IsInteger(Terms[term].Constant.Lower) => Interval.Nonnegative,
        _ => Interval.Entire,
    };
}
