using Pincer.Common;
using Pincer.Expressions;
using Pincer.Modeling;
using Pincer.Symbolic;

namespace Pincer.Facade.Building;

/// <summary>All that a problem is made of, and the way from that to its model.</summary>
/// <param name="Blueprint">Its formulas.</param>
/// <param name="Values">Of parameters, sets and fixed variables; null for none.</param>
/// <param name="Settings">Null for none.</param>
internal sealed record Recipe(Blueprint Blueprint, Assignments<ParameterValue>? Values = null, VariableSettings? Settings = null)
{
    /// <summary>The names that take a value without fixing a variable, arrays without their indices.</summary>
    public IEnumerable<string> Parameters
    {
        get
        {
            if (Blueprint.Foundation.Source is not { } source)
                return Blueprint.Built(default).Parameters.Names.Select(VariableNames.Stem).Distinct();
            IEnumerable<string> hosts = source.Host.Values.Where(pair => !pair.Value.IsSet).Select(pair => pair.Key);
            return source.Parameters.Select(parameter => parameter.Name).Concat(hosts.Where(source.TakesValue))
                .Concat(Blueprint.Extended(default).Parameters?.Names.Select(VariableNames.Stem) ?? []).Distinct();
        }
    }

    /// <param name="deadline">When to give up.</param>
    /// <param name="noteScope">Is given the names of a text, also if values are still to be supplied.</param>
    /// <exception cref="FormulaException">The formulas or the values are at fault.</exception>
    public Instance Bind(Deadline deadline, Action<ModelScope> noteScope) =>
        Blueprint.Foundation.Source is null ? BindBuilt(deadline) : BindText(deadline, noteScope);

    /// <summary>The problem in the language.</summary>
    /// <param name="bind">Gives its model, which is written out if there is no better way.</param>
    public string Print(Func<Model> bind)
    {
        Foundation foundation = Blueprint.Foundation;
        if (foundation.Objective is { } objective)
        {
            BuiltModel built = Blueprint.Built(default);
            (VariableTable table, double[] values) = Settle(built);
            Condition[] rows = [.. built.Conditions.Where(condition => !condition.IsVacuous)];
            return ModelPrinter.Print(
                objective, foundation.Maximize, rows, table, [.. built.Parameters.Names.Zip(values, KeyValuePair.Create)]);
        }

        Model model = bind();
        Term[] cells = TermReader.Cells(model.Graph, model.Variables);
        Term minimized = cells[model.Graph.Cell(model.Objective)];
        Term written = model.Sign > 0 ? minimized
            : minimized is { Operands: [var negated], Negated: [true] } ? negated : Term.Negate(minimized);
        return ModelPrinter.Print(written, model.Sign < 0, [.. Condition.RowsOf(model, cells)], model.Variables, []);
    }

    /// <summary>A text's variables under the settings. A fixed one stays so, whatever its new bounds.</summary>
    public VariableTable Settle(VariableTable declared, IReadOnlyDictionary<int, double>? fixings, NameList names) =>
        Settings is null ? declared : VariableSettings.Fix(Settings.Apply(declared, names), fixings);

    private (VariableTable Table, double[] Values) Settle(BuiltModel built)
    {
        VariableTable table = built.VariablesUnder(Settings);
        (double[] values, IReadOnlyDictionary<string, ParameterValue> others) = built.Parameters.Take(Values?.All ?? []);
        return (others.Count == 0 ? table : VariableSettings.Fix(table, VariableSettings.Fixings(built.Names, others)), values);
    }

    private Instance BindBuilt(Deadline deadline)
    {
        BuiltModel built = Blueprint.Built(deadline);
        (VariableTable table, double[] values) = Settle(built);
        built.Parameters.RequireAll(values);
        return new(built.Bind(values, table), Blueprint)
        {
            VariableNames = built.Names,
            Warnings = built.Warnings,
            BuiltParameters = new(built.Parameters.Names, values),
        };
    }

    private Instance BindText(Deadline deadline, Action<ModelScope> noteScope)
    {
        ExtendedSource extended = Blueprint.Extended(deadline);
        BuiltParameters? parameters = extended.Parameters;
        (double[] values, IReadOnlyDictionary<string, ParameterValue>? others) =
            parameters?.Take(Values?.All ?? []) ?? ([], Values?.All!);

        // Any number stands in for one that is missing, so that the text's own faults are found first.
        double? ValueOf(string name) =>
            parameters?.Names.IndexOf(name) is >= 0 and int index ? double.IsNaN(values[index]) ? 1 : values[index] : null;

        BoundModel bound = extended.Source.Bind(others, deadline, ValueOf, noteScope);
        noteScope(bound.Scope);
        parameters?.RequireAll(values);
        var names = new NameList(bound.Model.Variables.Count, bound.Model.Variables.Name);
        return new(bound.Model with { Variables = Settle(bound.Model.Variables, bound.Fixings, names) }, Blueprint)
        {
            Bound = bound,
            VariableNames = names,
            Warnings = bound.Warnings.Count == 0 ? [] : [.. bound.Warnings],
            BuiltParameters = parameters is null ? null : new(parameters.Names, values),
        };
    }
}
