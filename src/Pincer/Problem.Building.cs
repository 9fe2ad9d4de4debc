using System.Runtime.CompilerServices;
using Pincer.Facade;
using Pincer.Facade.Building;
using Pincer.Symbolic;
using Pincer.Syntax;

namespace Pincer;

public sealed partial class Problem
{
    /// <summary>The problem of making a formula as small as it can be, as yet without constraints.</summary>
    public static Problem Minimize(Formula objective) => Optimize(objective, maximize: false);

    /// <summary>The problem of making a formula as large as it can be, as yet without constraints.</summary>
    public static Problem Maximize(Formula objective) => Optimize(objective, maximize: true);

    /// <summary>
    /// This problem with more constraints, at the cost of the new ones alone. In a problem that was read from text, a
    /// <see cref="Formula.Variable(string)"/> may also name a parameter or a <c>let</c>, or an element of one.
    /// </summary>
    /// <exception cref="FormulaException">The problem's text declares its variables, and a constraint names another.</exception>
    public Problem SubjectTo(params IEnumerable<Constraint> constraints)
    {
        ArgumentNullException.ThrowIfNull(constraints);
        Condition[] conditions =
            [.. constraints.Select(constraint => (constraint ?? throw new ArgumentNullException(nameof(constraints))).Condition)];
        return new(preparation.WithConditions(conditions));
    }

    /// <summary>
    /// This problem with the constraints in a text, which may have labels and <c>for</c> but no other statement. The cost is that
    /// of the new ones alone, so a fault that only the whole model shows, such as a limit passed, is reported when it is used.
    /// </summary>
    /// <exception cref="FormulaException">The text has errors, or is not made of constraints.</exception>
    public Problem SubjectTo(string constraints)
    {
        ArgumentNullException.ThrowIfNull(constraints);
        if (Outline.Of(constraints).Statements.FirstOrDefault(IsOutOfPlace) is { } stray)
        {
            string statement = constraints.Substring(stray.Span.Start, stray.Span.Length);
            throw new FormulaException([new("P707", $"'{statement}' is not a constraint")]);
        }

        if (preparation.Foundation.Source is not null)
            return new(preparation.WithText(constraints));
        Problem added = Parse(constraints, new() { Limits = preparation.Foundation.Limits });
        return new(preparation.WithRowsOf(added.Model, added.Warnings));

        // The reader has a better message for a statement that is not valid at all.
        static bool IsOutOfPlace(OutlineItem item) =>
            item.Kind is not (StatementKind.Constraint or StatementKind.Invalid) || item.CsvPaths.Count > 0;
    }

    /// <summary>
    /// This problem with the starting value of a variable, or of a whole array, which is moved inside the bounds.
    /// <see cref="SolverOptions.Start"/> overrides it.
    /// </summary>
    /// <exception cref="FormulaException">There is no such variable.</exception>
    /// <exception cref="ArgumentException">The value is not finite.</exception>
    public Problem WithStart(string variable, double value)
    {
        ArgumentNullException.ThrowIfNull(variable);
        return double.IsFinite(value)
            ? new(preparation.WithSetting(variable, settings => settings with { Starts = settings.Starts.With(variable, value) }))
            : throw new ArgumentException($"The start of '{variable}' is not a finite number.", nameof(value));
    }

    /// <summary>This problem with the starting values of several variables.</summary>
    /// <inheritdoc cref="WithStart(string, double)" path="/exception"/>
    public Problem WithStart(IReadOnlyDictionary<string, double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        return values.Aggregate(this, (problem, start) => problem.WithStart(start.Key, start.Value));
    }

    /// <summary>As <see cref="WithStart(string, double)"/>. The variable is added if the problem may have new ones.</summary>
    /// <exception cref="FormulaException">The problem's text declares its variables, and this is none of them.</exception>
    /// <exception cref="ArgumentException">The formula is not a plain variable, or the value is not finite.</exception>
    [OverloadResolutionPriority(-1)]
    public Problem WithStart(Formula variable, double value) => Declaring(variable).WithStart(variable.Term.Name!, value);

    /// <summary>
    /// This problem with other bounds on a variable, or on each element of an array; an element's own come before its array's.
    /// They replace the declared ones, and an infinite one is none. Bounds that cross make the problem infeasible.
    /// </summary>
    /// <exception cref="FormulaException">There is no such variable.</exception>
    /// <exception cref="ArgumentException">A bound is NaN, or is infinite on the wrong side.</exception>
    public Problem WithBounds(string variable, double lower, double upper)
    {
        ArgumentNullException.ThrowIfNull(variable);
        if (!(lower < double.PositiveInfinity && upper > double.NegativeInfinity))
        {
            string parameter = lower < double.PositiveInfinity ? nameof(upper) : nameof(lower);
            throw new ArgumentException($"A bound of '{variable}' is NaN, or infinite on the wrong side.", parameter);
        }

        return new(preparation.WithSetting(variable, old => old with { Bounds = old.Bounds.With(variable, (lower, upper)) }));
    }

    /// <summary>
    /// As <see cref="WithBounds(string, double, double)"/>. The variable is added if the problem may have new ones.
    /// </summary>
    /// <exception cref="FormulaException">The problem's text declares its variables, and this is none of them.</exception>
    /// <exception cref="ArgumentException">The formula is not a plain variable, or a bound is none.</exception>
    public Problem WithBounds(Formula variable, double lower, double upper) =>
        Declaring(variable).WithBounds(variable.Term.Name!, lower, upper);

    /// <summary>This problem with the same bounds on each of some variables.</summary>
    /// <inheritdoc cref="WithBounds(Formula, double, double)" path="/exception"/>
    public Problem WithBounds(IEnumerable<Formula> variables, double lower, double upper) =>
        ForEach(variables, (problem, variable) => problem.WithBounds(variable, lower, upper));

    /// <summary>This problem with variables that must be whole numbers. Each is added if the problem may have new ones.</summary>
    /// <exception cref="FormulaException">The problem's text declares its variables, and one of these is none.</exception>
    /// <exception cref="ArgumentException">A formula is not a plain variable.</exception>
    public Problem WithInteger(params IEnumerable<Formula> variables) =>
        ForEach(variables, (problem, variable) => problem.Declaring(variable).WithInteger(variable.Term.Name!));

    /// <summary>This problem with a variable, or a whole array, that must be whole numbers.</summary>
    /// <exception cref="FormulaException">There is no such variable.</exception>
    public Problem WithInteger(string variable) => WithWhole(variable, isBinary: false);

    /// <summary>This problem with variables that must be 0 or 1, within any bounds that they have.</summary>
    /// <inheritdoc cref="WithInteger(IEnumerable{Formula})" path="/exception"/>
    public Problem WithBinary(params IEnumerable<Formula> variables) =>
        ForEach(variables, (problem, variable) => problem.Declaring(variable).WithBinary(variable.Term.Name!));

    /// <summary>This problem with a variable, or a whole array, that must be 0 or 1, within any bounds that it has.</summary>
    /// <exception cref="FormulaException">There is no such variable.</exception>
    public Problem WithBinary(string variable) => WithWhole(variable, isBinary: true);

    private static Problem Optimize(Formula objective, bool maximize)
    {
        ArgumentNullException.ThrowIfNull(objective);
        var foundation = new Foundation { Objective = objective.Term, Maximize = maximize, Warnings = objective.Warnings };
        return new(new Preparation(new(new(foundation))));
    }

    private Problem Declaring(Formula variable) => variable?.Term is { Name: not null, IsParameter: false } term
        ? new(preparation.Declaring(term))
        : throw Formula.NotNamed(variable, "a variable", nameof(variable));

    private Problem ForEach(IEnumerable<Formula> variables, Func<Problem, Formula, Problem> change) =>
        (variables ?? throw new ArgumentNullException(nameof(variables))).Aggregate(this, change);

    private Problem WithWhole(string variable, bool isBinary)
    {
        ArgumentNullException.ThrowIfNull(variable);
        return new(preparation.WithSetting(variable, old => old with { Integers = old.Integers.With(variable, isBinary) }));
    }
}
