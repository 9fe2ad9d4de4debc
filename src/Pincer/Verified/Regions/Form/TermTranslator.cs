using Pincer.Common;
using Pincer.Functions;
using Pincer.Intervals;
using Pincer.Verified.Forms;

namespace Pincer.Verified.Regions.Form;

/// <summary>Writes each term of a <see cref="NormalForm"/> as a sum of columns, with nested sums opened.</summary>
internal sealed class TermTranslator
{
    /// <summary>A shared sum longer than this becomes a column, so that chains of sums take linear room.</summary>
    private const int LongestCopiedSum = 24;

    private readonly NormalForm form;
    private readonly ColumnTable table;
    private readonly Algebra algebra;

    /// <summary>By term; null for a sum that is read only by one other sum, which opens it.</summary>
    private readonly LinearSum?[] sums;

    public TermTranslator(NormalForm form, ColumnTable table, Algebra algebra, Deadline deadline)
    {
        (this.form, this.table, this.algebra) = (form, table, algebra);
        sums = new LinearSum?[form.Count];
        (int[] sumReaders, bool[] hasOtherReader) = FindReaders();
        for (int term = 0; term < form.Count; term++)
        {
            if ((term & 1023) == 1023)
                deadline.ThrowIfPassed();
            if (form[term].Kind == TermKind.Linear && sumReaders[term] == 1 && !hasOtherReader[term])
                continue;
            LinearSum sum = Translate(term);
            bool isCopiedOften = sumReaders[term] > 0 && sum.Items.Length > LongestCopiedSum;
            sums[term] = isCopiedOften ? LinearSum.OfColumn(table.ColumnOf(sum)) : sum;
            if (sum.IsMultiple && !form[term].IsQuadratic && form[term].Kind != TermKind.Linear)
                Sources.TryAdd(sum.Items[0].Term, new(term, sum.Items[0].Weight));
        }
    }

    /// <summary>For columns that stand for a nonlinear term: the term, which is the column times the weight.</summary>
    public Dictionary<int, Weighted> Sources { get; } = [];

    public LinearSum this[int term] => sums[term]!;

    private (int[] SumReaders, bool[] HasOtherReader) FindReaders()
    {
        var sumReaders = new int[form.Count];
        var hasOtherReader = new bool[form.Count];
        hasOtherReader[form.Objective] = true;
        foreach (int row in form.Rows)
            hasOtherReader[row] = true;
        for (int term = form.VariableCount; term < form.Count; term++)
        {
            for (int item = form[term].Start; item < form[term].End; item++)
            {
                if (form[term].Kind == TermKind.Linear)
                    sumReaders[form.Items[item]]++;
                else
                    hasOtherReader[form.Items[item]] = true;
            }
        }

        return (sumReaders, hasOtherReader);
    }

    private LinearSum Translate(int term) => form[term].Kind switch
    {
        TermKind.Variable => LinearSum.OfColumn(term),
        TermKind.Linear => Open(term),
        TermKind.Product => algebra.Multiply(this[form.Left(term)], this[form.Right(term)]),
        TermKind.Power => algebra.Power(this[form.Left(term)], form[term].Constant.Lower),
        TermKind.Unary => algebra.Apply(Curve.Of(form.Unary(term)), this[form.Left(term)]),
        TermKind.Partial => algebra.Apply(new Curve(null, form.Binary(term), form[term].Constant), this[form.Left(term)]),
        TermKind.Binary => algebra.Apply(form.Binary(term), this[form.Left(term)], this[form.Right(term)]),
        TermKind.Norm => algebra.Apply(Curve.Power(0.5), SumOfCurves(term, Curve.Power(2))),
        TermKind.LogSumExp => algebra.Apply(Curve.Of(UnaryFunctions.Log), SumOfCurves(term, Curve.Of(UnaryFunctions.Exp))),
        _ => Max(term),
    };

    private LinearSum Open(int term)
    {
        var total = new SumCollector();
        var pending = new GrowingArray<Weighted>(4);
        pending.Add(new(term, 1));
        while (pending.Count > 0)
        {
            (int next, Interval weight) = pending[--pending.Count];
            total.AddConstant(Interval.Weigh(weight, form[next].Constant));
            for (int item = form[next].Start; item < form[next].End; item++)
            {
                Interval itemWeight = Interval.Weigh(weight, form.Weights[item]);
                if (sums[form.Items[item]] is { } sum)
                    total.Add(sum, itemWeight);
                else
                    pending.Add(new(form.Items[item], itemWeight));
            }
        }

        return total.ToSum();
    }

    private LinearSum SumOfCurves(int term, Curve curve)
    {
        SumCollector total = new SumCollector().AddConstant(form[term].Constant);
        for (int item = form[term].Start; item < form[term].End; item++)
            total.Add(algebra.Apply(curve, this[form.Items[item]]), form.Weights[item]);
        return total.ToSum();
    }

    private LinearSum Max(int term)
    {
        var arguments = new int[form[term].ItemCount];
        for (int position = 0; position < arguments.Length; position++)
            arguments[position] = table.ColumnOf(this[form.Items[form[term].Start + position]]);
        Array.Sort(arguments);
        int[] distinct = [.. arguments.Distinct()];
        return LinearSum.OfColumn(distinct.Length == 1 ? distinct[0] : table.Add(new(ColumnKind.Max, distinct)));
    }
}
