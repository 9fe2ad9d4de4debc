using Pincer.Expressions;
using Pincer.Local;
using Pincer.Search;
using Pincer.Tests.Verified;

namespace Pincer.Tests.Search;

/// <summary>Searches with several explorers, on any number of threads.</summary>
public class TeamTests
{
    /// <summary>Two equations in binaries with large coefficients, which only a great many small regions settle.</summary>
    private const string MarketSplit = """
        var x[1..22] binary; var over[1..2], under[1..2] >= 0
        min sum(over) + sum(under)
        sum((500 + floor(499*sin(7*i*i + k*k*k*i)))*x[i] for i in 1..22) + under[k] - over[k] == 5500.5 for k in 1..2
        """;

    private const string Wavy =
        "var x[1..9] in [-4, 4]; min sum(sin(3*x[i]*x[i+1]) + (x[i] - x[i+1])^2/9 + x[i]/5 for i in 1..8) + cos(5*x[9])";

    private static readonly SearchSettings AtOnce = new() { Gap = 1e-6, WorkBeforeTeam = 0 };

    [Theory]
    [InlineData(MarketSplit, 3001)]
    [InlineData(Wavy, 101)]
    public void Threads_change_nothing_but_the_time(string text, long nodeLimit)
    {
        SearchResult alone = Run(text, AtOnce with { NodeLimit = nodeLimit });
        Assert.Equal((SearchEnding.NodeLimit, nodeLimit), (alone.Ending, alone.Nodes));
        foreach (int threads in (int[])[2, 3, 8])
        {
            SearchResult shared = Run(text, AtOnce with { NodeLimit = nodeLimit, Threads = threads });
            Assert.Equal((alone.Nodes, alone.Work, alone.Bound), (shared.Nodes, shared.Work, shared.Bound));
            Assert.Equal(alone.Best!.Point, shared.Best!.Point);
        }
    }

    [Theory]
    [InlineData(300_000_000)]
    [InlineData(3000)]
    public void A_team_agrees_with_enumeration(long queueBytes) => Seeds.Check(8, EnumerableModel.Knapsacks, model =>
    {
        SearchResult result = Run(model.ToString(), AtOnce with { Threads = 2, QueueBytes = queueBytes });
        double optimum = model.Optimum(), tolerance = 2e-6 * Math.Max(1, Math.Abs(optimum));
        Assert.Equal(SearchEnding.Closed, result.Ending);
        Assert.Equal(double.IsFinite(optimum), result.Best is not null);
        if (result.Best is not { } best)
            return;
        Assert.InRange(result.Bound, optimum - tolerance, optimum + 1e-7);
        Assert.InRange(best.Objective, optimum - 1e-7, optimum + tolerance);
    });

    [Fact]
    public void A_team_keeps_the_best_point_of_a_nonconvex_model()
    {
        SearchSettings settings = AtOnce with { Gap = 1e-3, Threads = 2, NodeLimit = 600 };
        double[] best = Run(Wavy, settings).Best!.Point;
        SearchResult followed = Run(Wavy, settings with { Witness = best });
        Assert.True(followed.Bound <= PlantedModel.ValueAt(Wavy, best).Upper);
    }

    [Fact]
    public void An_exception_on_any_thread_reaches_the_caller_as_it_is()
    {
        _ = Assert.Throws<FormatException>(() => Run(MarketSplit, AtOnce with { Threads = 4, Progress = FailLate }));

        static void FailLate(SearchStep step)
        {
            if (step.Nodes > 500)
                throw new FormatException();
        }
    }

    [Theory]
    [InlineData(MarketSplit)]
    [InlineData("var x[1..5] integer in [-40, 40]; min sum(sin(x[i]*x[j]/7 + i) for i in 1..5 for j in 1..i)")]
    public void A_node_allocates_nothing_once_the_tree_has_stopped_growing(string text)
    {
        // Searches for points allocate, but take turns with the nodes; so some stretches between two reports have none.
        const int SmallestObject = 24, ShortestStretch = 50;
        List<(long Nodes, long Bytes)> reports = new(capacity: 1000);
        _ = Run(text, new()
        {
            Gap = 1e-12,
            QueueBytes = 0,
            NodeLimit = 3000,
            Progress = step => reports.Add((step.Nodes, GC.GetAllocatedBytesForCurrentThread())),
        });
        var stretches = reports.Zip(reports.Skip(1), (from, to) => (Nodes: to.Nodes - from.Nodes, Bytes: to.Bytes - from.Bytes));
        Assert.Contains(stretches, each => each.Nodes >= ShortestStretch && each.Bytes < SmallestObject * each.Nodes / 10);
    }

    private static SearchResult Run(string text, SearchSettings settings)
    {
        Model model = Models.Read(text);
        return GlobalSearch.Run(model, new LocalSolver(new LocalModel(model, null, default), new(), default), settings, null);
    }
}
