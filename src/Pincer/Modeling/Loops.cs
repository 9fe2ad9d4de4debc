using System.Globalization;
using Pincer.Common;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>Expands <c>for</c> clauses and the indices of declarations into tables of tuples.</summary>
internal static class Loops
{
    // A filter sees this many tuples at a time, so those that it drops never take memory together.
    private const int Batch = 1 << 13;
    private const double LargestIndex = 1L << 52;

    /// <summary>The table with a lane for each pass of the innermost loop.</summary>
    public static Scope Expand(Scope scope, Loop[] loops, Capacity capacity) =>
        Expand(scope, loops, capacity, new Domain[loops.Length]);

    /// <summary>The shape of a declared array, and a table with a lane for each element.</summary>
    public static (Shape Shape, Scope Scope) Declare(Binder binder, Definition definition, Capacity capacity)
    {
        Loop[] loops = definition.Indices;
        if (loops.Length == 0)
            return (Shape.Scalar, binder.Root);
        if (Array.TrueForAll(loops, loop => loop is { Index: null, Condition: null }))
            return DeclareWhole(binder, loops, capacity);
        var domains = new Domain[loops.Length];
        Scope scope = Expand(binder.Root, loops, capacity, domains);
        Axis[] axes = Array.ConvertAll(domains, domain => domain.Hull());
        if (Shape.Combinations(axes) == scope.Length)
            return (new(axes), scope);
        IReadOnlyList<double>[] columns =
            [.. Indices(scope, loops).Select(index => Quantity.Of(Shape.Counting(scope.Length), index).Numbers!)];
        return (Shape.Holding(axes, columns, definition.Name.Span), scope);
    }

    /// <summary>The value of each loop's index in each lane.</summary>
    public static Value[] Indices(Scope scope, Loop[] loops) =>
        [.. loops.Select((loop, position) => scope.Find(NameOf(loops, position), loop.Domain.Span)!.Value)];

    /// <summary>The one set or range that a formula gives.</summary>
    public static Axis BindSet(Binder binder, Expression formula) => BindDomain(binder.Root, formula).Hull();

    // Where no index has a name, the table needs no columns.
    private static (Shape Shape, Scope Scope) DeclareWhole(Binder binder, Loop[] loops, Capacity capacity)
    {
        Axis[] axes = Array.ConvertAll(loops, loop => BindSet(binder, loop.Domain));
        capacity.Check(Shape.Combinations(axes), loops[0].Domain.Span.To(loops[^1].Domain.Span));
        var shape = new Shape(axes);
        return (shape, new(binder, shape.Count));
    }

    private static string NameOf(Loop[] loops, int position) =>
        loops[position].Index?.Name ?? position.ToString(CultureInfo.InvariantCulture);

    private static Scope Expand(Scope scope, Loop[] loops, Capacity capacity, Domain[] domains)
    {
        for (int position = 0; position < loops.Length; position++)
        {
            Loop loop = loops[position];
            string name = NameOf(loops, position);
            if (Array.FindIndex(loops, other => other.Index?.Name == name) is >= 0 and int first && first < position)
            {
                throw new Refusal(
                    Fault.Redefined, loop.Index!.Span, $"the index `{name}` is used by two loops here", "rename one");
            }

            Domain domain = domains[position] = scope.Length == 0
                ? new(Value.Of(1), Value.Of(0), null)
                : BindDomain(scope, loop.Domain);
            double passes = 0;
            for (int lane = 0; lane < scope.Length; lane++)
                passes += domain.Count(lane);

            // Only the last table is the thing counted, but one before it that no filter will thin out is no larger.
            Capacity room = loops.Skip(position + 1).Any(later => later.Condition is not null)
                ? scope.Binder.Budget.Nodes
                : capacity;
            if (loop.Condition is null)
                room.Check(passes, loop.Domain.Span);
            scope.Binder.Budget.Iterate(passes, loop.Domain.Span);
            var cursor = new Cursor(scope, domain, name, loop.Domain.Span);
            scope = loop.Condition is null ? cursor.Take((int)passes) : Filter(cursor, (long)passes, loop.Condition, room);
        }

        return scope;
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
            int[] kept = Lanes.Where(Conditions.Truth(batch, condition), batch.Length, true);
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
        if (value.Array is { IsSet: true, Shape.Axes: [Axis axis] })
            return new(Value.Of(axis.First), Value.Of(axis.First + axis.Count - 1), axis);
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

    /// <summary>What an index runs over in each lane.</summary>
    private readonly record struct Domain(Value First, Value Last, Axis? Set)
    {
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
