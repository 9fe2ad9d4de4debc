using Pincer.Expressions;
using Pincer.Tests.Intervals;
using Pincer.Verified;
using static Pincer.Tests.Intervals.Precise;
using static Pincer.Tests.Verified.Models;

namespace Pincer.Tests.Verified;

/// <summary>
/// Proves a bound from a nearly optimal point and multipliers, then derives one again from the same numbers in 320 bits. The
/// Lagrangian is written out here, with each kink's minorant, and its modulus or its box is worked out on paper.
/// </summary>
public class RederivedBoundTests
{
    private static readonly double Root2 = Math.Sqrt(2), Root5 = Math.Sqrt(5);

    private static readonly Dictionary<string, Case> Cases = new()
    {
        ["disc"] = new("var x, y; minimize x + y; x^2 + y^2 <= 1", -Sqrt(2), [-1 / Root2, -1 / Root2], [1 / Root2],
            (x, m, _) => x[0] + x[1] + (m[0] * (Square(x[0]) + Square(x[1]) - 1)))
        { Box = (-1, 1) },
        ["plane"] = new("var x, y; minimize x^2 + y^2; x + y == 1", 0.5, [0.5, 0.5], [-1],
            (x, m, _) => Square(x[0]) + Square(x[1]) + (m[0] * (x[0] + x[1] - 1)))
        { Modulus = 2 },
        ["coupled"] = new("var x, y; minimize x^2 - x*y + y^2 - 3*x", -3, [2, 1], [],
            (x, _, _) => Square(x[0]) - (x[0] * x[1]) + Square(x[1]) - (3 * x[0]))
        { Modulus = 1 },
        ["ellipse"] = new("var x, y; minimize x - y; 3*x^2 - 2*x*y + y^2 <= 1", -1, [0, 1], [0.5],
            (x, m, _) => x[0] - x[1] + (m[0] * ((3 * Square(x[0])) - (2 * x[0] * x[1]) + Square(x[1]) - 1)))
        { Modulus = 0.58 },

        // On the feasible set the square of the equality is zero, and with it the Hessian is 2I.
        ["singular"] = new("var x, y; minimize (x - y)^2/2 + x; x + y == 2", 0.875, [0.75, 1.25], [-0.5],
            (x, m, _) =>
                (Square(x[0] - x[1]) / 2) + x[0] + (m[0] * (x[0] + x[1] - 2)) + (Square(x[0] + x[1] - 2) / 2))
        { Modulus = 2 },
        ["entropy"] = new("var x, y in [0, 1]; minimize x*log(x) + y*log(y); x + y == 1", -Log(2), [0.5, 0.5], [Math.Log(2) - 1],
            (x, m, _) => (x[0] * Log(x[0])) + (x[1] * Log(x[1])) + (m[0] * (x[0] + x[1] - 1)))
        { Box = (0, 1) },
        ["exponentials"] = new("var x, y; minimize exp(x) + exp(y); x + y >= 2", 2 * Exp(1), [1, 1], [Math.E],
            (x, m, _) => Exp(x[0]) + Exp(x[1]) + (m[0] * (2 - x[0] - x[1])))
        { Box = (0, 2) },
        ["vertex"] = new("var x, y; minimize y; x - y <= 1; -x - y <= 1", -1, [0, -1], [0.5, 0.5],
            (x, m, _) => x[1] + (m[0] * (x[0] - x[1] - 1)) + (m[1] * (-x[0] - x[1] - 1)))
        { Box = (-2, 2) },
        ["bound"] = new("var x, y >= 0; minimize (x + 1)^2 + (y - 2)^2", 1, [0, 2], [],
            (x, _, _) => Square(x[0] + 1) + Square(x[1] - 2))
        { Box = (0, 4) },
        ["abs"] = new("var x, y; minimize 3*abs(x - y) + (x - 1)^2 + y^2", 0.5, [0.5, 0.5], [],
            (x, _, k) => (3 * k[0] * (x[0] - x[1])) + Square(x[0] - 1) + Square(x[1]))
        { Modulus = 2, Kink = [1.0 / 3] },
        ["max"] = new("var x, y; minimize max(5*x + y, -5*x + y, x^2 + y^2 + 4*y)", -3, [0, -3], [],
            (x, _, k) => ((k[0] * ((5 * x[0]) + x[1])) + (k[1] * (x[1] - (5 * x[0])))
                + (k[2] * (Square(x[0]) + Square(x[1]) + (4 * x[1])))) / (k[0] + k[1] + k[2]))
        { Modulus = 0.66, Kink = [1.0 / 3, 1.0 / 3, 1.0 / 3] },
        ["norm"] = new("var x, y; minimize x + 2*y; norm(x, y) <= 1", -Sqrt(5), [-1 / Root5, -2 / Root5], [Root5],
            (x, m, _) => x[0] + (2 * x[1]) + (m[0] * (Sqrt(Square(x[0]) + Square(x[1])) - 1)))
        { Box = (-1, 1) },

        // The point is 1e-10 from the tip along x, so the radius 2e-10 gives the slope 1/2.
        ["tip"] = new("var x, y; minimize 2*sqrt(x^2 + y^2) - x", 0, [0, 0], [],
            (x, _, k) => (2 * (Precise)1e-10 / k[0] * x[0]) - x[0])
        { Box = (-1, 1), Kink = [2e-10] },
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_proved_bound_is_true_and_agrees_with_a_second_derivation(string name)
    {
        Case example = Cases[name];
        double[] point = [example.Point[0] + 1e-10, example.Point[1]];
        double[] multipliers = [.. example.Multipliers.Select((value, row) => value + ((row + 1) * 3e-11))];
        double[] kink = Array.ConvertAll(example.Kink, weight => weight * (1 + 1e-10));
        Model model = Read(example.Text);
        Dictionary<int, double[]> weights = kink.Length == 0
            ? []
            : Enumerable.Range(0, model.Graph.Count).ToDictionary(node => node, _ => kink);
        double optimum = example.Optimum.ToDouble();
        double proved = new ModelAnalysis(model, default).ProveLowerBound(new(point, multipliers, weights),
            double.PositiveInfinity, optimum - 1e-8);

        Precise derived = Derive(example, point, multipliers, kink);
        Assert.True(proved <= example.Optimum, $"{proved}");
        Assert.True(derived <= example.Optimum + 1e-50);
        Assert.Equal(derived.ToDouble(), proved, 1e-8);
    }

    private static Precise Derive(Case example, double[] point, double[] multipliers, double[] kink)
    {
        Precise step = Math.ScaleB(1, -100), bound = At(0, 0);
        for (int variable = 0; variable < point.Length; variable++)
        {
            Precise slope = (At(variable, step) - At(variable, -step)) / step / 2;
            bound += example.Modulus > 0
                ? -Square(slope) / example.Modulus / 2
                : slope * ((Precise)(slope >= 0 ? example.Box.Lower : example.Box.Upper) - point[variable]);
        }

        return bound;

        Precise At(int moved, Precise by) => example.Lagrangian(
            [.. point.Select((value, variable) => variable == moved ? value + by : value)],
            Array.ConvertAll(multipliers, value => (Precise)value),
            Array.ConvertAll(kink, value => (Precise)value));
    }

    private sealed record Case(
        string Text,
        Precise Optimum,
        double[] Point,
        double[] Multipliers,
        Func<Precise[], Precise[], Precise[], Precise> Lagrangian)
    {
        /// <summary>The Lagrangian's Hessian is at least this everywhere.</summary>
        public double Modulus { get; init; }

        /// <summary>Or, every coordinate of an optimum lies in this.</summary>
        public (double Lower, double Upper) Box { get; init; }

        public double[] Kink { get; init; } = [];
    }
}
