using Pincer.Common;
using Pincer.Expressions;
using Pincer.Modeling.Hosting;

namespace Pincer.Symbolic;

/// <summary>Turns the terms that a program built into the lanes of a graph.</summary>
internal static class FragmentBuilder
{
    public static Fragment Build(Term? objective, IReadOnlyList<Condition> conditions, Deadline deadline)
    {
        // Vacuous constraints get no row, but their variables are still the problem's.
        Condition[] rows = [.. conditions.Where(condition => !condition.IsVacuous)];
        IEnumerable<Condition> all = rows.Concat(conditions.Where(condition => condition.IsVacuous));
        var list = new TermList([objective ?? Term.Constant(0), .. all.Select(condition => condition.Excess)], default, deadline);
        var builder = new GraphBuilder();
        var vectorizer = new Vectorizer(list.Graph, list.Roots, builder, deadline);
        int goal = objective is null ? -1 : vectorizer.Emit(list.Roots[0]);

        // Only neighbours become one family, since constraints are reported in the order that they were given.
        var families = new List<ConstraintFamily>();
        for (int start = 0, end = 0; start < rows.Length; start = end)
        {
            while (end < rows.Length && Kind(end) == Kind(start))
                end++;
            families.Add(Family(vectorizer.Emit(list.Roots[(start + 1)..(end + 1)]), rows[start..end]));
        }

        return new(builder.Build(), list.Names, families, goal) { Parameters = list.Parameters };

        (int Shape, bool IsEquality) Kind(int row) =>
            (vectorizer.Shape(list.Roots[row + 1]), rows[row].Comparison == Comparison.Equal);
    }

    private static ConstraintFamily Family(int node, Condition[] members) =>
        new(node, members[0].Comparison == Comparison.Equal, lane => members[lane].Name) { Handles = members };
}
