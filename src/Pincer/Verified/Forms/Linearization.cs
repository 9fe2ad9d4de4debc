using Pincer.Common;
using Pincer.Intervals;

namespace Pincer.Verified.Forms;

/// <summary>Encloses each term, and its slope by each of its items, over a box or at a point.</summary>
internal sealed class Linearization(NormalForm form)
{
    /// <summary>By term. The caller sets those of the variables.</summary>
    public Interval[] Ranges { get; } = Scratch.Rent<Interval>(form.Count);

    /// <summary>By item. Where the box holds a kink, they hold all its subgradients.</summary>
    public Interval[] Slopes { get; } = Scratch.Copy(form.Weights.AsSpan(0, form.ItemCount));

    public void Update()
    {
        for (int term = form.VariableCount; term < form.Count; term++)
            Update(term);
    }

    /// <summary>Renews one term from the ranges of its items.</summary>
    public void Update(int term)
    {
        Interval range = Ranges[term] = form.Enclose(term, Ranges);
        int start = form[term].Start, end = form[term].End;
        switch (form[term].Kind)
        {
            case TermKind.Linear:
                break;
            case TermKind.Product:
                (Slopes[start], Slopes[start + 1]) = (Item(start + 1), Item(start));
                break;
            case TermKind.Binary:
                Slopes[start] = form.Binary(term).LeftSlopeRanges(Item(start), Item(start + 1)).First;
                Slopes[start + 1] = form.Binary(term).RightSlopeRanges(Item(start), Item(start + 1)).First;
                break;
            case TermKind.Max:
                for (int item = start; item < end; item++)
                    Slopes[item] = Item(item).Upper < range.Lower ? 0 : new Interval(0, 1);
                break;
            case TermKind.Norm:
                for (int item = start; item < end; item++)
                {
                    Interval most = form.Weights[item].Sqrt() * Interval.Unit;
                    Slopes[item] = range.Lower > 0
                        ? (Interval.Weigh(form.Weights[item], Item(item)) / range).Intersect(most)
                        : most;
                }

                break;
            case TermKind.LogSumExp:
                for (int item = start; item < end; item++)
                    Slopes[item] = Enclosures.Exp(Interval.Min(Item(item) - range, 0));
                break;
            default:
                Slopes[start] = form.Slopes(term, Ranges).First;
                break;
        }
    }

    private Interval Item(int item) => Ranges[form.Items[item]];
}
