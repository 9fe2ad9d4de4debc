using System.Globalization;

namespace Pincer.Tests.Verified;

/// <summary>
/// Whole solves of models whose optimum is known by construction. Scales are powers of two from 1e-9 to 1e9, and all other
/// numbers are short, so the planted value is exact.
/// </summary>
public class PlantedOptimumTests
{
    private static readonly int Trials = Models.Trials / 30;

    /// <summary>Convex in U and V, and least, at 0, where both are 0.</summary>
    private static readonly string[] Bowls =
    [
        "U^2", "U^4", "abs(U)", "max(U, -2*U)", "pos(U)^2", "huber(U, 1)", "(cosh(U) - 1)", "(exp(U) - 1 - U)",
        "(sqrt(1 + U^2) - 1)", "norm(U, V)", "sqrt(U^2 + 2*V^2)", "(U^2 - U*V + V^2)", "max(U^2, abs(V))",
    ];

    /// <summary>
    /// In p and q within [-1024, 1024]: each has a local minimum of 0 or more near the start, and is below -1/1024 elsewhere.
    /// </summary>
    private static readonly string[] Traps =
    [
        "(p - q)^2 - p*q/2^30",
        "p^2 + q^2 - (2 + 1/2^30)*p*q",
        "p^2 + q^2 - 300000*exp(-(p - 512)^2)",
        "q^2 + min(p^2, abs(p + 700) - 1)",
        "q^2 + p^2 - p^4/1000000",
    ];

    [Fact]
    public void A_convex_bracket_holds_the_planted_optimum()
    {
        int proved = 0, certain = 0;
        for (int seed = 0; seed < Trials; seed++)
        {
            (string text, double optimum, _) = Plant(new(seed), "0");
            Solution solution = Problem.Parse(text).Solve();
            Assert.False(solution.Status is SolutionStatus.Infeasible or SolutionStatus.Unbounded
                && solution.Guarantee != Guarantee.Local, text);
            if (solution.Guarantee is not (Guarantee.Proved or Guarantee.Convex))
                continue;
            Assert.False(solution.Lower > optimum, $"{solution.Guarantee} {solution.Lower} above {optimum}: {text}");
            Assert.False(solution.IsExactlyFeasible && solution.Upper < optimum, $"{solution.Upper} below {optimum}: {text}");
            certain += solution.Status == SolutionStatus.Optimal ? 1 : 0;
            proved += solution.Status == SolutionStatus.Optimal && solution.Guarantee == Guarantee.Proved ? 1 : 0;
        }

        Assert.True(certain >= 0.9 * Trials && proved >= 0.6 * Trials, $"{certain} certain and {proved} proved of {Trials}");
    }

    [Fact]
    public void No_global_bound_cuts_off_the_optimum_of_a_model_that_is_subtly_not_convex()
    {
        for (int seed = 0; seed < Trials / 2; seed++)
        {
            (string text, double level, double scale) = Plant(new(seed), Traps[seed % Traps.Length]);
            Solution solution = Problem.Parse($"var p, q in [-1024, 1024] start 0; {text}").Solve();
            Assert.NotEqual(Guarantee.Convex, solution.Guarantee);
            Assert.False(solution.Guarantee == Guarantee.Proved && solution.Lower > level - (scale / 1024), text);
        }
    }

    /// <summary>
    /// Each active constraint is a plane through the optimum plus a bowl, and the objective is bowls less multiples of those
    /// planes. So the Lagrangian is a sum of bowls, and no feasible point beats the level.
    /// </summary>
    private static (string Text, double Level, double Scale) Plant(Random random, string extra)
    {
        int count = random.Next(2, 5);
        string[] offsets =
            [.. Enumerable.Range(0, count).Select(index => $"({Show(Scale())}*x{index} - {random.Next(-8, 9)}/4)")];
        List<string> objective = [.. offsets.Select(offset => Bowl(offset, Plane())), extra], constraints = [];
        for (int row = random.Next(count); row > 0; row--)
        {
            string plane = $"({offsets[row]} + {random.Next(-3, 4)}*{offsets[0]})";
            objective.Add($"(-{random.Next(4)})*{plane}");
            constraints.Add(random.Next(4) switch
            {
                0 => $"{Show(Scale())}*{plane} == 0",
                1 => $"{Show(Scale())}*{plane} <= 0",
                _ => $"{Show(Scale())}*({plane} + {Bowl(Plane(), Plane())}/64) <= 0",
            });
        }

        constraints.Add($"{Bowl(Plane(), Plane())} <= {random.Next(1, 50)}");
        (double scale, int level) = (Scale(), random.Next(-5, 6));
        string variables = string.Join(", ", Enumerable.Range(0, count).Select(index => $"x{index}"));
        string total = string.Join(" + ", objective), limits = string.Join("; ", constraints);
        return ($"var {variables}; minimize {Show(scale)}*({level} + {total}); {limits}", scale * level, scale);

        double Scale() => random.Next(2) == 0 ? 1 : Math.ScaleB(1, random.Next(-30, 31));
        string Plane() => $"({offsets[random.Next(count)]} + {random.Next(-2, 3)}/2*{offsets[random.Next(count)]})";
        string Bowl(string u, string v) =>
            Bowls[random.Next(Bowls.Length)].Replace("U", u, StringComparison.Ordinal).Replace("V", v, StringComparison.Ordinal);
    }

    private static string Show(double number) => number.ToString("G17", CultureInfo.InvariantCulture);
}
