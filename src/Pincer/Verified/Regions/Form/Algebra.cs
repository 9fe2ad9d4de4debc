using Pincer.Functions;
using Pincer.Intervals;
using Pincer.Verified.Forms;

namespace Pincer.Verified.Regions.Form;

/// <summary><c>Scale · Curve(Ratio)</c>, where the scale is positive and <c>Scale · Ratio</c> is the numerator.</summary>
internal sealed record Perspective(Curve Curve, int Ratio, LinearSum Numerator, LinearSum Scale);

/// <summary>
/// Products, powers and functions of sums, as sums of columns. Each result equals its operation wherever that is defined on the
/// box, and is written in the way that relaxes best.
/// </summary>
internal sealed class Algebra(ColumnTable table)
{
    /// <summary>Two sums that share a column are multiplied out if that gives at most this many products.</summary>
    private const int MostExpandedProducts = 64;

    /// <summary>Products of more factors than this are not compared with one another.</summary>
    private const int MostFactors = 64;

    /// <summary>A product of this many powers of positive columns is written as the exponential of a sum.</summary>
    private const int FewestLogarithms = 4;

    /// <summary>Identities are sought only among whole powers below this.</summary>
    private const int HighestPower = 100;

    private readonly Dictionary<int, Factor[]> factorsOfProducts = [];
    private readonly Dictionary<Factor[], int> productsOfFactors = new(Factor.Comparer);

    /// <summary>The products that are perspectives, by column.</summary>
    public Dictionary<int, Perspective> Perspectives { get; } = [];

    public LinearSum Multiply(LinearSum a, LinearSum b)
    {
        if (a.IsConstant || b.IsConstant)
            return a.IsConstant ? b.Times(a.Constant) : a.Times(b.Constant);
        if ((TryPerspective(a, b) ?? TryPerspective(b, a)) is { } perspective)
            return perspective;

        // Shifting a factor does not change McCormick's envelope, and a shared column gives a square, which relaxes better.
        long products = (long)a.Items.Length * b.Items.Length;
        bool expands = products == 1 ? !Cancels(a) && !Cancels(b)
            : products <= MostExpandedProducts && (a.SharesColumnWith(b) || (AreBinary(a) && AreBinary(b)));
        if (!expands)
            (a, b) = (AsMultiple(a), AsMultiple(b));
        SumCollector total = new SumCollector().Add(a, b.Constant).Add(b with { Constant = 0 }, a.Constant);
        foreach (Weighted left in a.Items)
        {
            foreach (Weighted right in b.Items)
                total.Add(MultiplyColumns(left.Term, right.Term), Interval.Weigh(left.Weight, right.Weight));
        }

        return total.ToSum();
    }

    public LinearSum Power(LinearSum argument, double exponent)
    {
        if (exponent is 0 or 1)
            return exponent == 0 ? LinearSum.Of(1) : argument;
        if (argument is not { IsMultiple: true, Items: [var (column, weight)] }
            || !(weight.Lower > 0 || (double.IsInteger(exponent) && weight.Upper < 0)))
            return Apply(Curve.Power(exponent), argument);
        Interval scale = Enclosures.Power(weight, exponent);
        if (!(scale.Mignitude > LinearRow.SmallestNumber && scale.Magnitude < LinearRow.LargestNumber))
            return Apply(Curve.Power(exponent), argument);

        // A power of a power is one power, and a divisor's factors go one by one, so that they can cancel.
        Factor[] factors = FactorsOf(column);
        var raised = new Factor[factors.Length];
        bool distributes = factors.Length == 1 || exponent == -1;
        for (int position = 0; position < factors.Length && distributes; position++)
        {
            (int under, double inner) = factors[position];
            Interval product = (Interval)inner * exponent;
            raised[position] = new(under, product.Lower);
            distributes = product.IsPoint && ((double.IsInteger(inner) && double.IsInteger(exponent)) || IsNonnegative(under));
        }

        return (distributes ? Monomial(raised) : Apply(Curve.Power(exponent), LinearSum.OfColumn(column))).Times(scale);
    }

    public LinearSum Apply(Curve curve, LinearSum argument)
    {
        if (argument.IsConstant)
            return LinearSum.Of(curve.Range(argument.Constant));
        int column;
        if (argument.Items is [var only] && only.Weight.Mignitude > 0)
            (column, curve) = (only.Term, curve with { Scale = only.Weight, Offset = argument.Constant });
        else
            column = table.ColumnOf(argument);

        // A binary takes two values, and a line goes through both.
        if (table.IsBinary(column) && curve.Exponent > 0 && curve.IsDefinedOn(new(0, 1)))
        {
            (Interval atZero, Interval atOne) = (curve.Range(0), curve.Range(1));
            if (atZero.IsFinite && atOne.IsFinite)
                return new SumCollector().AddConstant(atZero).Add(column, atOne - atZero).ToSum();
        }

        return LinearSum.OfColumn(table.Add(new(ColumnKind.Curve, [column]) { Curve = curve }));
    }

    public LinearSum Apply(BinaryFunction function, LinearSum left, LinearSum right)
    {
        if (function == BinaryFunctions.Power && left.Enclose(table.Ranges).Lower > 0)
            return Apply(Curve.Of(UnaryFunctions.Exp), Multiply(right, Apply(Curve.Of(UnaryFunctions.Log), left)));
        int[] arguments = [table.ColumnOf(left), table.ColumnOf(right)];
        return LinearSum.OfColumn(table.Add(new(ColumnKind.Binary, arguments) { Function = function }));
    }

    /// <summary>
    /// Sums that are zero because one of these products, times one of its own factors, is another: <c>(r·h)·r = r²·h</c>, or
    /// <c>(x/y)·y = x</c>. They let propagation pass from one to the other. Each ends with a new column.
    /// </summary>
    public List<LinearSum> Identities(Func<int, bool> isLive)
    {
        List<LinearSum> identities = [];
        foreach ((int product, Factor[] factors) in factorsOfProducts.Where(pair => isLive(pair.Key)).OrderBy(pair => pair.Key))
        {
            foreach (Factor own in factors.Where(IsWholePower))
            {
                IEnumerable<Factor> raised =
                    factors.Select(factor => factor == own ? own with { Exponent = own.Exponent + 1 } : factor);
                Factor[] next = [.. raised.Where(factor => factor.Exponent != 0)];
                int other = next is [{ Exponent: 1 } only] ? only.Column : productsOfFactors.GetValueOrDefault(next, -1);
                int count = table.Count;
                if (other >= 0 && isLive(other) && Product(product, own.Column) == count)
                    identities.Add(new SumCollector().Add(other, -1).Add(count, 1).ToSum());
            }
        }

        return identities;

        static bool IsWholePower(Factor factor) => double.IsInteger(factor.Exponent) && Math.Abs(factor.Exponent) < HighestPower;
    }

    /// <summary>
    /// Whether a shifted column stays so near zero, beside the shift, that multiplying out would lose its digits.
    /// </summary>
    private bool Cancels(LinearSum sum)
    {
        const double MostCancellation = 1e3;
        return sum.Constant.Magnitude > MostCancellation * Math.Min(sum.Enclose(table.Ranges).Magnitude, MostCancellation);
    }

    private bool AreBinary(LinearSum sum) => Array.TrueForAll(sum.Items, item => table.IsBinary(item.Term));

    private bool IsNonnegative(int column) => table.Ranges[column].Lower >= 0;

    private LinearSum AsMultiple(LinearSum sum) => sum.IsMultiple ? sum : LinearSum.OfColumn(table.ColumnOf(sum));

    private Factor[] FactorsOf(int column) =>
        table[column].Curve is { IsShifted: false, Exponent: var exponent } && !double.IsNaN(exponent)
            ? [new(table[column].Arguments[0], exponent)]
            : factorsOfProducts.GetValueOrDefault(column) ?? [new(column, 1)];

    private LinearSum MultiplyColumns(int a, int b)
    {
        if (IsLogarithmOf(a, b) || IsLogarithmOf(b, a))
            return Apply(Curve.Of(UnaryFunctions.XLogX), LinearSum.OfColumn(Math.Min(a, b)));
        Factor[] all = [.. FactorsOf(a), .. FactorsOf(b)];
        Array.Sort(all, (first, second) => first.Column.CompareTo(second.Column));
        var merged = new List<Factor>();
        foreach (Factor factor in all)
        {
            if (merged.Count == 0 || merged[^1].Column != factor.Column)
            {
                merged.Add(factor);
                continue;
            }

            Interval exponent = (Interval)merged[^1].Exponent + factor.Exponent;
            bool areWhole = double.IsInteger(merged[^1].Exponent) && double.IsInteger(factor.Exponent);
            if (exponent.IsPoint && (areWhole || IsNonnegative(factor.Column)))
                merged[^1] = new(factor.Column, exponent.Lower);
            else if (a == b)
                return Apply(Curve.Power(2), LinearSum.OfColumn(a));
            else
                merged.Add(factor);
        }

        if (merged.Count < all.Length)
            return Monomial([.. merged]);
        if (all.Length > MostFactors)
            return LinearSum.OfColumn(Product(a, b));
        if (!productsOfFactors.TryGetValue(all, out int product))
        {
            product = productsOfFactors[all] = IsLongSignomial(all) ? ThroughLogarithms(all) : Product(a, b);
            factorsOfProducts[product] = all;
        }

        return LinearSum.OfColumn(product);
    }

    /// <summary>A chain of products relaxes worse with each factor, where a sum of logarithms does not.</summary>
    private bool IsLongSignomial(Factor[] factors) =>
        factors.Length >= FewestLogarithms && Array.TrueForAll(factors, factor => table.Ranges[factor.Column].Lower > 0)
        && Array.Exists(factors, factor => factor.Exponent < 0 || !double.IsInteger(factor.Exponent));

    private int ThroughLogarithms(Factor[] factors)
    {
        var logarithm = new SumCollector();
        foreach ((int column, double exponent) in factors)
            logarithm.Add(Apply(Curve.Of(UnaryFunctions.Log), LinearSum.OfColumn(column)), exponent);
        return table.ColumnOf(Apply(Curve.Of(UnaryFunctions.Exp), logarithm.ToSum()));
    }

    private bool IsLogarithmOf(int logarithm, int column) =>
        table[logarithm].Curve is { IsShifted: false } curve && curve.Unary == UnaryFunctions.Log
        && table[logarithm].Arguments[0] == column;

    private int Product(int a, int b) => table.Add(new(ColumnKind.Product, [Math.Min(a, b), Math.Max(a, b)]));

    private LinearSum Monomial(Factor[] factors)
    {
        LinearSum product = LinearSum.Of(1);
        foreach ((int column, double exponent) in factors)
        {
            if (exponent == 0)
                continue;
            LinearSum plain = LinearSum.OfColumn(column);
            product = Multiply(product, exponent == 1 ? plain : Apply(Curve.Power(exponent), plain));
        }

        return product;
    }

    /// <summary>
    /// <c>t·g(x/t)</c>, where t is affine and positive and g is a sum of curves of affine arguments, multiplied out. Such a
    /// perspective has the curvature of its curve, which the product alone would hide. Null for any other product.
    /// </summary>
    private LinearSum? TryPerspective(LinearSum scale, LinearSum formula)
    {
        if (scale.Items[^1].Term >= table.VariableCount || formula.Items[^1].Term < table.VariableCount
            || !(scale.Enclose(table.Ranges).Lower > 0))
            return null;
        foreach (Weighted item in formula.Items)
        {
            int ratio = table[item.Term].Kind == ColumnKind.Curve ? table[item.Term].Arguments[0] : item.Term;
            if (Numerator(ratio, scale) is null)
                return null;
        }

        SumCollector total = new SumCollector().Add(scale, formula.Constant);
        foreach ((int column, Interval weight) in formula.Items)
        {
            if (table[column].Curve is not { } curve)
            {
                total.Add(Numerator(column, scale)!, weight);
                continue;
            }

            (int ratio, int product) = (table[column].Arguments[0], Product(table.ColumnOf(scale), column));
            Perspectives[product] = new(curve, ratio, Numerator(ratio, scale)!, scale);
            total.Add(product, weight);
        }

        return total.ToSum();
    }

    /// <summary>A column times a denominator, if that is affine because the column is a sum of variables over it.</summary>
    private LinearSum? Numerator(int column, LinearSum denominator)
    {
        if (table[column].Kind != ColumnKind.Sum)
            return NumeratorOfQuotient(column, denominator);
        SumCollector total = new SumCollector().Add(denominator, table[column].Constant);
        for (int position = 0; position < table[column].Arguments.Length; position++)
        {
            if (NumeratorOfQuotient(table[column].Arguments[position], denominator) is not { } part)
                return null;
            total.Add(part, table[column].Weights[position]);
        }

        return total.ToSum();
    }

    private LinearSum? NumeratorOfQuotient(int column, LinearSum denominator)
    {
        if (table[column] is not { Kind: ColumnKind.Product, Arguments: [int top, int reciprocal] } || top >= table.VariableCount
            || table[reciprocal].Curve is not { Exponent: -1 } curve)
            return null;
        int under = table[reciprocal].Arguments[0];
        bool matches = denominator.Items is [var only]
            ? only.Term == under && only.Weight.IsSamePoint(curve.Scale) && denominator.Constant.IsSamePoint(curve.Offset)
            : !curve.IsShifted && under == table.ColumnOf(denominator);
        return matches ? LinearSum.OfColumn(top) : null;
    }
}
