using Pincer.Expressions;
using Pincer.Modeling;

namespace Pincer.Facade;

/// <summary>Fixes variables of a model that has no text, and so no parameters.</summary>
internal static class FixedVariables
{
    public static Model Apply(Model model, Dictionary<string, ParameterValue>? values)
    {
        if (values is null)
            return model;
        var names = new NameList(model.Variables.Count, model.Variables.Name);
        double[] lower = [.. model.Variables.Lower], upper = [.. model.Variables.Upper];
        foreach ((string name, ParameterValue value) in values)
        {
            int index = names.IndexOf(name);
            if (index < 0 || value.Shape.Length > 0 || !double.IsFinite(value.Values[0]))
            {
                string cause = index < 0
                    ? $"the model has no parameter or variable '{name}'"
                    : $"'{name}' can be fixed only at a finite number";
                throw new FormulaException([new Diagnostic("P801", cause)]);
            }

            // A value outside the bounds leaves them crossed, which the solver reports as infeasible.
            (lower[index], upper[index]) = (Math.Max(lower[index], value.Values[0]), Math.Min(upper[index], value.Values[0]));
        }

        return model with { Variables = model.Variables with { Lower = lower, Upper = upper } };
    }
}
