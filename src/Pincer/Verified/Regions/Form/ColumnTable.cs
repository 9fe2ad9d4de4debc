using Pincer.Common;
using Pincer.Expressions;
using Pincer.Intervals;

namespace Pincer.Verified.Regions.Form;

/// <summary>
/// The columns made so far, each with its range over the box. An operation that is asked for twice gets one column.
/// </summary>
internal sealed class ColumnTable
{
    private readonly List<Column> columns = [];
    private readonly GrowingArray<Interval> ranges = new();
    private readonly Dictionary<Column, int> known = new(new SameOperation());

    public ColumnTable(VariableTable variables, ReadOnlySpan<Interval> box)
    {
        VariableCount = variables.Count;
        for (int variable = 0; variable < VariableCount; variable++)
        {
            columns.Add(new(ColumnKind.Variable, []) { IsInteger = variables.IsInteger?[variable] == true });
            ranges.Add(box[variable]);
        }
    }

    public int VariableCount { get; }

    public int Count => columns.Count;

    /// <summary>By column, what the box alone implies. The constraints play no part.</summary>
    public ReadOnlySpan<Interval> Ranges => ranges.Span;

    public Column this[int column] => columns[column];

    public bool IsBinary(int column) => columns[column].IsInteger && ranges[column] is { Lower: >= 0, Upper: <= 1 };

    public int Add(Column column)
    {
        if (known.TryGetValue(column, out int index))
            return index;
        known.Add(column, columns.Count);
        ranges.Add(column.Enclose(Ranges));
        columns.Add(column with { IsInteger = IsWhole(column) });
        return columns.Count - 1;
    }

    /// <summary>A column that equals a sum outright.</summary>
    public int ColumnOf(LinearSum sum)
    {
        if (sum is { IsMultiple: true, Items: [{ Weight: { Lower: 1, Upper: 1 } } only] })
            return only.Term;
        if (sum.IsConstant)
            return Add(new(ColumnKind.Constant, []) { Constant = sum.Constant });
        sum = WithSureWeights(sum);
        var arguments = new int[sum.Items.Length];
        var weights = new Interval[sum.Items.Length];
        for (int position = 0; position < arguments.Length; position++)
            (arguments[position], weights[position]) = sum.Items[position];
        return Add(new(ColumnKind.Sum, arguments) { Weights = weights, Constant = sum.Constant });
    }

    /// <summary>The same sum, where each weight that cannot stand in a row has become a factor of a product.</summary>
    public LinearSum WithSureWeights(LinearSum sum)
    {
        if (Array.TrueForAll(sum.Items, item => IsSure(item.Weight)))
            return sum;
        SumCollector collector = new SumCollector().AddConstant(sum.Constant);
        foreach ((int column, Interval weight) in sum.Items)
        {
            if (IsSure(weight))
                collector.Add(column, weight);
            else
                collector.Add(Add(new(ColumnKind.Product, [column, ColumnOf(LinearSum.Of(weight))])), 1);
        }

        return collector.ToSum();
    }

    private static bool IsSure(Interval weight) =>
        weight.Mignitude >= LinearRow.SmallestNumber && weight.Magnitude <= LinearRow.LargestNumber
        && weight.Upper - weight.Lower <= LinearRow.LargestUncertainty * weight.Mignitude;

    private static bool IsWhole(Interval number) => number.IsPoint && double.IsInteger(number.Lower);

    private bool IsWhole(Column column)
    {
        bool keepsWholeNumbers = column.Kind switch
        {
            ColumnKind.Sum or ColumnKind.Constant => IsWhole(column.Constant) && Array.TrueForAll(column.Weights, IsWhole),
            ColumnKind.Product or ColumnKind.Max => true,
            ColumnKind.Curve => IsWhole(column.Curve!.Scale) && IsWhole(column.Curve.Offset)
                && ((double.IsInteger(column.Curve.Exponent) && column.Curve.Exponent > 0)
                    || column.Curve.Unary == Functions.UnaryFunctions.Abs),
            _ => false,
        };
        return keepsWholeNumbers && Array.TrueForAll(column.Arguments, argument => columns[argument].IsInteger);
    }

    /// <summary>
    /// Two inexact constants with the same enclosure may be different numbers, so operations that hold one are never the same.
    /// </summary>
    private sealed class SameOperation : IEqualityComparer<Column>
    {
        public bool Equals(Column? a, Column? b)
        {
            if (a!.Kind != b!.Kind || a.Function != b.Function || !Equals(a.Curve, b.Curve)
                || !a.Arguments.AsSpan().SequenceEqual(b.Arguments) || !a.Constant.IsSamePoint(b.Constant))
                return false;
            for (int position = 0; position < a.Weights.Length; position++)
            {
                if (!a.Weights[position].IsSamePoint(b.Weights[position]))
                    return false;
            }

            return a.Curve is null || (a.Curve.Scale.IsPoint && a.Curve.Offset.IsPoint && a.Curve.Right.IsPoint);
        }

        public int GetHashCode(Column column)
        {
            var hash = default(HashCode);
            hash.Add(((int)column.Kind * 31) + column.Constant.Lower.GetHashCode() + (column.Curve?.GetHashCode() ?? 0));
            foreach (int argument in column.Arguments)
                hash.Add(argument);
            foreach (Interval weight in column.Weights)
                hash.Add(weight.Lower.GetHashCode());
            return hash.ToHashCode();
        }
    }
}
