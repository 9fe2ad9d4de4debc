using System.Runtime.CompilerServices;

namespace Pincer.Syntax;

/// <summary>Finds the names that a formula takes from outside itself.</summary>
internal sealed class FreeNames
{
    // How many loops or arguments around the place at hand give each name.
    private readonly Dictionary<string, int> bound = new(StringComparer.Ordinal);

    private FreeNames()
    {
    }

    /// <summary>Every use of such a name, functions included.</summary>
    public List<NameExpression> Uses { get; } = [];

    /// <summary>The names in patterns such as <c>for (i, j) in Arcs</c>. Each is a use if a loop outside gives it.</summary>
    public List<NameExpression> PatternNames { get; } = [];

    public List<CallExpression> Calls { get; } = [];

    /// <summary>How many nodes the formula's tree has.</summary>
    public long Size { get; private set; }

    public static FreeNames Of(Expression formula)
    {
        var names = new FreeNames();
        names.Visit(formula);
        return names;
    }

    public static FreeNames Of(Definition definition)
    {
        var names = new FreeNames();
        foreach (NameExpression argument in definition.Arguments ?? [])
            names.Count(argument, 1);
        names.Enter(definition.Indices);
        names.Visit(definition.Value, definition.Default, definition.Lower, definition.Upper, definition.Start);
        foreach (ValueSet set in definition.ValueSets)
            names.Visit(set.Members);
        return names;
    }

    private void Count(NameExpression? name, int change)
    {
        if (name is not null)
            bound[name.Name] = bound.GetValueOrDefault(name.Name) + change;
    }

    private void Count(Loop loop, int change)
    {
        Count(loop.Index, change);
        foreach (Expression part in loop.Pattern ?? [])
            Count(part as NameExpression, change);
    }

    private void Enter(Loop[] loops)
    {
        foreach (Loop loop in loops)
        {
            Visit(loop.Domain);
            foreach (Expression part in loop.Pattern ?? [])
            {
                if (part is not NameExpression name)
                    Visit(part);
                else if (bound.GetValueOrDefault(name.Name) == 0)
                    PatternNames.Add(name);
            }

            Count(loop, 1);
            Visit(loop.Condition);
        }
    }

    private void Visit(params ReadOnlySpan<Expression?> formulas)
    {
        foreach (Expression? formula in formulas)
            Visit(formula);
    }

    private void Visit(Expression? formula)
    {
        if (formula is null)
            return;
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw Refusal.OutOfStack(formula.Span);
        Size++;
        switch (formula)
        {
            case NameExpression name when bound.GetValueOrDefault(name.Name) == 0:
                Uses.Add(name);
                break;
            case CallExpression call:
                if (!call.IsSymbolic)
                {
                    Calls.Add(call);
                    Visit(call.Function);
                }

                Visit(call.Arguments);
                break;
            case ElementExpression element:
                Visit(element.Array);
                Visit(element.Indices);
                break;
            case GeneratorExpression generator:
                Enter(generator.Loops);
                Visit(generator.Body);
                foreach (Loop loop in generator.Loops)
                    Count(loop, -1);
                break;
            default:
                Visit(formula switch
                {
                    SumExpression sum => sum.Terms,
                    ProductExpression product => product.Factors,
                    PowerExpression power => [power.Base, power.Exponent],
                    RangeExpression range => [range.First, range.Last],
                    ListExpression list => list.Items,
                    ComparisonExpression comparison => comparison.Sides,
                    LogicExpression logic => logic.Operands,
                    TransposeExpression transpose => [transpose.Operand],
                    SetAlgebraExpression algebra => algebra.Operands,
                    MembershipExpression test => [.. test.Parts, test.Set],
                    _ => [],
                });
                break;
        }
    }
}
