using System.Globalization;
using Pincer.Common;
using Pincer.Modeling.Tables;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Expands <c>for</c> clauses and the indices of declarations into tables of tuples.</summary>
internal static class Loops
{
    // A filter sees this many tuples at a time, so those that it drops never take memory together.
    private const int Batch = 1 << 13;
    private const double LargestIndex = 1L << 52;

    /// <summary>The table with a lane for each pass of the innermost loop.</summary>
    /// <param name="scope">The table outside the loops.</param>
    /// <param name="loops">From the outermost.</param>
    /// <param name="capacity">What the passes count against.</param>
    /// <param name="indices">Receives each new index with what it runs over; a tuple gives one for each of its parts.</param>
    public static Scope Expand(Scope scope, Loop[] loops, Capacity capacity, List<(string Name, Axis Axis)>? indices = null)
    {
        for (int position = 0; position < loops.Length; position++)
        {
            Loop loop = loops[position];
            string name = loop.Index?.Name ?? position.ToString(CultureInfo.InvariantCulture);
            if (Array.FindIndex(loops, other => other.Index?.Name == name) is >= 0 and int first && first < position)
            {
                throw new Refusal(
                    Fault.Redefined, loop.Index!.Span, $"the index `{name}` is used by two loops here", "rename one");
            }

            // Only the last table is the thing counted, but one before it that no filter will thin out is no larger.
            int lastFilter = Array.FindLastIndex(loops, later => later is not { Condition: null, Pattern: null });
            Capacity room = lastFilter > position ? scope.Binder.Budget.Nodes : capacity;
            Domain domain = scope.Length == 0 && (indices is null || loop.Domain is RangeExpression)
                ? new(Value.Of(1), Value.Of(0), null)
                : BindDomain(scope, loop.Domain);
            if (scope.Length == 0 && domain.Members is null && loop.Pattern is not null)
                continue;
            if (loop.Pattern is not null || domain is { Set: null, Members: not null })
            {
                Shape members = domain.Members ?? new([domain.Hull()]);
                scope = Narrow(TupleLoops.Expand(scope, loop, name, members, room, indices), loop.Condition);
                continue;
            }

            indices?.Add((name, domain.Hull()));
            scope = TupleLoops.Join(scope, loop, domain.Find, room) is var (owners, places, rest)
                ? Narrow(new Cursor(scope, domain, name, loop.Domain.Span).Table(owners, places), rest)
                : Run(scope, loop, name, domain, room);
        }

        return scope;
    }

    /// <summary>The shape of a declared array, and a table with a lane for each element.</summary>
    public static (Shape Shape, Scope Scope) Declare(Binder binder, Definition definition, Capacity capacity)
    {
        Loop[] loops = definition.Indices;
        if (loops.Length == 0)
            return (Shape.Scalar, binder.Root);
        TextSpan span = loops[0].Domain.Span.To(loops[^1].Domain.Span);

        // Where no index has a name, the table needs no columns.
        if (loops is [{ Index: null, Pattern: null, Condition: null } only]
            && BindDomain(binder.Root, only.Domain).Members is Shape set)
        {
            capacity.Check(set.Count, span);
            return (set, new(binder, set.Count));
        }

        if (PlainAxes(binder, loops) is Axis[] plain)
        {
            capacity.Check(Shape.Combinations(plain), span);
            var shape = new Shape(plain);
            return (shape, new(binder, shape.Count));
        }

        List<(string Name, Axis Axis)> indices = [];
        Scope scope = Expand(binder.Root, loops, capacity, indices);
        Axis[] axes = [.. indices.Select(index => index.Axis)];
        Value[] columns = [.. indices.Select(index => scope.Find(index.Name, span)!.Value)];
        return (Shape.Listing(axes, Shape.KeysOf(axes, columns, scope.Length, definition.Name.Span)), scope);
    }

    /// <summary>What a declaration runs over, if that is every combination of ranges and sets of single labels.</summary>
    public static Axis[]? PlainAxes(Binder binder, Loop[] loops)
    {
        if (!Array.TrueForAll(loops, loop => loop is { Index: null, Pattern: null, Condition: null }))
            return null;
        var axes = new Axis[loops.Length];
        for (int position = 0; position < loops.Length; position++)
        {
            Domain domain = BindDomain(binder.Root, loops[position].Domain);
            if (domain is { Set: null, Members: not null })
                return null;
            axes[position] = domain.Hull();
        }

        return axes;
    }

    /// <summary>The names of the indices of a family's loops.</summary>
    public static IEnumerable<string> IndexNames(Loop[] loops) =>
        loops.SelectMany(loop => loop.Pattern ?? [loop.Index!]).OfType<NameExpression>().Select(name => name.Name).Distinct();

    /// <summary>The value of each of those indices in each lane.</summary>
    public static Value[] Indices(Scope scope, Loop[] loops) =>
        [.. IndexNames(loops).Select(name => scope.Find(name, loops[0].Domain.Span)!.Value)];

    /// <summary>The members of the one set or range that a formula gives.</summary>
    public static Shape BindSet(Scope scope, Expression formula)
    {
        Domain domain = BindDomain(scope, formula);
        return domain is { First.Column: null, Last.Column: null }
            ? domain.Members ?? new([domain.Hull()])
            : throw new Refusal(Fault.Index, formula.Span, "this range cannot depend on an index", "write it as a condition");
    }

    private static Scope Narrow(Scope scope, Expression? condition) => condition is null || scope.Length == 0
        ? scope
        : new(scope, Lanes.Where(Conditions.Filter(scope, condition), scope.Length, true), condition.Span);

    private static Scope Run(Scope scope, Loop loop, string name, Domain domain, Capacity room)
    {
        double passes = 0;
        for (int lane = 0; lane < scope.Length; lane++)
            passes += domain.Count(lane);
        if (loop.Condition is null)
            room.Check(passes, loop.Domain.Span);
        scope.Binder.Budget.Iterate(passes, loop.Domain.Span);
        var cursor = new Cursor(scope, domain, name, loop.Domain.Span);
        return loop.Condition is null ? cursor.Take((int)passes) : Filter(cursor, (long)passes, loop.Condition, room);
    }

    private static Scope Filter(Cursor cursor, long passes, Expression condition, Capacity room)
    {
        Budget budget = cursor.Outer.Binder.Budget;
        List<int> owners = [];
        List<double> indices = [];
        for (; passes > 0; passes -= Batch)
        {
            long scratch = budget.Scratch;
            Scope batch = cursor.Take((int)Math.Min(passes, Batch));
            int[] kept = Lanes.Where(Conditions.Filter(batch, condition), batch.Length, true);
            budget.Scratch = scratch;
            room.Check(owners.Count + kept.Length, condition.Span);
            foreach (int lane in kept)
            {
                owners.Add(cursor.Owners[lane]);
                indices.Add(cursor.Indices[lane]);
            }
        }

        return cursor.Table([.. owners], [.. indices]);
    }

    private static Domain BindDomain(Scope scope, Expression formula)
    {
        if (formula is RangeExpression range)
            return new(BindEnd(scope, range.First), BindEnd(scope, range.Last), null);
        Value value = scope.Bind(formula);
        if (value.Array is { IsSet: true, Shape: Shape members })
        {
            return members is { Axes: [Axis axis], IsDense: true }
                ? new(Value.Of(axis.First), Value.Of(axis.First + axis.Count - 1), axis, members)
                : new(default, default, null, members);
        }

        string text = scope.Binder.Quote(formula.Span);
        throw new Refusal(Fault.Index, formula.Span, $"`{text}` is not a range or a set",
            formula is ListExpression ? "write a range as `1..n`, or a set as `{1, 3, 5}`"
            : value.Array is not null ? $"write `1..len({text})`"
            : value.IsNode ? $"declare it first: `set {text} = {{a, b}}`"
            : $"write `1..{text}`");
    }

    public static Value BindEnd(Scope scope, Expression formula)
    {
        Value end = scope.BindConstant(formula, "the end of a range");
        for (int lane = 0; lane < (end.Column?.Length ?? 1); lane++)
        {
            scope.Binder.RequireDefined(end[lane], formula.Span);
            if (end[lane] != Math.Floor(end[lane]))
            {
                throw new Refusal(
                    Fault.Index,
                    formula.Span,
                    $"a range needs whole numbers, but this is {Wording.Number(end[lane])}{scope.When(lane)}",
                    "round it with `floor` or `round`");
            }

            if (Math.Abs(end[lane]) > LargestIndex)
            {
                throw Refusal.PastLimit(
                    formula.Span,
                    "this range is too long",
                    scope.Binder.Budget.Limits.Iterations,
                    nameof(ModelLimits.Iterations));
            }
        }

        return end;
    }

    /// <summary>What an index runs over in each lane. A set of tuples has just its members.</summary>
    private readonly record struct Domain(Value First, Value Last, Axis? Set, Shape? Members = null)
    {
        /// <summary>A lane of an index as this loop would have it in the given outer lane; NaN if it never does.</summary>
        public double Find(int owner, Value index, int lane)
        {
            if (Set?.Labels is not null)
                return Set.Find(index, lane) is >= 0 and long position ? position : double.NaN;
            double number = index.Labels?.Numbers[(int)index[lane]] ?? index[lane];
            return double.IsInteger(number) && number >= First[owner] && number <= Last[owner] ? number : double.NaN;
        }

        public double Count(int lane) => Math.Max(0, Last[lane] - First[lane] + 1);

        public Axis Hull()
        {
            double first = First.Column?.Min() ?? First.Number, last = Last.Column?.Max() ?? Last.Number;
            return Set ?? new((long)first, (long)Math.Max(0, last - first + 1));
        }
    }

    /// <summary>Walks the passes of one loop over all lanes of the table outside it.</summary>
    private sealed class Cursor(Scope outer, Domain domain, string name, TextSpan span)
    {
        private int owner;
        private double done;

        public Scope Outer => outer;

        public int[] Owners { get; private set; } = [];

        public double[] Indices { get; private set; } = [];

        public Scope Take(int count)
        {
            outer.Binder.Budget.Compute(count, span);
            outer.Binder.Budget.Poll(count);
            (int[] owners, double[] indices) = (Owners, Indices) = (new int[count], new double[count]);
            for (int lane = 0; lane < count;)
            {
                int run = (int)Math.Min(count - lane, domain.Count(owner) - done);
                double next = domain.First[owner] + done;
                owners.AsSpan(lane, run).Fill(owner);
                for (int step = 0; step < run; step++)
                    indices[lane++] = next + step;
                (owner, done) = done + run == domain.Count(owner) ? (owner + 1, 0) : (owner, done + run);
            }

            return Table(owners, indices);
        }

        public Scope Table(int[] owners, double[] indices) =>
            new Scope(outer, owners, span).With(
                name, Value.Of(indices) with { Labels = domain.Set?.Labels is null ? null : domain.Set });
    }
}
