using Pincer.Common;
using Pincer.Expressions;
using Pincer.Functions;

namespace Pincer.Modeling;

/// <summary>
/// Makes <c>0*log(0)</c> zero where the 0 in front is data, as in <c>y*log(p) + (1 - y)*log(1 - p)</c>. A well-predicted
/// <c>p</c> rounds to 0 or 1, and would otherwise leave the whole sum without a value.
/// </summary>
internal static class Likelihoods
{
    // Far below any probability that matters, while the square of its reciprocal, a second derivative, is still finite.
    private const double Floor = 1e-100;

    /// <summary>The node to multiply by the weights in place of <paramref name="factor"/>.</summary>
    public static int Protect(Binder binder, int weights, int factor, TextSpan span)
    {
        if (!binder[weights].Values.AsSpan().Contains(0.0))
            return factor;
        var logarithm = new Picked(binder, factor, null).Resolve();
        UnaryFunction? function = logarithm.Node.Unary;
        if (function != UnaryFunctions.Log && function != UnaryFunctions.Log2 && function != UnaryFunctions.Log10)
            return factor;
        Picked probability = logarithm.Operand(0);
        GraphBuilder builder = binder.At(logarithm.Node.Span.Length > 0 ? logarithm.Node.Span : span);

        // log(1/(1 + exp(u))) is -softplus(u), which neither overflows nor cancels.
        bool isComplement = probability.Node is { Kind: NodeKind.Sum, Negated: [false, true] } && probability.Operand(0).IsOne;
        if (function == UnaryFunctions.Log && LogOdds(builder, isComplement ? probability.Operand(1) : probability) is int odds)
            return builder.Negate(builder.Apply(UnaryFunctions.Softplus, isComplement ? odds : builder.Negate(odds)));
        var shifts = new double[binder[factor].Length];
        for (int lane = 0; lane < shifts.Length; lane++)
            shifts[lane] = binder[weights].ValueAt(lane) == 0 ? Floor : 0;
        return builder.Apply(function, builder.Add(probability.Build(builder), builder.Constant(shifts)));
    }

    // The z of sigmoid(z), 1/(1 + exp(-z)) or exp(z)/(1 + exp(z)).
    private static int? LogOdds(GraphBuilder builder, Picked probability)
    {
        if (probability.Node.Unary == StatisticalFunctions.Sigmoid)
            return probability.Operand(0).Build(builder);
        if (probability.Node.Kind != NodeKind.Divide
            || probability.Operand(1) is not { Node: { Kind: NodeKind.Sum, Negated: null, Operands.Length: 2 } } total)
            return null;
        int one = total.Operand(0).IsOne ? 0 : 1;
        Picked power = total.Operand(1 - one), top = probability.Operand(0);
        if (!total.Operand(one).IsOne || power.Node.Unary != UnaryFunctions.Exp)
            return null;
        int exponent = power.Operand(0).Build(builder);
        return top.IsOne ? builder.Negate(exponent) : top.Build(builder) == power.Build(builder) ? exponent : null;
    }

    /// <summary>Some lanes of a node, or all of them, seen through the gathers that named formulas leave.</summary>
    private sealed record Picked(Binder Binder, int Id, int[]? Picks)
    {
        public Node Node => Binder[Id];

        public bool IsOne => Node.Values is [1];

        public Picked Operand(int position) => (this with { Id = Node.Operands[position] }).Resolve();

        public Picked Resolve()
        {
            Picked picked = this;
            while (picked.Node is { Kind: NodeKind.Gather, Sources: null } gather)
            {
                int[] picks = picked.Picks is null ? gather.Indices : Lanes.Pick(gather.Indices, picked.Picks);
                picked = new(Binder, gather.Left, picks);
            }

            return picked;
        }

        public int Build(GraphBuilder builder) => Picks is null ? Id : builder.Gather(Id, Picks);
    }
}
