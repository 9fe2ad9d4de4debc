using Pincer.Functions;

namespace Pincer.Expressions;

/// <summary>What a scalar formula does to its operands.</summary>
/// <param name="Kind">Never a gather.</param>
/// <param name="Function">The row of a unary or a binary function, or a function of the host.</param>
/// <param name="Aggregation">Of an aggregate: never a sum or a product, which have kinds of their own.</param>
internal readonly record struct Operation(NodeKind Kind, object? Function = null, Aggregation Aggregation = default)
{
    public static Operation Sum => new(NodeKind.Sum);

    public static Operation Multiply => new(NodeKind.Multiply);

    public static Operation Divide => new(NodeKind.Divide);

    public static Operation Power => Of(BinaryFunctions.Power);

    /// <summary>A variable that is to be given a number, and so never shares a column with true ones.</summary>
    public static Operation Parameter => new(NodeKind.Variable, nameof(Parameter));

    public UnaryFunction? Unary => Function as UnaryFunction;

    public BinaryFunction? Binary => Function as BinaryFunction;

    public HostFunction? Host => Function as HostFunction;

    // The generated members go through comparers of the enums, which are compiled anew at every start.
    public bool Equals(Operation other) =>
        Kind == other.Kind && Aggregation == other.Aggregation && Equals(Function, other.Function);

    public override int GetHashCode() => (Function?.GetHashCode() ?? 0) ^ ((int)Kind * 16 + (int)Aggregation);

    public static Operation Of(UnaryFunction function) => new(NodeKind.Unary, function);

    public static Operation Of(BinaryFunction function) => new(NodeKind.Binary, function);

    public static Operation Of(HostFunction function) => new(NodeKind.Aggregate, function, Aggregation.Host);

    public static Operation Of(Aggregation aggregation) => new(NodeKind.Aggregate, null, aggregation);
}
