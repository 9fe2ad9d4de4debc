using Pincer.Expressions;

namespace Pincer.Facade;

/// <summary>Gives a model's variables the starts that were set from code.</summary>
internal static class StartingValues
{
    public static Model Apply(Model model, Dictionary<string, double>? starts)
    {
        if (starts is null)
            return model;
        var names = new NameList(model.Variables.Count, model.Variables.Name);
        double[] start = [.. model.Variables.Start];
        foreach ((string name, double value) in starts)
        {
            int index = names.IndexOf(name);
            if (index < 0)
                throw new FormulaException([new Diagnostic("P801", $"the model has no variable '{name}'")]);
            start[index] = value;
        }

        return model with { Variables = model.Variables with { Start = start } };
    }
}
