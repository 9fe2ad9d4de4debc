using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Regions.Form;
using Pincer.Verified.Regions.Relaxations;

namespace Pincer.Search.Bounding;

/// <summary>
/// Finds the odd cycles of products that a relaxation's solution misses. They are short paths in two copies of the graph of
/// factors, from a factor to its own copy, where an odd edge crosses between the copies.
/// </summary>
internal sealed class CycleSeparator
{
    /// <summary>A cycle counts when its sum, which must be at least 1, is below this.</summary>
    private const double LongestCycle = 0.95;

    /// <summary>Added for each edge, so that of equal cycles the one with the fewest wins.</summary>
    private const double EdgeLength = 1e-3;

    /// <summary>A factor this near to an end, as a share of its range, makes its products exact.</summary>
    private const double EndShare = 0.02;

    private const int WorkOfEdge = 2, WorkOfWrittenEdge = 150;

    private readonly ExtendedProblem problem;
    private readonly Interval[] ranges;

    /// <summary>The products that the relaxation holds, and the columns that are their factors.</summary>
    private readonly int[] products, factors;

    /// <summary>By column: for a product, how far its factors differ at the point; NaN if it takes no part.</summary>
    private readonly double[] differences;

    /// <summary>By vertex, which is twice a column plus its copy.</summary>
    private readonly double[] distances;
    private readonly CycleEdge[] arrivals;
    private readonly PriorityQueue<int, double> frontier = new();
    private readonly GrowingArray<CycleEdge> cycle = new();
    private readonly HashSet<long> written = [];
    private int nextStart;

    public CycleSeparator(ExtendedProblem problem, RelaxationPlan plan, Interval[] ranges)
    {
        (this.problem, this.ranges) = (problem, ranges);
        products = [.. plan.Estimators.OfType<ProductEstimator>().Select(estimator => estimator.Column).Distinct()];
        factors = [.. products.SelectMany(product => problem.Columns[product].Arguments).Distinct()];
        int count = Applies ? ranges.Length : 0;
        (differences, distances, arrivals) = (new double[count], new double[2 * count], new CycleEdge[2 * count]);
        Array.Fill(differences, double.NaN);
    }

    /// <summary>A graph with fewer edges than vertices has hardly a cycle.</summary>
    public bool Applies => products.Length >= Math.Max(factors.Length, 3);

    public long Work { get; private set; }

    /// <summary>Appends at most this many cuts for a point.</summary>
    public void Separate(ReadOnlySpan<double> point, int most, RowWriter writer, List<LinearRow> cuts)
    {
        foreach (int product in products)
            differences[product] = Difference(product, point);
        Work += WorkOfEdge * products.Length;
        written.Clear();
        for (int tried = 0; tried < factors.Length && written.Count < most; tried++)
        {
            int start = factors[nextStart];
            nextStart = (nextStart + 1) % factors.Length;
            if (!IsInside(start, point) || !FindCycle(start) || !written.Add(CycleHash()))
                continue;
            Work += WorkOfWrittenEdge * cycle.Count;
            if (OddCycle.Cut(problem, cycle.Span, ranges, writer) is { } cut)
                cuts.Add(cut);
        }
    }

    private bool IsInside(int factor, ReadOnlySpan<double> point) =>
        (point[factor] - ranges[factor].Lower) / ranges[factor].Width is > EndShare and < 1 - EndShare;

    private double Difference(int product, ReadOnlySpan<double> point)
    {
        (int left, int right) = (problem.Columns[product].Arguments[0], problem.Columns[product].Arguments[1]);
        if (!IsInside(left, point) || !IsInside(right, point))
            return double.NaN;
        (Interval x, Interval y) = (ranges[left], ranges[right]);
        double scaled = (point[left] * (y.Lower + y.Upper)) + (point[right] * (x.Lower + x.Upper)) - (2 * point[product])
            - (x.Lower * y.Upper) - (x.Upper * y.Lower);
        return scaled / (x.Width * y.Width);
    }

    /// <summary>Dijkstra's method. It leaves the cycle in <see cref="cycle"/>.</summary>
    private bool FindCycle(int start)
    {
        foreach (int factor in factors)
            distances[2 * factor] = distances[(2 * factor) + 1] = LongestCycle;
        Work += factors.Length;
        int goal = (2 * start) + 1;
        frontier.Clear();
        frontier.Enqueue(2 * start, distances[2 * start] = 0);
        while (frontier.TryDequeue(out int vertex, out double distance) && vertex != goal)
        {
            if (distance == distances[vertex])
                Relax(vertex, distances[goal]);
        }

        if (distances[goal] == LongestCycle)
            return false;
        cycle.Count = 0;
        for (int vertex = goal; vertex != 2 * start; vertex = Across(vertex, arrivals[vertex]))
            cycle.Add(arrivals[vertex]);
        return true;
    }

    private void Relax(int vertex, double longest)
    {
        ReadOnlySpan<int> readers = problem.ReadersOf[vertex / 2];
        Work += WorkOfEdge * readers.Length;
        foreach (int product in readers)
        {
            double difference = differences[product];
            if (double.IsNaN(difference))
                continue;
            Reach(vertex, new(product, IsOdd: false), difference, longest);
            Reach(vertex, new(product, IsOdd: true), 1 - difference, longest);
        }
    }

    private void Reach(int from, CycleEdge edge, double length, double longest)
    {
        double distance = distances[from] + EdgeLength + Math.Max(length, 0);
        if (!(distance < longest))
            return;
        int vertex = Across(from, edge);
        if (!(distance < distances[vertex]))
            return;
        (distances[vertex], arrivals[vertex]) = (distance, edge);
        frontier.Enqueue(vertex, distance);
    }

    private int Across(int vertex, CycleEdge edge)
    {
        int[] ends = problem.Columns[edge.Product].Arguments;
        return (2 * (ends[0] + ends[1] - (vertex / 2))) + ((vertex & 1) ^ (edge.IsOdd ? 1 : 0));
    }

    /// <summary>The same for a cycle wherever it starts.</summary>
    private long CycleHash()
    {
        long hash = 0;
        foreach ((int product, bool isOdd) in cycle.Span)
            hash += long.RotateLeft(((2L * product) + (isOdd ? 1 : 0)) * 0x2545F4914F6CDD1D, product);
        return hash;
    }
}
