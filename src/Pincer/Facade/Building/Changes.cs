using Pincer.Expressions;
using Pincer.Modeling;
using Pincer.Symbolic;

namespace Pincer.Facade.Building;

/// <summary>
/// Makes a problem from another, at a cost that does not grow with the problem. A slip should fail where it was made, so each
/// change is checked against the names that are known; only one that looks wrong is put to the whole model, which has the last
/// word and the best message.
/// </summary>
internal static class Changes
{
    public static Preparation WithValue(this Preparation problem, string name, ParameterValue value)
    {
        Preparation changed = problem.WithUnchecked(name, value);
        bool looksRight = problem.Foundation.Source?.TakesValue(name) == true || problem.MeaningOf(name) switch
        {
            Meaning.Variable => value.IsFiniteNumber,
            Meaning.Variables => !value.IsSet && Array.TrueForAll(value.Values, double.IsFinite),
            Meaning.Number or Meaning.Pending => !value.IsSet,
            _ => false,
        };
        return looksRight ? changed : changed.Checked();
    }

    public static Preparation WithUnchecked(this Preparation problem, string name, ParameterValue value) =>
        problem.With(
            problem.Recipe with { Values = (problem.Recipe.Values ?? Assignments<ParameterValue>.None).With(name, value) });

    public static Preparation WithSetting(this Preparation problem, string variable, Func<VariableSettings, VariableSettings> set)
    {
        VariableSettings settings = set(problem.Recipe.Settings ?? VariableSettings.Create());
        Preparation changed = problem.With(problem.Recipe with { Settings = settings });
        bool looksRight = problem.MeaningOf(variable) is Meaning.Variable or Meaning.Variables or Meaning.Pending;
        return looksRight ? changed : changed.Checked();
    }

    /// <summary>The problem with a variable that its formulas may not name as yet.</summary>
    public static Preparation Declaring(this Preparation problem, Term variable) =>
        problem.MeaningOf(variable.Name!) == Meaning.Unknown
            ? problem.WithConditions([new(variable, Comparison.AtMost, Term.Constant(double.PositiveInfinity))])
            : problem;

    public static Preparation WithConditions(this Preparation problem, Condition[] conditions)
    {
        Preparation changed = problem.With(new Addition(problem.Recipe.Blueprint.Last) { Conditions = conditions });
        if (problem.Scope is not { } scope)
            return changed;
        bool looksRight = true, namesArray = false;
        changed.Recipe.Blueprint.Mentioned(leaf =>
        {
            Meaning meaning = scope.MeaningOf(leaf.Name!);
            looksRight &= meaning switch
            {
                Meaning.Number or Meaning.Pending => true,
                Meaning.Variable or Meaning.Formula => !leaf.IsParameter,
                Meaning.Unknown => scope.IsOpen || leaf.IsParameter,
                _ => false,
            };
            namesArray |= meaning is Meaning.Variables or Meaning.Misfit && !leaf.Name!.EndsWith(']');
            return meaning == Meaning.Unknown;
        });

        // Terms are scalars, so only the language can take a whole array element by element.
        if (namesArray)
            return problem.WithText(changed.Recipe.Blueprint.Last!.PrintConditions());
        return looksRight ? changed : changed.Checked();
    }

    /// <summary>Of a problem with text: more constraints at its end.</summary>
    public static Preparation WithText(this Preparation problem, string constraints)
    {
        ModelScope scope = problem.Scope!;
        IEnumerable<string>? words = scope.Rehearse(constraints);
        Preparation changed = problem.With(
            new Addition(problem.Recipe.Blueprint.Last) { Text = constraints, Words = scope.IsOpen ? [.. words ?? []] : [] });
        return words is null ? changed.Checked() : changed;
    }

    /// <summary>Of a problem without text: the constraints of another model, whose variables are matched by name.</summary>
    public static Preparation WithRowsOf(this Preparation problem, Model model, IReadOnlyList<Diagnostic> warnings) =>
        problem.With(new Addition(problem.Recipe.Blueprint.Last)
        {
            Conditions = [.. Condition.RowsOf(model, TermReader.Cells(model.Graph, model.Variables))],
            Described = model.Variables is { IsInteger: null, Catalogues: null } ? null : model.Variables,
            Warnings = warnings,
        });

    private static Preparation With(this Preparation problem, Addition addition) =>
        problem.With(problem.Recipe with { Blueprint = problem.Recipe.Blueprint.With(addition) });

    private static Meaning MeaningOf(this Preparation problem, string name) =>
        problem.Scope?.MeaningOf(name) is { } meaning and not Meaning.Unknown
            ? meaning
            : problem.Recipe.Blueprint.MeaningOf(name);
}
