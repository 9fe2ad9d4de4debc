using Pincer.Intervals;

namespace Pincer.Verified.Linear;

/// <summary>
/// Weak duality under outward rounding (Neumaier and Shcherbina, 2004): for any multipliers y, the objective equals
/// <c>(c - Aᵀy)·x + y·(Ax)</c>, and each product is bounded over its box or its sides.
/// </summary>
internal static class DualBound
{
    /// <summary>A number that the objective is not below at any feasible point; minus infinity if the hints show none.</summary>
    public static double Prove(LinearProgram program, DualCertificate certificate)
    {
        var multipliers = new Interval[program.RowCount];
        for (int row = 0; row < multipliers.Length; row++)
            multipliers[row] = double.IsFinite(certificate.Multipliers[row]) ? certificate.Multipliers[row] : 0;
        Interval[] reducedCosts = ReducedCosts(program, multipliers);
        if (certificate.Corrections.Count > 0)
        {
            if (!TryEncloseCorrected(program, certificate.Corrections, reducedCosts, multipliers))
                return double.NegativeInfinity;
            reducedCosts = ReducedCosts(program, multipliers);
        }
        foreach (ColumnHint correction in certificate.Corrections)
            reducedCosts[correction.Column] = 0;
        if (certificate.Combinations.Count > 0)
            new ColumnCombinations(program, multipliers).ClearReducedCosts(certificate.Combinations, reducedCosts);

        double bound = program.Constant.Lower;
        for (int column = 0; column < reducedCosts.Length; column++)
            bound = Rounding.AddDown(bound, LeastProduct(reducedCosts[column], program.Box[column]));
        for (int row = 0; row < multipliers.Length; row++)
            bound = Rounding.AddDown(bound, LeastProduct(multipliers[row], program.Sides[row]));
        return double.IsNaN(bound) ? double.NegativeInfinity : bound;
    }

    private static double LeastProduct(Interval factor, Interval range) => factor.IsZero ? 0 : (factor * range).Lower;

    private static Interval[] ReducedCosts(LinearProgram program, Interval[] multipliers)
    {
        Interval[] reducedCosts = program.Costs.AsSpan().ToArray();
        for (int row = 0; row < multipliers.Length; row++)
        {
            if (multipliers[row].IsZero)
                continue;
            ReadOnlySpan<int> columns = program.Rows[row];
            ReadOnlySpan<Interval> entries = program.EntriesOf(row);
            for (int k = 0; k < columns.Length; k++)
                reducedCosts[columns[k]] -= Interval.Weigh(entries[k], multipliers[row]);
        }
        return reducedCosts;
    }

    /// <summary>
    /// Widens the multipliers until they hold some for which the corrected columns' reduced costs d vanish. Steps t along the
    /// corrections do that if <c>Mt = d</c>, where M is near the identity. If the rows of <c>|I - M|</c> sum to at most α &lt; 1,
    /// such steps exist, and none is longer than <c>max|d| / (1 - α)</c>.
    /// </summary>
    private static bool TryEncloseCorrected(
        LinearProgram program, IReadOnlyList<ColumnHint> corrections, Interval[] reducedCosts, Interval[] multipliers)
    {
        if (DeviationsFromIdentity(program, corrections) is not { } deviations)
            return false;
        double largestDeviation = 0, largestCost = 0;
        for (int index = 0; index < corrections.Count; index++)
        {
            largestDeviation = Math.Max(largestDeviation, deviations[index]);
            largestCost = Math.Max(largestCost, reducedCosts[corrections[index].Column].Magnitude);
        }
        if (!(largestDeviation < 1 && double.IsFinite(largestCost)))
            return false;
        double longestStep = Rounding.DivideUp(largestCost, Rounding.AddDown(1, -largestDeviation));
        for (int index = 0; index < corrections.Count; index++)
        {
            // From t = d + (I - M)t.
            (int column, int[] rows, double[] values) = corrections[index];
            double doubt = Rounding.MultiplyUp(deviations[index], longestStep);
            Interval step = reducedCosts[column] + new Interval(-doubt, doubt);
            for (int k = 0; k < rows.Length; k++)
                multipliers[rows[k]] += step * values[k];
        }
        return true;
    }

    /// <summary>The row sums of <c>|I - M|</c>, rounded up; null if a column has two corrections.</summary>
    private static double[]? DeviationsFromIdentity(LinearProgram program, IReadOnlyList<ColumnHint> corrections)
    {
        int[] indexOfColumn = new int[program.ColumnCount];
        Array.Fill(indexOfColumn, -1);
        for (int index = 0; index < corrections.Count; index++)
        {
            if (indexOfColumn[corrections[index].Column] >= 0)
                return null;
            indexOfColumn[corrections[index].Column] = index;
        }
        double[] deviations = new double[corrections.Count];
        var sum = new IntervalSum(corrections.Count);
        for (int index = 0; index < corrections.Count; index++)
        {
            (_, int[] rows, double[] values) = corrections[index];
            sum.Clear();
            sum.Add(index, -1);
            for (int place = 0; place < rows.Length; place++)
            {
                ReadOnlySpan<int> columns = program.Rows[rows[place]];
                ReadOnlySpan<Interval> entries = program.EntriesOf(rows[place]);
                for (int k = 0; k < columns.Length; k++)
                {
                    if (indexOfColumn[columns[k]] >= 0)
                        sum.Add(indexOfColumn[columns[k]], Interval.Weigh(entries[k], values[place]));
                }
            }
            foreach (int other in sum.Touched)
                deviations[other] = Rounding.AddUp(deviations[other], sum[other].Magnitude);
        }
        return deviations;
    }
}
