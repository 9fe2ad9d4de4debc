using Pincer.Expressions;
using Pincer.Functions;

namespace Pincer.Tests.Expressions;

public class GraphTests
{
    [Fact]
    public void Equal_subformulas_are_shared()
    {
        var builder = new GraphBuilder();
        int first = builder.Square(builder.Variable(0, 1)), second = builder.Square(builder.Variable(0, 1));
        Assert.Equal(first, second);
        Assert.NotEqual(first, builder.Square(builder.Variable(1, 0)));
    }

    [Fact]
    public void A_part_without_a_variable_is_the_double_that_it_evaluates_to()
    {
        var builder = new GraphBuilder();
        Node sum = builder[builder.Sum([builder.Constant(0.1), builder.Constant(0.2), builder.Variable(0)])];
        Assert.Equal(2, sum.Operands.Length);
        Assert.Equal(0.30000000000000004, builder[sum.Left].ValueAt(0));
    }

    [Fact]
    public void Pruning_drops_the_lanes_that_no_root_reads()
    {
        var builder = new GraphBuilder();
        int logs = builder.Apply(UnaryFunctions.Log, builder.Variable(0, 1, 2, 3));
        int pairs = builder.Aggregate(Aggregation.Sum, logs, [0, 2, 4]);
        int[] roots = [builder.Gather(pairs, [1])];
        Graph graph = GraphPruner.Prune(builder.Build(), roots);
        var evaluator = new GraphEvaluator(graph);
        evaluator.Evaluate([-1, -1, 2, 3]);
        Assert.Equal(Math.Log(6), evaluator[roots[0]], 14);
        Assert.DoesNotContain(double.NaN, evaluator.Cells);
    }
}
