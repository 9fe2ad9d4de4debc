using Pincer.Common;
using Pincer.Expressions;
using Pincer.Intervals;

namespace Pincer.Verified.Forms;

/// <summary>
/// Appends terms to a <see cref="NormalForm"/>, which begins with the variables and grows as needed. A term that is already there
/// is not written again.
/// </summary>
internal sealed class TermWriter
{
    private readonly TermTable table;

    /// <summary>For each term, where it was last linked as an item.</summary>
    private int[] places;

    public TermWriter(Model model)
    {
        int variables = model.Variables.Count;
        (int terms, int links) = Estimate(model.Graph);
        Form = new(model) { Terms = Scratch.Rent<Term>(variables + terms), Items = Scratch.RentUninitialized<int>(links) };
        Form.Weights = Scratch.RentUninitialized<Interval>(links);
        for (; Form.Count < variables; Form.Count++)
            Form.Terms[Form.Count].IsAffine = Form.Terms[Form.Count].IsQuadratic = true;
        table = new(Form);
        places = Scratch.Rent<int>(Form.Terms.Length);
    }

    public NormalForm Form { get; }

    /// <summary>The lane that new terms are made for.</summary>
    public Lane Origin { get; set; }

    public int Add(TermKind kind, ReadOnlySpan<int> operands, Interval constant)
    {
        foreach (int operand in operands)
            Link(operand, 1);
        return Close(kind, Form.ItemCount - operands.Length, constant);
    }

    public int Add(TermKind kind, ReadOnlySpan<Weighted> operands, Interval constant)
    {
        foreach (Weighted operand in operands)
            Link(operand.Term, operand.Weight);
        return Close(kind, Form.ItemCount - operands.Length, constant);
    }

    /// <summary>Links an item of the sum that begins at <paramref name="start"/>, or adds to its weight if it is there.</summary>
    public void Accumulate(int start, int term, Interval weight)
    {
        int place = places[term];
        if (place >= start && place < Form.ItemCount && Form.Items[place] == term)
            Form.Weights[place] += weight;
        else
            Link(term, weight);
    }

    public void Link(int term, Interval weight)
    {
        if (Form.ItemCount == Form.Items.Length)
            (Form.Items, Form.Weights) = (Grown(Form.Items), Grown(Form.Weights));
        (Form.Items[Form.ItemCount], Form.Weights[Form.ItemCount]) = (term, weight);
        places[term] = Form.ItemCount++;
    }

    /// <summary>Makes a term of the items linked since <paramref name="start"/>, or finds its equal.</summary>
    public int Close(TermKind kind, int start, Interval constant)
    {
        bool affineItems = true, quadraticItems = true;
        for (int item = start; quadraticItems && item < Form.ItemCount; item++)
            (affineItems, quadraticItems) = (affineItems && Form[Form.Items[item]].IsAffine, Form[Form.Items[item]].IsQuadratic);
        if (Form.Count == Form.Terms.Length)
            (Form.Terms, places) = (Grown(Form.Terms), Grown(places));
        ref Term term = ref Form.Terms[Form.Count];
        (term.Kind, term.Start, term.End, term.Constant, term.Origin) = (kind, start, Form.ItemCount, constant, Origin);
        term.IsAffine = kind == TermKind.Linear && affineItems;
        term.IsQuadratic = kind == TermKind.Linear
            ? quadraticItems
            : affineItems && (kind == TermKind.Product || Form.IsSquare(Form.Count));
        Form.HasNorms |= kind == TermKind.Norm;
        int kept = table.FindOrAdd(Form.Count, places);
        if (kept == Form.Count)
            Form.Count++;
        else
            Form.ItemCount = start;
        return kept;
    }

    private static (int Terms, int Links) Estimate(Graph graph)
    {
        int terms = 4, links = 8;
        for (int id = 0; id < graph.Count; id++)
        {
            Node node = graph[id];
            bool scales = node.Kind is NodeKind.Multiply or NodeKind.Divide
                && (graph[node.Right].IsConstant || (node.Kind == NodeKind.Multiply && graph[node.Left].IsConstant));
            if (scales || node.Kind is NodeKind.Constant or NodeKind.Variable or NodeKind.Gather)
                continue;
            terms += node.Length;
            links += node.Offsets?[^1] ?? node.Length * node.Operands.Length;
        }

        return (terms + (terms / 8), links);
    }

    private static T[] Grown<T>(T[] array)
        where T : unmanaged
    {
        var larger = Scratch.Rent<T>(array.Length + (array.Length / 2) + 8);
        Array.Copy(array, larger, array.Length);
        return larger;
    }
}
