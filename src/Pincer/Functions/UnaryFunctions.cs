using Pincer.Intervals;

namespace Pincer.Functions;

/// <summary>The functions of one argument, a row each. A new function is a new row, named in <see cref="All"/>.</summary>
internal static class UnaryFunctions
{
    private const double Ln2 = 0.6931471805599453;
    private const double Ln10 = 2.302585092994046;

    public static readonly UnaryFunction Abs = new()
    {
        Spellings = ["abs"],
        Value = Math.Abs,
        Slopes = (x, _) => (x > 0 ? 1 : x < 0 ? -1 : 0, 0),
        Derivative = "x/abs(x)",
        Range = x => x.Abs(),

        // The kink alone has the slopes of both sides, since a tangent there may be used on either.
        SlopeRanges = (x, _) => x.IsZero ? (Interval.Unit, 0)
            : x.Lower >= 0 ? (1, 0)
            : x.Upper <= 0 ? (-1, 0)
            : (Interval.Unit, Interval.Nonnegative),
        Inverse = (y, x) => Enclosures.WithSize(x, y),
    };

    public static readonly UnaryFunction Sqrt = new()
    {
        Spellings = ["sqrt"],
        Value = Math.Sqrt,
        Slopes = (x, y) => (0.5 / y, -0.25 / (x * y)),
        Derivative = "1/(2*sqrt(x))",
        Domain = Interval.Nonnegative,
        Range = x => x.Sqrt(),
        SlopeRanges = (x, y) => (0.5 / y, -0.25 / (x * y)),
        Inverse = (y, _) => y.Intersect(Interval.Nonnegative).Square(),
    };

    public static readonly UnaryFunction Cbrt = new()
    {
        Spellings = ["cbrt"],
        Value = Math.Cbrt,
        Slopes = (x, y) => (1 / (3 * y * y), -2 / (9 * x * y * y)),
        Derivative = "1/(3*cbrt(x)^2)",
        Range = x => Enclosures.Rising(Math.Cbrt, x),
        SlopeRanges = (x, y) => (1 / (3 * y.Square()), -2 / (9 * x * y.Square())),
        Inverse = (y, _) => Enclosures.Power(y, 3),
    };

    public static readonly UnaryFunction Exp = new()
    {
        Spellings = ["exp"],
        Value = Math.Exp,
        Slopes = (_, y) => (y, y),
        Derivative = "exp(x)",
        Range = Enclosures.Exp,
        SlopeRanges = (_, y) => (y, y),
        Inverse = (y, _) => Enclosures.Log(y),
    };

    public static readonly UnaryFunction Log = new()
    {
        Spellings = ["log", "ln"],
        Value = x => x < 0 ? double.NaN : Math.Log(x),
        Slopes = (x, _) => (1 / x, -1 / (x * x)),
        Derivative = "1/x",
        Domain = Interval.Nonnegative,
        Range = Enclosures.Log,
        SlopeRanges = (x, _) => LogSlopes(x, 1),
        Inverse = (y, _) => Enclosures.Exp(y),
    };

    public static readonly UnaryFunction Log2 = new()
    {
        Spellings = ["log2"],
        Value = x => x < 0 ? double.NaN : Math.Log2(x),
        Slopes = (x, _) => (1 / (Ln2 * x), -1 / (Ln2 * x * x)),
        Derivative = "1/(x*log(2))",
        Domain = Interval.Nonnegative,
        Range = x => Enclosures.Logarithm(Math.Log2, x),
        SlopeRanges = (x, _) => LogSlopes(x, Enclosures.Around(Ln2)),
        Inverse = (y, _) => Enclosures.Power(2, y),
    };

    public static readonly UnaryFunction Log10 = new()
    {
        Spellings = ["log10", "lg"],
        Value = x => x < 0 ? double.NaN : Math.Log10(x),
        Slopes = (x, _) => (1 / (Ln10 * x), -1 / (Ln10 * x * x)),
        Derivative = "1/(x*log(10))",
        Domain = Interval.Nonnegative,
        Range = x => Enclosures.Logarithm(Math.Log10, x),
        SlopeRanges = (x, _) => LogSlopes(x, Enclosures.Around(Ln10)),
        Inverse = (y, _) => Enclosures.Power(10, y),
    };

    public static readonly UnaryFunction Sin = new()
    {
        Spellings = ["sin"],
        Value = Math.Sin,
        Slopes = (x, y) => (Math.Cos(x), -y),
        Derivative = "cos(x)",
        Range = Enclosures.Sin,
        SlopeRanges = (x, y) => (Enclosures.Cos(x), -y),
        Inverse = Preimages.Sin,
    };

    public static readonly UnaryFunction Cos = new()
    {
        Spellings = ["cos"],
        Value = Math.Cos,
        Slopes = (x, y) => (-Math.Sin(x), -y),
        Derivative = "-sin(x)",
        Range = Enclosures.Cos,
        SlopeRanges = (x, y) => (-Enclosures.Sin(x), -y),
        Inverse = Preimages.Cos,
    };

    public static readonly UnaryFunction Tan = new()
    {
        Spellings = ["tan", "tg"],
        Value = Math.Tan,
        Slopes = (_, y) => (1 + (y * y), 2 * y * (1 + (y * y))),
        Derivative = "sec(x)^2",
        HasPoles = true,
        Range = Enclosures.Tan,
        SlopeRanges = (_, y) => BetweenPoles(y, 1 + y.Square(), 2 * y * (1 + y.Square())),
        Inverse = Preimages.Tan,
    };

    public static readonly UnaryFunction Cot = new()
    {
        Spellings = ["cot", "cotan", "ctg"],
        Value = x => 1 / Math.Tan(x),
        Slopes = (_, y) => (-1 - (y * y), 2 * y * (1 + (y * y))),
        Derivative = "-csc(x)^2",
        HasPoles = true,
        Range = x => Enclosures.Cos(x) / Enclosures.Sin(x),
        SlopeRanges = (_, y) => BetweenPoles(y, -1 - y.Square(), 2 * y * (1 + y.Square())),
        Inverse = Preimages.Cot,
    };

    public static readonly UnaryFunction Sec = new()
    {
        Spellings = ["sec"],
        Value = x => 1 / Math.Cos(x),
        Slopes = (x, y) => (y * Math.Tan(x), y * ((2 * y * y) - 1)),
        Derivative = "sec(x)*tan(x)",
        HasPoles = true,
        Range = x => 1 / Enclosures.Cos(x),
        SlopeRanges = (x, y) => BetweenPoles(y, y * Enclosures.Tan(x), y * ((2 * y.Square()) - 1)),
        Inverse = (y, x) => Preimages.Reciprocal(Preimages.Cos, y, x),
    };

    public static readonly UnaryFunction Csc = new()
    {
        Spellings = ["csc", "cosec"],
        Value = x => 1 / Math.Sin(x),
        Slopes = (x, y) => (-y / Math.Tan(x), y * ((2 * y * y) - 1)),
        Derivative = "-csc(x)*cot(x)",
        HasPoles = true,
        Range = x => 1 / Enclosures.Sin(x),
        SlopeRanges = (x, y) => BetweenPoles(y, -y.Square() * Enclosures.Cos(x), y * ((2 * y.Square()) - 1)),
        Inverse = (y, x) => Preimages.Reciprocal(Preimages.Sin, y, x),
    };

    public static readonly UnaryFunction Asin = new()
    {
        Spellings = ["asin", "arcsin"],
        Value = x => Math.Abs(x) > 1 ? double.NaN : Math.Asin(x),
        Slopes = (x, _) => InverseRoot((1 - x) * (1 + x), 1, x),
        Derivative = "1/sqrt(1 - x^2)",
        Domain = Interval.Unit,
        Range = x => Enclosures.Rising(Math.Asin, x.Intersect(Interval.Unit)),
        SlopeRanges = (x, _) => InverseRoot(1 - x.Square(), 1, x),
        Inverse = (y, _) => Enclosures.Sin(y),
    };

    public static readonly UnaryFunction Acos = new()
    {
        Spellings = ["acos", "arccos"],
        Value = x => Math.Abs(x) > 1 ? double.NaN : Math.Acos(x),
        Slopes = (x, _) => InverseRoot((1 - x) * (1 + x), -1, -x),
        Derivative = "-1/sqrt(1 - x^2)",
        Domain = Interval.Unit,
        Range = x => Enclosures.Rising(negated => Math.Acos(-negated), -x.Intersect(Interval.Unit), -1, 0),
        SlopeRanges = (x, _) => InverseRoot(1 - x.Square(), -1, -x),
        Inverse = (y, _) => Enclosures.Cos(y),
    };

    public static readonly UnaryFunction Atan = new()
    {
        Spellings = ["atan", "arctan", "arctg"],
        Value = Math.Atan,
        Slopes = (x, _) => Inverse(1 + (x * x), -2 * x),
        Derivative = "1/(1 + x^2)",
        Range = x => Enclosures.Rising(Math.Atan, x),
        SlopeRanges = (x, _) => Inverse(1 + x.Square(), -2 * x),
        Inverse = (y, _) => Preimages.Atan(y),
    };

    public static readonly UnaryFunction Sinh = new()
    {
        Spellings = ["sinh", "sh"],
        Value = Math.Sinh,
        Slopes = (x, y) => (Math.Cosh(x), y),
        Derivative = "cosh(x)",
        Range = Enclosures.Sinh,
        SlopeRanges = (x, y) => (Enclosures.Cosh(x), y),
        Inverse = (y, _) => Enclosures.Rising(Math.Asinh, y),
    };

    public static readonly UnaryFunction Cosh = new()
    {
        Spellings = ["cosh", "ch"],
        Value = Math.Cosh,
        Slopes = (x, y) => (Math.Sinh(x), y),
        Derivative = "sinh(x)",
        Range = Enclosures.Cosh,
        SlopeRanges = (x, y) => (Enclosures.Sinh(x), y),
        Inverse = (y, x) => Enclosures.WithSize(x, Enclosures.Rising(Math.Acosh, y.Intersect(FromOne), 1, 0)),
    };

    public static readonly UnaryFunction Tanh = new()
    {
        Spellings = ["tanh", "th"],
        Value = Math.Tanh,
        Slopes = (x, y) => Proportional(4 * SpecialFunctions.Logistic(2 * x).Slope, -2 * y),
        Derivative = "1 - tanh(x)^2",
        Range = x => Enclosures.Rising(Math.Tanh, x).Intersect(Interval.Unit),
        SlopeRanges = (x, y) => Proportional(1 / Enclosures.Cosh(x).Square(), -2 * y),
        Inverse = (y, _) => Enclosures.Rising(Math.Atanh, y.Intersect(Interval.Unit)),
    };

    public static readonly UnaryFunction Asinh = new()
    {
        Spellings = ["asinh", "arcsinh", "arsinh"],
        Value = Math.Asinh,
        Slopes = (x, _) => InverseRoot((x * x) + 1, 1, -x),
        Derivative = "1/sqrt(x^2 + 1)",
        Range = x => Enclosures.Rising(Math.Asinh, x),
        SlopeRanges = (x, _) => InverseRoot(x.Square() + 1, 1, -x),
        Inverse = (y, _) => Enclosures.Sinh(y),
    };

    public static readonly UnaryFunction Acosh = new()
    {
        Spellings = ["acosh", "arccosh", "arcosh"],
        Value = x => x < 1 ? double.NaN : Math.Acosh(x),
        Slopes = (x, _) => InverseRoot((x - 1) * (x + 1), 1, -x),
        Derivative = "1/sqrt(x^2 - 1)",
        Domain = FromOne,
        Range = x => Enclosures.Rising(Math.Acosh, x.Intersect(FromOne), 1, 0),
        SlopeRanges = (x, _) => InverseRoot(x.Square() - 1, 1, -x),
        Inverse = (y, _) => Enclosures.Cosh(y),
    };

    public static readonly UnaryFunction Atanh = new()
    {
        Spellings = ["atanh", "arctanh", "artanh"],
        Value = x => Math.Abs(x) > 1 ? double.NaN : Math.Atanh(x),
        Slopes = (x, _) => Inverse((1 - x) * (1 + x), 2 * x),
        Derivative = "1/(1 - x^2)",
        Domain = Interval.Unit,
        Range = x => Enclosures.Rising(Math.Atanh, x.Intersect(Interval.Unit)),
        SlopeRanges = (x, _) => Inverse(1 - x.Square(), 2 * x),
        Inverse = (y, _) => Enclosures.Rising(Math.Tanh, y),
    };

    public static readonly UnaryFunction Erf = new()
    {
        Spellings = ["erf"],
        Value = SpecialFunctions.Erf,
        Slopes = (x, _) => Proportional(SpecialFunctions.TwoOverRootPi * Math.Exp(-x * x), -2 * x),
        Derivative = "2*exp(-x^2)/sqrt(pi)",
        Range = x => Enclosures.Rising(SpecialFunctions.Erf, x, ulps: Enclosures.SpecialUlps).Intersect(Interval.Unit),
        SlopeRanges = (x, _) =>
            Proportional(Enclosures.Around(SpecialFunctions.TwoOverRootPi) * Enclosures.Exp(-x.Square()), -2 * x),
        Inverse = (y, x) => Preimages.Shave(Erf!.Range, y, x),
    };

    public static readonly UnaryFunction Softplus = new()
    {
        Spellings = ["softplus"],
        Value = SpecialFunctions.Softplus,
        Slopes = (x, _) => SpecialFunctions.Logistic(x),
        Derivative = "1/(1 + exp(-x))",
        Range = x => Enclosures.Rising(SpecialFunctions.Softplus, x, double.NegativeInfinity, 0, Enclosures.SpecialUlps),
        SlopeRanges = (x, _) => (Enclosures.Logistic(x), 0.25 / Enclosures.Cosh(x / 2).Square()),
        Inverse = (y, _) => y + Enclosures.Log(-SpecialFunctions.Rising(SpecialFunctions.ExpMinusOne, -y, 0)),
    };

    public static readonly UnaryFunction XLogX = new()
    {
        Spellings = ["xlogx"],
        Value = x => x == 0 ? 0 : x < 0 ? double.NaN : x * Math.Log(x),
        Slopes = (x, _) => (Math.Log(x) + 1, 1 / x),
        Derivative = "log(x) + 1",
        Domain = Interval.Nonnegative,
        Range = Enclosures.XLogX,
        SlopeRanges = (x, _) => (Enclosures.Log(x) + 1, 1 / x),
        Inverse = (y, x) => Preimages.Shave(Enclosures.XLogX, y, x.Intersect(Interval.Nonnegative)),
    };

    public static readonly UnaryFunction LogOnePlus = new()
    {
        Spellings = ["log1p"],
        Value = SpecialFunctions.LogOnePlus,
        Slopes = (x, _) => Inverse(1 + x, -1),
        Derivative = "1/(1 + x)",
        Domain = new(-1, double.PositiveInfinity),
        Range = x => x.Upper > -1 ? SpecialFunctions.Rising(SpecialFunctions.LogOnePlus, Interval.Max(x, -1), 0) : Interval.Empty,
        SlopeRanges = (x, _) => LogSlopes(1 + x, 1),
        Inverse = (y, _) => SpecialFunctions.Rising(SpecialFunctions.ExpMinusOne, y, 0),
    };

    public static readonly UnaryFunction ExpMinusOne = new()
    {
        Spellings = ["expm1"],
        Value = SpecialFunctions.ExpMinusOne,
        Slopes = (x, _) => Proportional(Math.Exp(x), 1),
        Derivative = "exp(x)",
        Range = x => Interval.Max(SpecialFunctions.Rising(SpecialFunctions.ExpMinusOne, x, 0), -1),
        SlopeRanges = (x, _) => Proportional(Enclosures.Exp(x), 1),
        Inverse = (y, _) => LogOnePlus.Range(y),
    };

    /// <summary>The branch that is continuous, with values from π down to 0.</summary>
    public static readonly UnaryFunction Acot = new()
    {
        Spellings = ["acot", "arccot", "arcctg", "arccotan"],
        Value = x => Math.Atan2(1, x),
        Slopes = (x, _) => Inverse(-1 - (x * x), 2 * x),
        Derivative = "-1/(1 + x^2)",
        Range = x => Enclosures.Rising(negated => Math.Atan2(1, -negated), -x, double.NegativeInfinity),
        SlopeRanges = (x, _) => Inverse(-1 - x.Square(), 2 * x),
        Inverse = (y, x) => Preimages.Shave(Acot!.Range, y, x),
    };

    public static readonly UnaryFunction[] All =
    [
        Abs, Sqrt, Cbrt, Exp, Log, Log2, Log10, Sin, Cos, Tan, Cot, Sec, Csc, Asin, Acos, Atan,
        Sinh, Cosh, Tanh, Asinh, Acosh, Atanh, Erf, Softplus, XLogX, LogOnePlus, ExpMinusOne, Acot,
        .. StatisticalFunctions.All,
    ];

    private static (double, double) Proportional(double first, double ratio) => (first, first * ratio);

    private static (double, double) Inverse(double denominator, double top) => Proportional(1 / denominator, top / denominator);

    private static (double, double) InverseRoot(double radicand, double sign, double top) =>
        (sign / Math.Sqrt(radicand), top / (radicand * Math.Sqrt(radicand)));

    private static Interval FromOne => new(1, double.PositiveInfinity);

    private static (Interval, Interval) Proportional(Interval first, Interval ratio) => (first, first * ratio);

    private static (Interval, Interval) Inverse(Interval denominator, Interval top) =>
        Proportional(1 / denominator, top / denominator);

    private static (Interval, Interval) InverseRoot(Interval radicand, double sign, Interval top) =>
        (sign / radicand.Sqrt(), top / (radicand * radicand.Sqrt()));

    private static (Interval, Interval) LogSlopes(Interval x, Interval scale) => Inverse(scale * x, -scale);

    private static (Interval, Interval) BetweenPoles(Interval range, Interval first, Interval second) =>
        range.IsFinite ? (first, second) : (Interval.Entire, Interval.Entire);
}
