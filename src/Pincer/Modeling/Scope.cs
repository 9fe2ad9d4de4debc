using Pincer.Common;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>
/// A table of index tuples, a lane each, over which a formula is bound once. A <c>for</c> widens the table and an
/// <c>if</c> narrows it; each lane remembers the lane of the outer table that it came from.
/// </summary>
internal sealed class Scope
{
    private readonly Scope? parent;
    private readonly int[] parentLanes = [];
    private readonly int depth;
    private Dictionary<string, Value>? values;
    private HashSet<string>? ownNames;

    /// <summary>A scope that sees only the model's own names.</summary>
    public Scope(Binder binder, int length) => (Binder, Length) = (binder, length);

    /// <param name="parent">The outer table.</param>
    /// <param name="parentLanes">Ascending, with repeats or gaps.</param>
    /// <param name="span">What makes the new table.</param>
    public Scope(Scope parent, int[] parentLanes, TextSpan span)
        : this(parent.Binder, parentLanes.Length)
    {
        (this.parent, this.parentLanes, depth) = (parent, parentLanes, parent.depth + 1);
        if (depth > Binder.Budget.Limits.Nesting)
            throw Refusal.TooDeep(span, Binder.Budget.Limits);
    }

    public Binder Binder { get; }

    public int Length { get; }

    /// <summary>Gives an index or an argument its value in each lane.</summary>
    public Scope With(string name, Value value)
    {
        (values ??= new(StringComparer.Ordinal))[name] = value;
        (ownNames ??= []).Add(name);
        return this;
    }

    public bool Declares(string name) => Declaring(name) is not null;

    public bool HoldsSet(string name) => Declaring(name)?.values![name].Array?.IsSet == true;

    public Value? Find(string name, TextSpan span)
    {
        if (values is not null && values.TryGetValue(name, out Value own))
            return own;
        if (parent?.Find(name, span) is not Value outer)
            return null;
        return (values ??= new(StringComparer.Ordinal))[name] = Binder.Gather(outer, parentLanes, span);
    }

    /// <summary>For each lane, the lane of an outer scope that it came from.</summary>
    public int[] LanesIn(Scope outer)
    {
        int[] lanes = parentLanes;
        for (Scope scope = parent!; scope != outer; scope = scope.parent!)
            lanes = Lanes.Pick(scope.parentLanes, lanes);
        return lanes;
    }

    /// <summary>
    /// The smallest table that tells apart the values of a formula, and each lane's lane in it; null if that is this one.
    /// A mean inside a sum of deviations is then bound once, not once for each term.
    /// </summary>
    public (Scope Scope, int[] Lanes)? Reduce(Expression formula)
    {
        if (Length == 1)
            return null;
        Scope? needed = null;
        FreeNames names = FreeNames.Of(formula);
        names.Uses.AddRange(names.PatternNames);
        foreach (NameExpression use in names.Uses)
            needed = Declaring(use.Name) is Scope scope && scope.depth >= (needed?.depth ?? 0) ? scope : needed;
        if (needed is null || needed == this)
            return needed is null ? (Binder.Root, new int[Length]) : null;

        int[] owners = LanesIn(needed), lanes = new int[Length];
        List<int> distinct = [];
        for (int lane = 0; lane < Length; lane++)
        {
            if (lane == 0 || owners[lane] != owners[lane - 1])
                distinct.Add(owners[lane]);
            lanes[lane] = distinct.Count - 1;
        }

        return distinct.Count == Length ? null : (new Scope(needed, [.. distinct], formula.Span), lanes);
    }

    /// <summary>The indices of a lane, for a message: <c>, when i = 3</c>.</summary>
    public string When(int lane)
    {
        List<string> indices = [];
        for (Scope? scope = this; scope is not null; lane = scope.parentLanes.ElementAtOrDefault(lane), scope = scope.parent)
        {
            foreach (string name in scope.ownNames ?? [])
            {
                if (scope.values![name] is { IsNode: false, Array: null } value && !char.IsAsciiDigit(name[0]))
                {
                    indices.Insert(
                        0, $"{name} = {Wording.Excerpt(value.Labels?.Name((long)value[lane]) ?? Wording.Number(value[lane]))}");
                }
            }
        }

        return indices.Count == 0 ? "" : ", when " + string.Join(", ", indices);
    }

    private Scope? Declaring(string name)
    {
        Scope? scope = this;
        while (scope is not null && scope.ownNames?.Contains(name) != true)
            scope = scope.parent;
        return scope;
    }
}
