using Pincer.Expressions;

namespace Pincer.Symbolic;

/// <summary>
/// Builds forms, collecting like terms and like factors as it goes. A form has the value of the formula that it came
/// from, up to rounding, wherever that formula is defined; it may be defined in more places.
/// </summary>
internal sealed class FormBuilder
{
    // A longer sum or product stays in its brackets, or each link of a chain would copy all the links before it.
    private const int LongestSpliced = 32;

    private readonly List<Form> forms = [];
    private readonly HashSet<Form> known = [];

    public FormBuilder() => (Zero, One) = (Intern(new(Operation.Sum, [])), Intern(new(Operation.Multiply, [])));

    public Form Zero { get; }

    public Form One { get; }

    public Form Number(Ratio value) => Sum(new Part(One, value));

    /// <summary>The first root of a list, with <paramref name="argument"/>, if given, in place of every variable.</summary>
    public Form Read(TermList list, Form? argument = null) => list.Fold<Form>((id, inputs) => list.Graph.Operation(id).Kind switch
    {
        NodeKind.Constant => Constant(list.Graph.Value(id)),
        NodeKind.Variable => argument ?? Leaf(list.Leaf(id)),
        NodeKind.Sum => Sum([.. inputs.Select((form, place) => new Part(form, list.Graph.Operands(id)[place] < 0 ? -1 : 1))]),
        NodeKind.Multiply => Multiply(inputs[0], inputs[1]),
        NodeKind.Divide => Divide(inputs[0], inputs[1]),
        _ => Apply(list.Graph.Operation(id), inputs),
    });

    /// <summary>The forms that <paramref name="root"/> is made of, parts first and itself last.</summary>
    public List<Form> Within(Form root)
    {
        var needed = new bool[root.Id + 1];
        needed[root.Id] = true;
        for (int id = root.Id; id >= 0; id--)
        {
            foreach (Part part in needed[id] ? forms[id].Parts : [])
                needed[part.Form.Id] = true;
        }

        return forms.FindAll(form => form.Id <= root.Id && needed[form.Id]);
    }

    public Form Add(Form left, Form right) => Sum(new(left, 1), new(right, 1));

    public Form Subtract(Form left, Form right) => Sum(new(left, 1), new(right, -1));

    public Form Multiply(Form left, Form right) => Product(new(left, 1), new(right, 1));

    public Form Divide(Form left, Form right) => Product(new(left, 1), new(right, -1));

    public Form Apply(Operation operation, params Form[] operands)
    {
        if (operation == Operation.Power && operands[1].Number is { } exponent)
            return Product(new Part(operands[0], exponent));

        // An operand that is repeated would tie with itself everywhere, as if on a kink.
        if (operation.Aggregation is Aggregation.Max or Aggregation.Min && (operands = [.. operands.Distinct()]) is [var only])
            return only;

        // cos(0) is 1 and log(e) is 1, but log(2) reads better than its digits.
        double[] values = Array.ConvertAll(
            operands, form => form.Number?.Value ?? (form.Leaf is { Name: null } leaf ? leaf.Value : double.NaN));
        if (!Array.Exists(values, double.IsNaN) && operation.Host is null)
        {
            double value = operation.Unary?.Value(values[0]) ?? operation.Binary?.Value(values[0], values[1])
                ?? Arithmetic.Aggregate(operation.Aggregation, values);
            if (ConstantSpelling.IsShortDecimal(value))
                return Number(value);
        }

        return Intern(new(operation, Array.ConvertAll(operands, form => new Part(form, 1))));
    }

    public Form Sum(params ReadOnlySpan<Part> terms)
    {
        var collected = new Collector();
        foreach (Part term in terms)
        {
            (Form form, Ratio weight) = term;
            if (form is { IsSum: true, Parts: [var only] } && double.IsNormal((weight * only.Weight).Value))
                (form, weight) = (only.Form, weight * only.Weight);
            if (form.IsZero || (form.IsSum && Math.Abs(weight.Value) == 1 && form.Parts.Length <= LongestSpliced))
                collected.AddScaled(form.Parts, weight);
            else
                collected.Add(form, weight);
        }

        // 2*(x + y) keeps its brackets, unless opening them lets like terms be collected.
        foreach ((Form form, Ratio weight) in collected.Remaining())
        {
            if (form is { IsSum: true, Parts.Length: > 1 and <= LongestSpliced } && Array.Exists(form.Parts, collected.HasLike))
            {
                collected.Add(form, -weight);
                collected.AddScaled(form.Parts, weight);
            }
        }

        List<Part> parts = collected.Remaining();
        return parts is [{ Weight.Value: 1 } single] ? single.Form : Intern(new(Operation.Sum, [.. parts]));
    }

    public Form Product(params ReadOnlySpan<Part> factors)
    {
        var collected = new Collector();
        Ratio coefficient = 1;
        foreach (Part factor in factors)
        {
            // Only a whole power may be taken factor by factor: sqrt(x*y) is defined where both are negative.
            (Form form, Ratio exponent) = factor;
            if (form.IsZero && exponent.Top > 0)
                return Zero;
            if (exponent.IsWhole && form is { IsSum: true, Parts: [var only] }
                && coefficient * only.Weight.Pow(exponent.Top) is var scaled && double.IsNormal(scaled.Value))
            {
                (form, coefficient) = (only.Form, scaled);
            }

            if (form.IsOne || (exponent.IsWhole && form.IsProduct && form.Parts.Length <= LongestSpliced))
                collected.AddScaled(form.Parts, exponent);
            else
                collected.Add(form, exponent);
        }

        List<Part> parts = collected.Remaining();
        parts.Sort((left, right) => CompareFactors(left.Form, right.Form));
        Form product = parts is [{ Weight.Value: 1 } single] ? single.Form : Intern(new(Operation.Multiply, [.. parts]));
        return coefficient.Value == 1 ? product : Sum(new Part(product, coefficient));
    }

    // Named numbers, then variables by name, then the rest as they arose.
    private static int CompareFactors(Form left, Form right) =>
        (left.Leaf is null).CompareTo(right.Leaf is null) is not 0 and int byKind ? byKind
        : string.CompareOrdinal(left.Leaf?.Name, right.Leaf?.Name) is not 0 and int byName ? byName
        : left.Id.CompareTo(right.Id);

    private Form Constant(double value) =>
        double.IsFinite(value) && ConstantSpelling.NameOf(value) is null ? Number(value) : Leaf(Term.Constant(value));

    private Form Leaf(Term leaf) => Intern(new(leaf.Operation, [], leaf));

    private Form Intern(Form form)
    {
        if (known.TryGetValue(form, out Form? earlier))
            return earlier;
        form.Id = forms.Count;
        forms.Add(form);
        known.Add(form);
        return form;
    }

    /// <summary>Adds up the weights of equal forms, keeping the order in which they came.</summary>
    private sealed class Collector
    {
        private readonly List<Part> parts = [];
        private readonly Dictionary<int, int> places = [];

        public void Add(Form form, Ratio weight)
        {
            if (places.TryAdd(form.Id, parts.Count))
                parts.Add(new(form, weight));
            else
                parts[places[form.Id]] = new(form, parts[places[form.Id]].Weight + weight);
        }

        public void AddScaled(Part[] others, Ratio scale)
        {
            foreach (Part other in others)
                Add(other.Form, other.Weight * scale);
        }

        public bool HasLike(Part part) => !part.Form.IsOne && places.ContainsKey(part.Form.Id);

        public List<Part> Remaining() => parts.FindAll(part => part.Weight.Top != 0);
    }
}
