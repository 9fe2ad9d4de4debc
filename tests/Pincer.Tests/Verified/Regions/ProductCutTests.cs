using Pincer.Intervals;
using Pincer.Tests.Search;
using Pincer.Verified.Regions;
using Pincer.Verified.Regions.Form;
using Pincer.Verified.Regions.Relaxations;

namespace Pincer.Tests.Verified.Regions;

/// <summary>Cuts on several products keep a point, often at a corner of its box where they are tight.</summary>
public class ProductCutTests
{
    private const string Monomials =
        "var a, b, c, d; min a*b + b*c + c*d + d*a + a*c + a^2 + a^3 + a/b + 1/b + a/(b*c) + a*b*c + (d^2)^0.25 + d^-2 + 1/d";

    [Fact]
    public void Known_products_are_products() => Seeds.Check(50, Sample.Draw, sample =>
    {
        List<KnownProduct> known = KnownProducts.Of(sample.Problem);
        Assert.Contains(known, product => product.Product == KnownProduct.One);
        foreach ((int left, int right, int product) in known)
        {
            Interval value = product == KnownProduct.One ? 1 : sample.Values[product];
            Assert.False(value.Intersect(sample.Values[left] * sample.Values[right]).IsEmpty, $"{left} by {right}");
        }
    });

    [Fact]
    public void A_row_times_a_column_keeps_the_point() => Seeds.Check(300, Sample.Draw, sample =>
    {
        (Random random, int factor) = (sample.Random, sample.Random.Next(4));
        int[] columns = [.. Enumerable.Range(0, sample.Values.Length).Where(column => random.Next(column < 4 ? 2 : 8) == 0)];
        double[] weights = Array.ConvertAll(columns, _ => random.Pick(1, -1, 0.1, -7.3));
        Interval activity = columns.Zip(weights)
            .Aggregate((Interval)0, (sum, term) => sum + (term.Second * sample.Values[term.First]));
        (double lower, double upper) = random.Pick(
            (activity.Lower, activity.Upper),
            (activity.Lower, double.PositiveInfinity),
            (double.NegativeInfinity, activity.Upper));
        List<KnownProduct> known = KnownProducts.Of(sample.Problem);
        int[] products = Array.ConvertAll(columns, column => known
            .Where(pair => (pair.Left, pair.Right) == (column, factor) || (pair.Left, pair.Right) == (factor, column))
            .Select(pair => pair.Product)
            .FirstOrDefault(RowProduct.Unknown));
        var product = new RowProduct(new(columns, weights, lower, upper, 0), factor, products);
        double[] guide = Array.ConvertAll(sample.Ranges, range => random.Pick(range.Lower, range.Middle, range.Upper));
        foreach (int direction in (int[])[1, -1])
            Assert.True(product.Cut(direction, guide, sample.Ranges, new(guide.Length)) is not { } cut || sample.Meets(cut));
    });

    [Fact]
    public void An_odd_cycle_keeps_the_point_and_any_other_walk_is_refused() => Seeds.Check(300, Sample.Draw, sample =>
    {
        int[] walk = sample.Random.Pick<int[]>([0, 1, 2, 0], [1, 2, 3, 0, 1], [3, 2, 0, 3], [0, 1, 2, 3]);
        CycleEdge[] edges = [.. walk.Zip(walk.Skip(1), (from, to) => new CycleEdge(
            Array.FindIndex(sample.Problem.Columns, column => column.Kind == ColumnKind.Product
                && column.Arguments.SequenceEqual([Math.Min(from, to), Math.Max(from, to)])),
            sample.Random.Next(2) == 0))];
        LinearRow? cut = OddCycle.Cut(sample.Problem, edges, sample.Ranges, new(sample.Ranges.Length));
        Assert.Equal(walk[0] == walk[^1] && edges.Count(edge => edge.IsOdd) % 2 == 1, cut is not null);
        Assert.True(cut is null || sample.Meets(cut));
    });

    /// <summary>
    /// A ring of five can be cut in four edges at most, and twelve such rings in 48. On the simplex, the products of all pairs
    /// add up to (1 - 1/n)/2 at most. McCormick's envelopes alone need many regions for both.
    /// </summary>
    [Theory]
    [InlineData("var x[1..12, 0..5] in [0, 1]; max sum(x[k,i] + x[k,i+1] - 2*x[k,i]*x[k,i+1] for k in 1..12 for i in 0..3)"
        + " + sum(x[k,4] + x[k,0] - 2*x[k,4]*x[k,0] for k in 1..12)", 48)]
    [InlineData("var x[1..8] in [0, 1]; max sum(x[i]*x[j] for i in 2..8 for j in 1..i-1); sum(x) == 1", 7 / 16.0)]
    public void Cuts_close_what_envelopes_leave_open(string text, double optimum)
    {
        Solution solution = Problem.Parse(text).Solve(new() { Scope = SearchScope.Global, Gap = 1e-4, NodeLimit = 20 });
        Assert.Equal((SolutionStatus.Optimal, Guarantee.Proved), (solution.Status, solution.Guarantee));
        Assert.InRange(optimum, solution.Lower - 1e-9, solution.Upper);
    }

    private sealed record Sample(Random Random, ExtendedProblem Problem, Interval[] Ranges, Interval[] Values)
    {
        public static Sample Draw(Random random)
        {
            double[] point = [.. Enumerable.Range(0, 4).Select(_ => random.Pick(1, -1) * random.Pick(0.1, 1, 3.7, 250))];
            Interval[] box =
                Array.ConvertAll(point, value => value * random.Pick<Interval>(new(1, 1.3), new(0.01, 1), new(0.7, 9)));
            ExtendedProblem problem = Reformulation.Build(Models.Read(Monomials), box, null, default);
            Interval[] values = [.. point.Select(value => (Interval)value), .. problem.Ranges.Skip(point.Length)];
            problem.Enclose(values);
            return new(random, problem, new Region(problem).Ranges, values);
        }

        public bool Meets(LinearRow row) =>
            Bounds.Meet(row, Array.ConvertAll(Values, value => new Bounds(value.Lower, value.Upper)));
    }
}
