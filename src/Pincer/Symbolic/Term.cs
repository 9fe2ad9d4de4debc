using Pincer.Expressions;
using Pincer.Functions;

namespace Pincer.Symbolic;

/// <summary>
/// A scalar formula that stands on its own, with variables known by name. It never changes, so parts are shared.
/// </summary>
internal sealed class Term
{
    private Term(Operation operation, Term[] operands)
    {
        (Operation, Operands) = (operation, operands);
        long size = 1;
        foreach (Term operand in operands)
            size += operand.Size;
        Size = (int)Math.Min(size, int.MaxValue);
    }

    public Operation Operation { get; }

    public Term[] Operands { get; }

    /// <summary>Of a sum: which operands are subtracted; null when none is.</summary>
    public bool[]? Negated { get; private init; }

    /// <summary>How many parts it has when written out, as far as an <see cref="int"/> counts.</summary>
    public int Size { get; }

    /// <summary>Of a constant, its number. Of a parameter, its default, or NaN.</summary>
    public double Value { get; private init; }

    /// <summary>Of a variable or a parameter.</summary>
    public string? Name { get; private init; }

    public bool IsParameter => Operation == Operation.Parameter;

    public static Term Constant(double value) => new(new(NodeKind.Constant), []) { Value = value };

    public static Term Variable(string name) => new(new(NodeKind.Variable), []) { Name = name };

    public static Term Parameter(string name, double value) => new(Operation.Parameter, []) { Name = name, Value = value };

    public static Term Apply(Operation operation, params Term[] operands) => new(operation, operands);

    public static Term Sum(Term[] operands, bool[]? negated = null) =>
        operands.Length == 0 ? Constant(0)
        : operands.Length == 1 && negated is not [true] ? operands[0]
        : new(Operation.Sum, operands) { Negated = negated };

    public static Term Negate(Term operand) => Sum([operand], [true]);

    public static Term Subtract(Term left, Term right) => Sum([left, right], [false, true]);

    /// <summary>Any aggregate of any number of operands; only a sum, a product or a norm may have none.</summary>
    public static Term Aggregate(Aggregation aggregation, Term[] operands) => (aggregation, operands.Length) switch
    {
        (Aggregation.Sum, _) or (Aggregation.Norm, 0) => Sum(operands),
        (Aggregation.Product, 0) => Constant(1),
        (Aggregation.Product, _) => operands.Aggregate((left, right) => Apply(Operation.Multiply, left, right)),
        (Aggregation.Norm, 1) => Apply(Operation.Of(UnaryFunctions.Abs), operands),
        (_, 1) => operands[0],
        _ => Apply(Operation.Of(aggregation), operands),
    };
}
