using Pincer.Common;
using Pincer.Modeling;

namespace Pincer.Tests.Modeling;

public class LimitTests
{
    [Theory]
    [InlineData("var x[1..1e9]", "Variables")]
    [InlineData("var x[i in 1..1e4, j in 1..1e5]", "Variables")]
    [InlineData("var x; x >= i for i in 1..2e7", "Constraints")]
    [InlineData("min sum(x*i*j for i in 1..1e4 for j in 1..1e4)", "Nodes")]
    [InlineData("param a[1..1e5, 1..1e5] = 0", "Nodes")]
    [InlineData("min sum(x[i] for i in 1..1e5 for j in 1..1e5 if i == j)", "Iterations")]
    [InlineData("min sum(x for i in 1..1e300)", "Iterations")]
    public void A_huge_model_is_refused_before_its_memory_is_taken(string text, string limit)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        AssertPast(limit, text);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8 << 20);
    }

    [Fact]
    public void A_host_may_lower_each_limit()
    {
        AssertPast("Nesting", "min (((x)))", new() { Nesting = 2 });
        AssertPast("Nesting", "let f(a) = sin(a); let g(a) = f(a); min g(x)", new() { Nesting = 2 });
        AssertPast("Nodes", "min sin(x) + cos(x)", new() { Nodes = 3 });
        AssertPast("Variables", "min x + y", new() { Variables = 1 });
        AssertPast("Constraints", "x in [0, 1]", new() { Constraints = 1 });
        AssertPast("Iterations", "x >= i for i in 1..3 if i > 5", new() { Iterations = 2 });
        AssertPast("TextLength", "min x", new() { TextLength = 4 });
        var exact = new ModelLimits { Nesting = 3, Nodes = 1, Variables = 1, Constraints = 0, Iterations = 0, TextLength = 11 };
        Assert.Equal([1], Texts.Values(Texts.Bind("min (((x)))", exact).Model));
    }

    [Theory]
    [InlineData("(", ")")]
    [InlineData("sin(", ")")]
    [InlineData("-", "")]
    [InlineData("√", "")]
    [InlineData("x^", "")]
    [InlineData("x[", "]")]
    [InlineData("sum(", " for i in 1..1)")]
    public void Deep_nesting_is_refused(string open, string close) =>
        AssertPast("Nesting", $"min {Repeat(open, 20_000)}x{Repeat(close, 20_000)}");

    [Theory]
    [InlineData(4 << 20, 500, true)]
    [InlineData(1 << 18, 100_000, false)]
    public void Nesting_never_overflows_the_stack(int stack, int depth, bool fits)
    {
        Exception? thrown = null;
        string text = $"min {Repeat("abs(1 + 2*", depth)}x{Repeat(")", depth)}";
        var thread = new Thread(
            () => thrown = Record.Exception(() => Texts.Bind(text, new() { Nesting = depth }).Readings()), stack);
        thread.Start();
        thread.Join();
        Assert.True(fits ? thrown is null : thrown is FormulaException { Diagnostics: [{ Code: "P401" }] }, thrown?.Message);
    }

    [Fact]
    public void Long_chains_are_ordinary_models()
    {
        Assert.Equal([1e6], Texts.Values(Texts.Bind("min x" + Repeat("+x", 999_999)).Model));
        Assert.Equal([1], Texts.Values(Texts.Bind("min x" + Repeat("*x", 50_000)).Model));
        IEnumerable<string> lets = Enumerable.Range(1, 20_000).Select(k => $"let a{k} = a{k - 1} + 1\n");
        Assert.Equal([20_001], Texts.Values(Texts.Bind($"var a0\n{string.Concat(lets)}min a20000").Model));
        Assert.Equal([20_001], Texts.Values(Texts.Bind($"var a0\n{string.Concat(lets.Reverse())}min a20000").Model));
    }

    [Fact]
    public void Equal_calls_are_computed_once_and_others_are_counted_first()
    {
        Assert.Equal([Math.Pow(2, 60)], Texts.Values(Texts.Bind(Doubling("a", "a")).Model));
        AssertPast("Nodes", Doubling("a + 1", "2*a"));

        static string Doubling(string left, string right) => "min f60(x); let f0(a) = a\n"
            + string.Concat(Enumerable.Range(0, 60).Select(k => $"let f{k + 1}(a) = f{k}({left}) + f{k}({right})\n"));
    }

    [Fact]
    public void Binding_stops_when_cancelled()
    {
        var source = ModelSource.Parse("min sum(x for i in 1..4e8 if i < 0)");
        Assert.Throws<OperationCanceledException>(() => source.Bind(null, new Deadline(null, new(canceled: true))));
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static void AssertPast(string limit, string text, ModelLimits? limits = null) =>
        Assert.Contains($"ModelLimits.{limit}", Assert.Single(Texts.Errors(text, limits)).Message, StringComparison.Ordinal);
}
