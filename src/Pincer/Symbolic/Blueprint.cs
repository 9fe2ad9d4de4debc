using System.Collections.Immutable;
using Pincer.Common;
using Pincer.Expressions;

namespace Pincer.Symbolic;

/// <summary>
/// A problem made of terms. Adding a constraint takes constant time; the model is built when it is first needed.
/// </summary>
/// <param name="objective">In the user's sense.</param>
/// <param name="maximize">Whether larger is better.</param>
/// <param name="conditions">The last one added is on top.</param>
/// <param name="declared">Variables that come first, with their bounds and starts.</param>
internal sealed class Blueprint(
    Term objective, bool maximize, ImmutableStack<Condition> conditions, VariableTable? declared = null)
{
    private volatile Model? built;

    /// <summary>From reading the parts that were text.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; private init; } = [];

    /// <summary>The variables of added texts that said which values they may take, as <c>n integer</c> does.</summary>
    private VariableTable[] Described { get; init; } = [];

    /// <summary>A model that has no text to add to, taken apart into terms.</summary>
    public static Blueprint Of(Model model)
    {
        Term[] cells = TermReader.Cells(model.Graph, model.Variables);
        Term minimized = cells[model.Graph.Cell(model.Objective)];
        return new Blueprint(model.Sign < 0 ? Term.Negate(minimized) : minimized, model.Sign < 0, [], model.Variables)
            .With(Rows(model, cells));
    }

    public Blueprint With(IEnumerable<Condition> more, IReadOnlyList<Diagnostic>? warnings = null) =>
        new(objective, maximize, more.Aggregate(conditions, (stack, condition) => stack.Push(condition)), declared)
        {
            Warnings = warnings is null or [] ? Warnings : [.. Warnings, .. warnings],
            Described = Described,
        };

    public Blueprint WithConstraintsOf(Model model, IReadOnlyList<Diagnostic> warnings)
    {
        VariableTable variables = model.Variables;
        Blueprint source = variables is { IsInteger: null, Catalogues: null }
            ? this
            : new(objective, maximize, conditions, declared) { Warnings = Warnings, Described = [.. Described, variables] };
        return source.With(Rows(model, TermReader.Cells(model.Graph, variables)), warnings);
    }

    public Model Build(Deadline deadline)
    {
        if (built is not null)
            return built;
        Condition[] rows = [.. conditions.Where(condition => !condition.IsVacuous).Reverse()];
        string[] first = declared is null ? [] : [.. Enumerable.Range(0, declared.Count).Select(declared.Name)];

        // Vacuous constraints get no row, but their variables are still the problem's.
        IEnumerable<Condition> all = rows.Concat(conditions.Where(condition => condition.IsVacuous));
        var list = new TermList([objective, .. all.Select(condition => condition.Excess)], first, deadline);
        var builder = new GraphBuilder();
        var vectorizer = new Vectorizer(list.Graph, list.Roots, builder, deadline);
        int goal = vectorizer.Emit(list.Roots[0]);

        // Only neighbours become one family, since constraints are reported in the order that they were given.
        var families = new List<ConstraintFamily>();
        for (int start = 0, end = 0; start < rows.Length; start = end)
        {
            while (end < rows.Length && Kind(end) == Kind(start))
                end++;
            int offset = start;
            families.Add(new(
                vectorizer.Emit(list.Roots[(start + 1)..(end + 1)]), Kind(start).IsEquality, lane => rows[offset + lane].Name));
        }

        return built = new Model(builder, Described.Aggregate(Table(list.Names), Restrict), goal, maximize, families);

        (int Shape, bool IsEquality) Kind(int row) =>
            (vectorizer.Shape(list.Roots[row + 1]), rows[row].Comparison == Comparison.Equal);
    }

    private static IEnumerable<Condition> Rows(Model model, Term[] cells)
    {
        for (int row = 0; row < model.RowCount; row++)
        {
            Comparison comparison = model.IsEquality[row] ? Comparison.Equal : Comparison.AtMost;
            yield return new(cells[model.RowCells[row]], comparison, Term.Constant(0), model.RowName(row));
        }
    }

    // Variables are matched by name. One that no formula uses has no part in the problem.
    private static VariableTable Restrict(VariableTable table, VariableTable described)
    {
        Dictionary<string, int> places = Enumerable.Range(0, table.Count).ToDictionary(table.Name, StringComparer.Ordinal);
        bool[] isInteger = [.. table.IsInteger ?? new bool[table.Count]];
        Dictionary<int, double[]> catalogues = table.Catalogues is null ? [] : new(table.Catalogues);
        for (int index = 0; index < described.Count; index++)
        {
            if (!places.TryGetValue(described.Name(index), out int place))
                continue;
            table.Lower[place] = Math.Max(table.Lower[place], described.Lower[index]);
            table.Upper[place] = Math.Min(table.Upper[place], described.Upper[index]);
            isInteger[place] |= described.IsInteger?[index] == true;
            if (described.Catalogues?.GetValueOrDefault(index) is not double[] values)
                continue;
            double[] common = [.. values.Intersect(catalogues.GetValueOrDefault(place, values))];
            catalogues[place] = common.Length > 0 ? common : values;
            if (common.Length == 0)
                table.Upper[place] = Math.BitDecrement(table.Lower[place]);
        }

        return table with
        {
            IsInteger = isInteger.AsSpan().Contains(true) ? isInteger : null,
            Catalogues = catalogues.Count > 0 ? catalogues : null,
        };
    }

    private VariableTable Table(IReadOnlyList<string> names)
    {
        return new(
            [.. names.Select((name, index) => new VariableBlock(name, index, 1))],
            Extend(declared?.Lower, double.NegativeInfinity),
            Extend(declared?.Upper, double.PositiveInfinity),
            Extend(declared?.Start, double.NaN))
        {
            IsInteger = declared?.IsInteger is bool[] marks ? [.. marks, .. new bool[names.Count - marks.Length]] : null,
            Catalogues = declared?.Catalogues,
        };

        double[] Extend(double[]? given, double rest)
        {
            var values = new double[names.Count];
            for (int index = 0; index < values.Length; index++)
                values[index] = index < given?.Length ? given[index] : rest;
            return values;
        }
    }
}
