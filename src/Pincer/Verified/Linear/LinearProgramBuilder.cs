using Pincer.Common;
using Pincer.Expressions;
using Pincer.Intervals;
using Pincer.Verified.Forms;

namespace Pincer.Verified.Linear;

/// <summary>Multiplies out the nested sums of a linear model. Its variables and rows keep their numbers.</summary>
internal sealed class LinearProgramBuilder
{
    // Many rows that share one long sum would square the size.
    private const long MostWorkWhenSmall = 1_000_000;
    private const long MostWorkPerItem = 20;

    private readonly NormalForm form;
    private readonly GrowingArray<int> columns;
    private readonly GrowingArray<Interval> entries;
    private readonly GrowingArray<Weighted> waiting = new();

    // For each column, where its last entry is.
    private readonly int[] places;
    private long workLeft;

    private LinearProgramBuilder(NormalForm form)
    {
        this.form = form;
        columns = new(form.ItemCount);
        entries = new(form.ItemCount);
        places = new int[form.VariableCount];
        workLeft = MostWorkWhenSmall + MostWorkPerItem * form.Size;
    }

    /// <summary>Null if the model is not linear, has a number that is not finite, or grows too much.</summary>
    public static LinearProgram? Build(NormalForm form)
    {
        if (!form[form.Objective].IsAffine)
            return null;
        foreach (int row in form.Rows)
        {
            if (!form[row].IsAffine)
                return null;
        }
        return new LinearProgramBuilder(form).Build();
    }

    private LinearProgram? Build()
    {
        Model model = form.Model;
        Interval objectiveConstant = Append(form.Objective);
        if (!objectiveConstant.IsFinite)
            return null;
        var costs = new Interval[form.VariableCount];
        for (int entry = 0; entry < columns.Count; entry++)
            costs[columns[entry]] = entries[entry];
        columns.Count = entries.Count = 0;

        int[] starts = new int[model.RowCount + 1];
        var sides = new Interval[model.RowCount];
        for (int row = 0; row < sides.Length; row++)
        {
            Interval side = -Append(form.Rows[row]);
            if (!side.IsFinite)
                return null;
            sides[row] = model.IsEquality[row] ? side : new(double.NegativeInfinity, side.Upper);
            starts[row + 1] = columns.Count;
        }
        var box = new Interval[form.VariableCount];
        for (int column = 0; column < box.Length; column++)
            box[column] = new(model.Variables.Lower[column], model.Variables.Upper[column]);
        var pattern = new SparsePattern(starts, columns.Storage);
        return new(costs, box, pattern, entries.Storage, sides) { Constant = objectiveConstant };
    }

    /// <summary>Appends a term's entries and returns its constant, which is empty if that failed.</summary>
    private Interval Append(int root)
    {
        int start = columns.Count;
        Interval constant = 0;
        Add(root, 1, start);
        while (waiting.Count > 0)
        {
            (int term, Interval weight) = waiting[--waiting.Count];
            workLeft -= form[term].ItemCount;
            if (workLeft < 0)
                return Interval.Empty;
            constant += Interval.Weigh(weight, form[term].Constant);
            for (int item = form[term].Start; item < form[term].End; item++)
                Add(form.Items[item], Interval.Weigh(weight, form.Weights[item]), start);
        }
        foreach (Interval entry in entries.Span[start..])
        {
            if (!entry.IsFinite)
                return Interval.Empty;
        }
        return constant;
    }

    private void Add(int term, Interval weight, int start)
    {
        if (term >= form.VariableCount)
        {
            waiting.Add(new(term, weight));
            return;
        }
        int place = places[term];
        if (place >= start && place < columns.Count && columns[place] == term)
        {
            entries[place] += weight;
            return;
        }
        places[term] = columns.Count;
        columns.Add(term);
        entries.Add(weight);
    }
}
