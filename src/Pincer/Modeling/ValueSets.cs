using Pincer.Common;
using Pincer.Expressions;
using Pincer.Modeling.Arrays;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Restricts variables to whole numbers, or to the values of a catalogue.</summary>
internal static class ValueSets
{
    /// <summary>Restricts the variables of a statement such as <c>x, y &gt;= 0 and integer</c>, whose sides are bound.</summary>
    public static void Apply(Scope scope, ConstraintStatement statement, Value[][] sides)
    {
        Binder binder = scope.Binder;
        TextSpan span = statement.ValueSets[0].Span;
        int side = Array.FindIndex(sides, HoldsVariables);
        if (side < 0 && sides.Length == 1)
            throw NotAVariable(binder, statement.Sides[0][0]);
        if (side < 0 || Array.FindLastIndex(sides, HoldsVariables) != side)
            throw Slips.MisplacedInteger(span, binder.Quote(span));
        for (int item = 0; item < sides[side].Length; item++)
        {
            Expression subject = statement.Sides[side][item];
            Value value = sides[side][item];
            if (value.Array is { IsSet: false } array)
                value = array.All(binder, subject.Span);
            if (sides[side][item].Array?.Shape.Count == 0 || binder.Implicit is { IsSurveying: true })
                continue;
            if (!value.IsNode || binder[value.Node].Kind != NodeKind.Variable)
                throw NotAVariable(binder, subject);
            int[] variables = binder.IsRehearsal ? [] : binder[value.Node].Indices;
            Scope lanes = sides[side][item].Array is Quantity whole ? new(scope, Elementwise.LanesOf(whole.Shape), span) : scope;
            Apply(lanes, statement.ValueSets, variables);
        }

        static bool HoldsVariables(Value[] side) =>
            Array.Exists(side, value => value.IsNode || value.Array is { IsSet: false, Numbers: null });
    }

    /// <summary>Restricts a variable for each lane of the scope.</summary>
    public static void Apply(Scope scope, ValueSet[] sets, int[] variables)
    {
        VariableList list = scope.Binder.Variables;
        foreach (ValueSet set in sets)
        {
            if (set.Members is RangeExpression range)
            {
                (Value first, Value last) = (Loops.BindEnd(scope, range.First), Loops.BindEnd(scope, range.Last));
                for (int lane = 0; lane < variables.Length; lane++)
                    list.MakeInteger(variables[lane], first[lane], last[lane]);
            }
            else if (set.Members is not null)
            {
                List(scope, set.Members, variables);
            }
            else
            {
                double lower = set.Kind == ValueSetKind.Integer ? double.NegativeInfinity : 0;
                foreach (int variable in variables)
                    list.MakeInteger(variable, lower, set.Kind == ValueSetKind.Binary ? 1 : double.PositiveInfinity);
            }
        }
    }

    private static void List(Scope scope, Expression members, int[] variables)
    {
        Binder binder = scope.Binder;
        if (members is ListExpression { Items: [not GeneratorExpression, ..] } list)
        {
            Value[] items = Array.ConvertAll(list.Items, item => scope.BindConstant(item, "a value that a variable may take"));
            bool isShared = Array.TrueForAll(items, item => item.Column is null);
            double[]? values = null;
            for (int lane = 0; lane < variables.Length; lane++)
            {
                if (values is null || !isShared)
                    values = Sorted(binder, Array.ConvertAll(items, item => item[lane]), members.Span);
                Restrict(binder, variables[lane], values, members.Span);
            }

            return;
        }

        Quantity? named = scope.Bind(members).Array;
        if (named is { IsSet: true, Shape.Axes: [{ Labels: null } range] })
        {
            foreach (int variable in variables)
                binder.Variables.MakeInteger(variable, range.First, range.First + range.Count - 1);
            return;
        }

        if (named is { Shape.IsPerLane: true, Numbers: double[] rows })
        {
            int[] runs = named.Shape.Runs();
            for (int lane = 0; lane < variables.Length; lane++)
                Restrict(binder, variables[lane], Sorted(binder, rows[runs[lane]..runs[lane + 1]], members.Span), members.Span);
            return;
        }

        double[] numbers = (named is { IsSet: true, Shape.Axes: [Axis set] } && !set.Numbers.AsSpan().Contains(double.NaN)
            ? set.Numbers
            : named?.Numbers) ?? throw new Refusal(
                Fault.Arguments,
                members.Span,
                $"`{binder.Quote(members.Span)}` is not a list or a set of numbers",
                "write an interval as `[0, 1]`, whole numbers as `0..10`, and a list of values as `{1, 2, 5}`");
        numbers = Sorted(binder, numbers, members.Span);
        foreach (int variable in variables)
            Restrict(binder, variable, numbers, members.Span);
    }

    private static void Restrict(Binder binder, int variable, double[] values, TextSpan span)
    {
        // About what each value becomes when the list is written out for the search.
        const long NodesPerValue = 6;
        if (values[^1] - values[0] == values.Length - 1 && Array.TrueForAll(values, double.IsInteger))
        {
            binder.Variables.MakeInteger(variable, values[0], values[^1]);
            return;
        }

        binder.Budget.Spend(NodesPerValue * values.Length, span);
        binder.Variables.Restrict(variable, values);
    }

    private static double[] Sorted(Binder binder, double[] values, TextSpan span)
    {
        if (values.Length == 0)
            throw new Refusal(Fault.EmptyAggregate, span, "this list has no value for the variable to take");
        foreach (double value in values)
        {
            if (!double.IsFinite(value))
                throw Holes.Explain(binder, value, span);
        }

        return [.. values.Select(value => value + 0.0).Distinct().Order()];
    }

    private static Refusal NotAVariable(Binder binder, Expression subject) => new(
        Fault.MisplacedInteger,
        subject.Span,
        $"`{binder.Quote(subject.Span)}` is not a plain variable, so its values cannot be listed or made whole",
        "declare a variable with those values, and set it equal to this");
}
