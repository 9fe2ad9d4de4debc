using Pincer.Expressions;
using Pincer.Functions;

namespace Pincer.Tests.Expressions;

public class VectorizerTests
{
    [Fact]
    public void Random_graphs_keep_their_values()
    {
        var random = new Random(8);
        for (int trial = 0; trial < 300; trial++)
        {
            double[] point = [.. Enumerable.Range(0, 5).Select(_ => random.NextDouble() - 0.5)];
            var graph = new ScalarGraph();
            List<(int Id, double Value)> shared = [.. point.Select((value, index) => (graph.Variable(index), value))];
            for (int count = 0; count < 40; count++)
                shared.Add(Grow(graph, shared[..(5 + (count / 20 * 20))], random, 1));
            (int Id, double Value)[] roots = [.. Enumerable.Range(0, 12).Select(_ => Grow(graph, shared, random, 2))];

            var builder = new GraphBuilder();
            var vectorizer = new Vectorizer(graph, [.. roots.Select(root => root.Id)], builder, default);
            var families = roots.GroupBy(root => vectorizer.Shape(root.Id))
                .Select(group => (Node: vectorizer.Emit([.. group.Select(root => root.Id)]), Roots: group.ToArray())).ToArray();
            var evaluator = new GraphEvaluator(builder.Build());
            evaluator.Evaluate(point);
            foreach ((int node, (int Id, double Value)[] members) in families)
                Assert.All(
                    members, (root, lane) => Assert.Equal(root.Value, evaluator[node, lane], 1e-10 * (1 + Math.Abs(root.Value))));
        }
    }

    [Fact]
    public void A_family_that_was_written_out_becomes_a_few_nodes_again()
    {
        Formula[] x = [.. Enumerable.Range(0, 1001).Select(index => Formula.Variable("x", index))];
        Formula[] steps = [.. Enumerable.Range(0, 1000).Select(index => x[index + 1] - x[index])];
        Model model = Problem.Minimize(Formula.Sum(steps.Select((step, index) => index * step * step)))
            .SubjectTo(steps.Select((step, index) => Formula.Exp(step) <= index + 2)).Model;
        Assert.Equal(1000, model.RowCount);
        Assert.InRange(model.Graph.Count, 1, 12);
    }

    private static (int Id, double Value) Grow(ScalarGraph graph, List<(int Id, double Value)> shared, Random random, int depth)
    {
        if (depth == 0)
            return random.Next(4) == 0 && random.Next(1, 4) is var number
                ? (graph.Constant(number), number)
                : shared[random.Next(shared.Count)];
        int kind = random.Next(5), count = kind < 2 ? 2 : random.Next(2) == 0 ? 3 : random.Next(17, 22);
        (int Id, double Value)[] items =
            [.. Enumerable.Range(0, count).Select(_ => Grow(graph, shared, random, random.Next(depth)))];
        int[] ids = [.. items.Select(item => item.Id)];
        return kind switch
        {
            0 => (graph.Apply(Operation.Of(UnaryFunctions.Sin), ids[0]), Math.Sin(items[0].Value)),
            1 => (graph.Apply(Operation.Multiply, ids), items[0].Value * items[1].Value),
            2 => (graph.Apply(Operation.Of(Aggregation.Max), ids), items.Max(item => item.Value)),
            _ => (graph.Sum([.. ids.Select((id, place) => place % 3 == 1 ? ~id : id)]),
                items.Select((item, place) => place % 3 == 1 ? -item.Value : item.Value).Sum()),
        };
    }
}
