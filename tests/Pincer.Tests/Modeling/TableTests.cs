using Pincer.Expressions;
using Pincer.Modeling;

namespace Pincer.Tests.Modeling;

public sealed class TableTests : IDisposable
{
    private const string Arcs = "note,from,to,cost\nx,b,c,3\ny,a,b,1\nx,a,c,7\n";
    private const string Network = """
        set Arcs = csv("d.csv", "from", "to"); set N = {a, b, c}
        param cost[Arcs] = csv("d.csv", "cost"); var f[Arcs]

        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    // The flows are 1, 2 and 3 in the order of the file.
    [Theory]
    [InlineData("min dot(cost, f)", 26)]
    [InlineData("min sum(cost[i, j]*f[i, j] for (i, j) in Arcs)", 26)]
    [InlineData("min sum(cost[e]*f[e] for e in Arcs if cost[e] > 1) + len(Arcs)", 27)]
    [InlineData("sum(f[i, j] for (i, j) in Arcs) <= 0 for i in N", 0, 5, 1, 0)]
    [InlineData("sum(f[i, j] for i in N if (i, j) in Arcs) <= 0 for j in N", 0, 0, 2, 4)]
    [InlineData("sum(f[:, n]) - sum(cost[n, :]*f[n, :]) <= 0 for n in N", 0, -23, -1, 4)]
    [InlineData("min sum(f[i, \"c\"] for (i, \"c\") in Arcs) + sum(f[a, :])", 9)]
    [InlineData("min sum(1 for i in N for j in N if (i, j) not in Arcs and i != j)", 3)]
    [InlineData("min sum(f[i, j] for i in N for j in N if (i, j) in Arcs and j != b)", 4)]
    [InlineData("param d[N, N] = csv(\"d.csv\", \"cost\") default 100; min d[b, c] + d[c, b] + sum(d)", 714)]
    [InlineData("param d[N, N] = csv(\"d.csv\", \"cost\"); min dot(d, f)", 26)]
    [InlineData("param k[(i, j) in Arcs] = if(i == \"a\", 10, 0); min dot(k, f)", 50)]
    [InlineData("param note[Arcs] = csv(\"d.csv\", \"note\"); min sum(f[e] for e in Arcs if note[e] == \"x\")", 4)]
    [InlineData("set M = csv(\"d.csv\", \"from\") union csv(\"d.csv\", \"to\"); min len(M) + (last(M) == \"c\")", 4)]
    [InlineData("set M = N diff {b}; min sum(f[i, j] for (i, j) in Arcs if i in M and j in M)", 3)]
    [InlineData("min sum(f[prev(n), n] for n in N if n != first(N))", 3)]
    [InlineData("param home[N] = [\"b\", \"c\", \"c\"]; min sum(f[n, home[n]] for n in N if n != home[n])", 3)]
    [InlineData("var g[Arcs, 1..2]; min g[a, b, 2] + sum(g[b, c, :])", 16)]
    public void A_network_is_read_as_it_was_meant(string text, params int[] values)
    {
        BoundModel bound = folder.Bind(Network + text, Arcs);
        Assert.Equal(values.Select(value => (double)value), Texts.Values(bound.Model));
        Assert.Equal(Texts.Values(bound.Model), Texts.Values(folder.Bind(string.Join('\n', bound.Readings()), Arcs).Model));
    }

    [Fact]
    public void Tuples_keep_the_order_in_which_they_are_listed()
    {
        Model model = Texts.Bind(
            "set E = {(1, 2), (2, 3), (1, 3)}; param w[E] = [5, 6, 7]; var x[E] <= w; c: x[i, j] >= j for (i, j) in E").Model;
        Assert.Equal(["x[1,2]", "x[2,3]", "x[1,3]"], Texts.VariableNames(model));
        Assert.Equal(["c[1,2]", "c[2,3]", "c[1,3]"], Texts.RowNames(model));
        Assert.Equal([5, 6, 7], model.Variables.Upper);
    }

    [Fact]
    public void A_table_pairs_with_a_set_by_its_headers()
    {
        const string Text = "set S = {B, A}; param R = csv(\"d.csv\"); var w[S]; min w'*cov(R)*w + mean(R[:, A]); R*w <= 0";
        BoundModel bound = folder.Bind(Text, "day,A,B\nmon,1,10\ntue,3,10\n");
        Assert.Equal([8 + 2, 12, 16], Texts.Values(bound.Model));
        Assert.Empty(bound.Warnings);
    }

    [Fact]
    public void Nothing_forms_the_product_of_two_sets()
    {
        string rows = string.Concat(Enumerable.Range(0, 3000).Select(place => $"p{place},p{(place * 7 + 1) % 3000},1\n"));
        const string Text = """
            set N = csv("d.csv", "from"); set Arcs = csv("d.csv", "from", "to")
            param d[N, N] = csv("d.csv", "d") default 0; var f[i in N, j in N if (i, j) in Arcs]
            sum(d[i, j]*f[i, j] for i in N if (i, j) in Arcs) == sum(f[j, :]) + d[j, j] for j in N
            """;
        Model model = folder.Bind(Text, "from,to,d\n" + rows, new() { Iterations = 100_000, Nodes = 100_000 }).Model;
        Assert.Equal((3000, 3000), (model.Variables.Count, model.RowCount));
    }

    [Theory]
    [InlineData("min f[\"c\", b]", "P207", "no element at `c`")]
    [InlineData("min f[b, b]", "P207", "no element [b,b]")]
    [InlineData("min sum(1 for (i, j, k) in Arcs)", "P207", "2 parts")]
    [InlineData("min sum(f[\"aa\", :])", "P213", "not among")]
    [InlineData("min sum(f[prev(n), n] for n in N)", "P207", "nothing comes before `a`")]
    [InlineData("param d[N] = csv(\"d.csv\", \"cost\")", "P304", "second time")]
    [InlineData("set E = {(a, b), (c, a)}; param d[E] = csv(\"d.csv\", \"cost\")", "P304", "no row for [c,a]")]
    [InlineData("param home = \"a\"; min home*f[a, b]", "P213", "is a label")]
    public void A_fault_in_a_table_is_named(string text, string code, string words)
    {
        Diagnostic error = Texts.Errors(() => folder.Bind(Network + text, Arcs))[0];
        Assert.Equal(code, error.Code);
        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }
}
