using Pincer.Common;
using Pincer.Expressions;
using Pincer.Functions;
using Pincer.Modeling.Arrays;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Turns a constraint with <c>or</c>, <c>if</c> or <c>!=</c> into a formula that is at most 0 where it holds.</summary>
internal sealed class Excesses(Binder binder)
{
    // Whether these are whole is known only when every statement has been read.
    private readonly List<(int Node, Refusal Otherwise)> mustBeWhole = [];

    /// <summary>The node of a choice, or of a part of one.</summary>
    public int Of(Scope scope, Expression choice)
    {
        TextSpan span = choice.Span;
        switch (choice)
        {
            case ImplicationExpression rule:
                Value truth = Conditions.Truth(scope, rule.Condition);
                int then = Under(scope, truth, rule.Then, span);
                return rule.Else is null
                    ? then
                    : Apply(
                        ChoiceFunctions.Both, then, Under(scope, Conditions.Negate(scope, truth, span), rule.Else, span), span);
            case LogicExpression { Connective: not Connective.Not } logic:
                BinaryFunction joint = logic.Connective == Connective.Or ? ChoiceFunctions.Either : ChoiceFunctions.Both;
                return Join(joint, Array.ConvertAll(logic.Operands, operand => Of(scope, operand)), span);
            case ComparisonExpression chain when Conditions.HasVariables(scope, chain):
                Operand[] sides = Array.ConvertAll(chain.Sides, scope.BindTerm);
                return Join(ChoiceFunctions.Both, [.. chain.Signs.Select((_, sign) => OfSign(scope, chain, sides, sign))], span);
            default:
                return OfTruth(scope, choice);
        }
    }

    /// <summary>The excess of <c>a != b</c>, from the node of <c>a - b</c>.</summary>
    public int OfDifferent(int difference, TextSpan span)
    {
        mustBeWhole.Add((difference, new(
            Fault.UnsupportedComparison,
            span,
            "`!=` works only between whole numbers, since continuous values may differ by next to nothing",
            "declare the variables `integer`, or give a margin: `x <= y - 0.1 or x >= y + 0.1`")));
        GraphBuilder builder = binder.At(span);
        int one = builder.Constant(1, builder[difference].Length);
        return Apply(ChoiceFunctions.Either, builder.Add(difference, one), builder.Subtract(one, difference), span);
    }

    /// <summary>Refuses <c>c*x &lt;= 10</c> for two vectors, which is one constraint in a book and many in NumPy.</summary>
    public void CheckAgainstNumber(Quantity array, Expression formula)
    {
        if (array.MayMeanInnerProduct)
        {
            throw new Refusal(
                Fault.TwoReadings,
                formula.Span,
                $"`{binder.Quote(formula.Span)}` multiplies two vectors, which could give one sum or a product for each element",
                "write `c'*x` or `dot(c, x)` for the sum, or `c .* x` for each element");
        }
    }

    /// <summary>Reports what needed whole numbers and has none.</summary>
    public void Finish(VariableTable variables)
    {
        if (mustBeWhole.Count == 0)
            return;
        var isWhole = new bool[binder.At(default).Count];
        for (int id = 0; id < isWhole.Length; id++)
            isWhole[id] = IsWhole(binder[id], isWhole, variables);
        foreach ((int node, Refusal otherwise) in mustBeWhole)
        {
            if (!isWhole[node])
                binder.Report(otherwise);
        }
    }

    private bool IsWhole(Node node, bool[] isWhole, VariableTable variables) => node.Kind switch
    {
        NodeKind.Constant => Array.TrueForAll(node.Values, double.IsInteger),
        NodeKind.Variable => Array.TrueForAll(node.Indices, index => variables.IsInteger?[index] == true
            || variables.Catalogues?.GetValueOrDefault(index)?.All(double.IsInteger) == true),
        NodeKind.Unary when node.Unary == UnaryFunctions.Abs => isWhole[node.Left],
        NodeKind.Unary => node.Unary is { IsChoice: true, Polyline: null },
        NodeKind.Binary when node.Binary == BinaryFunctions.Power =>
            isWhole[node.Left] && isWhole[node.Right] && binder[node.Right].Values is [>= 0],
        NodeKind.Binary => node.Binary == ChoiceFunctions.When ? isWhole[node.Right] : node.IsChoice,
        _ => node is { Kind: not NodeKind.Divide, Aggregation: not (Aggregation.Norm or Aggregation.LogSumExp), Host: null }
            && Array.TrueForAll(node.Operands, operand => isWhole[operand]),
    };

    private int Under(Scope scope, Value truth, Expression branch, TextSpan span)
    {
        if (truth.IsNode)
            return Apply(ChoiceFunctions.When, truth.Node, Of(scope, branch), span);
        int[] taken = Lanes.Where(truth, scope.Length, true);
        Value excess = taken.Length == 0 ? Value.Of(0) : Value.OfNode(Of(new(scope, taken, span), branch));
        return scope.NodeOf(Operations.Scatter(scope, excess, taken, 0, span), span);
    }

    // A comparison of arrays holds where that of every element does.
    private int OfSign(Scope scope, ComparisonExpression chain, Operand[] sides, int position)
    {
        (Operand left, Operand right) = (sides[position], sides[position + 1]);
        bool leftIsNumber = left.Value.Array is null;
        if (leftIsNumber != (right.Value.Array is null))
            CheckAgainstNumber(left.Value.Array ?? right.Value.Array!, chain.Sides[leftIsNumber ? position + 1 : position]);
        Value excess = Elementwise.Apply(
            scope,
            [left, right],
            chain.Span,
            (lanes, each) => binder.Result(OfSign(lanes, chain, position, each[0].Value, each[1].Value), chain.Span));
        if (excess.Array is not Quantity array)
            return scope.NodeOf(excess, chain.Span);
        array = Elementwise.PerLane(scope, new(excess, chain.Span));
        int[] runs = array.Shape.Runs();
        int[] filled = [.. Enumerable.Range(0, scope.Length).Where(lane => runs[lane + 1] > runs[lane])];
        Value worst =
            Operations.Combine(binder, Aggregation.Max, array.All(binder, chain.Span), [.. runs.Distinct()], chain.Span);
        return scope.NodeOf(Operations.Scatter(scope, worst, filled, 0, chain.Span), chain.Span);
    }

    private int OfSign(Scope scope, ComparisonExpression chain, int position, Value left, Value right)
    {
        (Relation relation, TextSpan span) = (chain.Signs[position].Relation, chain.Span);
        if (relation is Relation.GreaterOrEqual or Relation.Greater)
            (left, right) = (right, left);
        if (relation is Relation.Less or Relation.Greater)
            ConstraintParser.WarnOfStrictSign(binder.Tree.Text, binder.Diagnostics, chain.Signs[position]);
        if (relation is not (Relation.Equal or Relation.NotEqual)
            && (left == Value.Of(double.NegativeInfinity) || right == Value.Of(double.PositiveInfinity)))
            return scope.NodeOf(Value.Of(0), span);
        (int minuend, int subtrahend) = (scope.NodeOf(left, span), scope.NodeOf(right, span));
        int difference = binder.At(span).Subtract(minuend, subtrahend);
        return relation == Relation.Equal ? binder.At(span).Apply(ChoiceFunctions.Miss, difference)
            : relation == Relation.NotEqual ? OfDifferent(difference, span)
            : difference;
    }

    // A condition, such as a binary variable on its own, stands for the constraint that it is true.
    private int OfTruth(Scope scope, Expression condition)
    {
        Expression plain = condition is LogicExpression { Operands: [var negated] } ? negated : condition;
        if (plain is not (ComparisonExpression or LogicExpression or MembershipExpression)
            && scope.BindNumber(plain) is { IsNode: true } number)
        {
            mustBeWhole.Add((number.Node, new(
                Fault.NoComparison, plain.Span, $"`{binder.Quote(plain.Span)}` is neither a comparison nor a binary variable")));
        }

        return scope.NodeOf(Conditions.Negate(scope, Conditions.Truth(scope, condition), condition.Span), condition.Span);
    }

    // In halves, so that a long list makes a shallow tree.
    private int Join(BinaryFunction joint, ReadOnlySpan<int> parts, TextSpan span) => parts.Length == 1
        ? parts[0]
        : Apply(joint, Join(joint, parts[..(parts.Length / 2)], span), Join(joint, parts[(parts.Length / 2)..], span), span);

    private int Apply(BinaryFunction function, int left, int right, TextSpan span)
    {
        int node = binder.At(span).Apply(function, left, right);
        binder.Result(node, span);
        return node;
    }
}
