using System.Runtime.CompilerServices;
using Pincer.Common;
using Pincer.Functions;
using Pincer.Modeling.Arrays;
using Pincer.Modeling.Tables;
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
            TransposeExpression transpose => MatrixProducts.Transpose(scope, scope.BindTerm(transpose.Operand), formula.Span),
            MembershipExpression test => Sets.Contains(scope, test),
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

    /// <summary>A formula that is a number or an array of numbers in each lane.</summary>
    public static Operand BindTerm(this Scope scope, Expression formula) => scope.AsTerm(scope.Bind(formula), formula);

    public static Operand AsTerm(this Scope scope, Value value, Expression formula) =>
        new(value.Array is { IsSet: false } ? value : scope.AsNumber(value, formula), formula.Span);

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
        string element = text + (array.Rank == 1 ? "[i]" : "[i, j]");
        return new(
            Fault.WholeArray,
            formula.Span,
            $"`{text}` is a whole array, where one number is needed",
            array.MayMeanInnerProduct ? "write `c'*x` or `dot(c, x)` for the sum of the products"
            : formula is NameExpression ? $"take an element, `{element}`, under a `for`; or use `sum`, `dot` or `norm`"
            : "add it up with `sum`, or use `dot` or `norm`; an array of variables must be declared with its indices");
    }

    private static Value LabelsAsNumbers(Scope scope, Value labels, Expression formula)
    {
        double[] numbers = labels.Labels!.Numbers;
        return Operations.Map(scope, labels, formula.Span, position => !double.IsNaN(numbers[(int)position])
            ? numbers[(int)position]
            : throw Holes.NotANumber(labels.Labels.Name((long)position), formula.Span));
    }

    private static Value BindSum(Scope scope, SumExpression sum)
    {
        var terms = new Operand[sum.Terms.Length];
        for (int position = 0; position < terms.Length; position++)
            terms[position] = scope.BindTerm(sum.Terms[position]);
        TextSpan start = sum.Negated?[0] == true && !sum.IsBracketed ? sum.Span : terms[0].Span;
        return Elementwise.HasArray(terms)
            ? SumArrays(scope, sum, terms, start)
            : Operations.Sum(scope, terms, sum.Negated, start, sum.Span);
    }

    private static Value SumArrays(Scope scope, SumExpression sum, Operand[] terms, TextSpan start) =>
        Elementwise.Apply(scope, terms, sum.Span, (lanes, each) => Operations.Sum(lanes, each, sum.Negated, start, sum.Span));

    private static Value BindProduct(Scope scope, ProductExpression product)
    {
        Expression[] factors = product.Factors;
        Operand result = scope.BindTerm(factors[0]);
        for (int position = 1; position < factors.Length; position++)
        {
            Operand next = scope.BindTerm(factors[position]);
            TextSpan span = position == factors.Length - 1 ? product.Span : result.Span.To(next.Span);
            Joint joint = product.Joints[position];
            Value value = result.Value.Array is null && next.Value.Array is null && joint != Joint.MatrixTimes
                ? Operations.Multiply(scope, result, next, joint is Joint.Over or Joint.EachOver, span)
                : MatrixProducts.Multiply(scope, result, next, joint, span);
            result = new(value, span);
        }

        return result.Value;
    }

    private static Value BindPower(Scope scope, PowerExpression power)
    {
        if (IsUnclaimed(scope, power.Base, "e"))
            return Calls.Apply(scope, UnaryFunctions.Exp, scope.BindTerm(power.Exponent), power.Span);
        Operand @base = scope.BindTerm(power.Base);
        if (@base.Value.Array is not null && IsUnclaimed(scope, power.Exponent, "T"))
            return MatrixProducts.Transpose(scope, @base, power.Span);
        Operand exponent = scope.BindTerm(power.Exponent);
        return @base.Value.Array is null && exponent.Value.Array is null
            ? Operations.Apply(scope, BinaryFunctions.Power, @base, exponent, power.Span)
            : PowerOfArrays(scope, power, @base, exponent);
    }

    private static Value PowerOfArrays(Scope scope, PowerExpression power, Operand @base, Operand exponent)
    {
        if (power is { IsElementwise: false, Base: NameExpression } && @base.Value.Array?.Shape.OwnAxes is [var rows, var columns]
            && rows.Count == columns.Count)
        {
            scope.Binder.Diagnostics.Warn(
                Fault.DoubtfulReading,
                power.Span,
                "this power of a square matrix is taken element by element",
                "write `.^` to say so, or `@` for a matrix product");
        }

        return Elementwise.Apply(
            scope,
            [@base, exponent],
            power.Span,
            (lanes, each) => Operations.Apply(lanes, BinaryFunctions.Power, each[0], each[1], power.Span));
    }

    // Whether a formula is just the given word, which the model does not use as a name.
    private static bool IsUnclaimed(Scope scope, Expression formula, string word) =>
        (formula as NameExpression)?.Name == word && !scope.Declares(word) && scope.Binder.Symbols.Find(word) is null;
}
