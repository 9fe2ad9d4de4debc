using System.Runtime.CompilerServices;
using Pincer.Common;
using Pincer.Functions;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Binds a formula in all lanes of a scope at once, keeping its arithmetic exactly as written.</summary>
internal static class Formulas
{
    /// <summary>A formula of any kind: a number, a label, an array or a set. The scope has at least one lane.</summary>
    public static Value Bind(this Scope scope, Expression formula)
    {
        if (formula is NumberExpression number)
            return Value.Of(number.Value);
        Binder binder = scope.Binder;
        binder.Budget.Poll(scope.Length);
        if (formula is NameExpression name)
            return Names.Bind(scope, name);

        int nests = formula.IsBracketed || formula is CallExpression ? 1 : 0;
        if ((binder.Nesting += nests) > binder.Budget.Limits.Nesting)
            throw Refusal.TooDeep(formula.Span, binder.Budget.Limits);
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw Refusal.OutOfStack(formula.Span);
        Value value = formula switch
        {
            ProductExpression product => BindProduct(scope, product),
            SumExpression sum => BindSum(scope, sum),
            PowerExpression power => BindPower(scope, power),
            ElementExpression element => Elements.Bind(scope, element),
            CallExpression call => Calls.Bind(scope, call),
            ComparisonExpression comparison => Conditions.Compare(scope, comparison),
            LogicExpression logic => Conditions.Connect(scope, logic),
            _ => Literals.Bind(scope, formula),
        };
        binder.Nesting -= nests;
        return value;
    }

    /// <summary>A formula that is one number in each lane.</summary>
    public static Value BindNumber(this Scope scope, Expression formula) => scope.AsNumber(scope.Bind(formula), formula);

    /// <summary>A formula without variables; <paramref name="role"/> is what needs it to be one.</summary>
    public static Value BindConstant(this Scope scope, Expression formula, string role) =>
        scope.BindNumber(formula) is { IsNode: false } constant ? constant : throw NotConstant(scope, formula, role);

    public static Operand BindOperand(this Scope scope, Expression formula) => new(scope.BindNumber(formula), formula.Span);

    public static int NodeOf(this Scope scope, Value value, TextSpan span) => scope.Binder.NodeOf(value, scope.Length, span);

    public static Value AsNumber(this Scope scope, Value value, Expression formula) =>
        value.Array is not null ? throw WholeArray(scope, formula, value.Array)
        : value.Labels is null ? value
        : LabelsAsNumbers(scope, value, formula);

    public static Refusal NotConstant(Scope scope, Expression formula, string role, string? mend = null)
    {
        Binder binder = scope.Binder;
        string? undeclared = FreeNames.Of(formula).Uses.Find(use => Names.IsImplicit(scope, use))?.Name;
        string verb = formula is NameExpression && undeclared is not null ? "is" : "depends on";
        if (undeclared is not null)
            mend ??= $"every undeclared name is a variable: write `param {undeclared} = ...`, or give it a `for`";
        return new(
            Fault.NotConstant,
            formula.Span,
            $"`{binder.Quote(formula.Span)}` {verb} a variable, but {role} must be constant",
            mend);
    }

    private static Refusal WholeArray(Scope scope, Expression formula, Quantity array)
    {
        string text = scope.Binder.Quote(formula.Span);
        if (array.IsSet)
            return new(Fault.WholeArray, formula.Span, $"`{text}` is a set, not a number", $"loop over it: `for i in {text}`");
        if (formula is ListExpression { Items.Length: 1 })
            return new(Fault.WholeArray, formula.Span, "square brackets make a list", "group terms with round brackets");
        string element = text + (array.Shape.Rank == 1 ? "[i]" : "[i, j]");
        return new(
            Fault.WholeArray,
            formula.Span,
            $"`{text}` is a whole array, where one number is needed",
            $"take an element, `{element}`, under a `for`; or use `sum`, `dot` or `norm`");
    }

    private static Value LabelsAsNumbers(Scope scope, Value labels, Expression formula)
    {
        double[] numbers = labels.Labels!.Numbers;
        return Operations.Map(scope, labels, formula.Span, position => !double.IsNaN(numbers[(int)position])
            ? numbers[(int)position]
            : throw new Refusal(
                Fault.Label,
                formula.Span,
                $"`{Wording.Excerpt(labels.Labels.Name((long)position))}` is a label, where a number is needed",
                "a label can be an index, or be compared with `==`"));
    }

    private static Value BindSum(Scope scope, SumExpression sum)
    {
        Expression[] terms = sum.Terms;
        Value term = scope.BindNumber(terms[0]), head = default;
        int constants = 0;
        for (; !term.IsNode; term = scope.BindNumber(terms[constants]))
        {
            bool negated = sum.Negated is not null && sum.Negated[constants];
            head = constants > 0 ? Operations.Add(scope, head, term, negated, sum.Span)
                : negated ? Operations.Map(scope, term, sum.Span, static number => -number) : term;
            if (++constants == terms.Length)
                return head;
        }

        // The constants before the first variable have become one operand.
        int skipped = Math.Max(constants - 1, 0);
        var operands = new int[terms.Length - skipped];
        bool[]? negations = constants == 0 || sum.Negated is null ? sum.Negated : [false, .. sum.Negated.AsSpan(constants)];
        if (constants > 0)
        {
            operands[0] = scope.NodeOf(
                head, (sum.Negated?[0] == true && !sum.IsBracketed ? sum.Span : terms[0].Span).To(terms[constants - 1].Span));
        }

        operands[constants - skipped] = term.Node;
        for (int position = constants + 1; position < terms.Length; position++)
            operands[position - skipped] = scope.NodeOf(scope.BindNumber(terms[position]), terms[position].Span);
        return scope.Binder.Result(scope.Binder.At(sum.Span).Sum(operands, negations), sum.Span);
    }

    private static Value BindProduct(Scope scope, ProductExpression product)
    {
        Expression[] factors = product.Factors;
        Value result = scope.BindNumber(factors[0]);
        TextSpan before = factors[0].Span;
        for (int position = 1; position < factors.Length; position++)
        {
            Expression factor = factors[position];
            Value next = scope.BindNumber(factor);
            TextSpan span = position == factors.Length - 1 ? product.Span : before.To(factor.Span);
            bool divides = product.Joints[position] == Joint.Over;
            result = Operations.Multiply(scope, new(result, before), new(next, factor.Span), divides, span);
            before = span;
        }

        return result;
    }

    private static Value BindPower(Scope scope, PowerExpression power)
    {
        if (power.Base is NameExpression { Name: "e" } && !scope.Declares("e") && scope.Binder.Symbols.Find("e") is null)
            return Operations.Apply(scope, UnaryFunctions.Exp, scope.BindNumber(power.Exponent), power.Span);
        return Operations.Apply(
            scope, BinaryFunctions.Power, scope.BindOperand(power.Base), scope.BindOperand(power.Exponent), power.Span);
    }
}
