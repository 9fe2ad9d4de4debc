using Pincer.Common;
using Pincer.Intervals;
using Pincer.LinearAlgebra;
using Pincer.Verified.Forms;
using Pincer.Verified.Matrices;

namespace Pincer.Verified.Proof;

/// <summary>
/// Formulas see the variables only through their outermost affine terms. Where some free variables can move together without
/// changing any of those, as in <c>x - y &gt;= 1, x - y &lt;= 0</c> or in a fit with collinear columns, a proof would need a
/// gradient that cancels exactly. But then one variable of each such direction may be fixed, and the formulas lose no value.
/// </summary>
internal static class FreeDirections
{
    private const long MostWork = 200_000;

    /// <summary>The variables that may be fixed at any finite values; none if the formulas are too large to tell.</summary>
    /// <param name="form">The model.</param>
    /// <param name="roots">The terms whose values matter.</param>
    /// <param name="box">The variables' ranges. Only those without any bound take part.</param>
    public static int[] Find(NormalForm form, ReadOnlySpan<int> roots, Interval[] box)
    {
        var expansion = new Expansion(form);
        var gradient = new GrowingArray<Weighted>();
        List<Weighted[]> lines = [];
        bool[] isHeld = LimitedByDomains(form, box, expansion), isSeen = SeenBy(form, roots);
        for (int term = form.VariableCount; term < form.Count; term++)
        {
            if (!isSeen[term] || !form[term].IsAffine)
                continue;
            expansion.Add(term, 1);
            expansion.TakeGradient(form.Weights, gradient);
            foreach ((int variable, Interval weight) in gradient.Span)
                isHeld[variable] |= !weight.IsPoint || !weight.IsFinite;
            lines.Add(gradient.ToArray());
            if (expansion.Work > MostWork)
                return [];
        }

        var free = new GrowingArray<int>();
        for (int variable = 0; variable < form.VariableCount; variable++)
        {
            if (!isHeld[variable] && !isSeen[variable] && box[variable].Contains(Interval.Entire))
                free.Add(variable);
        }

        return Dependent(lines, free.ToArray(), form.VariableCount);
    }

    /// <summary>For each term, whether it is a root or an item of a term so marked that is not affine.</summary>
    private static bool[] SeenBy(NormalForm form, ReadOnlySpan<int> roots)
    {
        var isSeen = new bool[form.Count];
        foreach (int root in roots)
            isSeen[root] = true;
        for (int term = form.Count - 1; term >= form.VariableCount; term--)
        {
            for (int item = form[term].Start; item < form[term].End && isSeen[term] && !form[term].IsAffine; item++)
                isSeen[form.Items[item]] = true;
        }

        return isSeen;
    }

    /// <summary>Those of the free variables whose columns are exact combinations of the others'.</summary>
    private static int[] Dependent(List<Weighted[]> lines, int[] free, int variableCount)
    {
        if (free.Length == 0 || (long)lines.Count * free.Length * Math.Min(lines.Count, free.Length) > MostWork)
            return [];
        var rounded = new QrFactorization(lines.Count, free.Length);
        var matrix = new double[lines.Count][];
        var weights = new double[variableCount];
        for (int line = 0; line < matrix.Length; line++)
        {
            foreach ((int variable, Interval weight) in lines[line])
                weights[variable] = weight.Lower;
            matrix[line] = new double[free.Length];
            for (int column = 0; column < free.Length; column++)
                rounded.Column(column)[line] = matrix[line][column] = weights[free[column]];
            foreach (Weighted entry in lines[line])
                weights[entry.Term] = 0;
        }

        // Doubles tell far sooner that there is nothing to find. Only the exact elimination may say that there is.
        rounded.Factor(free.Length);
        int[] dependent = rounded.Rank < free.Length ? ExactElimination.DependentColumns(matrix, free.Length) : [];
        foreach (ref int column in dependent.AsSpan())
            column = free[column];
        return dependent;
    }

    private static bool[] LimitedByDomains(NormalForm form, Interval[] box, Expansion expansion)
    {
        Interval[] ranges = box.AsSpan().ToArray();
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
