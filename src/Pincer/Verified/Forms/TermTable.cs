using Pincer.Common;
using Pincer.Functions;

namespace Pincer.Verified.Forms;

/// <summary>Finds an earlier term that is the same real function as a new one, so that the two can be one term.</summary>
/// <remarks>
/// Two kinds of term are never merged. One with a rounded weight or constant, since equal intervals may enclose different
/// numbers. And a kink, since a proof takes its slopes from the weights that were offered for its own place in the graph.
/// Nor are calls of the host, which all look alike here.
/// </remarks>
internal sealed class TermTable(NormalForm form)
{
    private const uint GoldenRatio = 0x9E3779B1;
    private const int FirstSlots = 16;

    // An entry holds a hash in its high half and one more than the term in its low half, or else zero. Equal terms have the same
    // newest item, and most items are the newest of one term alone. Its entry lies by that item, where it is still in the cache.
    private long[] byNewestItem = Scratch.Rent<long>(form.Terms.Length);

    // The other entries, by open addressing.
    private long[] slots = Scratch.Rent<long>(FirstSlots);
    private int count;

    /// <summary>The earlier term equal to the given one; or else the given one, which is then remembered.</summary>
    /// <param name="term">The newest term. If it is linear, its items are distinct.</param>
    /// <param name="places">For each of its items, where that lies in <see cref="NormalForm.Items"/>.</param>
    public int FindOrAdd(int term, int[] places)
    {
        if (!TryHash(term, out int hash, out int newest))
            return term;
        if (newest >= byNewestItem.Length)
            Array.Resize(ref byNewestItem, form.Terms.Length);
        ref long first = ref byNewestItem[newest];
        long entry = ((long)hash << 32) + term + 1;
        if (first == 0)
        {
            first = entry;
            return term;
        }

        if (Matches(first))
            return (int)first - 1;
        int slot = hash & (slots.Length - 1);
        for (; slots[slot] != 0; slot = (slot + 1) & (slots.Length - 1))
        {
            if (Matches(slots[slot]))
                return (int)slots[slot] - 1;
        }

        slots[slot] = entry;
        if (2 * ++count > slots.Length)
            Grow();
        return term;

        bool Matches(long earlier) => (int)(earlier >> 32) == hash && AreEqual((int)earlier - 1, term, places);
    }

    private static uint Mix(int item, double number)
    {
        long bits = BitConverter.DoubleToInt64Bits(number + 0.0);
        uint mixed = ((uint)item + ((uint)(bits ^ (bits >> 32)) * 31)) * GoldenRatio;
        return (mixed ^ (mixed >> 15)) * GoldenRatio;
    }

    // The items' parts are added up, so their order does not matter.
    private bool TryHash(int term, out int hash, out int newest)
    {
        ref readonly Term at = ref form[term];
        (hash, newest) = (0, 0);
        if (!at.Constant.IsPoint || at.Kind is TermKind.Max or TermKind.Norm || form.Is(term, UnaryFunctions.Abs))
            return false;
        if (at.Kind == TermKind.Binary && form.Binary(term) == HostFunction.Opaque)
            return false;
        uint total = Mix((int)at.Kind, at.Constant.Lower);
        for (int item = at.Start; item < at.End; item++)
        {
            if (!form.Weights[item].IsPoint)
                return false;
            total += Mix(form.Items[item], form.Weights[item].Lower);
            newest = Math.Max(newest, form.Items[item]);
        }

        hash = (int)((total ^ (total >> 16)) & int.MaxValue);
        return true;
    }

    private bool AreEqual(int earlier, int term, int[] places)
    {
        ref readonly Term first = ref form[earlier];
        ref readonly Term second = ref form[term];
        if (first.Kind != second.Kind || first.ItemCount != second.ItemCount || first.Constant.Lower != second.Constant.Lower)
            return false;
        if (first.Kind == TermKind.Unary && form.Unary(earlier) != form.Unary(term))
            return false;
        if (first.Kind is TermKind.Partial or TermKind.Binary && form.Binary(earlier) != form.Binary(term))
            return false;
        for (int item = first.Start; item < first.End; item++)
        {
            int match = first.Kind == TermKind.Linear ? places[form.Items[item]] : second.Start + (item - first.Start);
            if (match < second.Start || match >= second.End
                || form.Items[match] != form.Items[item] || form.Weights[match].Lower != form.Weights[item].Lower)
                return false;
        }

        return true;
    }

    private void Grow()
    {
        long[] old = slots;
        slots = Scratch.Rent<long>(4 * old.Length);
        foreach (long entry in old)
        {
            int slot = (int)(entry >> 32) & (slots.Length - 1);
            while (entry != 0 && slots[slot] != 0)
                slot = (slot + 1) & (slots.Length - 1);
            slots[slot] |= entry;
        }
    }
}
