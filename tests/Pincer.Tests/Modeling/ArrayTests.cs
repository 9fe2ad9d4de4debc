using System.Globalization;
using Pincer.Expressions;
using Pincer.Modeling;

namespace Pincer.Tests.Modeling;

public class ArrayTests
{
    private const string Data = """
        set S = {a, b, c}; set R = {c, a, b}
        param p[S] = [1, 2, 3]; param q[R] = [30, 10, 20]
        param c = [2, 3, 5]; param A = [[1, 2, 3], [4, 5, 6]]; param Q = [[2, 1, 0], [1, 3, 1], [0, 1, 4]]
        var x[1..3], y[1..2], w[S], X[1..2, 1..3], t

        """;

    [Theory]
    [InlineData("min c'*x + c'x + cᵀx + c^T x + c @ x", "min 5sum(c[i]*x[i] for i in 1..3)")]
    [InlineData("min x'*Q*x", "min sum(Q[i,j]*x[i]*x[j] for i in 1..3 for j in 1..3)")]
    [InlineData("A x - y <= 1", "sum(A[i,j]*x[j] for j in 1..3) - y[i] <= 1 for i in 1..2")]
    [InlineData("A'*y >= c", "sum(A[i,j]*y[i] for i in 1..2) >= c[j] for j in 1..3")]
    [InlineData("y'A >= c'", "sum(A[i,j]*y[i] for i in 1..2) >= c[j] for j in 1..3")]
    [InlineData("X @ A' == 0", "sum(X[i,k]*A[j,k] for k in 1..3) == 0 for i in 1..2 for j in 1..2")]
    [InlineData("y*x' <= X", "y[i]*x[j] <= X[i,j] for i in 1..2 for j in 1..3")]
    [InlineData("min sum(A .* X./2 + X.^2)", "min sum(A[i,j]*X[i,j]/2 + X[i,j]^2 for i in 1..2 for j in 1..3)")]
    [InlineData("min sum(p*w - q/w)", "min sum(p[s]*w[s] - q[s]/w[s] for s in S)")]
    [InlineData("sum(X[i, :]) <= i for i in 1..2", "sum(X[i,j] for j in 1..3) <= i for i in 1..2")]
    [InlineData("X[:, j] <= c[j]*y for j in 1..3", "X[i,j] <= c[j]*y[i] for j in 1..3 for i in 1..2")]
    [InlineData("A[i, :] @ x <= t for i in 1..2", "sum(A[i,j]*x[j] for j in 1..3) <= t for i in 1..2")]
    [InlineData("norm(Q*X[i, :]) <= 1 for i in 1..2", "norm(sum(Q[k,j]*X[i,j] for j in 1..3) for k in 1..3) <= 1 for i in 1..2")]
    [InlineData("x[2..3] - x[1..2] >= 0", "x[i+1] - x[i] >= 0 for i in 1..2")]
    [InlineData("dot(c[k..3], x[k..3]) <= 1 for k in 1..4", "sum(c[i]*x[i] for i in k..3) <= 1 for k in 1..4")]
    [InlineData("cumsum(x - c) >= cumsum(c)", "sum(x[i] - c[i] for i in 1..k) >= sum(c[1..k]) for k in 1..3")]
    [InlineData("min sum(w[{b, a}])", "min w[a] + w[b]")]
    [InlineData("||A*x - y|| <= ||t||", "norm(A*x - y) <= abs(t)")]
    [InlineData("min mean(x) + std(x)", "min sum(x)/3 + sqrt(sum((x[i] - sum(x)/3)^2 for i in 1..3)/2)")]
    [InlineData("mean(X[:, j]) <= 1 for j in 1..3", "(X[1,j] + X[2,j])/2 <= 1 for j in 1..3")]
    [InlineData("min sum(max(x, 2)) + norm(x, 1)", "min sum(max(x[i], 2) + abs(x[i]) for i in 1..3)")]
    [InlineData("min sum(if(c > 2, x, -x)) + c'*[i^2 for i in 1..3]", "min x[2] + x[3] - x[1] + 59")]
    [InlineData("let f(v) = sum(v[k]*k for k in 1..len(c)); f(X[i, :]) <= 0 for i in 1..2",
        "X[i,1] + 2X[i,2] + 3X[i,3] <= 0 for i in 1..2")]
    [InlineData("param cov = cov(A); min t*sum(cov)", "min 40.5t")]
    [InlineData("min sum(interp(y[i], A[i, :], c) for i in 1..2)",
        "min interp(y[1], [1, 2, 3], c) + interp(y[2], [4, 5, 6], c)")]
    [InlineData("t <= 0 or X[i, :] <= c for i in 1..2", "t <= 0 or max(X[i,j] - c[j] for j in 1..3) <= 0 for i in 1..2")]
    public void An_array_formula_means_its_generator(string arrays, string written)
    {
        BoundModel bound = Texts.Bind(Data + arrays);
        Model expected = Texts.Bind(Data + written).Model;
        double[] point = [1.5, 0.5, 2.5, 2.25, 4.75, .. Enumerable.Range(0, 10).Select(index => 0.7 + (0.31 * index))];
        AssertClose(Texts.Values(expected, point), Texts.Values(bound.Model, point));
        AssertClose(Texts.Values(expected, point), Texts.Values(Texts.Bind(string.Join('\n', bound.Readings())).Model, point));
    }

    [Fact]
    public void Random_array_formulas_have_the_values_and_gradients_of_their_generators()
    {
        var random = new Random(11);
        for (int trial = 0; trial < 60; trial++)
        {
            (string whole, Func<string, string> element) = RandomVector(random, 3);
            Problem problem = Problem.Parse(Data);
            CompiledFormula arrays = problem.Expand($"sum({whole})").Compile(problem.Variables);
            CompiledFormula written = problem.Expand($"sum({element("i")} for i in 1..3)").Compile(problem.Variables);
            double[] point = [.. problem.Variables.Select(_ => random.NextDouble() - 0.5)];
            AssertClose(
                [written.Evaluate(point), .. written.Gradient(point)], [arrays.Evaluate(point), .. arrays.Gradient(point)]);
        }
    }

    [Theory]
    [InlineData("min sum(A*X)", "P115", "`A @ X` or `A .* X`")]
    [InlineData("2c*x + t <= 10", "P115", "c .* x")]
    [InlineData("min sum(x*Q)", "P115", "`x @ Q`")]
    [InlineData("min c*x", "P208", "c'*x")]
    [InlineData("min sum(x + y)", "P210", "`y` runs over [1..2], but `x` over [1..3]")]
    [InlineData("min sum(A*y)", "P210", "[1..2, 1..3] and `y` over [1..2]")]
    [InlineData("param r[{a, b, d}] = 1; min sum(w - r)", "P210", "`r` has no element [c]")]
    [InlineData("min t'", "P210", "no transpose")]
    [InlineData("min sum(x[2:3])", "P102", "2..n")]
    [InlineData("min sum(x[2..4])", "P207", "no element at `4`")]
    [InlineData("x <= c[i] for i in 1..3", "P208", "`x[i]`")]
    [InlineData("min mean(X)", "P203", "A[:, j]")]
    public void A_mismatch_or_a_double_reading_is_named(string text, string code, string words)
    {
        Diagnostic error = Assert.Single(Texts.Errors(Data + text));
        Assert.Equal(code, error.Code);
        Assert.Contains(words, $"{error.Message} {error.Mend}", StringComparison.Ordinal);
    }

    [Fact]
    public void Rows_are_named_by_their_elements() => Assert.Equal(
        ["cap[2,1]", "cap[2,2]", "A*x <= y at [1]", "A*x <= y at [2]"],
        Texts.RowNames(Texts.Bind(Data + "cap: X[:, j] <= 1 for j in 2..2; A*x <= y").Model));

    [Fact]
    public void Undeclared_arrays_take_part() =>
        Assert.Equal([2 + 4 + 1.5 + 3], Texts.Values(Texts.Bind("min sum(2z) + mean(z) + 0z[1] + 0z[2] + k").Model));

    private static (string Whole, Func<string, string> Element) RandomVector(Random random, int depth)
    {
        if (depth == 0)
        {
            string name = random.Next(2) == 0 ? "c" : "x";
            return random.Next(3) == 0 ? ("X[2, :]", at => $"X[2, {at}]") : (name, at => $"{name}[{at}]");
        }

        (string left, Func<string, string> first) = RandomVector(random, depth - 1);
        (string right, Func<string, string> second) = RandomVector(random, random.Next(depth));
        string k = "k" + random.Next().ToString(CultureInfo.InvariantCulture);
        return random.Next(7) switch
        {
            0 => ($"({left} - {right})", at => $"({first(at)} - {second(at)})"),
            1 => ($"({left} .* {right})", at => $"({first(at)}*{second(at)})"),
            2 => ($"sin(t*{left})", at => $"sin(t*{first(at)})"),
            3 => ($"({left}^2)", at => $"({first(at)}^2)"),
            4 => ($"(Q*{left})", at => $"sum(Q[{at}, {k}]*{first(k)} for {k} in 1..3)"),
            5 => ($"cumsum({left})", at => $"sum({first(k)} for {k} in 1..{at})"),
            _ => ($"({left}'*{right} + x)", at => $"(sum({first(k)}*{second(k)} for {k} in 1..3) + x[{at}])"),
        };
    }

    private static void AssertClose(double[] expected, double[] actual)
    {
        Assert.Equal(expected.Length, actual.Length);
        foreach ((double one, double other) in expected.Zip(actual))
            Assert.Equal(one, other, 1e-11 * (1 + Math.Abs(one)));
    }
}
