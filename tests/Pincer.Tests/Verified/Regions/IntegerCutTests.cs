using System.Globalization;
using Pincer.Expressions;
using Pincer.Tests.Search;
using Pincer.Verified.Regions;
using Pincer.Verified.Regions.Form;
using Pincer.Verified.Regions.Relaxations;

namespace Pincer.Tests.Verified.Regions;

/// <summary>
/// Cuts from paths and implications keep every plan of a small stock, whatever guides them; and they close models.
/// </summary>
public class IntegerCutTests
{
    private static readonly SolverOptions FewRegions = new() { Gap = 1e-6, NodeLimit = 10, Threads = 1 };

    [Fact]
    public void A_path_keeps_every_plan()
    {
        int cuts = 0;
        Seeds.Check(150, random => new Stock(random), stock =>
        {
            (LinearRow[] rows, Random random) = (stock.Problem.Rows, stock.Random);
            var path = new PathInequality(stock.Region, rows);
            for (int trial = 0; trial < 8; trial++)
            {
                path.Clear();
                (int start, int way, int sign) = (random.Next(Stock.Periods), random.Pick(1, 1, -1, 3), random.Pick(1, 1, -1));
                for (int step = 0; step < Stock.Periods; step++)
                {
                    if (!path.Extend(rows[(start + (way * step) + rows.Length) % rows.Length], sign * random.Pick(1, 1, 1, 0.3)))
                        break;
                    cuts += stock.Keeps(path.Cut(stock.Guide()));
                }
            }
        });
        Assert.True(cuts > 1000);
    }

    [Fact]
    public void Cliques_and_implied_bounds_keep_every_plan()
    {
        (int cliques, int bounds) = (0, 0);
        Seeds.Check(400, random => new Stock(random), stock =>
        {
            long lastWork = stock.Random.Pick(300, long.MaxValue);
            var implications = new Implications(stock.Region, stock.Contractor) { LastWork = lastWork };
            foreach (int binary in stock.Problem.Integers.Where(implications.IsBinary))
            {
                Literal literal = Literal.Of(binary, isNegated: stock.Random.Next(2) == 0);
                List<LinearRow> cuts = [];
                implications.AddBoundCuts(literal, stock.Guide(), 0, cuts);
                bounds += cuts.Sum(stock.Keeps);
                cliques += stock.Keeps(implications.CliqueCut(literal, stock.Guide(), 0));
            }
        });
        Assert.True(cliques > 100 && bounds > 100, $"{cliques} cliques and {bounds} bounds");
    }

    /// <summary>The least cost of each item follows from the recursion of Wagner and Whitin.</summary>
    [Fact]
    public void Paths_close_lots_without_capacities()
    {
        const int Items = 10, Periods = 14, SetUp = 150;
        double optimum = 0;
        for (int item = 1; item <= Items; item++)
        {
            var least = new double[Periods + 1];
            for (int last = 1; last <= Periods; last++)
            {
                least[last] = Enumerable.Range(1, last).Min(made => least[made - 1] + SetUp
                    + Enumerable.Range(made, last - made + 1).Sum(due => (due - made) * (10 + (item * due * due % 47))));
            }

            optimum += least[Periods];
        }

        AssertCloses(optimum, $"""
            var made[1..{Items}, 1..{Periods}] >= 0; var kept[1..{Items}, 0..{Periods}] >= 0
            var on[1..{Items}, 1..{Periods}] binary
            min sum({SetUp}*on[i,t] + kept[i,t] for i in 1..{Items}, t in 1..{Periods})
            kept[i,0] == 0 for i in 1..{Items}
            kept[i,t-1] + made[i,t] - kept[i,t] == 10 + mod(i*t*t, 47) for i in 1..{Items}, t in 1..{Periods}
            made[i,t] <= 10000*on[i,t] for i in 1..{Items}, t in 1..{Periods}
            """);
    }

    /// <summary>Places on a line that must be 12 apart: every twelfth can be taken, and no more.</summary>
    [Fact]
    public void Cliques_close_conflicts_that_are_written_in_pairs() =>
        AssertCloses(10, "var x[1..120] binary; max sum(x); x[i] + x[j] <= 1 for i in 1..119, j in i+1..min(i+11, 120)");

    private static void AssertCloses(double optimum, string text)
    {
        Solution solution = Problem.Parse(text).Solve(FewRegions);
        Assert.Equal((SolutionStatus.Optimal, Guarantee.Proved), (solution.Status, solution.Guarantee));
        Assert.Equal(optimum, solution.Objective, 2e-6 * optimum);
    }

    /// <summary>
    /// Lots that are switched on, a stock that may shrink or be owed, conflicts among switches, and many feasible plans.
    /// </summary>
    private sealed class Stock
    {
        public const int Periods = 5;

        private readonly List<double[]> plans = [];
        private readonly string text;

        public Stock(Random random)
        {
            Random = random;
            double[] demands = [.. Enumerable.Range(0, Periods).Select(_ => random.Pick(0, 0.1, 1, 3.7, 6, -2))];
            (double share, double capacity) = (random.Pick(1, 1, 0.9), random.Pick(4, 7.3, 1000));
            (double leastKept, double leastMade) = (random.Pick(0, 0, -1.5), random.Pick(0, 0, 0, -1));
            double unswitched = random.Pick(0, 0, 0, 0.5);
            (int one, int other) = (random.Next(1, 3), random.Next(4, 6));
            text = string.Create(CultureInfo.InvariantCulture, $"""
                var on[1..{Periods}] binary; var made[1..{Periods}] >= {leastMade}; var kept[1..{Periods}] >= {leastKept}
                param demand = [{string.Join(", ", demands.Select(demand => demand.ToString(CultureInfo.InvariantCulture)))}]
                min sum(on)
                made[1] - kept[1] == demand[1]
                {share}*kept[t-1] + made[t] - kept[t] == demand[t] for t in 2..{Periods}
                made[t] <= {capacity}*on[t] + {unswitched} for t in 1..{Periods}
                on[{one}] + on[{one + 1}] <= 1; on[{one}] + on[{other}] <= 1; on[{one + 1}] + on[5] <= 1
                """);
            Model model = Models.Read(text);
            Problem = Reformulation.Build(model, Reformulation.BoxOf(model.Variables), null, default);
            Region = new(Problem);
            Contractor = new(Problem, Region);
            for (int trial = 0; trial < 300; trial++)
            {
                var plan = new double[3 * Periods];
                for (int period = 0; period < Periods; period++)
                {
                    double before = period == 0 ? 0 : share * plan[(2 * Periods) + period - 1];
                    double need = demands.Skip(period).Take(random.Next(1, Periods)).Sum() - before + leastKept;
                    plan[period] = random.Next(2);
                    plan[Periods + period] = Math.Clamp(need, leastMade, (capacity * plan[period]) + unswitched);
                    plan[(2 * Periods) + period] = before + plan[Periods + period] - demands[period];
                }

                bool hasConflict = plan[one - 1] + Math.Max(plan[one], plan[other - 1]) > 1 || plan[one] + plan[4] > 1;
                if (!hasConflict && plan.Skip(2 * Periods).All(kept => kept >= leastKept))
                    plans.Add(plan);
            }
        }

        public Random Random { get; }

        public ExtendedProblem Problem { get; }

        public Region Region { get; }

        public Contractor Contractor { get; }

        public double[] Guide() => [.. Region.Ranges.Select((_, column) => Random.NextDouble() * (column < Periods ? 1 : 8))];

        /// <summary>
        /// Asserts that a cut keeps the plans, but for the rounding of their stocks. Returns 1 if that was a test.
        /// </summary>
        public int Keeps(LinearRow? cut)
        {
            if (cut is null || plans.Count == 0)
                return 0;
            Assert.True(plans.Max(plan => cut.Violation(plan)) <= 1e-12 * (1 + cut.Values.Max(Math.Abs)));
            return 1;
        }

        public override string ToString() => text;
    }
}
