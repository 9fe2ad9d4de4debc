namespace Pincer.Expressions;

/// <summary>The functions of two arguments, a row each.</summary>
internal static class BinaryFunctions
{
    /// <summary><c>a^b</c>. A negative base needs a whole exponent, and <c>a^0</c> is 1 wherever <c>a</c> is defined.</summary>
    public static readonly BinaryFunction Power = new()
    {
        Name = "pow",
        Value = (a, b) => b == 2 ? a * a : double.IsNaN(a) || double.IsNaN(b) ? double.NaN : Math.Pow(a, b),
        Slopes = (a, b, value) =>
        {
            (double first, double second) = PowerSlopes(a, b, value);
            double log = value == 0 ? 0 : Math.Log(a);
            return new(first, value * log, second, a == 0 ? 0 : value / a * (1 + (b * log)), value * log * log);
        },
    };

    /// <summary><c>atan2(y, x)</c>, in C's order.</summary>
    public static readonly BinaryFunction Atan2 = new()
    {
        Name = "atan2",
        Value = Math.Atan2,
        Slopes = (y, x, _) =>
        {
            double square = (x * x) + (y * y), across = x / square, up = y / square;
            return new(across, -up, -2 * across * up, (up * up) - (across * across), 2 * across * up);
        },
    };

    /// <summary><c>huber(x, d)</c>, where <c>d</c> is a constant that is not negative.</summary>
    public static readonly BinaryFunction Huber = new()
    {
        Name = "huber",
        Value = (x, d) => Math.Abs(x) <= d ? x * x / 2 : d * (Math.Abs(x) - (d / 2)),
        Slopes = (x, d, _) => Math.Abs(x) <= d ? new(x, 0, 1, 0, 0) : new(Math.CopySign(d, x), 0, 0, 0, 0),
    };

    public static readonly BinaryFunction[] All = [Power, Atan2, Huber];

    /// <summary>The first and second derivative of <c>a^b</c> by <c>a</c>.</summary>
    public static (double First, double Second) PowerSlopes(double a, double b, double value)
    {
        if (b == 0 || b == 1)
            return (b, 0);
        if (!double.IsNormal(value))
            return (b * Math.Pow(a, b - 1), b * (b - 1) * Math.Pow(a, b - 2));
        double first = b * (value / a);
        return (first, (b - 1) * (first / a));
    }
}
