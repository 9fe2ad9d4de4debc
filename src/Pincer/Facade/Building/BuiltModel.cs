using System.Runtime.CompilerServices;
using Pincer.Common;
using Pincer.Expressions;
using Pincer.Modeling;
using Pincer.Modeling.Hosting;
using Pincer.Symbolic;

namespace Pincer.Facade.Building;

/// <summary>A problem without text, laid out once, so that new values of its parameters cost little.</summary>
internal sealed class BuiltModel
{
    private readonly Foundation foundation;
    private readonly Fragment? fragment;

    // For each name of the fragment, its variable; or the complement of its parameter.
    private readonly int[] places = [];
    private volatile Model? only;
    private volatile StrongBox<ParametricModel?>? parametric;
    private volatile Settled? settled;

    public BuiltModel(Foundation foundation, List<Addition> additions, Deadline deadline)
    {
        this.foundation = foundation;
        Warnings = [.. foundation.Warnings, .. additions.SelectMany(addition => addition.Warnings)];
        Conditions = [.. additions.SelectMany(addition => addition.Conditions)];
        if (foundation.Ready is { } ready && additions.Count == 0)
        {
            (only, Variables, Names, Parameters) = (ready, ready.Variables, foundation.ReadyNames, new([]));
            return;
        }

        fragment = FragmentBuilder.Build(foundation.Objective, Conditions, deadline);
        Parameters = new(fragment.Parameters);
        NameList old = foundation.ReadyNames;
        string[] added = [.. fragment.Names.Where(name => old.IndexOf(name) < 0 && !fragment.Parameters.ContainsKey(name))];
        Names = new(old.Count + added.Length, index => index < old.Count ? old[index] : added[index - old.Count]);
        places =
            [.. fragment.Names.Select(name => Parameters.Names.IndexOf(name) is >= 0 and int at ? ~at : Names.IndexOf(name))];
        VariableTable free = Extend(foundation.Ready?.Variables ?? new([], [], [], []), added);
        Variables = Restrict(free, additions.Select(addition => addition.Described).OfType<VariableTable>());
    }

    public VariableTable Variables { get; }

    /// <summary>Those of the variables.</summary>
    public NameList Names { get; }

    public BuiltParameters Parameters { get; }

    /// <summary>All that were added, the vacuous ones too.</summary>
    public IReadOnlyList<Condition> Conditions { get; }

    public IReadOnlyList<Diagnostic> Warnings { get; }

    public Meaning MeaningOf(string name) =>
        Parameters.Names.MeaningOf(name) == Meaning.Unknown ? Names.MeaningOf(name) : Meaning.Number;

    /// <summary>The model, with a value for each of <see cref="Parameters"/>.</summary>
    public Model Bind(double[] values, VariableTable table)
    {
        if (values.Length == 0)
            return (only ??= Assemble(null)) with { Variables = table };
        parametric ??= new(ParametricModel.Of(Assemble(null)));
        return parametric.Value?.Fill(values, table) ?? Assemble(values) with { Variables = table };
    }

    /// <summary>The variables under some settings. The latest are remembered, since a loop mostly keeps them.</summary>
    public VariableTable VariablesUnder(VariableSettings? settings)
    {
        if (settings is null)
            return Variables;
        Settled? known = settled;
        if (known is null || known.Settings != settings)
            settled = known = new(settings, settings.Apply(Variables, Names));
        return known.Table;
    }

    private static VariableTable Extend(VariableTable table, string[] names) => table with
    {
        Blocks = [.. table.Blocks, .. names.Select((name, index) => new VariableBlock(name, table.Count + index, 1))],
        Lower = [.. table.Lower, .. Enumerable.Repeat(double.NegativeInfinity, names.Length)],
        Upper = [.. table.Upper, .. Enumerable.Repeat(double.PositiveInfinity, names.Length)],
        Start = [.. table.Start, .. Enumerable.Repeat(double.NaN, names.Length)],
        IsInteger = table.IsInteger is { } marks ? [.. marks, .. new bool[names.Length]] : null,
    };

    // Variables are matched by name. One that no formula uses has no part in the problem.
    private VariableTable Restrict(VariableTable table, IEnumerable<VariableTable> descriptions)
    {
        bool[] isInteger = table.IsInteger ?? new bool[table.Count];
        Dictionary<int, double[]> catalogues = table.Catalogues is null ? [] : new(table.Catalogues);
        foreach (VariableTable described in descriptions)
        {
            for (int index = 0; index < described.Count; index++)
            {
                if (Names.IndexOf(described.Name(index)) is not (>= 0 and int place))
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
        }

        return table with
        {
            IsInteger = isInteger.AsSpan().Contains(true) ? isInteger : null,
            Catalogues = catalogues.Count > 0 ? catalogues : null,
        };
    }

    // Without values, the parameters are left open.
    private Model Assemble(double[]? values)
    {
        var builder = new GraphBuilder();
        Model? ready = foundation.Ready;
        int[] old = ready is null ? [] : Fragment.Graft(ready.Graph, builder, variable => new(0, variable));
        int[] ids = Fragment.Graft(fragment!.Graph, builder, name =>
            places[name] >= 0 ? new(0, places[name])
            : values is null ? new(0, ParametricModel.FirstParameter + ~places[name])
            : new(values[~places[name]]));
        int objective = ready is null ? ids[fragment.Objective]
            : ready.Sign < 0 ? builder.Negate(old[ready.Objective]) : old[ready.Objective];
        IEnumerable<ConstraintFamily> families =
            (ready?.Constraints ?? []).Select(family => family with { Node = old[family.Node] })
            .Concat(fragment.Families.Select(family => family with { Node = ids[family.Node] }));
        return new(builder, Variables, objective, ready is null ? foundation.Maximize : ready.Sign < 0, families);
    }

    private sealed record Settled(VariableSettings Settings, VariableTable Table);
}
