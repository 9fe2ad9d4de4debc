using System.Globalization;
using Special = MathNet.Numerics.SpecialFunctions;

namespace Pincer.Tests.Claims;

/// <summary>A formula as text, and as a function that the product has no part in.</summary>
internal sealed record Drawn(string Text, Func<double[], Ball> At)
{
    public static Drawn operator +(Drawn a, Drawn b) => new($"({a.Text} + {b.Text})", point => a.At(point) + b.At(point));

    public static Drawn operator -(Drawn a, Drawn b) => new($"({a.Text} - {b.Text})", point => a.At(point) + -b.At(point));

    public static Drawn operator *(Drawn a, Drawn b) => new($"({a.Text}*{b.Text})", point => a.At(point) * b.At(point));

    public static Drawn Of(double number) => new($"({number.ToString("R", CultureInfo.InvariantCulture)})", _ => new(number));
}

/// <summary>
/// A model of one to three variables over every function, with badly scaled constants, slanted valleys and fixed variables. Most
/// terms are convex, since only those earn claims about all points.
/// </summary>
internal sealed class RandomModel
{
    private const double Close = 1e-14, Rough = 1e-9;

    // Each function, with the sign that makes it convex where it has one, and how far off its value here may be.
    private static readonly (string Name, int Sign, Func<double, double> Value, double Error)[] Functions =
    [
        ("abs", 1, Math.Abs, 0), ("pos", 1, x => Math.Max(x, 0), 0), ("exp", 1, Math.Exp, Close), ("cosh", 1, Math.Cosh, Close),
        ("softplus", 1, x => Math.Max(x, 0) + LogOnePlus(Math.Exp(-Math.Abs(x))), Close),
        ("xlogx", 1, x => x == 0 ? 0 : x * Math.Log(x), Close), ("sqrt", -1, Math.Sqrt, Close), ("log", -1, Math.Log, Close),
        ("log2", -1, Math.Log2, Close), ("log10", -1, Math.Log10, Close), ("log1p", -1, LogOnePlus, Close),
        ("expm1", 1, x => x < -40 ? -1 : 2 * Math.Sinh(x / 2) * Math.Exp(x / 2), Close), ("acosh", -1, Math.Acosh, Close),
        ("lgamma", 1, x => x > 0 && Math.Abs(x - 1.5) is < 0.499 or > 0.501 ? Special.GammaLn(x) : double.NaN, Rough),
        ("cbrt", 0, Math.Cbrt, Close), ("sin", 0, Math.Sin, Close), ("cos", 0, Math.Cos, Close), ("tan", 0, Math.Tan, Close),
        ("cot", 0, x => 1 / Math.Tan(x), Close), ("sec", 0, x => 1 / Math.Cos(x), Close), ("csc", 0, x => 1 / Math.Sin(x), Close),
        ("asin", 0, Math.Asin, Close), ("acos", 0, Math.Acos, Close), ("atan", 0, Math.Atan, Close),
        ("sinh", 0, Math.Sinh, Close),
        ("acot", 0, x => Math.Atan2(1, x), Close), ("tanh", 0, Math.Tanh, Close), ("asinh", 0, Math.Asinh, Close),
        ("atanh", 0, Math.Atanh, Close), ("erf", 0, Special.Erf, Rough), ("erfc", 0, Special.Erfc, Rough),
        ("sigmoid", 0, x => 1 / (1 + Math.Exp(-x)), Close), ("normcdf", 0, x => Special.Erfc(-x / Math.Sqrt(2)) / 2, Rough),
        ("normpdf", 0, x => Math.Exp(-x * x / 2) / Math.Sqrt(2 * Math.PI), Rough),
        ("gamma", 0, x => x > 0 ? Special.Gamma(x) : double.NaN, Rough),
        ("digamma", -1, x => x > 0 && Math.Abs(x - 1.46) > 0.01 ? Special.DiGamma(x) : double.NaN, Rough),
    ];

    private readonly Random random;
    private readonly double wildness;

    public RandomModel(int seed)
    {
        random = new(seed);
        wildness = Pick(0, 0.15, 0.4);
        int count = random.Next(1, 4);
        (Lower, Upper) = (new double[count], new double[count]);
        List<string> lines = [.. Enumerable.Range(0, count).Select(Declare)];
        Objective = Term(depth: 2);
        for (int terms = random.Next(3); terms > 0; terms--)
            Objective += random.Next(3) == 0 ? Drawn.Of(Number()) * Line() : Term(depth: 2);
        if (random.Next(5) == 0)
            Objective += Drawn.Of(Number());
        lines.Add($"minimize {Objective.Text}");
        for (int rows = Pick(0, 0, 1, 1, 2); rows > 0; rows--)
        {
            bool isEquality = random.Next(8) == 0;
            (Drawn left, Drawn right) = (isEquality || random.Next(2) == 0 ? Line() : Term(depth: 1), Drawn.Of(Number()));
            Rows.Add((left - right, isEquality));
            lines.Add($"{left.Text} {(isEquality ? "==" : "<=")} {right.Text}");
        }

        Text = string.Join("; ", lines);
    }

    public string Text { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public Drawn Objective { get; }

    public List<(Drawn Formula, bool IsEquality)> Rows { get; } = [];

    /// <summary>The gradients of the linear parts, across which the valleys lie.</summary>
    public List<double[]> Normals { get; } = [];

    public static string Name(int variable) => "xyz"[variable..(variable + 1)];

    /// <summary>A number that the objective does not exceed at a point that is surely feasible; else NaN.</summary>
    public double Ceiling(double[] point)
    {
        for (int variable = 0; variable < point.Length; variable++)
        {
            if (!(point[variable] >= Lower[variable] && point[variable] <= Upper[variable]))
                return double.NaN;
        }

        bool holds = Rows.TrueForAll(row => row.IsEquality ? row.Formula.At(point) == default : row.Formula.At(point).High <= 0);
        return holds ? Objective.At(point).High : double.NaN;
    }

    private static double LogOnePlus(double x) => 1 + x == 1 ? x : Math.Log(1 + x) * (x / (1 + x - 1));

    private static Drawn Call(string text, Drawn argument, Func<double, double> function, double error = Close) =>
        new(text, point => argument.At(point).Apply(function, error));

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private double Size() =>
        Pick(1, 1, 1, 2, 3, 0.5, 0.1, 10) * (random.NextDouble() < wildness ? Math.Pow(10, random.Next(-12, 13)) : 1);

    private double Number() => Pick(1, -1) * Size();

    private string Declare(int variable)
    {
        (double one, double other) = (Pick(0, Number(), Number()), Number());
        (Lower[variable], Upper[variable]) = random.Next(10) switch
        {
            0 => (one, one),
            1 or 2 => (Math.Min(one, other), Math.Max(one, other)),
            3 or 4 => (one, double.PositiveInfinity),
            5 => (double.NegativeInfinity, one),
            _ => (double.NegativeInfinity, double.PositiveInfinity),
        };
        static string End(double end) => double.IsFinite(end) ? Drawn.Of(end).Text : end > 0 ? "inf" : "-inf";
        return $"var {Name(variable)} in [{End(Lower[variable])}, {End(Upper[variable])}]";
    }

    private Drawn Line()
    {
        // A line that is used again makes a valley.
        double[] normal = Normals.Count > 0 && random.Next(5) == 0 ? Pick([.. Normals]) : new double[Lower.Length];
        for (int terms = normal.Any(slope => slope != 0) ? 0 : Pick(1, 1, 2, 2, 3); terms > 0; terms--)
            normal[random.Next(normal.Length)] = Pick(1, -1, Number());
        Normals.Add(normal);
        Drawn line = normal.Index().Where(each => each.Item != 0)
            .Select(each => Drawn.Of(each.Item) * new Drawn(Name(each.Index), point => new(point[each.Index])))
            .Aggregate((sum, term) => sum + term);
        return random.Next(2) == 0 ? line : line + Drawn.Of(Number());
    }

    private Drawn Term(int depth)
    {
        Drawn Argument() => depth > 1 && random.Next(5) == 0 ? Term(depth - 1) : Line();

        Drawn term = Curve(Argument(), Argument);
        return random.Next(3) == 0 ? Drawn.Of(Size()) * term : term;
    }

    private Drawn Curve(Drawn a, Func<Drawn> another)
    {
        switch (random.Next(16))
        {
            case < 3:
                return new($"({a.Text}^2)", point => a.At(point) * a.At(point));
            case 3:
                double power = Pick(4, 3, 1.5, 2.5, -1, -2, -0.5, 0.25);
                return Drawn.Of(power == 0.25 ? -1 : 1) * Call($"({a.Text}^{Drawn.Of(power).Text})", a, x => Math.Pow(x, power));
            case 4:
                Drawn b = another();
                return new($"max({a.Text}, {b.Text})", point => Ball.Max(a.At(point), b.At(point)));
            case 5:
                b = another();
                return Call($"{Pick("hypot", "norm")}({a.Text}, {b.Text})", (a * a) + (b * b), Math.Sqrt);
            case 6:
                return Call($"huber({a.Text}, 1)", a, x => Math.Abs(x) <= 1 ? x * x / 2 : Math.Abs(x) - 0.5);
            case 7:
                b = another();
                Drawn top = new("", point => Ball.Max(a.At(point), b.At(point)));
                Drawn rest = Call("", a - b, x => LogOnePlus(Math.Exp(-Math.Abs(x))));
                return (top + rest) with { Text = $"logsumexp({a.Text}, {b.Text})" };
            case 8:
                b = another();
                return random.Next(2) == 0 ? a * b : (a * a * Call("", b, x => 1 / x)) with { Text = $"({a.Text}^2/{b.Text})" };
            default:
                (string name, int sign, Func<double, double> value, double error) =
                    random.Next(3) == 0 ? Pick(Functions) : Pick(Array.FindAll(Functions, function => function.Sign != 0));
                Drawn call = Call($"{name}({a.Text})", a, value, error);
                return sign < 0 ? Drawn.Of(-1) * call : call;
        }
    }
}
