namespace Pincer.Cli.Repl;

/// <summary>A line of help for each built-in function, under a call of it.</summary>
internal static class FunctionHelp
{
    private static readonly string[][] Rows =
    [
        ["abs(x)", "the absolute value; also |x|"],
        ["sqrt(x)", "the square root, for x >= 0"],
        ["cbrt(x)", "the cube root, of either sign"],
        ["sqr(x)", "x^2"],
        ["pow(x, p)", "x^p; a negative x needs a whole p"],
        ["exp(x)", "e^x"],
        ["expm1(x)", "exp(x) - 1, accurate near 0"],
        ["log(x)", "the natural logarithm, for x > 0; log(2, x) takes a constant base first"],
        ["ln(x)", "the natural logarithm, for x > 0"],
        ["log2(x)", "the logarithm to base 2, for x > 0"],
        ["log10(x)", "the logarithm to base 10, for x > 0"],
        ["log1p(x)", "log(1 + x), accurate near 0"],
        ["sin(x)", "the sine of an angle in radians"],
        ["cos(x)", "the cosine of an angle in radians"],
        ["tan(x)", "the tangent of an angle in radians"],
        ["cot(x)", "1/tan(x)"],
        ["sec(x)", "1/cos(x)"],
        ["csc(x)", "1/sin(x)"],
        ["asin(x)", "the angle from -pi/2 to pi/2 with this sine, for x in [-1, 1]"],
        ["acos(x)", "the angle from 0 to pi with this cosine, for x in [-1, 1]"],
        ["atan(x)", "the angle between -pi/2 and pi/2 with this tangent"],
        ["acot(x)", "the angle between 0 and pi with this cotangent"],
        ["asec(x)", "acos(1/x), for abs(x) >= 1"],
        ["acsc(x)", "asin(1/x), for abs(x) >= 1"],
        ["atan2(y, x)", "the angle of the point (x, y), from -pi to pi"],
        ["sinh(x)", "the hyperbolic sine"],
        ["cosh(x)", "the hyperbolic cosine"],
        ["tanh(x)", "the hyperbolic tangent"],
        ["asinh(x)", "the inverse of sinh"],
        ["acosh(x)", "the inverse of cosh, for x >= 1"],
        ["atanh(x)", "the inverse of tanh, between -1 and 1"],
        ["erf(x)", "the error function"],
        ["erfc(x)", "1 - erf(x), accurate for large x"],
        ["normcdf(x)", "the standard normal distribution function"],
        ["normpdf(x)", "the standard normal density"],
        ["sigmoid(x)", "1/(1 + exp(-x))"],
        ["gamma(x)", "the gamma function; gamma(n + 1) is n!"],
        ["lgamma(x)", "log(gamma(x)), for x > 0"],
        ["digamma(x)", "the derivative of lgamma, for x > 0"],
        ["trigamma(x)", "the derivative of digamma, for x > 0"],
        ["softplus(x)", "log(1 + exp(x)), without overflow"],
        ["xlogx(x)", "x*log(x), and 0 at 0"],
        ["pos(x)", "max(x, 0)"],
        ["huber(x, d)", "x^2/2 within a constant d of 0, and linear outside"],
        ["hypot(x, y)", "sqrt(x^2 + y^2)"],
        ["sum(x[i] for i in 1..n)", "the sum of a generator, of one array or of several arguments"],
        ["prod(x[i] for i in 1..n)", "the product of a generator, of one array or of several arguments"],
        ["min(a, b)", "the least of several arguments, of one array or of a generator"],
        ["max(a, b)", "the greatest of several arguments, of one array or of a generator"],
        ["norm(x)", "the Euclidean length of an array, a generator or several arguments"],
        ["norm1(x)", "the sum of the absolute values"],
        ["norminf(x)", "the greatest absolute value"],
        ["logsumexp(x)", "log(sum(exp(x[i]))), without overflow"],
        ["mean(x)", "the average of an array"],
        ["std(x)", "the standard deviation of an array, dividing by n - 1"],
        ["cov(R)", "the covariances of a table's columns, dividing by n - 1"],
        ["cumsum(x)", "the running sums of an array"],
        ["dot(c, x)", "the sum of the products of two arrays, paired by label or else in order"],
        ["len(c)", "how many elements an array or a set has"],
        ["rows(A)", "how many rows a table has"],
        ["cols(A)", "how many columns a table has"],
        ["floor(x)", "the greatest whole number that is at most x"],
        ["ceil(x)", "the least whole number that is at least x"],
        ["round(x)", "the nearest whole number; round(2.5) is 3"],
        ["sign(x)", "-1, 0 or 1"],
        ["mod(a, n)", "the remainder, of constants and indices; mod(-1, n) is n - 1"],
        ["if(condition, F, G)", "F where the condition holds, and G elsewhere"],
        ["interp(q, xs, ys)", "straight lines between points, from the first to the last"],
        ["csv(\"file.csv\", \"column\")", "a column of a file, or without one its whole table, for a param or a set"],
        ["columns(\"file.csv\")", "the headings of a file's columns of numbers, for a set"],
        ["first(S)", "the first member of a set"],
        ["last(S)", "the last member of a set"],
        ["prev(m)", "the member of its set before m"],
        ["next(m)", "the member of its set after m"],
    ];

    /// <summary>The call and its meaning, by any spelling of the function; null if there is no such function.</summary>
    public static string[]? Of(string name)
    {
        name = name.ToLowerInvariant();
        string printed = Formula.TryParse(name + "(x)", out Formula? call) ? call.ToString().Split('(')[0] : name;
        return Find(name) ?? Find(printed) ?? (name == "sgn" ? Find("sign") : null);

        static string[]? Find(string function) => Array.Find(Rows, row => row[0].Split('(')[0] == function);
    }
}
