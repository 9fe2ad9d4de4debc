using MathNet.Numerics.Differentiation;
using Pincer.Common;
using Pincer.Derivatives;
using Pincer.Expressions;
using Pincer.Functions;

namespace Pincer.Tests.Derivatives;

/// <summary>The tapes against MathNet's high-order finite differences of the formulas as written.</summary>
public class DerivativeTests
{
    public static TheoryData<string> UnaryNames => [.. UnaryFunctions.All.Select(function => function.Name)];

    public static TheoryData<string> BinaryNames => [.. BinaryFunctions.All.Select(function => function.Name)];

    [Theory]
    [MemberData(nameof(UnaryNames))]
    public void Each_unary_row_agrees_with_finite_differences(string name)
    {
        UnaryFunction function = UnaryFunctions.All.Single(row => row.Name == name);
        double[] points = [.. new[] { -2.3, -0.7, 0.3, 0.8, 1.2, 2.4 }.Where(x => double.IsFinite(function.Value(x)))];
        Assert.True(points.Length >= 2);
        foreach (double x in points)
        {
            var builder = new GraphBuilder();
            AssertAgrees(builder, [builder.Apply(function, builder.Variable(0))], [x]);
        }
    }

    [Theory]
    [MemberData(nameof(BinaryNames))]
    public void Each_binary_row_agrees_with_finite_differences(string name)
    {
        BinaryFunction function = BinaryFunctions.All.Single(row => row.Name == name);
        foreach (double[] point in (double[][])[[0.4, 1.7], [2.1, 0.6]])
        {
            var builder = new GraphBuilder();
            List<int> roots = [builder.Apply(function, builder.Variable(0), builder.Constant(point[1]))];
            if (function != BinaryFunctions.Huber)
                roots.Add(builder.Apply(function, builder.Variable(0), builder.Variable(1)));
            AssertAgrees(builder, [.. roots], point);
        }
    }

    [Fact]
    public void An_evaluator_that_stays_at_a_point_still_goes_to_a_higher_order_and_tells_the_zeros_apart()
    {
        var builder = new GraphBuilder();
        int[] roots = [builder.Divide(builder.Constant(1), builder.Variable(0))];
        var evaluator = new FunctionEvaluator(new(GraphPruner.Prune(builder.Build(), roots), roots, 1));

        evaluator.Evaluate([2], Order.Value);
        evaluator.Evaluate([2], Order.First);
        Assert.Equal(-0.25, evaluator.Gradient([1])[0]);
        evaluator.Evaluate([0.0], Order.Value);
        evaluator.Evaluate([-0.0], Order.Value);
        Assert.Equal(double.NegativeInfinity, evaluator.Values[0]);
    }

    [Fact]
    public void Random_graphs_agree_with_finite_differences()
    {
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            var builder = new GraphBuilder();
            int[] roots = [RandomNode(builder, random, 1, 4), RandomNode(builder, random, random.Next(1, 12), 4)];
            AssertAgrees(builder, roots, [.. Enumerable.Range(0, 5).Select(_ => (2 * random.NextDouble()) - 1)]);
        }
    }

    [Theory]
    [InlineData(2, 60, 2)]
    [InlineData(300, 33, 0)]
    public void A_long_sum_stays_a_link_only_where_that_costs_less(int sums, int variables, int links)
    {
        var builder = new GraphBuilder();
        int[] indices = [.. Enumerable.Range(0, sums * variables).Select(lane => lane % variables)];
        int terms = builder.Multiply(
            builder.Constant([.. indices.Select((_, lane) => Math.Sin(lane * lane) / 9)]), builder.Variable(indices));
        int inner = builder.Aggregate(Aggregation.Sum, terms, [.. Enumerable.Range(0, sums + 1).Select(sum => sum * variables)]);
        int root = builder.Aggregate(Aggregation.Sum, builder.Apply(UnaryFunctions.Cosh, inner), [0, sums]);
        Assert.Equal(
            links,
            AssertAgrees(builder, [root], [.. Enumerable.Range(0, variables).Select(j => Math.Cos(j))]).Hessian.Links.Length);
    }

    [Fact]
    public void The_tip_of_a_norm_has_the_subgradient_zero()
    {
        var builder = new GraphBuilder();
        int[] roots = [builder.Aggregate(Aggregation.Norm, [builder.Variable(0), builder.Variable(1)])];
        var evaluator = new FunctionEvaluator(new(builder.Build(), roots, 2));
        evaluator.Evaluate([0, 0], Order.First);
        Assert.Equal([0, 0], evaluator.Gradient([1]).ToArray());
    }

    [Fact]
    public void Nested_sharing_compiles_in_linear_time_and_without_recursion()
    {
        var builder = new GraphBuilder();
        int node = builder.Variable(0);
        for (int level = 0; level < 20_000; level++)
            node = builder.Divide(builder.Add(node, node), builder.Constant(2));
        var evaluator = new FunctionEvaluator(new(builder.Build(), [builder.Count - 1], 1));
        evaluator.Evaluate([3], Order.First);
        Assert.Equal((3, 1), (evaluator.Values[0], evaluator.Gradient([1])[0]));
    }

    [Fact]
    public void Evaluation_allocates_nothing_and_threads_change_no_bit()
    {
        const int Count = 500_000;
        var builder = new GraphBuilder();
        int left = builder.Variable([.. Enumerable.Range(0, Count)]), right = builder.Variable([.. Enumerable.Range(1, Count)]);
        int root = builder.Aggregate(
            Aggregation.Sum, builder.Apply(UnaryFunctions.Sin, builder.Multiply(left, right)), [0, Count]);
        var functions = new CompiledFunctions(builder.Build(), [root], Count + 1);
        double[] point = [.. Enumerable.Range(0, Count + 1).Select(j => Math.Cos(j))], weights = [1];
        double[] alone = new double[functions.Hessian.Pattern.EntryCount], shared = new double[alone.Length];
        var evaluator = new FunctionEvaluator(functions);
        Assert.Contains(functions.Circuit.Templates, ElementRunner.IsWorthThreads);
        Run(new(functions, threads: 3), shared);
        Run(evaluator, alone);

        long before = GC.GetAllocatedBytesForCurrentThread();
        Run(evaluator, alone);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(alone, shared);

        void Run(FunctionEvaluator used, double[] hessian)
        {
            used.Evaluate(point, Order.Second);
            used.AssembleJacobian();
            used.Hessian(weights, hessian);
        }
    }

    private static int RandomNode(GraphBuilder builder, Random random, int lanes, int depth)
    {
        int Next(int length = 0) => RandomNode(builder, random, length > 0 ? length : lanes, depth - 1 - random.Next(2));
        int[] Draw(int count, int below) => [.. Enumerable.Range(0, count).Select(_ => random.Next(below))];
        int Positive(int node) => builder.Add(builder.Square(node), builder.Constant(1.5, lanes));

        if (depth <= 0)
            return random.Next(4) == 0
                ? builder.Constant([.. Draw(lanes, 9).Select(k => (k - 4.5) / 3)])
                : builder.Variable(Draw(lanes, 5));
        switch (random.Next(10))
        {
            case 0:
                int count = random.Next(1, 7);
                return builder.Sum([.. Draw(count, 1).Select(_ => Next())], [.. Draw(count, 2).Select(k => k == 0)]);
            case 1: return builder.Multiply(Next(), Next());
            case 2: return builder.Divide(Next(), Positive(Next()));
            case 3: return builder.Apply(random.Next(2) == 0 ? UnaryFunctions.Asinh : UnaryFunctions.Atan, Next());
            case 4: return builder.Power(builder.Apply(UnaryFunctions.Tanh, Next()), builder.Constant(random.Next(2, 6), lanes));
            case 5: return builder.Power(Positive(Next()), builder.Apply(UnaryFunctions.Cos, Next()));
            case 6: return builder.Gather(Next(3), Draw(lanes, 3));
            case 7:
                int shared = builder.Apply(UnaryFunctions.Tanh, Next());
                return builder.Multiply(shared, builder.Apply(UnaryFunctions.Cos, builder.Multiply(shared, shared)));
            default:
                int run = random.Next(1, 5), items = Next(run * lanes);

                // Distinct offsets keep the point away from ties and tips.
                int apart = builder.Add(
                    builder.Apply(UnaryFunctions.Sin, items),
                    builder.Constant([.. Draw(run * lanes, 1000).Select(k => 1.1 + (k / 700.0))]));
                return builder.Aggregate(
                    (Aggregation)random.Next(6), apart, [.. Enumerable.Range(0, lanes + 1).Select(lane => lane * run)]);
        }
    }

    private static CompiledFunctions AssertAgrees(GraphBuilder builder, int[] roots, double[] point)
    {
        Graph graph = GraphPruner.Prune(builder.Build(), roots);
        var functions = new CompiledFunctions(graph, roots, point.Length);
        var evaluator = new FunctionEvaluator(functions);
        var written = new GraphEvaluator(graph);
        double[] weights = [.. Enumerable.Range(0, functions.Count).Select(k => Math.Cos(k))];
        var random = new Random(1);
        double[] direction = [.. point.Select(_ => random.NextDouble() - 0.4)];

        double Along(double step)
        {
            written.Evaluate([.. point.Select((x, j) => x + (step * direction[j]))]);
            return roots.SelectMany(root => graph.Lanes(written.Cells, root).ToArray())
                .Zip(weights, (value, weight) => value * weight).Sum();
        }

        double Difference(int order) =>
            new NumericalDerivative(7, 3) { StepType = StepType.Absolute, StepSize = 2e-4 }.EvaluateDerivative(Along, 0, order);

        evaluator.Evaluate(point, Order.Second);
        evaluator.AssembleJacobian();
        SparsePattern rows = functions.Jacobian.Pattern, triangle = functions.Hessian.Pattern;
        double Slope(int gate) =>
            Enumerable.Range(rows.Starts[gate], rows[gate].Length).Sum(k => evaluator.Gradients[k] * direction[rows.Indices[k]]);

        var hessian = new double[triangle.EntryCount];
        evaluator.Hessian(weights, hessian);
        double[] extended = [.. direction, .. functions.Hessian.Links.Select(Slope)];
        double curvature = 0;
        for (int column = 0; column < triangle.LineCount; column++)
        {
            for (int entry = triangle.Starts[column]; entry < triangle.Starts[column + 1]; entry++)
                curvature += (triangle.Indices[entry] == column ? 1 : 2) * hessian[entry]
                    * extended[column] * extended[triangle.Indices[entry]];
        }

        double scale = 1 + Math.Abs(Along(0));
        Assert.Equal(Along(0), evaluator.Values.ToArray().Zip(weights, (value, weight) => value * weight).Sum(), 1e-12 * scale);
        Assert.Equal(
            Difference(1),
            evaluator.Gradient(weights).ToArray().Zip(direction, (slope, step) => slope * step).Sum(),
            1e-8 * scale);
        Assert.Equal(Difference(1), weights.Select((weight, k) => weight * Slope(functions.GateOf(k))).Sum(), 1e-8 * scale);
        Assert.Equal(Difference(2), curvature, 1e-6 * (scale + Math.Abs(curvature)));
        return functions;
    }
}
