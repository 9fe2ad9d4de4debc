using Pincer.Expressions;
using Pincer.Functions;

namespace Pincer.Symbolic;

/// <summary>
/// Symbolic derivatives. Those of kinks are written as quotients that are exactly 0 or ±1 away from the kink, and
/// undefined on it.
/// </summary>
internal sealed class Differentiator
{
    // Up to this many operands, each is compared with a plain list of the others.
    private const int MostListed = 8;

    private readonly FormBuilder builder = new();
    private readonly Dictionary<UnaryFunction, TermList> rules = [];

    public static Term Differentiate(Term term, string variable) => new Differentiator().Run(term, variable);

    private Term Run(Term term, string variable)
    {
        Form root = builder.Read(new TermList([term]));
        var slopes = new Form[root.Id + 1];
        foreach (Form form in builder.Within(root))
        {
            Form[] inner = Array.ConvertAll(form.Parts, part => slopes[part.Form.Id]);
            slopes[form.Id] = form.Leaf?.Name == variable ? builder.One
                : Array.TrueForAll(inner, slope => slope.IsZero) ? builder.Zero
                : ChainRule(form, inner);
        }

        return FormWriter.Write(builder, slopes[root.Id]);
    }

    private Form ChainRule(Form form, Form[] inner)
    {
        Func<int, Form> partial = Partials(form, Array.ConvertAll(form.Parts, part => part.Form));
        var terms = new List<Part>();
        for (int position = 0; position < inner.Length; position++)
        {
            if (!inner[position].IsZero)
                terms.Add(new(Scale(partial(position), inner[position]), 1));
        }

        return builder.Sum([.. terms]);

        // The slope of a branch that is not taken may be undefined.
        Form Scale(Form factor, Form slope) => form.Operation.Binary == ChoiceFunctions.When && !factor.IsZero
            ? builder.Apply(form.Operation, factor, slope)
            : builder.Multiply(factor, slope);
    }

    /// <summary>The derivative of a form by each of its operands.</summary>
    private Func<int, Form> Partials(Form form, Form[] operands) => (form.Operation.Kind, form.Operation.Aggregation) switch
    {
        (NodeKind.Sum, _) => position => builder.Number(form.Parts[position].Weight),
        (NodeKind.Multiply, _) => position => ByFactor(form.Parts, position),
        (NodeKind.Unary, _) => _ => builder.Read(Rule(form.Operation.Unary!), operands[0]),
        (NodeKind.Binary, _) => position => ByArgument(form, operands[0], operands[1], position == 0),
        (_, Aggregation.Host) => throw new FormulaException(
            [new("P706", $"`{form.Operation.Host!.Name}` is the host's function, and has no formula for its derivative")]),
        (_, Aggregation.Norm) => position => builder.Divide(operands[position], form),
        (_, Aggregation.LogSumExp) => position => Call(UnaryFunctions.Exp, builder.Subtract(operands[position], form)),
        _ => ByRival(form.Operation, operands),
    };

    private TermList Rule(UnaryFunction function) =>
        rules.TryGetValue(function, out TermList? rule) ? rule
        : function.Derivative is string formula ? rules[function] = new([TermReader.Read(formula)])
        : throw new FormulaException([new("P706", $"the language has no formula for the derivative of `{function.Name}`")]);

    private Form ByFactor(Part[] factors, int position)
    {
        Part[] lowered = [.. factors, new(builder.Number(factors[position].Weight), 1)];
        lowered[position] = factors[position] with { Weight = factors[position].Weight + -1 };
        return builder.Product(lowered);
    }

    private Form ByArgument(Form form, Form left, Form right, bool byLeft)
    {
        if (form.Operation == Operation.Power)
        {
            return byLeft
                ? builder.Multiply(right, builder.Apply(Operation.Power, left, builder.Subtract(right, builder.One)))
                : builder.Multiply(form, Call(UnaryFunctions.Log, left));
        }

        // Away from its jumps, a truth is constant.
        if (form.Operation.Binary is { IsChoice: true } choice)
            return choice == ChoiceFunctions.When && !byLeft ? left : builder.Zero;
        if (form.Operation.Binary == BinaryFunctions.Atan2)
        {
            Form squares = builder.Add(builder.Multiply(right, right), builder.Multiply(left, left));
            return builder.Divide(byLeft ? right : Negate(left), squares);
        }

        // Huber's threshold is a constant, so only its left argument is asked for.
        if (form.Operation.Binary == BinaryFunctions.Huber)
            return builder.Apply(
                Operation.Of(Aggregation.Max), Negate(right), builder.Apply(Operation.Of(Aggregation.Min), left, right));
        throw new NotSupportedException($"{form.Operation.Binary!.Name} has no rule for its derivative.");
    }

    /// <summary>An operand of <c>max</c> or <c>min</c> counts once where it beats the best of the others.</summary>
    private Func<int, Form> ByRival(Operation extreme, Form[] operands)
    {
        // Running extremes from both ends keep a long list's derivative as small as the list.
        bool isLong = operands.Length > MostListed;
        Form[] before = [.. operands], after = [.. operands];
        for (int position = 1; isLong && position < operands.Length; position++)
        {
            before[position] = builder.Apply(extreme, before[position - 1], operands[position]);
            after[^(position + 1)] = builder.Apply(extreme, operands[^(position + 1)], after[^position]);
        }

        return position =>
        {
            Form[] others = isLong
                ? [.. before[Math.Max(position - 1, 0)..position], .. after[(position + 1)..Math.Min(position + 2, after.Length)]]
                : [.. operands[..position], .. operands[(position + 1)..]];
            Form lead = builder.Subtract(operands[position], others is [var only] ? only : builder.Apply(extreme, others));
            return builder.Divide(builder.Apply(extreme, lead, builder.Zero), lead);
        };
    }

    private Form Call(UnaryFunction function, Form argument) => builder.Apply(Operation.Of(function), argument);

    private Form Negate(Form form) => builder.Subtract(builder.Zero, form);
}
