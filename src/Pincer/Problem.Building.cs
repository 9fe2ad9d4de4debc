using Pincer.Facade;
using Pincer.Modeling;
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
    /// This problem with more constraints. For a problem that was built from formulas the cost is that of the new ones alone. One
    /// that was read from text is read again with them at its end, so they may name its parameters and <c>let</c>s.
    /// </summary>
    /// <exception cref="FormulaException">The problem's text declares its variables, and a constraint names another.</exception>
    public Problem SubjectTo(params IEnumerable<Constraint> constraints)
    {
        ArgumentNullException.ThrowIfNull(constraints);
        Condition[] conditions =
            [.. constraints.Select(constraint => (constraint ?? throw new ArgumentNullException(nameof(constraints))).Condition)];
        if (preparation.Source is not { } source)
            return new Problem(preparation.With(preparation.ToBlueprint().With(conditions)));
        string stem = $"part{source.Text.Length}";
        return Extend(source, string.Join(";\n", conditions.Select((condition, index) => condition.Print($"{stem}_{index}_"))));
    }

    /// <summary>
    /// This problem with the constraints in a text, which may have labels and <c>for</c> but no other statement.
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

        if (preparation.Source is { } source)
            return Extend(source, constraints);
        Problem added = Parse(constraints);
        return new Problem(preparation.With(preparation.ToBlueprint().WithConstraintsOf(added.Model, added.Warnings)));

        // The reader has a better message for a statement that is not valid at all.
        static bool IsOutOfPlace(OutlineItem item) =>
            item.Kind is not (StatementKind.Constraint or StatementKind.Invalid) || item.CsvPaths.Count > 0;
    }

    /// <summary>
    /// This problem with a variable's starting value, which is moved inside its bounds. <see cref="SolverOptions.Start"/>
    /// overrides it.
    /// </summary>
    /// <exception cref="FormulaException">There is no such variable.</exception>
    /// <exception cref="ArgumentException">The value is not finite.</exception>
    public Problem WithStart(string variable, double value) => WithStart(new Dictionary<string, double> { [variable] = value });

    /// <summary>This problem with the starting values of several variables, which costs no more than one.</summary>
    /// <inheritdoc cref="WithStart(string, double)" path="/exception"/>
    public Problem WithStart(IReadOnlyDictionary<string, double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        if (values.FirstOrDefault(pair => !double.IsFinite(pair.Value)).Key is { } name)
            throw new ArgumentException($"The start of '{name}' is not a finite number.", nameof(values));
        return Checked(preparation.WithStarts(values));
    }

    private static Problem Optimize(Formula objective, bool maximize)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return new Problem(new Preparation(new Blueprint(objective.Term, maximize, []).With([], objective.Warnings)));
    }

    private static Problem Checked(Preparation changed)
    {
        changed.BindIfSupplied(default);
        return new Problem(changed);
    }

    // The line break ends a comment, and the semicolon keeps a leading sign from continuing the statement above.
    private Problem Extend(ModelSource source, string statements) =>
        Checked(preparation.With(source.WithText($"{source.Text}\n;\n{statements}")));
}
