using System.Text.Json;
using System.Text.Json.Serialization;

namespace Pincer.Tests;

public partial class HostDataTests
{
    private const string Diet =
        "set Foods; param cost[Foods]; var buy[Foods] integer >= 0; min dot(cost, buy); need: sum(buy) >= 2.5";

    private const string Transport = """
        set Arcs; param cost[Arcs]; var ship[Arcs] in [0, 4]
        minimize dot(cost, ship); all: sum(ship) >= 6
        """;

    private static readonly Dictionary<string, double> Prices = new() { ["milk"] = 3, ["bread"] = 2, ["caviar"] = 90 };

    public static TheoryData<string> OddLabels =>
        ["whole, milk", "5\" pipe", "\"quoted\"", "a]b[c", " padded ", "\ttab", "two\nlines", "", "é漢字🙂", "1", "007", "#;"];

    [Fact]
    public void Sets_and_prices_come_from_memory_in_either_order()
    {
        string[] foods = ["bread", "milk"];
        Problem diet = Problem.Parse(Diet);
        Problem[] problems =
        [
            diet.WithSet("Foods", foods).WithParameter("cost", Prices),
            diet.WithParameter("cost", Prices).WithSet("Foods", foods.ToList()),
            diet.WithSet("Foods", ["bread", "milk", "bread"])
                .WithParameter("cost", Prices.ToDictionary(price => price.Key, price => (decimal)price.Value)),
            Problem.Parse(Diet, new ReadOptions().WithSet("Foods", foods).WithParameter("cost", Prices)),
        ];
        foreach (Solution plan in problems.Select(problem => problem.Solve(new SolverOptions { Gap = 1e-4 })))
        {
            Assert.Equal((SolutionStatus.Optimal, Guarantee.Proved, 6), (plan.Status, plan.Guarantee, plan.Objective));
            Assert.Equal(0.5, plan.Constraint("need").Slack);
            Assert.Equal([new("bread", 3), new("milk", 0)], plan.ByLabel("buy").ToArray());
            Assert.Equal(3, plan.ByLabel("cost")["milk"]);
        }
    }

    [Theory]
    [MemberData(nameof(OddLabels))]
    public void A_label_may_hold_any_character(string label)
    {
        Solution plan = Problem.Parse(Diet).WithSet("Foods", ["other", label])
            .WithParameter("cost", new Dictionary<string, double> { [label] = 1, ["other"] = 2 }).Solve();
        Assert.Equal(3, plan.ByLabel("buy")[label]);
        Assert.Equal(3, plan[$"buy[{label}]"]);
        Assert.Equal(3, plan[Formula.Variable("buy", label)]);
        Assert.Equal(3, JsonElement.Parse(plan.ToJson()).GetProperty("variables").GetProperty($"buy[{label}]").GetDouble());
        Assert.Equal(4, plan.Problem.SubjectTo(Formula.Variable("buy", label) <= 2).Solve().Objective);
        Assert.Equal(3, Problem.Parse(plan.Problem.ToText()).Solve().Objective);

        var costs = new Dictionary<(string, string), double> { [(label, "b")] = 1, [("a", label)] = 2, [(label, label)] = 3 };
        Solution flow = Problem.Parse(Transport).WithSet("Arcs", costs.Keys).WithParameter("cost", costs).Solve();
        Assert.Equal([new((label, "b"), 4), new(("a", label), 2), new((label, label), 0)], flow.ByPair("ship").ToArray());
        Assert.Equal(2, flow[Formula.Variable("ship", "a", label)]);
        Assert.Equal(8, Problem.Parse(flow.Problem.ToText()).Solve().Objective);
    }

    [Fact]
    public void Tuples_may_be_of_any_length_and_of_any_printable_parts()
    {
        var costs = new Dictionary<(DayOfWeek, int, DateOnly), int>
        {
            [(DayOfWeek.Monday, 1, new(2030, 1, 31))] = 5,
            [(DayOfWeek.Friday, 2, new(2030, 2, 1))] = 1,
        };
        Solution flow = Problem.Parse(Transport).WithSet("Arcs", costs.Keys).WithParameter("cost", costs).Solve();
        Assert.Equal(2, flow.ByTriple("ship")[("Monday", "1", "2030-01-31")]);
        Assert.Throws<ArgumentException>(() => flow.ByPair("ship"));
        Assert.Throws<ArgumentException>(() => flow.ByLabel("ship"));
    }

    [Fact]
    public void A_gap_in_a_table_is_a_fault_only_where_it_is_used()
    {
        var distances = new Dictionary<(string, string), double> { [("a", "b")] = 1, [("b", "a")] = 2 };
        Solution Solve(string filler, string filter) =>
            Problem.Parse($"set S = {{a, b}}; param d[S, S] {filler}; min (x - sum(d[i,j] for i in S for j in S {filter}))^2")
                .WithParameter("d", distances).Solve();

        Assert.Equal(3, Solve("", "if i != j")["x"], 1e-6);
        Assert.Equal(23, Solve("default 10", "")["x"], 1e-6);
        Assert.Contains("d[a,a]", Assert.Single(Solve("", "").Errors).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void What_is_missing_or_misfits_is_named()
    {
        Problem diet = Problem.Parse(Diet);
        Assert.Contains("`Foods` has no members", diet.Solve().Message, StringComparison.Ordinal);
        Problem tea = diet.WithSet("Foods", ["tea"]).WithParameter("cost", Prices);
        Assert.Contains("cost[tea]", Message(tea), StringComparison.Ordinal);
        Assert.Contains("is a set", Message(diet.WithParameter("Foods", 3)), StringComparison.Ordinal);
        Assert.Contains("is a set", Message(diet.WithSet("Foods", ["a"]).WithSet("cost", ["a"])), StringComparison.Ordinal);
        FormulaException slip = Assert.Throws<FormulaException>(() => diet.WithSet("Food", ["a"]));
        Assert.Contains("Foods", slip.Message, StringComparison.Ordinal);
        Assert.Throws<ArgumentException>(() => diet.WithSet("Foods", ["a", null!]));
        Assert.Throws<ArgumentException>(() => diet.WithSet<string[]>("Foods", [["a"], ["a", "b"]]));
        Assert.Throws<KeyNotFoundException>(() => Problem.Parse("min x^2; c: x >= 1").Solve().Constraint("d"));

        static string Message(Problem problem) => Assert.Single(problem.Solve().Errors).Message;
    }

    [Fact]
    public void An_empty_set_leaves_empty_arrays()
    {
        Solution plan = Problem.Parse("set S; param c[S]; var x[S] >= 0; var y >= 1; minimize y + dot(c, x)")
            .WithSet("S", []).WithParameter("c", Prices).Solve();
        Assert.Equal(1, plan.Objective);
        Assert.Empty(plan.ByLabel("x"));
    }

    [Theory]
    [InlineData("minimize (x - rate)^2", 5)]
    [InlineData("var x; minimize (x - rate(1 + 1))^2", 10)]
    [InlineData("minimize (x - sum(load[i] for i in 1..len(load)))^2", 6)]
    [InlineData("minimize (x - sum(price[f] for f in Foods) - price[caviar])^2", 95)]
    [InlineData("var x; let rate(a) = 2a; minimize (x - rate(4))^2", 8)]
    [InlineData("var x; let price = 2x; minimize (price - 2)^2", 1)]
    [InlineData("var x; rate = 1; minimize (x - rate)^2", 5)]
    [InlineData("binary pick[Foods]; var x; minimize (x - 7)^2 + sum(pick)", 7)]
    public void The_hosts_values_are_declared_whether_or_not_the_text_uses_them(string text, double expected)
    {
        ReadOptions host = new ReadOptions().WithParameter("rate", 5).WithParameter("load", [1, 2, 3])
            .WithParameter("price", Prices).WithSet("Foods", ["milk", "bread"]);
        Solution solution = Problem.Parse(text, host).Solve();
        Assert.Equal(expected, solution["x"], 1e-5);
        Assert.DoesNotContain("rate", solution.Variables.Keys);
        Assert.Equal(3, solution.Evaluate("load[3]"));
    }

    [Fact]
    public void A_hosts_value_can_be_replaced_and_still_fixes_a_variable()
    {
        ReadOptions host = new ReadOptions().WithParameter("y", 5);
        Problem problem = Problem.Parse("minimize (x - y)^2", host);
        Assert.Equal(["y"], problem.Parameters);
        Assert.Equal(5, problem.Solve()["y"]);
        Assert.Equal(7, problem.WithParameter("y", 7).Solve()["x"], 1e-6);
        Assert.Equal(5, Problem.Parse("var x, y; minimize (x - y)^2", host).Solve().Variables["y"]);
        Assert.Equal(5, Problem.Parse("minimize (x - y)^2; int y", host).Solve().Variables["y"]);
        Assert.Throws<FormulaException>(() => Problem.Parse("minimize x^2", host with { DeclaresValues = false }));
    }

    [Theory]
    [InlineData("minimize x + y; disc: x^2 + y^2 <= 2", "optimal")]
    [InlineData("minimize x", "unbounded")]
    [InlineData("x >= 1; x <= 0", "infeasible")]
    [InlineData("param p; minimize (x - p)^2", "invalid")]
    public void The_serializer_writes_what_ToJson_does(string text, string status)
    {
        Solution solution = Problem.Parse(text).Solve();
        JsonElement line = JsonElement.Parse(solution.ToJson());
        Assert.Equal(status, line.GetProperty("status").GetString());
        Assert.True(JsonElement.DeepEquals(line, JsonSerializer.SerializeToElement(solution)));
        Assert.True(JsonElement.DeepEquals(line, JsonSerializer.SerializeToElement(new { solution }).GetProperty("solution")));
        Assert.True(JsonElement.DeepEquals(line, JsonSerializer.SerializeToElement(solution, Generated.Default.Solution)));
    }

    [JsonSerializable(typeof(Solution))]
    private sealed partial class Generated : JsonSerializerContext;
}
