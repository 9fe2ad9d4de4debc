using Pincer.Common;

namespace Pincer.Syntax;

/// <summary>
/// The grammar of formulas, by recursive descent from the loosest operator to the tightest. Checks for what people
/// mistype are in <see cref="Slips"/>.
/// </summary>
internal sealed partial class FormulaParser(TokenStream tokens, Slips slips)
{
    // Items of the chains being read, innermost last, so that a chain allocates only its final arrays.
    private readonly List<Expression> items = [];
    private readonly List<Joint> joints = [];
    private readonly List<bool> signs = [];
    private Enclosure enclosure;

    private enum Enclosure : byte { None, Group, Bars, List }

    /// <summary>Whether the statement so far lacks its comparison, so that the next line must continue it.</summary>
    public bool AwaitsComparison { get; set; }

    /// <summary>Whether the statement began as <c>z = </c>, so that a line which ends in <c>-> min</c> continues it.</summary>
    public bool AwaitsArrow { get; set; }

    /// <summary>Whether this is the curve of a fit, which <c>sigma</c> ends.</summary>
    public bool AwaitsSigma { get; set; }

    /// <summary>The name whose value is being read, which may call the built-in function that it hides.</summary>
    public string? Defining { get; set; }

    /// <summary>Forgets the statement before, which may have been abandoned halfway.</summary>
    public void Reset()
    {
        items.Clear();
        joints.Clear();
        signs.Clear();
        (enclosure, AwaitsComparison, AwaitsArrow, AwaitsSigma) = (Enclosure.None, false, false, false);
        (slips.InImplication, slips.ExpectsSet, Defining) = (false, false, null);
    }

    public Expression ParseSum()
    {
        TextSpan start = tokens.Current.Span;
        bool negated = tokens.Current.Kind == TokenKind.Minus;
        if (negated)
            tokens.Take();
        Expression first = ParseProduct();
        if (!negated && !AtTerm())
            return first;

        int firstItem = items.Count, firstSign = signs.Count;
        items.Add(first);
        signs.Add(negated);
        while (AtTerm())
        {
            bool subtracted = tokens.Take().Kind == TokenKind.Minus;
            Expression term = ParseProduct();
            items.Add(term);
            signs.Add(subtracted);
            negated |= subtracted;
        }

        bool[] negations = Pop(signs, firstSign);
        return new SumExpression(tokens.Since(start), Pop(items, firstItem), negated ? negations : null);
    }

    /// <summary>A formula, or a range between two; where a set is expected, also a union of those.</summary>
    public Expression ParseRange()
    {
        Expression first = ParsePlainRange();
        if (slips.SetOperatorAtHand() is null)
            return first;
        List<Expression> operands = [first];
        List<SetOperator> operators = [];
        while (slips.SetOperatorAtHand() is SetOperator joint)
        {
            tokens.Take();
            operators.Add(joint);
            operands.Add(ParsePlainRange());
        }

        return new SetAlgebraExpression(tokens.Since(first.Span), [.. operands], [.. operators]);
    }

    /// <summary>A formula in a place where only a set or a range has a meaning.</summary>
    public Expression ParseSetFormula()
    {
        (bool outer, slips.ExpectsSet) = (slips.ExpectsSet, true);
        Expression set = ParseRange();
        slips.ExpectsSet = outer;
        return set;
    }

    private Expression ParsePlainRange()
    {
        Expression first = ParseSum();
        if (!tokens.Take(TokenKind.Range))
            return first;
        Expression last = ParseSum();
        return new RangeExpression(first.Span.To(last.Span), first, last);
    }

    private static T[] Pop<T>(List<T> stack, int first)
    {
        var top = new T[stack.Count - first];
        stack.CopyTo(first, top, 0, top.Length);
        stack.RemoveRange(first, top.Length);
        return top;
    }

    // A line that begins with a sign continues the one above when either cannot stand alone.
    private bool AtTerm() =>
        tokens.Current.Kind is TokenKind.Plus or TokenKind.Minus
        && (tokens.Next != TokenKind.End || AwaitsComparison
            || (tokens.FindVerb(tokens.Position) is var verb
                && (verb == TokenKind.End || (verb == TokenKind.Arrow && AwaitsArrow))));

    private Expression ParseProduct()
    {
        Expression factor = ParsePower();
        if (NextJoint() is not Joint joint)
            return factor;

        int firstItem = items.Count, firstJoint = joints.Count;
        items.Add(factor);
        joints.Add(Joint.Times);
        while (true)
        {
            if (joint is not (Joint.Touching or Joint.Spaced))
                tokens.Take();
            else
                slips.CheckSideBySide(factor, items.Count - firstItem > 1 ? items[^2] : null);
            factor = ParsePower();
            items.Add(factor);
            joints.Add(joint);
            if (NextJoint() is not Joint next)
                break;
            joint = next;
        }

        var product = new ProductExpression(tokens.Since(items[firstItem].Span), Pop(items, firstItem), Pop(joints, firstJoint));
        slips.CheckProduct(product);
        return product;
    }

    private Joint? NextJoint()
    {
        ref readonly Token token = ref tokens.Current;
        bool beginsFactor = token.Kind switch
        {
            TokenKind.Number or TokenKind.Open or TokenKind.Root => true,
            TokenKind.Bar => enclosure != Enclosure.Bars,
            TokenKind.Name => !slips.EndsFormula(token) && !(AwaitsSigma && FitParser.AtSigma(tokens)),
            TokenKind.If =>
                token.Gap == Gap.None && tokens.Previous.Kind == TokenKind.Number && tokens.Peek(1).Kind == TokenKind.Open,
            _ => false,
        };
        return token.Kind == TokenKind.Times ? Joint.Times
            : token.Kind == TokenKind.Over ? Joint.Over
            : token.Kind == TokenKind.EachTimes ? Joint.EachTimes
            : token.Kind == TokenKind.EachOver ? Joint.EachOver
            : token.Kind == TokenKind.MatrixTimes ? Joint.MatrixTimes
            : !beginsFactor || token.Gap == Gap.Line ? null
            : token.Gap == Gap.None ? Joint.Touching : Joint.Spaced;
    }

    private Expression ParsePower()
    {
        TextSpan start = tokens.Current.Span;
        if (tokens.Current.Kind is TokenKind.Minus or TokenKind.Plus)
        {
            bool negated = tokens.Take().Kind == TokenKind.Minus;
            Expression operand = ParseNested();
            return negated ? new SumExpression(tokens.Since(start), [operand], [true]) : operand;
        }

        Expression @base = ParsePrimary();
        if (tokens.Next == TokenKind.Transpose)
        {
            tokens.Take();
            @base = new TransposeExpression(tokens.Since(start), @base);
        }

        bool isElementwise = tokens.Take(TokenKind.EachCaret);
        if (!isElementwise && !tokens.Take(TokenKind.Caret))
            return @base;
        Expression exponent = ParseNested();
        var power = new PowerExpression(tokens.Since(start), @base, exponent) { IsElementwise = isElementwise };
        slips.CheckPower(power);
        return power;
    }

    private Expression ParseNested()
    {
        tokens.Descend();
        Expression nested = ParsePower();
        tokens.Ascend();
        return nested;
    }
}
