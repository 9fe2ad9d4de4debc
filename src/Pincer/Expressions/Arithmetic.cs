using Pincer.Functions;

namespace Pincer.Expressions;

/// <summary>What each kind of node means, in doubles.</summary>
internal static class Arithmetic
{
    /// <summary>One lane of a node that has operands, from the values of its items.</summary>
    public static double Apply(Node node, ReadOnlySpan<double> items) => node.Kind switch
    {
        NodeKind.Sum => SignedSum(node, items),
        NodeKind.Multiply => items[0] * items[1],
        NodeKind.Divide => items[0] / items[1],
        NodeKind.Unary => node.Unary!.Value(items[0]),
        NodeKind.Binary => node.Binary!.Value(items[0], items[1]),
        NodeKind.Aggregate => node.Host?.Value(items) ?? Aggregate(node.Aggregation, items),
        _ => items[0],
    };

    public static double Aggregate(Aggregation aggregation, ReadOnlySpan<double> items) => aggregation switch
    {
        Aggregation.Sum => CompensatedSum(items),
        Aggregation.Product => Product(items),
        Aggregation.Max => Largest(items, 1),
        Aggregation.Min => -Largest(items, -1),
        Aggregation.Norm => Norm(items),
        _ => LogSumExp(items),
    };

    private static double SignedSum(Node node, ReadOnlySpan<double> items)
    {
        double total = node.IsNegated(0) ? -items[0] : items[0];
        for (int position = 1; position < items.Length; position++)
            total += node.IsNegated(position) ? -items[position] : items[position];
        return total;
    }

    private static double CompensatedSum(ReadOnlySpan<double> items)
    {
        double total = 0, lost = 0;
        foreach (double item in items)
        {
            double next = total + item, taken = next - total;
            lost += total - (next - taken) + (item - taken);
            total = next;
        }

        return double.IsFinite(total) ? total + lost : total;
    }

    private static double Product(ReadOnlySpan<double> items)
    {
        double product = 1;
        foreach (double item in items)
            product *= item;
        return product;
    }

    private static double Largest(ReadOnlySpan<double> items, double sign)
    {
        double largest = double.NegativeInfinity;
        foreach (double item in items)
            largest = Math.Max(largest, sign * item);
        return largest;
    }

    private static double Norm(ReadOnlySpan<double> items)
    {
        double largest = 0, squares = 0;
        foreach (double item in items)
            largest = Math.Max(largest, Math.Abs(item));
        if (largest == 0 || !double.IsFinite(largest))
            return largest;

        // Scaling by a power of two is exact, and keeps the squares in range.
        int exponent = Math.ILogB(largest);
        foreach (double item in items)
        {
            double scaled = Math.ScaleB(item, -exponent);
            squares += scaled * scaled;
        }

        return Math.ScaleB(Math.Sqrt(squares), exponent);
    }

    private static double LogSumExp(ReadOnlySpan<double> items)
    {
        double largest = Largest(items, 1), others = 0;
        if (!double.IsFinite(largest))
            return largest;
        int top = items.IndexOf(largest);
        for (int position = 0; position < items.Length; position++)
            others += position == top ? 0 : Math.Exp(items[position] - largest);
        return largest + SpecialFunctions.LogOnePlus(others);
    }
}
