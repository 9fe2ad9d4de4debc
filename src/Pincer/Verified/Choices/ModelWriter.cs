using Pincer.Common;
using Pincer.Expressions;
using Pincer.Functions;
using Pincer.Intervals;

namespace Pincer.Verified.Choices;

/// <summary>
/// Writes an ordinary model one scalar at a time, over a model's variables and hidden ones after them. It knows of each
/// scalar a range, and whether it is whole. As in <see cref="ScalarGraph"/>, <c>~id</c> is a subtracted term.
/// </summary>
internal sealed class ModelWriter(Model original)
{
    private readonly ScalarGraph graph = new();
    private readonly List<Interval> ranges = [];
    private readonly List<bool> wholes = [];
    private readonly Dictionary<double, int> constants = [];
    private readonly Dictionary<int, int> variables = [];
    private readonly List<Hidden> hidden = [];
    private readonly List<Row> rows = [];

    /// <summary>What new variables and rows are named after.</summary>
    public Origin Origin { get; set; }

    public int One => Constant(1);

    public Interval Range(int scalar) => ranges[scalar];

    public bool IsWhole(int scalar) => wholes[scalar];

    public bool IsConstant(int scalar) => graph.Operation(scalar).Kind == NodeKind.Constant;

    public int Constant(double value) => constants.TryGetValue(value, out int known)
        ? known
        : constants[value] = Note(graph.Constant(value), value, double.IsInteger(value));

    /// <summary>One of the model's own variables.</summary>
    public int Variable(int index)
    {
        VariableTable table = original.Variables;
        bool isWhole = table.IsInteger?[index] == true
            || (table.Catalogues?.GetValueOrDefault(index) is double[] values && Array.TrueForAll(values, double.IsInteger));
        return variables.TryGetValue(index, out int known)
            ? known
            : variables[index] = Note(graph.Variable(index), new(table.Lower[index], table.Upper[index]), isWhole);
    }

    public int NewVariable(Interval range, bool isInteger)
    {
        hidden.Add(new(range, isInteger, Origin));
        return Note(graph.Variable(original.Variables.Count + hidden.Count - 1), range, isInteger);
    }

    public int NewBinary() => NewVariable(new(0, 1), isInteger: true);

    public int Sum(params ReadOnlySpan<int> terms)
    {
        if (terms is [] or [>= 0])
            return terms.IsEmpty ? Constant(0) : terms[0];
        (Interval range, bool isWhole, bool isConstant) = (0, true, true);
        foreach (int term in terms)
        {
            int id = ScalarGraph.Id(term);
            range += term < 0 ? -ranges[id] : ranges[id];
            isWhole &= wholes[id];
            isConstant &= IsConstant(id);
        }

        return isConstant && range.IsPoint ? Constant(range.Lower) : Note(graph.Sum(terms), range, isWhole);
    }

    public int Multiply(int left, int right) =>
        left == One ? right
        : right == One ? left
        : Note(graph.Apply(Operation.Multiply, left, right), ranges[left] * ranges[right], wholes[left] && wholes[right]);

    public int Scale(double factor, int scalar) => Multiply(Constant(factor), scalar);

    public int Not(int truth) => Sum(One, ~truth);

    public int Divide(int left, int right) =>
        Note(graph.Apply(Operation.Divide, left, right), ranges[left] / ranges[right], false);

    public int Apply(UnaryFunction function, int argument) => Note(
        graph.Apply(Operation.Of(function), argument),
        function.Range(ranges[argument]),
        function == UnaryFunctions.Abs && wholes[argument]);

    public int Apply(BinaryFunction function, int left, int right) => Note(
        graph.Apply(Operation.Of(function), left, right),
        function.Range(ranges[left], ranges[right]),
        function == BinaryFunctions.Power && wholes[left] && wholes[right] && ranges[right].Lower >= 0);

    public int Call(HostFunction function, int[] arguments) =>
        Note(graph.Apply(Operation.Of(function), arguments), Interval.Entire, isWhole: false);

    public int Aggregate(Aggregation aggregation, int[] items)
    {
        if (aggregation == Aggregation.Product)
            return items.Aggregate(One, Multiply);
        if (aggregation == Aggregation.Sum || items.Length < 2)
            return aggregation == Aggregation.Norm ? Apply(UnaryFunctions.Abs, Sum(items)) : Sum(items);
        Interval range = aggregation switch
        {
            Aggregation.Max => items.Select(Range).Aggregate(Interval.Max),
            Aggregation.Min => items.Select(Range).Aggregate(Interval.Min),
            _ => aggregation == Aggregation.Norm ? Interval.Nonnegative : Interval.Entire,
        };
        bool isWhole = aggregation is Aggregation.Max or Aggregation.Min && Array.TrueForAll(items, IsWhole);
        return Note(graph.Apply(Operation.Of(aggregation), items), range, isWhole);
    }

    /// <summary>Narrows what is known of a scalar's range.</summary>
    public int Within(int scalar, Interval range)
    {
        if (!ranges[scalar].Intersect(range).IsEmpty)
            ranges[scalar] = ranges[scalar].Intersect(range);
        return scalar;
    }

    /// <summary>Adds the row <c>excess &lt;= 0</c>.</summary>
    public void Require(int excess) => rows.Add(new(excess, false, Origin));

    /// <summary>Adds the row <c>difference == 0</c>.</summary>
    public void RequireZero(int difference) => rows.Add(new(difference, true, Origin));

    /// <summary>The model, and for each of its rows the original row that it states, or -1.</summary>
    public (Model Model, int[] OriginalRows) Finish(int minimized, Deadline deadline)
    {
        int[] roots = [.. rows.Select(row => row.Scalar), original.Sign < 0 ? graph.Sum(~minimized) : minimized];
        var builder = new GraphBuilder();
        var vectorizer = new Vectorizer(graph, roots, builder, deadline);
        List<ConstraintFamily> families = [];
        List<int> originalRows = [];
        foreach (List<int> group in Vectorizer.Group(rows.Count, Kind))
        {
            Origin[] origins = [.. group.Select(row => rows[row].Origin)];
            int node = vectorizer.Emit([.. group.Select(row => roots[row])]);
            families.Add(new(node, rows[group[0]].IsEquality, Namer(original, origins)));
            originalRows.AddRange(origins.Select(origin => origin.Row));
        }

        var model = new Model(builder, Table(), vectorizer.Emit(roots[^1]), original.Sign < 0, families);
        return (model with { ObjectiveName = original.ObjectiveName }, [.. originalRows]);

        long Kind(int row) => (2L * vectorizer.Shape(roots[row])) + (rows[row].IsEquality ? 1 : 0);
    }

    // Static, so that a name does not keep the writer alive.
    private static Func<int, string> Namer(Model model, Origin[] origins, string prefix = "") =>
        position => prefix + origins[position].Describe(model);

    private VariableTable Table()
    {
        VariableTable own = original.Variables;
        if (hidden.Count == 0)
            return own with { Catalogues = null };
        Func<int, string> name = Namer(original, [.. hidden.Select(variable => variable.Origin)], Lowering.HiddenPrefix);
        bool[] isInteger = [.. own.IsInteger ?? new bool[own.Count], .. hidden.Select(variable => variable.IsInteger)];
        return new(
            [.. own.Blocks, new(Lowering.HiddenPrefix, own.Count, hidden.Count, name)],
            [.. own.Lower, .. hidden.Select(variable => variable.Range.Lower)],
            [.. own.Upper, .. hidden.Select(variable => variable.Range.Upper)],
            [.. own.Start, .. hidden.Select(_ => double.NaN)])
        {
            IsInteger = isInteger.AsSpan().Contains(true) ? isInteger : null,
        };
    }

    // Nothing is assumed of a scalar that has no value anywhere: the solve finds that out.
    private int Note(int scalar, Interval range, bool isWhole)
    {
        if (isWhole)
            range = new(Math.Ceiling(range.Lower), Math.Floor(range.Upper));
        ranges.Add(range.IsEmpty ? Interval.Entire : range);
        wholes.Add(isWhole);
        return scalar;
    }

    private sealed record Hidden(Interval Range, bool IsInteger, Origin Origin);

    private sealed record Row(int Scalar, bool IsEquality, Origin Origin);
}
