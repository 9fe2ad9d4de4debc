using System.Collections.Concurrent;

namespace Pincer.Tests.Claims;

/// <summary>Solves random models, and tries to refute each claim about all points by sampling.</summary>
public class RandomClaimTests
{
    // A convex grade rests on floating point, so its bound may be off by this share of the objective's size.
    private const double ConvexSlack = 1e-7;

    private static readonly int Models = Setting("PINCER_MODELS", 400), FirstSeed = Setting("PINCER_SEED", 0);

    [Fact]
    public void No_claim_is_refuted()
    {
        ConcurrentBag<string> faults = [];
        ConcurrentDictionary<string, int> tally = [];
        Parallel.For(FirstSeed, FirstSeed + Models, new() { MaxDegreeOfParallelism = 2 }, seed =>
        {
            var model = new RandomModel(seed);
            Solution solution = Problem.Parse(model.Text).Solve(new() { Threads = 1, TimeLimit = TimeSpan.FromSeconds(20) });
            tally.AddOrUpdate($"{solution.Status} {solution.Guarantee}", 1, (_, count) => count + 1);
            if (Refute(model, solution, new(seed)) is { } fault)
                faults.Add($"seed {seed}: {solution.Status} {solution.Guarantee} {fault}: {model.Text}");
        });
        Console.WriteLine(string.Join(", ", tally.OrderBy(each => each.Key, StringComparer.Ordinal)));
        Assert.True(faults.IsEmpty, $"{faults.Count} false claims\n{string.Join('\n', faults.OrderBy(fault => fault.Length))}");

        // A solver that claims nothing would pass too.
        Assert.InRange(tally["Optimal Proved"], Models / 5, Models);
    }

    private static int Setting(string name, int usual) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), out int set) ? set : usual;

    private static string? Refute(RandomModel model, Solution solution, Random random)
    {
        double[] point = [.. model.Lower.Select((_, variable) => solution.HasPoint ? solution[RandomModel.Name(variable)] : 0)];
        if (solution.Status == SolutionStatus.Optimal && Misreports(model, solution, point))
            return $"misreports its point ({string.Join(", ", point)})";
        if (solution.Guarantee is not (Guarantee.Proved or Guarantee.Convex))
            return null;
        if (solution.Status == SolutionStatus.Unbounded)
            return LeavesConstraints(model, solution, point) ? "has a ray that leaves the constraints" : null;
        double bound = solution.Status == SolutionStatus.Infeasible ? double.PositiveInfinity : solution.Lower;
        if (solution.Guarantee == Guarantee.Convex)
            bound -= ConvexSlack * Math.Max(Math.Abs(bound), 1);
        (double[] best, double least) = Sample(model, point, random);
        return least < bound ? $"has the bound {bound}, but ({string.Join(", ", best)}) gives {least}" : null;
    }

    private static bool Misreports(RandomModel model, Solution solution, double[] point)
    {
        Ball objective = model.Objective.At(point);
        double slack = 10 * ConvexSlack * Math.Max(Math.Abs(solution.Objective), 1);
        return solution.Objective < objective.Low - slack || solution.Objective > objective.High + slack
            || (solution.Violation == 0 && model.Rows.Exists(row => !row.IsEquality && row.Formula.At(point).Low > 0));
    }

    // Only where the step along the ray is exact.
    private static bool LeavesConstraints(RandomModel model, Solution solution, double[] origin) =>
        Array.Exists([0.0, 1, 1024, 1 << 30], length =>
        {
            Ball[] far = [.. origin.Select((value, variable) =>
                new Ball(value)
                    + (new Ball(length) * new Ball(solution.Direction.GetValueOrDefault(RandomModel.Name(variable)))))];
            double[] point = Array.ConvertAll(far, ball => ball.Centre);
            return Array.TrueForAll(far, ball => ball.Radius == 0) && model.Rows.Exists(row =>
                row.Formula.At(point) is var value && (value.Low > 0 || (row.IsEquality && value.High < 0)));
        });

    /// <summary>Steps of every length from the best point so far: along the axes, along the valleys, and at random.</summary>
    private static (double[] Point, double Least) Sample(RandomModel model, double[] start, Random random)
    {
        double[] Clamp(IEnumerable<double> point) =>
            [.. point.Select((value, variable) => Math.Clamp(value, model.Lower[variable], model.Upper[variable]))];

        double[] best = Clamp(start);
        double least = model.Ceiling(best) is var first && !double.IsNaN(first) ? first : double.PositiveInfinity;
        foreach (double[] direction in Directions(model, random))
        {
            double[] from = best;
            for (int exponent = -40; exponent <= 140; exponent += 4)
            {
                foreach (double length in (double[])[Math.ScaleB(1, exponent), -Math.ScaleB(1, exponent)])
                {
                    double[] point = Clamp(from.Zip(direction, (value, part) => value + (length * part)));
                    if (model.Ceiling(point) is var value && value < least)
                        (best, least) = (point, value);
                }
            }
        }

        return (best, least);
    }

    private static IEnumerable<double[]> Directions(RandomModel model, Random random)
    {
        static double[] Cross(double[] a, double[] b) =>
            [(a[1] * b[2]) - (a[2] * b[1]), (a[2] * b[0]) - (a[0] * b[2]), (a[0] * b[1]) - (a[1] * b[0])];

        // A direction across two normals keeps both their lines level; across an axis, it keeps that variable.
        List<double[]> normals = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
        normals.AddRange(model.Normals.Distinct().Select(normal => (double[])[.. normal, .. new double[3 - normal.Length]]));
        for (int one = 0; one < normals.Count; one++)
        {
            for (int other = 0; other < one; other++)
            {
                double[] direction = Cross(normals[one], normals[other])[..model.Lower.Length];
                if (direction.Any(part => part != 0) && (model.Lower.Length > 1 || one < 3))
                    yield return direction;
            }
        }

        for (int count = 0; count < 2; count++)
            yield return [.. model.Lower.Select(_ => random.NextDouble() - 0.5)];
    }
}
