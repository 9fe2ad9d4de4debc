using Pincer.Common;
using Pincer.Expressions;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Binds <c>fit y ~ F sigma s</c> as <c>minimize sum(((y - F)/s)^2)</c>, and keeps its parts.</summary>
internal sealed class Fits
{
    private readonly Binder binder;
    private readonly FitClause clause;
    private readonly Scope scope;

    // The observations are the passes of the loops or, without loops, the elements of the left side, which have this shape.
    private readonly Shape? shape;
    private readonly Value observed;
    private readonly int count;

    private Fits(Binder binder, FitClause clause)
    {
        (this.binder, this.clause) = (binder, clause);
        scope = Loops.Expand(binder.Root, clause.Loops, binder.Budget.Nodes);
        TextSpan span = clause.Data.Span;
        if (clause.Loops.Length > 0)
            (count, observed) = (scope.Length, scope.Length == 0 ? default : scope.BindNumber(clause.Data));
        else if (scope.Bind(clause.Data).Array is { IsSet: false } array)
            (shape, count, observed) = (array.Shape, array.Shape.Count, array.All(binder, span));
        else
            throw NoData();
        if (count == 0)
            throw new Refusal(Fault.EmptyAggregate, span, "this fit has no observations", "check its data, range and `if`");
    }

    public static (int Objective, FitFormulas Parts) Bind(Binder binder, ObjectiveStatement statement) =>
        new Fits(binder, statement.Fit!).Bind(statement.Formula);

    private (int Objective, FitFormulas Parts) Bind(Expression curve)
    {
        Value fitted = Paired(curve);
        if (!fitted.IsNode && !observed.IsNode)
        {
            throw new Refusal(
                Fault.NotConstant,
                curve.Span,
                $"`{binder.Quote(curve.Span)}` has no variable, so there is nothing to fit",
                "declare what is to be estimated with `var`, not `param`");
        }

        double[]? deviations = clause.Sigma is null ? null : Deviations(clause.Sigma);
        (int left, int right) = (binder.NodeOf(observed, count, clause.Data.Span), binder.NodeOf(fitted, count, curve.Span));
        TextSpan span = clause.Data.Span.To(curve.Span);
        GraphBuilder builder = binder.At(span);
        int residuals = builder.Subtract(left, right);
        if (deviations is not null)
            residuals = builder.Divide(residuals, builder.Constant(deviations));
        Value sum = binder.Result(builder.Aggregate(Aggregation.Sum, builder.Square(residuals), [0, count]), span);
        return (sum.Node, new(left, right, residuals)
        {
            Deviations = deviations,
            Response = TextOf(clause.Data),
            Curve = TextOf(curve),
            Predictors = Predictors(curve),
        });
    }

    private string TextOf(Expression formula) => binder.Tree.Text.Substring(formula.Span.Start, formula.Span.Length);

    private Refusal NoData() => new(
        Fault.Shape,
        clause.Data.Span,
        $"`{binder.Quote(clause.Data.Span)}` is not an array of observations",
        clause.Data is NameExpression name
            ? $"give the data first: `param {name.Name} = [1.2, 2.3]` or `param {name.Name} = csv(\"data.csv\", \"{name.Name}\")`"
            : "put the data to the left of `~`, as a whole array or under a `for`");

    /// <summary>A formula with a lane for each observation. A single number serves them all.</summary>
    private Value Paired(Expression formula)
    {
        if (shape is null)
            return scope.BindNumber(formula);
        Value value = scope.Bind(formula);
        if (value.Array is { IsSet: false } array)
            return Pairing.Pair(binder, shape, binder.Quote(clause.Data.Span), array, formula.Span);
        value = scope.AsNumber(value, formula);
        return value.IsNode ? binder.Gather(value, new int[count], formula.Span) : value;
    }

    private double[] Deviations(Expression sigma)
    {
        Value value = Paired(sigma);
        if (value.IsNode)
            throw Formulas.NotConstant(scope, sigma, "a known standard deviation");
        binder.RequireDefined(value, sigma.Span);
        double[] deviations = Quantity.Of(Shape.Counting(count), value).Numbers!;
        int bad = Array.FindIndex(deviations, deviation => !(deviation > 0 && double.IsFinite(deviation)));
        return bad < 0 ? deviations : throw new Refusal(
            Fault.NotFinite,
            sigma.Span,
            $"a standard deviation must be positive, but this is {Wording.Number(deviations[bad])} "
                + $"for observation {Wording.Number(bad + 1)}");
    }

    private Dictionary<string, double[]> Predictors(Expression curve)
    {
        Dictionary<string, double[]> predictors = new(StringComparer.Ordinal);
        foreach (NameExpression use in FreeNames.Of(curve).Uses)
        {
            if (binder.Symbols.Find(use.Name)?.Quantity is not { Numbers: not null, IsSet: false, Shape.Rank: > 0 } data)
                continue;

            // Under loops only an array with an element for each pass is known to line up.
            bool linesUp = shape?.HasLengthsOf(data.Shape) ?? data.Shape.Count == count;
            if (shape?.Match(data.Shape) is int[] matches)
                predictors[use.Name] = Array.ConvertAll(matches, element => data.Numbers[element]);
            else if (linesUp)
                predictors[use.Name] = data.Numbers;
        }

        return predictors;
    }
}
