using Pincer.Common;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>
/// The variables of a model that declares none. An undeclared array has just the elements that the text names, so such a
/// text is bound twice: first as a survey that finds them, and then in earnest.
/// </summary>
/// <param name="binder">The binding that the variables belong to.</param>
/// <param name="shapes">What the survey found; null if this is the survey.</param>
internal sealed class ImplicitVariables(Binder binder, Dictionary<string, Shape>? shapes)
{
    private readonly Dictionary<string, Survey> surveys = new(StringComparer.Ordinal);
    private HashSet<string>? arrays;

    public bool IsSurveying => shapes is null;

    /// <summary>Each variable where it is first used.</summary>
    public List<NameExpression> Declared { get; } = [];

    /// <summary>The shapes of the undeclared arrays, found by binding the text once more if it has any.</summary>
    public static Dictionary<string, Shape> FindShapes(Binder binder, Func<Binder> createBinder, Action<Binder> bind)
    {
        if (!binder.Tree.Words.Exists(word => word.IsSubscripted && binder.Symbols.Find(word.Text) is null))
            return [];
        Binder surveyor = createBinder();
        surveyor.Implicit = new(surveyor, null);
        try
        {
            bind(surveyor);
            string code = DiagnosticList.Code(Fault.Limit);
            if (Array.Find(surveyor.Diagnostics.Sorted(), found => found.Code == code) is Diagnostic limit)
                throw Refusal.Of(limit);
            return surveyor.Implicit.Shapes();
        }
        catch (Refusal refusal)
        {
            binder.Report(refusal);
            throw new FormulaException(binder.Diagnostics.Sorted());
        }
    }

    /// <summary>Stands for a formula of variables during the survey, whose graph is thrown away.</summary>
    public static Value Placeholder(Scope scope, TextSpan span) =>
        scope.Binder.Result(scope.Binder.At(span).Variable(new int[scope.Length]), span);

    /// <summary>Whether a value may hold undeclared arrays whose shapes the survey has yet to find.</summary>
    public static bool IsUnsurveyed(Scope scope, Value value) =>
        scope.Binder.Implicit is { IsSurveying: true } && (value.IsNode || value.Array is { IsSet: false, Numbers: null });

    public Symbol Declare(NameExpression name)
    {
        if (IsSurveying)
            arrays ??= [.. binder.Tree.Words.Where(word => word.IsSubscripted).Select(word => word.Text)];
        Shape shape = shapes?.GetValueOrDefault(name.Name)
            ?? (arrays?.Contains(name.Name) == true ? Shape.Counting(1) : Shape.Scalar);
        Quantity variable = binder.Variables.Add(binder.Budget, name.Name, shape, name.Span);
        var symbol = new Symbol(null) { IsImplicit = true, State = SymbolState.Bound, Quantity = variable };
        binder.Symbols.Add(name.Name, symbol);
        Declared.Add(name);
        return symbol;
    }

    public Value Record(Scope scope, ElementExpression element)
    {
        // What is wrong with a subscript is left for the second binding to report.
        if (!surveys.TryGetValue(element.Array.Name, out Survey? survey))
            surveys[element.Array.Name] = survey = new(element);
        Value[] indices = Array.ConvertAll(element.Indices, index => Elements.BindIndex(scope, index, null));
        binder.Budget.Compute(scope.Length * indices.Length, element.Span);
        if (indices.Length == survey.Columns.Length)
            survey.Add(indices, scope.Length);
        return Placeholder(scope, element.Span);
    }

    private Dictionary<string, Shape> Shapes() =>
        surveys.ToDictionary(pair => pair.Key, pair => pair.Value.ToShape(), StringComparer.Ordinal);

    private sealed class Survey(ElementExpression first)
    {
        private readonly Dictionary<string, int>?[] labels = new Dictionary<string, int>?[first.Indices.Length];

        public List<double>[] Columns { get; } = Array.ConvertAll(first.Indices, _ => new List<double>());

        public void Add(Value[] indices, int length)
        {
            for (int axis = 0; axis < indices.Length && Columns[axis].Count == 0; axis++)
                labels[axis] = indices[axis].Labels is null ? null : new(StringComparer.Ordinal);
            var tuple = new double[indices.Length];
            for (int lane = 0; lane < length; lane++)
            {
                for (int axis = 0; axis < tuple.Length; axis++)
                    tuple[axis] = Position(labels[axis], indices[axis], lane);
                for (int axis = 0; axis < tuple.Length && Array.TrueForAll(tuple, IsIndex); axis++)
                    Columns[axis].Add(tuple[axis]);
            }
        }

        public Shape ToShape()
        {
            Axis[] axes = [.. Columns.Select((column, axis) => labels[axis] is { } known ? new Axis([.. known.Keys], known)
                : column.Count == 0 ? new Axis(1, 0) : new Axis((long)column.Min(), (long)(column.Max() - column.Min()) + 1))];
            return axes.Length == 0 ? Shape.Scalar : Shape.Holding(axes, [.. Columns], first.Span);
        }

        private static bool IsIndex(double number) => double.IsInteger(number) && Math.Abs(number) < 1L << 52;

        private static double Position(Dictionary<string, int>? known, Value index, int lane)
        {
            if (known is null)
                return index.Labels?.Numbers[(int)index[lane]] ?? index[lane];
            string label = index.Labels?.Name((long)index[lane]) ?? Wording.Number(index[lane]);
            known.TryAdd(label, known.Count);
            return known[label];
        }
    }
}
