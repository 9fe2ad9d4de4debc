using System.Globalization;

namespace Pincer.Tests.Search;

/// <summary>Polynomials in binaries, whose search bounds a region by all of its points at once, against a plain loop.</summary>
public class BinaryProductTests
{
    [Fact]
    public void A_polynomial_with_a_budget_has_the_least_value_of_its_points() => Seeds.Check(60, Polynomial.Draw, polynomial =>
    {
        double optimum = polynomial.Least();
        Solution solution = Problem.Parse(polynomial.ToString()).Solve(new() { Threads = 1 });
        Assert.Equal((SolutionStatus.Optimal, Guarantee.Proved), (solution.Status, solution.Guarantee));
        Assert.True(solution.GlobalBound <= optimum + 1e-12, $"The bound {solution.GlobalBound} passes {optimum}.");
        Assert.Equal(optimum, solution.Objective, 1e-5);
    });

    [Fact]
    public void The_sequence_of_least_autocorrelation_is_proved_in_few_regions()
    {
        // Barker's sequence of 13 signs has six sidelobes of size 1, and the parity of their sums allows no fewer.
        Solution solution = Problem.Parse("""
            var x[1..13] binary
            minimize sum(sum((2x[i] - 1)*(2x[i + k] - 1) for i in 1..13 - k)^2 for k in 1..12)
            """).Solve(new() { NodeLimit = 20_000 });
        Assert.Equal((SolutionStatus.Optimal, Guarantee.Proved, 6), (solution.Status, solution.Guarantee, solution.Objective));
    }

    /// <summary>Each term has the binaries of a bit mask. At most <paramref name="Budget"/> binaries are 1.</summary>
    private sealed record Polynomial(int Count, (int Set, double Weight)[] Terms, int Budget)
    {
        public static Polynomial Draw(Random random)
        {
            int count = random.Next(4, 16);
            (int, double)[] terms = [.. Enumerable.Range(0, 4 * count).Select(_ => (DrawSet(), random.Next(-99, 100) / 10.0))];
            return new(count, terms, random.Pick(count, count / 2));

            int DrawSet() => Enumerable.Range(0, random.Next(1, 5)).Aggregate(0, (set, _) => set | (1 << random.Next(count)));
        }

        public double Least() => Enumerable.Range(0, 1 << Count)
            .Where(point => int.PopCount(point) <= Budget)
            .Min(point => Terms.Sum(term => (point & term.Set) == term.Set ? term.Weight : 0));

        public override string ToString()
        {
            IEnumerable<string> terms = Terms.Select(term => string.Create(
                CultureInfo.InvariantCulture, $"({term.Weight})*{string.Join('*', Factors(term.Set))}"));
            return $"var x[0..{Count - 1}] binary; minimize {string.Join(" + ", terms)}; sum(x) <= {Budget}";
        }

        private IEnumerable<string> Factors(int set) =>
            Enumerable.Range(0, Count).Where(index => (set & (1 << index)) != 0).Select(index => $"x[{index}]");
    }
}
