using Pincer.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Verified.Regions.Relaxations;

/// <summary>Says that one column times another equals a third, wherever all three are defined.</summary>
/// <param name="Left">A column.</param>
/// <param name="Right">Another, or the same.</param>
/// <param name="Product">A column, or <see cref="One"/>.</param>
internal readonly record struct KnownProduct(int Left, int Right, int Product)
{
    /// <summary>Stands for the number 1, as in <c>(1/x)·x</c>.</summary>
    public const int One = -1;
}

/// <summary>Finds the columns that are products of two others: as they were written, or as monomials in another order.</summary>
internal static class KnownProducts
{
    /// <summary>Monomials of more factors than this are not compared with one another.</summary>
    private const int MostFactors = 8;

    public static List<KnownProduct> Of(ExtendedProblem problem)
    {
        var monomials = new Factor[problem.Columns.Length][];
        Dictionary<Factor[], int> columns = new(Factor.Comparer) { [[]] = KnownProduct.One };
        for (int column = 0; column < monomials.Length; column++)
        {
            monomials[column] = MonomialOf(problem.Columns[column], monomials) ?? [new(column, 1)];
            _ = columns.TryAdd(monomials[column], column);
        }

        List<KnownProduct> known = [];
        foreach (int column in problem.Nonlinear)
        {
            if (problem.Columns[column] is { Kind: ColumnKind.Product, Arguments: [int left, int right] })
                known.Add(new(left, right, column));
            foreach ((int factor, double exponent) in monomials[column])
            {
                // Dividing by the factor loses nothing where it is zero, as long as no negative power is left.
                if (exponent >= 1 && Find(monomials[column], factor, -1) is >= 0 and int quotient)
                    known.Add(new(quotient, factor, column));
                if (exponent < 0 && Find(monomials[column], factor, 1) is int product)
                    known.Add(new(column, factor, product));
            }
        }

        return known;

        int? Find(Factor[] monomial, int factor, double exponent) =>
            Multiply(monomial, [new(factor, exponent)]) is { } key && columns.TryGetValue(key, out int found) ? found : null;
    }

    /// <summary>Null unless the operation is a product of powers of other columns.</summary>
    private static Factor[]? MonomialOf(Column operation, Factor[][] monomials)
    {
        if (operation.Kind == ColumnKind.Product)
            return Multiply(monomials[operation.Arguments[0]], monomials[operation.Arguments[1]]);
        bool isPower = operation.Curve is { IsShifted: false } curve && !double.IsNaN(curve.Exponent);
        return isPower ? [new(operation.Arguments[0], operation.Curve!.Exponent)] : null;
    }

    /// <summary>Null if there are too many factors, or if a sum of exponents is no double.</summary>
    private static Factor[]? Multiply(Factor[] a, Factor[] b)
    {
        List<Factor> merged = [.. a];
        foreach (Factor factor in b)
        {
            int place = 0;
            while (place < merged.Count && merged[place].Column < factor.Column)
                place++;
            if (place == merged.Count || merged[place].Column != factor.Column)
            {
                merged.Insert(place, factor);
                continue;
            }

            Interval exponent = (Interval)merged[place].Exponent + factor.Exponent;
            if (!exponent.IsPoint)
                return null;
            if (exponent.IsZero)
                merged.RemoveAt(place);
            else
                merged[place] = factor with { Exponent = exponent.Lower };
        }

        return merged.Count <= MostFactors ? [.. merged] : null;
    }
}
