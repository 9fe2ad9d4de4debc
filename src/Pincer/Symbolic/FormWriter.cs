using Pincer.Expressions;

namespace Pincer.Symbolic;

/// <summary>Turns a form into the term that a person would write: a sign, a coefficient, factors, and one stroke.</summary>
internal static class FormWriter
{
    public static Term Write(FormBuilder builder, Form root)
    {
        var terms = new Term[root.Id + 1];
        foreach (Form form in builder.Within(root))
        {
            terms[form.Id] = form.Leaf
                ?? (form.IsSum ? Sum(form.Parts, terms)
                    : form.IsProduct ? Product(1, form.Parts, terms)
                    : Term.Apply(form.Operation, Array.ConvertAll(form.Parts, part => terms[part.Form.Id])));
        }

        return terms[root.Id];
    }

    private static Term Sum(Part[] parts, Term[] terms)
    {
        // y - x rather than -x + y.
        if (parts is [{ Weight.Top: < 0 }, { Weight.Top: > 0 }])
            parts = [parts[1], parts[0]];
        return Term.Sum(Array.ConvertAll(parts, Unsigned), Array.ConvertAll(parts, part => part.Weight.Top < 0));

        Term Unsigned(Part part) => Math.Abs(part.Weight.Value) == 1
            ? terms[part.Form.Id]
            : Product(Magnitude(part.Weight), part.Form.IsProduct ? part.Form.Parts : [new(part.Form, 1)], terms);
    }

    private static Term Product(Ratio coefficient, Part[] factors, Term[] terms)
    {
        List<Term> top = coefficient.Top == 1 ? [] : [Term.Constant(coefficient.Top)];
        List<Term> bottom = coefficient.Bottom == 1 ? [] : [Term.Constant(coefficient.Bottom)];
        foreach ((Form form, Ratio exponent) in factors)
        {
            Term power = Math.Abs(exponent.Value) == 1
                ? terms[form.Id]
                : Term.Apply(Operation.Power, terms[form.Id], Product(Magnitude(exponent), [], terms));
            (exponent.Top < 0 ? bottom : top).Add(power);
        }

        Term numerator = Term.Aggregate(Aggregation.Product, [.. top]);
        return bottom.Count == 0
            ? numerator
            : Term.Apply(Operation.Divide, numerator, Term.Aggregate(Aggregation.Product, [.. bottom]));
    }

    private static Ratio Magnitude(Ratio ratio) => ratio.Top < 0 ? -ratio : ratio;
}
