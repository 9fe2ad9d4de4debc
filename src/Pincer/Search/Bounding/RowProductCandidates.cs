using Pincer.Verified.Regions.Form;
using Pincer.Verified.Regions.Relaxations;

namespace Pincer.Search.Bounding;

/// <summary>Chooses the pairs of a row and a column whose product is mostly made of columns that the relaxation holds.</summary>
internal sealed class RowProductCandidates
{
    /// <summary>The candidates together may have this many entries for each entry of the problem.</summary>
    private const int EntryShare = 10;

    /// <summary>A candidate may lack this many products, and as many again for each that it has.</summary>
    private const int MostUnknown = 4;

    private readonly ExtendedProblem problem;
    private readonly RelaxationPlan plan;
    private readonly Dictionary<(int Column, int Factor), int> products = [];
    private readonly long mostEntries;

    private RowProductCandidates(ExtendedProblem problem, RelaxationPlan plan, HashSet<int> nonconvex)
    {
        (this.problem, this.plan, mostEntries) = (problem, plan, EntryShare * (long)problem.ValuesOf.Length);
        foreach ((int left, int right, int product) in KnownProducts.Of(problem))
        {
            if (IsHeld(left) && IsHeld(right) && IsHeld(product) && (nonconvex.Contains(product) || nonconvex.Contains(left)))
                products[(left, right)] = products[(right, left)] = product;
        }
    }

    /// <summary>Those with the largest share of known products first.</summary>
    public static RowProduct[] Find(ExtendedProblem problem, RelaxationPlan plan)
    {
        HashSet<int> nonconvex = [.. plan.Estimators.Where(each => !each.IsConvex).Select(each => each.Column)];
        return nonconvex.Count == 0 ? [] : new RowProductCandidates(problem, plan, nonconvex).Choose();
    }

    /// <summary>A column that the relaxation does not hold to its formula would take any value that a cut asks of it.</summary>
    private bool IsHeld(int column) => column < problem.VariableCount || plan.Needs(column) != Sides.None;

    private RowProduct[] Choose()
    {
        List<RowProduct> chosen = [];
        long entries = 0;
        var pairs = CountKnownProducts().OrderBy(pair => (double)problem.Rows[pair.Key.Row].Length / pair.Value);
        foreach (((int index, int factor), int known) in pairs)
        {
            LinearRow row = problem.Rows[index];
            if (row.Length - known > MostUnknown * (1 + known))
                continue;
            entries += row.Length;
            if (entries > mostEntries)
                break;
            if (Array.TrueForAll(row.Columns, IsHeld))
                chosen.Add(new(row, factor, Array.ConvertAll(row.Columns, column => ProductOf(column, factor))));
        }

        return [.. chosen];
    }

    private Dictionary<(int Row, int Factor), int> CountKnownProducts()
    {
        Dictionary<(int Row, int Factor), int> counts = [];
        foreach ((int column, int factor) in products.Keys)
        {
            foreach (int row in problem.RowsOf[column])
            {
                if (row < problem.Rows.Length && problem.Rows[row].Length > 1 && counts.Count < mostEntries)
                    counts[(row, factor)] = counts.GetValueOrDefault((row, factor)) + 1;
            }
        }

        return counts;
    }

    private int ProductOf(int column, int factor) =>
        column == factor && problem.IsBinary(factor) ? factor : products.GetValueOrDefault((column, factor), RowProduct.Unknown);
}
