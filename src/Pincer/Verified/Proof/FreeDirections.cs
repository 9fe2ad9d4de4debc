using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Forms;
using Pincer.Verified.Matrices;

namespace Pincer.Verified.Proof;

/// <summary>
/// Where some free variables can move together without changing any of a set of rows, as in <c>x - y &gt;= 1, x - y &lt;= 0</c>,
/// a proof would need multipliers that cancel them exactly. But then one variable of each such direction may be fixed, and no
/// value of the rows is lost.
/// </summary>
internal static class FreeDirections
{
    private const long MostWork = 200_000;

    /// <summary>
    /// Fixes such variables in the box, at the point's values; false if there are none or the rows are too many.
    /// </summary>
    public static bool TryFix(NormalForm form, bool[] rows, Interval[] box, double[] point)
    {
        var expansion = new Expansion(form);
        var gradient = new GrowingArray<Weighted>();
        List<Weighted[]> lines = [];

        // Only a variable that no bound or domain limits, with exact coefficients and in affine rows alone, can take part.
        bool[] isHeld = LimitedByDomains(form, box, expansion);
        for (int row = 0; row < rows.Length; row++)
        {
            if (!rows[row])
                continue;
            bool affine = form[form.Rows[row]].IsAffine;
            expansion.Add(form.Rows[row], affine ? 1 : Interval.Entire);
            expansion.TakeGradient(form.Weights, gradient);
            foreach ((int variable, Interval weight) in gradient.Span)
                isHeld[variable] |= !weight.IsPoint || !box[variable].Contains(Interval.Entire)
                    || !double.IsFinite(point[variable]);
            if (affine)
                lines.Add(gradient.ToArray());
            if (expansion.Work > MostWork)
                return false;
        }

        int[] free =
            [.. lines.SelectMany(line => line).Select(entry => entry.Term).Where(variable => !isHeld[variable]).Distinct()];
        if ((long)lines.Count * free.Length * Math.Min(lines.Count, free.Length) > MostWork)
            return false;
        double[][] matrix = [.. lines.Select(line =>
            Array.ConvertAll(free, variable => Array.Find(line, entry => entry.Term == variable).Weight.Lower))];
        int[] dependent = ExactElimination.DependentColumns(matrix, free.Length);
        foreach (int column in dependent)
            box[free[column]] = point[free[column]];
        return dependent.Length > 0;
    }

    private static bool[] LimitedByDomains(NormalForm form, Interval[] box, Expansion expansion)
    {
        Interval[] ranges = [.. box];
        form.Enclose(ranges);
        for (int term = form.VariableCount; term < form.Count; term++)
        {
            if (!form.IsDefinedOn(term, ranges))
                expansion.Add(term, Interval.Entire);
        }

        var variables = new GrowingArray<Weighted>();
        expansion.TakeGradient(form.Weights, variables);
        var limited = new bool[form.VariableCount];
        foreach (Weighted variable in variables.Span)
            limited[variable.Term] = true;
        return limited;
    }
}
