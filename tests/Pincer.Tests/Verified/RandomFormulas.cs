using System.Globalization;
using Pincer.Expressions;

namespace Pincer.Tests.Verified;

/// <summary>
/// Writes formulas in x and y at random, leaning towards the forms that convexity rules know and their near misses.
/// </summary>
internal sealed class RandomFormulas(Random random)
{
    private static readonly string[] Bounds =
        ["", " >= 0", " >= 0", " in [0.5, 2]", " in [-1, 1]", " <= 0", " in [0, 3]", " in [-2, -0.25]"];
    private static readonly string[] Numbers = ["1", "2", "0.5", "3", "0.3", "-1", "-2", "1.5"];
    private static readonly string[] Exponents =
        ["2", "2", "2", "3", "4", "0.5", "0.5", "-1", "-2", "1.5", "0.25", "-0.5", "2.5"];

    private static readonly string[] Functions =
    [
        "exp", "exp", "log", "log", "sqrt", "abs", "abs", "pos", "xlogx", "softplus", "cosh", "sin", "atan", "cbrt", "asin",
        "tan", "acosh", "log2",
    ];

    public string Variables() => $"var x{Pick(Bounds)}; var y{Pick(Bounds)}; ";

    public string Number() => Math.Round((6 * random.NextDouble()) - 3, 2).ToString(CultureInfo.InvariantCulture);

    public string Formula(int depth)
    {
        if (depth == 0 || random.Next(8) == 0)
            return Affine();
        string a = Formula(depth - 1), b = Formula(depth - 1);
        return random.Next(17) switch
        {
            0 or 1 or 2 => $"({a} + {Pick(Numbers)}*{b})",
            3 => $"({a} + {Pick(Numbers)})",
            4 or 5 => $"({a}*{b})",
            6 => $"({a}/{b})",
            7 or 8 or 9 => $"({a}^({Pick(Exponents)}))",
            10 => $"{Pick(["max", "min", "norm", "logsumexp"])}({a}, {b})",
            11 => $"({a}^2 + {Pick(Numbers)}*{a}*{b} + {b}^2 + {Pick(["0", "1"])})",
            12 => Pick([$"({a}*log({a}/{b}))", $"({a}/({a} + {Pick(Numbers)}))", $"huber({a}, 1)", $"(2^{a})", $"({a}^{b})",
                $"atan2({a}, {b})"]),
            _ => $"{Pick(Functions)}({a})",
        };
    }

    /// <summary>A point of the box, often on a bound, at zero or at a whole number, where kinks and poles are.</summary>
    public double[] Point(double[] lower, double[] upper) => [Coordinate(lower[0], upper[0]), Coordinate(lower[1], upper[1])];

    /// <summary>A point of short numbers, so that sums and middles of such points are exact.</summary>
    public double[] GridPoint(Model model) =>
        Array.ConvertAll(Point(model.Variables.Lower, model.Variables.Upper), value => Math.Round(value * 1024) / 1024);

    /// <summary>Weights for some of the nodes, valid or not.</summary>
    public Dictionary<int, double[]> KinkWeights(Model model)
    {
        Dictionary<int, double[]> weights = [];
        for (int node = 0; node < model.Graph.Count; node++)
        {
            if (random.Next(3) == 0)
                weights[node] = [(3 * random.NextDouble()) - 1.2, (2 * random.NextDouble()) - 0.2];
        }

        return weights;
    }

    private string Affine() => random.Next(5) switch
    {
        0 => $"(x + {Pick(Numbers)}*y)",
        1 => $"({Pick(["x", "y"])} + {Pick(Numbers)})",
        _ => Pick(["x", "y"]),
    };

    private double Coordinate(double lower, double upper)
    {
        (lower, upper) = (Math.Max(lower, -4), Math.Min(upper, 4));
        double value = lower + (random.NextDouble() * (upper - lower));
        return random.Next(5) == 0 ? Math.Clamp(Math.Round(value), lower, upper) : value;
    }

    private string Pick(string[] choices) => choices[random.Next(choices.Length)];
}
