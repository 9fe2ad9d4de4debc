namespace Pincer.Tests.Symbolic;

/// <summary>A seeded formula in x, y and u[2], beside the same function in plain C#.</summary>
internal sealed record RandomFormula(Formula Formula, Func<double[], double> Value)
{
    private static readonly double[] Numbers =
        [0, 1, -1, 2, 3, -2.5, 0.1, 1.0 / 3, -2.0 / 7, 1.25e-7, Math.PI, Math.E, 0.7310585786300049];

    private static readonly (string Name, Func<double, double> Value)[] Functions =
        [("abs", Math.Abs), ("sqrt", Math.Sqrt), ("exp", Math.Exp), ("log", Math.Log), ("sin", Math.Sin), ("atan", Math.Atan),
            ("tanh", Math.Tanh)];

    public static string[] Names { get; } = ["x", "y", "u[2]"];

    public static double[] Point(Random random) => [.. Names.Select(_ => (3 * random.NextDouble()) - 1)];

    public static RandomFormula Next(Random random, int depth)
    {
        int index = random.Next(Names.Length);
        if (depth == 0)
            return new(Formula.Variable(Names[index]), point => point[index]);

        // The first operand always has a variable, so that no part is a constant that the reader would refuse as undefined.
        double number = Numbers[random.Next(Numbers.Length)], exponent = random.Next(-4, 7) / 2.0;
        (Formula a, Func<double[], double> f) = Next(random, depth - 1);
        (Formula b, Func<double[], double> g) = random.Next(6) switch
        {
            0 => new RandomFormula(a, f),
            1 or 2 => new(number, _ => number),
            _ => Next(random, random.Next(depth)),
        };
        if (random.Next(2) == 0 && random.Next(4) is var choice)
        {
            return choice switch
            {
                0 => new(b + a, point => g(point) + f(point)),
                1 => new(b - a, point => g(point) - f(point)),
                2 => new(b * a, point => g(point) * f(point)),
                _ => new(b / a, point => g(point) / f(point)),
            };
        }

        (string name, Func<double, double> function) = Functions[random.Next(Functions.Length)];
        return random.Next(12) switch
        {
            0 => new(a + b, point => f(point) + g(point)),
            1 => new(a - b, point => f(point) - g(point)),
            2 => new(a * b, point => f(point) * g(point)),
            3 => new(a / (b + 4), point => f(point) / (g(point) + 4)),
            4 => new(-a, point => -f(point)),
            5 => new(a.Pow(exponent), point => Power(f(point), exponent)),
            6 => new(a.Pow(b), point => Power(f(point), g(point))),
            7 => new(Formula.Max(a, b), point => Math.Max(f(point), g(point))),
            8 => new(Formula.Min(a, b, 1.5), point => Math.Min(Math.Min(f(point), g(point)), 1.5)),
            _ => new(Formula.Call(name, a), point => function(f(point))),
        };
    }

    private static double Power(double value, double exponent) =>
        double.IsNaN(value) || double.IsNaN(exponent) ? double.NaN : exponent == 2 ? value * value : Math.Pow(value, exponent);
}
