namespace Pincer.Modeling;

/// <summary>
/// What a formula comes to in every lane of a scope: one number, a column of numbers, a node of the graph, or a whole
/// array. Numbers stay out of the graph until they meet a variable, so index arithmetic leaves no trace there.
/// </summary>
internal readonly record struct Value
{
    private readonly int nodeAfter;

    private Value(int node) => nodeAfter = node + 1;

    public double Number { get; private init; }

    public double[]? Column { get; private init; }

    /// <summary>When the numbers stand for labels: the set in which they are positions.</summary>
    public Axis? Labels { get; init; }

    public Quantity? Array { get; private init; }

    public int Node => nodeAfter - 1;

    public bool IsNode => nodeAfter > 0;

    public double this[int lane] => Column is null ? Number : Column[lane];

    public static Value Of(double number) => new() { Number = number };

    public static Value Of(double[] column) => column.Length == 1 ? Of(column[0]) : new() { Column = column };

    public static Value Of(Quantity array) => new() { Array = array };

    public static Value OfNode(int node) => new(node);
}
