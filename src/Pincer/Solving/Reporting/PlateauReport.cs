using Pincer.Common;
using Pincer.Expressions;

namespace Pincer.Solving.Reporting;

/// <summary>Says which variables an optimum leaves open.</summary>
internal static class PlateauReport
{
    public static SolveResult Add(SolveResult result, Model model, int[] flatVariables)
    {
        // A fit has warnings of its own for the parameters that its data do not determine.
        if (flatVariables.Length == 0 || model.Fit is not null)
            return result;
        string names = Phrases.List(flatVariables, model.Variables.Name);
        string message = model.Graph[model.Objective].IsConstant
            ? $"the solution is not unique: {names} can take other values"
            : flatVariables.Length == 1
            ? $"the optimum is not unique: the objective does not depend on {names} here"
            : $"the optimum is not unique: {names} can move without changing the objective";

        // Where constraints hold the point, what is left open is more often a symmetry than a formula that has faded.
        bool mayBeBeaten = result.Guarantee == Guarantee.Local && !result.Slacks.AsSpan().Contains(0);
        string? mend = mayBeBeaten ? "this may be a plateau rather than an optimum: try another start" : null;
        return result with { Warnings = [.. result.Warnings, new("P610", message) { IsWarning = true, Mend = mend }] };
    }
}
