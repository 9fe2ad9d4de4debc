using System.Runtime.CompilerServices;

namespace Pincer.Syntax;

/// <summary>Finds the names that a formula takes from outside itself.</summary>
internal sealed class FreeNames
{
    private readonly List<string> bound = [];

    private FreeNames()
    {
    }

    /// <summary>Every use of such a name, functions included.</summary>
    public List<NameExpression> Uses { get; } = [];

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
            names.bound.Add(argument.Name);
        names.Enter(definition.Indices);
        names.Visit(definition.Value, definition.Default, definition.Lower, definition.Upper, definition.Start);
        return names;
    }

    private void Enter(Loop[] loops)
    {
        foreach (Loop loop in loops)
        {
            Visit(loop.Domain);
            if (loop.Index is not null)
                bound.Add(loop.Index.Name);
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
            case NameExpression name when !bound.Contains(name.Name):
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
                int outer = bound.Count;
                Enter(generator.Loops);
                Visit(generator.Body);
                bound.RemoveRange(outer, bound.Count - outer);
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
                    _ => [],
                });
                break;
        }
    }
}
