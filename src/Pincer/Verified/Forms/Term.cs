using Pincer.Expressions;
using Pincer.Intervals;

namespace Pincer.Verified.Forms;

/// <summary>One scalar operation of a <see cref="NormalForm"/>.</summary>
internal struct Term
{
    /// <summary>What a linear term or a norm adds; the exponent of a power; the right argument of a partial function.</summary>
    public Interval Constant;

    /// <summary>The lane of the model's graph that it was made for.</summary>
    public Lane Origin;

    /// <summary>Where its items begin and end in <see cref="NormalForm.Items"/>.</summary>
    public int Start, End;

    public TermKind Kind;

    /// <summary>Whether it is made of variables and linear terms alone.</summary>
    public bool IsAffine;

    /// <summary>Whether it is a sum of products of at most two affine terms, and so has one Hessian everywhere.</summary>
    public bool IsQuadratic;

    public readonly int ItemCount => End - Start;

    /// <summary>Whether it is a function of one item.</summary>
    public readonly bool IsCurve => Kind is TermKind.Power or TermKind.Unary or TermKind.Partial;
}

/// <summary>A term or a variable with a coefficient.</summary>
internal readonly record struct Weighted(int Term, Interval Weight);
