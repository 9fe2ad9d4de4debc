using Pincer.Common;
using Pincer.Expressions;
using Pincer.Facade;
using Pincer.Verified;

namespace Pincer;

/// <summary>What has been shown of a formula's shape, within the variables' bounds.</summary>
public enum Curvature
{
    /// <summary>Neither convexity nor concavity was shown; it may still have one.</summary>
    Unknown,

    /// <summary>It curves upward everywhere.</summary>
    Convex,

    /// <summary>It curves downward everywhere.</summary>
    Concave,

    /// <summary>It is linear, apart from a constant.</summary>
    Affine,
}

/// <summary>The shape of the objective, or of one constraint or family of them.</summary>
public sealed class FormulaCheck
{
    internal FormulaCheck(Model model, string name, int count, FormulaShape shape)
    {
        (Name, Count, Fits) = (name, count, shape.Fits);
        Blame = shape.Blame < 0 ? null : model.Quote(shape.Blame);
        Curvature = shape.Shape switch
        {
            Shape.Convex => Curvature.Convex,
            Shape.Concave => Curvature.Concave,
            Shape.Affine => Curvature.Affine,
            _ => Curvature.Unknown,
        };
    }

    /// <summary>Its name in reports; for a family, that of the first member.</summary>
    public string Name { get; }

    /// <summary>How many members it has.</summary>
    public int Count { get; }

    /// <summary>Whether it is an equality.</summary>
    public bool IsEquality { get; internal init; }

    /// <summary>Of the objective as written; of a constraint brought to the form <c>g &lt;= 0</c> or <c>g == 0</c>.</summary>
    public Curvature Curvature { get; }

    /// <summary>Whether that is what a convex problem needs in this place.</summary>
    public bool Fits { get; }

    /// <summary>If it does not fit: the part that is to blame, as it was typed.</summary>
    public string? Blame { get; }
}

/// <summary>What can be said of a problem without solving it.</summary>
public sealed class ModelCheck
{
    internal ModelCheck(Instance instance, Deadline deadline)
    {
        Model model = instance.Model;
        var analysis = new ModelAnalysis(model, deadline);
        Statements = [.. instance.Bound?.Readings() ?? []];
        WhyNotConvex = WhyDiscrete(model) ?? (analysis.IsConvex ? null : analysis.WhyNotConvex());
        Objective = new FormulaCheck(model, model.ObjectiveName ?? "objective", 1, analysis.ObjectiveShape());
        Constraints =
        [
            .. model.Constraints.Select((family, index) =>
                new FormulaCheck(model, family.Name(0), model.Graph[family.Node].Length, analysis.FamilyShape(index))
                {
                    IsEquality = family.IsEquality,
                }),
        ];
    }

    /// <summary>Each statement as it was understood, with every product written out; empty for a problem with no text.</summary>
    public IReadOnlyList<string> Statements { get; }

    /// <summary>Whether the whole problem is shown convex, so that an optimum is global.</summary>
    public bool IsConvex => WhyNotConvex is null;

    /// <summary>If it is not: the first obstacle, in a line.</summary>
    public string? WhyNotConvex { get; }

    /// <summary>The objective's shape.</summary>
    public FormulaCheck Objective { get; }

    /// <summary>The constraints' shapes, one for each family.</summary>
    public IReadOnlyList<FormulaCheck> Constraints { get; }

    private static string? WhyDiscrete(Model model)
    {
        VariableTable variables = model.Variables;
        if (variables.IsInteger?.AsSpan().IndexOf(true) is >= 0 and int whole)
            return $"`{variables.Name(whole)}` takes only whole values";
        if (variables.Catalogues is not null)
            return $"`{variables.Name(variables.Catalogues.Keys.Min())}` takes only the values of a list";
        for (int id = model.Graph.Count - 1; id >= 0; id--)
        {
            if (model.Graph[id].IsChoice)
                return $"`{model.Quote(id)}` chooses between cases";
        }

        return null;
    }
}
