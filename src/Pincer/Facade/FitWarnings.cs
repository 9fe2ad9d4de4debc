using Pincer.Common;
using Pincer.Fitting;

namespace Pincer.Facade;

/// <summary>Says why an estimate has no standard error.</summary>
internal static class FitWarnings
{
    public static List<Diagnostic> Of(FitAnalysis analysis, NameList names, bool hasSigma)
    {
        List<Diagnostic> warnings = [];
        if (analysis.IsTooLarge)
            Warn("the fit has too many parameters and observations for standard errors");
        else if (analysis.HasChoices)
            Warn("a fit with choices or jumps has no standard errors", "write a bend with `max`, `min` or `pos`");
        else if (analysis.DegreesOfFreedom == 0 && !hasSigma)
            Warn("no observation is left over to tell the scatter, so there are no standard errors", "add data, or give `sigma`");
        if (analysis.Undetermined is [_, ..] undetermined)
        {
            Warn(
                $"the data do not determine {WithoutErrors(undetermined)}",
                "other values fit as well: drop or fix a parameter, or try another start");
        }

        IEnumerable<int> held = Enumerable.Range(0, names.Count).Where(variable => analysis.Holders[variable] is not null);
        foreach (IGrouping<string?, int> group in held.GroupBy(variable => analysis.Holders[variable]).Take(Phrases.MostNames))
            Warn($"{group.Key} {WithoutErrors([.. group])}");
        return warnings;

        void Warn(string message, string? mend = null) => warnings.Add(new("P611", message) { IsWarning = true, Mend = mend });

        string WithoutErrors(int[] variables) =>
            $"{Phrases.List(variables, variable => names[variable])}, "
            + (variables.Length == 1 ? "so it has no standard error" : "so they have no standard errors");
    }
}
